"""What a slider, a map's axis or a column of draws changes, and how it does so.

One set of rules serves them all, so that clicking a point of a map gives the scenario drawn there.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import ClassVar

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.declaration import PROTECTED_SHARE
from model_core.model.expressions import Array, Value
from model_core.scenario import Change, by_phase, reach, strength, timeline
from model_core.scenario.intervention import AnyLayer, Campaign, Part, Reach, Scale, SetTo, with_part
from model_core.scenario.schema import AnyEntries, Entries
from model_core.scenario.timeline import Period


@dataclass(frozen=True)
class Target(ABC):
    """Something in a scenario that takes a number."""

    names: tuple[str, ...]
    phase: int | None = None
    """None is the whole run."""
    prefix: ClassVar[str] = ""
    """What its name starts with, as users write it."""
    stage: ClassVar[int]
    """Several targets are applied in the order of their stages."""

    @abstractmethod
    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        """An unchecked copy in which the target has this value."""

    @property
    def claims(self) -> set[str]:
        """What no other target may change at the same time."""
        return set(self.names)

    def __str__(self) -> str:
        return self.prefix + ",".join(self.names) + (f"@{self.phase}" if self.phase else "")


# The setting follows the intervention, whose values it may have to move. A share is a part of whoever is left
# susceptible, so it comes after any other change to the state.
_INTERVENTION, _SETTING, _SHARES = range(3)
Draws = Mapping[Target, Array]
"""A value of each target for every run."""


@dataclass(frozen=True)
class LeverTarget(Target):
    """A part of the intervention."""

    since: date | None = None
    """Its first day, if that is later than the first of its phase or of the run."""
    stage = _INTERVENTION
    kind: ClassVar[type[Part]]

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        period = timeline.period(scenario, self.phase) if self.phase else None
        for part in (self.kind(name, value) for name in self.names):
            if self.since:
                scenario = by_phase.from_date(scenario, self.since, period, part)
                continue
            if isinstance(part, SetTo):
                scenario = by_phase.released(scenario, part.name, self.phase)
            if period and len(timeline.periods(scenario)) > 1:
                scenario = by_phase.in_phase(scenario, period, part)
            else:
                scenario = with_part(scenario, part)
        return scenario


class LeverValue(LeverTarget):
    kind = SetTo


class LeverFactor(LeverTarget):
    kind, prefix = Scale, "scale."


@dataclass(frozen=True, kw_only=True)
class LeverReach(LeverTarget):
    """The share of people that a new dated change reaches in so many days."""

    days: int
    kind, prefix = Reach, "reach."

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        change = reach.change(scenario, self.names[0], value, self.since or scenario.first_day, self.days)
        return by_phase.with_changes(scenario, [*scenario.changes, change])


@dataclass(frozen=True, kw_only=True)
class Audience(LeverTarget):
    """That of one campaign, which takes this place in the scenario's list, or else comes after those in it."""

    campaign: Campaign
    place: int | None = None
    kind, prefix = Reach, "audience."

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        campaign = self.campaign.but(audience=value)
        if self.since:
            campaign = campaign.but(start=self.since, end=self.since + (campaign.end - campaign.start))
        place = len(scenario.campaigns) if self.place is None else self.place
        listed = (*scenario.campaigns[:place], campaign, *scenario.campaigns[place + 1 :])
        return scenario.model_copy(update={"campaigns": listed})

    @property
    def claims(self) -> set[str]:
        return {str(self)}

    def __str__(self) -> str:
        return f"{self.prefix}{self.campaign.lever}.{self.campaign.channel}"


@dataclass(frozen=True)
class OtherCampaigns(Target):
    """Whatever its number, it puts these in place of the scenario's own. By default that takes them all away."""

    names: tuple[str, ...] = ()
    campaigns: tuple[Campaign, ...] = ()
    stage = _INTERVENTION

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        return scenario.model_copy(update={"campaigns": self.campaigns, "options": ()})


@dataclass(frozen=True, kw_only=True)
class Moved(Target):
    """How many people a channel moves, as the level of a quantile: at 0.5, each campaign has its own median."""

    channel: str
    names: tuple[str, ...] = ()
    stage = _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        return strength.with_moved_drawn(scenario, self.channel, value)


@dataclass(frozen=True, kw_only=True)
class CampaignStrength(Target):
    """A factor on the strength of the campaigns on some levers. It follows `Moved`, whose draws it multiplies."""

    levers: tuple[str, ...]
    names: tuple[str, ...] = ()
    stage = _SHARES

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        return strength.with_strength_drawn(scenario, self.levers, value)


@dataclass(frozen=True)
class Strength(Target):
    """How well the sliders and the dated changes work, as a factor on what is assumed."""

    names: tuple[str, ...] = ()
    stage = _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        return strength.scaled(scenario, value)


