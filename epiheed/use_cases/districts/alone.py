"""What one district gives by itself. The question and the answer are JSON, as they pass between processes."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import dropwhile
from statistics import NormalDist

import numpy as np

from epiheed.use_cases import answer, fitting, options
from epiheed.use_cases.districts.reports import LONGEST_SILENCE, Region
from epiheed.words import sentences
from epiheed.words.warnings import all_worded
from model_core.analysis import judgement
from model_core.analysis.outcomes import R_T
from model_core.analysis.samples import sample
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import Day, Frozen
from model_core.fitting import defaults, gaps, stored_reports
from model_core.fitting.covariance import Z_95
from model_core.fitting.following.weeks import Spans
from model_core.fitting.records import Observed, Request
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning.options import Comparison, Row
from model_core.scenario import Scenario, dated, edits, links
from model_core.scenario.fitted import FOLLOW, Counts, Estimate
from model_core.scenario.intervention import CURRENT
from model_core.warning import Warning, each_once

CHARTED_WEEKS = 12
_FEWEST_DAYS = 21


class Task(Frozen):
    scenario: dict[str, object]
    region: Region
    today: Day
    end: Day
    has_budget: bool = False


class Offer(Frozen):
    """The scenario's own campaigns, or one of its options, in one district."""

    option: str
    averted: float
    low: float | None
    high: float | None
    cost: float | None
    cost_per_averted: float | None
    without_concern: float | None
    """What it would avert if people went on behaving as today."""
    query: str
    draws: list[float] = []  # noqa: RUF012  (pydantic copies it)
    """What it averts in each. Only a budget needs them."""


class Alone(Frozen):
    """With a `problem`, it has at most the reports."""

    region: str
    population: float | None
    problem: Fact | None = None
    notes: tuple[Fact, ...] = ()
    warnings: tuple[Warning, ...] = ()
    last_week: float | None = None
    weeks: tuple[float | None, ...] = ()
    """The last few. One that the reports lack is None."""
    growing: float | None = None
    ahead: tuple[float, ...] = ()
    """The median of each of the next four weeks."""
    to_come: Estimate | None = None
    """Their total, with no new campaign."""
    query: str = ""
    offers: tuple[Offer, ...] = ()

    @property
    def told(self) -> list[str]:
        """Its warnings and notes in words."""
        return list(dict.fromkeys((*all_worded(self.warnings), *map(str, self.notes))))


def followed(task: Task) -> Alone:
    region = task.region
    known = Alone(region=region.name, population=region.population, problem=region.problem, notes=region.notes)
    if not region.series:
        return known
    given = Scenario.from_dict(task.scenario)
    reports = observed(given, region).without_strays.until(task.today).series
    if reports.dates[0] > task.today:
        return known.model_copy(update={"problem": Fact("districts.nothing-yet", first=reports.dates[0])})
    last, weeks = reports.dates[-1], Spans.of(reports).in_weeks()
    recent = (gaps.week_to(reports, last - timedelta(weeks=ago)) for ago in reversed(range(CHARTED_WEEKS)))
    counts = tuple(dropwhile(lambda count: count is None, recent))
    notes = (*known.notes, *_of_its_dates(region.series, last, task.today))
    known = known.model_copy(update={"last_week": counts[-1] if counts else None, "weeks": counts, "notes": notes})
    if problem := _obstacle(task, max(reports.values), int(weeks.days.sum()), last):
        return known.model_copy(update={"problem": problem})
    try:
        return _with_answer(known, task, fitted(given, region, task.today, task.end))
    except InputError as error:
        return known.model_copy(update={"problem": error.fact})


def observed(given: Scenario, region: Region) -> Observed:
    assert region.series
    output = defaults.default_output(given.declaration, region.series)
    return Observed(series=region.series, output=output, read_with=region.read_with)


def _of_its_dates(series: Series, last: date, today: date) -> Iterator[Fact]:
    """`last` is the date of the last report that is used."""
    if timedelta(0) < today - last <= LONGEST_SILENCE:
        yield Fact("districts.ends-early", last=last)
    if series.dates[-1] > today:
        yield Fact("districts.held-back", today=today, last=series.dates[-1])
    for first, end in gaps.missing(series):
        if today - timedelta(weeks=CHARTED_WEEKS) < end and first <= today:
            yield Fact("districts.missing", dates=(first, end))


