"""What a fit found, as a scenario carries it into files and links. It holds no reported counts."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from frozendict import frozendict
from pydantic import AfterValidator, Field, model_validator

from model_core import limits
from model_core.errors import InputError
from model_core.fields import Day, Frozen, Number

Name = Annotated[str, Field(strict=True, max_length=limits.MODEL_CHARACTERS)]
Row = Annotated[int, Field(ge=0, le=limits.DAYS)]


class Estimate(Frozen):
    value: Number
    low: Number
    high: Number


class Spread(Frozen):
    """The estimates and their covariance, from which `model_core.fitting.spread` draws."""

    names: Annotated[tuple[Name, ...], Field(min_length=1, max_length=limits.FREE_PARAMETERS)]
    bounds: tuple[tuple[Number, Number], ...]
    scales: tuple[Literal["linear", "log"], ...]
    centre: tuple[Number, ...]
    """The estimates themselves."""
    covariance: tuple[tuple[Number, ...], ...]
    """On each one's scale."""
    anchors: Annotated[tuple[tuple[Name, Row], ...], Field(max_length=64)] = ()
    """A few outputs and days of the run that the reports cover. Draws are held to the fitted band there."""

    @model_validator(mode="after")
    def _can_be_drawn_from(self) -> Self:
        columns = (self.bounds, self.scales, self.centre, self.covariance, *self.covariance)
        if any(len(column) != len(self.names) for column in columns):
            raise InputError("It must have bounds, a scale, an estimate and a row of covariances for each name.")
        for (low, high), scale, value in zip(self.bounds, self.scales, self.centre, strict=True):
            if not (1e-30 if scale == "log" else 0) <= low <= value <= high <= 1e15 or high <= low * (1 + 1e-9) + 1e-30:
                raise InputError("Each estimate must lie within bounds that rise, from 0 or more.")
        if any(abs(number) >= 1e100 for row in self.covariance for number in row):
            raise InputError("Its covariances are too large.")
        return self


class Matched(Frozen):
    """How the model matched one reported series."""

    output: Name
    fraction: Annotated[Number, Field(gt=0, le=1)] = 1.0
    """The part of the model's count that was taken to be reported."""
    miss: Annotated[Number, Field(ge=0)]
    """How far off the model is, as a part of what was reported."""
    dispersion: Annotated[Number, Field(gt=0)] | None = None
    """The reporting noise, if the method estimates it: a count with mean μ has variance μ + μ² ÷ this."""


class Fit(Frozen):
    first: Day
    last: Day
    """The dates of the first and the last report that were fitted."""
    setting: Name
    """The scenario's `history` up to `last`, by which a later change to it is noticed."""
    series: Annotated[tuple[Matched, ...], Field(min_length=1, max_length=limits.FITTED_SERIES)]
    estimates: Annotated[Mapping[str, Estimate], AfterValidator(lambda estimates: frozendict(estimates))]
    spread: Spread
    warnings: Annotated[tuple[Annotated[str, Field(strict=True, max_length=4000)], ...], Field(max_length=50)] = ()
