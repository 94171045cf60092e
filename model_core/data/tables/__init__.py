"""Step 2: the table within a grid, and what its columns seem to hold."""
