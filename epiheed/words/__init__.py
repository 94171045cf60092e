"""Facts in words, for every surface. Nothing here is a component, and nothing decides a result."""
