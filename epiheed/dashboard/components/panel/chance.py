"""The switch for chance, what is asked of the runs, and where they are made: at once, or in a job."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from pydantic import ValidationError

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.state import Action, Node, State, ViewKey, flag
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.background import Calculation, Record
from epiheed.use_cases import options
from epiheed.words import chances, effects, formatting
from epiheed.words.formatting import quoted
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say
from epiheed.words.warnings import worded
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.analysis.judgement import luck
from model_core.chance import tally
from model_core.chance.runs import LARGEST_SEED, Chance
from model_core.chance.tally import Request, Tally
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.solver import events

JOB = Calculation("chance")
_LUCK_MATTERS = Sentence("Luck matters here")
_DRAWN = Sentence("Each run has its own luck and its own draw from {source}.")
_DRAWN_WITH_DOUBT = Sentence("Each run has its own luck and its own draw from {source}, and allows for {doubt}.")
_FEWEST_RUNS, _USUAL_DAYS = 100, 90


def _read_size(text: str, _: Scenario) -> int | None:
    if not text.strip():
        return None
    if not ((size := typed.people(text)).is_integer() and 0 <= size <= 1e12):
        raise InputError(say("{given} must be a whole number of people, like 50.", given=quoted(text)))
    return int(size)


def _read_day(text: str, scenario: Scenario) -> date:
    day = typed.calendar_date(text) if text.strip() else _usual_day(scenario)
    if not scenario.first_day <= day <= scenario.end:
        dates = formatting.dates(scenario.first_day, scenario.end)
        raise InputError(say("It must be within {dates}, or change the end.", dates=dates))
    return day


def _usual_day(scenario: Scenario) -> date:
    day = scenario.first_day + timedelta(_USUAL_DAYS)
    return day if day + timedelta(7) < scenario.end else scenario.end


def _read_runs(text: str, _: Scenario) -> int:
    if not ((runs := typed.people(text)).is_integer() and _FEWEST_RUNS <= runs <= limits.PAGE_RUNS):
        most = formatting.whole(limits.PAGE_RUNS)
        raise InputError(
            say("A page makes {least} to {most} runs, not {given}.", least=_FEWEST_RUNS, most=most, given=quoted(text))
        )
    return int(runs)


def _read_switch(text: str, scenario: Scenario) -> bool:
    if is_on := _SWITCH.read(text, scenario):
        events.check_available()
    return is_on


_SWITCH = flag("chance", Sentence("Chance"))
ON = replace(_SWITCH, read=_read_switch)
SIZE: ViewKey[int | None] = ViewKey("chance.above", _read_size, lambda _: None, Sentence("The threshold"))
DAY = ViewKey("chance.by", _read_day, _usual_day, Sentence("The “Over by” date"))
RUNS = ViewKey("chance.runs", _read_runs, lambda _: Chance().runs, Sentence("The number of runs"))
SEED = ViewKey(
    "chance.seed", lambda text, _: typed.whole_number(text, 0, LARGEST_SEED), lambda _: 1, Sentence("The seed")
)
KEYS = (ON, SIZE, DAY, RUNS, SEED)
ACTIONS: Mapping[str, Action] = {"chance-cancel": JOB.cancel}


def total(scenario: Scenario) -> str:
    """What an outbreak's size is counted in, unless its campaigns aim at another total."""
    return options.aim(scenario) or outcomes.cases_and_deaths(scenario.declaration)[0]


def threshold(state: State) -> int:
    """Until the user gives one, it is a round number that rests on the baseline, and so holds still in a drag.

    It is well below the baseline's total. Where few are infected it is at most the size of an outbreak that took off.
    """
    if (given := state[SIZE]) is not None:
        return given
    most = max(0.75 * state.baseline.outcome(total(state.scenario)), 5)
    if (infected := luck.few_infected(state.baseline)) is not None:
        most = min(most, max(50, 10 * infected))
    power = int(10 ** math.floor(math.log10(most)))
    return max(digit * power for digit in (1, 2, 5) if digit * power <= most)


def asked(state: State) -> Chance:
    has_draws = state[uncertain.ON] or uncertain.older_fit(state)
    return Chance(runs=state[RUNS], seed=state[SEED], uncertainty=uncertain.source(state) if has_draws else None)


