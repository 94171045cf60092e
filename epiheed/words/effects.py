"""An effect in words: its headline, its range, its cost, and what it assumes."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from epiheed.words import formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.sentences import cause, counted_days, relative
from epiheed.words.templates import Sentence
from model_core.analysis import concern
from model_core.analysis.effect import Effect, Spending, effect, leading
from model_core.analysis.runs import Run
from model_core.fitting.projection import Projection
from model_core.fitting.uncertainty import STRENGTHS
from model_core.model.declaration import Model
from model_core.model.expressions import Range
from model_core.scenario import Scenario, strength

ASSUMED = "What a campaign does is assumed, not measured."
_DAMPED = "Concern tends to damp it, as people relax when cases fall."
_BORROWED = Sentence("What a campaign does is borrowed from trials elsewhere, not measured.")
_DOUBT = "the campaign working {:g} to {:g} times as well as assumed".format(*STRENGTHS)
_DOUBT_OF_TRIALS = Sentence("the doubt that trials leave about how many people a campaign moves")
_BARELY = Sentence("{outcome}: the difference from the baseline is too small to tell from nothing.")
_TOO_SMALL = Sentence(
    "{cause} would have an effect too small to tell from nothing {days}.", cause=formatting.capitalized
)
_ABOUT, _LESS_THAN_ONE = Sentence("about {count}"), Sentence("less than 1 {thing}")
_CONTACTING = Sentence("Contacting {people} costs {cost}", cost=formatting.significant)
_REACHING = Sentence(
    "Reaching {people}, at {price} each, costs {cost}",
    price=lambda price: formatting.significant(price, 6),
    cost=formatting.significant,
)


_FOR_EACH = Sentence("{cost} for each {thing} averted", cost=formatting.rough, thing=formatting.singular)
_IT = Sentence("it")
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


def rounded(found: Effect, digits: int | None = None) -> Rounded:
    """A rough one has two digits. Any other has by default as many as it takes to show the difference."""
    value, baseline = found.value, found.baseline
    digits = formatting.ROUGH_DIGITS if found.is_rough else digits or formatting.digits_to_compare(baseline, value)
    difference = found.difference if found.is_rough else formatting.difference(value, baseline, digits)
    return Rounded(
        value=formatting.people(value, digits),
        baseline=formatting.people(baseline, digits),
        difference=difference if abs(difference) > 0.5 else 0,
        digits=digits,
        percent=relative(value, baseline),
    )


def in_words(ends: Range | None, shown: Callable[[float], str]) -> str:
    return f"{shown(ends[0])} to {shown(ends[1])}" if ends else "too few draws"


def people_range(ends: Range | None, *, signed: bool = False) -> str:
    """Whole people, rounded to the range's own width."""
    if not ends:
        return "too few draws"
    shown = formatting.range_of_people(*ends)
    low, high = (f"+{text}" if signed and end > 0.5 else text for text, end in zip(shown, ends, strict=True))
    return f"{low} to {high}"


def headline(run: Run, baseline: Run) -> str:
    scenario = run.scenario
    if scenario.today:
        return _from_today(scenario, [effect(run, baseline, total) for total in leading(scenario)])
    (total,) = leading(scenario)
    shown = rounded(effect(run, baseline, total))
    result = f"{formatting.counted(shown.value, noun_of(run.model, total))} {counted_days(scenario)}"
    if not scenario.has_intervention:
        return f"The baseline has {result}."
    outcome = f"With {cause(scenario)}, there {'is' if shown.value == '1' else 'are'} {result}"
    if not shown.difference:
        is_same = shown.percent in ("", "0%")
        return f"{outcome}, the same as in the baseline." if is_same else _BARELY(outcome=outcome)
    size = formatting.people(abs(shown.difference), shown.digits)
    change = f"{size} {'fewer' if shown.difference < 0 else 'more'} than in the baseline"
    return f"{outcome}: {change} ({shown.percent})." if shown.percent else f"{outcome}: {change}."


