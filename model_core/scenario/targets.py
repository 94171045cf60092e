"""What a slider, a map's axis or a column of draws changes, and how it does so.

One set of rules serves them all, so that clicking a point of a map gives the scenario drawn there.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any, Literal, Self, TypeVar

from model_core import formatting
from model_core.errors import InputError, quoted, unknown
from model_core.model.declaration import PROTECTED_SHARE
from model_core.model.expressions import Value, Values
from model_core.scenario import reach, strength, timeline
from model_core.scenario.checked import Scenario
from model_core.scenario.schema import Change, Phase
from model_core.scenario.timeline import Period

_Part = TypeVar("_Part", Scenario, Phase, Change)
_Intervention = TypeVar("_Intervention", Scenario, Change)
_NO_CHANGE = Change(start=date(2000, 1, 1))


@dataclass(frozen=True)
class Target:
    kind: Literal["value", "factor", "initial", "share", "reach", "span", "strength"]
    """The last two are for draws alone: a factor for `days` from `since`, and one on what the campaign does."""
    names: tuple[str, ...]
    phase: int | None = None
    in_setting: bool = False
    """Whether it changes the setting, and so the baseline too, as a fit does. The intervention then acts on top."""
    estimate: float | None = field(default=None, compare=False)
    """For draws around a fit. Whatever the intervention sets the parameter to then moves in proportion to the draw."""
    since: date | None = None
    """With it, the target is a dated change from that day, to the end of its phase if it has one."""
    days: int = reach.USUAL_DAYS
    """How long the campaign lasts, if the target is its reach; or the span."""

    @classmethod
    def in_setting_of(cls, scenario: Scenario, text: str) -> Self:
        return replace(cls.parse(text, scenario.baseline.without_today), in_setting=True)

    @classmethod
    def parse(cls, text: str, scenario: Scenario, phase: int | None = None) -> Self:
        """Reads `NAME`, `NAME@K`, `scale.NAME[,NAME]`, `initial.NAME` or `protected_share`.

        `phase` is the phase to use where the text names none.
        """
        model = scenario.declaration
        found = re.fullmatch(r"(?:(scale|initial)\.)?([^@]+)(?:@([0-9]{1,3}))?", str(text).strip())
        if not found:
            raise InputError(f"{quoted(text)} is not a parameter. Write NAME, scale.NAME or NAME@PHASE.")
        prefix, name = found[1], found[2]
        phase = int(found[3]) if found[3] else phase
        if phase is not None:
            timeline.period(scenario, phase)
        if prefix == "initial":
            if name not in (known := tuple(model.index)[1:]):
                raise InputError(unknown("a compartment that can be set", name, known))
            if found[3]:
                raise InputError(f"{quoted(text)} names a phase, but the initial state has none.")
            return cls("initial", (name,))
        if prefix == "scale":
            names = dict.fromkeys(model.parameter(piece.strip()).name for piece in name.split(","))
            return cls("factor", tuple(names), phase)
        if name == PROTECTED_SHARE and model.split:
            return cls("share", (model.split.protected,), timeline.period(scenario, phase).number)
        if name == PROTECTED_SHARE and isinstance(model.protection, str):
            name = model.protection
        if phase is None and differs_between_phases(scenario, model.parameter(name).name):
            first = timeline.period(scenario).number
            raise InputError(
                f"{model.parameter(name).title} differs between phases, so it has no one value. "
                f"Use scale.{name} for a factor on it, or {name}@{first} for its value in phase {first}."
            )
        return cls("value", (model.parameter(name).name,), phase)

    def __str__(self) -> str:
        prefix = {"factor": "scale.", "initial": "initial.", "reach": "reach."}.get(self.kind, "")
        name = PROTECTED_SHARE if self.kind == "share" else ",".join(self.names)
        return prefix + name + (f"@{self.phase}" if self.phase else "")

    @property
    def without_phase(self) -> Target:
        return replace(self, phase=None)


def check_distinct(targets: Iterable[Target]) -> None:
    """Refuses two targets of which the later would undo the earlier."""
    seen: list[Target] = []
    for target in targets:
        for other in seen:
            same_time = None in (target.phase, other.phase) or target.phase == other.phase
            if same_time and set(target.names) & set(other.names):
                raise InputError(f"{other} and {target} change the same thing. Choose two different ones.")
        seen.append(target)


def assigned(scenario: Scenario, values: Mapping[Target, float]) -> Scenario:
    """The scenario with each target given its value."""
    return Scenario.from_dict(draft(scenario, values).to_dict())


def draft(scenario: Scenario, values: Mapping[Target, Value]) -> Scenario:
    """As `assigned`, but unchecked, so that the values may be arrays of draws."""
    # A share is a part of whoever is left susceptible, so it comes after any other change to the state.
    # The setting comes after the intervention, whose values it may have to move.
    for target in sorted(values, key=lambda target: (target.kind == "share", target.in_setting)):
        value = values[target]
        if target.kind == "share":
            scenario = _with_share(scenario, target, value)
        elif target.kind == "reach":
            campaign = reach.campaign(scenario, target.names[0], value, target.since or scenario.first_day, target.days)
            scenario = _updated(scenario, changes=(*scenario.changes, campaign))
        elif target.kind == "span":
            assert target.since
            dates = {"start": target.since, "end": target.since + timedelta(target.days - 1)}
            span = _NO_CHANGE.model_copy(update={**dates, "factors": dict.fromkeys(target.names, value)})
            scenario = _updated(scenario, changes=(*scenario.changes, span))
        elif target.kind == "strength":
            scenario = strength.scaled(scenario, value)
        elif target.kind == "initial":
            (name,) = target.names
            immune = None if name == scenario.declaration.holds_the_immune else scenario.immune
            scenario = _updated(scenario, immune=immune, initial=_placed(scenario, scenario.initial, name, value))
        else:
            for name in target.names:
                scenario = (_in_setting if target.in_setting else _with_parameter)(scenario, target, name, value)
    return scenario


def phase_values(scenario: Scenario, period: Period) -> Values:
    """The parameters in one phase, leaving out the dated changes that cover only a part of it."""
    whole = [change for change in scenario.changes if _covers(scenario, change, period)]
    return timeline.values_on(scenario, period.start, whole)


def phase_value(scenario: Scenario, name: str, period: Period) -> float:
    return float(phase_values(scenario, period)[name])


def differs_between_phases(scenario: Scenario, name: str) -> bool:
    return len({phase_value(scenario, name, period) for period in timeline.periods(scenario)}) > 1


def phase_of(scenario: Scenario, change: Change) -> Period | None:
    """The phase that a change covers exactly. Such a change is how an intervention sets one phase."""
    return next((p for p in timeline.periods(scenario) if _covers(scenario, change, p)), None)


def released(scenario: Scenario, name: str, phase: int | None = None) -> Scenario:
    """An unchecked copy with the parameter back at its baseline, in one phase or all. Dated changes stay."""
    if name not in scenario.changed:
        return scenario
    periods = timeline.periods(scenario)
    if phase is not None and len(periods) > 1:
        # What held for the whole run goes on holding in the other phases.
        value, factor = scenario.values.get(name), scenario.factors.get(name)
        for other in periods:
            if other.number != phase and value is not None and not _phase_sets(scenario, other, name):
                scenario = _in_phase(scenario, other, "values", name, value)
            if other.number != phase and factor is not None:
                scenario = _in_phase(scenario, other, "factors", name, factor)
        periods = [timeline.period(scenario, phase)]
    changes = []
    for change in scenario.changes:
        if any(_covers(scenario, change, period) for period in periods):
            change = _without(change, name)
            if not change.names:
                continue
        changes.append(change)
    return _updated(_without(scenario, name), changes=tuple(changes))


def _with_parameter(scenario: Scenario, target: Target, name: str, value: Value) -> Scenario:
    period = timeline.period(scenario, target.phase) if target.phase else None
    layer = "values" if target.kind == "value" else "factors"
    if target.since:
        return _from_date(scenario, target.since, period, layer, name, value)
    if target.kind == "value":
        scenario = released(scenario, name, target.phase)
    if period and timeline.periods(scenario)[1:]:
        return _in_phase(scenario, period, layer, name, value)
    return _layered(scenario, layer, name, value)


def _in_setting(scenario: Scenario, target: Target, name: str, value: Value) -> Scenario:
    layers: list[dict[str, Value]] = [{**scenario.parameters}]
    layers += ({**phase.parameters} for phase in scenario.phases)
    if target.phase is None:
        chosen = [0, *(i for i, layer in enumerate(layers) if i and name in layer)]
        layers[0].setdefault(name, scenario.declaration.defaults[name])
    else:
        start = timeline.period(scenario.without_today, target.phase).start
        chosen = [timeline.phases_begun(scenario, start)]
        for layer in layers[chosen[0] : chosen[0] + 2]:  # the next phase keeps the value that it inherited
            layer.setdefault(name, timeline.values_on(scenario.baseline, start)[name])
    for i in chosen:
        layers[i][name] = value if target.kind == "value" else layers[i][name] * value
    phases = (_updated(phase, parameters=layer) for phase, layer in zip(scenario.phases, layers[1:], strict=True))
    scenario = _updated(scenario, parameters=layers[0], phases=tuple(phases))
    return _in_proportion(scenario, name, value / target.estimate, target.phase) if target.estimate else scenario


def _in_proportion(scenario: Scenario, name: str, ratio: Value, phase: int | None) -> Scenario:
    """A fit often knows a rate only together with others. Fixing it while they vary would leave the data behind."""

    def moved(holder: _Intervention) -> _Intervention:
        return _layered(holder, "values", name, holder.values[name] * ratio) if name in holder.values else holder

    if phase is None:
        return _updated(moved(scenario), changes=tuple(map(moved, scenario.changes)))
    period = timeline.period(scenario.without_today, phase)
    changes = (moved(c) if period.start <= c.start <= period.end else c for c in scenario.changes)
    return _updated(scenario, changes=tuple(changes))


def _from_date(scenario: Scenario, since: date, period: Period | None, layer: str, name: str, value: Value) -> Scenario:
    """It goes after the changes that set a whole phase, and before the other dated ones, which still win."""
    blank = Change(start=max(since, period.start), end=_own_end(scenario, period)) if period else Change(start=since)
    changes = list(scenario.changes)
    place = max((i + 1 for i, change in enumerate(changes) if phase_of(scenario, change)), default=0)
    if place == len(changes) or (changes[place].start, changes[place].end) != (blank.start, blank.end):
        changes.insert(place, blank)
    changes[place] = _layered(changes[place], layer, name, value)
    return _updated(scenario, changes=tuple(changes))


def _in_phase(scenario: Scenario, period: Period, layer: str, name: str, value: Value) -> Scenario:
    changes = list(scenario.changes)
    existing = [i for i, change in enumerate(changes) if _covers(scenario, change, period)]
    # Dated changes within the phase still win, so a value must come before any that sets the same name.
    existing = [i for i in existing if layer == "factors" or not any(name in c.values for c in changes[:i])]
    if existing:
        changes[existing[-1]] = _layered(changes[existing[-1]], layer, name, value)
    else:
        changes.insert(0, _layered(Change(start=period.start, end=_own_end(scenario, period)), layer, name, value))
    return _updated(scenario, changes=tuple(changes))


def _covers(scenario: Scenario, change: Change, period: Period) -> bool:
    if change.reach:  # which is always a campaign with dates of its own
        return False
    if change.end is None:  # from the first date on, it is a dated change rather than a phase
        return scenario.first_day < change.start == period.start and period.end == scenario.end
    return change.start == period.start and change.end == _own_end(scenario, period)


def _phase_sets(scenario: Scenario, period: Period, name: str) -> bool:
    return any(name in change.values and _covers(scenario, change, period) for change in scenario.changes)


def _own_end(scenario: Scenario, period: Period) -> date | None:
    """Where the phase ends however long the run is made. The last is left open."""
    return next((later.start - timeline.ONE_DAY for later in scenario.phases if later.start > period.start), None)


def _with_share(scenario: Scenario, target: Target, share: Value) -> Scenario:
    model = scenario.declaration
    period = timeline.period(scenario.without_today if target.in_setting else scenario, target.phase)
    given = period.restart if period.first_row else scenario.initial
    if given is None:
        raise InputError(
            f"The {model.words[PROTECTED_SHARE]} on {formatting.day(period.start)} follows from the days "
            "before it, so it cannot be set. That takes the start of the run or a restart, and one after any today."
        )
    state = timeline.full_state(scenario, given if period.first_row else scenario.starting)
    placed = _placed(scenario, given, target.names[0], share * sum(state[name] for name in model.susceptible))
    if not period.first_row:
        return _updated(scenario, initial=placed)
    phases = (_updated(p, restart=placed) if p.start == period.start else p for p in scenario.phases)
    return _updated(scenario, phases=tuple(phases))


def _placed(scenario: Scenario, state: Mapping[str, float], name: str, count: Value) -> dict[str, Value]:
    first = scenario.declaration.names[0]
    return {**{other: n for other, n in state.items() if other != first}, name: count}


def _layered(holder: _Intervention, layer: str, name: str, value: Value) -> _Intervention:
    """A value replaces the one before it, and a factor multiplies it."""
    numbers = getattr(holder, layer)
    if layer == "factors" and name in numbers:
        value = numbers[name] * value
    return _updated(holder, **{layer: {**numbers, name: value}})


def _without(holder: _Intervention, name: str) -> _Intervention:
    values, factors = ({n: v for n, v in numbers.items() if n != name} for numbers in (holder.values, holder.factors))
    return _updated(holder, values=values, factors=factors)


def _updated(holder: _Part, **fields: Any) -> _Part:
    return holder.model_copy(update=fields)
