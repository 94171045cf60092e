"""Scenarios and their results in plain words."""

import math
from functools import lru_cache

from components.words.text import titled
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.model.declaration import PROTECTED_SHARE, SHARE, Model, Parameter
from model_core.model.expressions import Values
from model_core.scenario import Change, Scenario, links, timeline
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


def origin(scenario: Scenario) -> str:
    """Where the model comes from. A scenario's own model never passes for a paper's, whatever its entries say."""
    model = scenario.declaration
    if model not in MODELS.values():
        return "The model is this scenario's own. It did not come with epiheed, and has not been checked."
    return f"The model is from {model.paper}." if model.paper else model.origin


def source_of(scenario: Scenario, parameter: Parameter, value: float) -> str:
    """Of a value in the setting. Nobody is credited with one that the user has replaced."""
    preset = PRESETS[scenario.preset] if scenario.preset else None
    if preset and (source := preset.source_of(parameter.name, value)):
        return source
    return parameter.source if value == parameter.default else ""


def baseline_assumes(setting: Scenario) -> str:
    """In one line. A setting that was fitted to a real outbreak holds the campaign that was under way in it."""
    model, segments = setting.declaration, timeline.segments(setting)
    measures = {name: lever.measure for name, lever in model.levers.items() if lever.measure}
    included = dict.fromkeys(word for name, word in measures.items() if any(s.values[name] for s in segments))
    preset = PRESETS[setting.preset] if setting.preset else None
    subject = preset.name if preset and not model.paper else "this setting"
    if included:
        return f"The baseline is not “no campaign”: it is {subject}, with its own {formatting.listed(list(included))}."
    return f"The baseline is {subject}, with {model.words['no_measures'] if measures else 'no slider moved'}."


def restart_note(scenario: Scenario) -> str:
    return RESTART if any(period.restart is not None for period in timeline.periods(scenario)) else ""


def period_name(period: Period) -> str:
    return f"Period {period.number}: {formatting.dates(period.start, period.end)}"


def parameter_titles(model: Model) -> dict[str, str]:
    return {parameter.name: titled(parameter.label, parameter.symbol) for parameter in model.levers_first}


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


def lever_word(model: Model, name: str) -> str:
    """ "education", if the lever is the only one of its kind; or else "fatigue rate"."""
    measures = {other: lever.measure for other, lever in model.levers.items()}
    word = measures.get(name)
    return word if word and list(measures.values()).count(word) == 1 else levers_named(model, (name,))


def in_everyday_terms(model: Model, name: str, values: Values) -> str:
    """ "20% wearing masks". Nothing if the lever has no such terms, or none for this value."""
    terms = model.everyday(name)
    return terms.in_words(number) if terms and math.isfinite(number := terms.number(values)) else ""


def gloss(scenario: Scenario, name: str, value: float) -> str:
    """To follow a rate, which few can picture: " (education reaching 20% a month)". A share needs none."""
    model = scenario.declaration
    if name not in model.parameters or model.parameters[name].unit == SHARE:
        return ""
    words = in_everyday_terms(model, name, timeline.values_on(scenario, scenario.start) | {name: value})
    return f" ({words})" if words else ""


def _settings_made(scenario: Scenario, layer: Scenario | Change) -> list[str]:
    """ "education rate +10%", "mask use at 0.5"."""
    model, values, factors = scenario.declaration, layer.values, layer.factors
    known = timeline.values_on(scenario, layer.start) | dict(values) if values else {}
    together: dict[float, list[str]] = {}
    for name, factor in factors.items():
        together.setdefault(factor, []).append(name)
    return [
        *(
            in_everyday_terms(model, name, known)
            or f"{levers_named(model, (name,))} at {formatting.significant(value, 4)}"
            for name, value in values.items()
        ),
        *(f"{levers_named(model, tuple(names))} {_factor(factor)}" for factor, names in together.items()),
    ]


def _factor(factor: float) -> str:
    return (
        f"× {formatting.significant(factor)}" if factor >= 2 or factor == 1 else formatting.signed_percent(factor - 1)
    )


def change_in_words(scenario: Scenario, change: Change) -> str:
    model = scenario.declaration
    reached = [f"{lever_word(model, name)} reaching {formatting.percent(n)}" for name, n in change.reach.items()]
    what = formatting.listed([*reached, *_settings_made(scenario, change)]) or "no change"
    if period := phase_of(scenario, change):
        return f"{what} in period {period.number}"
    when = f"({formatting.dates(change.start, change.end)})" if change.end else f"from {formatting.day(change.start)}"
    return f"{what} {when}"


def intervention(scenario: Scenario) -> list[str]:
    return [*_settings_made(scenario, scenario), *(change_in_words(scenario, change) for change in scenario.changes)]


def relative(value: float, reference: float) -> str:
    """The percent change, or nothing where there is none to give."""
    return formatting.signed_percent(value / reference - 1) if 1e-9 < reference < float("inf") > value else ""


def _cause(scenario: Scenario) -> str:
    """The intervention in its own words, if they are few."""
    made = intervention(scenario) if len(scenario.values) + len(scenario.changes) <= 3 else []
    if made and len(", ".join(made)) <= 75:
        return formatting.listed(made)
    return "this example campaign" if scenario == links.first_visit() else "these changes"


def headline(run: Run, baseline: Run) -> str:
    scenario, total = run.scenario, f"cumulative_{run.model.headline}"
    value, reference = run.outcome(total), baseline.outcome(total)
    result = f"{formatting.people(value)} {outcomes.noun(run.model, total)} by {formatting.day(scenario.end)}"
    if not scenario.has_intervention:
        return f"The baseline has {result}."
    cause, difference = _cause(scenario), formatting.people(abs(value - reference))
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
    if not (model.split or model.reaching):
        return "In this model behaviour changes at once, so the day matters only if there are dated changes."
    if not day:
        first = "the paper's R_c" if model.paper else "R_c"
        start = f"the starting {model.words[PROTECTED_SHARE]}" if model.split else "the starting population"
        return f"Day 0 is {first}, with {start}. A later day gives a campaign time to work."
    meaning = (
        f"R_c if the outbreak began after people had been changing their behaviour for {formatting.duration(day)}."
    )
    return f"{meaning} Day 0 is the paper's." if model.paper else meaning
