"""Chooses the column that dates the rows, and finds the period that each row covers."""

import re
from typing import cast

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.form import Choices, Form, Question
from model_core.data.grid import Cells, Indices, Mask, Place
from model_core.data.periods import calendars, dates, yearless
from model_core.data.periods.calendars import NO_DATE, Calendar, Spans
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.data.tables.table import Table
from model_core.facts import Fact

_OF_DATES = ("dates", "weeks", "first_date")
_GENERATION = 20 * 365
"""The date of a case that lies this far from the others stands for "unknown". So does 1 January 1900 for a count."""


def choose(table: Table, among: Mask, form: Form) -> Calendar:
    """The likeliest column, unless it is nearly empty in these rows, or begins periods that another column ends."""
    form.likely["date_column"], guess = list(table.calendars), next(iter(table.calendars))
    if "date_column" not in form.given and len(table.calendars) > 1:
        guess = _full_enough(table, among, form)
        if form.made["rows"] == "counts" and words.is_start(guess):
            guess = _start_or_end(table, table.calendars[guess], form).name
    onsets = [name for name in table.calendars if words.ONSET.within(name) and form.made["rows"] == "cases"]
    onsets = [name for name in onsets if 2 * table.dated_rows(table.calendars[name])[among].sum() > among.sum()]
    if onsets and guess not in onsets:
        form.doubt("date_column", [*table.calendars, *table.columns], guess, Fact("or-onset", column=guess, few=onsets))
    else:
        form.choose("date_column", [*table.calendars, *table.columns], guess)
    calendar = table.calendars[form.made["date_column"]]
    form.roles |= dict.fromkeys(calendar.columns, "date")
    return calendar


def spans(table: Table, calendar: Calendar, form: Form) -> Spans:
    """Each row's period, as its own column gives it."""
    if table.part_of:
        return _as_in_the_whole(*table.part_of, calendar, form)
    cells, unit = table.date_cells(calendar), Yearless.WEEKS if calendar.is_weekly else Yearless.MONTHS
    has_year_apart = len(calendar.columns) == 2 and not (calendar.spelling or calendar.whole)
    if has_year_apart and (calendar.seasons or yearless.are_in_one_order(cells, table.context.is_one_series)):
        cells = yearless.in_calendar_years(cells, unit, form, are_seasons=calendar.seasons)
    found = calendars.resolve(calendar, cells, table.grid.places(table.rows), table.context, form)
    days = np.sort(pd.unique(found.lasts[(found.lengths == 1) & (found.lasts != NO_DATE)]))
    eras = np.split(days, np.flatnonzero(np.diff(days) > _GENERATION) + 1)
    strays = {day for era in eras if len(era) <= min(3, len(days) / 3) for day in era}
    is_known = ~np.isin(found.lasts, list(strays if form.made.get("rows") == "cases" else strays & dates.EPOCHS))
    return Spans(found.firsts * is_known, found.lasts * is_known)


def _as_in_the_whole(whole: Table, places: Indices, calendar: Calendar, form: Form) -> Spans:
    """A year may be written once, or follow from the order of the rows. The whole's answers go into the form too."""
    key = ("spans", calendar.name, form.made.get("rows"), *((form.given | form.made).get(name) for name in _OF_DATES))
    if key not in whole.once:
        whole.once[key] = (
            spans(whole, calendar, form),
            {name: form.made[name] for name in _OF_DATES if name in form.made},
        )
    found, answers = whole.once[key]
    for name, answer in answers.items():
        form.given.pop(name, None)
        form.made[name] = answer
    return cast(Spans, found)[places]


def with_other_end(table: Table, calendar: Calendar, own: Spans, form: Form) -> Spans:
    """Each row's period, from its start to its end, where the table has a column for each."""
    theirs = _quietly(table, _other_end(table, calendar), form)
    if not (periods := theirs and (_periods(own, theirs) if words.is_start(calendar.name) else _periods(theirs, own))):
        return own
    is_known = periods.firsts != NO_DATE
    return Spans(np.where(is_known, periods.firsts, own.firsts), np.where(is_known, periods.lasts, own.lasts))


def account_for_undated(table: Table, calendar: Calendar, undated: Mask, columns: list[int], form: Form) -> None:
    """Names the rows with no date that count something. A list of cases has no `columns` of counts."""
    if not undated.any():
        return
    rows, cells = table.rows[undated], table.date_cells(calendar).take(undated)
    if columns:
        counting = np.any([table.grid.cells(rows, j).where(counts.is_some) for j in columns], axis=0)
    else:
        counting = (table.grid.filled()[rows] > 1) | (rows < table.rows[~undated][-1])
    if "first_date" in form.made and (absent := counting & cells.where(calendar.holds)).any():
        raise Question("first_date", "not-in-year", text=cells[absent.argmax()])
    if columns and (years := counting & cells.where(Shorthand.YEARS.holds)).any():
        form.note("whole-years", count=years.sum(), text=cells[years.argmax()])
        counting &= ~years
    is_unknown = cells.where(lambda text: dates.is_unknown(text) or dates.ANY in calendar.meanings(text))
    counting &= ~skip_mistyped(cells, counting & ~is_unknown, table.grid.places(rows), form)
    # A case's row may have a name where its date should be.
    shown = cells if columns else cells.rewritten(lambda text: "" if re.search(r"[^\W\d]", text) else text)
    form.note("undated", count=counting.sum(), cell=shown.example(counting, table.grid.places(rows)))


