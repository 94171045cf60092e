"""The loss of all the series together, at any points of the space."""

from collections.abc import Callable, Sequence

import numpy as np

from model_core.fitting.losses import Loss
from model_core.fitting.reports import Reports
from model_core.fitting.space import Space
from model_core.model.expressions import Array

_FAR = 1e60
"""The residual of a run that is not allowed. Sums of its square are still finite."""


def modelled(space: Space, series: Sequence[Reports], points: Array) -> Array:
    """All series end to end, as `[report, point]`."""
    last = max(int(reports.rows[-1]) for reports in series)
    return space.solved(points, last, lambda runs: np.vstack([reports.modelled(runs) for reports in series]))


def apart(series: Sequence[Reports], stacked: Array) -> list[Array]:
    return np.split(stacked, np.cumsum([len(reports.rows) for reports in series])[:-1])


class Objective:
    def __init__(self, space: Space, losses: Sequence[Loss], on_runs: Callable[[int], None]) -> None:
        self.space, self.losses = space, losses
        self.series = [loss.reports for loss in losses]
        self.runs = 0
        self._on_runs = on_runs

    def modelled(self, points: Array) -> list[Array]:
        self.runs += points.shape[1]
        self._on_runs(self.runs)
        return apart(self.series, modelled(self.space, self.series, points))

    def residuals(self, points: Array) -> Array:
        rows = sum(len(loss.values) for loss in self.losses)
        return self._where_allowed(points, rows, lambda loss, run: loss.residuals(run))

    def relative_residuals(self, points: Array) -> Array:
        """On a scale on which growth is a straight line, so that a poor start still leads somewhere."""
        rows = sum(len(reports.values) for reports in self.series)
        return self._where_allowed(
            points, rows, lambda loss, run: np.arcsinh(loss.reports.values[:, None] / 10) - np.arcsinh(run / 10)
        )

    def cost(self, points: Array) -> Array:
        return np.asarray((self.residuals(points) ** 2).sum(axis=0))

    def tune(self, point: Array) -> None:
        for loss, run in zip(self.losses, self.modelled(point[:, None]), strict=True):
            loss.tune(run)

    def _where_allowed(self, points: Array, rows: int, measure: Callable[[Loss, Array], Array]) -> Array:
        found = np.full((rows, points.shape[1]), _FAR)
        if (fine := self.space.allowed(points)).any():
            runs = self.modelled(points[:, fine])
            found[:, fine] = np.vstack([measure(loss, run) for loss, run in zip(self.losses, runs, strict=True)])
        return np.asarray(np.clip(found, -_FAR, _FAR))
