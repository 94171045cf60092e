"""Read one series from a file, or say what must be answered first and what each answer would give."""

from __future__ import annotations

from copy import deepcopy
from typing import TYPE_CHECKING, Any

from pydantic import Field

from epiheed.words.reading import SENTENCES
from epiheed.words.reading.answers import as_offered
from epiheed.words.reading.names import shown as shown_name
from epiheed.words.reading.said import Said, said
from model_core.data.form import Answer, Choices, Form, Question
from model_core.data.series import Series
from model_core.facts import Fact
from model_core.fields import Frozen

if TYPE_CHECKING:  # the reader is slow to import, and pages that only show a reading do without it
    from model_core.data.grid import Grid
    from model_core.data.tables.table import Table

_UNANSWERED = Choices()
_PREVIEWS, _PREVIEWED_CELLS = 6, 20_000_000
"""Each preview reads the table again, so a large table gets fewer."""
_SHOWN_ROWS, _SHOWN_COLUMNS, _HIDDEN = 5, 60, "•••"
ONLY_RISE = SENTENCES["only-rise"]


class FirstRows(Frozen):
    """For the user to look at. They are never stored."""

    headings: list[str]
    roles: list[str]
    """What each column is used for: `date`, `count`, `region`, `filter`, `version`, or nothing."""
    rows: list[list[str]]


class Reading(Frozen):
    """Its texts are in the language of whoever made or loaded it. As JSON they are records."""

    choices: Choices = _UNANSWERED
    """Those in force, guessed or given."""
    options: dict[str, dict[str, Said]] = Field(default_factory=dict)
    """For each field of `Choices` that applies to this file, the values that it may take, with their labels."""
    nouns: dict[str, str] = Field(default_factory=dict)
    """What a field chooses among in this file, such as "disease", where its own name would mislead."""
    series: Series | None = None
    """None while there is a problem."""
    problem: Said = ""
    asks: str | None = None
    """The field of `Choices` that gets past the problem."""
    previews: dict[str, Said] = Field(default_factory=dict)
    """What each of the first few answers would give."""
    notes: tuple[Said, ...] = ()
    """What was done on the way, such as rows added up or left out."""
    doubts: dict[str, Said] = Field(default_factory=dict)
    """By field, the close calls that took their default because there was nobody to ask."""
    disagreement: Said = ""
    """Where the file's new counts do not add up to its running total."""
    summary: Said = ""
    place: str | None = None
    population: int | None = None
    first_rows: FirstRows | None = None
    could_be_new: bool = False
    """Whether the counts were taken for a running total only because they have risen so far."""

    @property
    def to_remember(self) -> dict[str, Answer]:
        """The answers for a later file, without a guess from a few rising counts, which that may disprove."""
        return {field: one for field, one in self.choices.answers.items() if field != "kind" or not self.could_be_new}


def read(content: bytes, choices: Choices = _UNANSWERED, *, interactive: bool = False) -> Reading:
    """What the choices leave open is guessed where one answer is clear, and otherwise asked.

    A close call that has a documented default is asked only if `interactive`; if not, it is among the `doubts`.
    Raises InputError only for a file that no choice could make readable.
    """
    grid, opening = open_file(content, choices)
    return read_cells(grid, opening, choices, interactive=interactive) if grid else opening


def open_file(content: bytes, choices: Choices) -> tuple[Grid | None, Reading]:
    """The slow half of a reading: the cells, and what was settled about the sheet and the encoding."""
    from model_core.data import reader

    form = Form(choices)
    try:
        grid = reader.cells_of(content, form)
    except Question as question:
        return None, asking(form, question)
    form.given, form.lists = {}, {}
    return grid, as_it_stands(form)


def read_cells(grid: Grid, opening: Reading, choices: Choices, *, interactive: bool = False) -> Reading:
    """The quick half, which is all that another answer needs."""
    from model_core.data.selection.layouts import table_in

    blank = blank_form(opening, choices, interactive=interactive)
    return read_table(table_in(grid, blank), blank, opening)


