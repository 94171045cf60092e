"""Numbers, symbols and scenarios in words. Nothing here is a component."""
