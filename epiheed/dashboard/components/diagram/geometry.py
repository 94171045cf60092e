"""Rectangles and lines on a drawing. A point is a complex number: x is its real part, and y runs down."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

Path = Sequence[complex]


@dataclass(frozen=True)
class Rectangle:
    centre: complex
    width: float
    height: float

    @property
    def corner(self) -> complex:
        """The top left one."""
        return self.centre - complex(self.width, self.height) / 2

    def grown(self, margin: float) -> Rectangle:
        return Rectangle(self.centre, self.width + 2 * margin, self.height + 2 * margin)

    def overlaps(self, other: Rectangle) -> bool:
        apart = other.centre - self.centre
        return 2 * abs(apart.real) < self.width + other.width and 2 * abs(apart.imag) < self.height + other.height

    def within(self, start: complex, end: complex) -> tuple[float, float]:
        """The fractions of a line at which it enters and leaves. They are out of order if it misses."""
        enters, leaves, offset, step = 0.0, 1.0, start - self.centre, end - start
        for at, along, half in ((offset.real, step.real, self.width / 2), (offset.imag, step.imag, self.height / 2)):
            if along:
                first, last = sorted(((-half - at) / along, (half - at) / along))
                enters, leaves = max(enters, first), min(leaves, last)
            elif abs(at) >= half:
                return 1.0, 0.0
        return enters, leaves

    def cut_by(self, path: Path) -> bool:
        return any(enters < leaves for enters, leaves in (self.within(*line) for line in pairwise(path)))


def between(source: Rectangle, target: Rectangle, path: Path) -> Path:
    """A path from inside one rectangle to inside another, cut back to their edges."""
    start = path[0] + (path[1] - path[0]) * source.within(path[0], path[1])[1]
    end = path[-2] + (path[-1] - path[-2]) * target.within(path[-2], path[-1])[0]
    return (start, *path[1:-1], end)


def direction(start: complex, end: complex) -> complex:
    return (end - start) / abs(end - start)


def around(rectangles: Sequence[Rectangle]) -> Rectangle:
    corners = [point for r in rectangles for point in (r.corner, 2 * r.centre - r.corner)]
    xs, ys = [point.real for point in corners], [point.imag for point in corners]
    return Rectangle(complex(min(xs) + max(xs), min(ys) + max(ys)) / 2, max(xs) - min(xs), max(ys) - min(ys))
