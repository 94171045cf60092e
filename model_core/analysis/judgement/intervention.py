"""What is wrong with an intervention: it rewrites the past, cannot act, or does other than it seems to."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from itertools import islice

from model_core.analysis.judgement import campaigns
from model_core.scenario import Change, Scenario, dated, timeline
from model_core.scenario.campaigns import days_in_force
from model_core.scenario.intervention import Reach, Scale
from model_core.warning import Warning, each_once, warning

RESTART_WIPES = "restart-wipes-changes"
OVERLAPS = ("overlap-with-reach", "overlap-of-values", "overlap-of-factors", "overlap-of-value-and-factor")
_MOST_OVERLAPS = 3


def warnings(scenario: Scenario) -> list[Warning]:
    return each_once(
        [what_if(scenario), _factor_on_zero(scenario), *campaigns.idle(scenario), *of_dated_changes(scenario)]
    )


def what_if(scenario: Scenario) -> Warning | None:
    if past := dated.in_the_past(scenario):
        return warning("before-today", changes=[index + 1 for index in past], today=scenario.today)
    starts = _starts(scenario)
    if scenario.parts:
        starts.append(scenario.first_day)
    if scenario.fit and starts and min(starts) <= scenario.fit.last:
        return warning("before-last-report", first=min(starts), last=scenario.fit.last)
    return None


def _starts(scenario: Scenario) -> list[date]:
    """Of the dated changes and the campaigns."""
    in_force = filter(None, (days_in_force(scenario, campaign) for campaign in scenario.campaigns))
    return [*(change.start for change in scenario.changes), *(first for first, _ in in_force)]


def _factor_on_zero(scenario: Scenario) -> Warning | None:
    factors = scenario.numbers(Scale)
    ahead = (
        [s for s in timeline.segments(scenario.without_campaigns) if s.start >= scenario.first_day] if factors else []
    )
    idle = [name for name, factor in factors.items() if factor and not any(s.values[name] for s in ahead)]
    return warning("factor-on-zero", levers=_labels(scenario, idle)) if idle else None


def of_dated_changes(scenario: Scenario) -> Iterator[Warning]:
    for number, change in enumerate(scenario.changes, 1):
        if change.start > scenario.end or (change.end and change.end < scenario.start):
            yield warning("change-outside-run", change=number, run=[scenario.start, scenario.end])
        elif change.reach and change.start < scenario.start:
            yield warning("reach-before-run", change=number, start=scenario.start)
        elif change.end == scenario.start and (change.values or change.factors):
            yield warning("change-on-first-date", change=number, start=scenario.start)
        values = timeline.values_on(scenario, change.start)
        if idle := [name for name, factor in change.numbers(Scale).items() if factor and not values[name]]:
            yield warning("change-multiplies-zero", change=number, levers=_labels(scenario, idle))
    yield from islice(_overlaps(scenario), _MOST_OVERLAPS)
    for period in timeline.periods(scenario):
        if period.restart is not None and any(start < period.start for start in _starts(scenario)):
            yield warning(RESTART_WIPES, restart=period.start)
            break


def _overlaps(scenario: Scenario) -> Iterator[Warning]:
    """Of two changes that act on one parameter on the same days."""
    for j, second in enumerate(scenario.changes, 1):
        for i, first in enumerate(scenario.changes[: j - 1], 1):
            if timeline.in_force(first, second.start) or timeline.in_force(second, first.start):
                for name in (name for name in first.names if name in second.names):
                    lever = scenario.declaration.parameters[name].label
                    yield _overlap(first, second, name, {"first": i, "second": j, "lever": lever})


def _overlap(first: Change, second: Change, name: str, which: dict[str, object]) -> Warning:
    if name in first.numbers(Reach) or name in second.numbers(Reach):
        return warning("overlap-with-reach", **which)
    if first.sets(name) and second.sets(name):
        return warning("overlap-of-values", **which)
    if name in first.numbers(Scale) and name in second.numbers(Scale):
        return warning("overlap-of-factors", **which, product=first.numbers(Scale)[name] * second.numbers(Scale)[name])
    return warning("overlap-of-value-and-factor", **which)


def _labels(scenario: Scenario, names: list[str]) -> list[str]:
    return [scenario.declaration.parameters[name].label for name in names]
