"""What a few cases would do in a population free of the disease, with behaviour held as it is on one day."""

import math
from dataclasses import dataclass

import numpy as np

from model_core.analysis import reproduction
from model_core.analysis.runs import Run
from model_core.lazy import lazy
from model_core.model.declaration import Infection, Model, Split
from model_core.model.expressions import Array, Value, Values
from model_core.scenario.timeline import Period
from model_core.solver.equations import flow_rates, infectiousness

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
    values: Values
    share: float
    """The protected share."""

    @lazy
    def control_number(self) -> float:
        return float(self._number_at(self.share))

    @lazy
    def contributions(self) -> dict[str, float]:
        """The infections that one case causes while in each infectious class. They add up to R_c."""
        susceptible = reproduction.disease_free(self.model, self.share)
        return {
            name: float(reproduction.reproduction_number(self.model, self.values, susceptible, {name: weight}))
            for name, weight in self._weights.items()
        }

    @lazy
    def jacobian(self) -> Array:
        """The infected block, F − V, in the order of `model.infected`. Arrivals are no part of it."""
        at = {name: i for i, name in enumerate(self.model.infected)}
        susceptible = reproduction.disease_free(self.model, self.share)
        weights = np.array([self._weights.get(name, 0.0) for name in at])
        block = np.zeros((len(at), len(at)))
        for flow, rate in zip(self.model.flows, flow_rates(self.model, self.values), strict=True):
            if isinstance(flow, Infection):
                block[at[str(flow.target)]] += susceptible[str(flow.source)] * rate * weights
            elif flow.source in at:
                block[at[flow.source], at[flow.source]] -= rate
                if flow.target in at:
                    block[at[flow.target], at[flow.source]] += rate
        return block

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
    def infected_arrivals(self) -> float:
        """Each day, for each inhabitant. Above 0, the population cannot stay free of the disease."""
        rates = zip(self.model.flows, flow_rates(self.model, self.values), strict=True)
        return float(sum(rate for flow, rate in rates if flow.source is None and flow.target in self.model.infected))

    @lazy
    def threshold(self) -> Threshold:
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

    @property
    def _weights(self) -> dict[str, Value]:
        return dict(zip(self.model.force.weights, infectiousness(self.model, self.values), strict=True))

    def _number_at(self, share: Value) -> Array:
        protection = self.model.protection
        values = self.values if isinstance(protection, Split) else {**self.values, protection.name: share}
        return reproduction.reproduction_number(self.model, values, reproduction.disease_free(self.model, share))


def disease_free_on(run: Run, period: Period, day: float) -> DiseaseFree:
    """The population behind R_c on a campaign day of a period."""
    share, values = reproduction.on_campaign_day(run.model, run.segments, period, run.starting_share(period), day)
    return DiseaseFree(run.model, values, float(share))
