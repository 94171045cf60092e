"""Step 5: from the chosen cells to one value a date."""
