"""The form that says how a file is read. Every answer can be changed, whether or not it was asked."""

import json

from epiheed.dashboard.components.elements import dmc, html
from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui import inputs
from epiheed.use_cases.reading import Reading
from epiheed.words.reading import names
from epiheed.words.templates import Sentence
from model_core.data.form import ALL, CASE_ROWS, DATE_COLUMNS

_FIELDS = {
    "encoding": Sentence("Text encoding"),
    "sheet": Sentence("Sheet"),
    "rows": Sentence("Each row"),
    "date_column": Sentence("Dates are in"),
    "dates": Sentence("Dates are written"),
    "first_date": Sentence("Year or date of the first report"),
    "weeks": Sentence("Weeks are"),
    "dated": Sentence("Each date is"),
    "column": Sentence("Counts are in"),
    "kind": Sentence("The counts are"),
    "covers": Sentence("Each number covers"),
    "restarts": Sentence("The running total"),
    "blanks": Sentence("An empty cell is"),
    "decimal": Sentence("Decimal mark"),
    "region_column": Sentence("Regions are in"),
    "region": Sentence("Region"),
    "part": Sentence("Part of the region"),
    "measure": Sentence("Rows that count"),
    "version_column": Sentence("The latest version is shown by"),
    "unreadable": Sentence("What cannot be read"),
}
_ONE_MORE = {
    "date_column": Sentence("Another column of the date"),
    "column": Sentence("Add another column to the counts"),
}
_WHERE, _WHERE_EXAMPLE = Sentence("Only rows where"), Sentence("Choose, or type column=value")
_YEAR_EXAMPLE, _CHOOSE = Sentence("Like 2024, or 2024-03-31"), Sentence("Choose")
_MORE = Sentence("Several columns, revised reports and more")
_OTHERS = Sentence("Other answers are under “{picker}”.")
_NOUNS = {
    "region": _FIELDS["region"],
    "disease": Sentence("Disease"),
    "measure": Sentence("Measure"),
    "case type": Sentence("Case type"),
    "group": Sentence("Group"),
    "source": Sentence("Source"),
    "population": Sentence("Population"),
}
"""What a field may choose among, where its own label would mislead."""
_COLUMN_OF = {
    "disease": Sentence("Diseases are in"),
    "measure": Sentence("Measures are in"),
    "case type": Sentence("Case types are in"),
    "group": Sentence("Groups are in"),
}


def likely_answers(slot: str, reading: Reading) -> list[Node]:
    """A button for each, which shows what it would give."""
    labels = reading.options.get(reading.asks or "", {})
    buttons: list[Node] = [
        html.Button(
            [html.Strong(labels.get(answer, answer)), html.Span(preview)],
            className="button preview",
            **inputs.attributes(data_do="dataAnswer", data_value=json.dumps([slot, reading.asks, answer])),
        )
        for answer, preview in reading.previews.items()
    ]
    if buttons and len(labels) > len(buttons) and reading.asks in _FIELDS:
        buttons.append(html.P(_OTHERS(picker=_label(reading, reading.asks)), className="note"))
    return buttons


def form(slot: str, reading: Reading) -> list[Node]:
    """The answers in force, and the one that is asked for. Those that the reading does without are folded away."""
    in_force = [*reading.choices.answers, reading.asks, "rows", "column"]
    idle = {"column", "kind"} - {reading.asks} if reading.choices.rows == "cases" else set()
    offered = [field for field, options in reading.options.items() if options or field == "first_date"]
    fields = [field for field in _FIELDS if field in offered and field not in idle]
    shown = [_picker(slot, reading, field) for field in fields if field in in_force]
    others = [picker for field in _ONE_MORE for picker in _one_more(slot, reading, field)]
    others += [_picker(slot, reading, field) for field in fields if field not in in_force]
    more = html.Details([html.Summary(_MORE()), inputs.row(*others, kind="even")], className="fold numbers")
    return [inputs.row(*shown, _conditions(slot, reading), id=f"pickers-{slot}", kind="even"), more if others else None]


def _label(reading: Reading, field: str) -> str:
    if (noun := reading.nouns.get(field, field)) != field:
        return _NOUNS.get(noun, _FIELDS[field])()
    if field == "region_column":
        return _COLUMN_OF.get(reading.nouns.get("region", ""), _FIELDS[field])()
    return _FIELDS[field]()


def _picker(slot: str, reading: Reading, field: str) -> Node:
    key, label, is_asked = f"data-choice.{slot}.{field}", _label(reading, field), field == reading.asks
    chosen = " + ".join(_chosen(reading, field))
    if field == "first_date":
        return inputs.box(key, chosen, label, placeholder=_YEAR_EXAMPLE(), error=is_asked, className="wide")
    options = {value: text for value, text in reading.options[field].items() if value != CASE_ROWS or is_asked}
    if _chosen(reading, field)[1:]:
        options = {chosen: names.shown(chosen)} | options
    return _select(key, chosen or None, options, label, error=is_asked)


def _chosen(reading: Reading, field: str) -> list[str]:
    answer = (
        reading.choices.sum if field == "column" and reading.choices.sum else reading.choices.answers.get(field, ())
    )
    return [answer] if isinstance(answer, str) else list(answer)


def _one_more(slot: str, reading: Reading, field: str) -> list[Node]:
    """Each option is the whole list, with one more column. A date that was guessed in pieces is already whole."""
    chosen, offered = _chosen(reading, field), reading.options.get(field, {})
    if not chosen or chosen[0] in (CASE_ROWS, DATE_COLUMNS) or (field == "date_column" and " + " in chosen[0]):
        return []
    options = {"\n".join([*chosen, name]): offered[name] for name in offered if name not in (*chosen, ALL, CASE_ROWS)}
    key = f"data-choice.{slot}.{'sum' if field == 'column' else field}.{len(chosen)}"
    return [_select(key, None, options, _ONE_MORE[field]())] if options else []


def _select(key: str, chosen: str | None, options: dict[str, str], label: str, *, error: bool = False) -> Node:
    look = {"placeholder": _CHOOSE(), "comboboxProps": {"width": 300, "position": "bottom-start"}, "verbatim": True}
    return inputs.select(key, chosen, options, label, searchable=len(options) > 12, error=error, **look)


def _conditions(slot: str, reading: Reading) -> Node:
    if "where" not in reading.options and not reading.choices.where:
        return None
    return dmc.TagsInput(
        id=inputs.control_id(f"data-choice.{slot}.where", "multiple\n"),
        value=list(reading.choices.where or ()),
        data=list(reading.options.get("where", ())),
        label=_WHERE(),
        placeholder=_WHERE_EXAMPLE(),
        splitChars=[],
        error=reading.asks == "where",
        className="wide",
    )
