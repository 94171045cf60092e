"""One series of reported counts, and how it was read. It is all that is kept of a file."""

from calendar import monthrange
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from model_core import limits
from model_core.fields import Day, Frozen, Number

Kind = Literal["cumulative", "new", "current"]
Interval = Literal["week", "month", "year"]
KINDS: dict[Kind, str] = {
    "cumulative": "Running total",
    "new": "New since the last report",
    "current": "Current, such as people in hospital",
}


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


class Choices(Frozen):
    """What the user has decided about a file. The reader proposes whatever is left out."""

    sheet: str | None = None
    date_column: str | None = None
    region_column: str | None = None
    region: str | None = None
    column: str | None = None
    kind: str | None = None
    dates: str | None = None
    """`dmy` or `mdy`; `ymd` where a two-digit year leads; `ym` or `yw` for the months or weeks of 203101."""
    decimal: str | None = None
    """`.` or `,`."""
    weeks: str | None = None
    """`iso` or `mmwr`."""
    dated: str | None = None
    """`first` or `last`: the day of its week or month that the date of a report names."""
    encoding: str | None = None
    measure: str | None = None
    """Where one column says what each row counts (cases, deaths, a disease), the one to read."""
    part: str | None = None
    """Where a region has several rows a date, the one to read; `all` adds them up."""
    first_date: str | None = None
    """Where the file gives no year: the year or the date of its first report."""
    restarts: str | None = None
    """`yes` or `no`: whether a running total that falls far has started again from 0."""


class Reading(Frozen):
    choices: Choices
    """Those in force, proposed or given."""
    options: dict[str, dict[str, str]]
    """For each field of `Choices` that applies to this file, the values that it may take, with their labels."""
    nouns: dict[str, str] = Field(default_factory=dict)
    """What a field chooses among in this file, such as "disease", where its own name would mislead."""
    series: Series | None
    """None while there is a problem."""
    problem: str = ""
    """A question that must be answered, or why these choices give no series."""
    asks: str | None = None
    """The field of `Choices` that would settle the problem."""
    previews: dict[str, str] = Field(default_factory=dict)
    """What each of the first few answers would give."""
    notes: tuple[str, ...] = ()
    """What was done on the way, such as rows added up or left out."""
    doubts: dict[str, str] = Field(default_factory=dict)
    """By field, the close calls that took their default because there was nobody to ask."""
    summary: str = ""
    """One line by which a person can check the series: how many, where, when, and from how many rows."""
