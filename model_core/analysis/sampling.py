"""Plausible ranges of the parameters, and Latin hypercube draws within them."""

from collections.abc import Mapping

import numpy as np

from model_core import limits
from model_core.analysis import batch
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Array, Range
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import differs_between_phases, phase_value
from model_core.scenario.offered import offered
from model_core.scenario.targets import Draws, Target
from model_core.scenario.varied import assigned

USUAL_WIDTH = 0.5
_REDRAWS = 200


def default_ranges(scenario: Scenario, width: float | None = None) -> dict[str, Range]:
    """A range for every parameter that can vary, keyed `NAME`, or `scale.NAME` where it differs between phases.

    With a `width`, each is that part of its value to either side. Without, it is the paper's range where
    there is one, and else half its value to either side. All are cut to what is allowed. A parameter at 0
    has no range unless the paper gives one.
    """
    ranges, periods, reach = {}, timeline.periods(scenario), USUAL_WIDTH if width is None else width
    for name in offered(scenario, scenario.declaration.parameters):
        parameter = scenario.declaration.parameters[name]
        value, (least, most) = max(phase_value(scenario, name, period) for period in periods), parameter.allowed
        if differs_between_phases(scenario, name):
            ranges[f"scale.{name}"] = (1 - reach, min(1 + reach, most / value))
        elif width is None and parameter.sampling:
            ranges[name] = parameter.sampling
        elif value:
            ranges[name] = (max(value * (1 - reach), least), min(value * (1 + reach), most))
    return ranges


def latin_hypercube(scenario: Scenario, ranges: Mapping[Target, Range], count: int, seed: int) -> Draws:
    """One draw in each of `count` equal slices of every range.

    A draw that breaks a constraint, such as c + r ≤ 1, is replaced by a uniform one that does not.
    """
    if count not in range(1, limits.SAMPLES + 1):
        raise InputError(Fact("analysis.samples-out-of-range", most=limits.SAMPLES, count=count))
    rng = np.random.default_rng(seed)
    points = stratified(len(ranges), count, rng)
    strays = np.arange(count)
    for _ in range(_REDRAWS):
        strays = strays[~batch.allowed(scenario, scaled(ranges, points[:, strays]))]
        if not strays.size:
            return scaled(ranges, points)
        points[:, strays] = rng.random((len(ranges), strays.size))
    raise InputError(_too_few(scenario, ranges, points[:, strays]))


def stratified(size: int, count: int, rng: np.random.Generator) -> Array:
    """`[size, count]` points of the unit cube, with one in each equal slice of every side."""
    # This is all that scipy.stats.qmc.LatinHypercube does, and importing scipy.stats takes over a second.
    slices = rng.permuted(np.tile(np.arange(count, dtype=float), (size, 1)), axis=1)
    return np.asarray((slices + rng.random(slices.shape)) / count)


def scaled(ranges: Mapping[Target, Range], points: Array) -> Draws:
    """From the unit cube, `[target, draw]`."""
    return {target: low + (high - low) * row for (target, (low, high)), row in zip(ranges.items(), points, strict=True)}


def _too_few(scenario: Scenario, ranges: Mapping[Target, Range], points: Array) -> Fact:
    for point in points.T[:20]:
        try:
            assigned(scenario, {target: float(v[0]) for target, v in scaled(ranges, point[:, None]).items()})
        except InputError as error:
            return Fact("analysis.too-few-draws-such-as", problem=error.fact)
    return Fact("analysis.too-few-draws")
