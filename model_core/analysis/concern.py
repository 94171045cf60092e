"""Concern answers whatever a campaign does: as cases fall, people relax. This takes that answer away.

It is the `response` that a model's document declares.
"""

from model_core.analysis.runs import Run
from model_core.model.declaration import Model
from model_core.model.transmission import transmission
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import LeverFactor, LeverValue, NoOutlook, Target


def fitted_together(model: Model) -> set[str]:
    """The parameters of its strength. A fit that follows the reports sets transmission to make up for them."""
    return {model.response.strength, model.response.level} if model.response else set()


def can_vary(scenario: Scenario, name: str) -> bool:
    """A fit's concern holds only together with its transmission, so to vary it alone would measure nothing."""
    return not (scenario.walk and name in fitted_together(scenario.declaration))


def for_good(model: Model) -> dict[str, float]:
    """The value with which it does not wear off."""
    return {model.response.fades: model.parameters[model.response.fades].allowed[1]} if model.response else {}


def acts(scenario: Scenario) -> bool:
    """Whether the baseline has concern in the days after a today."""
    model = scenario.declaration
    if not (model.response and scenario.today and transmission(model)):
        return False
    return bool(timeline.values_on(scenario.baseline, scenario.first_day)[model.response.strength])


def wears_off(scenario: Scenario) -> bool:
    """Whether it acts, and people relax as cases fall."""
    values = timeline.values_on(scenario.baseline, scenario.first_day)
    return acts(scenario) and all(values[name] < days for name, days in for_good(scenario.declaration).items())


def held_still(baseline: Run) -> dict[Target, float]:
    """For `Run.varied`. People keep up today's care, and neither take more nor relax."""
    scenario, response, name = baseline.scenario, baseline.model.response, transmission(baseline.model)
    assert response
    assert name
    values = timeline.values_on(scenario, scenario.first_day)
    concern = baseline[response.signal][scenario.past_rows - 1]
    damping = (1 + concern / values[response.level]) ** -values[response.strength]
    return {
        LeverValue((response.strength,), since=scenario.first_day): 0.0,
        LeverFactor((name,), since=scenario.first_day): float(damping),
        NoOutlook(): 0,
    }
