"""Chances in words. A difference that could be sampling error is never called a change."""

import math

from epiheed.words import formatting, sentences
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence
from model_core.chance.shares import Share, quantile
from model_core.model.expressions import Array
from model_core.scenario import Scenario

OVER = (
    "“Over” means that nobody is infected, whether ill or not. Nobody can see that at the time: it is declared only "
    "after weeks with no case. A large outbreak can be over sooner than a slow one."
)
NO_CLEAR_DIFFERENCE = "no clear difference"
_ENOUGH_RUNS = 30
_WITH = Sentence("With {cause}, the {chance} {compared}.")
_WITH_A_CAMPAIGN = Sentence("With a campaign of {cause}, the {chance} {compared}.")


def percent(share: Share) -> str:
    """In whole points, since the runs tell no more. No number of runs shows that something is certain."""
    points, (low, high) = round(100 * share.value), share.interval
    if points == 0:
        return f"under {math.ceil(100 * high)}%"
    return f"over {math.floor(100 * low)}%" if points == 100 else f"{points}%"


def error(share: Share) -> str:
    """ "65% to 71%", rounded outwards."""
    (low, high), steps = share.interval, 10 if share.runs > 2000 else 1
    return f"{math.floor(100 * steps * low + 1e-9) / steps:g}% to {math.ceil(100 * steps * high - 1e-9) / steps:g}%"


def few(scenario: Scenario, infected: float) -> str:
    people = (
        "less than one" if infected < 1 else f"{infected:.0f}" if infected.is_integer() else f"about {infected:.0f}"
    )
    return f"With {people} infected {'today' if scenario.today else 'at the start'}, luck matters"


def count(scenario: Scenario, total: str, size: float) -> str:
    """ "50 cases"."""
    return formatting.counted(formatting.people(size, 15), noun_of(scenario.declaration, total))


def more_than(scenario: Scenario, total: str, size: float) -> str:
    return f"more than {count(scenario, total, size)}"


def compared(own: Share, reference: Share, where: str = "the baseline") -> str:
    """ "falls from 68% to 21%"."""
    if own.differs_from(reference):
        return f"{'falls' if own.value < reference.value else 'rises'} from {percent(reference)} to {percent(own)}"
    if percent(own) == percent(reference):
        return f"is {percent(own)}, as in {where}"
    return f"is {percent(own)}, against {percent(reference)} in {where}: {NO_CLEAR_DIFFERENCE}"


def headline(scenario: Scenario, event: str, own: Share, baseline: Share) -> str:
    chance = f"chance of {event} {sentences.counted_days(scenario)}"
    if not scenario.has_intervention:
        return f"The {chance} is {percent(own)}."
    is_one_campaign = len(scenario.campaigns) == 1 and not scenario.without_campaigns.has_intervention
    sentence = _WITH_A_CAMPAIGN if is_one_campaign else _WITH
    return sentence(cause=sentences.cause(scenario), chance=chance, compared=compared(own, baseline))


def sampling(own: Share, *others: Share) -> str:
    """One figure for all of them, which is the largest. `own` is the one that the answer compares with the next."""
    margin = 100 * max(abs(end - share.value) for share in (own, *others) for end in share.interval)
    points = formatting.counted(f"{margin:.0f}" if margin > 1 else f"{max(margin, 0.1):.1f}", "points")
    text = f"With {own.runs:,} runs, each chance has a sampling error of about {points} either way"
    if others and percent(own) != percent(others[0]) and not own.differs_from(others[0]):
        return f"{text}, which could hide a small effect: more runs would tell."
    return f"{text}."


def typical(scenario: Scenario, total: str, size: float, own: Array, baseline: Array) -> str:
    """Of the outbreaks that pass the size, if there are enough on both sides; or else of all."""
    large = [sizes[sizes > size] for sizes in (own, baseline)]
    is_of_large = min(map(len, large)) >= _ENOUGH_RUNS
    ours, theirs = (quantile(sizes, 0.5) for sizes in (large if is_of_large else (own, baseline)))
    lead = "An outbreak that passes that size" if is_of_large else "The outbreak"
    noun = noun_of(scenario.declaration, total)
    text = f"{lead} typically has {formatting.counted(formatting.people(ours.value), noun)}"
    if ours.differs_from(theirs) and formatting.people(ours.value) != formatting.people(theirs.value):
        return f"{text}, against {formatting.people(theirs.value)} in the baseline."
    return f"{text}."
