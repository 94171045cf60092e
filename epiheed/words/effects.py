"""An effect in words: its headline, its range, its cost, and what it assumes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from epiheed.words import formatting, many_counts
from epiheed.words.language import cached_for_each_language
from epiheed.words.outcomes import noun_of
from epiheed.words.sentences import cause, causes, counted_days, relative
from epiheed.words.templates import Plural, Sentence, count_in, say, say_as
from model_core.analysis import concern
from model_core.analysis.effect import Effect, Spending, effect, leading
from model_core.analysis.runs import Run
from model_core.analysis.stops import Alike
from model_core.fitting.projection import Projection
from model_core.fitting.uncertainty import STRENGTHS
from model_core.model.declaration import Model
from model_core.model.expressions import Range
from model_core.scenario import Scenario, strength

ASSUMED = Sentence("What a campaign does is assumed, not measured.")
_DAMPED = Sentence("Concern tends to damp it, as people relax when cases fall.")
_BORROWED = Sentence("What a campaign does is borrowed from trials elsewhere, not measured.")
_WITH = Plural("With {cause}, there is {count} {days}", "With {cause}, there are {count} {days}", "number")
_TOO_SMALL = Sentence("{cause} would have an effect too small to tell from nothing {days}.")
_FROM_TODAY: dict[tuple[str, ...], Sentence] = {
    ("averted",): Sentence("{cause} would avert {averted} {days}."),
    ("added",): Sentence("{cause} would add {added} {days}."),
    ("averted", "added"): Sentence("{cause} would avert {averted} and add {added} {days}."),
    ("added", "averted"): Sentence("{cause} would add {added} and avert {averted} {days}."),
}
_AVERTED = {
    "cases": Plural("case averted", "cases averted", "count"),
    "deaths": Plural("death averted", "deaths averted", "count"),
    "infections": Plural("infection averted", "infections averted", "count"),
}
"""The usual ones are whole, as "averted" may have to agree with its noun."""
_CONTACTING = Sentence("Contacting {people} costs {cost}", cost=formatting.significant)
_REACHING = Sentence(
    "Reaching {people}, at {price} each, costs {cost}",
    price=lambda price: formatting.significant(price, 6),
    cost=formatting.significant,
)
_FOR_EACH = Sentence("{cost} for each {case_averted}", cost=formatting.rough)
_NO_PRICE = Sentence("What the sliders add has no price, so there is no cost for each case averted.")
_NO_ALL_CLEAR = Sentence("That is no all-clear, as one missed or imported case can start it again.")
_WOULD_AVERT = Sentence(
    "Without concern, if people went on behaving as today, {subject} would avert {count} of {baseline} {noun} "
    "({change}).",
    baseline=formatting.about,
    change=formatting.percent,
)
_WOULD_ADD = Sentence(
    "Without concern, if people went on behaving as today, {subject} would add {count} on top of {baseline} {noun} "
    "({change}).",
    **_WOULD_AVERT.formats,
)
_OUTLASTS = Sentence(
    "It runs until {until}, past the last day that is counted. For a cost for each case, count its effect for longer.",
    until=formatting.day,
)


class Rounded(NamedTuple):
    """An effect as it is printed. Each figure is its own true value, rounded."""

    value: str
    baseline: str
    difference: float
    digits: int
    percent: str
    """Nothing where there is none to give."""

    @property
    def is_same(self) -> bool:
        """Whether it shows no change in percent."""
        return self.percent in ("", formatting.with_percent_sign("0"))


def rounded(found: Effect, digits: int | None = None) -> Rounded:
    """A rough one has two digits. Any other has by default as many as it takes to show the difference."""
    value, baseline = found.value, found.baseline
    digits = formatting.ROUGH_DIGITS if found.is_rough else digits or formatting.digits_to_compare(baseline, value)
    difference = found.difference if found.is_rough else formatting.difference(value, baseline, digits)
    figures = formatting.people(value, digits), formatting.people(baseline, digits)
    return Rounded(*figures, difference if abs(difference) > 0.5 else 0, digits, relative(value, baseline))


def all_rounded(runs: Alike, baseline: Run, outcome: str) -> list[Rounded]:
    first, values = effect(runs.first, baseline, outcome), runs.outcomes(outcome)
    if first.is_rough or len(runs) == 1 or not relative(first.value, first.baseline):
        return [rounded(replace(first, value=value)) for value in values]
    return _many_rounded(first.baseline, *values)


@cached_for_each_language(4)  # the headlines and the first key figure are of the same effects
def _many_rounded(baseline: float, *values: float) -> list[Rounded]:
    counts = np.array(values)
    figures, changes = many_counts.compared(counts, baseline), many_counts.changes(counts, baseline)
    return [Rounded(*one, change) for one, change in zip(figures, changes, strict=True)]


def averted(noun: formatting.Noun, count: int = 2) -> str:
    """ "cases averted", or for one "case averted"."""
    if usual := _AVERTED.get(noun.english):
        return usual(count=count)
    return say_as("of any noun", "{things} averted", things=noun.form_for(count))


def between(low: str, high: str) -> str:
    return say("{low} to {high}", low=low, high=high)


def in_words(ends: Range | None, shown: Callable[[float], str]) -> str:
    return between(shown(ends[0]), shown(ends[1])) if ends else say("too few draws")


def people_range(ends: Range | None, *, signed: bool = False) -> str:
    """Whole people, rounded to the range's own width."""
    if not ends:
        return say("too few draws")
    shown = formatting.range_of_people(*ends)
    return between(*(f"+{text}" if signed and end > 0.5 else text for text, end in zip(shown, ends, strict=True)))


