"""Lessons: predict, then see what the model says. The glossary is here too."""
