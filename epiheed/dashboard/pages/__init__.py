"""A folder a feature. Dash finds and registers the `page.py` of each; `site` holds what they share."""
