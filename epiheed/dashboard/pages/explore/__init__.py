"""Explore: the scenario against its baseline, over time."""
