"""The comparison's keys in the link."""

from epiheed.dashboard.components.state import State, ViewKey, flag, one_of
from epiheed.dashboard.views.compare import comparison
from epiheed.dashboard.views.compare.comparison import MODES
from epiheed.words.templates import Sentence, say
from model_core import typed
from model_core.analysis import comparisons
from model_core.analysis.comparisons import MOST
from model_core.library.models import MODELS
from model_core.scenario import Scenario

# A slot holds a copy of a scenario, or one of these, which follow the panel.
BASELINE, CURRENT, EMPTY = "baseline", "current", "none"


def _slot(key: str, default: str) -> ViewKey[Scenario | str]:
    def read(text: str, _: Scenario) -> Scenario | str:
        return text if text in (BASELINE, CURRENT, EMPTY) else comparisons.unpacked(text)

    return ViewKey(key, read, lambda _: default, Sentence("A compared scenario"))


def _read_series(text: str, scenario: Scenario) -> str:
    """The compared scenarios need not be of the panel's model."""
    known = (name for model in (scenario.declaration, *MODELS.values()) for name in comparison.comparable([model]))
    return one_of(text, dict.fromkeys(known), say("a series that can be compared"))


SLOTS = [_slot(key, default) for key, default in zip(comparisons.SLOTS, (BASELINE, CURRENT, *[EMPTY] * 4), strict=True)]
REFERENCE = ViewKey(
    "compare.to", lambda text, _: typed.whole_number(text, 1, MOST), lambda _: 1, Sentence("The reference")
)
MODE = ViewKey(
    "compare.as",
    lambda text, _: one_of(text, MODES, say("a way to compare")),
    lambda _: "value",
    Sentence("The measure"),
)
LOG = flag(comparisons.LOG_KEY, Sentence("The comparison's log scale"))
SERIES = ViewKey(
    comparisons.SERIES_KEY,
    _read_series,
    lambda scenario: f"cumulative_{scenario.declaration.headline}",
    Sentence("The compared series"),
)
KEYS = (*SLOTS, REFERENCE, MODE, LOG, SERIES)


def all_held(state: State) -> list[Scenario | str]:
    return [held for slot in SLOTS if (held := state[slot]) != EMPTY]