class SettingTarget(Target):
    """Parameters of the setting, and so of the baseline too, as a fit changes them. The intervention acts on top."""

    stage = _SETTING

    @abstractmethod
    def changed(self, before: Value, value: Value) -> Value:
        """What becomes of a parameter."""

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        layers: list[dict[str, Value]] = [{**scenario.parameters}]
        layers += ({**phase.parameters} for phase in scenario.phases)
        for name in self.names:
            if self.phase is None:
                layers[0].setdefault(name, scenario.declaration.defaults[name])
                chosen = [layer for layer in layers if name in layer]
            else:
                start = timeline.period(scenario.without_today, self.phase).start
                place = timeline.phases_begun(scenario, start)
                for layer in layers[place : place + 2]:  # the next phase keeps the value that it inherited
                    layer.setdefault(name, timeline.values_on(scenario.baseline, start)[name])
                chosen = [layers[place]]
            for layer in chosen:
                layer[name] = self.changed(layer[name], value)
        later = zip(scenario.phases, layers[1:], strict=True)
        phases = tuple(phase.model_copy(update={"parameters": layer}) for phase, layer in later)
        return scenario.model_copy(update={"parameters": layers[0], "phases": phases})


class SettingValue(SettingTarget):
    def changed(self, before: Value, value: Value) -> Value:
        return value


class SettingFactor(SettingTarget):
    prefix = "scale."

    def changed(self, before: Value, value: Value) -> Value:
        return before * value


@dataclass(frozen=True, kw_only=True)
class AroundEstimate(Target):
    """A draw of something fitted. Whatever the intervention sets the parameter to moves in proportion.

    A fit often knows a rate only together with others. Fixing it while they vary would leave the data behind.
    """

    fitted: SettingTarget
    estimate: float
    stage = _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        def moved(layer: AnyLayer) -> AnyLayer:
            for name in filter(layer.sets, self.names):
                layer = with_part(layer, SetTo(name, layer.numbers(SetTo)[name] * (value / self.estimate)))
            return layer

        scenario = self.fitted.applied(scenario, value)
        if self.phase is None:
            return by_phase.with_changes(moved(scenario), map(moved, scenario.changes))
        period = timeline.period(scenario.without_today, self.phase)
        changes = (moved(c) if period.start <= c.start <= period.end else c for c in scenario.changes)
        return by_phase.with_changes(scenario, changes)


@dataclass(frozen=True, kw_only=True)
class DatedFactor(Target):
    """A factor on the setting for so many days, such as one week of a random walk."""

    start: date
    days: int
    stage = _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        end = self.start + timedelta(self.days - 1)
        change = _NO_CHANGE.model_copy(
            update={"start": self.start, "end": end, Scale.field: dict.fromkeys(self.names, value)}
        )
        return by_phase.with_changes(scenario, [*scenario.changes, change])


_NO_CHANGE = Change(start=date(2000, 1, 1))  # to copy one is far quicker than to make one


def without_fatigue(scenario: Entries) -> dict[Target, float]:
    """From its first day on, nobody gives up."""
    name = scenario.declaration.fatigue
    return {DatedFactor((name,), start=scenario.first_day, days=scenario.days + 1): 0.0} if name else {}


@dataclass(frozen=True)
class NoOutlook(Target):
    """Whatever its number, transmission stays as it was at the last report."""

    names: tuple[str, ...] = ()
    stage = _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        if not (scenario.fit and scenario.walk):
            return scenario
        walk = scenario.walk.model_copy(update={"outlook": ()})
        return scenario.model_copy(update={"fit": scenario.fit.model_copy(update={"walk": walk})})


class InitialCount(Target):
    """The people in a compartment at the start."""

    prefix, stage = "initial.", _SETTING

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        (name,) = self.names
        immune = None if name == scenario.declaration.holds_the_immune else scenario.immune
        initial = _placed(scenario, scenario.initial, name, value)
        return scenario.model_copy(update={"immune": immune, "initial": initial})


class ProtectedShare(Target):
    """The protected among the susceptible as a phase begins, which must be after any today."""

    stage = _SHARES

    def period(self, scenario: Entries) -> Period:
        return timeline.period(scenario, self.phase)

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        model, period = scenario.declaration, self.period(scenario)
        given = period.restart if period.first_row else scenario.initial
        if given is None:
            raise InputError(Fact("scenario.share-follows", share=model.words[PROTECTED_SHARE], start=period.start))
        state = timeline.full_state(scenario, given if period.first_row else scenario.starting)
        placed = _placed(scenario, given, self.names[0], value * sum(state[name] for name in model.susceptible))
        if not period.first_row:
            return scenario.model_copy(update={"initial": placed})
        phases = (p.model_copy(update={"restart": placed}) if p.start == period.start else p for p in scenario.phases)
        return scenario.model_copy(update={"phases": tuple(phases)})

    def __str__(self) -> str:
        return f"{PROTECTED_SHARE}@{self.phase}"


class SettingShare(ProtectedShare):
    """The same in any phase, as a fit changes it."""

    def period(self, scenario: Entries) -> Period:
        return timeline.period(scenario.without_today, self.phase)


def _placed(scenario: Entries, state: Mapping[str, float], name: str, count: Value) -> dict[str, Value]:
    first = scenario.declaration.names[0]
    return {**{other: n for other, n in state.items() if other != first}, name: count}
