"""Chances in words. A difference that could be sampling error is never called a change."""

import math

from epiheed.words import formatting, sentences
from epiheed.words.effects import between
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Plural, Sentence, say, say_as
from model_core.chance.shares import Share, quantile
from model_core.model.expressions import Array
from model_core.scenario import Scenario

OVER = Sentence(
    "“Over” means that nobody is infected, whether ill or not. Nobody can see that at the time: it is declared only "
    "after weeks with no case. A large outbreak can be over sooner than a slow one."
)
NO_CLEAR_DIFFERENCE = Sentence("no clear difference")
_ENOUGH_RUNS = 30
_WITH = Sentence("With {cause}, the chance of {event} {days} {compared}.")
_WITH_A_CAMPAIGN = Sentence("With a campaign of {cause}, the chance of {event} {days} {compared}.")
_POINTS = Plural("{count} point", "{count} points", "count")
_TYPICAL = {
    (False, False): Sentence("The outbreak typically has {count}."),
    (False, True): Sentence("The outbreak typically has {count}, against {baseline} in the baseline."),
    (True, False): Sentence("An outbreak that passes that size typically has {count}."),
    (True, True): Sentence(
        "An outbreak that passes that size typically has {count}, against {baseline} in the baseline."
    ),
}
"""By whether it is of the large ones, and whether the baseline's differs."""


def _percent(points: float) -> str:
    return formatting.with_percent_sign(formatting.general(points))


def percent(share: Share) -> str:
    """In whole points, since the runs tell no more. No number of runs shows that something is certain."""
    points, (low, high) = round(100 * share.value), share.interval
    if points == 0:
        return say("under {percent}", percent=_percent(math.ceil(100 * high)))
    return say("over {percent}", percent=_percent(math.floor(100 * low))) if points == 100 else _percent(points)


def error(share: Share) -> str:
    """ "65% to 71%", rounded outwards."""
    (low, high), steps = share.interval, 10 if share.runs > 2000 else 1
    ends = math.floor(100 * steps * low + 1e-9), math.ceil(100 * steps * high - 1e-9)
    return between(*(_percent(end / steps) for end in ends))


def few(scenario: Scenario, infected: float) -> str:
    people = formatting.fixed(infected, 0)
    if infected < 1:
        people = say_as("people", "less than one")
    elif not infected.is_integer():
        people = say("about {count}", count=people)
    if scenario.today:
        return say("With {count} infected today, luck matters", count=people)
    return say("With {count} infected at the start, luck matters", count=people)


def count(scenario: Scenario, total: str, size: float) -> str:
    """ "50 cases"."""
    return formatting.counted(formatting.people(size, 15), noun_of(scenario.declaration, total))


def more_than(scenario: Scenario, total: str, size: float) -> str:
    return say("more than {count}", count=count(scenario, total, size))


def stands_at(share: Share) -> str:
    """ "is 68%". Its subject is always a chance, as is that of `compared`."""
    return say_as("the chance…", "is {chance}", chance=percent(share))


def compared(own: Share, reference: Share, where: str = "") -> str:
    """ "falls from 68% to 21%". `where` is that of the reference, unless it is the baseline."""
    shown = {"chance": percent(own), "before": percent(reference), "where": where or say("the baseline")}
    if own.differs_from(reference):
        if own.value < reference.value:
            return say_as("the chance…", "falls from {before} to {chance}", **shown)
        return say_as("the chance…", "rises from {before} to {chance}", **shown)
    if shown["chance"] == shown["before"]:
        return say_as("the chance…", "is {chance}, as in {where}", **shown)
    return say_as("the chance…", "is {chance}, against {before} in {where}: no clear difference", **shown)


def headline(scenario: Scenario, event: str, own: Share, baseline: Share) -> str:
    days = sentences.counted_days(scenario)
    if not scenario.has_intervention:
        return say("The chance of {event} {days} is {chance}.", event=event, days=days, chance=percent(own))
    is_one_campaign = len(scenario.campaigns) == 1 and not scenario.without_campaigns.has_intervention
    sentence = _WITH_A_CAMPAIGN if is_one_campaign else _WITH
    return sentence(cause=sentences.cause(scenario), event=event, days=days, compared=compared(own, baseline))


def sampling(own: Share, *others: Share) -> str:
    """One figure for all of them, which is the largest. `own` is the one that the answer compares with the next."""
    margin = 100 * max(abs(end - share.value) for share in (own, *others) for end in share.interval)
    points = _POINTS(count=formatting.fixed(max(margin, 0.1), 0 if margin > 1 else 1))
    shown = {"runs": formatting.whole(own.runs), "points": points}
    if others and percent(own) != percent(others[0]) and not own.differs_from(others[0]):
        return say(
            "With {runs} runs, each chance has a sampling error of about {points} either way, which could hide a small "
            "effect: more runs would tell.",
            **shown,
        )
    return say("With {runs} runs, each chance has a sampling error of about {points} either way.", **shown)


def typical(scenario: Scenario, total: str, size: float, own: Array, baseline: Array) -> str:
    """Of the outbreaks that pass the size, if there are enough on both sides; or else of all."""
    large = [sizes[sizes > size] for sizes in (own, baseline)]
    is_of_large = min(map(len, large)) >= _ENOUGH_RUNS
    ours, theirs = (quantile(sizes, 0.5) for sizes in (large if is_of_large else (own, baseline)))
    usual, before = formatting.people(ours.value), formatting.people(theirs.value)
    sentence = _TYPICAL[is_of_large, bool(ours.differs_from(theirs)) and usual != before]
    return sentence(count=formatting.counted(usual, noun_of(scenario.declaration, total)), baseline=before)
