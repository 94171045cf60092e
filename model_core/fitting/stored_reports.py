"""What a stored fit keeps of its reports: their totals, every series by the week, and how each was read."""

from collections.abc import Sequence
from datetime import date

from model_core.analysis.outcomes import count_of, noun
from model_core.data.series import Series
from model_core.fitting.following.weeks import Spans
from model_core.fitting.records import Observed, Result
from model_core.scenario import Scenario
from model_core.scenario.fitted import WeeklyReports


def added_to(result: Result, observed: Sequence[Observed]) -> Result:
    """`observed` is all that the fit was given, whether or not it was used."""
    scenario = Scenario.from_dict(result.scenario)
    if not (fit := scenario.fit):
        return result
    totals = {
        (one.series.label, count_of(one.output)): one.series.total_by(fit.last)
        for one in observed
        if one.series.kind != "current"
    }
    series = [
        matched.model_copy(update={"reported": totals.get((label, count_of(output)))})
        for matched, (label, output) in zip(fit.series, result.series, strict=True)
    ]
    reports = [by_the_week(one, fit.last) for one in observed]
    read_with = {one.output: one.read_with for one in observed if one.read_with}
    fit = fit.model_copy(update={"series": series, "reports": reports, "read_with": read_with})
    return result.model_copy(update={"scenario": scenario.replace(fit=fit).to_dict()})


def by_the_week(observed: Observed, last: date) -> WeeklyReports:
    """Reports that are a week or more apart stay as they are. Closer ones make weeks, one of which ends on `last`."""
    series, weeks = observed.series, Spans.of(observed.series).in_weeks(last)
    ends = [date.fromordinal(day) for day in weeks.ends.tolist()]
    if series.kind == "new":
        counts = dict(zip(ends, weeks.counts.round(6).tolist(), strict=True))
    else:
        wanted = {series.dates[0], *ends}
        counts = {day: value for day, value in zip(series.dates, series.values, strict=True) if day in wanted}
    return WeeklyReports(
        output=observed.output,
        fraction=observed.fraction,
        kind=series.kind,
        dates=tuple(counts),
        values=tuple(counts.values()),
    )


def as_observed(reports: WeeklyReports, scenario: Scenario) -> Observed:
    """Ready to be drawn, or fitted again. It is labelled by what it counts."""
    label = noun(scenario.declaration, reports.output)
    series = Series(label=label, kind=reports.kind, dates=reports.dates, values=reports.values)
    read_with = scenario.fit.read_with.get(reports.output, {}) if scenario.fit else {}
    return Observed(series=series, output=reports.output, fraction=reports.fraction, read_with=read_with)
