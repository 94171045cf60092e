"""The parts of a lesson: its card in the list, a step's question, and the answer."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel import chance as panel
from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.pages.lessons.course import GLOSSARY
from epiheed.dashboard.pages.lessons.course.answers import Worked, shown
from epiheed.dashboard.pages.lessons.course.files import OWN
from epiheed.dashboard.pages.lessons.course.schema import Lesson, Step
from epiheed.words.templates import Plural, say, say_as, translated
from epiheed.words.text import plain
from model_core import limits
from model_core.analysis import outcomes
from model_core.analysis.comparisons import LOG_KEY, comparison_keys
from model_core.scenario import links

_STEPS = Plural("{count} step", "{count} steps", "count")
_MINUTES = Plural("{steps}, about {count} minute", "{steps}, about {count} minutes", "count")


def length(lesson: Lesson) -> str:
    steps = _STEPS(count=len(lesson.steps))
    return _MINUTES(steps=steps, count=lesson.minutes) if lesson.minutes else steps


def about(lesson: Lesson) -> str:
    whose = say("Its words are those of whoever made it, and epiheed computes its answers.") if lesson.id == OWN else ""
    return f"{lesson.worded(lesson.summary)} {length(lesson)}. {whose}".strip()


def link_or_why_not(link: str, label: str) -> Node:
    """A link that holds a lesson is too long to read, so it is offered for copying."""
    if len(link) > limits.LINK_CHARACTERS:
        return html.Span(say("It is too large for a link, so share its file."), className="note")
    return inputs.browser_button(label, "copy", link)


def overview(lesson: Lesson, link: str) -> Component:
    title, summary = lesson.worded(lesson.title), lesson.worded(lesson.summary)
    start, link_to = say("Start: {lesson}", lesson=plain(title)), say("Link to: {lesson}", lesson=plain(title))
    foot = inputs.row(
        inputs.button(say_as("verb", "Start"), f"lesson.{lesson.id}", 1, kind="primary", name=start),
        html.Span(length(lesson), className="note"),
        html.A(say("Link"), href=link, className="button quiet", **inputs.attributes(aria_label=link_to)),
        kind="centred",
    )
    return html.Li([html.H2(rich(title)), html.P(rich(summary)), foot], className="card")


def steps(lesson: Lesson, number: int) -> Component:
    chosen: dict[str, Any] = {"kind": "chip chosen", "aria_current": "step"}
    buttons = [
        inputs.button(
            f"{i}. {lesson.worded(step.title)}",
            f"lesson.{lesson.id}",
            i,
            **(chosen if i == number else {"kind": "chip"}),
        )
        for i, step in enumerate(lesson.steps, 1)
    ]
    back = inputs.button(say("All lessons"), "lesson-list", kind="quiet")
    return inputs.row(*buttons, back, id="lesson-steps", kind="centred")


def question(worked: Worked, step: Step, form: str | None, guess: float | None) -> list[Node]:
    if step.answer and form:
        label = say("Your prediction (%)") if worked[step.answer].unit == "percent" else say("Your prediction")
        field = inputs.field(form, "guess", "", label, w=170, inputProps={"inputMode": "decimal"})
        return [inputs.form(form, say("Reveal the answer"), field, kind="row bottom")]
    buttons = [
        inputs.button(
            worked.filled(choice.label),
            "lesson-choice",
            i,
            kind="chosen" if i == guess else "",
            aria_pressed=str(i == guess).lower(),
        )
        for i, choice in enumerate(step.choices, 1)
    ]
    return [
        html.Div(
            buttons, className="row choices", role="group", **inputs.attributes(aria_label=say("Your prediction"))
        ),
        inputs.row(inputs.button(say("Reveal the answer"), "lesson-reveal", kind="primary")),
    ]


def answer(worked: Worked, step: Step, guess: float | None) -> Component:
    verdict = ""
    if step.answer and not step.choices:
        right = str(worked[step.answer])
        if guess is not None:
            verdict = say("You predicted {guess}.", guess=shown(guess, worked[step.answer].unit))
    else:
        labels, place = [worked.filled(choice.label) for choice in step.choices], worked.right_choice(step)
        right = labels[place]
        if guess is not None:
            chosen = int(guess) - 1
            verdict = (
                say("You predicted that.")
                if chosen == place
                else say("You predicted “{choice}”.", choice=labels[chosen])
            )
    return html.Div(
        [
            html.P(
                [html.B(rich(say("Answer: {answer}", answer=right))), " ", html.Span(rich(verdict))], className="result"
            ),
            html.P(rich(worked.filled(step.explanation))),
        ],
        id="lesson-answer",
        className="answer",
        tabIndex=-1,
    )


def closer_look(worked: Worked, step: Step) -> Node:
    """Opens what the step's chart shows: one run against its baseline on Explore, and several on Compare."""
    names = [name for name in (step.chart.baseline, *step.chart.runs) if name]
    scenario = worked.run(step.run).scenario
    if page := step.chart.page:
        query = links.to_query(scenario, step.chart.view)
        label = say("Open in Maps") if page == "maps" else say("Open in Tables")
        return inputs.link(label, page, query, kind="button quiet")
    if by_chance := worked.lesson.runs[step.run].chance:
        view = {panel.ON.name: "1", panel.SEED.name: str(by_chance.seed)}
        view |= {} if step.chart.sizes_around is None else {panel.SIZE.name: str(step.chart.sizes_around)}
        return inputs.link(say("Open in Explore"), "", links.to_query(scenario, view), kind="button quiet")
    if not step.chart.runs[1:]:
        return inputs.link(say("Open in Explore"), "", links.to_query(scenario), kind="button quiet")
    named = [worked.run(n).scenario.replace(name=plain(worked.label(n))) for n in names]
    series = outcomes.R_T if step.chart.series == outcomes.R_C else step.chart.series
    keys = comparison_keys(named, series) | ({LOG_KEY: "1"} if step.chart.log else {})
    return inputs.link(say("Open in Compare"), "compare", links.query(keys), kind="button quiet")


def teacher_notes(lesson: Lesson, link: str) -> list[Node]:
    routine = say(
        "For each step: read it out, take predictions or a show of hands, reveal, and ask someone to explain."
    )
    notes = html.Ul(
        [html.Li(rich(note)) for note in (*map(lesson.worded, lesson.notes), routine)], className="teaching"
    )
    if lesson.id != OWN:
        shown: list[Node] = [say("This step's link, with the answer hidden:"), " ", html.A(link, href=link)]
        return [notes, html.P(shown, className="note address")]
    question = say("Make this the lesson that you are working on? It replaces any other in this browser.")
    adopt = inputs.button(say("Work on this lesson"), "my-lesson-adopt", data_confirm=question)
    return [
        notes,
        inputs.row(link_or_why_not(link, say("Copy this step's link, with the answer hidden")), adopt, kind="centred"),
    ]


def terms(keys: Sequence[str] = ()) -> Component:
    """These, or else all of them in the order of the reader's alphabet."""
    entries = [(translated(GLOSSARY[key].name), translated(GLOSSARY[key].meaning)) for key in keys or GLOSSARY]
    if not keys:
        entries.sort(key=lambda entry: re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", entry[0].casefold())))
    return html.Dl(
        [html.Div([html.Dt(rich(name)), html.Dd(rich(meaning))]) for name, meaning in entries], className="terms"
    )
