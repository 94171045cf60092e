"""Every region's reports from one file, and their populations from another."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING

from pydantic import Field

from epiheed.use_cases.reading import Reading, as_it_stands, asking, asking_if_new, blank_form, open_file, read_table
from epiheed.words.reading import trimmed
from epiheed.words.reading.said import said
from model_core.data.form import Choices, Form, Question
from model_core.data.series import Series
from model_core.errors import about
from model_core.facts import Fact
from model_core.fields import Frozen, Number
from model_core.fitting.records import Observed
from model_core.scenario.fitted import ReadWith

if TYPE_CHECKING:
    from model_core.data.populations import Entry
    from model_core.data.reader import Found

Doubtful = Mapping[str, Sequence[tuple[str, float]]]
"""For a region, the names and populations that may be meant."""
LONGEST_SILENCE = timedelta(13)
"""A region whose reports end more days before today is not followed."""
_OF_ONE_REGION = ("region", "part")
_TOLD_OF_A_REGION = ("added", "respelt", "skipped", "withheld", "blank", "total-rows")
"""The reader's notes that a row repeats."""
_AS_THE_SUM = {True: (1.1, 3), False: (1.005, 5)}
"""By whether a region's name has a word for a total: the most that it may be of the others' sum, among how many."""


class Region(Frozen):
    name: str
    series: Series | None = None
    """None if there is a `problem`."""
    problem: Fact | None = None
    notes: tuple[Fact, ...] = ()
    population: Number | None = None
    read_with: ReadWith = Field(default_factory=dict)


def read(content: bytes, choices: Choices, *, interactive: bool = False) -> tuple[Reading, list[Region]]:
    """How the file was read, shown on its fullest region; and the regions, unless that reading has a question."""
    from model_core.data import regions
    from model_core.data.selection.layouts import table_in

    grid, opening = open_file(content, choices)
    if not grid:
        return opening, []
    blank = blank_form(opening, choices.model_copy(update={"region": None}), interactive=interactive)
    table = table_in(grid, blank)
    if not (every := regions.regions_in(table, blank)):
        plain, none = (
            read_table(table, blank, opening),
            {"asks": "region_column", "problem": said(Fact("districts.no-regions"))},
        )
        return _as_shown(plain if plain.asks else plain.model_copy(update=none)), []
    shown = choices.region or every.fullest
    sample = read_table(table, every.reading(shown, blank), opening)
    if sample.series and not choices.kind and (kind := regions.kind_of(every, blank)) not in (None, sample.series.kind):
        blank.given["kind"] = str(kind)
        sample = read_table(table, every.reading(shown, blank), opening)
    sample = asking_if_new(sample) if interactive and not choices.kind else sample
    if not sample.series:
        return (sample if choices.region else _as_shown(sample)), []
    answers = {name: one for name, one in sample.choices.answers.items() if name not in _OF_ONE_REGION}
    settled = blank_form(opening, Choices.model_validate(answers | {"part": choices.part}))
    if choices.region:
        name = getattr(sample.choices, every.field)
        every = regions.Regions(every.field, {name: every.tables[name]} if name in every.tables else {name: table})
    found = []
    for name, outcome, form in regions.each_read(every, settled):
        if isinstance(outcome, Question) and regions.is_of_the_file(outcome):
            return _as_shown(read_table(table, every.reading(name, blank), opening)), []
        remembered = {field: one for field, one in sample.to_remember.items() if field != "part" or choices.part}
        found.append(_region(name, outcome, form, remembered | {every.field: name}))
    if sample.choices.rows == "cases":
        found = _up_to_the_last_case(found)
    summary = said(Fact("districts.regions-read", count=len(found), example=sample.summary))
    return _as_shown(sample).model_copy(update={"summary": summary}), _with_totals_set_aside(found)


