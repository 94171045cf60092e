"""Choosing reported data, and checking how it was read."""

from __future__ import annotations

import json

from epiheed.dashboard.components.elements import Component, dmc, html
from epiheed.dashboard.components.results import Card
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.fit import pickers
from epiheed.dashboard.views.fit.loaded import Loaded, of_file
from epiheed.runtime import data_folder
from epiheed.runtime.published import PUBLISHED
from epiheed.words import formatting
from epiheed.words.outcomes import label_of
from epiheed.words.reading import names
from epiheed.words.templates import Sentence, say, say_as
from model_core.fitting.defaults import outputs_for
from model_core.fitting.records import Observed
from model_core.model.declaration import Model

_FIRST_ROWS, _CHANGE = Sentence("The file's first rows"), Sentence("Change how it is read")
WHAT_IS_KEPT = Sentence(
    "CSV, TSV, JSON or Excel, in whatever layout you have. The file is read and forgotten: only the series that you "
    "choose is kept, in this tab. A link holds what was fitted and the totals, and the weekly counts only if you ask."
)
_IN_THE_CACHE = Sentence("A fit made on this page also leaves its weekly counts in the server's cache for a while.")


def sources(state: State, first: bool) -> Component:
    files = {name: name for name in data_folder.offered()}
    published = {key: names.of_series(series.label) for key, series in PUBLISHED.items()}
    quiet = {"hide_label": True, "w": 250, "verbatim": True}
    buttons = inputs.row(
        upload_button(first=first, kind="primary" if first else ""),
        None if first else inputs.browser_button(say("Add a series from a second file"), "dataFile", "series"),
        inputs.button(say("Try a practice outbreak"), "data-practice"),
        inputs.select(
            "data-published",
            None,
            published,
            say("Download the papers' series"),
            placeholder=say("Download the papers' series"),
            **quiet,
        ),
        inputs.select("data-folder", None, files, say("Data folder"), placeholder=say("From the data folder"), **quiet)
        if files
        else None,
        inputs.browser_button(say_as("a file to fill in", "Template"), "download", "template.csv", kind="quiet"),
        kind="centred",
    )
    paste = blocks.fold(state, "paste", say("Paste cells from a spreadsheet"), _paste, "numbers")
    return html.Section(
        [
            html.H2(say("Reported data")),
            buttons,
            html.P(f"{WHAT_IS_KEPT()} {_IN_THE_CACHE()}", className="note"),
            paste,
        ],
        id="sources",
        className="card stack",
    )


def upload_button(*, first: bool, reads: str = "", kind: str = "") -> Component:
    """`reads` is for `dataFile` in assets/js/pages/fit.mjs."""
    return inputs.browser_button(
        say("Upload a file") if first else say("Upload another file instead"), "dataFile", reads, kind=kind
    )


def remove_button(loaded: Loaded) -> Component:
    """It takes out every series of the file."""
    action = "file-remove" if loaded.source.purpose else "data-remove"
    name = say("Remove {name}", name=loaded.source.title)
    return inputs.button(say("Remove"), f"{action}.{loaded.slot}", kind="quiet", name=name)


def _paste() -> list[Node]:
    cells = dmc.Textarea(
        label=say("Cells, with their headings"),
        minRows=5,
        maxRows=10,
        autosize=True,
        **inputs.waiting("paste", "pasted"),
    )
    return [cells, html.Div(inputs.browser_button(say("Read these cells"), "dataPasted"))]


def loaded_card(state: State, loaded: Loaded, chart: Card | None, *, folded: bool = False) -> Component:
    """The line to check it by, the first rows and the chart. With `folded`, the form is a click away."""
    slot, source, reading = loaded.slot, loaded.source, loaded.source.reading
    is_answered = reading and (reading.problem or source.given.answers)
    tools = [
        inputs.browser_button(say("Another series from this file"), "dataAgain", slot, kind="quiet")
        if reading and not (reading.problem or source.purpose)
        else None,
        inputs.browser_button(say("Read afresh"), "dataAfresh", slot, kind="quiet") if is_answered else None,
        inputs.button(say("Leave out this series"), f"data-leave-out.{slot}", kind="quiet")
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
        html.Div([html.H2(source.title), html.Div(tools, className="tools")], className="head"),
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
    roles = {
        "date": say("Date"),
        "count": say_as("what a column is used for", "Count"),
        "region": say("Region"),
        "filter": say_as("what a column is used for", "Filter"),
        "version": say("Version"),
    }
    named = inputs.attributes(data_first_rows=slot, data_roles=json.dumps(roles), aria_label=_FIRST_ROWS())
    return html.Div(id=f"first-rows-{slot}", className="scroll first-rows", tabIndex=0, role="group", **named)


def _meaning(slot: str, observed: Observed, model: Model) -> list[Node]:
    outputs = {name: label_of(model, name) for name in outputs_for(model, observed.series.kind)}
    return [
        inputs.select(
            f"data-output.{slot}.{model.name}", observed.output, outputs, say("In the model this is"), className="wide"
        ),
        inputs.box(
            f"data-fraction.{slot}", formatting.significant(observed.fraction, 6), say("Share that is reported")
        ),
    ]
