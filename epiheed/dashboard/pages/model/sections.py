"""The sections that explain a model: its diagram, equations and assumptions, and what makes up its R_c."""

from epiheed.dashboard.components.diagram.drawing import DEAD_LABEL, label_of
from epiheed.dashboard.components.diagram.equations import equations
from epiheed.dashboard.components.diagram.layout import DEAD
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Card
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.components.ui.markup import markup
from epiheed.dashboard.components.ui.text import live, rich
from epiheed.dashboard.pages.model.keys import SHOWN_DAY, SPEED, SPEEDS
from epiheed.dashboard.pages.model.results import Explained, flow_rows, shares_of_r_c
from epiheed.dashboard.views.model import words
from epiheed.words import formatting
from epiheed.words.templates import say, say_as, translated
from model_core.analysis.flows import Snapshot
from model_core.analysis.stability import DiseaseFree
from model_core.model.declaration import Model

DIAGRAM = "model-drawing"


def diagram_card(state: State, card: Card, now: Snapshot | None, controls: Node) -> Node:
    model = state.scenario.declaration

    def as_table() -> list[Node]:
        head = [say("Flow"), say_as("compartment", "From"), say_as("compartment", "To"), say("Rate")]
        cells = [[formatting.capitalized(label), *ends, rich(rate)] for label, *ends, rate in flow_rows(model)]
        if not now:
            return [blocks.table(head, cells, say("Flows"))]
        moving = [[*row, formatting.people(count)] for row, count in zip(cells, now.flows, strict=True)]
        groups = [[translated(c.label), formatting.people(now.people[c.name])] for c in model.compartments]
        groups += [[DEAD_LABEL(), formatting.people(now.people[DEAD])]] if DEAD in now.people else []
        return [
            blocks.table([say("Group"), say("People on {day}", day=formatting.day(now.date))], groups, say("Groups")),
            blocks.table([*head, say("People a day")], moving, say("Flows")),
        ]

    body = [
        controls,
        blocks.scrolling(cards.drawing(card), say("Flow diagram")),
        cards.note(card),
        blocks.fold(state, "model-flows-numbers", say("Show as a table"), as_table, "numbers"),
    ]
    save = inputs.browser_button(
        "SVG", "download", f"{DIAGRAM}.svg", kind="quiet", name=say("Download SVG: flow diagram")
    )
    return cards.framed(card, body, tools=[save])


def contribution_card(state: State, card: Card, free: DiseaseFree) -> Node:
    rows: list[list[Node]] = [
        [label_of(free.model, name), formatting.reproduction_number(free.contributions[name]), _bar(share)]
        for name, share in shares_of_r_c(free).items()
    ]
    body = [
        cards.note(card),
        blocks.table(
            [say("Route or stage"), say("People infected"), say("Share of R_c")], rows, say("Parts of R_c"), "parts"
        ),
        blocks.fold(state, "model-eigenvalues", say("How stability is worked out"), lambda: _working(free), "numbers"),
    ]
    return cards.framed(card, body if rows else body[:1])


def _bar(share: float | None) -> Node:
    if share is None:
        return "–"
    fill = html.Div(html.Div(style={"width": f"{share:.1%}"}), className="track")
    return html.Div([html.Span(formatting.percent(share)), fill], className="share-bar")


def _working(free: DiseaseFree) -> list[Node]:
    paragraphs = (
        say(
            "Take a population with nobody infected, hold its behaviour and immunity as they are on the chosen day, "
            "and add a few cases. The infected groups, and any reservoir, then change by their block of the Jacobian, "
            "F − V. The largest real part among its eigenvalues is the growth rate, and ln 2 over that is the doubling "
            "or halving time. A decline is never faster than the slowest of them empties. Infected arrivals are left "
            "out."
        ),
        say("Eigenvalues, per day: {values}.", values="; ".join(map(words.eigenvalue, free.eigenvalues))),
    )
    return [html.P(paragraph, className="note") for paragraph in paragraphs]


def equation_section(model: Model) -> Node:
    typeset = blocks.scrolling(markup("model-math", equations(model)), say("Equations"))
    return html.Section([html.H2(say("Equations")), typeset], id="model-equations", className="card prose")


def assumption_sections(model: Model) -> Node:
    sections = [
        html.Section([html.H2(title), html.Ul([html.Li(rich(point)) for point in points])], className="card prose")
        for title, points in words.assumptions(model).items()
    ]
    return html.Div(sections, id="model-words", className="model-words")


def player(state: State, found: Explained) -> Node:
    now, caption = found.now, found.captions["model-date"]
    # The style sheet shows one of the two words, so that the button keeps its focus.
    words = [html.Span(say("Play"), className="while-paused"), html.Span(say("Pause"), className="while-playing")]
    speeds = {speed: say("{days} days a second", days=speed) for speed in SPEEDS}
    span = (0, state.scenario.days)
    rates = inputs.button(say("Show the rates"), f"view.{SHOWN_DAY.name}", kind="quiet")
    controls = [
        html.Button(words, className="button primary", **inputs.attributes(data_do="play")),
        inputs.slider(SHOWN_DAY, now.day if now else 0, span, say("Day of the outbreak"), caption),
        live(html.Span, "model-date", caption, id="model-date", className="date"),
        inputs.select(SPEED, state[SPEED], speeds, say("Speed"), hide_label=True, size="xs", w=150),
        html.Span(rates if now else None, id="model-rates", className="rates"),
        blocks.note("model-restarts", found.captions["model-restarts"]),
    ]
    return html.Div(controls, id="model-player", className="player", **inputs.attributes(data_speed=state[SPEED]))
