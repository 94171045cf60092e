"""Present: one chart and a few sliders in large type, for a projector."""
