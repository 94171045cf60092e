"""What ships with epiheed: the models, their presets, and the evidence that they are the papers'."""
