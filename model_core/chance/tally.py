"""What a page needs of a scenario's runs by chance, as JSON can hold it, since a job may have made them."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache
from hashlib import sha256
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from model_core import limits
from model_core.analysis import outcomes
from model_core.chance.runs import Chance, ChanceRuns, Runner
from model_core.chance.shares import Share
from model_core.fields import Frozen
from model_core.model.expressions import Array
from model_core.scenario import Scenario

SAMPLES = 20
LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)
RUNS_IN_BANDS = 1_000
"""The first so many. More would take memory, and not change the picture."""
Line = tuple[float | None, ...]


class Request(Frozen):
    scenario: dict[str, Any]
    chance: Chance
    total: str
    """The running total that gives an outbreak's size."""
    series: str | None = None

    @property
    def key(self) -> str:
        return sha256(self.model_dump_json().encode()).hexdigest()[:32]


class Tally(Frozen):
    start: date
    sizes: Annotated[tuple[int, ...], Field(min_length=1)]
    ended: tuple[int | None, ...]
    """For each run, as `ChanceRuns.ended`."""
    quantiles: tuple[Line, ...] = ()
    """The series at each of `LEVELS`. Like the sizes, a running total counts only what follows any today."""
    samples: tuple[Line, ...] = ()
    """The series in the first runs."""

    def more_than(self, size: float) -> Share:
        return Share.of(np.array(self.sizes) > size)

    def over_by(self, day: date) -> Share:
        return Share.of(np.array(self.ended, float) <= (day - self.start).days)

    def undecided(self, size: float) -> Share:
        """The runs that are still going at the end, and have yet to pass this size."""
        return Share.of(np.isnan(np.array(self.ended, float)) & (np.array(self.sizes) <= size))


def work(request: Request) -> float:
    """About how many events it takes; infinite if far more than a page has time for."""
    return _work(request.model_dump_json())


def tally(request: Request) -> Tally:
    """The last few are kept, as a page asks again whenever its threshold or its date changes."""
    return _tally(request.model_dump_json())


@lru_cache(maxsize=256)
def _work(text: str) -> float:
    request = Request.model_validate_json(text)
    return Runner(Scenario.from_dict(request.scenario), request.chance).work(limits.PAGE_EVENTS)


@lru_cache(maxsize=32)
def _tally(text: str) -> Tally:
    return counted(Request.model_validate_json(text))


def counted(
    request: Request, most_events: int = limits.EVENTS, progress: Callable[[int], None] = lambda _: None
) -> Tally:
    """`progress` is told how many more runs have been made."""
    scenario, series = Scenario.from_dict(request.scenario), request.series

    def read(runs: ChanceRuns) -> tuple[Array, Array, Array]:
        is_charted = series and runs.numbers[0] < RUNS_IN_BANDS
        curves = _from_today(runs, series) if series and is_charted else np.empty((scenario.days + 1, 0))
        return runs.outcome(request.total).copy(), runs.ended(), curves  # a view would keep every trajectory

    chunks = []
    for chunk in Runner(scenario, request.chance, most_events).reduced(read):
        chunks.append(chunk)
        progress(len(chunk[0]))
    sizes, ended, curves = (np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True))
    ordered = np.sort(curves[:, :RUNS_IN_BANDS], axis=1)
    ranks = np.rint(np.array(LEVELS) * (ordered.shape[1] - 1)).astype(int) if ordered.size else []
    return Tally(
        start=scenario.start,
        sizes=tuple(sizes.tolist()),
        ended=_line(ended),
        quantiles=tuple(_line(ordered[:, rank]) for rank in ranks),
        samples=tuple(map(_line, curves[:, :SAMPLES].T)),
    )


def _from_today(runs: ChanceRuns, series: str) -> Array:
    values, past = runs.series(series), runs.scenario.past_rows
    return (values - values[past - 1]).clip(0) if past and outcomes.is_total(series) else values.copy()


def _line(values: Array) -> tuple[Any, ...]:
    return tuple(np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist())
