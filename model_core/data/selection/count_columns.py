"""Chooses the columns that hold the counts, or finds that each row is a case."""

import re

from model_core.data import counts, words
from model_core.data.form import ALL, CASE_ROWS, Form, Question, match, meant
from model_core.data.tables.table import Table
from model_core.facts import Fact

_ILLNESS = words.Words("infections? infectious")
_AGE = words.Words("(nu_|num_)?(age|edad|idade|umur|alter)(_n|_num|_value|_y\\w*|_anos)?")
_JUST_CASES = words.Words("cases? casos? cas counts? n")
# Words that do not make a column another series: `new_cases` and `total_cases` are two forms of one.
_PLAIN = words.Words(
    "of the by in on and to de des du no nb nr all so far date day week month year this report* notifi* lab* "
    "publish* specimen onset"
)
_FORMS = (words.CASES, words.DEATHS, words.OTHER_COUNTS, words.AMOUNT, words.CUMULATIVE, words.NEW, words.CURRENT)
_ORDINARY = (*_FORMS, words.TOTAL, words.CASE_TYPE, words.START, words.END, _PLAIN)

Guess = tuple[str | None, Fact | None]
"""With both a column and a question, it is a close call."""


def choose(table: Table, form: Form) -> list[str]:
    """The columns to add up, which is usually one. A list of cases has none."""
    not_counts = {*table.labels, form.made.get("version_column")}
    likely = [
        name for name in table.numeric if not (words.names_no_count(name) or _AGE.are(name) or name in not_counts)
    ]
    counting = [name for name in likely if not words.counts_reporters(name)]
    counting = [name for name in counting if not _is_denominator(name)] or counting
    parts = [] if any(map(words.names_a_count, counting)) else counting
    _take_region_for_columns(table, parts, form)
    if form.given.get("rows") == "cases" and "sum" not in form.lists:
        form.given.setdefault("column", CASE_ROWS)
    form.likely["column"] = [*_best_named(table, counting), *(counting or table.numeric)]
    guess = None if form.given.get("rows") == "counts" else _guess_cases(table, likely, form)
    options = [*counting, *likely, *table.numeric, *_spoiled(table), CASE_ROWS]
    names = named(options, parts, guess or _guess_counts(table, counting, form), form)
    rows = "cases" if names == [CASE_ROWS] else "counts"
    if form.choose("rows", form.options["rows"], rows) != rows:
        raise Question("rows", "rows-or-column")
    form.roles |= {table.columns[name]: "count" for name in names if name != CASE_ROWS}
    return [] if rows == "cases" else names


def named(options: list[str], parts: list[str], guess: Guess, form: Form) -> list[str]:
    """The user's `sum`, or else their `column`, for which one answer stands for the sum of the `parts`."""
    column, question = guess
    offered = form.options["column"] = list(dict.fromkeys(options + ([ALL] if parts[1:] else [])))
    form.likely["column"] = form.likely["column"] + ([ALL] if parts[1:] else [])
    if "sum" in form.lists and "column" in form.given:
        raise Question("column", "sum-or-column")
    if "sum" in form.lists:
        columns = [option for option in offered if option not in (ALL, CASE_ROWS)]
        parts = [meant("sum", name, columns) for name in form.lists["sum"]]
    elif column and question:
        form.doubt("column", offered, column, question)
    else:
        form.choose("column", offered, column, question)
    if form.made.get("column", ALL) != ALL:
        return [form.made["column"]]
    form.lists["sum"] = tuple(dict.fromkeys(parts))
    form.made["column"] = " + ".join(form.lists["sum"])
    return list(form.lists["sum"])


def _take_region_for_columns(table: Table, parts: list[str], form: Form) -> None:
    """Where no column holds places, the columns may be the places. All of them are their total, or else their sum."""
    if not table.has_places:
        form.reinterpret("region", "column", table.numeric)
    if parts and not table.labels and form.given.get("region", "").lower() in ("all", ALL):
        del form.given["region"]
        form.given.setdefault("column", next(filter(words.EVERYTHING.are, parts), ALL if parts[1:] else parts[0]))


def _spoiled(table: Table) -> list[str]:
    """A column stays on offer however bad its cells, so that the bad cell gets named."""
    return [
        name
        for name in table.columns
        if name not in table.numeric and not table.is_personal(name)
        if name in table.taken
        or any(map(counts.is_number, table.sample(name)))
        or (words.CASES.are(name) and not table.sample(name))
    ]


