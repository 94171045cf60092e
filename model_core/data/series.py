"""One series of reported counts. It is all that is kept of a file."""

from calendar import monthrange
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from model_core import limits
from model_core.fields import Day, Frozen, Number

Kind = Literal["cumulative", "new", "current"]
Interval = Literal["week", "month", "year"]


class Series(Frozen):
    """As reported, oldest first. A blank has no date here, and a downward correction is kept."""

    label: str
    kind: Kind
    dates: Annotated[tuple[Day, ...], Field(min_length=1, max_length=limits.OBSERVATIONS)]
    values: tuple[Number, ...]
    dated: Literal["last", "first"] = "last"
    """The day of its period by which each report is dated."""
    period: Interval = "week"
    """What each report covers, where it is dated by its first day."""

    @property
    def by_last_day(self) -> "Series":
        if self.dated == "last":
            return self
        # Some publishers start a week afresh on 1 January, which cuts a week short.
        eves = [*(day - timedelta(1) for day in self.dates[1:]), date.max]
        ends = tuple(min(self._end_of(day), eve) for day, eve in zip(self.dates, eves, strict=True))
        return self.model_copy(update={"dates": ends, "dated": "last"})

    def total_by(self, last: date) -> float:
        """All that had been reported by a date."""
        values = [value for day, value in zip(self.dates, self.values, strict=True) if day <= last]
        return sum(values[-1:]) if self.kind == "cumulative" else sum(values)

    def _end_of(self, start: date) -> date:
        if self.period == "week":
            return start + timedelta(6)
        month = 12 if self.period == "year" else start.month
        return date(start.year, month, monthrange(start.year, month)[1])

    @model_validator(mode="after")
    def _one_value_a_date(self) -> Self:
        if len(self.dates) != len(self.values) or any(a >= b for a, b in pairwise(self.dates)):
            raise ValueError("a series has one value for each date, oldest first")
        return self
