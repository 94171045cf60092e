"""Targets by the names that users write, and scenarios in which they have values: one, or a batch of draws."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from model_core.errors import InputError, excerpt, unknown
from model_core.facts import Fact
from model_core.model.declaration import PROTECTED_SHARE
from model_core.model.expressions import Value
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import differs_between_phases
from model_core.scenario.checked import checked
from model_core.scenario.schema import AnyEntries, Entries
from model_core.scenario.targets import (
    Draws,
    InitialCount,
    LeverFactor,
    LeverValue,
    ProtectedShare,
    SettingFactor,
    SettingShare,
    SettingValue,
    Target,
)


def parse_target(text: str, scenario: Entries, phase: int | None = None) -> Target:
    """Reads `NAME`, `NAME@K`, `scale.NAME[,NAME]`, `initial.NAME` or `protected_share`.

    `phase` is the phase to use where the text names none.
    """
    model = scenario.declaration
    found = re.fullmatch(r"(?:(scale|initial)\.)?([^@]+)(?:@([0-9]{1,3}))?", str(text).strip())
    if not found:
        raise InputError(Fact("scenario.no-target", given=excerpt(text)))
    prefix, name = found[1], found[2]
    phase = int(found[3]) if found[3] else phase
    if phase is not None:
        timeline.period(scenario, phase)
    if prefix == "initial":
        if name not in (known := tuple(model.index)[1:]):
            raise InputError(unknown(Fact("scenario.a-compartment-to-set"), name, known))
        if found[3]:
            raise InputError(Fact("scenario.initial-with-phase", given=excerpt(text)))
        return InitialCount((name,))
    if prefix == "scale":
        names = dict.fromkeys(model.parameter(piece.strip()).name for piece in name.split(","))
        return LeverFactor(tuple(names), phase)
    if name == PROTECTED_SHARE and model.split:
        return ProtectedShare((model.split.protected,), timeline.period(scenario, phase).number)
    if name == PROTECTED_SHARE and isinstance(model.protection, str):
        name = model.protection
    if phase is None and differs_between_phases(scenario, model.parameter(name).name):
        first = timeline.period(scenario).number
        raise InputError(
            Fact("scenario.differs-between-phases", parameter=model.parameter(name).title, name=name, phase=first)
        )
    return LeverValue((model.parameter(name).name,), phase)


_IN_SETTING: Mapping[type[Target], type[Target]] = {
    LeverValue: SettingValue,
    LeverFactor: SettingFactor,
    ProtectedShare: SettingShare,
    InitialCount: InitialCount,
}


def setting_target(text: str, scenario: Entries) -> Target:
    """As `parse_target`, but the name stands for a part of the setting and not of the intervention."""
    target = parse_target(text, scenario.baseline.without_today)
    return _IN_SETTING[type(target)](target.names, target.phase)


def check_distinct(targets: Iterable[Target]) -> None:
    """Refuses two targets of which the later would undo the earlier."""
    seen: list[Target] = []
    for target in targets:
        for other in seen:
            same_time = None in (target.phase, other.phase) or target.phase == other.phase
            if same_time and target.claims & other.claims:
                raise InputError(Fact("scenario.same-target", first=str(other), second=str(target)))
        seen.append(target)


def assigned(scenario: Entries, values: Mapping[Target, float]) -> Scenario:
    """The scenario with each target given its value."""
    return checked(applied(scenario, values))


class Batch(Entries):
    """Variants of one scenario, which are solved together. A number in it may be an array, with a value for each.

    Nobody has checked it: `checks.allowed_draws` says which variants can be run.
    """

    count: int

    @classmethod
    def of(cls, scenario: Entries, draws: Draws) -> Batch:
        count = next(map(len, draws.values()), 1)
        return applied(cls.model_construct(**dict(scenario), count=count), draws)


def applied(entries: AnyEntries, values: Mapping[Target, Value]) -> AnyEntries:
    """An unchecked copy with each target given its value."""
    for target in sorted(values, key=lambda target: target.stage):
        entries = target.applied(entries, values[target])
    return entries
