"""Where people are on one day of a run, and how fast they are moving."""

from dataclasses import dataclass
from datetime import date

from model_core.analysis.runs import Run
from model_core.model.declaration import Flow, Infection
from model_core.solver.equations import TINY, flow_rates, infectiousness


@dataclass(frozen=True)
class Snapshot:
    day: int
    date: date
    people: dict[str, float]
    """By compartment and running total."""
    flows: list[float]
    """People a day as the day ends, in the order of the model's flows."""


def snapshot(run: Run, day: int) -> Snapshot:
    model = run.model
    values = next(segment.values for segment in run.segments if day <= segment.last_row)
    people = {name: float(run[name][day]) for name in model.index}
    weights = zip(model.force.weights, infectiousness(model, values), strict=True)
    force = sum(float(w) * people[name] for name, w in weights) / (sum(people[name] for name in model.mixing) + TINY)

    def drawn_from(flow: Flow) -> float:
        if flow.source is None:
            return sum(people[name] for name in model.names)
        return people[flow.source] * (force if isinstance(flow, Infection) else 1)

    rates = zip(model.flows, flow_rates(model, values), strict=True)
    return Snapshot(day, run.date(day), people, [float(rate) * drawn_from(flow) for flow, rate in rates])
