"""What a search ends with, before it is checked and written up."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from model_core.model.expressions import Array
from model_core.planning.records import Mix, Status
from model_core.scenario import Scenario


@dataclass(frozen=True)
class Found:
    status: Status
    values: tuple[float, ...]
    scenario: Scenario
    response: tuple[tuple[float, float], ...] = ()
    start: date | None = None
    frontier: tuple[Mix, ...] = ()
    warnings: tuple[str, ...] = ()


def response(x: Array, y: Array) -> tuple[tuple[float, float], ...]:
    return tuple((float(at), float(score)) for at, score in zip(x, y, strict=True) if np.isfinite(score))
