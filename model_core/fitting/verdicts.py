"""Says in plain words how far a fit can be trusted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from model_core import formatting
from model_core.fitting.covariance import BOUNDS_PRECISION, Z_95
from model_core.fitting.curves import FittedCurve
from model_core.fitting.records import Backtest
from model_core.fitting.reports import Reports
from model_core.fitting.space import ON_BOUND, Space
from model_core.library.presets import PRESETS
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.targets import InitialCount

_STRETCHES = 8
_POOR = 0.2
"""The part of the counts that a fit may misplace, beyond chance, before it is called poor."""


def rmse(residuals: Array) -> float:
    return float(np.sqrt(np.mean(residuals**2)))


def on_bounds(space: Space, point: Array) -> Iterator[str]:
    stuck = []
    for label, place, (low, high) in zip(space.labels, point, space.bounds, strict=True):
        if min(place, 1 - place) < ON_BOUND:
            side, bound = ("lower", low) if place < 0.5 else ("upper", high)
            stuck.append(f"{label} is on its {side} bound, {formatting.significant(bound)}.")
    if stuck:
        yield f"{' '.join(stuck)} A bound is set by hand and not by the reports, so an interval there is a rough guide."


def late_start(space: Space, point: Array) -> Iterator[str]:
    seed = (space.scenario.declaration.seed,)
    for target, value in zip(space.targets, space.values(point[:, None])[:, 0], strict=True):
        if target == InitialCount(seed) and value < 0.5:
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


def poor_fit(poor: Mapping[str, Miss]) -> str:
    """By the name of each series."""
    parts = formatting.listed([formatting.percent(found.part) for found in poor.values()])
    return (
        f"The fit to {formatting.listed(list(poor))} is poor: over the fitted dates the model is off by about {parts} "
        "of what was reported. Do not rely on its figures or their ranges. Check the reports for lumps and gaps, or "
        "try other dates, periods or parameters."
    )


def whose_reports(scenario: Scenario, verb: str = "were") -> Iterator[str]:
    """The likeliest cause of a bad fit, if the setting still describes the place that it came with."""
    preset = PRESETS[scenario.preset] if scenario.preset else None
    if preset and scenario.population == preset.scenario["population"]:
        restarts = " and its restarts" * any(phase.restart is not None for phase in scenario.phases)
        people = f"{formatting.people(scenario.population)} people"
        taken = f"those of {preset.place}, with its {people}{restarts}" if preset.place else f"from a place of {people}"
        yield f"The reports {verb} taken to be {taken}. If they are from elsewhere, give your own place first."


def no_better_than_naive(names: Sequence[str]) -> Iterator[str]:
    """Unlike the backtest's own verdict, this repeats no reported count, and so may go into a link."""
    if names:
        later = formatting.listed(names)
        yield f"The fit does no better on the later {later} than carrying the last two weeks forward."


def backtest(reports: Reports, curve: FittedCurve) -> Backtest | None:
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
