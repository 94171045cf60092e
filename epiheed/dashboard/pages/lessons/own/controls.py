"""Make your own lesson: its steps so far, and the form that adds one."""

from epiheed.dashboard.components.elements import dmc, html
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.lessons import keys, parts
from epiheed.dashboard.pages.lessons.course.answers import Worked
from epiheed.dashboard.pages.lessons.course.schema import Lesson, Step
from epiheed.dashboard.pages.lessons.own import steps
from epiheed.dashboard.pages.lessons.own.actions import kept_lesson
from epiheed.words import sentences
from epiheed.words.templates import Sentence, say
from epiheed.words.text import plain
from model_core.errors import InputError

_HOW = Sentence(
    "Set up a scenario in the panel, write a question about it, and add it as a step. You never type the answer: "
    "epiheed computes it. The lesson stays in this browser until you share it."
)


def builder(state: State) -> Node:
    return blocks.fold(
        state, "my-lesson", say("Make your own lesson, or open one from a file"), lambda: _content(state), "my-lesson"
    )


def _content(state: State) -> list[Node]:
    afresh = inputs.button(
        say("Start afresh"), "my-lesson-clear", kind="quiet", data_confirm=say("Delete this lesson here?")
    )
    try:
        lesson = kept_lesson(state)
    except InputError as error:
        text = say("The lesson in this browser cannot be read, and is kept as it is. {problem}", problem=error)
        return [html.P([text, " ", afresh], className="notice error")]
    sharing = [*_sharing(state, lesson), afresh] if lesson else []
    opening = inputs.browser_button(say("Open a lesson's file"), "upload", "lesson-file", kind="quiet")
    return [
        html.P(_HOW(), className="note"),
        html.Div(_so_far(lesson) if lesson else None, id="my-lesson-steps", className="stack"),
        _form(state, len(lesson.steps) if lesson else 0),
        inputs.row(*sharing, opening, id="my-lesson-sharing", kind="centred"),
    ]


def _so_far(lesson: Lesson) -> list[Node]:
    work = Worked(lesson)
    items = [_item(work, number, step) for number, step in enumerate(lesson.steps, 1)]
    return [
        inputs.box("my-lesson-title", lesson.title, say("The lesson's title"), maw=420),
        html.Ul(items, className="items"),
    ]


def _item(work: Worked, number: int, step: Step) -> Node:
    try:
        question, detail = work.filled(step.question), plain(work.filled(step.explanation))
    except InputError as error:
        question, detail = step.title, say("This cannot be worked out. {problem}", problem=error)
    name, sure = say("Remove step {number}", number=number), say("Remove step {number}?", number=number)
    remove = inputs.button(say("Remove"), "my-lesson-remove", number, kind="quiet", name=name, data_confirm=sure)
    return blocks.item(f"{number}. {question}", detail, remove)


def _form(state: State, added: int) -> Node:
    """Its fields are new after each step, and so empty."""
    key, answers = f"my-lesson-add.{added}", steps.answers_for(state.scenario)
    choice = dmc.Select(
        allowDeselect=False,
        label=say("The answer is"),
        data=[{"value": name, "label": plain(label)} for name, label in answers.items()],
        placeholder=say("Choose"),
        **inputs.waiting(key, "answer") | {"value": None},
    )
    changes = ", ".join(sentences.intervention(state.scenario)[:4]) or say("no changes")
    held = say("In the panel: {name}, with {changes}.", name=sentences.name_of(state.scenario), changes=changes)
    return inputs.form(
        "my-lesson-add",
        say("Add as step {number}", number=added + 1),
        html.P(held, id="my-lesson-scenario"),
        inputs.field(key, "question", "", say("Your question")),
        choice,
        inputs.field(key, "explanation", "", say("What to say after the answer (optional)")),
    )


def _sharing(state: State, lesson: Lesson) -> list[Node]:
    return [
        inputs.button(say("Try the lesson"), "lesson-mine"),
        parts.link_or_why_not(keys.link_to(state.public_base, lesson), say("Copy the lesson's link")),
        inputs.browser_button(say("Save the lesson's file"), "download", "my-lesson.toml"),
    ]
