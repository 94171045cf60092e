"""Says in plain words how far a fit can be trusted."""

from collections.abc import Iterator

import numpy as np

from model_core import formatting
from model_core.fitting.covariance import BOUNDS_PRECISION, Z_95
from model_core.fitting.curves import Curve
from model_core.fitting.records import Backtest
from model_core.fitting.reports import Reports
from model_core.fitting.space import ON_BOUND, Space
from model_core.model.expressions import Array

_STRETCHES = 8
_POOR = 0.2
"""The part of the counts that a fit may misplace, beyond chance, before it is called poor."""


def rmse(residuals: Array) -> float:
    return float(np.sqrt(np.mean(residuals**2)))


def on_bounds(space: Space, point: Array) -> Iterator[str]:
    for label, place, (low, high) in zip(space.labels, point, space.bounds, strict=True):
        if min(place, 1 - place) < ON_BOUND:
            side, bound = ("lower", low) if place < 0.5 else ("upper", high)
            yield (
                f"{label} is on its {side} bound, {formatting.significant(bound)}. The bound set this value, not the "
                "reports, so its interval is only a rough guide."
            )


def late_start(space: Space, point: Array) -> Iterator[str]:
    seed = (space.scenario.declaration.seed,)
    for target, value in zip(space.targets, space.values(point[:, None])[:, 0], strict=True):
        if (target.kind, target.names) == ("initial", seed) and value < 0.5:
            yield (
                f"The first cases come out as {formatting.significant(value, 2)} of a person. The outbreak probably "
                "began later than the scenario does: start it later, and fit again."
            )


def unidentified(space: Space, point: Array, precision: Array, covariance: Array) -> Iterator[str]:
    """Names the parameters that trade off against each other, and then any other that is barely known."""
    deviations = np.sqrt(np.diag(covariance))
    loose = Z_95 * deviations > np.where(space.log, np.minimum(np.log(10) / space.widths, 0.25), 0.25)
    correlated = np.abs(_correlations(covariance)) > 0.95
    alike = np.abs(_correlations(precision - BOUNDS_PRECISION * np.eye(len(point)))) > 0.99999
    tangled = (alike | correlated) & (loose[:, None] | loose)
    np.fill_diagonal(tangled, True)
    groups = np.linalg.matrix_power(tangled, len(point))
    labels = np.array([f"“{label}”" for label in space.labels])
    for members in dict.fromkeys(tuple(np.flatnonzero(row)) for row in groups if row.sum() > 1):
        yield (
            f"The data cannot tell {formatting.listed(labels[list(members)].tolist())} apart: a change in one is "
            "made up by a change in another. Fix one at a known value, and do not quote them separately."
        )
    if (alone := loose & (groups.sum(axis=1) == 1)).any():
        yield (
            f"The data say little about {formatting.listed(labels[alone].tolist())}: very different values fit about "
            "as well. Fix what is known from elsewhere, or add another series."
        )


def poor_fit(reports: Reports, curve: Curve) -> Iterator[str]:
    """Compares stretches of the fitted dates. A running total hides a wrong shape, so its rises are compared."""
    pair = np.stack([curve.reported, curve.model])[:, : curve.fitted]
    if reports.kind == "cumulative":
        pair = np.diff(pair, prepend=0)
    stretches = np.array_split(pair, min(_STRETCHES, curve.fitted), axis=1)
    reported, model = np.stack([stretch.sum(axis=1) for stretch in stretches], axis=1)
    size, missed = np.abs(reported).sum(), np.abs(reported - model).sum()
    shape = (missed - np.sqrt(np.abs(reported)).sum()) / size
    level = rmse(curve.residuals[: curve.fitted]) / rmse(curve.reported[: curve.fitted])
    if shape > _POOR or (reports.kind == "cumulative" and level > _POOR and size > 100):
        yield (
            f"The fit to {reports.name} is poor: over the fitted dates the model is off by about "
            f"{formatting.percent(max(missed / size, level * (reports.kind == 'cumulative')))} of what was reported. "
            "Do not rely on the estimates or their intervals. Free other parameters, add a phase, or fit fewer dates."
        )


def backtest(reports: Reports, curve: Curve) -> Backtest | None:
    held = slice(curve.fitted, None)
    reported, model = curve.reported[held], curve.model[held]
    if not len(reported):
        return None
    error, naive_error = rmse(reported - model), rmse(reported - curve.naive)
    # One day's new count is mostly chance, so new counts are judged by their sum.
    seen, said = (reported.sum(), model.sum()) if reports.kind == "new" else (reported[-1], model[-1])
    close = abs(said - seen) <= 0.1 * abs(seen)
    how = "comes close" if close else "overshoots" if said > seen else "undershoots"
    when = "over the held-back dates" if reports.kind == "new" else f"on {formatting.day(curve.dates[-1])}"
    naive = "the last value staying put" if reports.kind == "current" else "the last two weeks' pace carrying on"
    verdict = (
        f"In the backtest of {reports.name} the model {how}: {formatting.people(said)} {when}, against "
        f"{formatting.people(seen)} reported. It does {'better' if error < naive_error else 'no better'} than a naive "
        f"projection, with {naive} (typical error {formatting.people(error)} against {formatting.people(naive_error)})."
    )
    return Backtest(
        days=(curve.dates[-1] - curve.dates[curve.fitted - 1]).days,
        reported=float(reported[-1]),
        projected=float(model[-1]),
        naive=float(curve.naive[-1]),
        rmse=error,
        naive_rmse=naive_error,
        verdict=verdict,
    )


def _correlations(matrix: Array) -> Array:
    sizes = np.sqrt(np.maximum(np.diag(matrix), 1e-12))
    return np.asarray(matrix / np.outer(sizes, sizes))
