"""Settles what a whole column, or row, of dates means."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from model_core import formatting
from model_core.data import dates, words
from model_core.data.dates import ANY, Meanings
from model_core.data.decisions import Decisions, Question
from model_core.data.grid import Cells, Indices
from model_core.errors import quoted

NO_DATE = 0


@dataclass(frozen=True)
class Calendar:
    """Where the dates are: in one column, or over several (year and week; year, month and day)."""

    name: str
    columns: tuple[int, ...]
    serials: bool = False

    def meanings(self, text: str) -> Meanings:
        found = dates.meanings(text, weekly=words.WEEK.within(self.name) if len(text) < 8 else False)
        return found or (dates.serial(text) if self.serials else {})


def resolve(calendar: Calendar, cells: Cells, place: Callable[[int], str], decisions: Decisions) -> Indices:
    """Each cell's day as an ordinal, or NO_DATE. `place` names the cell at an index."""
    meanings = [calendar.meanings(text) for text in cells.texts]

    def example(code: int) -> str:
        return f"{quoted(cells.texts[code])} ({place(int(np.argmax(cells.codes == code)))})"

    order = _order(meanings, example, decisions)
    system = _week_system(calendar, meanings, example, decisions)
    days = [found.get(ANY) or found.get(order) or found.get(system, NO_DATE) for found in meanings]
    return np.array(days, dtype=np.intp)[cells.codes]


def _order(meanings: list[Meanings], example: Callable[[int], str], decisions: Decisions) -> str:
    spelled = {code: found for code, found in enumerate(meanings) if found.keys() & dates.ORDERS.keys()}
    if not spelled:
        return ANY
    fits = {
        order: [found[order] for found in spelled.values()]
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
        code = max(spelled, key=lambda code: len({spelled[code][order] for order in fits}))
        readings = dict.fromkeys(formatting.day(date.fromordinal(spelled[code][order])) for order in fits)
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
    calendar: Calendar, meanings: list[Meanings], example: Callable[[int], str], decisions: Decisions
) -> str:
    weekly = {code: found for code, found in enumerate(meanings) if found.keys() & dates.WEEKS.keys()}
    if not weekly:
        return ANY
    likely = ("mmwr", "iso") if words.MMWR.within(calendar.name) else ("iso", "mmwr")
    proposal = next((system for system in likely if all(system in found for found in weekly.values())), likely[0])
    system = decisions.choose("weeks", dates.WEEKS, proposal)
    if (misfit := next((code for code in weekly if system not in weekly[code]), None)) is not None:
        raise Question(f"The week {example(misfit)} does not exist among {system.upper()} weeks.", "weeks")
    decisions.notes.append(f"Weeks are read as {dates.WEEKS[system]}; each is dated by its last day.")
    return system
