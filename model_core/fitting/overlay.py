"""Reported counts in the terms of a charted series."""

from datetime import date

import numpy as np

from model_core.analysis.outcomes import count_of, is_total, is_weekly
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.records import Observed
from model_core.model.expressions import Array


def as_series(observed: Observed, series: str, today: date | None = None) -> tuple[list[date], Array] | None:
    """Totals as daily or weekly counts or the reverse, scaled up from the reported share.

    None if they count something else. Weeks are counted from `today`.
    """
    dates, kind = list(observed.series.dates), observed.series.kind
    values = np.array(observed.series.values) / observed.fraction
    if kind == "current":
        return (dates, values) if series == observed.output else None
    if count_of(series) != count_of(observed.output):
        return None
    if is_weekly(series):
        weeks = Weeks.of(observed, today)
        return weeks.dates, weeks.a_week / observed.fraction
    if is_total(series):
        return dates, values if kind == "cumulative" else values.cumsum()
    days = np.diff([day.toordinal() for day in dates])
    return dates[1:], (np.diff(values) if kind == "cumulative" else values[1:]) / days
