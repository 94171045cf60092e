"""The scenario: a setting plus an intervention, validated and immutable."""

from model_core.scenario.schema import VERSION, Change, Phase, Scenario

__all__ = ["VERSION", "Change", "Phase", "Scenario"]
