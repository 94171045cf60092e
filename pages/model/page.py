"""Model: how the model works, and what it says about a small outbreak. All of it derives from the declaration."""

from components.diagram.drawing import as_file
from components.elements import html
from components.panel.levers import read_period
from components.state import Download, Node, Option, Page, State
from components.ui import blocks, inputs
from components.words import sentences
from model_core import limits, typed
from model_core.analysis.stability import disease_free_on
from model_core.scenario import timeline
from pages.maps import words as map_words
from pages.model import cards as model_cards
from pages.model import player
from pages.model import words as stability_words
from pages.model.parameters import parameter_card

_SLIDER_DAYS = 180

PHASE = Option("model.phase", read_period, lambda s: timeline.period(s, 1), "The model page's period")
DAY = Option(
    "model.day",
    lambda text, _: typed.whole_number(text, 0, limits.DAYS),
    lambda s: s.declaration.maps[0].day,
    "The model page's campaign day",
)


def render(state: State) -> list[Node]:
    model, period, day = state.scenario.declaration, state[PHASE], state[DAY]
    free = disease_free_on(state.run, period, day)
    baseline = disease_free_on(state.baseline, period, day) if state.scenario.has_intervention else None
    when = f"on campaign day {day}" if day else "at the start"
    if state.run.periods[1:]:
        when += f" of period {period.number}"
    now = player.shown(state)
    return [
        blocks.finding(stability_words.finding(free, when), stability_words.protection(free)),
        _controls(state),
        model_cards.stability_tiles(free, baseline),
        model_cards.diagram_card(model, now, player.player(state, now)),
        model_cards.contribution_card(free, when),
        model_cards.assumption_sections(model),
        model_cards.equation_section(model),
        parameter_card(state.scenario),
        html.P(f"The model is from {model.paper}.", id="model-paper", className="note"),
    ]


def _controls(state: State) -> Node:
    periods, day = state.run.periods, state[DAY]
    phases = {str(period.number): sentences.period_name(period) for period in periods}
    controls = [
        inputs.select(PHASE, str(state[PHASE].number), phases, "Period", className="period") if periods[1:] else None,
        inputs.box(DAY, str(day), "Campaign day", className="day"),
        inputs.slider(DAY, day, (0, max(_SLIDER_DAYS, day)), "Campaign day", step=1, spoken=f"Day {day}"),
        blocks.note("model-day-meaning", map_words.day_meaning(state.scenario.declaration, day)),
    ]
    return html.Div(controls, id="model-controls", className="model-controls")


def download_diagram(state: State, _: str) -> Download:
    model, now = state.scenario.declaration, player.shown(state)
    subject = f"{model.title} flow diagram" + (f" {now.date}" if now else "")
    return Download(subject, "svg", as_file(model_cards.drawing(model, now)))


PAGE = Page(
    path="model",
    title="Model",
    render=render,
    options=(PHASE, DAY, player.SHOWN_DAY, player.SPEED),
    downloads={model_cards.DIAGRAM: download_diagram},
)
