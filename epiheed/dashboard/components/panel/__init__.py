"""The scenario's controls, which stay in place from page to page, and what they do."""
