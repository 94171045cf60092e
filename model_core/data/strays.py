"""Single cells that the rest of a series contradicts, as a slip in typing leaves them."""

import numpy as np
from numpy.typing import NDArray

from model_core.data.series import Series

_LONGEST_RUN, _FEW = 3, 10
_A_DIGIT = 8
"""A number that has gained or lost a digit is at least this many times off."""
_MISSED_REPORTS, _MISSED_DAYS = 13, 90
"""A last report that comes so much later than all before it has the wrong date."""


def in_total(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The cells of a running total that lie far outside the two around them, where those are in order."""
    stray = np.zeros(len(values), np.bool_)
    for fall in np.flatnonzero(np.diff(values) < 0) + 1:
        runs = (run for n in range(1, _LONGEST_RUN + 1) for run in (slice(fall, fall + n), slice(fall - n, fall)))
        for run in (run for run in runs if run.start > 0 and run.stop < len(values)):
            before, after = values[run.start - 1], values[run.stop]
            outside = np.maximum(before - values[run], values[run] - after).min()
            if before <= after and outside >= max((after - before) / 2, _FEW):
                stray[run] = True
                break
    if len(values) > 3:
        earlier, before, last = values[-3:]
        is_settled = _FEW**2 <= earlier <= before < 2 * earlier
        stray[-1] = is_settled and not before / _A_DIGIT < last < before * _A_DIGIT
        stray[0] = values[0] > max(_A_DIGIT * values[1], values[3] + _FEW) and values[1] <= values[2] <= values[3]
    return stray


def of(series: Series) -> NDArray[np.bool_]:
    """Of new counts, a last report that stands alone, months after the others came like clockwork."""
    if series.kind == "cumulative":
        return in_total(np.array(series.values))
    stray, gaps = np.zeros(len(series.dates), np.bool_), np.diff([day.toordinal() for day in series.dates[-6:]])
    if series.kind == "new" and len(gaps) == 5 and gaps[:-1].max() <= 1.2 * gaps[:-1].min():
        stray[-1] = gaps[-1] > max(_MISSED_REPORTS * gaps[0], _MISSED_DAYS)
    return stray
