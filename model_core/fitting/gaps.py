"""The days that are missing from regular reports of new counts, and the weeks that are whole."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from model_core.data.series import Series
from model_core.fitting.following.weeks import Spans

_REGULAR = 0.7
"""Reports have a rhythm if so many of them keep to it."""
_MISSING_DAYS = 3
"""Fewer are a weekend, or a report that came late."""


def rhythm(series: Series) -> int | None:
    """The days from one report to the next, if that is nearly always the same."""
    if not len(gaps := np.diff([day.toordinal() for day in series.dates])):
        return None
    usual = int(np.bincount(gaps).argmax())
    are_weeks = usual == 7 and not (gaps % 7).any()  # however many are missing
    return usual if are_weeks or (gaps == usual).mean() >= _REGULAR else None


def missing(series: Series) -> list[tuple[date, date]]:
    """The first and the last day of each gap. A running total has none, as it catches up by itself."""
    if series.kind != "new" or not (usual := rhythm(series)):
        return []
    apart = (
        (before, after) for before, after in pairwise(series.dates) if (after - before).days >= usual + _MISSING_DAYS
    )
    return [(before + timedelta(1), after - timedelta(usual)) for before, after in apart]


def week_to(series: Series, day: date) -> int | None:
    """What was reported for the seven days up to this one. None if the reports lack any of them.

    Where reports have no rhythm, a count that spans the week's edge is shared out by its days.
    """
    spans, eve, gaps = Spans.of(series), day - timedelta(7), missing(series)
    if not spans.origins[0] <= eve.toordinal() or day > series.dates[-1] or any(a <= day and b > eve for a, b in gaps):
        return None
    if earlier := [last.toordinal() for _, last in gaps if last <= eve]:  # the count after a gap does not fill it
        spans = spans[spans.ends > earlier[-1]]
        spans = replace(spans, origins=np.maximum(spans.origins, earlier[-1]))
    before, by = spans.total_by(np.array([eve.toordinal(), day.toordinal()]))
    return round(float(by - before))