def _guess_cases(table: Table, likely: list[str], form: Form) -> Guess | None:
    """None unless the rows may be cases. Then they are, if no number beside them could be a count."""
    dated_by = match(form.given.get("date_column", ""), table.calendars) or next(iter(table.calendars))
    dates_repeat = len(table.date_cells(table.calendars[dated_by]).texts) < len(table.rows)
    is_numbered = any(map(words.IDENTIFIER.within, table.undated))
    if not likely and (dates_repeat or is_numbered) and not any(map(words.RATE.within, table.numeric)):
        spoiled = (name for name in _spoiled(table) if name in table.undated and not words.names_no_count(name))
        return next(filter(words.names_a_count, spoiled), CASE_ROWS), None
    has_own_ages = any(_AGE.are(name) and len(table.sample(name)) > 2 for name in table.numeric)
    has_many_dates = sum(name in table.columns for name in table.calendars) > 2
    has_names = any(map(table.is_personal, table.undated))
    signs_of_people = 2 * has_names + sum((is_numbered, table.has_ages_or_sexes, has_own_ages, has_many_dates))
    uncoded = [name for name in likely if not _is_coded(table, name)]
    counted = [n for n in likely if (words.CASES.within(n) or words.AMOUNT.within(n)) and not _own_words(n)]
    has_counts = any(name in uncoded or _JUST_CASES.are(name) for name in counted)
    if signs_of_people > (1 if dates_repeat else 2) and not has_counts:
        form.likely["column"].insert(0, CASE_ROWS)
        are_measurements = signs_of_people > 2 and len(uncoded) > 1  # one such column alone may be the counts
        is_clear = table.has_ages_or_sexes and not counted and (not uncoded or are_measurements)
        return (
            (CASE_ROWS, None) if is_clear else (None, Fact("cases-or-counts", few=counted or likely or table.numeric))
        )
    if dates_repeat and is_numbered and not _best_named(table, likely):
        form.likely["column"].append(CASE_ROWS)
        return None, Fact("cases-or-counts", few=likely or table.numeric)
    return None


def _guess_counts(table: Table, counting: list[str], form: Form) -> Guess:
    best = _best_named(table, counting)
    which = Fact("which-column" if table.numeric else "no-numbers", names=table.numeric)
    if not best:
        return (counting[0], None) if len(counting) == 1 else (None, which)
    if _is_one_of_many_diseases(best[0], counting):
        return None, Fact("which-disease", names=counting)
    own = _own_words(best[0])
    rivals = [name for name in best[1:] if _own_words(name) - own and own - _own_words(name)]
    diseases = [name for name in counting if words.diseases_in([name]) and name != best[0]]
    if not words.names_a_count(best[0]):
        has_unread_periods = table.has_only_years and counting[1:]  # as in Year, Q1, Q2, Q3, Q4, Total
        is_unclear = rivals or has_unread_periods or (own and words.diseases_in(counting) > words.diseases_in(best[:1]))
        return (None, which) if is_unclear else (best[0], None)
    rivals = rivals or [name for name in diseases if not (words.CASES.within(best[0]) or words.names_a_count(name))]
    return best[0], Fact("rivals", column=best[0], few=rivals) if rivals else None


def _is_coded(table: Table, name: str) -> bool:
    """As in 1 for yes, 2 for no and 9 for unknown."""
    is_short = all(re.fullmatch(r"(\d|[89]\d|99\d)(\.0)?", text) for text in table.sample(name))
    return is_short and len(table.sample(name)) <= 4 and not words.AMOUNT.within(name)


def _best_named(table: Table, names: list[str]) -> list[str]:
    """Those named for cases, else for deaths, else for any amount. A whole count goes before a part, mean or flag."""
    flags = [name for name in names if set(table.sample(name)) <= {"0", "1"} and not words.CASES.within(name)]
    plain = [n for n in names if words.AMOUNT.within(n) and not (n in flags or _own_words(n) or words.names_a_count(n))]
    names = [name for name in names if not (plain and (name in flags or words.MEAN.within(name)))]
    for kind in (words.CASES, words.DEATHS, words.AMOUNT):
        if found := list(filter(kind.within, names)):
            return [name for name in found if not words.PARTIAL.within(name)] or found
    return []


def _is_denominator(name: str) -> bool:
    """Or a figure to compare with, such as last year's."""
    is_one = words.DENOMINATOR.within(name) and not words.CASES.within(name) and not words.diseases_in([name])
    return is_one or words.EARLIER.within(name)


def _own_words(name: str) -> set[str]:
    """What a heading says beyond the kind of count, such as the place in `Cases_Guinea`."""
    return {w for w in words.spaced(name).split() if not (w.isdecimal() or any(kind.are(w) for kind in _ORDINARY))}


def _is_one_of_many_diseases(name: str, names: list[str]) -> bool:
    if words.CASES.within(name):
        names = [other for other in names if _own_words(name) and not words.DEATHS.within(other)]
    unnamed = [other for other in names if _own_words(other) and not words.names_a_count(other)]
    return words.diseases_in(names) > 1 or (_ILLNESS.within(name) and len(unnamed) > 2)
