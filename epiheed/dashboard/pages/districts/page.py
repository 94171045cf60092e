"""Districts: where it is growing, what is to come, and where a campaign does most for the money."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_fields, chosen
from epiheed.dashboard.components.panel.campaign_fields import FormField
from epiheed.dashboard.components.results import Table
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.districts import actions, table
from epiheed.dashboard.pages.fit import data_cards
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.briefing import districts as briefing
from epiheed.dashboard.views.districts import keys
from epiheed.dashboard.views.districts.keys import BUDGET, JOB, POPULATIONS, REPORTS, Asked
from epiheed.dashboard.views.districts.results import ID, results, results_of
from epiheed.dashboard.views.fit import loaded, other_files
from epiheed.dashboard.views.fit.loaded import Loaded
from epiheed.words import districts as words
from epiheed.words import sentences
from epiheed.words.templates import Sentence, say
from epiheed.words.text import verbatim
from model_core import typed
from model_core.library.models import is_own

_NAMES_SENT, _NAME_CHARACTERS = 100, 60
"""They show which column of a table of populations has the names."""
_UPLOAD, _ANOTHER = Sentence("Upload the districts' reports"), Sentence("Upload another file instead")
_USE = Sentence("Use “{file}”")
_POPULATIONS = Sentence("Upload populations")
_FOLLOW, _USE_ALL = Sentence("Follow the districts"), Sentence("Use all the reports")
_DISEASE, _OWN_MODEL = Sentence("Disease"), Sentence("The panel's model")
_ADD = Sentence("Add a campaign")
_WORKBOOK, _MEMO = Sentence("Workbook"), Sentence("Memo")
_FILES = Sentence("Files: {names}", names=", ".join)
_PRIVACY = Sentence(
    "The file is read and forgotten. Each district's counts are kept in this tab, and the results stay for a while in "
    "the server's cache."
)
_AS_THEY_STAND = Sentence("A budget buys each campaign at the audience that you gave it.")


def render(state: State) -> list[Node]:
    asked = Asked(state)
    found = results_of(asked)
    files = [one for slot in (REPORTS, POPULATIONS) if (one := other_files.kept(state, slot))]
    card, is_settled = found.card(ID), asked.file and all(one.source.found for one in files)
    title = verbatim(_FILES(names=[one.source.title for one in files]))
    return [
        blocks.finding(found.finding),
        blocks.warnings("cautions", found.warnings),
        html.Div(
            _controls(asked) if asked.file else inputs.row(_disease(state)), id="districts-controls", className="stack"
        ),
        html.Div(None if is_settled else _files(asked, files), id="files", className="stack"),
        html.Div(_table(asked, card) if isinstance(card, Table) else None, id="districts-answer"),
        blocks.fold(state, "districts-files", title, lambda: _files(asked, files)) if is_settled else None,
        blocks.fold(state, "districts-assumed", blocks.ASSUMED(), lambda: _assumed(state)) if card else None,
    ]


def _files(asked: Asked, files: list[Loaded]) -> list[Node]:
    state, argument = asked.state, other_files.argument(REPORTS, "districts")
    buttons = [
        inputs.browser_button(
            _ANOTHER() if files else _UPLOAD(), "otherFile", argument, kind="" if files else "primary"
        )
    ]
    buttons += [
        inputs.browser_button(_USE(file=one.source.title), "districtsOf", one.slot)
        for one in loaded.with_regions(state)[:1]
        if not files
    ]
    shown = [data_cards.loaded_card(state, one, None, folded=bool(one.source.found)) for one in files]
    return [inputs.row(*buttons, _populations(asked) if asked.file else None), blocks.small_print(_PRIVACY()), *shown]


def _populations(asked: Asked) -> Node:
    assert asked.file
    names = [one.name[:_NAME_CHARACTERS] for one in asked.file.outlines[:_NAMES_SENT]]
    argument = other_files.argument(POPULATIONS, "populations", other_files.NAMES.dump_json(names))
    return inputs.browser_button(_POPULATIONS(), "otherFile", argument)


def _disease(state: State) -> Node:
    scenario, diseases = state.scenario, sentences.diseases()
    own = scenario.preset if scenario.preset in diseases and not is_own(scenario.declaration) else None
    return inputs.select("districts-disease", own, diseases, _DISEASE(), placeholder=_OWN_MODEL(), size="xs", w=170)


def _controls(asked: Asked) -> list[Node]:
    assert asked.file
    state, (today, _) = asked.state, asked.dates
    look, has_campaigns = {"size": "xs", "w": 140}, chosen.has_campaigns(state.scenario)
    budget = campaign_fields.money_text(state[BUDGET])
    can_add = state.scenario.declaration.campaign_levers and not has_campaigns
    controls = [
        _disease(state),
        campaign_fields.box(
            "districts-today", FormField(actions.TODAY(), typed.calendar_date), str(today), state.refused, **look
        ),
        inputs.button(_USE_ALL(), "districts-today") if asked.file.last > today else None,
        campaign_fields.box(
            "districts-budget", FormField(BUDGET.label), budget, state.refused, placeholder=say("optional"), **look
        )
        if has_campaigns or budget
        else None,
        inputs.button(_ADD(), "districts-campaign") if can_add else None,
        _populations(asked) if asked.without_people else None,
    ]
    return [
        inputs.row(*controls, kind="bottom"),
        blocks.notices("budget-problem", [actions.why_no_budget(state)]),
        JOB.controls(state, _FOLLOW()) if JOB.record(state).job or not asked.answer else None,
    ]


def _table(asked: Asked, card: Table) -> Node:
    assert asked.answer
    tools = [
        inputs.page_link(_MEMO(), "briefing", kind="button quiet"),
        inputs.browser_button(_WORKBOOK(), "download", "all-districts.xlsx", kind="quiet"),
    ]
    body = [
        blocks.note("order-tested", words.NO_BETTER()),
        table.on_screen(asked, asked.answer, card),
        cards.note(card),
    ]
    return cards.framed(card, body, tools=tools)


def _assumed(state: State) -> list[Node]:
    told = [*briefing.assumed(state.scenario), *([_AS_THEY_STAND()] if state[BUDGET] else [])]
    return [blocks.bullets(map(verbatim, told))]


PAGE = Page(
    name=Sentence("Districts"),
    render=render,
    results=results,
    view_keys=keys.KEYS,
    actions=actions.ACTIONS,
    downloads={"all-districts": briefing.as_workbook},
    keeps=(*keys.KEEPS, loaded.SOURCE),
)
dash.register_page(__name__, path="/districts", title="epiheed", order=2.5, layout=layout_of(PAGE), page=PAGE)
