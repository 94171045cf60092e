"""Running totals that start again from 0, as a year-to-date total does each January."""

from datetime import date

import numpy as np

from model_core import formatting
from model_core.data import words
from model_core.data.decisions import Decisions, counted
from model_core.data.grid import Floats, Indices, Mask

_LONGEST_GAP = 92
"""After more days than this with no report, a low total may be another outbreak's."""
_ANSWERS = {"yes": "Starts again from 0", "no": "Was corrected downwards"}


def at_new_year(heading: str, days: Indices, values: Floats) -> Mask:
    """The reports with which the total starts again in January."""
    # Week 1 may begin in the last days of December, and week 53 end in the first of January.
    turns = np.r_[False, _years(days[1:] + 3) > _years(days[:-1] - 4)]
    restarts: Mask = _far_falls(values) & turns
    if not words.YEAR_TO_DATE.within(heading) or len(days) < 2:
        return restarts & (np.diff(days, prepend=days[0]) <= _LONGEST_GAP)
    # After a quiet year, the new one's first report may be little lower, or no lower.
    years = _years(days - 3 * (np.median(np.diff(days)) == 7))
    quiet = np.r_[False, np.diff(years) > 0] & ~np.isin(years, _years(days[restarts] + 3))
    if restarts.any() or (quiet & (values < 0.8 * np.r_[0, values[:-1]])).any():
        restarts |= quiet
    return restarts


def carried_on(values: Floats, restarts: Mask) -> Floats:
    """Each new beginning, added to the total before it."""
    return np.asarray(values + np.where(restarts, np.r_[0, values[:-1]], 0).cumsum())


def settle(heading: str, days: Indices, values: Floats, decisions: Decisions) -> Floats:
    """A fall in January is a new beginning. One at another time is a correction, unless the heading names a season."""
    restarts = at_new_year(heading, days, values)
    proposal = "yes" if restarts.any() or words.SEASON.within(heading) else "no"
    restarts = restarts if restarts.any() else _far_falls(values)
    if not restarts.any() or decisions.choose("restarts", _ANSWERS, proposal) == "no":
        return values
    first = formatting.day(date.fromordinal(days[restarts.argmax()]))
    later = f", and {counted(int(restarts.sum()) - 1, 'time')} after" if restarts.sum() > 1 else ""
    decisions.notes.append(f"The total starts again from 0 on {first}{later}, so what came before is added to it.")
    return carried_on(values, restarts)


def _far_falls(values: Floats) -> Mask:
    """To under half, and not just for one report."""
    before, after = np.r_[values[0], values[:-1]], np.r_[values[1:], values[-1]]
    earlier = np.r_[before[0], before[:-1]]
    return np.asarray((values < before / 2) & (values >= 0) & (after < before) & ((values < earlier) | (earlier == 0)))


def _years(days: Indices) -> Indices:
    return np.array([date.fromordinal(day).year for day in days.tolist()], dtype=np.intp)
