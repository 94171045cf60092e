"""Step 6: what the series is, whose it is, and a line to check it by."""
