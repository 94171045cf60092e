"""The language in which a model is written, and what follows from its formulas."""
