"""Finds the ways in which a table dates its rows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import pairwise

from model_core.data import words
from model_core.data.periods import dates, ranges, shorthand, yearless
from model_core.data.periods.calendars import Calendar
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Yearless

Columns = Mapping[str, int]
Samples = Callable[[int], list[str]]
"""Distinct cells from all over a column."""

_QUARTER = words.Words("quarter trimestre quartal")


def mostly(texts: list[str], test: Callable[[str], object]) -> bool:
    passed = sum(bool(test(text)) for text in texts)
    return passed > 0 and 2 * passed >= len(texts)


def in_full(columns: Columns, sample: Samples) -> list[Calendar]:
    """Those that give the year, likeliest first: dates before ranges and codes, and stamps such as "updated" last."""
    plain: list[Calendar] = []
    others: list[Calendar] = []
    for name, j in columns.items():
        texts = sample(j)
        if words.SEASON.within(name) and mostly(texts, Shorthand.SEASONS.holds):  # 2010-11 is no November
            continue
        said = words.DATE.within(name) or words.WEEK.within(name)
        bounds = words.START.are(name) or words.END.are(name)
        calendar = Calendar(name, (j,), serials=(said or bounds) and not _counts(name))
        finer = [text for text in texts if not Shorthand.YEARS.holds(text)]
        if form := shorthand.recognize(name, texts):
            others.append(Calendar(name, (j,), form=form))
        elif mostly(finer if said else texts, calendar.meanings if said or bounds else ranges.is_period):
            is_range = not mostly(finer, lambda text: len(text) < 8 or dates.meanings(text) or dates.serial(text))
            is_chance = not said and mostly(texts, str.isdecimal) and not all(map(dates.is_date, texts))  # a row's key
            (others if is_range or is_chance else plain).append(calendar)

    def is_stamp(calendar: Calendar) -> tuple[bool, bool]:
        return words.BOOKKEEPING.within(calendar.name), len(sample(calendar.columns[0])) < 2

    plain.sort(key=is_stamp)
    pieces = _in_pieces(columns, sample)
    if all(any(is_stamp(calendar)) for calendar in plain):
        varying = [calendar for calendar in others if not any(is_stamp(calendar))]
        return pieces + varying + plain + [calendar for calendar in others if calendar not in varying]
    return plain + pieces + others


def _counts(heading: str) -> bool:
    """As "Daily cases by date" does, and "Date confirmed" does not."""
    first_word = words.spaced(heading).partition(" ")[0]
    return words.names_a_count(heading) and first_word not in ("date", "fecha", "data", "datum")


def as_serials(columns: Columns, sample: Samples) -> list[Calendar]:
    return [Calendar(name, (j,), serials=True) for name, j in columns.items() if are_serials(sample(j))][:1]


def without_years(columns: Columns, sample: Samples) -> list[Calendar]:
    """The finest first. A column of days beside one of months holds days of the month, and not of an outbreak."""
    forms = {name: form for name, j in columns.items() if (form := yearless.recognize(name, sample(j)))}
    order = [Yearless.DATES, Yearless.DAYS, Yearless.WEEKS, Yearless.MONTHS]
    found = {form: name for name, form in reversed(forms.items())}
    if Yearless.DAYS in found and Yearless.MONTHS in found:
        pair = [found[Yearless.MONTHS], found[Yearless.DAYS]]
        return [Calendar(" + ".join(pair), tuple(columns[name] for name in pair), form=Yearless.DATES)]
    return [Calendar(found[form], (columns[found[form]],), form=form) for form in order if form in found]


def of_years(columns: Columns, sample: Samples) -> list[Calendar]:
    return [
        Calendar(name, (j,), form=Shorthand.YEARS)
        for name, j in columns.items()
        if (words.YEAR.within(name) or words.DATE.within(name)) and not words.names_a_count(name)
        if mostly(sample(j), Shorthand.YEARS.holds)
    ][:1]


def of_seasons(columns: Columns, sample: Samples) -> list[Calendar]:
    named = (name for name, j in columns.items() if mostly(sample(j), Shorthand.SEASONS.holds))
    return [Calendar(name, (columns[name],), form=Shorthand.SEASONS) for name in named][:1]


def are_serials(texts: list[str]) -> bool:
    """Whether bare numbers step as a spreadsheet's dates do, by a day or by a week."""
    days = sorted(period.last for text in texts for period in dates.serial(text).values())
    steps = Counter(b - a for a, b in pairwise(days))
    return len(days) >= max(3, 0.8 * len(texts)) and max(steps[1], steps[7]) >= 0.7 * (len(days) - 1)


def _in_pieces(columns: Columns, sample: Samples) -> list[Calendar]:
    def named(kind: words.Words, fits: Callable[[str], object]) -> str | None:
        names = (name for name in columns if kind.within(name) and not words.names_a_count(name))
        return next((name for name in names if mostly(sample(columns[name]), fits)), None)

    small = re.compile(r"\d\d?(\.0)?").fullmatch
    year = named(words.YEAR, re.compile(r"\d{4}(\.0)?").fullmatch)
    week = named(words.WEEK, re.compile(r"\D{0,9}\d\d?(\.0)?").fullmatch)
    month = named(words.MONTH, lambda text: small(text) or words.folded(text) in words.MONTH_NUMBERS)
    day = named(words.DAY, small)
    ways = [(year, month, day), (year, week)] + ([] if day or week else [(year, month)])
    if not (week or month):
        day_and_month = named(words.DATE, lambda text: re.search(r"[^\W\d]", text) and Yearless.DATES.holds(text))
        ways.append((year, day_and_month or named(_QUARTER, re.compile(r"[QT][1-4]").fullmatch)))
    complete = [[name for name in way if name] for way in ways if all(way)]
    return [Calendar(" + ".join(way), tuple(columns[name] for name in way)) for way in complete]
