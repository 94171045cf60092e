"""Calibrates a scenario to reported counts."""
