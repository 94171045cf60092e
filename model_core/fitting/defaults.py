"""What a fit does unless it is told otherwise, and what it offers. All of it follows from a model's declaration."""

from collections.abc import Sequence
from datetime import date

from model_core.analysis import outcomes
from model_core.analysis.outcomes import count_of
from model_core.data.series import Series
from model_core.facts import Fact
from model_core.fitting.records import Observed
from model_core.model.declaration import SHARE, Model
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import differs_between_phases, phase_value
from model_core.scenario.targets import InitialCount, ProtectedShare, SettingFactor, SettingValue, Target
from model_core.scenario.varied import setting_target

_HINTS = {
    "deaths": ("death", "dead", "died", "deceased", "fatal", "décès", "deces", "muert", "fallecid", "óbito", "todes"),
    "admissions": ("admi", "hosp"),
    "cases": ("case", "confirm", "positiv", "caso", "fälle"),
    "infections": ("infect",),
}
_DAYS_TO_SHOW = 14
"""A phase with fewer days of reports than this says too little to be fitted by default."""


def outputs_for(model: Model, kind: str) -> tuple[str, ...]:
    """The outputs that a series of this kind can stand for."""
    return {"cumulative": model.totals, "new": outcomes.daily(model)}.get(
        kind, (*outcomes.in_hospital(model), *model.names)
    )


def default_output(model: Model, series: Series) -> str:
    """A proposal from the series' label. If the model counts no cases, they are those that reach care."""
    if series.kind == "current":
        return outcomes.caseload(model)
    hinted = seems_to_count(series.label)
    candidates = (hinted, "admissions" if hinted == "cases" else None, model.headline)
    return outputs_for(model, series.kind)[model.counts.index(next(c for c in candidates if c in model.counts))]


def seems_to_count(label: str) -> str | None:
    label = label.casefold()
    return next((count for count, hints in _HINTS.items() if any(hint in label for hint in hints)), None)


def default_free(scenario: Scenario, observed: Sequence[Observed], until: date | None = None) -> list[str]:
    """Transmission and the campaign's pace in each phase that has reports, and the first cases.

    Deaths beside another series also free the death rates, since nothing else sets the ratio of the two.
    """
    model = scenario.declaration
    last = min(max(one.series.dates[-1] for one in observed), until or date.max)
    periods = timeline.periods(scenario)
    free = []
    for period in periods:
        if period.number == 1 or (last - period.start).days >= _DAYS_TO_SHOW:
            suffix = f"@{period.number}" if len(periods) > 1 else ""
            free += [name + suffix for name in _drivers(model) if not scenario.sets(name)]
    free.append(f"initial.{model.seed}")
    if len({count_of(one.output) == "deaths" for one in observed}) == 2 and (deaths := _death_factor(scenario)):
        free.append(deaths)
    return free


def free_choices(scenario: Scenario) -> dict[str, str]:
    """Whatever may be free, with its plain label."""
    model, periods = scenario.declaration, timeline.periods(scenario)
    names = []
    for name in dict.fromkeys((*_drivers(model), *model.parameters)):
        names.append(f"scale.{name}" if differs_between_phases(scenario.baseline, name) else name)
        names += [f"{name}@{period.number}" for period in periods if len(periods) > 1]
    names += [f"scale.{','.join(group.names)}" for group in model.groups]
    names += filter(None, [_death_factor(scenario)])
    names += [f"initial.{name}" for name in dict.fromkeys((model.seed, *model.names[1:]))]
    return {name: free_label(scenario, setting_target(name, scenario)) for name in names}


def free_label(scenario: Scenario, target: Target) -> str:
    """In the reader's language, so it is not to be kept."""
    return str(described(scenario, target))


def described(scenario: Scenario, target: Target) -> Fact:
    model, name = scenario.declaration, target.names[0]
    if isinstance(target, InitialCount):
        if name == model.seed:
            return Fact("fitting.first-cases")
        return Fact("fitting.count-at-start", state=outcomes.described(model, name))
    if isinstance(target, ProtectedShare):
        label = Fact("fitting.share-at-start", share=model.words["protected_share"])
    elif len(target.names) > 1 and str(SettingFactor(target.names)) == _death_factor(scenario):
        label = Fact("fitting.death-rates")
    else:
        together = {group.names: [group.label] for group in model.groups}
        labels = together.get(target.names) or [model.parameters[name].label for name in target.names]
        label = Fact("fitting.labels", labels=labels)
    label = Fact("fitting.factor", label=label) if isinstance(target, SettingFactor) else label
    return Fact("fitting.in-period", label=label, number=target.phase) if target.phase else label


def current_value(scenario: Scenario, target: Target) -> float:
    """Its value in the setting."""
    if isinstance(target, SettingFactor):
        return 1.0
    if isinstance(target, InitialCount):
        return float(timeline.initial_state(scenario)[target.names[0]])
    period = timeline.period(scenario, target.phase or 1)
    if isinstance(target, SettingValue):
        return phase_value(scenario.baseline, target.names[0], period)
    state = timeline.full_state(scenario, period.restart or scenario.starting)
    susceptible = float(sum(state[name] for name in scenario.declaration.susceptible))
    return float(state[target.names[0]]) / susceptible if susceptible else 0.0


def allowed_bounds(scenario: Scenario, target: Target) -> tuple[float, float]:
    model = scenario.declaration
    if isinstance(target, ProtectedShare):
        return 0.0, 1.0
    if isinstance(target, InitialCount):
        return 0.0, scenario.population
    if isinstance(target, SettingValue):
        return model.parameters[target.names[0]].allowed
    periods = [period for period in timeline.periods(scenario) if target.phase in (None, period.number)]
    room = [
        model.parameters[name].allowed[1] / value
        for name in target.names
        for period in periods
        if (value := phase_value(scenario.baseline, name, period))
    ]
    return 0.0, min(room, default=1e6)


def default_bounds(scenario: Scenario, name: str) -> tuple[float, float]:
    """Wide enough for another place's outbreak, and within what is allowed."""
    model, target = scenario.declaration, setting_target(name, scenario)
    now, (low, high) = current_value(scenario, target), allowed_bounds(scenario, target)
    if isinstance(target, SettingFactor):
        return 0.01, min(10.0, high)
    if isinstance(target, InitialCount) and target.names[0] in model.infected:
        return min(0.01, now / 10 or 0.01), min(max(scenario.population / 100, 10 * now, 1), high)
    if isinstance(target, SettingValue):
        least, most = model.parameters[target.names[0]].slider
        return max(min(least, now) / 2, low), min(2 * max(most, now), high)
    return low, high


def _drivers(model: Model) -> list[str]:
    """The transmission rate, and the pace of any campaign that the model itself takes to be under way."""
    rates = (rate for flow, rate in zip(model.flows, model.rates, strict=True) if flow.is_transmission)
    factor, varying = model.separate(next(rates))
    used = [model.parameters[name] for name in (*factor.names, *varying.names) if name in model.parameters]
    names = [parameter.name for parameter in used if parameter.unit != SHARE][:1]
    if split := model.split:
        flows = (flow for flow in model.flows if (flow.source, flow.target) == (split.unprotected, split.protected))
        names += [name for flow in flows for name in flow.rate.names if model.defaults.get(name)]
    return names


def _death_factor(scenario: Scenario) -> str | None:
    names = [name for name in scenario.declaration.severity if not scenario.sets(name)]
    return f"scale.{','.join(names)}" if names else None
