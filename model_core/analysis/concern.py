"""Concern answers whatever a campaign does: as cases fall, people relax. This takes that answer away."""

from model_core.analysis.runs import Run
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Target


def acts(scenario: Scenario) -> bool:
    """Whether the baseline has concern in the days after a today."""
    if scenario.model != "outbreak" or not scenario.today:
        return False
    return bool(timeline.values_on(scenario.baseline, scenario.first_day)["kappa"])


def held_still(baseline: Run) -> dict[Target, float]:
    """For `Run.varied`. People keep up today's care, and neither take more nor relax."""
    scenario = baseline.scenario
    values, concern = timeline.values_on(scenario, scenario.first_day), baseline["concern"][scenario.past_rows - 1]
    return {
        Target("value", ("kappa",), since=scenario.first_day): 0.0,
        Target("factor", ("R_0",), since=scenario.first_day): float(
            (1 + concern / values["alarm"]) ** -values["kappa"]
        ),
    }
