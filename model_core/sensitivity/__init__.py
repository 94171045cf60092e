"""Which parameters matter to an outcome: PRCC, Sobol indices and elasticities."""