def blank_form(opening: Reading, choices: Choices, *, interactive: bool = False) -> Form:
    """With the choices that are left once the file is open."""
    blank = Form(choices.model_copy(update=dict.fromkeys(opening.options)), interactive=interactive)
    blank.made = {field: str(answer) for field, answer in opening.choices.answers.items()}
    return blank


def read_table(table: Table, blank: Form, opening: Reading) -> Reading:
    reading = _read_table(table, form := deepcopy(blank))
    answers = form.likely.get(reading.asks, form.options[reading.asks]) if reading.asks else []
    more = {
        "options": opening.options | reading.options,
        "notes": opening.notes + reading.notes,
        "previews": _previews(table, blank, reading.asks or "", list(dict.fromkeys(answers))),
        "first_rows": _first_rows(table, form.roles),
    }
    return reading.model_copy(update=more)


def _read_table(table: Table, form: Form) -> Reading:
    from model_core.data import reader, summary

    try:
        found = reader.series_in(table, form)
    except Question as question:
        return asking(form, question)
    doubts = {
        field: Fact("taken", question=question, taken=(field, form.made[field]))
        for field, question in form.doubts.items()
    }
    return as_it_stands(
        form,
        series=found.series,
        doubts=doubts,
        disagreement=found.disagreement or "",
        summary=summary.line(found, len(table.rows), form),
        place=found.place,
        population=found.population,
        could_be_new=any(note.code == "could-be-new" for note in form.notes),
    )


def asking(form: Form, question: Question) -> Reading:
    form.options.setdefault(question.asks, [])
    return as_it_stands(form, problem=question.fact, asks=question.asks)


def asking_if_new(found: Reading) -> Reading:
    """For a page that would otherwise act at once on counts that only rise, and so may be a running total or not."""
    if not (found.could_be_new and found.series):
        return found
    values, choices = found.series.values, found.choices.model_copy(update={"kind": None})
    previews = {"cumulative": said(Fact("so-far", total=values[-1])), "new": said(Fact("so-far", total=sum(values)))}
    problem = said(Fact("only-rise", label=found.series.label))
    question = {"series": None, "summary": "", "asks": "kind", "problem": problem}
    return found.model_copy(update={**question, "previews": previews, "choices": choices})


def as_it_stands(form: Form, **found: Any) -> Reading:
    options = {field: {one: as_offered(field, one) for one in answers} for field, answers in form.options.items()}
    return Reading.model_validate(
        {"choices": form.choices, "options": options, "nouns": form.nouns, "notes": form.notes, **found}
    )


def _previews(table: Table, blank: Form, field: str, answers: list[str]) -> dict[str, str]:
    """A long list of names is to be searched, and its first few say nothing."""
    if field == "where" or (field in ("region", "measure") and len(answers) > 2 * _PREVIEWS):
        return {}
    previews = {}
    for answer in answers[: min(_PREVIEWS, max(2, _PREVIEWED_CELLS // table.grid.codes.size))]:
        trial = deepcopy(blank)
        trial.interactive, trial.given[field] = False, answer
        trial.lists.pop("sum" if field == "column" else field, None)
        reading = _read_table(table, trial)
        previews[answer] = reading.summary or (reading.problem if reading.asks == field else said(Fact("followed")))
    return previews


def _first_rows(table: Table, roles: dict[int, str]) -> FirstRows:
    """The first columns, and a few later ones that are used. Names, addresses and the like are hidden."""
    shown = [*range(table.grid.width)[:_SHOWN_COLUMNS], *sorted(j for j in roles if j >= _SHOWN_COLUMNS)[:9]]
    names = {j: name for name, j in table.columns.items()}
    hidden = {j for j in shown if j in names and table.is_personal(names[j])}
    headings = (names.get(j, f"{table.headings[j]} {table.measures.get(j, '')}") for j in shown)
    rows = map(table.grid.row, table.rows[:_SHOWN_ROWS])
    return FirstRows(
        headings=[shown_name(heading.strip()[:80]) for heading in headings],
        roles=[roles.get(j, "") for j in shown],
        rows=[[_HIDDEN if j in hidden else row[j][:40] for j in shown] for row in rows],
    )
