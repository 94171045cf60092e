"""Lessons: predict, then see what the model says. The glossary is here too."""

import re
from dataclasses import replace

from components.elements import html
from components.panel.reading import about, opened, read_form
from components.state import Node, Option, Page, State, flag, one_of
from components.ui import blocks, inputs
from components.words.text import rich
from model_core import formatting, typed
from model_core.errors import InputError
from model_core.scenario import Scenario, links
from pages.lessons import glossary
from pages.lessons import parts as lessons
from pages.lessons.course import LESSONS
from pages.lessons.course.answers import Worked, read_prediction, worked
from pages.lessons.course.schema import Step

_GLOSSARY = "glossary"
_BROUGHT = "brought"

LESSON = Option(
    "lesson", lambda text, _: text and one_of(text, [*LESSONS, _GLOSSARY], "a lesson"), lambda _: "", "The lesson"
)
STEP = Option("lesson.step", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, "The lesson's step")
GUESS: Option[float | None] = Option("lesson.guess", lambda text, _: typed.number(text), lambda _: None, "A prediction")
REVEALED = flag("lesson.revealed", "Showing the answer")
OPTIONS = (LESSON, STEP, GUESS, REVEALED)


def render(state: State) -> list[Node]:
    if is_open(state):
        return _step(state)
    if state[LESSON] == _GLOSSARY:
        return [
            blocks.finding("Glossary", "The terms that epiheed uses, in plain words."),
            inputs.row(inputs.button("All lessons", "lesson-list", kind="quiet")),
            html.Section(glossary.terms(), id="glossary", className="card"),
        ]
    link = html.A("Link to the glossary", href=_link(state.public_base, _GLOSSARY), className="button quiet")
    return [
        blocks.finding(
            "Predict what an outbreak will do, then see what the model says.",
            "These short lessons need no preparation. Each puts its own scenario in the panel, "
            "and “Present” shows its steps on a projector.",
        ),
        html.Div(_back_to_own(state), id="lesson-brought"),
        html.Ol(
            [lessons.overview(one, _link(state.public_base, one.id)) for one in LESSONS.values()], className="lessons"
        ),
        html.Section(
            [html.Div([html.H2("Glossary"), link], className="head"), glossary.terms()], id="glossary", className="card"
        ),
    ]


def _link(base: str, lesson: str, step: int = 1) -> str:
    keys = {LESSON.key: lesson} | ({STEP.key: str(step)} if step > 1 else {})
    return f"{base}lessons?{links.query(keys)}"


def _current(state: State) -> tuple[Worked, Step]:
    if not is_open(state):
        raise InputError("No lesson is open. Start one from the list.")
    lesson = LESSONS[state[LESSON]]
    if state[STEP] > len(lesson.steps):
        raise InputError(f"This lesson has {len(lesson.steps)} steps, so there is no step {state[STEP]}.")
    step = lesson.steps[state[STEP] - 1]
    if step.choices and state[GUESS] not in (None, *range(1, len(step.choices) + 1)):
        raise InputError(f"The prediction must be one of this step's {len(step.choices)} choices.")
    return worked(lesson.id), step


def _scenario(state: State) -> Scenario:
    work, step = _current(state)
    return work.run(step.run).scenario


def is_open(state: State) -> bool:
    return state[LESSON] in LESSONS


def step_link(state: State, base: str) -> str:
    """With the answer hidden."""
    return _link(base, state[LESSON], state[STEP])


def step_card(state: State) -> Node:
    work, step = _current(state)
    if state[REVEALED]:
        label, key, value = onward(state)
        again = inputs.button("Ask again", f"lesson.{work.lesson.id}", state[STEP], kind="quiet")
        buttons = [inputs.button(label, key, value, kind="primary"), again, lessons.closer_look(work, step)]
        body: list[Node] = [lessons.answer(work, step, state[GUESS]), inputs.row(*buttons, kind="centred")]
    else:
        body = lessons.question(work, step, f"{work.lesson.id}-{state[STEP]}", state[GUESS])
    asked = [html.P(rich(work.filled(step.setup))), html.H2(rich(work.filled(step.question))), *body]
    return html.Section(asked, id="lesson-step", className="card stack lesson", tabIndex=-1)


