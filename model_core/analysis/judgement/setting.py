"""What is wrong with a scenario before it is run: whose rates it has, and its fit."""

from collections.abc import Sequence

from model_core.analysis import concern, outcomes
from model_core.analysis.judgement import campaigns, intervention, own_model
from model_core.library.models import MODELS, is_own
from model_core.library.presets import PRESETS, Preset
from model_core.scenario import Scenario
from model_core.warning import Warning, each_once, prose, warning

_RECENT_DAYS = 14
_UNNAMED = Preset("", 0, "", {})


def warnings(scenario: Scenario, shown: Sequence[str], fitted: Sequence[str] = ()) -> list[Warning]:
    """`fitted` are the outputs that were fitted, where the scenario itself holds no fit."""
    preset, fit = _preset(scenario), scenario.fit
    deaths = [name for name in shown if outcomes.count_of(name) == "deaths"]
    return each_once(
        [
            *own_model.warnings(scenario),
            _edited_model(scenario),
            *intervention.warnings(scenario),
            _changed_since_fit(scenario),
            _old_reports(scenario),
            _later_reports(scenario),
            _not_fitted(scenario),
            _fitted_together(scenario),
            *map(Warning.model_validate, fit.warnings if fit else ()),
            *campaigns.as_audiences(scenario),
            _caution(scenario),
            prose(preset.misses) if _has_pace_of(preset, scenario) else None,
            _elsewhere(scenario),
            _death_rates(scenario, fitted) if deaths else None,
            *(prose(caveat(scenario, name)) for name in (*deaths, *shown)),
            _cases_from_deaths(scenario, shown),
            *(prose(preset.caveats.get(name, "")) for name in scenario.changed),
        ]
    )


def is_adapted(scenario: Scenario) -> bool:
    """Whether it is about other people than its preset, whose name and notes then no longer describe it."""
    preset = _preset(scenario)
    if not preset.scenario:
        return False
    own = (scenario.population, scenario.immune or 0) != (
        preset.scenario["population"],
        preset.scenario.get("immune", 0),
    )
    return own or (bool(scenario.fit) if preset.is_disease else str(scenario.start) != preset.scenario["start"])


def caveat(scenario: Scenario, outcome: str) -> str:
    """What the preset says of an outcome that it does not get right, while that still holds."""
    preset, count = _preset(scenario), outcomes.count_of(outcome) or ""
    if (preset.place and is_adapted(scenario)) or (count == "deaths" and not _has_its_death_rates(scenario)):
        return ""
    return preset.caveats.get(count, "")


def _edited_model(scenario: Scenario) -> Warning | None:
    """Only where it could be taken for a paper's or a disease's. A scenario's name marks any other."""
    model, preset = scenario.declaration, _preset(scenario)
    akin = [model, *(MODELS[name] for name in (model.name, preset.scenario.get("model", "")) if name in MODELS)]
    if not is_own(model) or not (preset.is_disease or any(one.paper for one in akin)):
        return None
    return warning("edited-model")


def _caution(scenario: Scenario) -> Warning | None:
    """A disease's is that its numbers are placeholders. Once the user has given their own, it is only a limit."""
    preset, walk = _preset(scenario), scenario.walk
    shipped = scenario.declaration.defaults | preset.scenario.get("parameters", {})
    own = {name for name, value in scenario.parameters.items() if value != shipped.get(name)}
    if preset.caution and preset.is_disease and own - (walk.names if walk else set()):
        return warning("limit-of-preset", text=preset.caution)
    return prose(preset.caution)


def _preset(scenario: Scenario) -> Preset:
    return PRESETS[scenario.preset] if scenario.preset else _UNNAMED


def _has_its_death_rates(scenario: Scenario) -> bool:
    model = scenario.declaration
    own, shipped = (
        {**model.defaults, **p} for p in (scenario.parameters, _preset(scenario).scenario.get("parameters", {}))
    )
    return all(own[name] == shipped[name] for name in model.severity)


def _changed_since_fit(scenario: Scenario) -> Warning | None:
    if not scenario.fit or scenario.valid_fit:
        return None
    return warning("changed-since-fit")


def _old_reports(scenario: Scenario) -> Warning | None:
    if not (scenario.fit and scenario.today) or (days := (scenario.today - scenario.fit.last).days) <= _RECENT_DAYS:
        return None
    return warning("old-reports", last=scenario.fit.last, age=days)


def _later_reports(scenario: Scenario) -> Warning | None:
    if not (scenario.fit and scenario.today and scenario.today < scenario.fit.last):
        return None
    return warning("later-reports", last=scenario.fit.last)


def _not_fitted(scenario: Scenario) -> Warning | None:
    """A disease's own pace, passing for that of a real outbreak."""
    preset = _preset(scenario)
    is_own = scenario.today and preset.is_disease and is_adapted(scenario)
    if not is_own or scenario.fit or preset.misses or not _has_pace_of(preset, scenario):
        return None
    return warning("not-fitted")


def _fitted_together(scenario: Scenario) -> Warning | None:
    walk, together = scenario.walk, concern.fitted_together(scenario.declaration)
    if not (walk and walk.is_estimated and together):
        return None
    is_set = any(layer.sets(walk.transmission) for layer in scenario.layers)
    return warning("fitted-together") if is_set or together & set(scenario.changed) else None


def _has_pace_of(preset: Preset, scenario: Scenario) -> bool:
    """Whether its rates are the preset's, apart from how severe the disease is."""
    severity = {name for one in preset.severities.values() for name in one["parameters"]}
    shipped = preset.scenario.get("parameters", {})
    return all(shipped.get(name) == value for name, value in scenario.parameters.items() if name not in severity)


def _cases_from_deaths(scenario: Scenario, shown: Sequence[str]) -> Warning | None:
    fitted = {outcomes.count_of(series.output) for series in scenario.fit.series} if scenario.fit else set()
    if fitted != {"deaths"} or all(outcomes.count_of(name) == "deaths" or name == outcomes.R_C for name in shown):
        return None
    return warning("fitted-to-deaths-only")


def _elsewhere(scenario: Scenario) -> Warning | None:
    preset = _preset(scenario)
    if not (preset.place and is_adapted(scenario)):
        return None
    parts = {
        "name": scenario.name == preset.name,
        "pace": _has_pace_of(preset, scenario),
        "deaths": _has_its_death_rates(scenario),
        "restarts": any(phase.restart is not None for phase in scenario.phases),
    }
    kept = [part for part, is_kept in parts.items() if is_kept]
    return warning("elsewhere", kept=kept, place=preset.place) if kept else None


def _death_rates(scenario: Scenario, fitted: Sequence[str]) -> Warning | None:
    model, preset = scenario.declaration, _preset(scenario)
    fitted = [series.output for series in scenario.fit.series] if scenario.fit else fitted
    if any(outcomes.count_of(output) == "deaths" for output in fitted):
        return None
    whose = preset.death_rates if _has_its_death_rates(scenario) else ""
    if nouns := list(dict.fromkeys(outcomes.noun(model, output) for output in fitted)):
        return (
            warning("deaths-as-in-preset", nouns=nouns, whose=whose)
            if whose
            else warning("deaths-not-fitted", nouns=nouns)
        )
    return warning("deaths-of-another-place", whose=whose) if whose and is_adapted(scenario) else None
