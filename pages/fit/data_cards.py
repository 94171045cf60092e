"""Choosing reported data, and checking how it was read."""

from __future__ import annotations

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.results import Card
from components.state import Node, State
from components.ui import blocks, cards, inputs
from epiheed.runtime import data_folder
from epiheed.runtime.published import PUBLISHED
from model_core import formatting
from model_core.analysis import outcomes
from model_core.data.series import Reading
from model_core.fitting.defaults import outputs_for
from model_core.fitting.records import Observed
from model_core.model.declaration import Model
from pages.fit.loaded import Loaded

_FIELDS = {
    "encoding": "Text encoding",
    "sheet": "Sheet",
    "date_column": "Dates are in",
    "dates": "Dates are written",
    "weeks": "Weeks are",
    "dated": "Each date is",
    "region_column": "Regions are in",
    "region": "Region",
    "part": "Part of the region",
    "measure": "Rows that count",
    "column": "Counts are in",
    "kind": "The counts are",
    "decimal": "Decimal mark",
}
PRIVACY = (
    "CSV, TSV or Excel, in whatever layout you have. The file is read and forgotten: only the series that you choose "
    "is kept, in this tab. A link holds what was fitted, but no report."
)


def sources(state: State, first: bool) -> Component:
    files = {name: name for name in data_folder.offered()}
    published = {key: series.label for key, series in PUBLISHED.items()}
    quiet = {"hide_label": True, "w": 250, "verbatim": True}
    buttons = inputs.row(
        inputs.browser_button("Upload a file", "dataFile", kind="primary" if first else ""),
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


def _paste() -> list[Node]:
    cells = dmc.Textarea(
        label="Cells, with their headings", minRows=5, maxRows=10, autosize=True, **inputs.waiting("paste", "pasted")
    )
    return [cells, html.Div(inputs.browser_button("Read these cells", "dataPasted"))]


def loaded_card(state: State, loaded: Loaded, chart: Card | None) -> Component:
    slot, source, reading = loaded.slot, loaded.source, loaded.source.reading
    tools = [
        inputs.browser_button("Another series from this file", "dataAgain", slot, kind="quiet") if reading else None,
        inputs.browser_button("Read afresh", "dataAfresh", slot, kind="quiet") if reading and reading.problem else None,
        inputs.button("Remove", f"data-remove.{slot}", kind="quiet", name=f"Remove {source.name}"),
    ]
    about = [source.about, *(reading.notes if reading else ())]
    controls = [
        html.Div([html.H2(source.name), html.Div(tools, className="tools")], className="head"),
        blocks.notices(f"problem-{slot}", [reading.problem] if reading else []),
        inputs.row(*(_pickers(slot, reading) if reading else ()), id=f"pickers-{slot}", kind="even"),
        inputs.row(
            *(_meaning(slot, loaded.observed, state.run.model) if loaded.observed else ()),
            id=f"meaning-{slot}",
            kind="even",
        ),
        html.P(" ".join(about).strip(), id=f"read-{slot}", className="note"),
    ]
    parts = [html.Section(controls, className="card stack"), cards.show(state, chart, height=200)]
    return html.Div(parts, id=f"loaded-{slot}", className="grid")


def _pickers(slot: str, reading: Reading) -> list[Node]:
    order = sorted(reading.options, key=lambda field: [*_FIELDS, field].index(field))
    return [
        inputs.select(
            f"data-choice.{slot}.{field}",
            getattr(reading.choices, field, None),
            reading.options[field],
            _FIELDS.get(field) or formatting.capitalized(field.replace("_", " ")),
            placeholder="Choose",
            searchable=len(reading.options[field]) > 12,
            error=field == reading.asks,
            comboboxProps={"width": 300, "position": "bottom-start"},
            verbatim=True,
        )
        for field in order
        if reading.options[field]
    ]


def _meaning(slot: str, observed: Observed, model: Model) -> list[Node]:
    outputs = {name: outcomes.label(model, name) for name in outputs_for(model, observed.series.kind)}
    return [
        inputs.select(
            f"data-output.{slot}.{model.name}", observed.output, outputs, "In the model this is", className="wide"
        ),
        inputs.box(f"data-fraction.{slot}", formatting.significant(observed.fraction, 6), "Share that is reported"),
    ]
