"""Dated changes as the editor makes them, and a setting moved to another place."""

from collections.abc import Iterable
from datetime import date, timedelta

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.document import Example
from model_core.scenario import Change, edits, reach, timeline
from model_core.scenario.checked import Scenario
from model_core.scenario.targets import ProtectedShare
from model_core.scenario.varied import assigned


def change_at(scenario: Scenario, index: int) -> Change:
    if index not in range(len(scenario.changes)):
        raise InputError(Fact("scenario.no-change", change=index + 1))
    return scenario.changes[index]


def with_example(scenario: Scenario, example: Example) -> Scenario:
    """Adds a ready-made change: after today, or else on the first of a month near its usual place in the run."""
    start = scenario.start + timedelta(max(round(example.position * scenario.days), 1))
    first = (start + timedelta(15)).replace(day=1)
    start = first if scenario.days > 90 and scenario.start < first <= scenario.end else start
    if scenario.today:
        start = min(reach.next_monday(scenario.today), scenario.end)
    end = start + timedelta(example.days - 1) if example.days else None
    added = {"start": start, "end": end, "set": example.values, "scale": example.factors}
    return scenario.replace(changes=[*scenario.changes, added])


def with_change(scenario: Scenario, index: int, edited: Change) -> Scenario:
    """In place of one change. One left with nothing to do is removed."""
    kept = [edited] if edited.parts else []
    return scenario.replace(changes=[*scenario.changes[:index], *kept, *scenario.changes[index + 1 :]])


def moved(scenario: Scenario, index: int, start: date) -> Scenario:
    """The change starts on another date, and lasts as long."""
    change = change_at(scenario, index)
    try:
        end = change.end and start + (change.end - change.start)
    except OverflowError:
        raise InputError(Fact("scenario.change-off-calendar", start=start)) from None
    return with_change(scenario, index, change.model_copy(update={"start": start, "end": end}))


def in_the_past(scenario: Scenario, today: date | None = None) -> list[int]:
    """The changes that start on or before `today`, by default the scenario's. Each asks "what if we had"."""
    today = today or scenario.today
    return [index for index, change in enumerate(scenario.changes) if today and change.start <= today]


def as_happened(scenario: Scenario, index: int) -> Scenario:
    """Makes one change part of the setting, and keeps the rest of the intervention."""
    setting = edits.as_baseline(scenario.baseline.replace(changes=[change_at(scenario, index)]))
    others = [change for i, change in enumerate(scenario.changes) if i != index]
    return setting.replace(**edits.intervention(scenario) | {"changes": others})


def without_restarts(scenario: Scenario) -> Scenario:
    return scenario.replace(phases=[phase.model_copy(update={"restart": None}) for phase in scenario.phases])


def with_phase_starts(scenario: Scenario, starts: Iterable[date]) -> Scenario:
    """Phases on these dates. Those that were there stay as they are, and a new one carries on the values before it."""
    existing = {phase.start: phase for phase in scenario.phases}
    return scenario.replace(phases=[existing.get(start) or {"start": start} for start in sorted(starts)])


def own_place(scenario: Scenario, name: str, population: float, infected: float) -> Scenario:
    """One continuous outbreak with the first period's rates, protected and immune shares, and no intervention."""
    scenario = edits.setting_alone(scenario)
    model, first = scenario.declaration, timeline.period(scenario)
    state = timeline.full_state(scenario, scenario.starting)
    parameters = edits.as_baseline(scenario).parameters
    initial = {**edits.groups_in(scenario, population), model.seed: infected}
    place = scenario.replace(name=name, population=population, initial=initial, parameters=parameters, phases=())
    if model.split and state[model.split.protected]:
        share = state[model.split.protected] / sum(state[name] for name in model.susceptible)
        place = assigned(place, {ProtectedShare((model.split.protected,), first.number): float(share)})
    return place


def moved_to_today(scenario: Scenario, today: date, days_ahead: int) -> Scenario:
    """The whole scenario in another time, without its fit. It runs for `days_ahead`, unless it had a today already."""
    unfitted = edits.setting_alone(scenario).replace(**edits.intervention(scenario))
    moved = edits.with_start(unfitted, scenario.start + (today + timedelta(1) - scenario.first_day))
    end = moved.end if scenario.today else today + timedelta(days_ahead)
    return moved.replace(start=min(moved.start, today), today=today, end=end)
