"""How far a fit of constant rates can be trusted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model_core.facts import Fact
from model_core.fitting.covariance import BOUNDS_PRECISION, Z_95
from model_core.fitting.curves import FittedCurve
from model_core.fitting.records import Backtest
from model_core.fitting.reports import Reports
from model_core.fitting.space import ON_BOUND, Space
from model_core.library.presets import PRESETS
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.targets import InitialCount
from model_core.warning import Warning, warning

_STRETCHES = 8
_POOR = 0.2
"""The part of the counts that a fit may misplace, beyond chance, before it is called poor."""


def rmse(residuals: Array) -> float:
    return float(np.sqrt(np.mean(residuals**2)))


def on_bounds(space: Space, point: Array) -> Iterator[Warning]:
    stuck = [
        (label, "lower", low) if place < 0.5 else (label, "upper", high)
        for label, place, (low, high) in zip(space.labels, point, space.bounds.tolist(), strict=True)
        if min(place, 1 - place) < ON_BOUND
    ]
    if stuck:
        yield warning("on-bounds", estimates=stuck)


def late_start(space: Space, point: Array) -> Iterator[Warning]:
    seed = (space.scenario.declaration.seed,)
    for target, value in zip(space.targets, space.values(point[:, None])[:, 0], strict=True):
        if target == InitialCount(seed) and value < 0.5:
            yield warning("late-start", cases=value)


def unidentified(space: Space, point: Array, precision: Array, covariance: Array) -> Iterator[Warning]:
    """Names the parameters that trade off against each other, and then any other that is barely known."""
    deviations = np.sqrt(np.diag(covariance))
    loose = Z_95 * deviations > np.where(space.log, np.minimum(np.log(10) / space.widths, 0.25), 0.25)
    correlated = np.abs(_correlations(covariance)) > 0.95
    alike = np.abs(_correlations(precision - BOUNDS_PRECISION * np.eye(len(point)))) > 0.99999
    tangled = (alike | correlated) & (loose[:, None] | loose)
    np.fill_diagonal(tangled, True)
    groups = np.linalg.matrix_power(tangled, len(point))
    labels = np.array(space.labels, dtype=object)
    for members in dict.fromkeys(tuple(np.flatnonzero(row)) for row in groups if row.sum() > 1):
        yield warning("trade-off", labels=labels[list(members)].tolist())
    if (alone := loose & (groups.sum(axis=1) == 1)).any():
        yield warning("barely-known", labels=labels[alone].tolist())


@dataclass(frozen=True)
class Miss:
    part: float
    """How far off the model is, as a part of what was reported. It is a fit's one error in percent."""
    is_poor: bool


def miss(reports: Reports, curve: FittedCurve) -> Miss:
    """Compares stretches of the fitted dates. A running total hides a wrong shape, so its rises are compared."""
    pair = np.stack([curve.reported, curve.model])[:, : curve.fitted]
    is_total = reports.kind == "cumulative"
    stretches = np.array_split(np.diff(pair, prepend=0) if is_total else pair, min(_STRETCHES, curve.fitted), axis=1)
    reported, model = np.stack([stretch.sum(axis=1) for stretch in stretches], axis=1)
    size, missed = max(np.abs(reported).sum(), 1e-9), np.abs(reported - model).sum()
    shape = (missed - np.sqrt(np.abs(reported)).sum()) / size
    level = rmse(curve.residuals[: curve.fitted]) / rmse(curve.reported[: curve.fitted]) if is_total else 0
    return Miss(float(max(missed / size, level)), bool(shape > _POOR or (level > _POOR and size > 100)))


def whose_reports(scenario: Scenario) -> Warning | None:
    """The likeliest cause of a bad fit, if the setting still describes the place that it came with."""
    preset = PRESETS[scenario.preset] if scenario.preset else None
    if not preset or scenario.population != preset.scenario["population"]:
        return None
    if not preset.place:
        return warning("reports-of-usual-population", population=scenario.population)
    has_restarts = any(phase.restart is not None for phase in scenario.phases)
    code = "reports-of-place-with-restarts" if has_restarts else "reports-of-place"
    return warning(code, place=preset.place, population=scenario.population)


def backtest(reports: Reports, curve: FittedCurve) -> Backtest | None:
    held = slice(curve.fitted, None)
    reported, model = curve.reported[held], curve.model[held]
    if not len(reported):
        return None
    error, naive_error = rmse(reported - model), rmse(reported - curve.naive)
    return Backtest(
        days=(curve.dates[-1] - curve.dates[curve.fitted - 1]).days,
        reported=float(reported[-1]),
        projected=float(model[-1]),
        naive=float(curve.naive[-1]),
        rmse=error,
        naive_rmse=naive_error,
        finding=Fact(
            "errors.all", problems=[_beside_reports(reports, curve), _beside_naive(reports, error, naive_error)]
        ),
    )


def _beside_reports(reports: Reports, curve: FittedCurve) -> Fact:
    if reports.kind == "new":  # one day's count is mostly chance, so they are judged by their sum
        seen, said = curve.reported[curve.fitted :].sum(), curve.model[curve.fitted :].sum()
        counts = Fact("fitting.counts-held-back", projected=said, reported=seen)
    else:
        seen, said = curve.reported[-1], curve.model[-1]
        counts = Fact("fitting.counts-on", projected=said, reported=seen, day=curve.dates[-1])
    if abs(said - seen) <= 0.1 * abs(seen):
        return Fact("fitting.comes-close", series=reports.name, counts=counts)
    if said > seen:
        return Fact("fitting.overshoots", series=reports.name, counts=counts)
    return Fact("fitting.undershoots", series=reports.name, counts=counts)


def _beside_naive(reports: Reports, error: float, naive: float) -> Fact:
    if reports.kind == "current":
        if error < naive:
            return Fact("fitting.beats-last-value", error=error, naive=naive)
        return Fact("fitting.no-better-than-last-value", error=error, naive=naive)
    if error < naive:
        return Fact("fitting.beats-pace", error=error, naive=naive)
    return Fact("fitting.no-better-than-pace", error=error, naive=naive)


def _correlations(matrix: Array) -> Array:
    sizes = np.sqrt(np.maximum(np.diag(matrix), 1e-12))
    return np.asarray(matrix / np.outer(sizes, sizes))
