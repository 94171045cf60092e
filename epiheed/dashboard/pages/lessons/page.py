"""Lessons: predict, then see what the model says. The glossary is here too."""

import re

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import cautions
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.lessons import parts, step
from epiheed.dashboard.pages.lessons.course import LESSONS
from epiheed.dashboard.pages.lessons.keys import (
    ACTIONS,
    BROUGHT,
    GLOSSARY,
    KEYS,
    LESSON,
    STEP,
    entered,
    is_open,
    is_own,
    lesson_of,
    lesson_scenario,
    link_to,
    step_link,
)
from epiheed.dashboard.pages.lessons.own import actions as own
from epiheed.dashboard.pages.lessons.own.controls import builder
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.words.templates import Sentence, say
from model_core.scenario import links


def render(state: State) -> list[Node]:
    found = step.results(state)
    if is_open(state):
        return _step(state, found)
    if state[LESSON] == GLOSSARY:
        return [
            blocks.finding(found.finding),
            inputs.row(inputs.button(say("All lessons"), "lesson-list", kind="quiet")),
            html.Section(parts.terms(), id="glossary", className="card"),
        ]
    link = html.A(say("Link to the glossary"), href=link_to(state.public_base, GLOSSARY), className="button quiet")
    return [
        blocks.finding(found.finding),
        html.Div(_back_to_own(state), id="lesson-brought"),
        builder(state),
        html.Ol(
            [parts.overview(one, link_to(state.public_base, one)) for one in LESSONS.values()], className="lessons"
        ),
        html.Section(
            [html.Div([html.H2(say("Glossary")), link], className="head"), parts.terms()],
            id="glossary",
            className="card",
        ),
    ]


def _step(state: State, found: Results) -> list[Node]:
    lesson = lesson_of(state)
    words = blocks.fold(state, "lesson-terms", say("Words used in this lesson"), lambda: [parts.terms(lesson.terms)])
    return [
        blocks.finding(found.finding),
        blocks.warnings("cautions", cautions.of_setting(state)),
        parts.steps(lesson, state[STEP]),
        html.Div(_way_back(state) if is_own(state) else None, id="lesson-scenario"),
        step.card(state),
        html.Div([cards.show(state, card, height=260) for card in found.cards], id="lesson-figure", className="grid"),
        html.Div(words if lesson.terms else None),
        blocks.fold(
            state,
            "lesson-notes",
            say("Notes for the teacher"),
            lambda: parts.teacher_notes(lesson, step_link(state, state.public_base)),
        ),
    ]


def _way_back(state: State) -> Node:
    query = state.with_scenario(lesson_scenario(state)).query(KEYS)
    text = say("The panel holds a scenario of your own. The question and its answer are about the lesson's.")
    return html.P(
        [text, " ", inputs.link(say("Put the lesson's scenario back"), "lessons", query)], className="notice info"
    )


def _back_to_own(state: State) -> Node:
    page, _, query = state.kept.get(BROUGHT, "").partition("?")
    if not query or not re.fullmatch(r"[a-z]*", page) or links.from_query(query).scenario == state.scenario:
        return None
    back = inputs.link(say("Go back to the scenario that you came with"), page, query)
    return html.P([say("The panel holds a lesson's scenario."), " ", back], className="notice info")


PAGE = Page(
    name=Sentence("Lessons"),
    render=render,
    results=step.results,
    track=from_runs(step.frames),
    view_keys=KEYS,
    actions={**ACTIONS, **own.ACTIONS},
    downloads=own.DOWNLOADS,
    own_scenario=lesson_scenario,
    entered=entered,
    keeps=(BROUGHT, own.KEPT),
)
dash.register_page(__name__, path="/lessons", title="epiheed", order=11, layout=layout_of(PAGE), page=PAGE)
