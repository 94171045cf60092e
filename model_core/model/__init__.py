"""The language in which a model is declared: its parameters, compartments and flows."""
