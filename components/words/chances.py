"""Chances in words. A difference that could be sampling error is never called a change."""

import math

from components.words import sentences
from model_core import formatting
from model_core.analysis import outcomes
from model_core.chance.shares import Share
from model_core.scenario import Scenario

OVER = (
    "“Over” means that nobody is infected, whether ill or not. Nobody can see that at the time: it is declared only "
    "after weeks with no case. A large outbreak can be over sooner than a slow one."
)
NO_CLEAR_DIFFERENCE = "no clear difference"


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
    count = formatting.people(infected) if infected >= 1 else "less than one"
    return f"With {count} infected {'today' if scenario.today else 'at the start'}, luck matters"


def count(scenario: Scenario, total: str, size: float) -> str:
    """ "50 cases"."""
    return formatting.counted(formatting.people(size, 15), outcomes.noun(scenario.declaration, total))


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
    return f"With {sentences.cause(scenario)}, the {chance} {compared(own, baseline)}."


def sampling(*shares: Share) -> str:
    """One figure for all of them, which is the largest."""
    margin = max(abs(end - share.value) for share in shares for end in share.interval)
    points = formatting.counted(f"{100 * margin:.0f}" if margin > 0.01 else f"{100 * margin:.1f}", "points")
    return f"With {min(share.runs for share in shares):,} runs, the sampling error is up to {points} either way."
