"""The Model page's keys in the link."""

from epiheed.dashboard.components.panel.levers import read_period
from epiheed.dashboard.components.state import ViewKey, one_of, r_c_day
from epiheed.words.templates import Sentence, say
from model_core import typed
from model_core.scenario.timeline import Period

EDITOR = "model-editor"
"""The id of the fold that holds the model's document."""
SPEEDS = ("2", "10", "50")
"""Days a second."""

SHOWN_DAY: ViewKey[int | None] = ViewKey(
    "model.play",
    lambda text, s: typed.whole_number(text, 0, s.days) if text else None,
    lambda _: None,
    Sentence("The flow diagram's day"),
)
SPEED = ViewKey(
    "model.speed",
    lambda text, _: one_of(text, SPEEDS, say("a speed")),
    lambda _: "10",
    Sentence("The speed of playing"),
)
PHASE: ViewKey[Period | None] = ViewKey("model.phase", read_period, lambda _: None, Sentence("The model page's period"))
DAY = r_c_day("model.day", Sentence("The model page's campaign day"))
KEYS = (PHASE, DAY, SHOWN_DAY, SPEED)
