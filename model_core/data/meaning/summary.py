"""Names a series, and says in one line what was read."""

from datetime import timedelta
from itertools import pairwise

from model_core import formatting, limits
from model_core.data import words
from model_core.data.decisions import Decisions, counted
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.selection.count_columns import CASE_ROWS, DATE_COLUMNS
from model_core.data.series import Series
from model_core.data.tables.subjects import REGION
from model_core.errors import quoted

_AS_A_COLUMN = {CASE_ROWS: "Cases", DATE_COLUMNS: ""}


def label(decisions: Decisions) -> str:
    pieces = (*_what(decisions), _named(decisions, "region"), _named(decisions, "part"))
    return ", ".join(filter(None, pieces))[: limits.NAME_CHARACTERS] or "Reported counts"


def line(series: Series, rows_used: int, rows: int, decisions: Decisions) -> str:
    """So many cases, in this place, between these dates, from so many rows."""
    series = series.by_last_day
    if series.kind == "current":
        amount = f"A peak of {_amount(max(series.values), decisions)}"
    elif series.kind == "cumulative":
        amount = f"A running total of {_amount(series.values[-1], decisions)}"
    else:
        amount = _amount(sum(series.values), decisions)
    return f"{amount}{_place(decisions)}, {_when(series)}, from {rows_used:,} of the file's {counted(rows, 'row')}."


def _named(decisions: Decisions, field: str) -> str:
    """What was chosen, unless that is a way of reading, such as all together."""
    chosen = decisions.made.get(field, "")
    return chosen if decisions.options.get(field, {}).get(chosen) == chosen else ""


def _what(decisions: Decisions) -> list[str]:
    """A measure says it all. A disease does not say whether its cases or its deaths are counted."""
    column, measure = decisions.made["column"], _named(decisions, "measure")
    column = _AS_A_COLUMN.get(column, column)
    if measure and "measure" not in decisions.nouns:
        return [measure]
    return [text for text in (column, measure) if text]


def _amount(count: float, decisions: Decisions) -> str:
    number, made = formatting.significant(count, 12), decisions.made
    what = _what(decisions)
    if decisions.nouns.get("region", REGION) != REGION:
        what.append(_named(decisions, "region"))
    heading = ", ".join(filter(None, (*what, _named(decisions, "part"))))
    if made["column"] == CASE_ROWS:
        heading = heading.removeprefix("Cases").removeprefix(", ")
        return f"{formatting.counted(number, 'cases')}{_aside(heading)} by {quoted(made['date_column'])}"
    if words.NOT_A_COUNT.within(heading) or words.counts_reporters(heading) or words.DENOMINATOR.within(heading):
        noun = ""
    elif words.DEATHS.within(heading):
        noun = "deaths"
    else:
        is_cases = words.CASES.within(heading) or (words.diseases_in([heading]) and not words.names_a_count(heading))
        noun = "cases" if is_cases else ""
    if not noun:
        return f"{number} under {quoted(heading)}" if heading else f"{number} counted"
    return formatting.counted(number, noun) + ("" if words.folded(heading) == noun else _aside(heading))


def _aside(text: str) -> str:
    return f" ({quoted(text)})" if text else ""


def _place(decisions: Decisions) -> str:
    noun = decisions.nouns.get("region", REGION)
    if region := _named(decisions, "region"):
        return f" in {region[:60]}" if noun == REGION else ""
    regions = len(decisions.options.get("region", ())) - 1
    return f" in {counted(regions, noun)} together" if regions > 1 else ""


def _when(series: Series) -> str:
    first, last = series.dates[0], series.dates[-1]
    if first == last:
        return f"on {formatting.day(last)}"
    start, end = formatting.day(first, year=first.year != last.year), formatting.day(last)
    gaps = [(later - earlier).days for earlier, later in pairwise(series.dates)]
    end_months = all((day + timedelta(1)).day == 1 for day in series.dates)
    lengths = {"months": MONTH_LENGTHS, "years": {365, 366}} if end_months else {"weeks": {7}}
    if series.kind == "new":
        for period, usual in lengths.items():
            if gaps[0] in usual and 2 * sum(gap in usual for gap in gaps) > len(gaps):
                return f"in the {period} ending {start} to {end}"
    return f"between {start} and {end}"
