"""Model: how the model works, and what it says about a small outbreak. All of it derives from the declaration."""

import dash

from epiheed.dashboard.components.diagram.drawing import as_file
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import about
from epiheed.dashboard.components.panel.lever_controls import shown_period_picker
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Download, Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.model import drafts, sections
from epiheed.dashboard.pages.model.editor import editor
from epiheed.dashboard.pages.model.keys import DAY, KEYS, PHASE
from epiheed.dashboard.pages.model.results import drawing, results, shown_day
from epiheed.dashboard.pages.model.sections import player
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.model import parameters
from epiheed.words.sentences import title_of
from epiheed.words.templates import Sentence, say
from model_core.errors import InputError
from model_core.library.models import is_own
from model_core.scenario import Scenario

_SLIDER_DAYS = 180


def render(state: State) -> list[Node]:
    model, found = state.scenario.declaration, results(state)
    flows, parts, values, *_ = found.cards
    return [
        blocks.finding(found.finding),
        blocks.warnings("cautions", found.warnings),
        _fit_again(state.scenario),
        _controls(state, found),
        blocks.tiles("model-figures", found.tiles),
        editor(state),
        sections.diagram_card(state, flows, found.now, player(state, found)),
        blocks.BELOW,
        sections.contribution_card(state, parts, found.free),
        sections.assumption_sections(model),
        sections.equation_section(model),
        cards.framed(values, [cards.note(values), parameters.table(state.scenario)]),
        blocks.note("model-paper", " ".join(about.sources(state.baseline))),
    ]


def _fit_again(scenario: Scenario) -> Node:
    """An edit of the equations leaves a fit out of date, or removes its record."""
    has_lost_it = not scenario.valid_fit and (scenario.fit or (scenario.today and is_own(scenario.declaration)))
    return html.Div(inputs.page_link(say("Fit again"), "fit", kind="button") if has_lost_it else None, id="fit-again")


def _controls(state: State, found: Results) -> Node:
    day = state[DAY]
    controls = [
        shown_period_picker(state, PHASE, className="period"),
        inputs.box(DAY, str(day), say("Campaign day"), className="day"),
        inputs.slider(DAY, day, (0, max(_SLIDER_DAYS, day)), say("Campaign day"), say("Day {day}", day=day)),
        blocks.note("model-day-meaning", found.captions["model-day-meaning"]),
    ]
    return html.Div(controls, id="model-controls", className="model-controls")


def download_diagram(state: State, _: str) -> Download:
    model, now = state.scenario.declaration, shown_day(state)
    subject = say("{model} flow diagram", model=title_of(model)) + (f" {now.date}" if now else "")
    if (drawn := drawing(model, now)) is None:
        raise InputError(say("This model has too many flows for a diagram. The CSV file has them all."))
    return Download(subject, "svg", as_file(drawn))


PAGE = Page(
    name=Sentence("Model"),
    render=render,
    results=results,
    way_out=editor,
    view_keys=KEYS,
    actions=drafts.ACTIONS,
    downloads={sections.DIAGRAM: download_diagram},
    keeps=(drafts.KEPT,),
)
dash.register_page(__name__, path="/model", title="epiheed", order=9, layout=layout_of(PAGE), page=PAGE)
