"""Plan: what it takes to meet a goal."""
