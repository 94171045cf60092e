"""The changes that the dashboard's controls make. Each returns a new, checked scenario."""

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date

from model_core import limits
from model_core.errors import InputError, unknown
from model_core.facts import Fact
from model_core.library.models import is_own
from model_core.library.presets import PRESETS
from model_core.scenario import timeline
from model_core.scenario.by_phase import phase_value, released
from model_core.scenario.checked import Scenario, seed_for
from model_core.scenario.intervention import Campaign
from model_core.scenario.offered import offered
from model_core.scenario.schema import AnyEntries, Phase
from model_core.scenario.targets import LeverFactor, SettingValue, Target
from model_core.scenario.varied import assigned


def with_lever(scenario: Scenario, lever: Target, value: float) -> Scenario:
    """Gives a lever a value, or makes it a multiple of its baseline. At the baseline it leaves the intervention."""
    return assigned(without_lever(scenario, lever), {} if value == at_baseline(scenario, lever) else {lever: value})


def without_lever(scenario: AnyEntries, lever: Target) -> AnyEntries:
    """An unchecked copy with the lever back at its baseline."""
    for name in lever.names:
        scenario = released(scenario, name, lever.phase)
    return scenario


def at_baseline(scenario: Scenario, lever: Target) -> float | None:
    """The factor or value that changes nothing; none if the baseline's value differs between the phases."""
    if isinstance(lever, LeverFactor):
        return 1.0
    periods = timeline.periods(scenario) if lever.phase is None else [timeline.period(scenario, lever.phase)]
    values = {phase_value(scenario.baseline, lever.names[0], period) for period in periods}
    return values.pop() if len(values) == 1 else None


def with_parameter(scenario: Scenario, name: str, value: float, phase: int | None = None) -> Scenario:
    """Changes the setting, and so the baseline too, in one phase or all."""
    target = SettingValue((scenario.declaration.parameter(name).name,), phase)
    return assigned(scenario, {target: value})


def with_severity(scenario: Scenario, label: str) -> Scenario:
    """One of its preset's sets of values for how severe the disease is."""
    severities = PRESETS[scenario.preset].severities if scenario.preset else {}
    if label not in severities:
        raise InputError(unknown(Fact("scenario.a-severity"), label, severities))
    for name, value in severities[label]["parameters"].items():
        scenario = with_parameter(scenario, name, value)
    return scenario


def with_population(scenario: Scenario, population: float) -> Scenario:
    """A new population with the same protected share and seed cases. Restarts grow or shrink with it."""
    model, ratio = scenario.declaration, population / scenario.population
    initial = {name: count for name, count in scenario.initial.items() if name != model.names[0]}
    initial |= groups_in(scenario, population)
    if scenario.preset and initial == PRESETS[scenario.preset].scenario["initial"]:
        initial = seed_for(scenario.preset, population, scenario.immune) or initial
    if model.split and model.split.protected in initial:
        seeds = sum(initial.get(name, 0) for name in model.names if name not in model.susceptible)
        if scenario.population > seeds:
            left = max(population - seeds, 0) / (scenario.population - seeds)
            initial[model.split.protected] = _tidy(initial[model.split.protected] * left)
    phases = [
        phase.model_copy(update={"restart": _scaled(phase.restart, ratio)}) if phase.restart else phase
        for phase in scenario.phases
    ]
    return scenario.replace(population=population, initial=initial, phases=phases)


def groups_in(scenario: Scenario, population: float) -> dict[str, float]:
    """The further groups of a user's model, such as the old or the vaccinated, at the same shares of a population."""
    model = scenario.declaration
    groups = (*(() if model.split else model.susceptible[1:]), *model.immune) if is_own(model) else ()
    return _scaled({n: count for n, count in scenario.initial.items() if n in groups}, population / scenario.population)


def _scaled(state: Mapping[str, float], ratio: float) -> dict[str, float]:
    return {name: _tidy(count * ratio) for name, count in state.items()}


def _tidy(value: float) -> float:
    """Drops the last digits of a product, which are rounding noise and would only lengthen the link."""
    return float(f"{value:.13g}")


def with_start(scenario: Scenario, start: date) -> Scenario:
    """Moves the whole scenario in time."""

    def moved(when: date) -> date:
        try:
            return when + (start - scenario.start)
        except OverflowError:
            raise InputError(Fact("scenario.off-calendar", start=start, day=when)) from None

    phases = [phase.model_copy(update={"start": moved(phase.start)}) for phase in scenario.phases]
    changes = [
        change.model_copy(update={"start": moved(change.start), "end": change.end and moved(change.end)})
        for change in scenario.changes
    ]
    return scenario.replace(
        start=start,
        end=moved(scenario.end),
        today=scenario.today and moved(scenario.today),
        phases=phases,
        changes=changes,
        **each_campaign(scenario, lambda one: one.but(start=moved(one.start), end=moved(one.end))),
    )