def request(state: State, scenario: Scenario, counted: str, series: str | None = None) -> Request:
    return Request(scenario=scenario.to_dict(), chance=asked(state), total=counted, series=series)


def tallies(state: State, requests: Sequence[Request]) -> list[Tally] | None:
    """None while they would take too long for a page, and no job has made them."""
    done = _from_the_job(state)
    missing = {one.key: one for one in requests if one.key not in done}
    if sum(map(tally.work, missing.values())) > limits.PAGE_EVENTS:
        return None
    return [done.get(one.key) or tally.tally(one) for one in requests]


def _from_the_job(state: State) -> dict[str, Tally]:
    """A result that cannot be read is as good as none: the page offers to make the runs again."""
    if isinstance(result := JOB.record(state).result, dict):
        with suppress(ValidationError):
            return {key: Tally.model_validate(entries) for key, entries in result.items()}
    return {}


def started(state: State, requests: Sequence[Request]) -> State:
    distinct = {one.key: one.model_dump(mode="json") for one in requests}
    return JOB.start(state, {"requests": list(distinct.values())}) if distinct else state


def made_here(state: State, requests: Sequence[Request]) -> State:
    """Where there is no browser to have started a job."""
    result = {one.key: tally.tally(one).model_dump(mode="json") for one in requests}
    return state.keeping(JOB.key, Record(result=result).model_dump_json())


def waiting(state: State) -> str:
    return say("Making the runs…") if JOB.record(state).job else say("These runs take a while. Press “Make the runs”.")


def job(state: State, start: str, *, is_needed: bool) -> Node:
    """`start` is the key of the page's own action, which knows its requests."""
    return JOB.controls(state, say("Make the runs"), start) if is_needed or JOB.record(state).job else None


def row(state: State, counted: str, start: str, *, is_waiting: bool, is_brief: bool = False) -> Node:
    """The switch, with a suggestion while it is off. While it is on, the threshold is for the total `counted`."""
    beside: list[Node] = [html.Span(_suggestion(state, is_brief), id="chance-suggestion", className="suggestion")]
    if state[ON]:
        beside = [*_controls(state, counted), job(state, start, is_needed=is_waiting)]
    return inputs.row(
        inputs.switch(ON, state[ON], say("Show chance")), *beside, id="chance-controls", kind="centred chance"
    )


def _suggestion(state: State, is_brief: bool) -> str:
    if (infected := luck.few_infected(state.run)) is None:
        return ""
    if is_brief:
        return _LUCK_MATTERS()
    return f"{chances.few(state.scenario, infected)}. " + say("Switch this on to see the odds.")


def _controls(state: State, counted: str) -> list[Node]:
    noun = noun_of(state.scenario.declaration, counted)
    size = formatting.people(threshold(state), 15)
    return [
        inputs.box(SIZE, size, say("Threshold, in {things}", things=noun), size="xs"),
        inputs.date_box(DAY, state[DAY], say("Over by"), size="xs", className="date"),
        *run_controls(state, size="xs", className="short"),
    ]


def run_controls(state: State, **look: Any) -> list[Node]:
    return [
        inputs.box(RUNS, formatting.whole(state[RUNS]), say("Runs"), **look),
        inputs.box(SEED, str(state[SEED]), say("Seed"), **look),
    ]


def note(state: State) -> str:
    """What the runs allow for, and what they do not."""
    scenario = state.scenario
    texts = [say("Chance begins after today, {day}.", day=formatting.day(scenario.today))] if scenario.today else []
    if not asked(state).has_draws(scenario):
        texts.append(say("The runs differ by luck alone: the disease's values are taken as known."))
    else:
        source = say("the fit") if uncertain.fit(state) else say("the ranges under “What is uncertain”")
        drawn = _DRAWN_WITH_DOUBT if (doubt := effects.doubt(scenario)) else _DRAWN
        texts.append(drawn(source=source, doubt=doubt))
    texts.append(
        say("The seed ({seed}) picks the luck: another gives other runs, and slightly other figures.", seed=state[SEED])
    )
    return " ".join([*texts, worded(luck.ALL_ALIKE)])
