"""The parts of Explore that the answer screen folds away, and that a scenario with no campaign shows at once."""

from epiheed.dashboard.components.charts import looking_back, reported, run_charts
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance, channels, chosen, uncertain
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.views.explore import answer, by_lever, trust
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore.keys import CHANCE_SERIES, LOG, NO_DATA, SERIES
from epiheed.words import updates
from epiheed.words.templates import say
from epiheed.words.text import verbatim


def note(found: Results, id: str) -> Node:
    return blocks.note(id, found.notes.get(id, ""))


def chance_row(state: State, found: Results, *, is_brief: bool = False) -> Node:
    total, is_waiting = chance.total(state.scenario), explore.lacks_runs(state, found)
    return chance.row(state, total, explore.START_CHANCE, is_waiting=is_waiting, is_brief=is_brief)


def main_chart(state: State, found: Results) -> Node:
    return cards.show(state, next(iter(found.cards), None), above=chart_controls(state), height=300, kind="main")


def chart_controls(state: State) -> Node:
    series = CHANCE_SERIES if state[chance.ON] else SERIES
    choices = run_charts.series_choices(state.scenario, state[series])
    return inputs.row(
        inputs.select(series, state[series], choices, say("Series to chart"), hide_label=True, size="xs", w=230),
        inputs.switch(LOG, state[LOG], say("Log scale")),
        inputs.switch(NO_DATA, state[NO_DATA], say("Hide my data")) if reported.observed(state) else None,
        id="chart-controls",
        kind="centred picker",
    )


def other_charts(state: State, found: Results, first: int = 1) -> tuple[Node, Node]:
    """Each lever's part, and then the small charts, from the card in that place on."""
    shares = found.card(by_lever.ID)
    small = [cards.show(state, card) for card in found.cards[first:] if card is not shares]
    return (
        html.Div(cards.show(state, shares, height=by_lever.height(shares)), id="lever-shares"),
        html.Div(small, className="grid"),
    )


def trust_fold(state: State, found: Results) -> Node:
    has_campaigns = chosen.has_campaigns(state.scenario)

    def content() -> list[Node]:
        judged = [*found.warnings, *(answer.details(state, found).warnings if has_campaigns else ())]
        told = trust.limits(state, judged, has_range=has_campaigns or state[uncertain.ON])
        limits = blocks.bullets(map(verbatim, told))  # which may name an option
        if not has_campaigns:
            return [limits]
        assumed = [*trust.assumed(state.scenario), *trust.also_assumed(chosen.focused(state).scenario)]
        return [limits, html.H2(blocks.ASSUMED()), blocks.bullets(assumed), channels.fold(state)]

    return blocks.fold(state, "trust", blocks.TRUST(), content)


def looking_back_fold(state: State) -> Node:
    """Its title says how the last projection did."""
    if not (table := looking_back.table(state)):
        return None
    return blocks.fold(state, "weeks-so-far", updates.in_brief(state.scenario), lambda: [cards.show(state, table)])
