"""A model's values and assumptions."""
