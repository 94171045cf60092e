"""What a fit found, as a scenario carries it into files and links."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Final, Literal, Self

from frozendict import frozendict
from pydantic import AfterValidator, Field, model_validator

from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import EMPTY, Day, Frozen, Number, Numbers
from model_core.warning import Warning

Name = Annotated[str, Field(strict=True, max_length=limits.MODEL_CHARACTERS)]
Method = Literal["follow", "least-squares", "negative-binomial"]
FOLLOW: Final = "follow"
"""It lets transmission change from week to week. The other two fit constant rates."""
PROJECTED_WEEKS = 4
"""How far past the last report results are a projection, which can be tested. Beyond, they are a scenario."""
CONSTANTS = 3
"""How many of a walk's values hold for all its weeks. They come first."""
INFECTED_ROW, DYING_ROW, RESPONSE_ROW = range(CONSTANTS)
WEEKS_LOOKED_BACK = 8
_MOST_STEPS, _WARNING_CHARACTERS = 26, 4000

Row = Annotated[int, Field(ge=0, le=limits.DAYS)]
Side = Literal["below", "within", "above"]
"""Where a reported count fell, against a 95% range."""


def side_of(reported: float, low: float, high: float) -> Side:
    return "below" if reported < low else "above" if reported > high else "within"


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
            raise InputError(Fact("scenario_files.uneven-spread"))
        for (low, high), scale, value in zip(self.bounds, self.scales, self.centre, strict=True):
            if not (1e-30 if scale == "log" else 0) <= low <= value <= high <= 1e15 or high <= low * (1 + 1e-9) + 1e-30:
                raise InputError(Fact("scenario_files.outside-bounds"))
        if any(abs(number) >= 1e100 for row in self.covariance for number in row):
            raise InputError(Fact("scenario_files.large-covariances"))
        return self


def weeks_after(last: date, count: int) -> list[date]:
    """The first day of each week that follows the last report."""
    return [last + timedelta(1 + 7 * week) for week in range(count)]


def moving(steps: Iterable[str]) -> list[str]:
    """The parameters in the keys of `RandomWalk.steps`, with transmission first."""
    return [name for key in steps for name in key.split(",")]


class RandomWalk(Frozen):
    """The doubt in a fit that follows the reports, from which `model_core.fitting.walk` draws."""

    starts: Annotated[tuple[Day, ...], Field(min_length=1, max_length=_MOST_STEPS)]
    """The first day of each fitted week. Each has values of its own, in a phase of the setting."""
    steps: Numbers
    """What moves from week to week, with the deviation of its logarithm in a week to come.

    Transmission comes first. Parameters that move as one share a key, with commas between their names.
    """
    outlook: Annotated[tuple[Annotated[Number, Field(gt=0, le=100)], ...], Field(max_length=_MOST_STEPS)] = ()
    """The factor on transmission that is expected in each week after the last report. The last one stays."""
    chance: Annotated[Number, Field(ge=0, le=2)] = 0
    """The deviation of a week's passing luck in transmission, which matters among few cases."""
    over: Annotated[Number, Field(ge=0, le=1)] = 0
    """The chance that nobody is still infected on the last fitted date."""
    root: tuple[tuple[Annotated[Number, Field(ge=-100, le=100)], ...], ...]
    """The lower triangle of the covariance's Cholesky factor.

    Its rows are the logarithms of the infected and of the dying at the start, the relative change in the strength
    of the response, and then the logarithm of each moving parameter in each week.
    """
    replaced: Numbers
    """The disease's own values of the parameters that the fit set, so that another fit can start from them."""
    made_immune: Annotated[Number, Field(ge=0, le=1)] = 0
    """The share of the population that the fit added to the immune, for the cases before the run."""

    @model_validator(mode="after")
    def _can_be_drawn_from(self) -> Self:
        if list(map(len, self.root)) != list(range(1, 1 + CONSTANTS + len(self.steps) * len(self.starts))):
            raise InputError(Fact("scenario_files.no-triangle"))
        if any(later <= earlier for earlier, later in pairwise(self.starts)):
            raise InputError(Fact("scenario_files.weeks-out-of-order"))
        if not self.steps or not all(0 <= step <= 2 for step in self.steps.values()):
            raise InputError(Fact("scenario_files.no-steps"))
        return self

    @property
    def transmission(self) -> str:
        return next(iter(self.steps))

    @property
    def names(self) -> set[str]:
        """The parameters that it moves or has set."""
        return {self.transmission, *self.replaced, *moving(self.steps)}

    @property
    def is_estimated(self) -> bool:
        """False for a fit of version 2 to very few reports, which found only the number of infected people."""
        return any(map(any, self.root[CONSTANTS:]))


class Trial(Estimate):
    """What the same fit, made at an earlier date, said of the total of the next four weeks' reports."""

    today: Day
    reports: Side


class LookedBack(Frozen):
    """What was projected for one week at the update before it, and what was then reported."""

    week_ending: Day
    low: Number
    median: Number
    high: Number
    reported: Number | None = None
    fell: Side | None = None
    """It stands in for the count where that is left out, as it is of a link."""

    @property
    def side(self) -> Side | None:
        return self.fell if self.reported is None else side_of(self.reported, self.low, self.high)

    def with_count(self, reported: float | None) -> Self:
        return self.model_copy(update={"reported": reported, "fell": self.side if reported is None else None})


