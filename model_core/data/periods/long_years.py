"""Years that run over New Year, as seasons and financial years do: under 2024 come November, December and January."""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions, Question
from model_core.data.grid import Cells
from model_core.data.periods.yearless import Yearless
from model_core.errors import quoted

_LAST = {Yearless.WEEKS: 52, Yearless.MONTHS: 12}


def in_calendar_years(cells: Cells, form: Yearless, decisions: Decisions, *, are_seasons: bool = False) -> Cells:
    """Cells such as 2024-11, in the file's order. Those of seasons come with the season's first year."""
    pieces = {}
    for text in cells.texts:
        if (found := re.fullmatch(r"(\d{4})-(.+)", text)) and (number := form.number(found[2])):
            pieces[text] = int(found[1]), number
    by_year = defaultdict(list)
    for year, number in pieces.values():
        by_year[year].append(number)
    starts = {year: numbers[0] for year, numbers in by_year.items() if _run_over_new_year(numbers, _LAST[form])}
    if not starts and not are_seasons:
        return cells
    year, start = next(iter(starts.items()), (0, _LAST[form] // 2 + 1))
    shifts: dict[str, int]
    if are_seasons:
        shifts = {text: number < start for text, (_, number) in pieces.items()}
    elif form is Yearless.WEEKS and start >= 52 and by_year[year][1] == 1:
        decisions.notes.append(
            f"Week {start} comes before week 1 of {year}, so it is taken for the last of {year - 1}."
        )
        shifts = {text: -(starts.get(year) == number) for text, (year, number) in pieces.items()}
    else:
        offset = _first_year(year, start, form, decisions) - year
        shifts = {text: offset + (number < start) for text, (_, number) in pieces.items()}
    return cells.rewritten(lambda text: f"{pieces[text][0] + shifts[text]}{text[4:]}" if text in pieces else text)


def are_in_one_order(cells: Cells, *, is_one_series: bool = True) -> bool:
    """Whether the order of the rows is that of time: each period's rows stand together, and not each region's."""
    return bool((np.diff(cells.codes) >= 0).all()) and (is_one_series or len(cells.codes) >= 1.5 * len(cells.texts))


def _run_over_new_year(numbers: list[int], last: int) -> bool:
    falls = [(before, after) for before, after in pairwise(numbers) if after < before]
    return (
        len(numbers) > 2 and len(falls) == 1 and falls[0][0] >= last and falls[0][1] == 1 and numbers[-1] < numbers[0]
    )


def _first_year(year: int, start: int, form: Yearless, decisions: Decisions) -> int:
    first, later = (f"week {n}" if form is Yearless.WEEKS else words.month_name(n).title() for n in (start, 1))
    question = f"Under {year}, {later} comes after {first}, as in a financial year."
    years = [str(year - 1), str(year)]
    given = decisions.typed("first_date", years, f"{question} In which calendar year is that {first}?")
    if given[:4] not in years:
        raise Question(f"{quoted(given)} is neither {' nor '.join(years)}.", "first_date")
    return int(given[:4])
