"""A teacher's own lesson: made from scenarios in the panel, kept in the browser, and shared as a link or a file."""
