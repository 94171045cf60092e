"""The open step of a lesson, as this page and Present both show it."""

from collections.abc import Collection

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Finding, Framer, Frames, Results
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.pages.lessons import parts, pictures
from epiheed.dashboard.pages.lessons.keys import (
    GLOSSARY,
    GUESS,
    LESSON,
    REVEALED,
    STEP,
    current,
    is_open,
    is_own,
    lesson_scenario,
    onward,
    prediction_form,
)
from epiheed.words.templates import say
from model_core.analysis import outcomes


def card(state: State) -> Node:
    work, step = current(state)
    if state[REVEALED]:
        label, key, value = onward(state)
        again = inputs.button(say("Ask again"), f"lesson.{work.lesson.id}", state[STEP], kind="quiet")
        buttons = [inputs.button(label, key, value, kind="primary"), again, parts.closer_look(work, step)]
        body: list[Node] = [parts.answer(work, step, state[GUESS]), inputs.row(*buttons, kind="centred")]
    else:
        body = parts.question(work, step, prediction_form(state), state[GUESS])
    asked = [html.P(rich(work.filled(step.setup))), html.H2(rich(work.filled(step.question))), *body]
    return html.Section(asked, id="lesson-step", className="card stack lesson", tabIndex=-1)


def results(state: State) -> Results:
    if state[LESSON] == GLOSSARY:
        return Results(Finding(say("Glossary"), say("The terms that epiheed uses, in plain words.")))
    if not is_open(state):
        about = say(
            "These short lessons need no preparation. Each puts its own scenario in the panel, "
            "and “Present” shows its steps on a projector."
        )
        return Results(Finding(say("Predict what an outbreak will do, then see what the model says."), about))
    work, step = current(state)
    own = state.run if is_own(state) and _takes_own(state) else None
    charted = state[REVEALED] or step.chart.preview
    return Results(
        Finding(work.lesson.worded(work.lesson.title), parts.about(work.lesson)),
        cards=pictures.of_step(work, step, revealed=state[REVEALED], own=own) if charted else [],
    )


def frames(state: State, _in_view: Collection[str]) -> Framer:
    """The sliders change nothing but a line of the user's own, which waits for the answer."""
    if not (is_open(state) and state[REVEALED] and _takes_own(state)):
        return lambda runs: (Frames.one({}, {pictures.CHART: []}) for _ in runs)
    _, step = current(state)
    return lambda runs: (Frames.one({}, {pictures.CHART: [pictures.own_curve(step, run)]}) for run in runs)


def _takes_own(state: State) -> bool:
    """Whether the scenario in the panel can go on the lesson's chart."""
    work, step = current(state)
    has_the_series = pictures.series_of(work, step) in outcomes.series_names(state.scenario.declaration)
    return step.chart.sizes_around is None and has_the_series and state.scenario.preset == lesson_scenario(state).preset
