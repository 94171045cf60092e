"""Step 4: the columns and rows of one series, by the layout of the table."""
