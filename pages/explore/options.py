"""Explore's keys in the link. Present and Embed chart the same series."""

from components.charts import run_charts
from components.panel.levers import PERIOD
from components.state import Option, flag, one_of
from model_core.analysis import outcomes
from model_core.model.declaration import Model


def _series(model: Model) -> tuple[str, ...]:
    return (*outcomes.series_names(model), *outcomes.weekly(model))


SERIES = Option(
    "chart",
    lambda text, s: one_of(text, _series(s.declaration), "a series of this model"),
    run_charts.main_series,
    "The main chart",
)
LOG = flag("log", "The log scale")
NO_DATA = flag("nodata", "Hiding reported data")
OPTIONS = (SERIES, LOG, NO_DATA)

SHARED_VIEW = (PERIOD, SERIES, LOG)
"""What goes into a link to Explore from another page."""
