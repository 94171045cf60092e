"""The state and the rates with which a fitted run begins, from the reports before it and in its first weeks."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from model_core.analysis.outcomes import noun
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting import earlier
from model_core.fitting.following.disease import Disease
from model_core.fitting.following.reaction import Reaction
from model_core.fitting.following.trend import YEAR, Seasons, trend
from model_core.fitting.following.weeks import Spans, Weeks
from model_core.model.declaration import Model
from model_core.model.transmission import transmission
from model_core.scenario import Scenario, edits

_FEW_PEOPLE = 10
"""After so many reported people, an outbreak is no longer expected to spread at the disease's own pace."""
DYING_OUT = 0.6
"""The reproduction number that is expected where the fitted weeks have no case at all."""
_NOTICING_DAYS = 28
_LEAST_SEVERITY = 1e-4


def replaced(model: Model) -> list[str]:
    """Whatever later values the setting has for these give way to the fit's."""
    response = [model.response.strength, model.response.level, model.response.fades] if model.response else []
    return [*filter(None, [transmission(model)]), *response]


def before_the_outbreak(own: Scenario, start: date, last: date, *, has_deaths: bool) -> Scenario:
    """The setting on the fitted dates, with nobody infected. Reported deaths show that their rate is not 0."""
    model = own.declaration
    severity = model.severity if has_deaths else ()
    setting = edits.without_later_values(own, [*replaced(model), *severity])
    values = {**model.defaults, **setting.parameters}
    least = {} if any(values[name] for name in severity) else dict.fromkeys(severity, _LEAST_SEVERITY)
    kept = set(model.index) - {model.names[0], *model.routes.absent, *model.totals}
    kept -= {model.response.signal} if model.response else set()
    return setting.replace(
        start=start,
        end=last,
        phases=[p.model_copy(update={"restart": None}) if p.start <= last else p for p in setting.phases],
        initial={name: count for name, count in setting.initial.items() if name in kept},
        parameters={**setting.parameters, **least},
    )


def infections_for_each(disease: Disease, weeks: Weeks) -> float:
    """How many infections one reported person stands for."""
    if (count := disease.each_infection(weeks.count)) < 1e-9:
        raise InputError(Fact("fitting.none-caused", noun=noun(disease.model, weeks.count)))
    return 1 / (count * weeks.observed.fraction)


def cases_for_each(disease: Disease) -> float:
    return disease.each_infection("cases") if "cases" in disease.model.counts else 1


def still_immune(disease: Disease, weeks: Weeks, each: float, earlier_years: Seasons | None) -> tuple[float, float]:
    """How many the reported infections leave immune at the start of the run, and at its end.

    A disease that comes back each year leaves no lasting immunity, whatever the setting says.
    """
    reports, setting, found = Spans.of(weeks.observed.series), disease.setting, []
    first = max(earlier.reported_by(weeks.observed, setting.end) * weeks.observed.fraction - reports.counts.sum(), 0)
    comes_back = earlier_years and earlier_years.agreement > 0 and not disease.waning
    for day in (setting.start, setting.end):
        ago = day.toordinal() - np.r_[reports.origins[0], reports.ends]
        left = np.exp(-disease.waning * ago.clip(0)) * (ago >= 0) * (ago < YEAR if comes_back else 1)
        found.append(each * max(float(left @ np.r_[first, reports.counts]), 0) if disease.model.after_infection else 0)
    return found[0], found[1]


def with_recovered(disease: Disease, share: float) -> Scenario:
    """They come from the first compartment, and from the other susceptible ones as far as that has no room."""
    setting, others = disease.setting, disease.model.susceptible[1:]
    most = 0.8 * (disease.at_risk - share * setting.population)
    part = min(most / max(sum(disease.state[name] for name in others), 1e-30), 1)
    initial = {name: count * (part if name in others else 1) for name, count in setting.initial.items()}
    return setting.replace(**edits.with_recovered(setting, initial, share))


def first_weeks(weeks: Weeks, each: float) -> tuple[float, float]:
    """The growth a day, and the daily infections, with which these weeks begin."""
    start = float(weeks.spans.origins[0])
    first, second = trend(weeks[:4], start + np.array([3.5, 10.5])).logs
    return float(second - first) / 7, each * float(np.exp(first)) / 7


def seen_before_the_reports(weeks: Weeks, each: float) -> float:
    """As daily infections. Reports that begin with many begin in the midst of an outbreak, which people have seen."""
    growth, level = first_weeks(weeks, each)
    first = float(weeks.a_week[0])
    return level / (1 + _NOTICING_DAYS * max(growth, 0)) * first**2 / (first**2 + _FEW_PEOPLE**2)


def first_number(disease: Disease, reported: float, infections: float) -> float:
    """A new outbreak is expected to spread at the disease's own pace, and one with `reported` people to be steady."""
    own = max(disease.number_for_each * disease.values[disease.transmission], 1)
    return float(own ** (_FEW_PEOPLE / (_FEW_PEOPLE + reported)) * max(1 - disease.arrivals / infections, 0.1))


def transmission_for(number: float, disease: Disease, concern: Reaction) -> float:
    lowest, highest = disease.model.parameters[disease.transmission].allowed
    return float(np.clip(number * np.exp(concern.damping) / disease.number_for_each, 1.1 * lowest, 0.9 * highest))


def severity(disease: Disease, fitted: Sequence[Weeks], each: float) -> dict[str, float]:
    """Its parameters, scaled to give the reported deaths. The disease's own values count for one death."""
    primary, deaths = fitted
    expected = primary.a_week.mean() / 7 * deaths.days.sum() * each * disease.each_infection("deaths")
    factor = (deaths.counts.sum() / deaths.observed.fraction + 1) / (expected + 1)
    values = {name: disease.values[name] for name in disease.severity}
    factor = min([factor, *(0.9 * disease.model.parameters[name].allowed[1] / value for name, value in values.items())])
    return {name: factor * value for name, value in values.items()}


def infected(disease: Disease, growth: float, infections: float) -> Mapping[str, float]:
    """As many in each stage as so many daily infections keep there, but at most a part of those who could be."""
    stages = disease.growing(growth)
    infections = min(infections, disease.state[disease.model.names[0]] / 10 / disease.model.people_among(stages))
    return {name: infections * count for name, count in stages.items()}
