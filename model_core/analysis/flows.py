"""Where people are on one day of a run, and how fast they are moving."""

from dataclasses import dataclass
from datetime import date

from model_core.analysis.runs import Run
from model_core.model.declaration import TIME
from model_core.solver.equations import flow_rates


@dataclass(frozen=True)
class Snapshot:
    day: int
    date: date
    people: dict[str, float]
    """By compartment, signal and running total."""
    flows: list[float]
    """People a day as the day ends, in the order of the model's flows."""


def snapshot(run: Run, day: int) -> Snapshot:
    model = run.model
    values = run.values_in(day)
    people = {name: float(run[name][day]) for name in model.index}
    rates = zip(model.flows, flow_rates(model)({**values, **people, TIME: float(day)}), strict=True)
    moving = [float(rate) * (people[flow.source] if flow.source else 1) for flow, rate in rates]
    return Snapshot(day, run.date(day), people, moving)
