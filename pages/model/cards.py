"""The sections that explain a model: its diagram, equations and assumptions, and what makes up its R_c."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from components.diagram import notation
from components.diagram.drawing import DEAD_LABEL, diagram, ends_of, label_of
from components.diagram.equations import equations
from components.diagram.layout import DEAD
from components.elements import html
from components.state import Node
from components.ui import blocks, inputs
from components.ui.markup import Markup
from components.words.text import rich
from model_core import formatting
from model_core.analysis.flows import Snapshot
from model_core.analysis.stability import DiseaseFree
from model_core.model.declaration import PROTECTED_SHARE, Model
from pages.explore.key_figures import tile
from pages.model import words as stability_words

if TYPE_CHECKING:
    import pandas as pd

DIAGRAM = "model-drawing"


def _frame(rows: Sequence[Sequence[object]], *columns: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=list(columns))


def _section(id: str, title: str, *body: Node) -> Node:
    return html.Section([html.H2(title), *body], id=id, className="card prose")


def stability_tiles(free: DiseaseFree, baseline: DiseaseFree | None) -> Node:
    number = formatting.reproduction_number
    before = ["", "", "", ""]
    if baseline:
        label, time = stability_words.time_scale(baseline)
        time = time if label == stability_words.time_scale(free)[0] else f"{time} ({label.lower()})"
        state, share = stability_words.verdict(baseline)[0].lower(), stability_words.share_needed(baseline)
        before = [f"Baseline: {text}" for text in (number(baseline.control_number), state, time, share)]
    growth = f"Growth rate {formatting.significant(free.growth_rate)} a day"
    needed = f"{formatting.capitalized(free.model.words[PROTECTED_SHARE])} for R_c = 1"
    ends = f"R_c is {number(free.threshold.with_nobody)} at 0%, {number(free.threshold.with_everybody)} at 100%"
    tiles = [
        tile("Reproduction number (R_c)", number(free.control_number), "People infected by one case", before[0]),
        tile("Disease-free state", *stability_words.verdict(free), before[1]),
        tile(*stability_words.time_scale(free), growth, before[2]),
        tile(needed, formatting.capitalized(stability_words.share_needed(free)), ends, before[3]),
    ]
    return html.Div(tiles, id="model-figures", className="tiles")


def drawing(model: Model, now: Snapshot | None) -> Element:
    return diagram(model, now.people, now.flows) if now else diagram(model)


def diagram_card(model: Model, now: Snapshot | None, controls: Node) -> blocks.Card:
    """With `now`, that day's numbers take the place of the symbols."""
    rows = [(flow.label, *ends_of(model, flow), notation.as_text(notation.rate(flow))) for flow in model.flows]

    def as_table() -> list[Node]:
        head = ["Flow", "From", "To", "Rate"]
        cells = [[formatting.capitalized(label), *ends, rich(rate)] for label, *ends, rate in rows]
        if not now:
            return [blocks.table(head, cells, "Flows")]
        moving = [[*row, formatting.people(count)] for row, count in zip(cells, now.flows, strict=True)]
        groups = [[c.label, formatting.people(now.people[c.name])] for c in model.compartments]
        groups.append([DEAD_LABEL, formatting.people(now.people[DEAD])])
        return [
            blocks.table(["Group", f"People on {formatting.day(now.date)}"], groups, "Groups"),
            blocks.table([*head, "People a day"], moving, "Flows"),
        ]

    def data() -> pd.DataFrame:
        frame = _frame(rows, "flow", "from", "to", "rate")
        if not now:
            return frame
        sources = [now.people[flow.source] if flow.source else math.nan for flow in model.flows]
        return frame.assign(date=str(now.date), people_in_source=sources, people_a_day=now.flows)

    key = (
        "Each box shows its people at the end of the day, and each arrow how many a day are then moving along it "
        "(k is thousand, M million). Wider arrows carry more."
        if now
        else "Each arrow shows its rate for one person a day; λ is the force of infection."
    )
    key += " Boxes with a heavy outline are infectious. Shaded tags lead to the boxes at the foot."
    body: list[Node] = [
        controls,
        blocks.scrolling(Markup(DIAGRAM, drawing(model, now)), "Flow diagram"),
        blocks.note("model-flows-note", key),
        blocks.Fold("model-flows-numbers", "Show as a table", as_table, "numbers"),
    ]
    save = inputs.browser_button("SVG", "download", f"{DIAGRAM}.svg", kind="quiet", name="Download SVG: flow diagram")
    title = "How people move through the model"
    return blocks.Card("model-flows", title, body, data, tools=[save])


def contribution_card(free: DiseaseFree, when: str) -> blocks.Card:
    total, parts = free.control_number, free.contributions
    shares = {name: part / total for name, part in parts.items()} if 0 < total < math.inf else {}
    names = sorted(parts, key=lambda name: -parts[name])
    largest = f"“{label_of(free.model, names[0])}”"
    if shares:
        summary = f"The largest part, {formatting.percent(shares[names[0]])}, comes from the group {largest}."
    else:
        summary = f"R_c is unlimited, as people in the group {largest} stay infectious for good."
        summary = summary if total else "Nobody infects anybody with these values."
    rows: list[list[Node]] = [
        [label_of(free.model, name), formatting.reproduction_number(parts[name]), _bar(shares.get(name))]
        for name in names
    ]
    table = blocks.table(["While they are", "People infected", "Share of R_c"], rows, "Parts of R_c", "parts")
    body: list[Node] = [
        blocks.note("model-parts-note", summary),
        html.Div(table, id="model-parts-table"),
        blocks.Fold("model-eigenvalues", "How stability is worked out", lambda: _working(free), "numbers"),
    ]
    data = [(name, label_of(free.model, name), parts[name], shares.get(name)) for name in names]
    columns = ("compartment", "label", "R_c", "share")
    return blocks.Card("model-parts", f"Where R_c comes from {when}", body, lambda: _frame(data, *columns))


def _bar(share: float | None) -> Node:
    if share is None:
        return "–"
    fill = html.Div(html.Div(style={"width": f"{share:.1%}"}), className="track")
    return html.Div([html.Span(formatting.percent(share)), fill], className="share-bar")


def _working(free: DiseaseFree) -> list[Node]:
    paragraphs = (
        "Take a population with nobody infected or immune, hold its behaviour as it is on the chosen day, and add a "
        "few cases. The infected groups then change by the infected block of the Jacobian, F − V. The largest real "
        "part among its eigenvalues is the growth rate, and ln 2 over that is the doubling or halving time. A decline "
        "is never faster than the slowest infected group empties. Infected arrivals are left out.",
        f"Eigenvalues, per day: {'; '.join(map(stability_words.eigenvalue, free.eigenvalues))}.",
    )
    return [html.P(paragraph, className="note") for paragraph in paragraphs]


def equation_section(model: Model) -> Node:
    typeset = blocks.scrolling(Markup("model-math", equations(model)), "Equations")
    return _section("model-equations", "Equations", typeset)


def assumption_sections(model: Model) -> Node:
    lists = (("assumptions", "What the model assumes", model.assumptions), ("limits", "Its limits", model.limits))
    sections = [
        _section(f"model-{key}", title, html.Ul([html.Li(rich(point)) for point in points]))
        for key, title, points in lists
        if points
    ]
    return html.Div(sections, id="model-words", className="model-words")
