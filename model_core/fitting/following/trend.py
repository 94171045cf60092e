"""What the weekly counts say by themselves, with no model of the disease: their noise, trend and seasons."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from model_core.fitting.following.weeks import Weeks
from model_core.model.expressions import Array

YEAR = 364
"""In days, as whole weeks."""
_WEEKS = 16
_NOISE, _NOISE_DOUBT = 0.13, 0.55
_WANDER, _WANDER_DOUBT = 0.1, 0.6
_LASTING, _LASTING_DOUBT = 4.0, 1.1
"""The noise, the wander and the weeks that growth lasts, as expected, each with the deviation of its logarithm."""
_LUMP = 0.25
"""No logarithm is taken to lie further from those around it, beyond chance, unless many do."""
_UNKNOWN_LEVEL = 1e4
_SMOOTHING_WEEKS, _SEASONS = 3.0, 3
_AGREEMENT_WEEKS = 26
"""Agreement is twice the correlation of growth from one year to the next. Over so many weeks, it counts half."""
_LEAST_WAVE = 3
"""Its highest week over the lowest."""


@dataclass(frozen=True)
class Trend:
    """The counts' logarithm has a growth rate that wanders, and dies away if left alone. It is a Gaussian process."""

    noise: float
    """The deviation of a count's logarithm beyond chance."""
    wander: float
    """The deviation of a week's change in the weekly growth rate."""
    logs: Array
    """Of the count to expect in the seven days up to each day that was asked for."""


def trend(weeks: Weeks, days: Array, lumpiness: float = 1) -> Trend:
    """It is averaged over a grid of noises, wanders and times for which growth lasts, each by how well it fits.

    `lumpiness` multiplies the noise that is expected.
    """
    from scipy.ndimage import gaussian_filter1d, median_filter

    weeks = weeks.under_way[-_WEEKS:]
    steps = np.linspace(-2, 2, 5)
    grid = np.array([axis.ravel() for axis in np.meshgrid(steps, steps, steps[::2])])[:, :, None, None]
    noise = lumpiness * _NOISE * np.exp(_NOISE_DOUBT * grid[0])
    wander = _WANDER * np.exp(_WANDER_DOUBT * grid[1])
    lasting = _LASTING * np.exp(_LASTING_DOUBT * grid[2])

    known = (weeks.spans.origins + weeks.spans.ends) / 2
    # Growth is an Ornstein-Uhlenbeck process, and this is the covariance of its integral.
    apart = abs(np.r_[known, days - 3.5][:, None] - known) / 7 / lasting
    covariance = _UNKNOWN_LEVEL - wander**2 * lasting**3 / 2 * (apart + np.expm1(-apart))
    chance = 1 / (gaussian_filter1d(weeks.a_week, 1, mode="nearest") * weeks.days / 7 + 0.5)
    among_known = covariance[:, : len(known)] + np.eye(len(known)) * (noise**2 * np.maximum(7 / weeks.days, 1) + chance)
    logs = np.log(weeks.a_week + 0.5)
    around = median_filter(logs, 5, mode="nearest")
    leeway = np.maximum(_LUMP + 2 * np.sqrt(chance), 4 * np.median(abs(logs - around)))
    logs = logs.clip(around - leeway, around + leeway)
    pulls = np.linalg.solve(among_known, (logs - logs.mean())[:, None])
    fits = (
        -(pulls[..., 0] @ (logs - logs.mean()) + np.linalg.slogdet(among_known)[1] + (grid**2).sum(axis=0).ravel()) / 2
    )
    weights = np.exp(fits - fits.max())
    weights /= weights.sum()
    return Trend(
        noise=float(np.exp(weights @ np.log(noise).ravel())),
        wander=float(np.exp(weights @ np.log(wander).ravel())),
        logs=logs.mean() + weights @ (covariance[:, len(known) :] @ pulls)[..., 0],
    )


@dataclass(frozen=True)
class Seasons:
    """The same time of year in earlier years."""

    growth: Array
    """Their mean weekly growth in each of the weeks to come."""
    agreement: float
    """From 0 to 1: how well one year has foretold the next."""
    peak: float
    """Their highest week."""


def seasons(weeks: Weeks, last: int, ahead: int) -> Seasons | None:
    """None unless the reports reach back a year, and had a wave in it."""
    from scipy.ndimage import gaussian_filter1d

    weeks, year = weeks.under_way, YEAR // 7
    known = (weeks.spans.origins + weeks.spans.ends) / 2
    days = np.arange(last - 3.5, max(known[0], last - (_SEASONS + 0.5) * YEAR) - 1, -7)[::-1]
    if len(days) <= year:
        return None
    counts = np.interp(days, known, weeks.a_week)
    logs = gaussian_filter1d(np.log(counts + 2), _SMOOTHING_WEEKS, mode="nearest")
    before = slice(-year // 2)
    if np.ptp(logs[before]) < np.log(_LEAST_WAVE):
        return None
    growth = np.diff(logs)
    earlier = [growth[-ago:][:ahead] for ago in range(year, len(growth) + 1, year)]
    now, then = growth[year:], growth[:-year]
    correlation = now @ then / (np.sqrt(now @ now * (then @ then)) + 1e-9)
    agreement = 2 * correlation * len(now) / (len(now) + _AGREEMENT_WEEKS)
    peak = gaussian_filter1d(counts, 1, mode="nearest")[before].max()
    return Seasons(np.mean(earlier, axis=0), float(np.clip(agreement, 0, 1)), float(peak))
