"""What following the reports needs to know of a disease. All of it is derived from the model and the setting."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from model_core.analysis import disease_free
from model_core.analysis.runs import Runs
from model_core.analysis.stability import DiseaseFree
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array
from model_core.model.generations import generations
from model_core.model.transmission import transmission
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import InitialCount, SettingValue, Target
from model_core.scenario.varied import Batch
from model_core.solver.equations import flow_rates, signal_changes

_ILLNESS = timedelta(730)
"""By when an infection has had all its consequences."""
_LONGEST_STAY = 365
"""For a compartment that nobody leaves."""
_TELLS = 0.001
"""A parameter is one of severity if deaths rise by at least this power of it."""


@dataclass(frozen=True)
class Disease:
    setting: Scenario
    """On the first day of the run, with nobody infected."""

    @property
    def model(self) -> Model:
        return self.setting.declaration

    @lazy
    def transmission(self) -> str:
        name = transmission(self.model)
        assert name, "a model that has none is given one before it is fitted"
        return name

    @lazy
    def values(self) -> dict[str, float]:
        return {name: float(value) for name, value in timeline.values_on(self.setting, self.setting.start).items()}

    @lazy
    def state(self) -> dict[str, float]:
        return {name: float(count) for name, count in timeline.initial_state(self.setting).items()} | {TIME: 0.0}

    @lazy
    def at_risk(self) -> float:
        return sum(self.state[name] for name in self.model.susceptible)

    @lazy
    def _free(self) -> DiseaseFree:
        """With transmission at 1 and no response, since the setting's own may be 0, and the fit sets both."""
        response = {self.model.response.strength: 0.0} if self.model.response else {}
        return DiseaseFree(self.model, self.state, {**self.values, **response, self.transmission: 1.0})

    @property
    def number_for_each(self) -> float:
        """The reproduction number for each unit of transmission, with no response."""
        return self._free.control_number

    def number_after(self, days: float) -> float:
        """The same once behaviour has gone on changing by itself for so many days, as in the papers' models."""
        free = self._free
        return replace(free, state=disease_free.after(self.model, free.state, free.values, days)).control_number

    @lazy
    def responding_days(self) -> float:
        if not (days := self._free.responding_time):
            raise InputError(Fact("fitting.no-generations"))
        return days

    @property
    def can_infect(self) -> list[str]:
        """The infectious compartments, and those from which people go on to one."""
        found = set(generations(self.model).infectious)
        while (
            earlier := {f.source for f in self.model.flows if f.target in found and f.source}
            & set(self.model.infected) - found
        ):
            found |= earlier
        return [name for name in self.model.infected if name in found]

    @property
    def arrivals(self) -> float:
        """Infected people a day."""
        return self._free.infected_arrivals * self.setting.population

    @lazy
    def waning(self) -> float:
        """The rate at which those who have had it stop being immune, or leave."""
        rates = zip(self.model.flows, flow_rates(self.model)({**self.values, **self.state}), strict=True)
        return sum(float(rate) for flow, rate in rates if flow.source and flow.source == self.model.after_infection)

    def growing(self, rate: float) -> dict[str, float]:
        """The infected, and the reservoirs, for each daily infection, in an outbreak that grows at this rate a day.

        They are the leading eigenvector of the infected states' Jacobian. It has none at a fall that is faster than
        people leave those states, so that is the fastest that is used.
        """
        new, moves = self._free.blocks
        moves = moves + np.diag(np.where(moves.diagonal() > 0, 0, 1 / _LONGEST_STAY))
        staying = np.linalg.inv(moves + max(rate, -moves.diagonal().min() / 2) * np.eye(len(moves)))
        numbers, vectors = np.linalg.eig(new @ staying)
        entering = abs(vectors[:, numbers.real.argmax()])
        amounts = zip(self._free.states, (staying @ entering / entering.sum()).clip(0).tolist(), strict=True)
        return {name: amount for name, amount in amounts if name in self.model.routes.absent}

    def each_infection(self, count: str) -> float:
        """How many of a count, such as deaths, come of one infection."""
        return 1.0 if count == "infections" else float(self._consequences[count][0])

    @lazy
    def severity(self) -> tuple[str, ...]:
        """The parameters that make an infection deadlier. Those that only make death come sooner are left out."""
        deaths, *halved = self._consequences["deaths"]
        return tuple(name for name, less in zip(self.model.severity, halved, strict=True) if less < deaths / 2**_TELLS)

    @lazy
    def _consequences(self) -> Mapping[str, Array]:
        """Of one infection that is not passed on: as the setting is, and with each parameter of severity halved."""
        model, size = self.model, self.state[self.model.names[0]] / 1000
        runs = 2 * (1 + len(model.severity))  # each with and without the infected, as others may arrive or die
        staying = np.array([self._steady.get(name, 0) for name in self._free.states])
        entering = dict(zip(self._free.states, (self._free.blocks[1] @ staying).clip(0), strict=True))
        draws: dict[Target, Array] = {SettingValue((self.transmission,)): np.zeros(runs)}
        everybody = sum(entering[name] for name in model.infected)
        for name in model.infected:
            draws[InitialCount((name,))] = size * (entering[name] / everybody) * (np.arange(runs) % 2)
        for place, name in enumerate(model.severity, 1):
            draws[SettingValue((name,))] = self.values[name] * np.where(np.arange(runs) // 2 == place, 0.5, 1)
        constant = {"parameters": self.values, "phases": (), "end": self.setting.start + _ILLNESS}
        solved = Runs.of(Batch.of(self.setting.model_copy(update=constant), draws))
        totals = {count: solved.outcome(f"cumulative_{count}") for count in model.counts}
        return {count: (total[1::2] - total[::2]) / size for count, total in totals.items()}

    def signal_after(self, name: str, level: float, infections: float, days: float) -> float:
        """Where a signal is after some days of so many daily infections. It is taken to near its goal steadily."""
        infected = {compartment: count * infections for compartment, count in self._steady.items()}
        first = self.model.names[0]
        state = {**self.state, **infected, first: max(self.state[first] - self.model.people_among(infected), 0)}
        step, place = 1e-6 * level + 1e-12, list(self.model.signals).index(name)
        changes = signal_changes(self.model)({**self.values, **state, name: np.array([level, level + step])})[place]
        change, nearby = np.broadcast_to(changes, 2)
        pull = max(float(change - nearby) / step, 1e-9)
        return max(level - float(change * np.expm1(-pull * days)) / pull, 0)

    @lazy
    def _steady(self) -> dict[str, float]:
        return self.growing(0)
