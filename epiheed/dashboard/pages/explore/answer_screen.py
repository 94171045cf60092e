"""Explore for a scenario with campaigns: two sentences, two charts and the options. The rest is folded away."""

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts.series import pen
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_fields, chance, chosen, past
from epiheed.dashboard.components.panel.campaign_fields import FormField
from epiheed.dashboard.components.panel.chosen import BUDGET, CHOSEN
from epiheed.dashboard.components.results import Chart, Results, Table
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.components.ui.map_links import map_links
from epiheed.dashboard.pages.explore import change_editor, parts
from epiheed.dashboard.views.explore import answer, options
from epiheed.words import options as words
from epiheed.words.templates import Sentence, say
from epiheed.words.text import verbatim
from model_core import limits
from model_core.analysis import judgement

_ADD_OPTION = Sentence("Add an option")
_DETAILS = Sentence("Deaths, hospital and the reproduction number")
_OTHER_OUTCOMES = Sentence("Other outcomes and the reproduction number")
_CHANGES = Sentence("Dated changes")
_CHANGES_IN_USE = Sentence("Dated changes ({count})")


def render(state: State, found: Results) -> list[Node]:
    stale, model = staleness.caution(state), state.scenario.declaration
    charts = [card for card in found.cards if isinstance(card, Chart)]
    count, has_both = len(state.scenario.changes), "deaths" in model.counts and model.in_hospital
    folds = [
        _order(state),
        blocks.fold(
            state, answer.DETAILS, (_DETAILS if has_both else _OTHER_OUTCOMES)(), lambda: _details(state, found)
        ),
        parts.trust_fold(state, found),
        parts.looking_back_fold(state),
        blocks.fold(
            state,
            "changes-fold",
            _CHANGES_IN_USE(count=count) if count else _CHANGES(),
            lambda: [change_editor.editor(state)],
        ),
    ]
    return [
        blocks.warnings("stale", [stale] if stale else []),
        blocks.finding(found.finding),
        parts.note(found, answer.CARRYING_ON),
        blocks.things_to_know([one for one in found.warnings if one != stale]),
        past.choices(state, state.scenario.today),
        parts.note(found, answer.OTHER_CHANGES),
        html.Div([cards.show(state, chart, kind=cards.BRIEF) for chart in charts], id="answer", className="grid"),
        _options(state, found),
        html.Div(folds, className="folds"),
    ]


def _options(state: State, found: Results) -> Node:
    table = found.card(options.ID)
    if not isinstance(table, Table):  # the runs by chance were refused, and their switch is the way out
        return parts.chance_row(state, found)
    budget = campaign_fields.money_text(state[BUDGET])
    look = {"size": "xs", "className": "inline", "placeholder": say("optional")}
    has_room = len(state.scenario.options) < limits.OPTIONS
    tools = [
        inputs.button(_ADD_OPTION(), "add-option", kind="chip") if has_room else None,
        campaign_fields.box("budget", FormField(BUDGET.label), budget, state.refused, **look),
    ]
    body = [
        blocks.notices("budget-problem", [chosen.why_no_budget(state)]),
        cards.table(table, _choices(state)),
        cards.note(table),
        parts.chance_row(state, found, is_brief=True),
    ]
    return cards.framed(table, body, tools=tools)


def _choices(state: State) -> list[Node]:
    """Each row's name is the button that chooses it, with the colour of its line."""
    name = chosen.name(state)

    def choice(style: int, row: str) -> Node:
        does = inputs.attributes(data_edit=inputs.key_of(CHOSEN), data_value=row, aria_pressed=str(row == name).lower())
        return html.Button(words.name_of(row), className="row-choice", style={"--colour": pen(style)["color"]}, **does)

    return [choice(style, row.name) for style, row in enumerate(chosen.comparison(state).rows)]


def _order(state: State) -> Node:
    """The order is assumed, so its heading says that, and opens on what would overturn it."""
    found = chosen.comparison(state)
    if not found.options[1:]:
        return None

    def content() -> list[Node]:
        verdict = html.P(f"{words.verdict(found)} {words.break_evens(found)}", id="options-verdict")
        return [verdict, blocks.small_print(options.HOW_TO_READ())]

    return blocks.fold(state, "order", verbatim(words.leaders(found)), content)


def _details(state: State, first: Results) -> list[Node]:
    found = answer.details(state, first)
    by_chance = state[chance.ON]
    return [
        blocks.warnings("detail-warnings", judgement.to_mend(found.warnings)),
        blocks.tiles("key-figures", found.tiles),
        parts.note(found, "baseline-note"),
        parts.note(found, "cost-note"),
        parts.chart_controls(state) if by_chance else parts.main_chart(state, found),
        None if by_chance else parts.note(found, "bands-note"),
        *parts.other_charts(state, found, first=0 if by_chance else 1),
        parts.note(found, "restarts"),
        map_links(state.scenario),
    ]
