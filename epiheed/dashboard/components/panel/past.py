"""The way out of a "what if we had": a change is moved to the days to come, or it did happen."""

from collections.abc import Mapping
from datetime import date

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.state import Action, Node, State
from epiheed.dashboard.components.ui import inputs
from epiheed.words import formatting, sentences
from epiheed.words.templates import say
from model_core import limits, typed
from model_core.scenario import dated, reach

_SHOWN = 4


def choices(state: State, today: date | None) -> Node:
    """For the first few changes that start on or before `today`."""
    scenario = state.scenario

    def row(index: int, monday: date) -> Node:
        words = formatting.capitalized(sentences.change_in_words(scenario, scenario.changes[index]))
        return inputs.row(
            html.Span(f"{index + 1}. {words}", className="note"),
            inputs.button(
                say("Move it to {day}", day=formatting.day(monday)), f"change-start.{index}", monday, kind="chip"
            ),
            inputs.button(say("It happened"), f"happened.{index}", kind="chip"),
            kind="centred",
        )

    rows = [row(i, reach.next_monday(today)) for i in dated.in_the_past(scenario, today)[:_SHOWN]] if today else []
    return html.Div(rows, id="past", className="stack")


def _happened(state: State, key: str, _: str) -> State:
    scenario = dated.as_happened(state.scenario, typed.whole_number(key, 0, limits.CHANGES))
    return state.with_scenario(scenario).with_note(
        say("That change is now part of the setting, and so of the baseline.")
    )


ACTIONS: Mapping[str, Action] = {"happened": _happened}
