"""Sets of values that the reports leave plausible."""

import numpy as np
from numpy.typing import NDArray

from model_core.analysis import batch
from model_core.fitting.space import Space
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import Spread
from model_core.scenario.targets import Draws, SettingFactor
from model_core.scenario.varied import setting_target

_SWEEPS = 30
_CORRECTIONS = 5


def in_unit_cube(scenario: Scenario, spread: Spread) -> tuple[Space, Array, Array]:
    """The space around a fitted scenario, with the estimates and their covariance in it."""
    targets = tuple(setting_target(name, scenario) for name in spread.names)
    centre = np.array(spread.centre)
    applied = np.where([isinstance(target, SettingFactor) for target in targets], centre, 1)
    space = Space(scenario, spread.names, targets, np.array(spread.bounds), np.array(spread.scales) == "log", applied)
    return space, space.point(centre), np.array(spread.covariance) / np.outer(space.widths, space.widths)


def draws(scenario: Scenario, spread: Spread, count: int, seed: int) -> Draws:
    """Draws for the fitted scenario, all allowed and within the bounds.

    That scenario holds the estimated factors already, so a factor's draws lie around 1.
    """
    space, centre, covariance = in_unit_cube(scenario, spread)
    points = _within_bounds(centre, covariance, count, np.random.default_rng(seed))
    for shrink in (*[0.7] * 12, 0):
        if (fine := space.allowed(points)).all():
            break
        points[:, ~fine] = centre[:, None] + shrink * (points[:, ~fine] - centre[:, None])
    if spread.anchors and count:
        points = _along_the_ridge(space, spread, centre, covariance, points)
    found = space.draws(points)
    batch.check(scenario, found)
    return found


def _along_the_ridge(space: Space, spread: Spread, centre: Array, covariance: Array, points: Array) -> Array:
    """Bends normal draws onto the values that fit.

    Parameters that trade off do so along a curve, and a normal draw leaves it on the tangent: in an epidemic, that
    can mean ten times the deaths that were reported. So each draw is moved, by Broyden's method, until its run
    passes where the linear model puts it. One that is too far out to get there tries again from nearer the centre.
    """
    last = max(row for _, row in spread.anchors)

    def heights(points: Array) -> Array:
        found = space.solved(points, last, lambda runs: np.stack([runs.series(n)[row] for n, row in spread.anchors]))
        return np.log1p(found)

    here = centre[:, None]
    slopes = space.slopes(heights, centre)
    slack = 0.3 * np.sqrt(np.maximum(np.diag(slopes @ covariance @ slopes.T), 0)) + 1e-4
    slopes = slopes / slack[:, None]
    goals = heights(here) / slack[:, None] + slopes @ (points - here)

    def misses(tried: Array, which: NDArray[np.int64]) -> Array:
        return np.asarray(goals[:, which] - heights(tried) / slack[:, None])

    best, least = points.copy(), np.full(points.shape[1], np.inf)
    for reach in (1, 0.6, 0.3, 0):
        which = np.flatnonzero(least > 1)
        tried = here + reach * (points[:, which] - here)
        own = np.repeat(slopes[None], len(which), axis=0)
        step, before = np.zeros_like(tried), np.zeros_like(goals[:, which])
        for _ in range(_CORRECTIONS):
            if not len(which):
                break
            tried = np.where(space.allowed(tried), tried, here)
            miss = misses(tried, which)
            worst = np.abs(miss).max(axis=0)
            better = worst < least[which]
            best[:, which[better]], least[which[better]] = tried[:, better], worst[better]
            surprise = (before - miss).T - np.einsum("nap,pn->na", own, step)
            own += surprise[:, :, None] * (step / ((step**2).sum(axis=0) + 1e-30)).T[:, None]
            go_on = worst > 1
            which, tried, own, before = which[go_on], tried[:, go_on], own[go_on], miss[:, go_on]
            gain = covariance @ own.mT
            pull = np.linalg.solve(own @ gain + 0.1 * np.eye(len(slack)), before.T[:, :, None])
            step = np.clip(tried + (gain @ pull)[:, :, 0].T, 0, 1) - tried
            tried = tried + step
    return best


def _within_bounds(centre: Array, covariance: Array, count: int, rng: np.random.Generator) -> Array:
    """A normal distribution cut to the cube. Clipping would break the trade-offs, so strays are drawn by Gibbs."""
    from scipy.special import ndtr, ndtri

    variances, axes = np.linalg.eigh(covariance)
    deviations = np.sqrt(np.maximum(variances, 1e-24))
    root = axes * deviations
    points = centre[:, None] + root @ rng.standard_normal((len(centre), count))
    strays = ((points < 0) | (points > 1)).any(axis=0)

    margin = min(deviations[0], 0.1)
    inside = np.repeat(np.clip(centre, margin, 1 - margin)[:, None], strays.sum(), axis=1)
    normal = axes.T @ (inside - centre[:, None]) / deviations[:, None]
    for _ in range(_SWEEPS):
        for axis, direction in enumerate(root.T):
            moves = np.abs(direction) > 1e-14
            walls = (np.array([0, 1])[:, None, None] - inside[moves]) / direction[moves, None]
            low = normal[axis] + walls.min(axis=0).max(axis=0, initial=-np.inf)
            high = normal[axis] + walls.max(axis=0).min(axis=0, initial=np.inf)
            drawn = np.clip(ndtri(ndtr(low) + rng.random(len(low)) * (ndtr(high) - ndtr(low))), low, high)
            inside += direction[:, None] * (drawn - normal[axis])
            normal[axis] = drawn
    points[:, strays] = inside
    return np.asarray(np.clip(points, 0, 1))
