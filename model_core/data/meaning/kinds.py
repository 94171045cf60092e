"""Proposes whether a series is a running total, new counts or a current number."""

import numpy as np

from model_core.data import strays, words
from model_core.data.grid import Floats, Indices
from model_core.data.meaning import restarts
from model_core.data.series import Kind, Series

SYNONYMS: dict[str, Kind] = {"incident": "new", "prevalence": "current"}
_LONG_RISE = 30
"""New counts do not rise so many times without falling."""


def propose(heading: str, days: Indices, values: Floats) -> Kind:
    """A heading that says so decides. Otherwise the shape does: totals rise, and current numbers move smoothly."""
    if words.CUMULATIVE.within(heading):
        return "cumulative"
    if words.NEW.within(heading):
        return "new"
    if words.CURRENT.within(heading):
        return "current"
    is_stray = strays.in_total(values)
    if 0 < 5 * is_stray.sum() <= len(values) and (np.diff(values[~is_stray]) >= 0).all():
        return "cumulative"
    steps = np.diff(values)
    yearly = np.diff(restarts.carried_on(values, restarts.at_new_year(heading, days, values)))
    if (yearly >= 0).all() and np.count_nonzero(yearly) >= _LONG_RISE:
        return "cumulative"
    rises, falls = steps[steps > 0], -steps[steps < 0]
    corrections_only = falls.sum() <= 0.2 * rises.sum() and len(falls) <= max(1, 0.1 * len(rises))
    if corrections_only and (
        50 * len(falls) <= len(rises) or values[-1] >= 0.98 * values.max() or words.TOTAL.within(heading)
    ):
        return "cumulative"
    smooth = np.abs(steps).sum() < 0.1 * np.abs(values).sum()
    return "current" if words.IN_CARE.within(heading) or (smooth and words.TOTAL.within(heading)) else "new"


def could_be_new(series: Series) -> bool:
    """Whether one that is taken for a running total may be new counts that happen to rise, as early in an outbreak."""
    is_named = words.CUMULATIVE.within(series.label) or words.TOTAL.within(series.label)
    return series.kind == "cumulative" and not is_named and int(np.count_nonzero(np.diff(series.values))) < _LONG_RISE
