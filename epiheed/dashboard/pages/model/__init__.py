"""Model: how the model works, and what it says about a small outbreak. All of it derives from the declaration."""
