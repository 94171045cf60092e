"""One series of reported counts, and how it was read. It is all that is kept of a file."""

from datetime import timedelta
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from model_core import limits
from model_core.fields import Day, Frozen, Number

Kind = Literal["cumulative", "new", "current"]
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
    """The day of its week by which each report is dated, if they are weekly."""

    @property
    def by_last_day(self) -> "Series":
        if self.dated == "last":
            return self
        return self.model_copy(update={"dates": tuple(day + timedelta(6) for day in self.dates), "dated": "last"})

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
    """`dmy` or `mdy`; `ymd` where a two-digit year leads."""
    decimal: str | None = None
    """`.` or `,`."""
    weeks: str | None = None
    """`iso` or `mmwr`."""
    dated: str | None = None
    """`first` or `last`: the day of its week that the date of a weekly report names."""
    encoding: str | None = None
    measure: str | None = None
    """Where one column says what each row counts (cases, deaths), the one to read."""
    part: str | None = None
    """Where a region has several rows a date, the one to read; `all` adds them up."""


class Reading(Frozen):
    choices: Choices
    """Those in force, proposed or given."""
    options: dict[str, dict[str, str]]
    """For each field of `Choices` that applies to this file, the values that it may take, with their labels."""
    series: Series | None
    """None while there is a problem."""
    problem: str = ""
    """A question that must be answered, or why these choices give no series."""
    asks: str | None = None
    """The field of `Choices` that would settle the problem."""
    notes: tuple[str, ...] = ()
    """What was done on the way, such as rows added up or left out."""
