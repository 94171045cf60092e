"""Charts of runs and of reported counts, as pure functions of results."""
