"""Whether a run ends too soon for its total to be the last word."""

from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.runs import Run

_DAYS = 60
_PART = 0.05
"""A saving is in doubt if the last day's difference, kept up for `_DAYS`, would undo this part of it."""


def postponed(run: Run, reference: Run, count: str) -> str:
    """A warning if `run` has the lower total of a count, such as deaths, but is catching up at the end."""
    saved = reference.outcome(f"cumulative_{count}") - run.outcome(f"cumulative_{count}")
    own, theirs = (float(one[f"daily_{count}"][-1]) for one in (run, reference))
    if saved < 1 or (own - theirs) * _DAYS < _PART * saved:
        return ""
    rates = [formatting.significant(rate, 2) if rate >= 0.005 else "none" for rate in (own, theirs)]
    return (
        f"Some of the {outcomes.noun(run.model, count)} are only put off: on {formatting.day(run.scenario.end)} there "
        f"are still {rates[0]} a day, against {rates[1]} without the change. Choose a later end to count them."
    )
