"""Explore's keys in the link. Present and Embed chart the same series."""

from epiheed.dashboard.components.charts import run_charts
from epiheed.dashboard.components.panel import chance, chosen, uncertain
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.state import SETTING_NAME, ViewKey, flag, one_of
from epiheed.words.templates import Sentence, say
from model_core.analysis import outcomes
from model_core.model.declaration import Model
from model_core.scenario import Scenario


def _series(model: Model) -> tuple[str, ...]:
    return (*outcomes.series_names(model), *outcomes.weekly(model))


def _read_series(text: str, scenario: Scenario) -> str:
    return one_of(text, _series(scenario.declaration), say("a series of this model"))


SERIES = ViewKey("chart", _read_series, run_charts.main_series, Sentence("The main chart"))
CHANCE_SERIES = ViewKey("chance.chart", _read_series, chance.total, Sentence("The chart of the runs"))
LOG = flag("log", Sentence("The log scale"))
NO_DATA = flag("nodata", Sentence("Hiding reported data"))
KEYS = (SERIES, CHANCE_SERIES, LOG, NO_DATA, *chosen.KEYS)

SHARED_VIEW = (SETTING_NAME, PERIOD, SERIES, LOG, CHANCE_SERIES, *chosen.KEYS, *uncertain.KEYS, *chance.KEYS)
"""What goes into a link to Explore from another page."""
