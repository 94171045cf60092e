"""For each feature, its keys in the link and the results that they ask for. Pages and briefings draw on these."""
