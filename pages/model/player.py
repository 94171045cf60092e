"""The controls that step through a run on the flow diagram. assets/js/play.js does the playing."""

from components.elements import html
from components.state import Node, Option, State, one_of
from components.ui import blocks, inputs
from model_core import formatting, typed
from model_core.analysis.flows import Snapshot, snapshot

_SPEEDS = {"2": "2 days a second", "10": "10 days a second", "50": "50 days a second"}

SHOWN_DAY: Option[int | None] = Option(
    "model.play",
    lambda text, s: typed.whole_number(text, 0, s.days) if text else None,
    lambda _: None,
    "The flow diagram's day",
)
SPEED = Option("model.speed", lambda text, _: one_of(text, _SPEEDS, "a speed"), lambda _: "10", "The speed of playing")


def shown(state: State) -> Snapshot | None:
    day = state[SHOWN_DAY]
    return None if day is None else snapshot(state.run, day)


def when(now: Snapshot) -> str:
    return f"{formatting.day(now.date)}, day {now.day}"


def _restarts(state: State) -> str:
    days = [formatting.day(period.start) for period in state.run.periods if period.restart is not None]
    when = formatting.listed(days) if len(days) <= 3 else f"{len(days)} dates"
    return f"This setting restarts from fixed numbers on {when}. Every box jumps then, but for the dead." * bool(days)


def player(state: State, now: Snapshot | None) -> Node:
    caption = when(now) if now else "Play, or choose a day"
    # The style sheet shows one of the two words, so that the button keeps its focus.
    words = [html.Span("Play", className="while-paused"), html.Span("Pause", className="while-playing")]
    span = (0, state.scenario.days)
    rates = inputs.button("Show the rates", f"view.{SHOWN_DAY.key}", kind="quiet")
    controls = [
        html.Button(words, className="button primary", **inputs.attributes(data_do="play")),
        inputs.slider(SHOWN_DAY, now.day if now else 0, span, "Day of the outbreak", step=1, spoken=caption),
        html.Span(caption, id="model-date", className="date"),
        inputs.select(SPEED, state[SPEED], _SPEEDS, "Speed", hide_label=True, size="xs", w=150),
        html.Span(rates if now else None, id="model-rates", className="rates"),
        blocks.note("model-restarts", _restarts(state) if now else ""),
    ]
    return html.Div(controls, id="model-player", className="player", **inputs.attributes(data_speed=state[SPEED]))
