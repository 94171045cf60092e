"""Reported counts: reading them from files, and where they come from."""