def _from_today(scenario: Scenario, found: Sequence[Effect]) -> str:
    """What is averted leads, since what has already happened cannot be."""
    nouns = [noun_of(scenario.declaration, one.outcome) for one in found]
    if not scenario.has_intervention:
        counts = [_about(one.value, noun) for one, noun in zip(found, nouns, strict=True)]
        return f"The baseline has {formatting.listed(counts)} {counted_days(scenario)}."
    if any(one.difference for one in found) and all(one.is_too_small for one in found):
        return _TOO_SMALL(cause=cause(scenario), days=counted_days(scenario))
    by_verb: dict[str, list[str]] = {}
    for one, noun in zip(found, nouns, strict=True):
        shown = rounded(one)
        count = _about(abs(one.difference), noun) if one.difference else f"no {noun}"
        if one is found[0] and shown.difference and shown.percent:
            count += f" ({shown.percent.lstrip('+−')})"
        by_verb.setdefault("add" if shown.difference > 0 else "avert", []).append(count)
    done = formatting.listed([f"{verb} {formatting.listed(counts)}" for verb, counts in by_verb.items()])
    return f"{formatting.capitalized(cause(scenario))} would {done} {counted_days(scenario)}."


def _about(count: float, noun: str) -> str:
    if count <= 0.5:
        return _LESS_THAN_ONE(thing=formatting.singular(noun))
    return _ABOUT(count=formatting.counted(formatting.about(count), noun))


def doubt(scenario: Scenario) -> str:
    """How the draws vary what its intervention does. Nothing if they do not."""
    if scenario.campaigns:
        return _DOUBT_OF_TRIALS()
    return _DOUBT if scenario.today and strength.measures(scenario) else ""


def range_averted(scenario: Scenario, found: Effect) -> str:
    if not (found.ranges and found.ranges.averted):
        return "Too few draws could be run to give a range."
    (low, high), noun = found.ranges.averted, noun_of(scenario.declaration, found.outcome)
    least, most = (end.lstrip(formatting.MINUS) for end in formatting.range_of_people(low, high))
    if low >= -0.5:
        text = f"The 95% range is {least} to {most} {noun} averted"
    elif high <= 0.5:
        text = f"The 95% range is {most} to {least} {noun} added"
    else:
        text = f"The 95% range is from {least} more {noun} to {most} fewer"
    allowed = doubt(scenario)
    return f"{text}. It allows for {allowed}." if allowed else f"{text}, if the changes work exactly as assumed."


def assumed(scenario: Scenario) -> str:
    """For any page that shows what is averted by campaigns, or from a today."""
    if not (scenario.today or scenario.campaigns):
        return ""
    text = _BORROWED() if scenario.campaigns else ASSUMED
    return f"{text} {_DAMPED}" if concern.wears_off(scenario) else text


def without_concern(scenario: Scenario, found: Effect | None, option: str = "") -> str:
    """`assumed`, with what the intervention, or this `option`, would do if people went on behaving as today."""
    if not (found and found.change is not None):
        return assumed(scenario) if scenario.has_intervention else ""
    size = abs(found.averted)
    count = formatting.about(size) if size > 0.5 else "less than 1"
    sentence = _WOULD_ADD if found.averted < 0 else _WOULD_AVERT
    noun = noun_of(scenario.declaration, found.outcome)
    subject = f"“{option}”" if option else _IT()
    told = sentence(subject=subject, count=count, baseline=found.baseline, noun=noun, change=found.change)
    return f"{assumed(scenario)} {told}"


def next_weeks(found: Projection | None) -> str:
    if not found:
        return ""
    low, middle, high = found.total()
    count = formatting.counted(formatting.about(middle), f"reported {found.output}")
    return (
        f"With no new campaign, expect about {count} in the four weeks to {formatting.day(found.dates[-1])} "
        f"(95%: {people_range((low, high))})."
    )


def ending(scenario: Scenario, day: date | None) -> str:
    if not day:
        return ""
    when = "already" if day < scenario.first_day else f"by {formatting.day(day)}"
    return (
        f"On this course the outbreak ends with no campaign: fewer than one person is infected {when}. That is no "
        "all-clear, as one missed or imported case can start it again."
    )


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
        return f"{text}. What the sliders add has no price, so there is no cost for each case averted."
    prices = [
        _FOR_EACH(cost=each, thing=noun_of(model, one.outcome))
        for one in spent.effects
        if (each := one.cost_for_each) and not one.is_too_small
    ]
    return f"{text}: {formatting.listed(prices)}." if prices else f"{text}, and averts less than one case."