def _as_shown(reading: Reading) -> Reading:
    """No region is chosen, so the form does not ask for one."""
    options = {field: some for field, some in reading.options.items() if field != "region"}
    choices = reading.choices.model_copy(update={"region": None})
    return reading.model_copy(update={"options": options, "choices": choices, "population": None})


def _region(name: str, outcome: Found | Question, form: Form, read_with: Mapping[str, object]) -> Region:
    if isinstance(outcome, Question):
        return Region(name=name, problem=trimmed(outcome.fact))
    notes = tuple(trimmed(note) for note in form.notes if note.code in _TOLD_OF_A_REGION)
    series = outcome.series.by_last_day
    return Region.model_validate(
        {"name": name, "series": series, "notes": notes, "population": outcome.population, "read_with": read_with}
    )


def _up_to_the_last_case(regions: Sequence[Region]) -> list[Region]:
    """A list of cases has no row for a day without any, so each region has none up to the list's last day."""
    last = last_report(regions)

    def filled(series: Series) -> Series:
        step = min((b - a for a, b in zip(series.dates, series.dates[1:], strict=False)), default=timedelta(1))
        more = [series.dates[-1] + step * n for n in range(1, (last - series.dates[-1]) // step + 1)]
        return series.model_copy(update={"dates": (*series.dates, *more), "values": series.values + (0.0,) * len(more)})

    return [one.model_copy(update={"series": filled(one.series)}) if one.series else one for one in regions]


def _with_totals_set_aside(regions: Sequence[Region]) -> list[Region]:
    """A row of totals would be picked as if it were one more district. It goes by its name, or by being their sum."""
    from model_core.data.words import EVERYTHING, TOTAL

    totals = {one.name: one.series.total_by(date.max) for one in regions if one.series and not EVERYTHING.are(one.name)}
    whole, count = sum(totals.values()), sum(map(bool, totals.values()))

    def is_a_total(name: str) -> bool:
        own, (most, fewest) = totals.get(name, 0), _AS_THE_SUM[TOTAL.within(name)]
        return EVERYTHING.are(name) or (count >= fewest and whole - own <= own <= most * (whole - own))

    return [
        Region(name=one.name, problem=Fact("districts.a-total")) if is_a_total(one.name) else one for one in regions
    ]


def last_report(regions: Sequence[Region]) -> date:
    """The latest that any region reaches. A date that is long after those of all the others is taken for a slip."""
    series = (Observed(series=one.series, output="").without_strays.series for one in regions if one.series)
    lasts = sorted(one.dates[-1] for one in series) or [date.today()]
    return lasts[-2] if len(lasts) > 2 and lasts[-1] - lasts[-2] > LONGEST_SILENCE else lasts[-1]


def read_populations(content: bytes, regions: Collection[str], choices: Choices) -> tuple[Reading, list[Entry]]:
    """The names and populations in a table, unless the reading has a question."""
    from model_core.data import populations

    form = Form(choices)
    try:
        with about(Fact("districts.populations")):
            entries = populations.entries(populations.cells_of(content, regions, form), regions, form)
    except Question as question:
        return asking(form, question), []
    summary = said(Fact("districts.populations-read", count=len(entries), column=form.made["column"]))
    return as_it_stands(form, summary=summary), entries


def with_populations(
    regions: Sequence[Region], table: Collection[Entry], typed: Mapping[str, float | None]
) -> tuple[list[Region], Doubtful]:
    """What was `typed` for a region comes first, then the table, and last the region's own file.

    A region that has none of these, and a doubtful match in the table, is among the doubtful.
    """
    from model_core.data.populations import matched

    found = matched([one.name for one in regions], table)
    known = {one.name: typed.get(one.name) or found.sure.get(one.name) or one.population for one in regions}
    is_open = {one.name for one in regions if not (one.problem or known[one.name]) and one.name not in typed}
    doubtful = {name: entries for name, entries in found.doubtful.items() if name in is_open}
    return [one.model_copy(update={"population": known[one.name]}) for one in regions], doubtful
