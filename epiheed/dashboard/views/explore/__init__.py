"""The scenario against its baseline, over time."""
