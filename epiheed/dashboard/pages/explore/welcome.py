"""What a first visit is told, until it is dismissed."""

from dash import html
from dash.development.base_component import Component

from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui import inputs

DISMISSED = "prefer.welcomed"

_TEXT = (
    "See what a campaign does to an outbreak. Move a slider: blue is your scenario, and grey the baseline. Neither is "
    "a forecast."
)


def welcome(state: State) -> Component:
    if DISMISSED in state.kept or state.scenario.today:
        return html.Div(id="welcome")
    buttons = inputs.row(
        inputs.page_link("Ask about my own outbreak", "start", kind="button primary"),
        inputs.button("Take a lesson", "lesson-list", kind="quiet"),
        inputs.button("Glossary", "lesson-list", "glossary", kind="quiet"),
        inputs.button("Got it", "welcomed", kind="quiet"),
        kind="centred",
    )
    return html.Div([html.P(_TEXT), buttons], id="welcome", className="welcome")


def dismiss(state: State, *_: str) -> State:
    return state.keeping(DISMISSED, "1")
