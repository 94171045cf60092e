"""What a scenario keeps from update to update: how its projections did, and what its campaigns were to avert."""

import json
from collections.abc import Iterable
from datetime import date, timedelta
from hashlib import sha256

from model_core import limits
from model_core.data.series import Series
from model_core.fitting import gaps
from model_core.fitting.projection import project
from model_core.fitting.uncertainty import Uncertainty
from model_core.scenario import Campaign, Scenario
from model_core.scenario.fitted import WEEKS_LOOKED_BACK, Estimate, LookedBack

_WEEK = timedelta(7)
_COSTS = {"cost", "dose_cost", "fixed_cost", "most"}


def weeks(before: Scenario, series: Series) -> list[LookedBack]:
    """Those that `before` had, and those that it projected up to the last report, each with its count."""
    last = series.dates[-1]
    kept = [week for week in before.looking_back if week.week_ending <= last]
    projected = _projected(before, last)
    by_date = {week.week_ending: week for week in (*projected, *kept)}
    return [_with_count(by_date[day], series) for day in sorted(by_date)[-WEEKS_LOOKED_BACK:]]


def _projected(before: Scenario, last: date) -> list[LookedBack]:
    """If less than a week has passed, it is the week to the last report, of which the first days were known."""
    assert before.fit
    today = before.today or before.fit.last
    if last <= before.fit.last or last - _WEEK < before.start or not Uncertainty().fit_of(before):
        return []
    today = min(today, last - _WEEK)
    count = min((last - today).days, limits.DAYS - (today - before.start).days) // 7
    found = project(before.replace(today=today), count)[0]
    return [
        LookedBack(week_ending=day, low=low, median=median, high=high)
        for day, (low, median, high) in zip(
            found.dates, found.quantiles([0.025, 0.5, 0.975]).round().tolist(), strict=True
        )
    ]


def _with_count(week: LookedBack, series: Series) -> LookedBack:
    """It keeps the one that it has, if these reports lack the week."""
    day = week.week_ending
    count = (
        dict(zip(series.dates, series.values, strict=True)).get(day)
        if series.kind == "current"
        else gaps.week_to(series, day)
    )
    return week if count is None else week.with_count(float(count))


def key(campaigns: Iterable[Campaign], outcome: str) -> str:
    """Under which `expected` holds what they were to avert. Any edit that would change that figure changes it."""
    entries = [campaign.model_dump(mode="json", exclude=_COSTS, exclude_none=True) for campaign in campaigns]
    return sha256(json.dumps([outcome, entries], sort_keys=True).encode()).hexdigest()[:6]


def expected(scenario: Scenario, outcome: str) -> Estimate | None:
    """What its campaigns were expected to avert before they began, if they have begun and that is known."""
    return scenario.expected.get(key(scenario.campaigns, outcome)) if have_begun(scenario, scenario.campaigns) else None


def have_begun(scenario: Scenario, campaigns: Iterable[Campaign]) -> bool:
    return any(campaign.audience and campaign.start < scenario.first_day for campaign in campaigns)
