"""Concern answers whatever a campaign does: as cases fall, people relax. This takes that answer away."""

from model_core.analysis.runs import Run
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import LeverFactor, LeverValue, Target

FITTED = ("kappa", "alarm")
"""The parameters of its strength. A fit that follows the reports sets `R_0` to make up for them."""
FOR_GOOD = 36_500.0
"""As the days for concern to wear off."""


def can_vary(scenario: Scenario, name: str) -> bool:
    """A fit's concern holds only together with its R_0, so to vary it alone would measure nothing."""
    return not (scenario.walk and name in FITTED)


def acts(scenario: Scenario) -> bool:
    """Whether the baseline has concern in the days after a today."""
    if scenario.model != "outbreak" or not scenario.today:
        return False
    return bool(timeline.values_on(scenario.baseline, scenario.first_day)["kappa"])


def wears_off(scenario: Scenario) -> bool:
    """Whether it acts, and people relax as cases fall."""
    return acts(scenario) and bool(timeline.values_on(scenario.baseline, scenario.first_day)["fade_days"] < FOR_GOOD)


def held_still(baseline: Run) -> dict[Target, float]:
    """For `Run.varied`. People keep up today's care, and neither take more nor relax."""
    scenario = baseline.scenario
    values, concern = timeline.values_on(scenario, scenario.first_day), baseline["concern"][scenario.past_rows - 1]
    return {
        LeverValue(("kappa",), since=scenario.first_day): 0.0,
        LeverFactor(("R_0",), since=scenario.first_day): float((1 + concern / values["alarm"]) ** -values["kappa"]),
    }
