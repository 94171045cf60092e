"""Settles what a whole column, or row, of dates means."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from model_core.data import words
from model_core.data.form import Form, Question
from model_core.data.grid import Cells, Indices, Mask, Place
from model_core.data.periods import dates, ranges, shorthand, yearless
from model_core.data.periods.dates import ANY, Meanings, Period
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Context, Yearless
from model_core.facts import Fact
from model_core.lazy import lazy

NO_DATE = 0
_NO_PERIOD = Period(NO_DATE, NO_DATE)
_SAYS_ISO = words.Words(r"iso* kw \w{0,12}woche")


@dataclass(frozen=True)
class Calendar:
    """Where the dates are: in one column, or over several (year and week; year, month and day)."""

    name: str
    columns: tuple[int, ...]
    serials: bool = False
    spelling: Shorthand | Yearless | None = None
    """How they are written, if one cell alone does not say which period it is."""
    weekly: bool = False
    """Whether the user has said that 2020-11 is a week."""
    seasons: bool = False
    """Whether its years are seasons, such as 2030-31."""
    whole: Literal["range", "first"] | None = None
    """Where each column has a whole date: they make a range, or the first that is known is used."""

    @lazy
    def is_weekly(self) -> bool:
        return self.weekly or words.WEEK.within(self.name)

    def meanings(self, text: str) -> Meanings:
        weekly = self.spelling is None and len(text) < 8 and self.is_weekly
        return ranges.meanings(text, weekly=weekly) or (dates.serial(text) if self.serials else {})

    def joined(self, left: str, right: str) -> str:
        """The cells of two of its columns, as one text."""
        if self.whole == "range":
            return f"{left} - {right}" if self.meanings(f"{left} - {right}") else right
        if self.whole:
            is_known = {period.last for period in self.meanings(left).values()} - dates.EPOCHS
            return left if is_known else right or left
        if self.spelling is Yearless.DATES and right and (month := Yearless.MONTHS.number(left)):
            return f"{right.removesuffix('.0')} {words.month_name(month)}"
        return "-".join(piece.removesuffix(".0") for piece in (left[:4] if self.seasons else left, right) if piece)

    def holds(self, text: str) -> bool:
        return bool(self.spelling and self.spelling.holds(text)) or bool(self.meanings(text))


@dataclass(frozen=True)
class Spans:
    """The first and the last day of each cell's period, as ordinals, or NO_DATE."""

    firsts: Indices
    lasts: Indices

    def __getitem__(self, which: Indices | Mask) -> "Spans":
        return Spans(self.firsts[which], self.lasts[which])

    @property
    def lengths(self) -> Indices:
        return self.lasts - self.firsts + 1


def resolve(calendar: Calendar, cells: Cells, place: Place, context: Context, form: Form) -> Spans:
    """A cell that does not fit the order or the numbering of the others has no date."""
    if isinstance(calendar.spelling, Shorthand):
        cells = shorthand.spell_out(calendar.spelling, calendar.name, cells, form)
    elif calendar.spelling:
        cells = yearless.spell_out(calendar.spelling, cells, context, form)
    meanings = [calendar.meanings(text) for text in cells.texts]

    def example(code: int) -> Fact:
        return cells.example(cells.codes == code, place)

    order, system = _order(meanings, example, form), _week_system(calendar.name, context, meanings, example, form)
    chosen = [found.get(ANY) or found.get(order) or found.get(system, _NO_PERIOD) for found in meanings]
    firsts, lasts = np.array(chosen, dtype=np.intp).reshape(-1, 2).T
    return Spans(firsts[cells.codes], lasts[cells.codes])


def _order(meanings: list[Meanings], example: Place, form: Form) -> str:
    if not (spelled := {code: found for code, found in enumerate(meanings) if found.keys() & dates.ORDERS}):
        return ANY
    misfits = {order: [code for code in spelled if order not in spelled[code]] for order in dates.ORDERS}
    fits = {order: [found[order].last for found in spelled.values()] for order in misfits if not misfits[order]}
    # Any dd/mm/yy is also some yy/mm/dd. That reading is taken seriously only where it draws the dates closer together.
    if "ymd" in fits and any(np.ptp(fits["ymd"]) >= np.ptp(days) for order, days in fits.items() if order != "ymd"):
        del fits["ymd"]
    if fits:
        readings = {code: dict.fromkeys(found[order].last for order in fits) for code, found in spelled.items()}
        code = max(readings, key=lambda code: len(readings[code]))
        question = Fact("which-order", cell=example(code), days=list(map(date.fromordinal, readings[code])))
    else:
        question = Fact("mixed-order", cell=example(misfits["dmy"][0]), other_cell=example(misfits["mdy"][0]))
    guess = next(iter(fits)) if len({tuple(days) for days in fits.values()}) == 1 else None
    offered = dates.ORDERS if "ymd" in (*fits, form.given.get("dates")) else dates.ORDERS[:2]
    order = form.choose("dates", offered, form.made["dates"] if form.made.get("dates") in fits else guess, question)
    if fits and misfits[order]:
        raise Question("dates", "wrong-order", cell=example(misfits[order][0]))
    return order


def _week_system(heading: str, context: Context, meanings: list[Meanings], example: Place, form: Form) -> str:
    """The systems are a day apart in most years, and six in a year that begins on a Thursday."""
    if not (weekly := {code: found for code, found in enumerate(meanings) if found.keys() & dates.WEEKS}):
        return ANY
    is_iso = _SAYS_ISO.within(heading)
    is_mmwr = words.MMWR.within(heading) or (words.SE.within(heading) and not words.FRENCH.within(context.headings))
    is_mmwr = is_mmwr or (words.MMWR_WEEK.within(context.title) and not is_iso)
    is_open = words.EPI_WEEK.within(heading) and not is_mmwr
    likely = dates.WEEKS[::-1] if is_mmwr or is_open else dates.WEEKS
    fitting = [system for system in likely if all(system in found for found in weekly.values())] or [likely[0]]
    apart = [code for code, found in weekly.items() if fitting[1:] and abs(found["iso"].last - found["mmwr"].last) > 1]
    if apart and not (is_mmwr or is_iso) and "weeks" not in form.given:
        iso, mmwr = (date.fromordinal(weekly[apart[0]][system].last) for system in dates.WEEKS)
        caution = Fact("weeks-apart", cell=example(apart[0]), day=iso, other_day=mmwr)
        if is_open:
            return form.doubt("weeks", dates.WEEKS, fitting[0], Fact("which-weeks", problem=caution))
        form.notes.append(caution)
    form.note("weeks", weeks=form.choose("weeks", dates.WEEKS, fitting[0]))
    return form.made["weeks"]