class TrackRecord(Frozen):
    """Of the fit's first series."""

    trials: Annotated[tuple[Trial, ...], Field(max_length=_MOST_STEPS)]
    error: Annotated[Number, Field(ge=0)] | None = None
    """Over that of repeating the last week. None if there are no trials, or repeating it was exactly right."""


class Matched(Frozen):
    """How the model matched one reported series."""

    output: Name
    fraction: Annotated[Number, Field(gt=0, le=1)] = 1.0
    """The part of the model's count that was taken to be reported."""
    miss: Annotated[Number, Field(ge=0)]
    """How far off the model is, as a part of what was reported."""
    dispersion: Annotated[Number, Field(gt=0)] | None = None
    """The reporting noise, if the method estimates it: a count with mean μ has variance μ + μ² ÷ this."""
    reported: Number | None = None
    """The total that the user's file gave up to the fit's last date, not scaled by the fraction.

    None for a current number, such as people in hospital, and in a fit of version 2.
    """


class WeeklyReports(Frozen):
    """One series that a fit was given, whole, with a value a week at most."""

    output: Name
    fraction: Annotated[Number, Field(gt=0, le=1)] = 1.0
    kind: Literal["cumulative", "new", "current"]
    dates: Annotated[tuple[Day, ...], Field(min_length=1, max_length=limits.OBSERVATIONS)]
    """The last day of each week."""
    values: tuple[Annotated[Number, Field(ge=-1e18, le=1e18)], ...]

    @model_validator(mode="after")
    def _has_one_value_a_date(self) -> Self:
        if len(self.dates) != len(self.values) or any(later <= earlier for earlier, later in pairwise(self.dates)):
            raise InputError(Fact("scenario_files.uneven-reports"))
        return self


Reports = Annotated[tuple[WeeklyReports, ...], Field(max_length=limits.FITTED_SERIES)]


class Counts(Frozen):
    """All the weekly counts that a scenario holds. Small ones can point to a family, so they travel apart from it."""

    reports: Reports = ()
    looked_back: Numbers = EMPTY
    """Those of its `looking_back`, by the week's last day."""


ReadWith = Annotated[
    Mapping[Name, Name | tuple[Name, ...]], Field(max_length=40), AfterValidator(lambda answers: frozendict(answers))
]
"""The reader's answers for one series, by the names of its keywords."""


def _of_bounded_size(warnings: tuple[str | Warning, ...]) -> tuple[str | Warning, ...]:
    if any(len(one if isinstance(one, str) else one.model_dump_json()) > _WARNING_CHARACTERS for one in warnings):
        raise InputError(Fact("scenario_files.long-warning", most=_WARNING_CHARACTERS))
    return warnings


class Fit(Frozen):
    first: Day
    last: Day
    """The dates of the first and the last report that were fitted."""
    setting: Name
    """The scenario's `history` up to `last`, by which a later change to it is noticed."""
    series: Annotated[tuple[Matched, ...], Field(min_length=1, max_length=limits.FITTED_SERIES)]
    estimates: Annotated[Mapping[str, Estimate], AfterValidator(lambda estimates: frozendict(estimates))]
    spread: Spread | None = None
    walk: RandomWalk | None = None
    """A fit of constant rates has a spread, and one that follows the reports has a walk."""
    track_record: TrackRecord | None = None
    warnings: Annotated[tuple[str | Warning, ...], Field(max_length=50), AfterValidator(_of_bounded_size)] = ()
    """Version 2 stored them as prose, which stays as it is."""
    reports: Reports = ()
    """A link holds these only if its sender asks."""
    read_with: Annotated[
        Mapping[Name, ReadWith], Field(max_length=limits.FITTED_SERIES), AfterValidator(lambda each: frozendict(each))
    ] = frozendict()
    """By output, how each series was read from its file, so that next week's file needs no question."""

    @model_validator(mode="after")
    def _has_one_kind_of_doubt(self) -> Self:
        if (self.spread is None) == (self.walk is None):
            raise InputError(Fact("scenario_files.two-kinds-of-doubt"))
        if self.walk and self.walk.starts[-1] > self.last:
            raise InputError(Fact("scenario_files.weeks-after-last"))
        return self

    @property
    def outputs(self) -> list[str]:
        """The model's series that it names."""
        return [*(one.output for one in self.series), *self.read_with, *(one.output for one in self.reports)]

    @property
    def method(self) -> Method:
        """Only the negative binomial, of the two fits of constant rates, estimates the noise of the reports."""
        if self.walk:
            return FOLLOW
        return "negative-binomial" if self.series[0].dispersion else "least-squares"

    @property
    def version(self) -> int:
        """The oldest version of the scenario format that holds it."""
        has_records = any(isinstance(one, Warning) for one in self.warnings)
        has_totals = any(one.reported is not None for one in self.series)
        has_outlook = self.walk and self.walk.outlook
        return 3 if has_records or has_totals or has_outlook or self.reports or self.read_with else 2

    @property
    def projected_until(self) -> date:
        return self.last + timedelta(weeks=PROJECTED_WEEKS)
