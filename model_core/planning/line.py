"""Searches along one number. Nothing here takes the score to be monotonic."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from model_core.model.expressions import Array

Score = Callable[[Array], Array]
Test = Callable[[Array], NDArray[np.bool_]]

_POINTS = 7
_TURNS = 4
_NOISE = 1e-5
"""The solver's accuracy. A smaller dip or bump is not a turning point."""


def survey(score: Score, grid: Array) -> tuple[Array, Array]:
    """The scores on a grid, refined around its turning points, where a narrow window could hide."""
    x, y = grid, score(grid)
    for _ in range(3):
        with np.errstate(invalid="ignore"):
            left, right = y[1:-1] - y[:-2], y[1:-1] - y[2:]
            depth = np.maximum(np.abs(left), np.abs(right))
            turns = np.flatnonzero((left * right > 0) & (depth > _NOISE * y[1:-1]) & np.isfinite(depth))
        if not turns.size:
            break
        deepest = turns[np.argsort(-depth[turns])[:_TURNS]]
        more = np.setdiff1d(np.linspace(x[deepest], x[deepest + 2], _POINTS + 3)[1:-1], x)
        x, order = np.unique(np.concatenate([x, more]), return_index=True)
        y = np.concatenate([y, score(more)])[order]
    return x, y


def crossing(score: Score, passes: Test, before: float, after: float, rounds: int) -> tuple[float, float]:
    """Narrows a pair, of which only `after` passes, around the first point between them that does."""
    for _ in range(rounds):
        points = np.linspace(before, after, _POINTS + 2)
        first = int(np.append(passes(score(points[1:-1])), True).argmax())
        before, after = float(points[first]), float(points[first + 1])
    return before, after


def nearest(
    score: Score, passes: Test, x: Array, y: Array, origin: float, rounds: int = 5
) -> tuple[float, float] | None:
    """The crossing nearest to `origin`, which is one of `x`, on either side of it."""
    middle, passed = int(np.searchsorted(x, origin)), passes(y)
    if passed[middle]:
        return origin, origin
    sides = (np.arange(middle, len(x)), np.arange(middle, -1, -1))
    pairs = [x[side[passed[side].argmax() - 1 :][:2]] for side in sides if passed[side].any()]
    furthest = min((abs(after - origin) for _, after in pairs), default=0)
    found = [
        crossing(score, passes, before, after, rounds) for before, after in pairs if abs(before - origin) < furthest
    ]
    return min(found, key=lambda pair: abs(pair[1] - origin), default=None)


def best(scores: Array, effort: Array) -> int:
    """The candidate that takes the least effort, of those within 0.1% of the lowest score.

    Where the scores differ little, as a campaign's do, they must also get 99.5% of the way from the highest.
    """
    lowest, highest = scores.min(), scores[np.isfinite(scores)].max(initial=0)
    near = np.flatnonzero(scores <= lowest + min(0.001 * lowest, max(0.005 * (highest - lowest), _NOISE * lowest)))
    return int(near[effort[near].argmin()])
