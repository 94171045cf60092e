"""What is wrong with a scenario before it is run: whose rates it has, its fit, and whether it rewrites the past."""

from collections.abc import Sequence

from model_core import formatting
from model_core.analysis import concern, outcomes
from model_core.library.models import MODELS, is_own
from model_core.library.presets import PRESETS, Preset
from model_core.scenario import Scenario, dated

FROM_THE_FIT = "From the fit: "
_RECENT_DAYS = 14
_UNNAMED = Preset("", 0, "", {})


def warnings(scenario: Scenario, shown: Sequence[str], fitted: Sequence[str] = ()) -> list[str]:
    """`fitted` are the outputs that were fitted, where the scenario itself holds no fit."""
    preset, fit = _preset(scenario), scenario.fit
    texts = [
        _edited_model(scenario),
        what_if(scenario),
        _changed_since_fit(scenario),
        _old_reports(scenario),
        _later_reports(scenario),
        _not_fitted(scenario),
        _fitted_together(scenario),
        *(text if text.startswith("The fit ") else FROM_THE_FIT + text for text in (fit.warnings if fit else ())),
        preset.caution,
        preset.misses * _has_pace_of(preset, scenario),
        _elsewhere(scenario),
        *(_death_rates(scenario, fitted) or caveat(scenario, n) for n in shown if outcomes.count_of(n) == "deaths"),
        *(caveat(scenario, name) for name in shown if outcomes.count_of(name) != "deaths"),
        _cases_from_deaths(scenario, shown),
        *(preset.caveats.get(name, "") for name in scenario.changed),
    ]
    return [text for text in dict.fromkeys(texts) if text]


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


def what_if(scenario: Scenario) -> str:
    if past := [str(index + 1) for index in dated.in_the_past(scenario)]:
        assert scenario.today
        subject = f"changes {formatting.listed(past)} start" if past[1:] else f"change {past[0]} starts"
        return (
            f"This is a “what if we had”: {subject} on or before today ({formatting.day(scenario.today)}), and so days "
            "that have already happened come out differently. Move a change after today, or, if it really happened, "
            "make it part of the setting."
        )
    starts = [change.start for change in scenario.changes]
    starts += [scenario.first_day] if scenario.parts else []
    if scenario.fit and starts and min(starts) <= scenario.fit.last:
        last = formatting.day(scenario.fit.last)
        return (
            f"This is a “what if we had”: the changes act from {formatting.day(min(starts))}, though the reports run "
            f"to {last}. To leave the past alone, make that today."
        )
    return ""


def _edited_model(scenario: Scenario) -> str:
    """Only where it could be taken for a paper's or a disease's. A scenario's name marks any other."""
    model, preset = scenario.declaration, _preset(scenario)
    akin = [model, *(MODELS[name] for name in (model.name, preset.scenario.get("model", "")) if name in MODELS)]
    if not is_own(model) or not (preset.is_disease or any(one.paper for one in akin)):
        return ""
    return "This model has been edited, and nobody has checked it. Its results are not those of any paper."


def _preset(scenario: Scenario) -> Preset:
    return PRESETS[scenario.preset] if scenario.preset else _UNNAMED


def _has_its_death_rates(scenario: Scenario) -> bool:
    model = scenario.declaration
    own, shipped = (
        {**model.defaults, **p} for p in (scenario.parameters, _preset(scenario).scenario.get("parameters", {}))
    )
    return all(own[name] == shipped[name] for name in model.severity)


def _changed_since_fit(scenario: Scenario) -> str:
    if not scenario.fit or scenario.valid_fit:
        return ""
    return (
        "The setting has changed since it was fitted, so it may no longer match the reports, and ranges no longer "
        "come from the fit. Fit it again."
    )


def _old_reports(scenario: Scenario) -> str:
    if not (scenario.fit and scenario.today) or (days := (scenario.today - scenario.fit.last).days) <= _RECENT_DAYS:
        return ""
    return (
        f"The last fitted report is from {formatting.day(scenario.fit.last)}, {formatting.duration(days)} before "
        "today. What happened since is only the model's guess: fit newer reports if you have them."
    )


