"""Running totals that start again from 0, as a year-to-date total does each January."""

from datetime import date

import numpy as np

from model_core import formatting
from model_core.data import words
from model_core.data.decisions import Decisions, counted
from model_core.data.grid import Floats, Indices, Mask

_LONGEST_GAP = 92
"""After more days than this with no report, a low total may be another outbreak's."""
_FEW = 20
_ANSWERS = {"yes": "Starts again from 0", "no": "Runs on, with corrections"}


def at_new_year(heading: str, days: Indices, values: Floats) -> Mask:
    """The reports with which the total starts again in January."""
    # Week 1 may begin in the last days of December, and week 53 end in the first of January.
    turns = np.r_[False, _years(days[1:] + 3) > _years(days[:-1] - 4)]
    opens_year = _opens_year(days)
    restarts: Mask = (_falls(values, 0.5) & turns) | (_falls(values, 0.8) & opens_year & (values >= _FEW / 2))
    if not words.YEAR_TO_DATE.within(heading):
        return restarts & _follow_soon(days)
    # After a quiet year, the new one's first report may be little lower, or no lower.
    if restarts.any() or (opens_year & (values < 0.8 * np.r_[0, values[:-1]])).any():
        restarts |= opens_year & ~np.isin(_years(days + 3), _years(days[restarts] + 3))
    return restarts


def carried_on(values: Floats, restarts: Mask) -> Floats:
    """Each new beginning, added to the total before it."""
    return np.asarray(values + np.where(restarts, np.r_[0, values[:-1]], 0).cumsum())


def settle(heading: str, days: Indices, values: Floats, decisions: Decisions) -> Floats:
    """A fall in January is a new beginning. So is one at another time, if the heading names a year or a season."""
    is_named = words.YEAR_TO_DATE.within(heading) or words.SEASON.within(heading)
    restarts = at_new_year(heading, days, values)
    is_clear = bool(restarts.any())
    if not is_clear:
        restarts = _falls(values, 0.5)
        is_clear = is_named and bool(restarts.any())
    if not restarts.any() and words.YEAR_TO_DATE.within(heading):
        restarts = _opens_year(days)
    if not restarts.any():
        return values
    first = int(restarts.argmax())
    day, before, after = formatting.day(date.fromordinal(days[first])), values[first - 1], values[first]
    # A large total seldom halves by correction, and a small one that goes on rising in January may have begun anew.
    is_close = (before >= _FEW and _follow_soon(days)[first]) if after < before else 0 < before < _FEW
    if is_close and not is_clear:
        moves = f"The total goes from {formatting.exact(before)} to {formatting.exact(after)} on {day}."
        chosen = decisions.doubt("restarts", _ANSWERS, "no", f"{moves} Does it start again there?")
    else:
        chosen = decisions.choose("restarts", _ANSWERS, "yes" if is_clear else "no")
    if chosen == "no":
        return values
    later = f", and {counted(int(restarts.sum()) - 1, 'time')} after" if restarts.sum() > 1 else ""
    decisions.notes.append(f"The total starts again from 0 on {day}{later}, so what came before is added to it.")
    return carried_on(values, restarts)


def _falls(values: Floats, share: float) -> Mask:
    """To under this share, and not just for one report, nor from one report that was too high."""
    before, after = np.r_[values[0], values[:-1]], np.r_[values[1:], values[-1]]
    earlier = np.r_[before[0], before[:-1]]
    is_lasting = (after < before) & ((values < earlier) | (earlier == 0))
    return np.asarray((values < share * before) & (values >= 0) & is_lasting)


def _opens_year(days: Indices) -> Mask:
    """A week is in the year of its middle day."""
    is_weekly = len(days) > 1 and np.median(np.diff(days)) == 7
    return np.asarray(np.r_[False, np.diff(_years(days - 3 * is_weekly)) > 0])


def _follow_soon(days: Indices) -> Mask:
    return np.diff(days, prepend=days[0]) <= _LONGEST_GAP


def _years(days: Indices) -> Indices:
    return np.array([date.fromordinal(day).year for day in days.tolist()], dtype=np.intp)
