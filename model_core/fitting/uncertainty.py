"""Bands and intervals. Draws change the setting, so a scenario and its baseline share them, run for run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from model_core import limits
from model_core.analysis import batch, sampling
from model_core.analysis.outcomes import series_names, simulated
from model_core.analysis.runs import Runs
from model_core.errors import InputError
from model_core.fields import Frozen, Number
from model_core.fitting import spread, walk
from model_core.fitting.defaults import allowed_bounds, current_value
from model_core.model.expressions import Array, Range
from model_core.scenario import Scenario, timeline
from model_core.scenario.fitted import RandomWalk, Spread
from model_core.scenario.targets import AroundEstimate, Draws, SettingFactor, SettingTarget, Strength, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import setting_target

DRAWS = 400
_FEWEST = 40
"""With fewer draws than this, a 95% interval is no more than their range."""
STRENGTHS = (0.2, 1.8)
"""The 95% range of how well a campaign works, against what is assumed. It is that of twice a beta(2, 2).

Trials leave about as much doubt: Breza et al. (2021) found 3.5% fewer infections, from 0.7% to 6.2%.
"""


class Uncertainty(Frozen):
    """Where the draws come from: a fit, if it is of the scenario's setting, and else ranges."""

    width: Annotated[float, Field(gt=0, le=1)] | None = 0.05
    """As in `sampling.default_ranges`."""
    ranges: dict[str, tuple[Number, Number]] = Field(default_factory=dict)
    """Those that the user has edited."""
    fit: Spread | None = None
    """For a scenario that holds no fit of its own."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 1
    count: Annotated[int, Field(ge=1, le=limits.SAMPLES)] = DRAWS

    def fit_of(self, scenario: Scenario) -> Spread | RandomWalk | None:
        """The fit, while the setting still holds its estimates."""
        if scenario.fit and not scenario.valid_fit:
            return None
        if scenario.walk:
            return scenario.walk if scenario.walk.steps.keys() <= scenario.declaration.parameters.keys() else None
        fit = scenario.fit.spread if scenario.fit else self.fit
        setting = scenario.baseline.without_today
        if fit is None or any(output not in series_names(setting.declaration) for output, _ in fit.anchors):
            return None
        try:
            targets = [setting_target(name, setting) for name in fit.names]
        except InputError:
            return None
        pairs = zip(targets, fit.centre, strict=True)
        held = all(
            isinstance(t, SettingFactor) or np.isclose(current_value(setting, t), value, 1e-5, 0) for t, value in pairs
        )
        return fit if held else None

    def stated_ranges(self, scenario: Scenario) -> dict[str, Range]:
        defaults = sampling.default_ranges(scenario.baseline.without_today, self.width)
        return {name: self.ranges.get(name, span) for name, span in defaults.items()}

    def draws(self, scenario: Scenario) -> Draws:
        """All are allowed in the baseline. The intervention may take some out of range: see `batch.allowed`.

        From a today on, each draw also has its own strength of campaign.
        """
        if not scenario.today:
            return self._of_setting(scenario)
        shares = sampling.stratified(1, self.count, np.random.default_rng([self.seed, 1]))[0]
        strengths = 1 + 2 * np.sin(np.arcsin(2 * shares - 1) / 3)  # the quantiles of twice a beta(2, 2)
        return {Strength(): strengths, **self._of_setting(scenario)}

    def _of_setting(self, scenario: Scenario) -> Draws:
        setting, fit = scenario.baseline.without_today, self.fit_of(scenario)
        if isinstance(fit, RandomWalk):
            assert scenario.fit
            return walk.draws(setting, fit, scenario.fit.last, self.count, self.seed)
        if fit:
            drawn = zip(spread.draws(setting, fit, self.count, self.seed).items(), fit.centre, strict=True)
            return {_around(target, centre): values for (target, values), centre in drawn}
        ranges = {setting_target(name, setting): span for name, span in self.stated_ranges(setting).items()}
        if not ranges:
            raise InputError("Every parameter is 0, so there is nothing to be uncertain of.")
        for target, (_, high) in ranges.items():
            if high > (most := allowed_bounds(setting, target)[1]) * (1 + 1e-9):
                label = setting.declaration.parameters[target.names[0]].title
                raise InputError(f"{label} has a range up to {high:g}; it can go up to {most:g}.")
        return sampling.latin_hypercube(setting, ranges, self.count, self.seed)


def _around(target: Target, centre: float) -> Target:
    """The fitted scenario holds its factors already, so their draws lie around 1."""
    estimate = 1 if isinstance(target, SettingFactor) else centre
    if isinstance(target, SettingTarget) and estimate:
        return AroundEstimate(target.names, target.phase, fitted=target, estimate=estimate)
    return target


@dataclass(frozen=True)
class Sample:
    """A scenario under every draw. Arrays end in the draw, and are NaN for one that it does not allow."""

    allowed: NDArray[np.bool_]
    series: dict[str, Array]
    _figures: dict[tuple[str | float, int | None], Array]

    def outcome(self, name: str, period: Period | None = None) -> Array:
        return self._figures[name, period.number if period else None]

    def control_number(self, period: Period, day: float) -> Array:
        return self._figures[day, period.number]


def sample(
    scenario: Scenario, draws: Draws, series: Sequence[str] = (), numbers: Sequence[tuple[Period, float]] = ()
) -> Sample:
    """Every outcome in every period, these series, and R_c on these campaign days."""
    names = simulated(scenario.declaration)
    outcomes = [(name, period) for period in (None, *timeline.periods(scenario)) for name in names]
    keys: list[tuple[str | float, int | None]] = [(name, p.number if p else None) for name, p in outcomes]
    keys += [(day, period.number) for period, day in numbers]

    def read(runs: Runs) -> Array:
        curves = [runs.series(name) for name in series]  # first, so that the outcomes need no second solve
        figures = [*(runs.outcome(*outcome) for outcome in outcomes), *(runs.control_number(*n) for n in numbers)]
        return np.vstack([*figures, *curves])

    fine, rows = batch.allowed(scenario, draws), scenario.days + 1
    stacked = np.full((len(keys) + rows * len(series), len(fine)), np.nan)
    if fine.any():
        stacked[:, fine] = batch.reduced(scenario, batch.subset(draws, fine), read, series=bool(series or numbers))
    curves = stacked[len(keys) :].reshape(len(series), rows, len(fine))
    return Sample(fine, dict(zip(series, curves, strict=True)), dict(zip(keys, stacked, strict=False)))


def interval(values: Array, share: float = 0.95) -> tuple[Array, Array]:
    """The central interval along the last axis, of the draws that have a value; NaN if too few have."""
    ordered = np.sort(values, axis=-1)  # NaN goes last
    counts = np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True)
    outside = np.rint((counts - 1).clip(0) * (1 - share) / 2).astype(int)
    low, high = (np.take_along_axis(ordered, rank, axis=-1) for rank in (outside, (counts - 1).clip(0) - outside))
    low, high = (np.where(counts >= _FEWEST, end, np.nan)[..., 0] for end in (low, high))
    return low, high


def relative(values: Array, reference: Array) -> Array:
    """The change as a fraction, draw for draw; NaN where the reference is 0."""
    with np.errstate(all="ignore"):
        change: Array = values / reference - 1
    return np.where(np.isfinite(change), change, np.nan)
