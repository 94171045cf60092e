"""Embed: a sentence, a few sliders and one chart, to sit in a frame on a course page."""
