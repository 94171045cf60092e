"""Whether a series is new counts, a current number or a running total, and where such a total starts again."""

from datetime import date
from typing import get_args

import numpy as np

from model_core.data import strays, words
from model_core.data.form import Form
from model_core.data.grid import Floats, Indices, Mask
from model_core.data.series import Kind, Series
from model_core.data.sums.totals import Totals
from model_core.facts import Fact

_KINDS: tuple[Kind, ...] = get_args(Kind)
_SYNONYMS = {"incident": "new", "prevalence": "current"}
_FEW, _LONG_RISE = 20, 30
"""New counts do not rise so many times without falling."""
_LONGEST_GAP = 92
"""After more days than this with no report, a low total may be another outbreak's."""


def choose(heading: str, totals: Totals, form: Form, *, seems_new: bool) -> Kind:
    if given := form.given.get("kind"):
        form.given["kind"] = _SYNONYMS.get(given.lower(), given)
    complete = ~totals.patchy if (~totals.patchy).sum() > 2 else slice(None)
    days, values = totals.days[complete], _carried_on(totals.values, totals.restarts)[complete]
    is_new = seems_new or form.made["rows"] == "cases" or form.covers_weeks
    kind, falls = "new" if is_new else guess(heading, days, values), int((np.diff(values) < 0).sum())
    are_years = min(totals.lengths) >= 365 and not words.CUMULATIVE.within(heading)
    if kind == "cumulative" and falls >= max(4, len(values) / 3):
        chosen = form.doubt("kind", _KINDS, "new", Fact("total-falls", column=heading, count=falls))
    elif kind == "cumulative" and are_years and 1 < len(values) < _LONG_RISE:
        chosen = form.doubt("kind", _KINDS, "new", Fact("years-rise"))
    else:
        chosen = form.choose("kind", _KINDS, kind)
    return next(kind for kind in _KINDS if kind == chosen)


def guess(heading: str, days: Indices, values: Floats) -> Kind:
    """A heading that says so decides. Otherwise the shape does: totals rise, and current numbers move smoothly."""
    if words.CUMULATIVE.within(heading):
        return "cumulative"
    if words.NEW.within(heading) or words.ROLLING.within(heading):
        return "new"
    if words.CURRENT.within(heading):
        return "current"
    steps, is_stray, is_total = np.diff(values), strays.in_total(values), words.TOTAL.within(heading)
    rises, falls = steps[steps > 0], -steps[steps < 0]
    yearly = np.diff(_carried_on(values, _at_new_year(heading, days, values)))
    rises_but_for_slips = 0 < 5 * is_stray.sum() <= len(values) and (np.diff(values[~is_stray]) >= 0).all()
    rises_all_year = (yearly >= 0).all() and np.count_nonzero(yearly) >= _LONG_RISE
    seldom_falls = falls.sum() <= 0.2 * rises.sum() and len(falls) <= max(1, 0.1 * len(rises))
    ends_high = 50 * len(falls) <= len(rises) or values[-1] >= 0.98 * values.max()
    if rises_but_for_slips or rises_all_year or (seldom_falls and (ends_high or is_total)):
        return "cumulative"
    is_smooth = np.abs(steps).sum() < 0.1 * np.abs(values).sum()
    return "current" if words.IN_CARE.within(heading) or (is_smooth and is_total) else "new"


def could_be_new(series: Series) -> bool:
    """Whether one that is taken for a running total may be new counts that happen to rise, as early in an outbreak."""
    is_named = words.CUMULATIVE.within(series.label) or words.TOTAL.within(series.label)
    return series.kind == "cumulative" and not is_named and int(np.count_nonzero(np.diff(series.values))) < _LONG_RISE


def with_restarts(heading: str, days: Indices, values: Floats, stated: Mask, form: Form) -> Floats:
    """A fall in January is a new beginning. So is one at another time, if the heading names a year or a season."""
    restarts, is_yearly = (
        stated if stated.any() else _at_new_year(heading, days, values),
        words.YEAR_TO_DATE.within(heading),
    )
    is_clear = restarts.any() or ((is_yearly or words.SEASON.within(heading)) and _falls(values, 0.5).any())
    restarts = next(filter(np.any, (restarts, _falls(values, 0.5))), _opens_year(days) & is_yearly)
    if not restarts.any():
        return values
    first = int(restarts.argmax())
    day, before, after = date.fromordinal(days[first]), values[first - 1], values[first]
    # A large total seldom halves by correction, and a small one that goes on rising in January may have begun anew.
    is_close = (
        (before >= _FEW and days[first] - days[first - 1] <= _LONGEST_GAP) if after < before else 0 < before < _FEW
    )
    if is_close and not is_clear:
        chosen = form.doubt("restarts", ["yes", "no"], "no", Fact("may-restart", number=before, other=after, day=day))
    else:
        chosen = form.choose("restarts", ["yes", "no"], "yes" if is_clear else "no")
    form.note("restarts", count=restarts.sum() if chosen == "yes" else 0, day=day)
    return _carried_on(values, restarts) if chosen == "yes" else values


def _at_new_year(heading: str, days: Indices, values: Floats) -> Mask:
    """Week 1 may begin in the last days of December, and week 53 end in the first of January."""
    turns, opens_year = np.r_[False, _years(days[1:] + 3) > _years(days[:-1] - 4)], _opens_year(days)
    restarts: Mask = (_falls(values, 0.5) & turns) | (_falls(values, 0.8) & opens_year & (values >= _FEW / 2))
    if not words.YEAR_TO_DATE.within(heading):
        return restarts & (np.diff(days, prepend=days[0]) <= _LONGEST_GAP)
    # After a quiet year, the new one's first report may be little lower, or no lower.
    if restarts.any() or (opens_year & (values < 0.8 * np.r_[0, values[:-1]])).any():
        restarts |= opens_year & ~np.isin(_years(days + 3), _years(days[restarts] + 3))
    return restarts


def _carried_on(values: Floats, restarts: Mask) -> Floats:
    """Each new beginning, added to the total before it."""
    return np.asarray(values + np.where(restarts, np.r_[0, values[:-1]], 0).cumsum())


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


def _years(days: Indices) -> Indices:
    return np.array([date.fromordinal(day).year for day in days.tolist()], dtype=np.intp)
