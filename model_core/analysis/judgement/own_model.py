"""What people get wrong in a model that still runs. These are warnings, as a stored model must always open."""

from collections.abc import Iterator
from itertools import islice

from model_core.analysis.runs import Run
from model_core.analysis.stability import DiseaseFree
from model_core.errors import InputError
from model_core.library.models import is_own
from model_core.model import slips
from model_core.model.declaration import Model
from model_core.scenario import Scenario, timeline
from model_core.solver.timing import spikes
from model_core.warning import Warning, warning

_MOST_OF_A_KIND = 5


def warnings(scenario: Scenario) -> list[Warning]:
    if not is_own(model := scenario.declaration):
        return []
    return [*_of_its_flows(model), *islice(_pulses(scenario), 1), *filter(None, [without_r_c(scenario)])]


def _of_its_flows(model: Model) -> list[Warning]:
    totals = [
        warning("rate-for-each-person", flow=place + 1, source=model.flows[place].source, corrected=corrected)
        for place, corrected in slips.total_rates(model).items()
    ]
    dead = [warning("dead-among-the-living", compartment=name) for name in slips.holding_the_dead(model)]
    return [*totals[:_MOST_OF_A_KIND], *dead[:_MOST_OF_A_KIND]]


def _pulses(scenario: Scenario) -> Iterator[Warning]:
    model, flows = scenario.declaration, len(scenario.declaration.flows)
    for spike in spikes(model, timeline.segments(scenario.without_campaigns)):
        when = scenario.start + spike.row * timeline.ONE_DAY
        if spike.place < flows:
            yield warning("short-pulse-in-flow", flow=spike.place + 1, when=when)
        else:
            yield warning("short-pulse-in-signal", signal=list(model.signals)[spike.place - flows], when=when)


def without_r_c(scenario: Scenario) -> Warning | None:
    """How the model defeats the rule for R_c, with the values of any date, if it does."""
    if not is_own(scenario.declaration):
        return None
    run = Run(scenario.without_campaigns)
    try:
        state, _ = run.disease_free(run.periods[0])
        found = (DiseaseFree(run.model, state, segment.values).defeat() for segment in run.segments)
        return next(filter(None, found), None)
    except InputError:  # which the result itself tells of
        return None
