"""Explore's keys in the link. Present and Embed chart the same series."""

from components.panel.levers import PERIOD
from components.state import Option, flag, one_of
from model_core.analysis import outcomes

SERIES = Option(
    "chart",
    lambda text, s: one_of(text, outcomes.series_names(s.declaration), "a series of this model"),
    lambda s: f"daily_{s.declaration.headline}",
    "The main chart",
)
LOG = flag("log", "The log scale")
NO_DATA = flag("nodata", "Hiding reported data")
OPTIONS = (SERIES, LOG, NO_DATA)

SHARED_VIEW = (PERIOD, SERIES, LOG)
"""What goes into a link to Explore from another page."""
