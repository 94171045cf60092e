"""My outbreak: from a disease, a place, its reports and a campaign to the answer."""

from typing import Any

import dash
from dash import html

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.fit import data_cards
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.pages.start import answers
from epiheed.dashboard.pages.start.answers import FIELDS, answers_of
from epiheed.dashboard.pages.start.outbreak import Outbreak, needs_an_answer
from epiheed.dashboard.views.fit import charts, loaded
from epiheed.words.text import verbatim
from model_core import formatting
from model_core.analysis import outcomes
from model_core.data.series import KINDS, Series

_REACHED = (
    "To be reached is to change what one does, and not just to hear a message. In trials, messages alone moved 1 to 8 "
    "people in 100, and an intensive campaign in person about 30."
)


def render(state: State) -> list[Node]:
    outbreak = Outbreak(state, answers_of(state))
    steps = {
        "The disease": _disease(outbreak),
        "The place": _place(outbreak),
        "The outbreak so far": _so_far(outbreak),
        "The campaign": _campaign(outbreak),
    }
    cards = [
        html.Section([html.H2([html.Span(str(number), className="step"), title]), *content], className="card stack")
        for number, (title, content) in enumerate(steps.items(), 1)
    ]
    replaces = "This starts afresh, without what you changed on the other pages. Back returns to that."
    note = _note(replaces if state.scenario.today else "")
    return [
        blocks.finding(Finding("What would a campaign avert in my place, from today on?")),
        *cards,
        inputs.row(inputs.button("Show the answer", "show-answer", kind="primary"), note, kind="centred"),
    ]


def _box(name: str, value: object, unit: str = "", **look: Any) -> Node:
    text = formatting.significant(value, 12) if isinstance(value, float) else "" if value is None else str(value)
    marked: dict[str, Any] = {"rightSection": unit, "rightSectionWidth": 16 + 8 * len(unit)} if unit else {}
    return inputs.box(f"answer.{name}", text, FIELDS[name].label, **marked, **look)


def _chips(name: str, chosen: str | None, choices: dict[str, str]) -> Node:
    chips = [
        inputs.button(
            label,
            f"answer.{name}",
            value,
            kind="chip chosen" if value == chosen else "chip",
            aria_pressed=str(value == chosen).lower(),
        )
        for value, label in choices.items()
    ]
    return html.Div(chips, className="row", role="group", **inputs.attributes(aria_label=FIELDS[name].label))


def _note(text: str) -> Node:
    return html.P(text or None, className="note")


def _disease(outbreak: Outbreak) -> list[Node]:
    other = "It starts from placeholders. Afterwards, give your own numbers under “Population and the disease”."
    return [_chips("disease", outbreak.disease, outbreak.diseases), _note(other if outbreak.disease == "other" else "")]


def _place(outbreak: Outbreak) -> list[Node]:
    given, preset = outbreak.answers, outbreak.preset
    severities = {label: label for label in preset.severities} if preset else {}
    ages = inputs.select(
        "answer.severity", outbreak.severity, severities, FIELDS["severity"].label, placeholder="Choose"
    )
    boxes = inputs.row(
        _box("place", given.place),
        _box("population", given.population),
        _box("vaccinated", 100.0 * outbreak.vaccinated, "%") if preset else None,
        ages if severities else None,
        kind="even",
    )
    if not preset:
        return [boxes, _note("The model keeps the rates of the panel's first period, and has no restarts.")]
    efficacy, source = formatting.percent(preset.vaccine["efficacy"]), preset.vaccine["source"]
    return [boxes, _note(f"The vaccine is taken to protect {efficacy} of those who had it. Source: {source}.")]


def _so_far(outbreak: Outbreak) -> list[Node]:
    files = loaded.all_loaded(outbreak.for_data)
    upload = inputs.browser_button("Upload another file" if files else "Upload a file", "dataFile", "deaths")
    boxes = inputs.row(
        html.Div(
            [upload, None if files else html.Span("or give just the number:", className="note")],
            className="row centred",
        ),
        None if files else _box("cases", outbreak.answers.cases),
        inputs.date_box("answer.today", outbreak.today, FIELDS["today"].label),
        kind="even bottom",
    )
    today = "Today is the last day that has happened. Reports after it are not fitted."
    return [
        boxes,
        html.Div([_file(outbreak, one) for one in files], id="files", className="stack"),
        _note(today if files else data_cards.PRIVACY),
    ]


def _file(outbreak: Outbreak, file: loaded.Loaded) -> Node:
    """One that was read without a question is folded away, behind a line that says how."""
    if not file.observed:
        return data_cards.loaded_card(outbreak.for_data, file, None)
    if needs_an_answer(file):
        return _which_kind(file, file.observed.series)
    series = file.observed.series
    noun = outcomes.noun(outbreak.base.declaration, file.observed.output)
    count = series.values[-1] if series.kind != "new" else sum(series.values)
    read = (
        f"{formatting.counted(formatting.significant(count, 12), noun)} by {formatting.day(series.dates[-1])} "
        f"({formatting.uncapitalized(KINDS[series.kind])})."
    )
    if file.source.reading and file.source.reading.summary:
        read = file.source.reading.summary
    words = f"{file.source.name}: {read} Check or remove"
    state = outbreak.for_data

    def card() -> list[Node]:
        return [data_cards.loaded_card(state, file, charts.as_read(file.slot, series))]

    return blocks.fold(state, f"file-{file.slot}", verbatim(words), card)


def _which_kind(file: loaded.Loaded, series: Series) -> Node:
    last, added = (formatting.significant(count, 12) for count in (series.values[-1], sum(series.values)))
    kinds = {"cumulative": f"A running total: {last} so far", "new": f"New each time: {added} so far"}
    question = f"The numbers in “{series.label}” only rise. What are they?"
    remove = inputs.button("Remove", f"data-remove.{file.slot}", kind="quiet", name=f"Remove {file.source.name}")
    choice = inputs.select(f"data-choice.{file.slot}.kind", None, kinds, question, placeholder="Choose", error=True)
    return inputs.row(choice, remove, kind="bottom")


def _campaign(outbreak: Outbreak) -> list[Node]:
    given = outbreak.answers
    if not outbreak.kinds:
        return [_note("This model has no lever that reaches a share of people. Use the sliders afterwards.")]
    boxes = inputs.row(
        _box("reach", 100.0 * given.reach, "%"),
        inputs.date_box("answer.begins", outbreak.begins, FIELDS["begins"].label),
        _box("weeks", given.weeks, "weeks"),
        _box("ahead", given.ahead, "weeks"),
        _box("cost", given.cost, placeholder="optional", className="wide"),
        kind="even bottom",
    )
    return [_chips("lever", outbreak.lever, outbreak.kinds), boxes, _note(_REACHED)]


PAGE = Page(
    render=render,
    actions={
        "answer": answers.with_answer,
        "show-answer": lambda state, *_: Outbreak(state, answers_of(state)).answered(),
    },
    keeps=(answers.KEY, reported.SERIES, loaded.SOURCE),
    sidebar=False,
    place="tab",
)
dash.register_page(__name__, path="/start", name="My outbreak", order=1, layout=layout_of(PAGE), page=PAGE)
