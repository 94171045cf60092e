"""Reported counts, and the scenario fitted to them."""
