"""Weighs the columns that could hold the counts."""

import re

from model_core.data import counts, words
from model_core.data.decisions import Decisions, match, some
from model_core.data.tables.table import Table
from model_core.errors import quoted

CASE_ROWS = "(one row a case)"
DATE_COLUMNS = "(dates are the columns)"

_ILLNESS = words.Words("infections? infectious")
_AGE = words.Words("(nu_|num_)?(age|edad|idade)(_n|_num|_value)?")
_PERSON = words.Words("age sex gender edad sexo idade")
# Words that do not make a column another series: `new_cases` and `total_cases` are two forms of one.
_PLAIN = words.Words(
    "of the by in on and to de des du no nb nr all so far date day week month year this report* notifi* lab* "
    "publish* specimen onset"
)
_FORMS = (words.CASES, words.DEATHS, words.OTHER_COUNTS, words.AMOUNT, words.CUMULATIVE, words.NEW, words.CURRENT)
_ORDINARY = (*_FORMS, words.TOTAL, words.CASE_TYPE, words.START, words.END, _PLAIN)


def choose(table: Table, dates_repeat: bool, decisions: Decisions) -> str:
    """A column's name, or CASE_ROWS."""
    likely = [name for name in table.numeric if not words.names_no_count(name) and name not in table.labels]
    likely = [name for name in likely if not _AGE.are(name)]
    # A column that is named for a count stays on offer however bad its cells, so that the bad cell gets named.
    spoiled = [
        name
        for name, j in table.columns.items()
        if name not in table.numeric and name not in table.calendars
        if any(map(counts.is_number, table.sample(j)))
        or (words.CASES.are(name) and not table.sample(j))
        or match(decisions.given.get("column", ""), [name])
    ]
    counting = [name for name in likely if not words.counts_reporters(name)]
    counting = [name for name in counting if not _is_denominator(name)] or counting
    named = _best_named(counting)
    options = {name: name for name in [*counting, *likely, *table.numeric, *spoiled]}
    options[CASE_ROWS] = "Count the rows, one a case"
    decisions.candidates["column"] = list(dict.fromkeys([*named, *counting]))
    identified = any(words.IDENTIFIER.within(name) for name in table.columns if name not in table.calendars)
    of_people = dates_repeat and identified and any(map(_PERSON.are, table.columns))
    held = f"The columns with numbers are {some(table.numeric)}." if table.numeric else "No column holds only numbers."
    question, proposal = f"{held} Which one has the counts?", None
    if named and _is_one_of_many_diseases(named[0], counting):
        decisions.candidates["column"] = counting
        question = f"The columns count different diseases: {some(counting)}. Which one should be read?"
    elif named and not words.names_a_count(named[0]):
        is_named_better = _own_words(named[0]) and words.diseases_in(counting) > words.diseases_in(named[:1])
        has_unread_periods = table.has_only_years and len(counting) > 1  # as in Year, Q1, Q2, Q3, Q4, Total
        is_unclear = _rivals(named) or (of_people and _own_words(named[0])) or is_named_better or has_unread_periods
        proposal = None if is_unclear else named[0]
        decisions.candidates["column"] = ([CASE_ROWS] if of_people else []) + decisions.candidates["column"]
    elif named and (rivals := _rivals(named) or _diseases_beside_deaths(named[0], counting)):
        question = f"{quoted(named[0])} could be meant, but so could {some(rivals, 4)}. Which one should be read?"
        return decisions.doubt("column", options, named[0], question)
    elif named or (len(counting) == 1 and not (dates_repeat and identified)):
        proposal = (named or counting)[0]
    elif not likely and (dates_repeat or identified):
        bad = [name for name in spoiled if words.names_a_count(name) and not words.names_no_count(name)]
        proposal = bad[0] if bad else CASE_ROWS
    return decisions.choose("column", options, proposal, question)


def _best_named(names: list[str]) -> list[str]:
    """Those named for cases, else for deaths, else for any amount. A whole count goes before a part or an estimate."""
    for kind in (words.CASES, words.DEATHS, words.AMOUNT):
        if found := [name for name in names if kind.within(name)]:
            return [name for name in found if not words.PARTIAL.within(name)] or found
    return []


def _is_denominator(name: str) -> bool:
    """Or a figure to compare with, such as last year's."""
    is_one = words.DENOMINATOR.within(name) and not words.CASES.within(name) and not words.diseases_in([name])
    return is_one or words.EARLIER.within(name)


def _own_words(name: str) -> set[str]:
    """What a heading says beyond the kind of count, such as the place in `Cases_Guinea`."""
    plain = (word for word in words.spaced(name).split() if not re.fullmatch(r"\d+", word))
    return {word for word in plain if not any(kind.are(word) for kind in _ORDINARY)}


def _rivals(named: list[str]) -> list[str]:
    """The columns that are as well named as the first, and count something else."""
    first = _own_words(named[0])
    return [name for name in named[1:] if (own := _own_words(name)) - first and first - own]


def _is_one_of_many_diseases(name: str, names: list[str]) -> bool:
    if words.CASES.within(name) and not _own_words(name):
        return False
    if words.CASES.within(name):
        names = [other for other in names if not words.DEATHS.within(other)]
    unnamed = [other for other in names if _own_words(other) and not words.names_a_count(other)]
    return words.diseases_in(names) > 1 or (_ILLNESS.within(name) and len(unnamed) > 2)


def _diseases_beside_deaths(name: str, names: list[str]) -> list[str]:
    if words.CASES.within(name):
        return []
    return [other for other in names if words.diseases_in([other]) and not words.names_a_count(other)]