def _later_reports(scenario: Scenario) -> str:
    if not (scenario.fit and scenario.today and scenario.today < scenario.fit.last):
        return ""
    return (
        f"Today is before the last fitted report ({formatting.day(scenario.fit.last)}), so the days after it already "
        "follow what was reported. To see what could have been known then, fit again with this today."
    )


def _not_fitted(scenario: Scenario) -> str:
    """A disease's own pace, passing for that of a real outbreak."""
    preset = _preset(scenario)
    is_own = scenario.today and preset.is_disease and is_adapted(scenario)
    if not is_own or scenario.fit or preset.misses or not _has_pace_of(preset, scenario):
        return ""
    return (
        "No reports were fitted, so the disease spreads at its full pace and nobody takes more care as cases rise. "
        "That is a worst case, and any range around it is far too narrow. Fit a few weeks of reports if you can."
    )


def _fitted_together(scenario: Scenario) -> str:
    walk = scenario.walk
    is_set = any(layer.sets("R_0") for layer in scenario.layers)
    if not (walk and walk.is_estimated and (is_set or set(concern.FITTED) & set(scenario.changed))):
        return ""
    return (
        "The fit's concern and its basic reproduction number hold only together: that number is several times the real "
        "one, and concern takes the rest away. To change either alone gives a jump that means nothing. Put it back, or "
        "multiply the basic reproduction number instead."
    )


def _has_pace_of(preset: Preset, scenario: Scenario) -> bool:
    """Whether its rates are the preset's, apart from how severe the disease is."""
    severity = {name for one in preset.severities.values() for name in one["parameters"]}
    shipped = preset.scenario.get("parameters", {})
    return all(shipped.get(name) == value for name, value in scenario.parameters.items() if name not in severity)


def _cases_from_deaths(scenario: Scenario, shown: Sequence[str]) -> str:
    fitted = {outcomes.count_of(series.output) for series in scenario.fit.series} if scenario.fit else set()
    if fitted != {"deaths"} or all(outcomes.count_of(name) == "deaths" or name == outcomes.R_C for name in shown):
        return ""
    return (
        "This scenario was fitted to deaths only. Its other counts are worked back from death rates that were not "
        "fitted, and may be far off. To mend that, fit reported cases as well."
    )


def _elsewhere(scenario: Scenario) -> str:
    preset = _preset(scenario)
    if not (preset.place and is_adapted(scenario)):
        return ""
    kept = ["name"] * (scenario.name == preset.name) + ["rates of spread"] * _has_pace_of(preset, scenario)
    kept += ["death rates"] * _has_its_death_rates(scenario)
    kept += ["restarts"] * any(phase.restart is not None for phase in scenario.phases)
    if not kept:
        return ""
    return (
        f"This setting has its own population or dates, but still the {formatting.listed(kept)} of {preset.place}. "
        "For another place, start from a disease and fit its own reports."
    )


def _death_rates(scenario: Scenario, fitted: Sequence[str]) -> str:
    model, preset = scenario.declaration, _preset(scenario)
    fitted = [series.output for series in scenario.fit.series] if scenario.fit else fitted
    if any(outcomes.count_of(output) == "deaths" for output in fitted):
        return ""
    whose = preset.death_rates if _has_its_death_rates(scenario) else ""
    if fitted:
        nouns = formatting.listed(list(dict.fromkeys(outcomes.noun(model, output) for output in fitted)))
        rates = f"the death rates of {whose}" if whose else "death rates that were not fitted"
        return (
            f"This scenario was fitted to {nouns} only. Its deaths follow from {rates}, and may be far off. "
            f"To mend that, fit reported deaths as well. {caveat(scenario, 'cumulative_deaths')}"
        ).strip()
    if whose and is_adapted(scenario):
        return (
            f"The deaths are at the rates of {whose}, and may be far off for your place. Choose its age profile, or "
            "fit its reported deaths."
        )
    return ""
