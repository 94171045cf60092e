"""What ships with epiheed: the models, their presets, and the channels of campaigns."""
