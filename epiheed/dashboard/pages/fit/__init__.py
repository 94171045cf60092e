"""Fit: read reported counts, and calibrate the scenario to them."""
