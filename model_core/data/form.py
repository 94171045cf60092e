"""The form."""

from pydantic import Field

from model_core.data.series import Series
from model_core.fields import Frozen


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
