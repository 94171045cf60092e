"""Step 3: from cells to the days that they stand for."""
