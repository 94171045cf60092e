"""Choosing reported data, and checking how it was read."""

from __future__ import annotations

import json

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from epiheed.dashboard.components.results import Card
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.views.fit.loaded import Loaded, of_file
from epiheed.runtime import data_folder
from epiheed.runtime.published import PUBLISHED
from model_core import formatting
from model_core.analysis import outcomes
from model_core.data.form import Reading
from model_core.fitting.defaults import outputs_for
from model_core.fitting.records import Observed
from model_core.model.declaration import Model

_FIELDS = {
    "encoding": "Text encoding",
    "sheet": "Sheet",
    "date_column": "Dates are in",
    "dates": "Dates are written",
    "first_date": "Year or date of the first report",
    "weeks": "Weeks are",
    "dated": "Each date is",
    "region_column": "Regions are in",
    "region": "Region",
    "part": "Part of the region",
    "measure": "Rows that count",
    "column": "Counts are in",
    "kind": "The counts are",
    "restarts": "The running total",
    "decimal": "Decimal mark",
}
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
    return inputs.button("Remove", f"data-remove.{loaded.slot}", kind="quiet", name=f"Remove {loaded.source.name}")


def _paste() -> list[Node]:
    cells = dmc.Textarea(
        label="Cells, with their headings", minRows=5, maxRows=10, autosize=True, **inputs.waiting("paste", "pasted")
    )
    return [cells, html.Div(inputs.browser_button("Read these cells", "dataPasted"))]


def loaded_card(state: State, loaded: Loaded, chart: Card | None) -> Component:
    slot, source, reading = loaded.slot, loaded.source, loaded.source.reading
    tools = [
        inputs.browser_button("Another series from this file", "dataAgain", slot, kind="quiet")
        if reading and not reading.problem
        else None,
        inputs.browser_button("Read afresh", "dataAfresh", slot, kind="quiet") if reading and reading.problem else None,
        inputs.button("Leave out this series", f"data-leave-out.{slot}", kind="quiet")
        if of_file(state, source)[1:]
        else None,
        remove_button(loaded),
    ]
    about = [source.about, *(reading.notes if reading else ())]
    controls = [
        html.Div([html.H2(source.name), html.Div(tools, className="tools")], className="head"),
        html.P((reading and reading.summary) or None, id=f"summary-{slot}", className="read-summary"),
        blocks.notices(f"problem-{slot}", [reading.problem] if reading else []),
        html.Div(_answers(slot, reading) if reading else [], id=f"answers-{slot}", className="previews"),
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


def _answers(slot: str, reading: Reading) -> list[Node]:
    """A button for each of the likely answers, which shows what it would give."""
    labels = reading.options.get(reading.asks or "", {})
    buttons: list[Node] = [
        html.Button(
            [html.Strong(labels.get(answer, answer)), html.Span(preview)],
            className="button preview",
            **inputs.attributes(data_do="dataAnswer", data_value=json.dumps([slot, reading.asks, answer])),
        )
        for answer, preview in reading.previews.items()
    ]
    if buttons and len(labels) > len(buttons):
        buttons.append(html.P(f"Other answers are under “{_label(reading, reading.asks or '')}”.", className="note"))
    return buttons


def _label(reading: Reading, field: str) -> str:
    noun = reading.nouns.get(field, field)
    if noun != field:
        return formatting.capitalized(noun)
    if field == "region_column" and reading.nouns.get("region", "region") != "region":
        return f"{formatting.capitalized(reading.nouns['region'])}s are in"
    return _FIELDS.get(field) or formatting.capitalized(field.replace("_", " "))


def _pickers(slot: str, reading: Reading) -> list[Node]:
    order = sorted(reading.options, key=lambda field: [*_FIELDS, field].index(field))
    return [_picker(slot, reading, field) for field in order if reading.options[field] or field == "first_date"]


def _picker(slot: str, reading: Reading, field: str) -> Node:
    key, chosen, label = f"data-choice.{slot}.{field}", getattr(reading.choices, field, None), _label(reading, field)
    if field == "first_date":
        example = "Like 2024, or 2024-03-31"
        return inputs.box(key, chosen or "", label, placeholder=example, error=field == reading.asks, className="wide")
    return inputs.select(
        key,
        chosen,
        reading.options[field],
        label,
        placeholder="Choose",
        searchable=len(reading.options[field]) > 12,
        error=field == reading.asks,
        comboboxProps={"width": 300, "position": "bottom-start"},
        verbatim=True,
    )


def _meaning(slot: str, observed: Observed, model: Model) -> list[Node]:
    outputs = {name: outcomes.label(model, name) for name in outputs_for(model, observed.series.kind)}
    return [
        inputs.select(
            f"data-output.{slot}.{model.name}", observed.output, outputs, "In the model this is", className="wide"
        ),
        inputs.box(f"data-fraction.{slot}", formatting.significant(observed.fraction, 6), "Share that is reported"),
    ]
