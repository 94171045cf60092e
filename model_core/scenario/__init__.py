"""The scenario: a setting plus an intervention, validated and immutable."""

from model_core.scenario.checked import Scenario
from model_core.scenario.intervention import Campaign, Change, Option
from model_core.scenario.schema import VERSION, Phase

__all__ = ["VERSION", "Campaign", "Change", "Option", "Phase", "Scenario"]
