"""Many runs of a scenario by chance, on all cores, reduced to what is wanted as they are made."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from model_core import limits
from model_core.analysis import batch
from model_core.analysis.runs import Runs
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import Frozen
from model_core.fitting.uncertainty import Uncertainty
from model_core.lazy import lazy
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Draws
from model_core.scenario.varied import Batch
from model_core.solver import events

T = TypeVar("T")

RUNS, LARGEST_SEED = 1_000, 2**32 - 1
_CHUNK_NUMBERS = 2**19
"""How many numbers of trajectory a thread holds at once: 4 MB."""
_PILOT_RUNS, _PILOT_EVENTS = 24, 1_000_000
"""The runs by which the work is judged, and the most events that each may have."""


class NoRunError(InputError):
    """Every run was left out."""


class Chance(Frozen):
    """How the runs are made. Scenarios with the same seed have the same luck until they differ."""

    runs: Annotated[int, Field(ge=1, le=limits.RUNS)] = RUNS
    seed: Annotated[int, Field(ge=0, le=LARGEST_SEED)] = 1
    uncertainty: Uncertainty | None = None
    """With it, each run also has its own draw of the parameters. A scenario's fit gives such draws unasked."""

    def anew(self) -> "Chance":
        """With the next seed."""
        return self.model_copy(update={"seed": (self.seed + 1) % (LARGEST_SEED + 1)})

    def has_draws(self, scenario: Scenario) -> bool:
        return bool(self.uncertainty or Uncertainty().fit_of(scenario))

    def draws(self, scenario: Scenario) -> Draws:
        if not self.has_draws(scenario):
            return {}
        source = (self.uncertainty or Uncertainty()).model_copy(update={"count": self.runs, "seed": self.seed})
        return source.draws(_without_luck(scenario))


def _without_luck(scenario: Scenario) -> Scenario:
    """A walk has its own stand-ins for luck and for dying out, which would now count twice."""
    if not (scenario.fit and scenario.walk):
        return scenario
    walk = scenario.walk.model_copy(update={"chance": 0, "over": 0})
    return scenario.model_copy(update={"fit": scenario.fit.model_copy(update={"walk": walk})})


@dataclass(frozen=True, kw_only=True)
class ChanceRuns(Runs):
    """Series and outcomes are read as from any other runs."""

    numbers: NDArray[np.int64]
    """Which of all the runs these are, counted from 0."""
    simulated: events.Simulated

    @lazy
    def states(self) -> Array:
        return self.simulated.states

    @property
    def _has_states(self) -> bool:
        return True

    def ended(self) -> Array:
        """The row from which nobody is infected to the end, or NaN if there is none. It is never before a today."""
        infected = sum(self.series(name) for name in self.model.infected)
        rows = np.arange(self.scenario.days + 1)[:, None]
        first_without = np.where(np.asarray(infected) > 0, rows + 1, 0).max(axis=0)
        today = max(self.scenario.past_rows - 1, 0)
        return np.where(first_without > self.scenario.days, np.nan, np.maximum(first_without, today))


class Runner:
    """Holds the luck and the draws of a scenario, so that variants of it can have the same."""

    def __init__(self, scenario: Scenario, chance: Chance, most_events: int = limits.EVENTS) -> None:
        self.scenario, self.chance = scenario, chance
        self._streams = events.streams(chance.seed, chance.runs)
        self._most_in_a_run = min(most_events // chance.runs, limits.EVENTS_A_RUN)

    @lazy
    def draws(self) -> Draws:
        return self.chance.draws(self.scenario)

    def reduced(self, read: Callable[[ChanceRuns], T], scenario: Scenario | None = None) -> Iterator[T]:
        """What `read` makes of each chunk of runs. A run is left out if its draw and the changes do not go together."""
        scenario = scenario or self.scenario
        return self._chunks(scenario, self._allowed(scenario), read, self._most_in_a_run)

    def work(self, most: int) -> float:
        """About how many events all the runs will have, judging by the first few. Infinite if far above `most`."""
        in_a_run = min(10 * most // self.chance.runs, _PILOT_EVENTS, self._most_in_a_run)
        try:
            first = self._allowed(self.scenario)[:_PILOT_RUNS]
            works = list(self._chunks(self.scenario, first, lambda runs: runs.simulated.work, in_a_run))
        except events.TooManyEventsError:
            return np.inf
        return float(np.concatenate(works).mean()) * self.chance.runs

    def _allowed(self, scenario: Scenario) -> NDArray[np.int64]:
        numbers = np.flatnonzero(batch.allowed(scenario, self.draws)) if self.draws else np.arange(self.chance.runs)
        if not numbers.size:
            raise NoRunError(Fact("solver.no-draw-left"))
        return numbers

    def _chunks(
        self, scenario: Scenario, numbers: NDArray[np.int64], read: Callable[[ChanceRuns], T], most_work: int
    ) -> Iterator[T]:
        size = max(_CHUNK_NUMBERS // ((scenario.days + 1) * len(scenario.declaration.index)), 1)
        draws = self.draws

        def simulate(first: int) -> T:
            chunk = numbers[first : first + size]
            drawn = Batch.of(scenario, {target: values[chunk] for target, values in draws.items()})
            segments = timeline.segments(drawn)
            simulated = events.simulate(drawn, timeline.with_outlook(drawn, segments), self._streams[chunk], most_work)
            return read(ChanceRuns(drawn, segments, len(chunk), numbers=chunk, simulated=simulated))

        return batch.on_all_cores(simulate, range(0, len(numbers), size))
