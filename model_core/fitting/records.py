"""What a fit is asked, and what it answers. Both are JSON, as they pass between processes and the browser."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from model_core.data.series import Series
from model_core.fields import Day, Frozen, Number

Method = Literal["least-squares", "negative-binomial"]


class Observed(Frozen):
    series: Annotated[Series, AfterValidator(lambda series: series.by_last_day)]
    output: str
    """The model's series that it stands for, such as `cumulative_deaths` or `in_hospital`."""
    fraction: Number = 1.0
    """The part of the model's count that is reported."""


class Request(Frozen):
    scenario: dict[str, Any]
    observed: Annotated[tuple[Observed, ...], Field(min_length=1, max_length=4)]
    free: dict[str, tuple[Number, Number] | None]
    """`NAME`, `NAME@K`, `scale.NAME` or `initial.NAME`, with its bounds or none for the default ones."""
    since: Day | None = None
    until: Day | None = None
    """Reports after this date are not fitted. They score the fit as a backtest."""
    method: Method = "least-squares"
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 1


class Estimate(Frozen):
    value: Number
    low: Number
    high: Number


class Spread(Frozen):
    """The estimates and their covariance, from which `model_core.fitting.spread` draws."""

    names: tuple[str, ...]
    bounds: tuple[tuple[Number, Number], ...]
    scales: tuple[Literal["linear", "log"], ...]
    centre: tuple[Number, ...]
    """The estimates themselves."""
    covariance: tuple[tuple[Number, ...], ...]
    """On each one's scale."""
    anchors: tuple[tuple[str, int], ...] = ()
    """A few outputs and days of the run that the reports cover. Draws are held to the fitted band there."""


class Backtest(Frozen):
    """One series on the reports that were held back."""

    days: int
    reported: Number
    """On the last of them; so are `projected` and `naive`."""
    projected: Number
    naive: Number
    rmse: Number
    naive_rmse: Number
    verdict: str


class Result(Frozen):
    scenario: dict[str, Any]
    """With the estimates in its setting."""
    estimates: dict[str, Estimate]
    rmse: Number
    """Over all fitted reports; `rmse_by_series` and `rmse_before` follow the order of the request's series."""
    rmse_by_series: tuple[Number, ...]
    rmse_before: tuple[Number, ...]
    warnings: tuple[str, ...]
    spread: Spread
    backtests: tuple[Backtest | None, ...]
