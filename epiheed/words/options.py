"""Options side by side, in words. Their order is assumed, so it is never told without its break-even."""

from collections.abc import Collection

from epiheed.words import formatting
from epiheed.words.campaigns import AS_AN_OPTION, IN_A_WORD, in_a_hundred
from epiheed.words.effects import people_range
from epiheed.words.outcomes import noun_of
from epiheed.words.sentences import counted_days
from epiheed.words.templates import Plural, Sentence
from model_core.planning.options import Comparison, Row
from model_core.scenario.campaigns import response
from model_core.scenario.intervention import CURRENT, MIX

_OWN_NAMES = {CURRENT: Sentence("Your campaign"), MIX: Sentence("Best mix")}
_CHANNELS_BY_NAME = {name.text: channel for channel, name in AS_AN_OPTION.items()}


def made_up_name(channel: str, taken: Collection[str]) -> str:
    """ "Visits", or else "Visits 2". It is stored, so it is in English."""
    stem = AS_AN_OPTION[channel].text
    names = (f"{stem} {number}" if number > 1 else stem for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def named_after(option: str) -> str | None:
    """The channel, if this is a `made_up_name`."""
    return _CHANNELS_BY_NAME.get(option.rstrip(" 0123456789"))


def name_of(option: str) -> str:
    """In the reader's language, unless the user gave it."""
    if channel := named_after(option):
        return AS_AN_OPTION[channel]() + option.removeprefix(AS_AN_OPTION[channel].text)
    return _OWN_NAMES[option]() if option in _OWN_NAMES else option


def _named(option: str) -> str:
    return formatting.in_quotes(name_of(option))


def _all_named(options: list[str]) -> str:
    return formatting.listed(list(map(_named, options)))


_ALONE = Sentence("{option} would avert about {count} {days}.", option=_named)
_MOST = Plural(
    "Under these assumptions, {options} averts the most: about {count} {days}.",
    "Under these assumptions, {options} avert about the same, and the most: about {count} {days}.",
    "options",
    options=_all_named,
)
_LEADS = Plural(
    "Under these assumptions, {options} averts the most",
    "Under these assumptions, {options} options avert about the same",
    "count",
)
_NO_ORDER = Sentence("No option stands out")
_NONE = Sentence("None of these would avert enough {noun} to tell from nothing {days}.")
_SCALED = Sentence("Audiences are scaled to a budget of {sum}.", sum=lambda amount: formatting.significant(amount, 12))
_MIX = Sentence("The best mix averts about {count}.")
_WOULD_MATCH = Sentence(
    "{option} would match {leader} if its {channel} moved {needed} in 100, in place of the {assumed} assumed.",
    option=_named,
    leader=_named,
    needed=in_a_hundred,
    assumed=in_a_hundred,
)
_SEVERAL_WOULD_MATCH = Sentence(
    "{option} would match {leader} if its campaigns moved {factor} times as many people as assumed.",
    option=_named,
    leader=_named,
    factor=lambda factor: formatting.significant(factor, 2),
)
_CANNOT_MATCH = Sentence("{option} could not match {leader}, however many it moved.", option=_named, leader=_named)
_NOT_COMPARED = Sentence("No trial has compared the channels, and the evidence for visits is the weakest.")


def verdict(found: Comparison) -> str:
    return f"{_SCALED(sum=found.budget)} {order(found)}" if found.budget else order(found)


def leaders(found: Comparison) -> str:
    """The verdict as a heading."""
    names = [row.name for row in found.options if found.is_as_good(row)]
    if _is_idle(found.leader):
        return _NO_ORDER()
    return _LEADS(options=len(names) if names[1:] else _named(names[0]), count=len(names))


def _is_idle(row: Row) -> bool:
    return row.effect.is_too_small or row.effect.averted < 0


def order(found: Comparison) -> str:
    scenario, leader = found.reference.scenario, found.leader
    noun, days = noun_of(scenario.declaration, found.outcome), counted_days(scenario)

    def count(row: Row) -> str:
        found, ranges = formatting.counted(formatting.about(row.effect.averted), noun), row.effect.ranges
        return f"{found} ({people_range(ranges.averted if ranges else None)})"

    if _is_idle(leader):
        return _NONE(noun=noun, days=days)
    if len(found.options) == 1:
        told = _ALONE(option=leader.name, count=count(leader), days=days)
    else:
        told = _MOST(
            options=[row.name for row in found.options if found.is_as_good(row)], count=count(leader), days=days
        )
    if found.mix and formatting.about(found.mix.effect.averted) != formatting.about(leader.effect.averted):
        return f"{told} {_MIX(count=count(found.mix))}"
    return told


def break_evens(found: Comparison, most: int | None = None) -> str:
    """Of each option that trails, unless it moves people just as the leader does: then only its size sets it apart.

    With `most`, only of so many, which come closest.
    """
    leader = found.leader
    behind = [row for row in found.options if not found.is_as_good(row) and _responses(row) != _responses(leader)]
    behind = [row for row in behind if row.contacted and not _is_idle(leader)]
    closest = sorted(behind, key=lambda row: -row.effect.averted)[:most]
    told = [_break_even(row, leader) for row in behind if row in closest]
    channels = {campaign.channel for row in found.options for campaign in row.campaigns}
    return " ".join([*told, _NOT_COMPARED()] if len(channels) > 1 else told)


def _responses(row: Row) -> set[tuple[str, str, float]]:
    return {(one.lever, one.channel, response(row.run.scenario, one).moved) for one in row.campaigns}


def _break_even(row: Row, leader: Row) -> str:
    assert row.break_even
    assumed, needed, names = row.break_even.assumed, row.break_even.needed, {"option": row.name, "leader": leader.name}
    if needed is None:
        return _CANNOT_MATCH(**names)
    if len(row.campaigns) > 1 and assumed:
        return _SEVERAL_WOULD_MATCH(**names, factor=needed / assumed)
    return _WOULD_MATCH(**names, channel=IN_A_WORD[row.campaigns[0].channel](), needed=needed, assumed=assumed)
