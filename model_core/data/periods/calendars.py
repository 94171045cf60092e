"""Settles what a whole column, or row, of dates means."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from model_core import formatting
from model_core.data import words
from model_core.data.decisions import Decisions, Question
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.periods import dates, ranges, shorthand, yearless
from model_core.data.periods.dates import ANY, Meanings, Period
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Context, Yearless
from model_core.errors import quoted

NO_DATE = 0
_NO_PERIOD = Period(NO_DATE, NO_DATE)
_SAYS_ISO = words.Words(r"iso* kw \w{0,12}woche")


@dataclass(frozen=True)
class Calendar:
    """Where the dates are: in one column, or over several (year and week; year, month and day)."""

    name: str
    columns: tuple[int, ...]
    serials: bool = False
    form: Shorthand | Yearless | None = None
    """How they are written, if one cell alone does not say which period it is."""

    def meanings(self, text: str) -> Meanings:
        weekly = self.form is None and len(text) < 8 and words.WEEK.within(self.name)
        return ranges.meanings(text, weekly=weekly) or (dates.serial(text) if self.serials else {})

    def holds(self, text: str) -> bool:
        return bool(self.form and self.form.holds(text)) or bool(self.meanings(text))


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


def resolve(
    calendar: Calendar, cells: Cells, place: Callable[[int], str], context: Context, decisions: Decisions
) -> Spans:
    """`place` names the cell at an index."""
    if isinstance(calendar.form, Shorthand):
        cells = shorthand.spell_out(calendar.form, calendar.name, cells, decisions)
    elif calendar.form:
        cells = yearless.spell_out(calendar.form, cells, context, decisions)
    meanings = [calendar.meanings(text) for text in cells.texts]

    def example(code: int) -> str:
        return f"{quoted(cells.texts[code])} ({place(int(np.argmax(cells.codes == code)))})"

    order = _order(meanings, example, decisions)
    system = _week_system(calendar.name, context.headings, meanings, example, decisions)
    chosen = [found.get(ANY) or found.get(order) or found.get(system, _NO_PERIOD) for found in meanings]
    firsts, lasts = np.array(chosen, dtype=np.intp).reshape(-1, 2).T
    return Spans(firsts[cells.codes], lasts[cells.codes])


def _order(meanings: list[Meanings], example: Callable[[int], str], decisions: Decisions) -> str:
    spelled = {code: found for code, found in enumerate(meanings) if found.keys() & dates.ORDERS.keys()}
    if not spelled:
        return ANY
    fits = {
        order: [found[order].last for found in spelled.values()]
        for order in dates.ORDERS
        if all(order in found for found in spelled.values())
    }
    # Any dd/mm/yy is also some yy/mm/dd. That reading is taken seriously only where it draws the dates closer together.
    if "ymd" in fits and any(np.ptp(fits["ymd"]) >= np.ptp(days) for order, days in fits.items() if order != "ymd"):
        del fits["ymd"]
    offered = {key: label for key, label in dates.ORDERS.items() if key != "ymd" or key in fits}
    if decisions.given.get("dates") == "ymd":
        offered = dates.ORDERS
    proposal = next(iter(fits)) if len({tuple(days) for days in fits.values()}) == 1 else None
    if fits:
        code = max(spelled, key=lambda code: len({spelled[code][order].last for order in fits}))
        readings = dict.fromkeys(formatting.day(date.fromordinal(spelled[code][order].last)) for order in fits)
        question = f"The date {example(code)} could be {' or '.join(readings)}, and no other date settles it."
    else:
        not_dmy, not_mdy = (next(code for code in spelled if order not in spelled[code]) for order in ("dmy", "mdy"))
        question = (
            f"The dates are in mixed order: {example(not_dmy)} is not day first, {example(not_mdy)} not month first."
        )
    order = decisions.choose("dates", offered, proposal, f"{question} Which order are they in?")
    if (misfit := next((code for code in spelled if order not in spelled[code]), None)) is not None:
        raise Question(f"The date {example(misfit)} cannot be read as {dates.ORDERS[order].lower()}.", "dates")
    return order


def _week_system(
    heading: str, headings: str, meanings: list[Meanings], example: Callable[[int], str], decisions: Decisions
) -> str:
    """The systems are a day apart in most years, and six in a year that begins on a Thursday."""
    weekly = {code: found for code, found in enumerate(meanings) if found.keys() & dates.WEEKS.keys()}
    if not weekly:
        return ANY
    is_mmwr = words.MMWR.within(heading) or (words.SE.within(heading) and not words.FRENCH.within(headings))
    is_open = words.EPI_WEEK.within(heading) and not is_mmwr
    likely = ("mmwr", "iso") if is_mmwr or is_open else ("iso", "mmwr")
    fitting = [system for system in likely if all(system in found for found in weekly.values())] or [likely[0]]
    ends = {code: [found[system].last for system in fitting if system in found] for code, found in weekly.items()}
    apart = next((code for code, days in ends.items() if len(days) == 2 and abs(days[0] - days[1]) > 1), None)
    caution = ""
    if apart is not None and not (is_mmwr or _SAYS_ISO.within(heading)) and "weeks" not in decisions.given:
        iso, mmwr = (formatting.day(date.fromordinal(weekly[apart][system].last)) for system in dates.WEEKS)
        caution = f"The week {example(apart)} ends on {iso} as an ISO week, and on {mmwr} as an MMWR week."
    if caution and is_open:
        question = f"{caution} Both are called epi weeks. Which does the file use?"
        system, caution = decisions.doubt("weeks", dates.WEEKS, fitting[0], question), ""
    else:
        system = decisions.choose("weeks", dates.WEEKS, fitting[0])
    if (misfit := next((code for code in weekly if system not in weekly[code]), None)) is not None:
        raise Question(f"The week {example(misfit)} does not exist among {system.upper()} weeks.", "weeks")
    decisions.notes.append(f"Weeks are read as {dates.WEEKS[system]}; each is dated by its last day. {caution}".strip())
    return system