def _obstacle(task: Task, most: float, days: int, last: date) -> Fact | None:
    if most <= 0:
        return Fact("districts.no-cases")
    if task.today - last > LONGEST_SILENCE:
        return Fact("districts.silent", last=last)
    if days < _FEWEST_DAYS:
        return Fact("districts.too-few")
    return None if task.region.population else Fact("districts.no-population")


def fitted(given: Scenario, region: Region, today: date, end: date) -> Scenario:
    """The scenario's disease and campaigns, in this region."""
    assert region.population
    place = dated.own_place(given, sentences.name_in(given, region.name), region.population, infected=1)
    setting = place.replace(**edits.intervention(given)).to_dict()
    request = Request(scenario=setting, observed=(observed(given, region),), method=FOLLOW, until=today, end=end)
    return Scenario.from_dict(fitting.fit(request).scenario)


def with_reports(fitted: Scenario, region: Region) -> Scenario:
    """For one that was read from its link, which leaves out the weekly counts."""
    assert fitted.fit
    weeks = stored_reports.by_the_week(observed(fitted, region).without_strays, fitted.fit.last)
    return fitted.with_counts(Counts(reports=(weeks,)))


def _with_answer(known: Alone, task: Task, scenario: Scenario) -> Alone:
    projected, fit = answer.next_weeks(scenario.baseline), scenario.fit
    assert projected
    assert fit
    low, middle, high = projected.total()
    outcome = options.judged_by(scenario)
    compared = options.compare(scenario, None, outcome) if scenario.every_campaign else None
    warnings = options.warnings(compared) if compared else judgement.setting.warnings(scenario, [outcome])
    found = {
        "warnings": tuple(judgement.to_mend(each_once(warnings))),
        "growing": _chance_above_1(fit.estimates[R_T]),
        "ahead": tuple(projected.quantiles([0.5])[:, 0].round().tolist()),
        "to_come": Estimate(value=middle, low=low, high=high),
        "query": links.to_query(scenario),
        "offers": _offers(scenario, compared, task) if compared else (),
    }
    return known.model_copy(update=found)


def _chance_above_1(number: Estimate) -> float:
    """The reproduction number's logarithm is taken as normal, as it was for its range."""
    if not 0 < number.low < number.value:
        return float(number.value > 1)
    return round(NormalDist().cdf(Z_95 * math.log(number.value) / math.log(number.value / number.low)), 3)


def _offers(scenario: Scenario, compared: Comparison, task: Task) -> tuple[Offer, ...]:
    drawn = _draws(compared, task.region.name) if task.has_budget else {}
    return tuple(_offer(scenario, compared, row, drawn.get(row.name, [])) for row in compared.rows)


def _offer(scenario: Scenario, compared: Comparison, row: Row, draws: list[float]) -> Offer:
    found, undamped = row.effect, answer.without_concern(row.run, compared.reference)
    low, high = (found.ranges and found.ranges.averted) or (None, None)
    return Offer(
        option=row.name,
        averted=found.averted,
        low=low,
        high=high,
        cost=row.cost,
        cost_per_averted=found.cost_for_each,
        without_concern=undamped.averted if undamped and undamped.outcome == found.outcome else None,
        query=links.to_query(scenario, {} if row.name == CURRENT else {"chosen": row.name}),
        draws=draws,
    )


def _draws(compared: Comparison, region: str) -> dict[str, list[float]]:
    """Districts share how well a campaign works in each draw, but each outbreak takes a course of its own."""
    reference = compared.reference.scenario
    draws = Uncertainty().draws(reference, setting_seed=zlib.crc32(region.encode(errors="replace")))
    before = sample(reference, draws).outcome(compared.outcome)
    after = {row.name: sample(row.run.scenario, draws).outcome(compared.outcome) for row in compared.rows}
    return {name: np.nan_to_num(before - counts).round(2).tolist() for name, counts in after.items()}
