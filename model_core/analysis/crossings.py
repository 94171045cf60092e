"""Where a map's R_c passes 1, seen from the scenario's own place on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from model_core.analysis.maps import Axis, Map, Plane, Stack
from model_core.model.expressions import Array, Range

_STRIDES, _STRIDE = 50, 40
"""An axis is scanned in so many strides, and the nearest one that crosses the line in so many steps."""
_CELLS = 25
"""Along an axis, in the coarsest grid that a map is drawn on. So the answer is the same on any finer one."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Crossing:
    """The nearest places in view that are on the other side of R_c = 1 from the scenario."""

    by_x: float | None
    by_y: float | None
    by_both: Point | None
    """Only where neither axis is enough alone."""


def crossings(stack: Stack, drawn: Sequence[Map]) -> list[Crossing]:
    """For each plane of a stack, given its map. Arrays here are `[axis, plane, candidate]`."""
    axes = [plane.x for plane in stack.planes], [plane.y for plane in stack.planes]
    candidates = np.array([[_round_values(axis.span) for axis in each] for each in axes])
    here = np.array([[[axis.current] for axis in each] for each in axes])
    currents, places = np.array([[plane.current] for plane in stack.planes]), np.arange(len(drawn))[:, None]

    def nearest(tried: NDArray[np.int_]) -> NDArray[np.int_]:
        """Of the candidates at these indices, the index of the nearest that crosses, or else −1."""
        values = np.take_along_axis(candidates, tried, axis=-1)
        x, y = (np.where(np.arange(2)[:, None, None] == moved, values, here[moved]) for moved in range(2))
        crossed = _crosses(currents, stack.at(x, y, places))
        best = np.where(crossed, np.abs(values - here), np.inf).argmin(axis=-1, keepdims=True)
        return np.take_along_axis(np.where(crossed, tried, -1), best, axis=-1)

    best = nearest(np.tile(_STRIDE * np.arange(_STRIDES + 1), (2, len(drawn), 1)))
    if (is_crossed := best >= 0).any():
        homeward = np.where(np.take_along_axis(candidates, best, axis=-1) > here, -1, 1)
        best = nearest((best + homeward * np.arange(_STRIDE)).clip(0, _STRIDES * _STRIDE))
    found = np.where(is_crossed, np.take_along_axis(candidates, best, axis=-1), np.nan)[..., 0].tolist()
    by_axis = [[None if math.isnan(value) else value for value in each] for each in found]
    by_both = _by_both(stack, {place: drawn[place] for place in np.flatnonzero(~is_crossed.any(axis=0)).tolist()})
    return [Crossing(by_x, by_y, by_both.get(place)) for place, (by_x, by_y) in enumerate(zip(*by_axis, strict=True))]


def _crosses(current: Array | float, numbers: Array) -> NDArray[np.bool_]:
    return np.where(current >= 1, numbers < 1, numbers >= 1)


def _by_both(stack: Stack, drawn: Mapping[int, Map]) -> dict[int, Point | None]:
    """By the map's place in the stack. It is first sought on a coarse grid, and then around the point found there."""

    def around(axis: Axis, value: float) -> Array:
        low, high = axis.span
        return (value + (high - low) / _CELLS * np.linspace(-1, 1, 9)).clip(low, high).round(12)

    grids = {}
    for place, one in drawn.items():
        coarse = slice(None, None, max((len(one.x) - 1) // _CELLS, 1))
        if rough := _nearest_point(one.plane, one.x[coarse], one.y[coarse], one.z[coarse, coarse]):
            grids[place] = around(one.plane.x, rough[0]), around(one.plane.y, rough[1])
    if not grids:
        return {}
    xs, ys = map(np.array, zip(*grids.values(), strict=True))
    zs = stack.at(xs[:, None, :], ys[:, :, None], np.array(list(grids))[:, None, None])
    return {place: _nearest_point(drawn[place].plane, *grid) for place, *grid in zip(grids, xs, ys, zs, strict=True)}


def _nearest_point(plane: Plane, xs: Array, ys: Array, zs: Array) -> Point | None:
    rows, columns = np.nonzero(_crosses(plane.current, zs))
    x, y, across, up = plane.x, plane.y, xs[columns], ys[rows]
    distance = np.hypot((across - x.current) / (x.span[1] - x.span[0]), (up - y.current) / (y.span[1] - y.span[0]))
    return (float(across[distance.argmin()]), float(up[distance.argmin()])) if rows.size else None


@lru_cache(maxsize=64)
def _round_values(span: Range) -> Array:
    """Values of at most three figures across a span, so that one that crosses the line still does as printed."""
    values = np.linspace(*span, _STRIDES * _STRIDE + 1)[1:]
    unit = 10.0 ** (np.floor(np.log10(values)) - 2)
    rounded: Array = np.r_[span[0], (np.round(values / unit) * unit).round(12)]
    return rounded.clip(span[0], float(rounded[rounded <= span[1]].max()))
