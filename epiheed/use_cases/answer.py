"""What a scenario does against its baseline: its effects, what it costs, and where the outbreak is heading."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date

import numpy as np

from epiheed.words import sentences
from epiheed.words.warnings import all_worded
from model_core.analysis import concern, outcomes
from model_core.analysis.effect import Effect, Spending, effect
from model_core.analysis.judgement import setting
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample
from model_core.errors import InputError
from model_core.fitting import projection
from model_core.scenario import Scenario, reach
from model_core.scenario.fitted import PROJECTED_WEEKS
from model_core.scenario.sbml import as_sbml


def effects(run: Run, baseline: Run, samples: Sequence[Sample] = ()) -> list[Effect]:
    """On the headline's total first, and then on the other key figures."""
    model = run.model
    leading = outcomes.cases_and_deaths(model) if run.scenario.today else [f"cumulative_{model.headline}"]
    names = dict.fromkeys((*leading, *model.key_figures))
    return [effect(run, baseline, name, samples=samples) for name in names]


def spending(price: float | None, run: Run, reference: Run) -> Spending | None:
    """On the people whom `run` reaches and `reference` does not. None without a price, or if there are none."""
    if not price or (people := reach.people_reached(run.scenario) - reach.people_reached(reference.scenario)) < 0.5:
        return None
    if until := reach.outlasts_the_run(run.scenario):
        return Spending(people, price, effects=(), outlasts_until=until)
    if set(run.scenario.parts) != set(reference.scenario.parts):
        return Spending(people, price, effects=())
    totals = outcomes.cases_and_deaths(run.model)
    return Spending(people, price, tuple(effect(run, reference, total, cost=people * price) for total in totals))


def without_concern(baseline: Run) -> Callable[[Run], Effect | None]:
    """A run's effect on the cases if people went on behaving as today; none where that has no meaning.

    The baseline's part is worked out once, as a drag has hundreds of runs.
    """
    given, cases = baseline.scenario, outcomes.cases_and_deaths(baseline.model)[0]
    if not concern.acts(given) or (given.fit and given.first_day <= given.fit.last):  # later weeks' rates would follow
        return lambda _: None
    held = concern.held_still(baseline)
    reference = baseline.varied(held)

    def of_run(run: Run) -> Effect | None:
        changed = set(run.scenario.changed)
        if not changed or changed & set(concern.FITTED) or reference.outcome(cases) < 1:
            return None
        try:
            return effect(run.varied(held), reference, cases)
        except InputError:  # there is no room for one more change
            return None

    return of_run


def next_weeks(baseline: Scenario) -> projection.Projection | None:
    """The reports to expect, if its fit followed them."""
    return projection.project(baseline, PROJECTED_WEEKS)[0] if baseline.walk and baseline.valid_fit else None


def ending(baseline: Run) -> date | None:
    """The day from which fewer than one person is infected, if a fitted outbreak dies out within the run."""
    if not (baseline.scenario.today and baseline.scenario.valid_fit):
        return None
    infected = baseline.total_in(baseline.model.infected)
    return baseline.date(int(np.flatnonzero(infected >= 1).max(initial=0)) + 1) if infected[-1] < 1 else None


def sbml_file(scenario: Scenario) -> bytes:
    """For other simulators, under the name and with the warnings that it has on the pages."""
    notes = ["Written by epiheed. A scenario, not a forecast.", sentences.origin(scenario), *export_warnings(scenario)]
    return as_sbml(scenario, sentences.name_of(scenario), notes)


def export_warnings(scenario: Scenario) -> list[str]:
    return all_worded(setting.warnings(scenario, scenario.declaration.key_figures))
