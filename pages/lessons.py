"""Lessons: predict, then see what the model says. The glossary is here too."""

from dataclasses import replace

from components import blocks, glossary, inputs, lessons
from components.elements import html
from components.reading import about, opened, read_form
from components.state import Node, Option, Page, State, flag, one_of
from components.text import rich
from model_core import formatting, settings, typed
from model_core.errors import InputError
from model_core.lessons import LESSONS
from model_core.lessons.answers import Worked, read_prediction, worked
from model_core.lessons.schema import Lesson, Step
from model_core.scenario import Scenario, links

_GLOSSARY = "glossary"

LESSON = Option(
    "lesson", lambda text, _: text and one_of(text, [*LESSONS, _GLOSSARY], "a lesson"), lambda _: "", "The lesson"
)
STEP = Option("lesson.step", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, "The lesson's step")
GUESS: Option[float | None] = Option("lesson.guess", lambda text, _: typed.number(text), lambda _: None, "A prediction")
REVEALED = flag("lesson.revealed", "Showing the answer")
OPTIONS = (LESSON, STEP, GUESS, REVEALED)


def render(state: State) -> list[Node]:
    if state[LESSON] in LESSONS:
        return _step(state)
    if state[LESSON] == _GLOSSARY:
        return [
            blocks.finding("Glossary", "The terms that epiheed uses, in plain words."),
            inputs.row(inputs.button("All lessons", "lesson-list", kind="quiet")),
            html.Section(glossary.terms(), id="glossary", className="card"),
        ]
    link = html.A("Link to the glossary", href=_link(state, _GLOSSARY), className="button quiet")
    return [
        blocks.finding(
            "Predict what an outbreak will do, then see what the model says.",
            "These short lessons need no preparation. Starting one replaces the scenario in the panel; "
            "your browser's Back button returns to yours.",
        ),
        html.Ol([lessons.overview(one, _link(state, one.id)) for one in LESSONS.values()], className="lessons"),
        html.Section(
            [html.Div([html.H2("Glossary"), link], className="head"), glossary.terms()], id="glossary", className="card"
        ),
    ]


def _link(state: State, lesson: str, step: int = 1) -> str:
    keys = {LESSON.key: lesson} | ({STEP.key: str(step)} if step > 1 else {})
    return f"{settings.public_url() or state.base}lessons?{links.query(keys)}"


def _current(state: State) -> tuple[Worked, Step]:
    if state[LESSON] not in LESSONS:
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


def _step(state: State) -> list[Node]:
    work, step = _current(state)
    lesson, number, revealed = work.lesson, state[STEP], state[REVEALED]
    scenario = work.run(step.run).scenario
    is_own = state.scenario.to_dict() != scenario.to_dict()
    own = state.run if is_own and state.scenario.preset == scenario.preset else None
    if revealed:
        body = [lessons.answer(work, step, state[GUESS]), _onward(lesson, number)]
    else:
        body = lessons.question(work, step, f"{lesson.id}-{number}", state[GUESS])
    asked = [html.P(rich(work.filled(step.setup))), html.H2(rich(work.filled(step.question))), *body]
    chart = lessons.chart(work, step, revealed=revealed, own=own) if revealed or step.chart.preview else None
    return [
        blocks.finding(lesson.title, f"{lesson.summary} {lessons.length(lesson)}."),
        lessons.steps(lesson, number),
        html.Div(_way_back(state) if is_own else None, id="lesson-scenario"),
        html.Section(asked, id="lesson-step", className="card stack lesson", tabIndex=-1),
        html.Div(blocks.chart_card("lesson-chart", chart, height=260) if chart else None, id="lesson-figure"),
        blocks.Fold("lesson-terms", "Words used in this lesson", lambda: [glossary.terms(lesson.terms)]),
        blocks.Fold(
            "lesson-notes",
            "Notes for the teacher",
            lambda: lessons.teacher_notes(lesson, _link(state, lesson.id, number)),
        ),
    ]


def _way_back(state: State) -> Node:
    view = {option.key: state.view[option.key] for option in OPTIONS if option.key in state.view}
    query = links.query(links.to_keys(_scenario(state)) | view)
    text = "The panel holds a scenario of your own. The question and its answer are about the lesson's. "
    return html.P([text, inputs.link("Put the lesson's scenario back", "lessons", query)], className="notice info")


def _onward(lesson: Lesson, number: int) -> Node:
    later = list(LESSONS.values())[list(LESSONS).index(lesson.id) + 1 :]
    if number < len(lesson.steps):
        onward = inputs.button("Next step", f"lesson.{lesson.id}", number + 1, kind="primary")
    elif later:
        onward = inputs.button("Next lesson", f"lesson.{later[0].id}", 1, kind="primary")
    else:
        onward = inputs.button("Finish", "lesson-list", kind="primary")
    again = inputs.button("Ask again", f"lesson.{lesson.id}", number, kind="quiet")
    return inputs.row(onward, again, inputs.button("Open in Explore", "page", kind="quiet"), kind="centred")


def _list(state: State, _: str, part: str) -> State:
    """The list of lessons or the glossary, from any page."""
    view = {key: text for key, text in state.view.items() if key not in {option.key for option in OPTIONS}}
    return replace(state, page="lessons", view=view).with_view(LESSON, part)


def _open(state: State, lesson: str, number: str) -> State:
    def at_step(state: State) -> State:
        return _list(state, "", lesson).with_view(STEP, number)

    return at_step(opened(state, _scenario(at_step(state))))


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
    actions={
        "lesson": _open,
        "lesson-list": _list,
        "lesson-choice": lambda state, _, choice: state.with_view(GUESS, choice),
        "lesson-number": _predict_number,
        "lesson-reveal": _reveal,
    },
)