def headline(run: Run, baseline: Run) -> str:
    return headlines(Alike([run]), baseline)[0]


def headlines(runs: Alike, baseline: Run) -> list[str]:
    scenario = runs.first.scenario
    totals = leading(scenario)
    if scenario.today:
        told = (_from_today(run.scenario, [effect(run, baseline, total) for total in totals]) for run in runs.runs)
        return list(map(formatting.capitalized, told))
    (total,) = totals
    shown, noun, days = all_rounded(runs, baseline, total), noun_of(baseline.model, total), counted_days(scenario)
    if not scenario.has_intervention:
        counts = (formatting.counted(one.value, noun) for one in shown)
        return [say("The baseline has {count} {days}.", count=count, days=days) for count in counts]
    pairs = zip(causes(runs), shown, strict=True)
    return [_against_baseline(_with(its_cause, one.value, noun, days), one) for its_cause, one in pairs]


@cached_for_each_language(4096)  # a class's tracks have much the same figures
def _with(cause: str, number: str, noun: str, days: str) -> str:
    return _WITH(cause=cause, count=formatting.counted(number, noun), days=days, number=number)


def _against_baseline(outcome: str, shown: Rounded) -> str:
    if not shown.difference:
        if shown.is_same:
            return say("{outcome}, the same as in the baseline.", outcome=outcome)
        return say("{outcome}: the difference from the baseline is too small to tell from nothing.", outcome=outcome)
    size, change = many_counts.people(abs(shown.difference), shown.digits), shown.percent and f" ({shown.percent})"
    if shown.difference < 0:
        return say("{outcome}: {size} fewer than in the baseline{percent}.", outcome=outcome, size=size, percent=change)
    return say("{outcome}: {size} more than in the baseline{percent}.", outcome=outcome, size=size, percent=change)


def _from_today(scenario: Scenario, found: Sequence[Effect]) -> str:
    """What is averted leads, since what has already happened cannot be."""
    nouns, days = [noun_of(scenario.declaration, one.outcome) for one in found], counted_days(scenario)
    if not scenario.has_intervention:
        counts = [_about(one.value, noun) for one, noun in zip(found, nouns, strict=True)]
        return say("The baseline has {count} {days}.", count=formatting.listed(counts), days=days)
    if any(one.difference for one in found) and all(one.is_too_small for one in found):
        return _TOO_SMALL(cause=cause(scenario), days=days)
    by_sign: dict[str, list[str]] = {}
    for one, noun in zip(found, nouns, strict=True):
        shown = rounded(one)
        count = _about(abs(one.difference), noun) if one.difference else say_as("a count", "no {things}", things=noun)
        if one is found[0] and shown.difference and shown.percent:
            count += f" ({shown.percent.lstrip('+−')})"
        by_sign.setdefault("added" if shown.difference > 0 else "averted", []).append(count)
    lists = {sign: formatting.listed(counts) for sign, counts in by_sign.items()}
    return _FROM_TODAY[tuple(lists)](cause=cause(scenario), days=days, **lists)


def _about(count: float, noun: str) -> str:
    if count <= 0.5:
        return say("less than 1 {thing}", thing=formatting.singular(noun))
    return say("about {count}", count=formatting.counted(formatting.about(count), noun))


