"""What percent changes in a lever do."""
