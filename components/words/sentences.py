"""Scenarios and their results in plain words."""

from collections.abc import Mapping
from functools import lru_cache

from components.words.text import titled
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.library.presets import PRESETS
from model_core.model.declaration import PROTECTED_SHARE, Model, Split
from model_core.scenario import Change, Scenario, timeline
from model_core.scenario.targets import phase_of
from model_core.scenario.timeline import Period

RESTART = (
    "Dotted lines mark new periods. At a restart the numbers of people are replaced by fixed ones, so curves "
    "jump, and what a campaign had done to them until then is lost. Totals carry on."
)


def name_of(scenario: Scenario) -> str:
    return scenario.name or scenario.declaration.title


def caveat(scenario: Scenario, outcome: str) -> str:
    """What the preset says about an outcome that it does not get right."""
    caveats = PRESETS[scenario.preset].caveats if scenario.preset else {}
    return caveats.get(outcomes.count_of(outcome) or "", "")


def restart_note(scenario: Scenario) -> str:
    return RESTART if any(period.restart is not None for period in timeline.periods(scenario)) else ""


def period_name(period: Period) -> str:
    return f"Period {period.number}: {formatting.dates(period.start, period.end)}"


def parameter_titles(model: Model) -> dict[str, str]:
    return {name: titled(parameter.label, parameter.symbol) for name, parameter in model.parameters.items()}


def target_label(model: Model, name: str) -> str:
    """The plain label of `NAME` or `scale.NAME`."""
    title = parameter_titles(model)[name.removeprefix("scale.")]
    return f"Factor on {formatting.uncapitalized(title)}" if name.startswith("scale.") else title


def in_a_sentence(label: str) -> str:
    """ "Sensitization rate, exposed" as "sensitization rate (exposed)", so that lists of labels can be read."""
    main, _, detail = formatting.uncapitalized(label).partition(", ")
    return f"{main} ({detail})" if detail else main


@lru_cache(maxsize=512)
def levers_named(model: Model, names: tuple[str, ...]) -> str:
    for group in model.groups:
        if set(names) == set(group.names):
            return formatting.uncapitalized(group.label)
    return formatting.listed([in_a_sentence(model.parameters[name].label) for name in names])


def settings_made(model: Model, values: Mapping[str, float], factors: Mapping[str, float]) -> list[str]:
    """ "education rate +10%", "mask use at 0.5"."""
    together: dict[float, list[str]] = {}
    for name, factor in factors.items():
        together.setdefault(factor, []).append(name)
    return [
        *(f"{levers_named(model, (name,))} at {formatting.significant(value, 4)}" for name, value in values.items()),
        *(f"{levers_named(model, tuple(names))} {_factor(factor)}" for factor, names in together.items()),
    ]


def _factor(factor: float) -> str:
    return (
        f"× {formatting.significant(factor)}" if factor >= 2 or factor == 1 else formatting.signed_percent(factor - 1)
    )


def change_in_words(scenario: Scenario, change: Change) -> str:
    what = formatting.listed(settings_made(scenario.declaration, change.values, change.factors)) or "no change"
    if period := phase_of(scenario, change):
        return f"{what} in period {period.number}"
    when = f"({formatting.dates(change.start, change.end)})" if change.end else f"from {formatting.day(change.start)}"
    return f"{what} {when}"


def intervention(scenario: Scenario) -> list[str]:
    whole = settings_made(scenario.declaration, scenario.values, scenario.factors)
    return [*whole, *(change_in_words(scenario, change) for change in scenario.changes)]


def relative(value: float, reference: float) -> str:
    """The percent change, or nothing where there is none to give."""
    return formatting.signed_percent(value / reference - 1) if 1e-9 < reference < float("inf") > value else ""


def headline(run: Run, baseline: Run) -> str:
    scenario, total = run.scenario, f"cumulative_{run.model.headline}"
    value, reference = run.outcome(total), baseline.outcome(total)
    result = f"{formatting.people(value)} {outcomes.noun(run.model, total)} by {formatting.day(scenario.end)}"
    if not scenario.has_intervention:
        return f"The baseline has {result}."
    made = intervention(scenario)
    cause = formatting.listed(made) if len(", ".join(made)) <= 75 else "these changes"
    difference = formatting.people(abs(value - reference))
    if difference == "0":
        return f"With {cause}, there are {result}, the same as in the baseline."
    percent = relative(value, reference)
    direction = "fewer" if value < reference else "more"
    return f"With {cause}, there are {result}: {difference} {direction} than in the baseline" + (
        f" ({percent})." if percent else "."
    )


def invitation(scenario: Scenario) -> str:
    """What follows the headline on screen."""
    return "" if scenario.has_intervention else "Move a slider to see what a campaign would change."


def day_meaning(model: Model, day: int) -> str:
    if not isinstance(model.protection, Split):
        return "In this model behaviour changes at once, so the day matters only if there are dated changes."
    share = model.words[PROTECTED_SHARE]
    if not day:
        return f"Day 0 is the paper's R_c, with the starting {share}. A later day gives a campaign time to work."
    after = formatting.duration(day)
    return (
        f"R_c if the outbreak began after people had been changing their behaviour for {after}. Day 0 is the paper's."
    )
