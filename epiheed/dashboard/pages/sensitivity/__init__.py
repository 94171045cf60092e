"""Sensitivity: which parameters matter to an outcome of this scenario."""
