"""What a fit is asked, and what it answers. Both are JSON, as they pass between processes and the browser."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import compress
from typing import Annotated, Any, Self

from pydantic import AfterValidator, AliasChoices, Field

from model_core import limits
from model_core.data import strays
from model_core.data.series import Series
from model_core.facts import Fact
from model_core.fields import Day, Frozen, Number
from model_core.scenario.fitted import Estimate, Method, ReadWith, Spread, Trial
from model_core.warning import Warning


class Observed(Frozen):
    series: Annotated[Series, AfterValidator(lambda series: series.by_last_day)]
    output: str
    """The model's series that it stands for, such as `cumulative_deaths` or `in_hospital`."""
    fraction: Number = 1.0
    """The part of the model's count that is reported."""
    read_with: ReadWith = Field(default_factory=dict)

    def until(self, last: date) -> Self:
        """Without the reports after a date, unless it has no others."""
        kept = bisect_right(self.series.dates, last) or len(self.series.dates)
        return self._with_only([place < kept for place in range(len(self.series.dates))])

    @property
    def stray_dates(self) -> list[date]:
        """Those of the reports that the others contradict."""
        return list(compress(self.series.dates, strays.of(self.series)))

    @property
    def without_strays(self) -> Self:
        return self.without(self.stray_dates)

    def without(self, dates: Sequence[date]) -> Self:
        return self._with_only([day not in dates for day in self.series.dates]) if dates else self

    def _with_only(self, wanted: Sequence[bool]) -> Self:
        kept = {name: tuple(compress(getattr(self.series, name), wanted)) for name in ("dates", "values")}
        return self.model_copy(update={"series": self.series.model_copy(update=kept)})


class Request(Frozen):
    """What is left as None follows from the scenario and the reports."""

    scenario: dict[str, Any]
    observed: Annotated[tuple[Observed, ...], Field(min_length=1, max_length=limits.FITTED_SERIES)]
    method: Method | None = None
    free: tuple[str, ...] | None = None
    """`NAME`, `NAME@K`, `scale.NAME` or `initial.NAME`."""
    bounds: dict[str, tuple[Number, Number]] = Field(default_factory=dict)
    """Of any of those."""
    since: Day | None = None
    until: Day | None = None
    """Reports after this date are not fitted. They score the fit as a backtest."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 1
    track_record: bool = False
    """Whether a fit that follows the reports is also made at earlier dates."""
    from_today: bool | None = None
    """Whether the baseline alone is fitted, and the result has `today` and `fit`. A scenario with either always is."""
    end: Day | None = None
    """Given for a setting whose own dates mean nothing. It then starts by the reports, and `until` is its today."""


class Backtest(Frozen):
    """One series on the reports that were held back."""

    days: int
    reported: Number
    """On the last of them; so are `projected` and `naive`."""
    projected: Number
    naive: Number
    rmse: Number
    naive_rmse: Number
    finding: Fact = Field(validation_alias=AliasChoices("finding", "verdict"))
    """A result that a browser has kept from an earlier release holds the text."""

    @property
    def verdict(self) -> str:
        return str(self.finding)


class Tested(Trial):
    """A trial of the track record, with the two totals that a scenario does not carry."""

    reported: Number
    repeated: Number
    """Four times the last week."""


class Result(Frozen):
    scenario: dict[str, Any]
    """With the estimates in its setting."""
    estimates: dict[str, Estimate]
    rmse: Number
    """Over all fitted reports; `rmse_by_series` and `rmse_before` follow the order of `series`."""
    rmse_by_series: tuple[Number, ...]
    rmse_before: tuple[Number, ...]
    warnings: tuple[Warning, ...]
    spread: Spread | None
    """None if the reports were followed. The scenario's `fit` then has a walk."""
    backtests: tuple[Backtest | None, ...]
    series: tuple[tuple[str, str], ...]
    """The label and the output of each series that was fitted."""
    misses: tuple[Number, ...]
    """For each series, how far off the model is, as a part of what was reported."""
    implies: Fact
    """The reproduction number and the share infected."""
    notes: tuple[Warning, ...] = ()
    """How the reports were used, in a fit that sets `today`. In any other these are among the warnings."""
    track_record: tuple[Tested, ...] = ()
    method: Method | None = None
    """None only in a result that a browser has kept from an earlier release."""