def doubt(scenario: Scenario) -> str:
    """How the draws vary what its intervention does. Nothing if they do not."""
    if scenario.campaigns:
        return say("the doubt that trials leave about how many people a campaign moves")
    if not (scenario.today and strength.measures(scenario)):
        return ""
    low, high = map(formatting.general, STRENGTHS)
    return say("the campaign working {low} to {high} times as well as assumed", low=low, high=high)


def range_averted(scenario: Scenario, found: Effect) -> str:
    if not (found.ranges and found.ranges.averted):
        return say("Too few draws could be run to give a range.")
    (low, high), noun = found.ranges.averted, noun_of(scenario.declaration, found.outcome)
    least, most = (end.lstrip(formatting.MINUS) for end in formatting.range_of_people(low, high))
    if low >= -0.5:
        text = say("The 95% range is {low} to {high} {averted}", low=least, high=most, averted=averted(noun))
    elif high <= 0.5:
        text = say("The 95% range is {low} to {high} {things} added", low=most, high=least, things=noun)
    else:
        text = say("The 95% range is from {more} more {things} to {fewer} fewer", more=least, fewer=most, things=noun)
    if allowed := doubt(scenario):
        return say("{the_range_is}. It allows for {doubt}.", the_range_is=text, doubt=allowed)
    return say("{the_range_is}, if the changes work exactly as assumed.", the_range_is=text)


def assumed(scenario: Scenario) -> str:
    """For any page that shows what is averted by campaigns, or from a today."""
    if not (scenario.today or scenario.campaigns):
        return ""
    text = _BORROWED() if scenario.campaigns else ASSUMED()
    return f"{text} {_DAMPED()}" if concern.wears_off(scenario) else text


def without_concern(scenario: Scenario, found: Effect | None, option: str = "") -> str:
    """`assumed`, with what the intervention, or this `option`, would do if people went on behaving as today."""
    if not (found and found.change is not None):
        return assumed(scenario) if scenario.has_intervention else ""
    size = abs(found.averted)
    count = formatting.about(size) if size > 0.5 else say("less than 1")
    sentence = _WOULD_ADD if found.averted < 0 else _WOULD_AVERT
    noun = noun_of(scenario.declaration, found.outcome)
    subject = formatting.in_quotes(option) if option else say_as("a campaign, as a subject", "it")
    told = sentence(subject=subject, count=count, baseline=found.baseline, noun=noun, change=found.change)
    return f"{assumed(scenario)} {told}"


def next_weeks(found: Projection | None) -> str:
    if not found:
        return ""
    low, middle, high = found.total()
    count = formatting.about(middle)
    return say(
        "With no new campaign, expect about {count} reported {things} in the four weeks to {day} (95%: {range}).",
        count=count,
        things=formatting.noun(found.output).form_for(count_in(count)),
        day=formatting.day(found.dates[-1]),
        range=people_range((low, high)),
    )


def ending(scenario: Scenario, day: date | None) -> str:
    if not day:
        return ""
    ends = (
        say("On this course the outbreak ends with no campaign: fewer than one person is infected already.")
        if day < scenario.first_day
        else say(
            "On this course the outbreak ends with no campaign: fewer than one person is infected by {day}.",
            day=formatting.day(day),
        )
    )
    return f"{ends} {_NO_ALL_CLEAR()}"


def cost(model: Model, spent: Spending | None, *, by_chance: bool = False) -> str:
    """By chance there is no cost for each case, since an outbreak that fades out leaves none to avert."""
    if not spent:
        return ""
    people = formatting.counted(formatting.people(spent.people), "people")
    text = (_REACHING if spent.price else _CONTACTING)(people=people, price=spent.price, cost=spent.cost)
    if by_chance:
        return f"{text}."
    if spent.outlasts_until:
        return f"{text}. {_OUTLASTS(until=spent.outlasts_until)}"
    if not spent.effects:
        return f"{text}. {_NO_PRICE()}"
    prices = [
        _FOR_EACH(cost=each, case_averted=averted(noun_of(model, one.outcome), 1))
        for one in spent.effects
        if (each := one.cost_for_each) and not one.is_too_small
    ]
    if not prices:
        return say("{it_costs}, and averts less than one case.", it_costs=text)
    return say("{it_costs}: {prices}.", it_costs=text, prices=formatting.listed(prices))
