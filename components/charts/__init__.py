"""Plotly figures, as pure functions of results. They are plain dicts, which are far quicker to build and send."""
