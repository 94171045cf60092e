"""What a formula in `t` does between the moments at which the solver looks: a short pulse, or a rise without limit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil

import numpy as np

from model_core.model import algebra
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import NUMBER, Array, Expression, in_order
from model_core.model.program import Program
from model_core.scenario.timeline import Segment

_LOOKS_A_DAY, _ENDLESS = 48, 1e100
_BESIDE = np.array([-1e-3, -1e-5, 0, 1e-5, 1e-3])
"""Days around each number of a formula, since a pulse that falls between the looks still starts at one of those."""
_AROUND = np.array([-0.7, -0.45, 0.45, 0.7])
"""Days from a pulse, at which it is over on both sides. A cycle of a day is not, and the solver follows that."""
_FLAT, _LEAST = 0.1, 1e-3
"""What it may differ by there, as a part of its height; and its least height, as a part of its value."""
_ZOOMS, _LOOKS_A_ZOOM, _STILL_RISING = 7, 41, 5
"""Each zoom looks 20 times closer. A pulse levels off in the last two, and a pole still grows by this factor."""


@dataclass(frozen=True)
class Spike:
    place: int
    """Of its formula, among the flows' rates and then the signals' changes."""
    row: int
    is_endless: bool


def spikes(model: Model, segments: Sequence[Segment]) -> Iterator[Spike]:
    """In the segments of one run, at most one for each part of a formula that follows the time alone."""
    for segment in segments if model.depends_on_time else ():
        days = max(segment.first_row - 1, 0), segment.last_row
        for (part, is_bounded), place in _parts(model).items():
            values = tuple((name, float(np.ravel(segment.values[name])[0])) for name in part.names if name != TIME)
            time, is_endless = _spike(part, values, *days) or (None, False)
            if time is not None and not (is_endless and is_bounded):
                yield Spike(place, max(ceil(time), 1), is_endless)


@lru_cache(maxsize=32)
def _parts(model: Model) -> dict[tuple[Expression, bool], int]:
    """Each with whether the state may bound it, as under a min, and the place of the first formula that has it."""
    apart, found = algebra.separation(model.index), dict[tuple[Expression, bool], int]()
    seen = set[tuple[Expression, bool]]()

    def visit(formula: Expression, is_bounded: bool, place: int) -> None:
        if (formula, is_bounded) in seen:  # a term may be used many times over
            return
        seen.add((formula, is_bounded))
        if TIME in (factor := apart(formula)[0]).names:
            found.setdefault((factor, is_bounded), place)
            return
        for side, term in enumerate(formula.operands):
            is_plain = formula.kind in ("+", "-", "*") or (formula.kind, side) == ("/", 0)
            if TIME in term.names:
                visit(term, is_bounded or not is_plain, place)

    for place, formula in enumerate((*model.rates, *model.signal_changes)):
        visit(formula, False, place)
    return found


@lru_cache(maxsize=1024)
def _spike(part: Expression, values: tuple[tuple[str, float], ...], first: int, last: int) -> tuple[float, bool] | None:
    """The time of the first, and whether it has no limit."""
    program = Program([part])

    def at(times: Array) -> Array:
        return np.broadcast_to(program({**dict(values), TIME: times})[0], times.shape).clip(-_ENDLESS, _ENDLESS)

    numbers = [*(one.value for one in in_order([part]) if one.kind == NUMBER), *(value for _, value in values)]
    times = np.r_[np.linspace(first, last, _LOOKS_A_DAY * (last - first) + 1), np.add.outer(numbers, _BESIDE).ravel()]
    times = times[(first <= times) & (times <= last)]
    middle, around = at(times), at(np.add.outer(_AROUND, times))
    if (is_endless := np.abs(middle) >= _ENDLESS).any():
        return float(times[is_endless].min()), True
    with np.errstate(all="ignore"):
        height = np.maximum(middle - around.max(axis=0), around.min(axis=0) - middle)
        is_spike = (np.ptp(around, axis=0) < _FLAT * height) & (height > _LEAST * np.abs(around).max(axis=0))
    if not is_spike.any():
        return None
    is_first = is_spike & (times < times[is_spike].min() + 1)
    time, reach, tops = float(times[np.where(is_first, height, 0).argmax()]), 1 / _LOOKS_A_DAY, []
    for _ in range(_ZOOMS):
        near = time + np.linspace(-reach, reach, _LOOKS_A_ZOOM)
        sizes = np.nan_to_num(np.abs(at(near)))
        time, reach = float(near[sizes.argmax()]), reach / 20
        tops.append(float(sizes.max()))
    return round(time, 6), tops[-1] >= _ENDLESS or tops[-1] > _STILL_RISING * tops[-3]
