"""A lever's value in one phase, and how an intervention sets it there: with a change that covers just that phase.

The edits return unchecked copies.
"""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from model_core.model.expressions import Values
from model_core.scenario import Change, timeline
from model_core.scenario.intervention import AnyLayer, Part, SetTo, with_part, with_parts
from model_core.scenario.schema import AnyEntries, Entries
from model_core.scenario.timeline import Period


def phase_values(scenario: Entries, period: Period) -> Values:
    """The parameters in one phase, leaving out the dated changes that cover only a part of it."""
    whole = [change for change in scenario.changes if _covers(scenario, change, period)]
    return timeline.values_on(scenario, period.start, whole)


def phase_value(scenario: Entries, name: str, period: Period) -> float:
    return float(phase_values(scenario, period)[name])


def differs_between_phases(scenario: Entries, name: str) -> bool:
    return len({phase_value(scenario, name, period) for period in timeline.periods(scenario)}) > 1


def phase_of(scenario: Entries, change: Change) -> Period | None:
    """The phase that a change covers exactly. Such a change is how an intervention sets one phase."""
    return next((p for p in timeline.periods(scenario) if _covers(scenario, change, p)), None)


def released(scenario: AnyEntries, name: str, phase: int | None = None) -> AnyEntries:
    """With the parameter back at its baseline, in one phase or all. Dated changes stay."""
    if name not in scenario.changed:
        return scenario
    periods = timeline.periods(scenario)
    if phase is not None and len(periods) > 1:
        # What held for the whole run goes on holding in the other phases.
        whole_run = [part for part in scenario.parts if part.name == name]
        for other in (period for period in periods if period.number != phase):
            for part in whole_run:
                if not (isinstance(part, SetTo) and _phase_sets(scenario, other, name)):
                    scenario = in_phase(scenario, other, part)
        periods = [timeline.period(scenario, phase)]
    changes = []
    for change in scenario.changes:
        if any(_covers(scenario, change, period) for period in periods):
            change = _without(change, name)
            if not change.parts:
                continue
        changes.append(change)
    return with_changes(_without(scenario, name), changes)


def in_phase(scenario: AnyEntries, period: Period, part: Part) -> AnyEntries:
    changes = list(scenario.changes)
    existing = [i for i, change in enumerate(changes) if _covers(scenario, change, period)]
    if isinstance(part, SetTo):
        # Dated changes within the phase still win, so a value must come before any that sets the same name.
        existing = [i for i in existing if not any(change.sets(part.name) for change in changes[:i])]
    if existing:
        changes[existing[-1]] = with_part(changes[existing[-1]], part)
    else:
        changes.insert(0, with_part(Change(start=period.start, end=_own_end(scenario, period)), part))
    return with_changes(scenario, changes)


def from_date(scenario: AnyEntries, since: date, period: Period | None, part: Part) -> AnyEntries:
    """The part goes after the changes that set a whole phase, and before the other dated ones, which still win."""
    blank = Change(start=max(since, period.start), end=_own_end(scenario, period)) if period else Change(start=since)
    changes = list(scenario.changes)
    place = max((i + 1 for i, change in enumerate(changes) if phase_of(scenario, change)), default=0)
    if place == len(changes) or (changes[place].start, changes[place].end) != (blank.start, blank.end):
        changes.insert(place, blank)
    changes[place] = with_part(changes[place], part)
    return with_changes(scenario, changes)


def with_changes(scenario: AnyEntries, changes: Iterable[Change]) -> AnyEntries:
    return scenario.model_copy(update={"changes": tuple(changes)})


def _without(layer: AnyLayer, name: str) -> AnyLayer:
    return with_parts(layer, [part for part in layer.parts if part.name != name])


def _covers(scenario: Entries, change: Change, period: Period) -> bool:
    if change.reach:  # which is always a change with dates of its own
        return False
    if change.end is None:  # from the first date on, it is a dated change rather than a phase
        return scenario.first_day < change.start == period.start and period.end == scenario.end
    return change.start == period.start and change.end == _own_end(scenario, period)


def _phase_sets(scenario: Entries, period: Period, name: str) -> bool:
    return any(change.sets(name) and _covers(scenario, change, period) for change in scenario.changes)


def _own_end(scenario: Entries, period: Period) -> date | None:
    """Where the phase ends however long the run is made. The last is left open."""
    return next((later.start - timeline.ONE_DAY for later in scenario.phases if later.start > period.start), None)