def skip_mistyped(undated: Cells, counting: Mask, place: Place, form: Form) -> Mask:
    """Totals and notes have no date. A count whose date is mistyped is not left out unless the user says so."""
    is_total = undated.where(lambda text: any(k.within(text) for k in (words.TOTAL, words.EVERYTHING, words.PARTIAL)))
    mistyped = counting & ~is_total & undated.where(lambda text: re.search(r"\d|^#{3}", text) and len(text) < 30)
    if mistyped.any():
        is_week = re.fullmatch(r"\d{4}\D{0,9}53", undated[mistyped.argmax()])
        form.skip(mistyped.sum(), Fact("no-week-53" if is_week else "no-date", cell=undated.example(mistyped, place)))
    return mistyped


def _full_enough(table: Table, among: Mask, form: Form) -> str:
    """A column is passed over if it dates under half as many rows as the fullest."""
    (name, likeliest), rows = next(iter(table.calendars.items())), among.sum()
    if (own := table.dated_rows(likeliest)[among].sum()) >= 0.95 * rows:
        return name
    filled = {other: table.dated_rows(calendar)[among].sum() for other, calendar in table.calendars.items()}
    fuller = sorted((other for other in filled if filled[other] > 1.1 * own), key=lambda other: -filled[other])
    events = [other for other in fuller if not (words.BOOKKEEPING.within(other) or words.ENTERED.within(other))]
    enough, is_usable = [n for n in events if 2 * filled[n] >= max(filled.values())], 2 * own >= max(filled.values())
    if not is_usable and len(enough) != 1:
        raise Question("date_column", "seldom-dated", column=name, number=own, most=rows, few=fuller)
    for other in enough[:1]:
        form.note("fuller-date", column=name, number=own, most=rows, other_column=other, other=filled[other])
    return name if is_usable else enough[0]


def _start_or_end(table: Table, start: Calendar, form: Form) -> Calendar:
    """The start will do where it shows when each period ends."""
    if not ((end := _other_end(table, start)) and (ends := _quietly(table, end, form))):
        return start
    if not (starts := _quietly(table, start, form)):  # 01/02/2031 may be in either order, but not 28/02/2031
        return end
    if not (periods := _periods(starts, ends)):
        return start
    known = periods[periods.firsts != NO_DATE]
    lengths, in_step = set(pd.unique(known.lengths)), np.bincount(known.firsts % 7).max() >= 0.8 * len(known.firsts)
    are_weeks = lengths <= {1, 7} or (max(lengths) <= 8 and in_step)  # some may be cut short, or be working weeks
    ends_are_next_starts = not (periods.lasts == ends.lasts).any()
    return start if are_weeks or (ends_are_next_starts and lengths <= {1, *dates.MONTH_LENGTHS}) else end


def _other_end(table: Table, calendar: Calendar) -> Calendar | None:
    """The nearest column of ends beside one of starts, or the reverse."""
    fits = words.END.within if words.is_start(calendar.name) else words.is_start
    is_one_end = not calendar.columns[1:] and (words.is_start(calendar.name) or words.END.within(calendar.name))
    others = [other for other in table.calendars.values() if is_one_end and fits(other.name) and not other.columns[1:]]
    return min(others, key=lambda other: abs(other.columns[0] - calendar.columns[0]), default=None)


def _quietly(table: Table, calendar: Calendar | None, form: Form) -> Spans | None:
    """A look at a column that is not being read, which must raise no question."""
    known = {field: (form.given | form.made).get(field) for field in _OF_DATES}
    try:
        return spans(table, calendar, Form(Choices.model_validate(known))) if calendar else None
    except Question:
        return None


def _periods(starts: Spans, ends: Spans) -> Spans | None:
    """NO_DATE where a row's two ends make none. None if they overlap, as illnesses do and reporting periods do not."""
    makes_sense = (starts.firsts != NO_DATE) & (starts.firsts <= ends.lasts)
    firsts, lasts = np.divmod(np.sort(pd.unique((starts.firsts * 2**22 + ends.lasts)[makes_sense])), 2**22)
    straddling = (firsts[:-1] < firsts[1:]) & (firsts[1:] < lasts[:-1]) & (lasts[:-1] < lasts[1:])
    is_week = lasts[:-1] - firsts[:-1] == 6  # two countries' weeks may begin on different days
    if not len(firsts) or (straddling & ~is_week).sum() > len(firsts) / 2:
        return None
    # Some write a period up to the first day of the next.
    is_open = len(firsts) > 1 and (firsts < lasts).all() and (lasts[:-1] == firsts[1:]).mean() >= 0.8
    return Spans(np.where(makes_sense, starts.firsts, NO_DATE), np.where(makes_sense, ends.lasts - is_open, NO_DATE))
