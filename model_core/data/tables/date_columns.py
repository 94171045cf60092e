"""Finds the ways in which a table dates its rows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise

from model_core.data import words
from model_core.data.form import Form
from model_core.data.periods import dates, ranges, shorthand, yearless
from model_core.data.periods.calendars import Calendar
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.facts import Fact

Columns = Mapping[str, int]
Samples = Callable[[int], list[str]]
"""Distinct cells from all over a column."""
Search = Callable[[Columns, Samples], list[Calendar]]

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
        if short := shorthand.recognize(name, texts):
            others.append(Calendar(name, (j,), spelling=short))
        elif mostly(finer if said else texts, calendar.meanings if said or bounds else ranges.is_period):
            is_range = not mostly(finer, lambda text: len(text) < 8 or dates.meanings(text) or dates.serial(text))
            is_chance = not said and mostly(texts, str.isdecimal) and not all(map(dates.is_date, texts))  # a row's key
            (others if is_range or is_chance else plain).append(calendar)

    def is_stamp(calendar: Calendar) -> tuple[bool, bool]:
        return words.BOOKKEEPING.within(calendar.name), len(sample(calendar.columns[0])) < 2

    plain.sort(key=is_stamp)
    pieces = _in_pieces(columns, sample)
    if any(calendar.is_weekly for calendar in pieces):  # which are finer than a month's name beside them
        others += [calendar for calendar in plain if mostly(sample(calendar.columns[0]), _is_month)]
        plain = [calendar for calendar in plain if calendar not in others]
    if all(any(is_stamp(calendar)) for calendar in plain):
        varying = [calendar for calendar in others if not any(is_stamp(calendar))]
        return pieces + varying + plain + [calendar for calendar in others if calendar not in varying]
    return plain + pieces + others


def _is_month(text: str) -> bool:
    return any(period.last - period.first > 7 for period in dates.meanings(text).values())


def _counts(heading: str) -> bool:
    """As "Daily cases by date" does, and "Date confirmed" does not."""
    first_word = words.spaced(heading).partition(" ")[0]
    return words.names_a_count(heading) and first_word not in ("date", "fecha", "data", "datum")


def as_serials(columns: Columns, sample: Samples) -> list[Calendar]:
    return [Calendar(name, (j,), serials=True) for name, j in columns.items() if are_serials(sample(j))][:1]


def without_years(columns: Columns, sample: Samples) -> list[Calendar]:
    """The finest first. A column of days beside one of months holds days of the month, and not of an outbreak."""
    found = {yearless.recognize(name, sample(j)): name for name, j in reversed(list(columns.items()))}
    if Yearless.DAYS in found and Yearless.MONTHS in found:
        return [_of(columns, found[Yearless.MONTHS], found[Yearless.DAYS], spelling=Yearless.DATES)]
    units = [unit for unit in (Yearless.DATES, Yearless.DAYS, Yearless.WEEKS, Yearless.MONTHS) if unit in found]
    if (seasons := of_seasons(columns, sample)) and units[:1] in ([Yearless.WEEKS], [Yearless.MONTHS]):
        name, pieces = found[units[0]], (*seasons[0].columns, columns[found[units[0]]])
        return [Calendar(name, pieces, weekly=units[0] is Yearless.WEEKS, seasons=True)]
    return [_of(columns, found[unit], spelling=unit) for unit in units]


def _of(columns: Columns, *names: str, spelling: Shorthand | Yearless | None = None) -> Calendar:
    return Calendar(" + ".join(names), tuple(columns[name] for name in names), spelling=spelling)


def of_years(columns: Columns, sample: Samples) -> list[Calendar]:
    said = (
        name
        for name in columns
        if (words.YEAR.within(name) or words.DATE.within(name)) and not words.names_a_count(name)
    )
    return [
        _of(columns, n, spelling=Shorthand.YEARS) for n in said if mostly(sample(columns[n]), Shorthand.YEARS.holds)
    ][:1]


def of_seasons(columns: Columns, sample: Samples) -> list[Calendar]:
    named = (name for name, j in columns.items() if mostly(sample(j), Shorthand.SEASONS.holds))
    return [Calendar(name, (columns[name],), spelling=Shorthand.SEASONS) for name in named][:1]


SEARCHES: list[Search] = [in_full, as_serials, without_years, of_years]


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
    week = named(words.WEEK, re.compile(r"\D{0,9}(0?[1-9]|[1-5]\d)(\.0)?").fullmatch)
    month = named(words.MONTH, lambda text: small(text) or words.folded(text) in words.MONTH_NUMBERS)
    day = named(words.DAY, small) or (month and named(words.DATE, small))
    ways = [(year, month, day), (year, week)] + ([] if day or week else [(year, month)])
    if not (week or month):
        day_and_month = named(words.DATE, lambda text: re.search(r"[^\W\d]", text) and Yearless.DATES.holds(text))
        ways.append((year, day_and_month or named(_QUARTER, re.compile(r"[QT][1-4]").fullmatch)))
    return [_of(columns, *filter(None, way)) for way in ways if all(way)]


def pointed(columns: Columns, sample: Samples, form: Form) -> Calendar:
    """How the columns that the user has named give a date, whatever their headings."""
    name, texts = " + ".join(columns), {own: sample(j) for own, j in columns.items()}
    whole = Calendar(name, tuple(columns.values()), serials=True, weekly=form.covers_weeks)
    if len(columns) == 1 and (short := shorthand.recognize(f"{name} date", texts[name])):
        return replace(whole, spelling=short)
    seasons = [own for own in columns if mostly(texts[own], Shorthand.SEASONS.holds)]
    if all(mostly(texts[own], whole.meanings) for own in columns):
        is_range = len(columns) == 2 and form.given.get("rows", "counts" if words.END.within(name) else "") == "counts"
        return replace(whole, whole="range" if is_range else "first")
    years = seasons[:1] or [own for own in columns if mostly(texts[own], Shorthand.YEARS.holds)][:1]
    rest = [own for own in columns if own not in years]
    rest = [own for own in rest if words.WEEK.within(own)][:1] or rest
    if rest[1:]:
        rest = _month_first(rest, texts, form, follow_year=years == list(columns)[:1])
    pieces = Calendar(name, tuple(columns[own] for own in (*years, *rest)))
    if not rest:
        return replace(pieces, spelling=Shorthand.SEASONS if seasons else Shorthand.YEARS)
    unit = Yearless.DATES if rest[1:] else _unit(rest[0], texts[rest[0]], form, has_year=bool(years))
    return replace(pieces, weekly=unit is Yearless.WEEKS, seasons=bool(seasons), spelling=None if years else unit)


def _month_first(names: list[str], texts: dict[str, list[str]], form: Form, *, follow_year: bool) -> list[str]:
    """The columns of months and days. Where either could be which, they are as in 2024-03-01, or else it is asked."""
    ranks = {
        name: (not all(map(Yearless.MONTHS.holds, texts[name])), words.DAY.within(name), not words.MONTH.within(name))
        for name in names
    }
    are_numbers = all(mostly(texts[name], Yearless.DAYS.holds) for name in names)
    if len(set(ranks.values())) == 1 and are_numbers and not follow_year:
        order = form.choose("dates", ["dmy", "mdy"], None, Fact("day-or-month", names=names))
        return names[::-1] if order == "dmy" else names
    return sorted(names, key=lambda name: (ranks[name], mostly(texts[name], Yearless.DAYS.holds)))


def _unit(heading: str, texts: list[str], form: Form, *, has_year: bool) -> Yearless | None:
    """Whether a column holds weeks, months or days. Bare numbers do not say."""
    if (unit := yearless.recognize(heading, texts)) or not mostly(texts, Yearless.DAYS.holds):
        return unit or next((unit for unit in Yearless if mostly(texts, unit.holds)), None)
    units = {"yw": Yearless.WEEKS, "ym": Yearless.MONTHS} | ({} if has_year else {"days": Yearless.DAYS})
    is_weekly = form.covers_weeks or (has_year and not all(map(Yearless.MONTHS.holds, texts)))
    guess = "yw" if is_weekly else "days" if form.given.get("covers") == "day" and not has_year else None
    return units[form.choose("dates", units, guess, Fact("which-unit", column=heading))]
