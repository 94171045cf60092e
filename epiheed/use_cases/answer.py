"""What a scenario does against its baseline: its effects, what it costs, and where the outbreak is heading."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from functools import cache

import numpy as np

from epiheed.words import campaigns, sentences
from epiheed.words.language import ENGLISH, speaking
from epiheed.words.warnings import all_worded
from model_core.analysis import concern, outcomes
from model_core.analysis.effect import Effect, Spending, effect, leading
from model_core.analysis.judgement import setting
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample
from model_core.errors import InputError
from model_core.fitting import projection
from model_core.scenario import Scenario, reach
from model_core.scenario.campaigns import outlay
from model_core.scenario.fitted import PROJECTED_WEEKS
from model_core.scenario.sbml import as_sbml
from model_core.scenario.targets import OtherCampaigns, without_fatigue


def effects(run: Run, baseline: Run, samples: Sequence[Sample] = ()) -> list[Effect]:
    """On the headline's total first, and then on the other key figures."""
    names = dict.fromkeys((*leading(run.scenario), *run.model.key_figures))
    return [effect(run, baseline, name, samples=samples) for name in names]


def spending(price: float | None, run: Run, reference: Run) -> Spending | None:
    """On the campaigns of `run`, unless `reference` has the same; or else on the further people whom it reaches.

    None if there are none, or they have no cost. `price` is for each person reached.
    """
    own, other = run.scenario, reference.scenario
    if own.campaigns != other.campaigns and (spent := outlay(own, own.campaigns)).contacted:
        if spent.cost is None:
            return None
        people, cost, price, reference = (
            float(spent.contacted),
            float(spent.cost),
            None,
            without_campaigns(run, reference),
        )
    elif price and (people := reach.people_reached(own) - reach.people_reached(other)) >= 0.5:
        cost = people * price
    else:
        return None
    if (until := reach.outlasts_the_run(own)) or set(own.parts) != set(reference.scenario.parts):
        return Spending(people, cost, price, effects=(), outlasts_until=until)
    totals = outcomes.cases_and_deaths(run.model)
    return Spending(people, cost, price, tuple(effect(run, reference, total, cost=cost) for total in totals))


def without_campaigns(run: Run, known: Run) -> Run:
    """`known` is a run that may be that one already."""
    return known if run.scenario.without_campaigns == known.scenario else run.varied({OtherCampaigns(): 0})


def lost_to_fatigue(reference: Run, outcome: str) -> Callable[[Run], float]:
    """How many more a run's campaigns would avert if nobody gave up.

    What follows from `reference`, which has no campaign, is worked out once, as a drag has hundreds of runs.
    """
    tireless = without_fatigue(reference.scenario)
    tireless_reference = cache(lambda: reference.varied(tireless))

    def of_run(run: Run) -> float:
        before = without_campaigns(run, reference)
        try:
            tireless_before = tireless_reference() if before is reference else before.varied(tireless)
            kept_up = effect(run.varied(tireless), tireless_before, outcome)
        except InputError:  # there is no room for one more change
            return 0
        return kept_up.averted - effect(run, before, outcome).averted

    return of_run


def without_concern(run: Run, baseline: Run) -> Effect | None:
    """The effect on the leading total if people went on behaving as today; none where that has no meaning.

    For the effect of campaigns alone, `baseline` has the scenario's other changes.
    """
    given, total, changed = baseline.scenario, leading(run.scenario)[0], set(run.scenario.changed)
    if not concern.acts(given) or (given.fit and given.first_day <= given.fit.last):  # later weeks' rates would follow
        return None
    if not changed or changed & concern.fitted_together(run.model):
        return None
    held = concern.held_still(baseline)
    try:
        found = effect(run.varied(held), baseline.varied(held), total)
    except InputError:  # there is no room for one more change
        return None
    return found if found.baseline >= 1 else None


def next_weeks(baseline: Scenario) -> projection.Projection | None:
    """The reports to expect, if its fit followed them."""
    return projection.project(baseline, PROJECTED_WEEKS)[0] if baseline.walk and baseline.valid_fit else None


def ending(baseline: Run) -> date | None:
    """The day from which fewer than one person is infected, if a fitted outbreak dies out within the run."""
    if not (baseline.scenario.today and baseline.scenario.valid_fit):
        return None
    infected = baseline.infected()
    return baseline.date(int(np.flatnonzero(infected >= 1).max(initial=0)) + 1) if infected[-1] < 1 else None


def sbml_file(scenario: Scenario) -> bytes:
    """For other simulators, under the name and with the warnings that it has on the pages in English."""
    with speaking(ENGLISH):
        notes = [
            "Written by epiheed. A scenario, not a forecast.",
            sentences.origin(scenario),
            *export_warnings(scenario),
        ]
        notes += [
            f"Events carry, in steps, the campaign of {campaigns.in_words(scenario, one)}."
            for one in scenario.campaigns
        ]
        return as_sbml(scenario, sentences.name_of(scenario), notes)


def export_warnings(scenario: Scenario) -> list[str]:
    return all_worded(setting.warnings(scenario, scenario.declaration.key_figures))
