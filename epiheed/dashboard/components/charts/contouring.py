"""Lines and bands as SVG paths, for a chart that is drawn without Plotly."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from contourpy import contour_generator

from model_core.model.expressions import Array


def path(xs: Array, ys: Array, digits: str = ".1f") -> str:
    """A missing value leaves a gap."""
    known = (np.isfinite(xs) & np.isfinite(ys)).tolist()
    points = enumerate(zip(xs.tolist(), ys.tolist(), strict=True))
    return "".join(f"{'L' if i and known[i - 1] else 'M'}{x:{digits}} {y:{digits}}" for i, (x, y) in points if known[i])


def outlines_above(x: Array, y: Array, z: Array, edges: Iterable[float]) -> Iterator[list[Array]]:
    """For each edge, the rings around all that is above it. Painted in turn, they leave no seam between two bands."""
    tracer: Any = contour_generator(x, y, z)
    for edge in edges:
        shapes = zip(*tracer.filled(edge, np.inf), strict=True)
        yield [points[first:last] for points, offsets in shapes for first, last in pairwise(offsets)]
