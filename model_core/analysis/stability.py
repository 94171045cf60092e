"""What a few cases would do in a population free of the disease, with behaviour held as it is on one day."""

import math
from dataclasses import dataclass, replace

import numpy as np

from model_core.analysis import disease_free
from model_core.analysis.reproduction import reproduction_number
from model_core.analysis.runs import Run
from model_core.errors import InputError, Problem
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.library.models import is_own
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array, Value, Values
from model_core.model.generations import ENDLESS, generations
from model_core.model.program import Program
from model_core.scenario.timeline import Period
from model_core.solver.equations import flow_rates
from model_core.solver.faults import of_rates
from model_core.warning import Warning, warning

_ROUNDING = 1e-12
"""A growth rate smaller than this, per day, cannot be told from 0."""


@dataclass(frozen=True)
class Threshold:
    """R_c with nobody and with everybody protected, and the share between them at which it is 1, if any."""

    with_nobody: float
    with_everybody: float
    share: float | None


@dataclass(frozen=True)
class DiseaseFree:
    model: Model
    state: Values
    values: Values

    @property
    def share(self) -> float:
        """The protected share."""
        return float(disease_free.protected_share(self.model, self.state, self.values))

    @property
    def immune_share(self) -> float:
        return 1 - self._people(self.model.susceptible) / self._people(self.model.names)

    def with_share(self, share: float) -> "DiseaseFree":
        """With another part of the susceptible protected."""
        return replace(self, state=disease_free.with_protected_share(self.model, self.state, share))

    @lazy
    def control_number(self) -> float:
        return float(reproduction_number(self.model, self.values, self.state))

    def depends_on(self, name: str) -> bool:
        """Whether R_c would differ with a signal, or `t`, at another value. It takes a reservoir to be empty."""
        if name in self.model.routes.absent:
            return False
        others: Array = self.state[name] + np.arange(1, 400, dtype=np.float64)
        moved = reproduction_number(self.model, self.values, {**self.state, name: others})
        return bool((moved != self.control_number).any())

    @lazy
    def contributions(self) -> dict[str, float]:
        """The infections that one case causes in each infectious class, and by each reservoir. They add up to R_c."""
        found = generations(self.model)
        size = len(found.forces)
        parts = self._worked_out(found.parts).reshape(len(found.sources), size, size)
        amounts = zip(found.sources, _along_the_leading_direction(parts) if found.sources else [], strict=True)
        return {name: math.inf if amount > ENDLESS else amount for name, amount in amounts if name in self.states}

    @property
    def jacobian(self) -> Array:
        """The infected block, F − V, in the order of `states`. Arrivals are no part of it."""
        return np.asarray(self.blocks[0] - self.blocks[1])

    @lazy
    def eigenvalues(self) -> list[complex]:
        """Per day, the largest real part first."""
        return sorted(map(complex, np.linalg.eigvals(self.jacobian)), key=lambda z: (-z.real, -z.imag))

    @property
    def growth_rate(self) -> float:
        """Per day. It is finite even where R_c is unlimited, and 0 below R_c = 1 if some class is never left."""
        rate = self.eigenvalues[0].real
        return rate if abs(rate) > _ROUNDING else 0.0

    @property
    def doubling_or_halving_time(self) -> float:
        """In days; infinite where the number infected does neither."""
        return math.log(2) / abs(self.growth_rate) if self.growth_rate else math.inf

    @property
    def generation_time(self) -> float | None:
        """The mean days from being infected to infecting another. None where R_c is 0 or has no limit."""
        return _generation(*self.blocks)[1] if 0 < self.control_number < math.inf else None

    @property
    def responding_time(self) -> float | None:
        """The days in which cases answer a change in transmission: the generation time, if there is no reservoir.

        A quick route shows a change long before a slow one does, so it is the harmonic mean of the two routes' times.
        """
        (new, moves), whole = self.blocks, self.generation_time
        is_direct = ~np.isin(self.states, self.model.routes.reservoirs)
        if whole is None or is_direct.all() or not new[:, is_direct].any():
            return whole
        number, direct = _generation(new * is_direct, moves)
        share = number / self.control_number
        by_reservoir = (whole - share * direct) / (1 - share) if share < 1 else whole
        return 1 / (share / direct + (1 - share) / max(by_reservoir, direct))

    @property
    def infected_arrivals(self) -> float:
        """Each day, for each inhabitant. Above 0, the population cannot stay free of the disease."""
        rates = zip(self.model.flows, flow_rates(self.model)(self._known), strict=True)
        arriving = sum(rate for flow, rate in rates if flow.source is None and flow.target in self.model.infected)
        return float(arriving) / self._people(self.model.names)

    @lazy
    def herd_threshold(self) -> float:
        """The immune share, spread evenly, that brings R_c to 1; 0 if none is needed."""
        all_susceptible = disease_free.made_up_of(self.model, self.state, self.model.susceptible)
        number = reproduction_number(self.model, self.values, all_susceptible)
        return 1 - 1 / max(float(number), 1)

    @lazy
    def threshold(self) -> Threshold:
        """For a model with protection."""
        nobody, everybody = float(self._number_at(0.0)), float(self._number_at(1.0))
        if (nobody > 1) == (everybody > 1):
            return Threshold(nobody, everybody, None)
        # A search, not a formula: R_c may be unlimited at one end, and need not be linear in a parameter.
        low, high = 0.0, 1.0
        for _ in range(4):
            shares = np.linspace(low, high, 1001)
            crossed = int(np.argmax((self._number_at(shares) > 1) != (nobody > 1)))
            low, high = float(shares[crossed - 1]), float(shares[crossed])
        return Threshold(nobody, everybody, high if nobody > 1 else low)

    def defeat(self) -> Warning | None:
        """Why R_c has no value, or is not above 1 exactly when an outbreak grows."""
        found, states = generations(self.model), self.model.routes.states
        new, moves = np.array(found.blocks(self._known), dtype=float).reshape(2, len(states), len(states))
        if not (has_slopes := np.isfinite(new + moves).all(axis=0)).all():
            return warning("infection-has-no-slope", name=states[has_slopes.argmin()])
        year = self.state[TIME] + np.arange(366.0)
        if np.any(found.slowest_decay({**self._known, TIME: year})[0] < 0):
            slowest = min(self.model.routes.reservoirs, key=lambda name: moves.diagonal()[states.index(name)])
            return warning("reservoir-multiplies", name=slowest)
        if new.min() < 0 and not (self.control_number - 1) * self.growth_rate >= 0:
            return warning("infection-is-lowered", name=states[new.min(axis=0).argmin()])
        without_slope = (name for name, column in zip(states, new.T, strict=True) if not column.any())
        flat = next(filter(self._infects_once_common, without_slope), None)
        return warning("infection-starts-flat", name=flat) if flat else None

    def _infects_once_common(self, name: str) -> bool:
        """Whether some level of this state alone would raise a rate of infection."""
        if name not in self.model.routes.absent:
            return False
        levels = np.r_[0, 10.0 ** np.arange(-6, 13, 2)]
        rates = flow_rates(self.model)({**self._known, name: levels})
        entering = (np.broadcast_to(rates[place], levels.shape) for place in self.model.routes.infecting)
        return any((rate[1:] > 2 * rate[0]).any() for rate in entering)

    @property
    def _known(self) -> Values:
        return {**self.values, **self.state}

    @lazy
    def states(self) -> list[str]:
        """The infected compartments, and those other states that lead to infection with these values."""
        every, leads_to = self.model.routes.states, (self._all_blocks != 0).any(axis=0)
        kept = np.isin(every, self.model.infected)
        while (more := leads_to[kept].any(axis=0) & ~kept).any():
            kept |= more
        return [name for name, is_kept in zip(every, kept, strict=True) if is_kept]

    @lazy
    def blocks(self) -> Array:
        """F and V, in the order of `states`."""
        kept = np.isin(self.model.routes.states, self.states)
        return self._all_blocks[:, kept][:, :, kept]

    @lazy
    def _all_blocks(self) -> Array:
        size = len(self.model.routes.states)
        return self._worked_out(generations(self.model).blocks).reshape(2, size, size)

    def _worked_out(self, program: Program) -> Array:
        if is_own(self.model) and (fault := next(of_rates(self.model, self._known), None)):
            raise InputError(Problem(Fact("analysis.where-nobody-is-infected", problem=fault.fact), fault.blame))
        if not np.isfinite(entries := np.array(program(self._known), dtype=float)).all():
            raise InputError(Fact("analysis.rate-has-no-slope"))
        return entries

    def _people(self, names: tuple[str, ...]) -> float:
        return float(sum(self.state[name] for name in names))

    def _number_at(self, share: Value) -> Array:
        model = self.model
        if isinstance(model.protection, str):
            return reproduction_number(model, {**self.values, model.protection: share}, self.state)
        return reproduction_number(model, self.values, disease_free.with_protected_share(model, self.state, share))


def _generation(new: Array, moves: Array) -> tuple[float, float]:
    """The spectral radius of F·V⁻¹, and the mean days of a generation, from what an extra exit takes off it."""
    more, less = (
        float(np.abs(np.linalg.eigvals(np.linalg.solve(moves + rate * np.eye(len(new)), new))).max())
        for rate in (1e-7, 2e-7)
    )
    return (more, math.log(more / less) / 1e-7) if less else (0, 1)


def _along_the_leading_direction(parts: Array) -> list[float]:
    """Shares a matrix's spectral radius among the parts that add up to it, by its two leading eigenvectors."""
    whole = parts.sum(axis=0)
    (values, rights), (transposed, lefts) = np.linalg.eig(whole), np.linalg.eig(whole.T)
    left, right = np.abs(lefts[:, transposed.real.argmax()]), np.abs(rights[:, values.real.argmax()])
    overlap = float(left @ right)
    return [float(left @ part @ right) / overlap if overlap else 0.0 for part in parts]


def disease_free_on(run: Run, period: Period, day: float) -> DiseaseFree:
    """The population behind R_c on a campaign day of a period."""
    run.control_number(period, day)  # which refuses a rate that has no value
    return DiseaseFree(run.model, *run.disease_free(period, day))
