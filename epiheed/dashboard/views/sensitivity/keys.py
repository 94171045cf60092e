"""The page's keys in the link, and the request that they add up to."""

from collections.abc import Mapping

from epiheed.dashboard.components.panel.levers import read_period
from epiheed.dashboard.components.state import Action, State, ViewKey, one_of, r_c_day, read_outcome
from epiheed.dashboard.components.ui import background, ranges
from epiheed.dashboard.views.sensitivity import words
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.analysis.concern import can_vary
from model_core.analysis.sampling import default_ranges
from model_core.model.expressions import Range
from model_core.scenario import Scenario
from model_core.scenario.offered import offered
from model_core.scenario.slider_terms import terms_of
from model_core.sensitivity import request as requests
from model_core.sensitivity.request import ELASTICITY, PRCC, Request

JOB = background.Calculation("sensitivity")
WHOLE_RUN = "all"
_PART_OF_SLIDER = 0.25


def _parameter(text: str, scenario: Scenario) -> str:
    return scenario.declaration.parameter(words.bare(text)).name


def _read_varied(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_parameter(name, scenario) for name in text.split(",") if name))


def _read_ranges(text: str, scenario: Scenario) -> dict[str, Range]:
    spans = ranges.read(text)
    for name, span in spans.items():
        _parameter(name, scenario)
        requests.checked_range(scenario, requests.parsed(scenario, name), span)
    return spans


def _whole(key: str, least: int, most: int, default: int, label: Sentence) -> ViewKey[int]:
    return ViewKey(key, lambda text, _: typed.whole_number(text, least, most), lambda _: default, label)


METHOD = ViewKey(
    "sens.method", lambda text, _: one_of(text, words.METHODS, say("a method")), lambda _: PRCC, Sentence("The method")
)
OUTCOME = ViewKey("sens.outcome", read_outcome, lambda _: outcomes.R_C, Sentence("The outcome"))
PHASE: ViewKey[int | None] = ViewKey(
    "sens.phase",
    lambda t, s: None if t == WHOLE_RUN else read_period(t, s).number,
    lambda _: None,
    Sentence("The period"),
)
DAY = r_c_day("sens.day", Sentence("The campaign day"))
VARIED: ViewKey[tuple[str, ...]] = ViewKey(
    "sens.vary", _read_varied, lambda _: (), Sentence("The choice of parameters")
)
RANGES: ViewKey[dict[str, Range]] = ViewKey("sens.ranges", _read_ranges, lambda _: {}, Sentence("The list of ranges"))
SAMPLES = _whole(
    "sens.samples", requests.FEWEST_SAMPLES, limits.SAMPLES, requests.SAMPLES, Sentence("The number of samples")
)
SEED = _whole("sens.seed", 0, requests.LARGEST_SEED, requests.SEED, Sentence("The seed"))
SHOWN = ViewKey(
    "sens.show", lambda text, s: text and _parameter(text, s), lambda _: "", Sentence("The parameter up close")
)
KEYS = (METHOD, OUTCOME, PHASE, DAY, VARIED, RANGES, SAMPLES, SEED, SHOWN)


def given_ranges(state: State) -> dict[str, Range]:
    """The user's own, and one for each lever at 0: it has none around its value, but is what a campaign would move."""
    scenario, own = state.scenario, state[RANGES]
    if state[VARIED] or state[METHOD] == ELASTICITY:
        return own
    ranged = {words.bare(name) for name in (*default_ranges(scenario), *own)}
    levers = offered(scenario, scenario.declaration.levers)
    unused = (name for name in levers if name not in ranged and can_vary(scenario, name))
    return own | {name: _modest_range(scenario, name) for name in unused}


def _modest_range(scenario: Scenario, name: str) -> Range:
    """Over their whole sliders, the levers together would end the outbreak in nearly every sample."""
    terms = terms_of(scenario, name)
    low, high = terms.everyday.slider if terms else scenario.declaration.parameters[name].slider
    number = low + _PART_OF_SLIDER * (high - low)
    return 0, terms.value(number) if terms else number


def request_of(state: State) -> Request:
    scenario, edited = state.scenario, {words.bare(name): name for name in state[RANGES]}
    names = [edited.get(name) or requests.usual_name(scenario, name) for name in state[VARIED]]
    return requests.ask(
        scenario,
        state[OUTCOME],
        method=state[METHOD],
        phase=state[PHASE],
        day=state[DAY],
        vary=names or None,
        ranges={name: span for name, span in given_ranges(state).items() if name in names or not names},
        samples=state[SAMPLES],
        seed=state[SEED],
    )


def _edit_range(state: State, key: str, text: str) -> State:
    return state.with_view(RANGES, ranges.edited(state.scenario, state[RANGES], request_of(state).ranges, key, text))


ACTIONS: Mapping[str, Action] = {
    "sensitivity-start": lambda state, *_: JOB.start(state, request_of(state).to_dict()),
    "sensitivity-cancel": JOB.cancel,
    "sens-range": _edit_range,
}
