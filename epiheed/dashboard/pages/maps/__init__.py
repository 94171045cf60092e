"""Maps: R_c, or an outcome, over any two parameters."""
