"""A campaign's boxes, which My outbreak and the panel share: how each is read, and how it is shown."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.words import campaigns as words
from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.errors import InputError
from model_core.scenario import Campaign, Scenario, campaigns
from model_core.scenario.offered import offered_choices

Refused = Mapping[str, tuple[str, str]]
"""By a control's key, what was typed but cannot be used, and why."""

_MORE = Sentence("More costs, and your own survey")
_MORE_IN_USE = Sentence("More costs, and your own survey ({count} given)")
_SURVEY = Sentence(
    "Costs are in any one currency. If you have a survey, give the share who began, of those who were contacted and "
    "did not do it yet. It replaces the trials' figure."
)


@dataclass(frozen=True)
class FormField:
    label: Sentence | str
    read: Callable[[str], Any] = str
    unit: str = ""
    """In English, as `formatting.noun` takes it."""


def _optional(read: Callable[[str], float]) -> Callable[[str], float | None]:
    return lambda text: read(text) if text.strip() else None


def _money(text: str) -> float:
    if not 0 <= (amount := typed.money(text)) <= limits.MONEY:
        raise InputError(say("{given} must be from 0 to 10¹⁵.", given=quoted(text)))
    return amount


def _days(weeks: str) -> int:
    days, most = 7 * typed.number(weeks, like=6), limits.DAYS // 7
    if days < 0.5:
        raise InputError(
            say("With {given} weeks it would end before its start. Give more than 0, like 6.", given=quoted(weeks))
        )
    if days > 7 * most:
        raise InputError(say("It can last {most} weeks at most, not {given}.", most=most, given=quoted(weeks)))
    return round(days)


FIELDS = {
    "lever": FormField(Sentence("Ask people to")),
    "channel": FormField(Sentence("By")),
    "audience": FormField(Sentence("Audience"), typed.percentage, "%"),
    "begins": FormField(Sentence("Starting on"), typed.calendar_date),
    "weeks": FormField(Sentence("Lasting"), _days, "weeks"),
    "cost": FormField(Sentence("Cost for each contact"), _optional(_money)),
    "dose_cost": FormField(Sentence("Cost for each dose"), _optional(_money)),
    "fixed_cost": FormField(Sentence("Cost to set up"), _optional(_money)),
    "most": FormField(Sentence("Most you can contact"), _optional(typed.percentage), "%"),
    "moved": FormField(Sentence("Share who begin"), _optional(typed.percentage), "%"),
}


def with_field(campaign: Campaign, name: str, value: Any) -> Campaign:
    """An unchecked copy, with a value as its field reads it. A new start keeps the length."""
    if name == "begins":
        return campaign.but(start=value, end=value + timedelta(campaign.days - 1))
    if name == "weeks":
        return campaign.but(end=campaign.start + timedelta(value - 1))
    return campaign.but(**{name: value})


def without_idle_doses(scenario: Scenario, campaign: Campaign) -> Campaign:
    """Only a vaccination has a box for the cost of a dose."""
    return campaign if campaigns.vaccinates(scenario, campaign.lever) else campaign.but(dose_cost=None)


def texts(campaign: Campaign) -> dict[str, str]:
    """What each field shows, which it reads back as the same."""
    shares = {"audience": campaign.audience, "most": campaign.most, "moved": campaign.moved}
    costs = {"cost": campaign.cost, "dose_cost": campaign.dose_cost, "fixed_cost": campaign.fixed_cost}
    return {
        "lever": campaign.lever,
        "channel": campaign.channel,
        "begins": str(campaign.start),
        "weeks": formatting.in_box(round(campaign.days / 7, 2)),
        **{name: "" if share is None else inputs.number_text(100 * share, 10) for name, share in shares.items()},
        **{name: money_text(amount) for name, amount in costs.items()},
    }


def money_text(amount: float | None) -> str:
    """1.125 is shown as 1.1250, as a box would ask whether it means thousands."""
    text = "" if amount is None else inputs.number_text(amount, 12)
    return f"{text}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text


def box(key: str, field: FormField, text: str, refused: Refused, **look: Any) -> Node:
    """What was refused stays in it, with the reason, so that it can be mended."""
    text, why_refused = refused.get(key, (text, False))
    if field.read is typed.calendar_date:
        look |= {"inputProps": {"type": "date"}, "className": "date"}
    return inputs.box(
        key, text, str(field.label), error=why_refused, **inputs.marked(formatting.noun(field.unit)), **look
    )


@dataclass(frozen=True)
class Form:
    """One campaign's controls. Each has the key `action.FIELD`."""

    state: State
    campaign: Campaign
    action: str
    refused: Refused
    look: Mapping[str, Any]

    def choices(self) -> list[Node]:
        scenario = self.state.scenario
        offered = {
            "lever": offered_choices(scenario, words.asks(scenario), self.campaign.lever),
            "channel": {name: label() for name, label in words.CHANNELS.items()},
        }
        shown, look = texts(self.campaign), {**self.look, "className": f"choice {self.look.get('className', '')}"}
        return [
            inputs.select(f"{self.action}.{n}", shown[n], offered[n], str(FIELDS[n].label), **look) for n in offered
        ]

    def boxes(self, *names: str) -> list[Node]:
        shown = texts(self.campaign)
        return [
            box(f"{self.action}.{n}", FIELDS[n], shown[n], self.refused, placeholder=_placeholder(n), **self.look)
            for n in names
        ]

    def more(self, *, with_most: bool = True) -> Node:
        """The rarer boxes, folded away."""
        doses = ["dose_cost"] if campaigns.vaccinates(self.state.scenario, self.campaign.lever) else []
        folded, shown = [*doses, "fixed_cost", *(["most"] if with_most else []), "moved"], texts(self.campaign)
        given = sum(bool(shown[name]) or f"{self.action}.{name}" in self.refused for name in folded)
        return blocks.fold(
            self.state,
            f"{self.action}-more".replace(".", "-"),
            _MORE_IN_USE(count=given) if given else _MORE(),
            lambda: [inputs.row(*self.boxes(*folded), kind="campaign"), blocks.small_print(_SURVEY())],
            "numbers plain",
        )


def controls(state: State, campaign: Campaign, action: str, refused: Refused, *, hint: str) -> list[Node]:
    """All as boxes, in a row."""
    form = Form(state, campaign, action, refused, {})
    return [
        inputs.row(*form.choices(), *form.boxes("audience", "begins", "weeks", "cost"), kind="campaign"),
        blocks.note(f"{action}-hint", hint),
        form.more(),
    ]


def _placeholder(name: str) -> str:
    return "" if name in ("audience", "begins", "weeks") else say("optional")