def each_campaign(scenario: Scenario, edit: Callable[[Campaign], Campaign | None]) -> dict[str, object]:
    """As entries for `replace`: its campaigns and its options', each edited or left out."""

    def edited(campaigns: Iterable[Campaign]) -> list[Campaign]:
        return list(filter(None, map(edit, campaigns)))

    options = [{"name": option.name, "campaigns": edited(option.campaigns)} for option in scenario.options]
    return {"campaigns": edited(scenario.campaigns), "options": options}


def as_baseline(scenario: Scenario) -> Scenario:
    """Folds the sliders and the dated changes into the setting, as phases. Campaigns stay, so the run does too."""
    restarts = {phase.start: phase.restart for phase in scenario.phases}
    previous = first = timeline.values_on(scenario, scenario.start)
    phases = []
    for start in sorted(d for d in {*restarts, *timeline.change_dates(scenario)} if d > scenario.start):
        values = timeline.values_on(scenario, start)
        changed = {name: float(value) for name, value in values.items() if value != previous[name]}
        if changed or start in restarts:
            phases.append(Phase.model_construct(start=start, parameters=changed, restart=restarts.get(start)))
        previous = values
    if len(phases) > limits.PHASES:
        raise InputError(Fact("scenario.too-many-phases", count=len(phases), most=limits.PHASES))
    defaults = scenario.declaration.defaults
    parameters = {n: v for n, v in first.items() if n in scenario.parameters or v != defaults[n]}
    return scenario.replace(parameters=parameters, phases=phases, set={}, scale={}, changes=())


def with_example_sliders(scenario: Scenario) -> Scenario:
    """With each lever where the model's example has it."""
    levers = scenario.declaration.levers.values()
    return _with_offered_sliders(scenario, {one.name: one.example for one in levers if one.example is not None})


def with_intervention_of(scenario: Scenario, other: Scenario) -> Scenario:
    """Another setting of the same model takes over an intervention. The sliders that it offers stay where they were."""
    with_sliders = _with_offered_sliders(scenario, slider_numbers(other))
    return with_sliders.replace(**intervention(with_start(other, scenario.start)) | {"set": with_sliders.values})


def _with_offered_sliders(scenario: Scenario, numbers: Mapping[str, float]) -> Scenario:
    return with_sliders_at(scenario, {name: numbers[name] for name in offered(scenario, numbers)})


def slider_numbers(scenario: Scenario) -> dict[str, float]:
    """The values that it sets, in everyday terms where they have them."""
    model, values = scenario.declaration, timeline.values_on(scenario, scenario.start, ()) | dict(scenario.values)
    return {n: terms.number(values) if (terms := model.everyday(n)) else v for n, v in scenario.values.items()}


def with_sliders_at(scenario: Scenario, numbers: Mapping[str, float]) -> Scenario:
    model, values = scenario.declaration, timeline.values_on(scenario.baseline, scenario.start)
    return scenario.set(
        **{n: terms.parameter_value(at, values) if (terms := model.everyday(n)) else at for n, at in numbers.items()}
    )


def setting_alone(scenario: Scenario) -> Scenario:
    """Without the intervention, the today and the record of a fit.

    Values that followed the reports week by week mean nothing without that record, so the disease gets its own back.
    """
    setting = scenario.baseline.replace(today=None, fit=None)
    if not (walk := scenario.walk):
        return setting
    compartments = {name: count for name, count in setting.initial.items() if name in setting.declaration.names}
    return without_later_values(setting, walk.replaced).replace(
        parameters={**setting.parameters, **walk.replaced}, **with_recovered(setting, compartments, -walk.made_immune)
    )


def with_recovered(setting: Scenario, initial: Mapping[str, float], share: float) -> dict[str, object]:
    """As entries for `replace`: this state, in which a further share of the population have had the disease."""
    model, holder = setting.declaration, setting.declaration.after_infection
    if not holder:
        return {"initial": initial, "immune": setting.immune}
    others = {name: count for name, count in initial.items() if name != holder}
    share = round(max(setting.starting.get(holder, 0) / setting.population + share, 0), 10)
    if holder == model.holds_the_immune:
        return {"initial": others, "immune": share or None}
    return {"initial": {**others, holder: _tidy(share * setting.population)}, "immune": setting.immune}


def without_later_values(scenario: Scenario, names: Collection[str]) -> Scenario:
    """These parameters keep their first values throughout. A phase that held nothing else is removed."""
    phases = [
        phase.model_copy(update={"parameters": {n: v for n, v in phase.parameters.items() if n not in names}})
        for phase in scenario.phases
    ]
    return scenario.replace(phases=[phase for phase in phases if phase.parameters or phase.restart is not None])


def intervention(scenario: Scenario) -> dict[str, object]:
    """As entries for `replace`, to give it to another setting."""
    dated = {"changes": scenario.changes, "campaigns": scenario.campaigns, "options": scenario.options}
    return {"set": scenario.values, "scale": scenario.factors, **dated, "note": scenario.note}
