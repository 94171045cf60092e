"""The page's keys in the link, and the question that they add up to."""

from collections.abc import Mapping

from components.panel.levers import read_period
from components.state import Action, Option, State, campaign_day, one_of, read_outcome
from components.ui import background, ranges
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.model.expressions import Range
from model_core.scenario import Scenario
from model_core.sensitivity import question as questions
from model_core.sensitivity.question import PRCC, Question
from pages.sensitivity import words

JOB = background.Calculation("sensitivity")
WHOLE_RUN = "all"


def _parameter(text: str, scenario: Scenario) -> str:
    return scenario.declaration.parameter(words.bare(text)).name


def _read_varied(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_parameter(name, scenario) for name in text.split(",") if name))


def _read_ranges(text: str, scenario: Scenario) -> dict[str, Range]:
    spans = ranges.read(text)
    for name, span in spans.items():
        _parameter(name, scenario)
        questions.checked_range(scenario, questions.parsed(scenario, name), span)
    return spans


def _whole(key: str, least: int, most: int, default: int, label: str) -> Option[int]:
    return Option(key, lambda text, _: typed.whole_number(text, least, most), lambda _: default, label)


METHOD = Option("sens.method", lambda text, _: one_of(text, words.METHODS, "a method"), lambda _: PRCC, "The method")
OUTCOME = Option("sens.outcome", read_outcome, lambda _: outcomes.R_C, "The outcome")
PHASE: Option[int | None] = Option(
    "sens.phase", lambda t, s: None if t == WHOLE_RUN else read_period(t, s).number, lambda _: None, "The period"
)
DAY = campaign_day("sens.day", "The campaign day")
VARIED: Option[tuple[str, ...]] = Option("sens.vary", _read_varied, lambda _: (), "The choice of parameters")
RANGES: Option[dict[str, Range]] = Option("sens.ranges", _read_ranges, lambda _: {}, "The list of ranges")
SAMPLES = _whole("sens.samples", questions.FEWEST_SAMPLES, limits.SAMPLES, questions.SAMPLES, "The number of samples")
SEED = _whole("sens.seed", 0, questions.LARGEST_SEED, questions.SEED, "The seed")
SHOWN = Option("sens.show", lambda text, s: text and _parameter(text, s), lambda _: "", "The parameter up close")
OPTIONS = (METHOD, OUTCOME, PHASE, DAY, VARIED, RANGES, SAMPLES, SEED, SHOWN)


def question_of(state: State) -> Question:
    edited = {words.bare(name): name for name in state[RANGES]}
    names = [edited.get(name) or questions.usual_name(state.scenario, name) for name in state[VARIED]]
    return questions.ask(
        state.scenario,
        state[OUTCOME],
        method=state[METHOD],
        phase=state[PHASE],
        day=state[DAY],
        vary=names or None,
        ranges={name: span for name, span in state[RANGES].items() if name in names or not names},
        samples=state[SAMPLES],
        seed=state[SEED],
    )


def _edit_range(state: State, key: str, text: str) -> State:
    return state.with_view(RANGES, ranges.edited(state[RANGES], question_of(state).ranges, key, text))


ACTIONS: Mapping[str, Action] = {
    "sensitivity-start": lambda state, *_: JOB.start(state, question_of(state).to_dict()),
    "sensitivity-cancel": JOB.cancel,
    "sens-range": _edit_range,
}
