"""Choosing reported data, and checking how it was read."""

from __future__ import annotations

import json

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from epiheed.dashboard.components.results import Card
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.fit import pickers
from epiheed.dashboard.views.fit.loaded import Loaded, of_file
from epiheed.runtime import data_folder
from epiheed.runtime.published import PUBLISHED
from epiheed.words import formatting
from epiheed.words.outcomes import label_of
from epiheed.words.templates import Sentence
from model_core.fitting.defaults import outputs_for
from model_core.fitting.records import Observed
from model_core.model.declaration import Model

_ROLES = {
    "date": Sentence("Date"),
    "count": Sentence("Count"),
    "region": Sentence("Region"),
    "filter": Sentence("Filter"),
    "version": Sentence("Version"),
}
_FIRST_ROWS, _CHANGE = Sentence("The file's first rows"), Sentence("Change how it is read")
PRIVACY = (
    "CSV, TSV, JSON or Excel, in whatever layout you have. The file is read and forgotten: only the series that you "
    "choose is kept, in this tab. A link holds what was fitted and the totals, and the weekly counts only if you ask."
)


def sources(state: State, first: bool) -> Component:
    files = {name: name for name in data_folder.offered()}
    published = {key: series.label for key, series in PUBLISHED.items()}
    quiet = {"hide_label": True, "w": 250, "verbatim": True}
    buttons = inputs.row(
        upload_button(first=first, kind="primary" if first else ""),
        None if first else inputs.browser_button("Add a series from a second file", "dataFile", "series"),
        inputs.button("Try a practice outbreak", "data-practice"),
        inputs.select(
            "data-published",
            None,
            published,
            "Download the papers' series",
            placeholder="Download the papers' series",
            **quiet,
        ),
        inputs.select("data-folder", None, files, "Data folder", placeholder="From the data folder", **quiet)
        if files
        else None,
        inputs.browser_button("Template", "download", "template.csv", kind="quiet"),
        kind="centred",
    )
    paste = blocks.fold(state, "paste", "Paste cells from a spreadsheet", _paste, "numbers")
    return html.Section(
        [html.H2("Reported data"), buttons, html.P(PRIVACY, className="note"), paste],
        id="sources",
        className="card stack",
    )


def upload_button(*, first: bool, reads: str = "", kind: str = "") -> Component:
    """`reads` is for `dataFile` in assets/js/pages/fit.mjs."""
    return inputs.browser_button(
        "Upload a file" if first else "Upload another file instead", "dataFile", reads, kind=kind
    )


def remove_button(loaded: Loaded) -> Component:
    """It takes out every series of the file."""
    action = "file-remove" if loaded.source.purpose else "data-remove"
    return inputs.button("Remove", f"{action}.{loaded.slot}", kind="quiet", name=f"Remove {loaded.source.name}")


def _paste() -> list[Node]:
    cells = dmc.Textarea(
        label="Cells, with their headings", minRows=5, maxRows=10, autosize=True, **inputs.waiting("paste", "pasted")
    )
    return [cells, html.Div(inputs.browser_button("Read these cells", "dataPasted"))]


def loaded_card(state: State, loaded: Loaded, chart: Card | None, *, folded: bool = False) -> Component:
    """The line to check it by, the first rows and the chart. With `folded`, the form is a click away."""
    slot, source, reading = loaded.slot, loaded.source, loaded.source.reading
    is_answered = reading and (reading.problem or source.given.answers)
    tools = [
        inputs.browser_button("Another series from this file", "dataAgain", slot, kind="quiet")
        if reading and not (reading.problem or source.purpose)
        else None,
        inputs.browser_button("Read afresh", "dataAfresh", slot, kind="quiet") if is_answered else None,
        inputs.button("Leave out this series", f"data-leave-out.{slot}", kind="quiet")
        if of_file(state, source)[1:]
        else None,
        remove_button(loaded),
    ]

    def form() -> list[Node]:
        meaning = _meaning(slot, loaded.observed, state.run.model) if loaded.observed else []
        return [
            *(pickers.form(slot, reading) if reading else ()),
            inputs.row(*meaning, id=f"meaning-{slot}", kind="even"),
        ]

    about = [source.about, *(reading.notes if reading else ())]
    controls = [
        html.Div([html.H2(source.name), html.Div(tools, className="tools")], className="head"),
        html.P((reading and reading.summary) or None, id=f"summary-{slot}", className="read-summary"),
        blocks.notices(f"problem-{slot}", [reading.problem, reading.disagreement] if reading else []),
        html.Div(pickers.likely_answers(slot, reading) if reading else [], id=f"answers-{slot}", className="previews"),
        _first_rows(slot),
        html.P(" ".join(about).strip() or None, id=f"read-{slot}", className="note"),
        blocks.fold(state, f"file-{slot}", _CHANGE(), form, "numbers")
        if folded
        else html.Div(form(), className="stack"),
    ]
    parts = [html.Section(controls, className="card stack"), cards.show(state, chart, height=170)]
    return html.Div(parts, id=f"loaded-{slot}", className="stack loaded")


def _first_rows(slot: str) -> Component:
    """assets/js/pages/first-rows.mjs fills it, as the rows are in no request for a page."""
    roles = json.dumps({role: label() for role, label in _ROLES.items()})
    named = inputs.attributes(data_first_rows=slot, data_roles=roles, aria_label=_FIRST_ROWS())
    return html.Div(id=f"first-rows-{slot}", className="scroll first-rows", tabIndex=0, role="group", **named)


def _meaning(slot: str, observed: Observed, model: Model) -> list[Node]:
    outputs = {name: label_of(model, name) for name in outputs_for(model, observed.series.kind)}
    return [
        inputs.select(
            f"data-output.{slot}.{model.name}", observed.output, outputs, "In the model this is", className="wide"
        ),
        inputs.box(f"data-fraction.{slot}", formatting.significant(observed.fraction, 6), "Share that is reported"),
    ]