def step_chart(state: State) -> blocks.Chart | None:
    work, step = _current(state)
    own = state.run if _is_own(state) and state.scenario.preset == _scenario(state).preset else None
    return (
        lessons.chart(work, step, revealed=state[REVEALED], own=own) if state[REVEALED] or step.chart.preview else None
    )


def _is_own(state: State) -> bool:
    return state.scenario.to_dict() != _scenario(state).to_dict()


def _step(state: State) -> list[Node]:
    chart, lesson = step_chart(state), LESSONS[state[LESSON]]
    return [
        blocks.finding(lesson.title, f"{lesson.summary} {lessons.length(lesson)}."),
        lessons.steps(lesson, state[STEP]),
        html.Div(_way_back(state) if _is_own(state) else None, id="lesson-scenario"),
        step_card(state),
        html.Div(blocks.chart_card("lesson-chart", chart, height=260) if chart else None, id="lesson-figure"),
        blocks.Fold("lesson-terms", "Words used in this lesson", lambda: [glossary.terms(lesson.terms)]),
        blocks.Fold(
            "lesson-notes",
            "Notes for the teacher",
            lambda: lessons.teacher_notes(lesson, step_link(state, state.public_base)),
        ),
    ]


def _way_back(state: State) -> Node:
    view = {option.key: state.view[option.key] for option in OPTIONS if option.key in state.view}
    query = links.to_query(_scenario(state), view)
    text = "The panel holds a scenario of your own. The question and its answer are about the lesson's. "
    return html.P([text, inputs.link("Put the lesson's scenario back", "lessons", query)], className="notice info")


def onward(state: State) -> tuple[str, str, int]:
    """The label, key and value of the button that comes next."""
    lesson, number = LESSONS[state[LESSON]], state[STEP]
    later = list(LESSONS)[list(LESSONS).index(lesson.id) + 1 :]
    if not state[REVEALED]:
        return "Reveal", "lesson-reveal", 1
    if number < len(lesson.steps):
        return "Next step", f"lesson.{lesson.id}", number + 1
    return ("Next lesson", f"lesson.{later[0]}", 1) if later else ("Finish", "lesson-list", 1)


def _entered(state: State, origin: str) -> State:
    """A lesson replaces the scenario, so the tab keeps the way back to the one that was brought here."""
    if is_open(state):
        return state
    return state.keeping(_BROUGHT, f"{origin}?{links.to_query(state.scenario, state.view)}")


def _back_to_own(state: State) -> Node:
    page, _, query = state.kept.get(_BROUGHT, "").partition("?")
    if not query or not re.fullmatch(r"[a-z]*", page) or links.from_query(query).scenario == state.scenario:
        return None
    back = inputs.link("Go back to the scenario that you came with", page, query)
    return html.P(["The panel holds a lesson's scenario. ", back], className="notice info")


def _list(state: State, _: str, part: str) -> State:
    """The list of lessons or the glossary, from any page."""
    view = {key: text for key, text in state.view.items() if key not in {option.key for option in OPTIONS}}
    return replace(state, page="lessons", view=view).with_view(LESSON, part)


def _open(state: State, lesson: str, number: str) -> State:
    def at_step(state: State) -> State:
        return _list(state, "", lesson).with_view(STEP, number)

    moved = at_step(opened(state, _scenario(at_step(state))))
    return replace(moved, page=state.page) if state.page == "present" else moved


def _reveal(state: State, *_: str) -> State:
    return state.with_view(REVEALED, 1)


def _predict_number(state: State, _: str, text: str) -> State:
    """An empty field reveals too, since a class may predict aloud."""
    work, step = _current(state)
    guess = read_form(text, "guess")["guess"]
    if guess.strip() and step.answer:
        with about("Your prediction"):
            value = read_prediction(guess, work[step.answer].unit)
        state = state.with_view(GUESS, formatting.exact(round(value, 12)))
    return _reveal(state)


PAGE = Page(
    path="lessons",
    title="Lessons",
    render=render,
    options=OPTIONS,
    own_scenario=_scenario,
    entered=_entered,
    keeps=(_BROUGHT,),
    actions={
        "lesson": _open,
        "lesson-list": _list,
        "lesson-choice": lambda state, _, choice: state.with_view(GUESS, choice),
        "lesson-number": _predict_number,
        "lesson-reveal": _reveal,
    },
)
