"""What the columns beside the counts add: the place, its population, and a running total to check new counts by."""

from datetime import date

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.form import ALL, Form
from model_core.data.grid import combined
from model_core.data.meaning import kinds
from model_core.data.series import Kind
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import REGION, Table
from model_core.facts import Fact

_FORMS = (words.CUMULATIVE, words.NEW, words.TOTAL)
_FILLERS = words.Words("cases? conf confirm* of de number no n count reported this day week month to date so far")


def place(form: Form) -> str | None:
    """A column that does not say that it holds places counts only if the user has chosen among its names."""
    name, is_place = form.name("region"), words.is_place(form.made.get("region_column", ""))
    is_chosen = name and form.options["region"][1:] and form.nouns["region"] == REGION
    return name if name and (is_place or is_chosen) and not (name.isdecimal() or words.TOTAL.within(name)) else None


def population(table: Table, totals: Totals, form: Form) -> int | None:
    """The latest of each place and group that was read, added up. None where that could be too few or too many."""
    if not (name := next(filter(words.names_a_population, table.numeric), None)):
        return None
    rows = totals.entry_rows[np.argsort(totals.entry_days, kind="stable")]
    places = [n for n in table.labels if words.is_place(n) or n == form.made.get("region_column")]
    place = combined([table.cells(label, rows) for label in places], len(rows))
    group = combined([table.cells(label, rows) for label in filter(words.STRATUM.within, table.labels)], len(rows))
    latest = pd.Series(counts.roughly(table.cells(name, rows))).groupby([place, group]).last()
    people = latest.groupby(level=0).unique().map(sum)  # a place's own figure may be repeated beside each group
    if people.nunique(dropna=False) == 1 and form.made.get("region") != ALL:
        people = people.head(1)  # and so may that of a region beside each of its districts
    is_unclear = people.isna().any() or (len(people) > 1 and (people.nunique() == 1 or form.made["rows"] == "cases"))
    return None if is_unclear or people.sum() < max(1, totals.values.max()) else round(people.sum())


def disagreement(table: Table, totals: Totals, kind: Kind, form: Form) -> Fact | None:
    """Where another column holds the same count in the other form, and their totals differ."""

    def by_day(column: str) -> pd.Series:
        numbers = counts.roughly(table.cells(column, totals.entry_rows))
        return pd.Series(numbers, name=column).groupby(totals.entry_days).sum(min_count=1)

    name, gaps, covers = form.made["column"], [], form.made.get("covers", "day")
    is_daily = 2 * (np.diff(totals.days) < 6).sum() >= len(totals.days)
    for other in _twins(table, name):
        is_rolling = is_daily and (covers == "week" or words.ROLLING.within(f"{name} {other}"))
        if is_rolling or covers == "week-mean" or pd.Series(totals.entry_days).value_counts().nunique() > 1:
            continue  # such counts, and totals of parts that come and go, are not meant to agree
        if len(known := by_day(other).dropna()):
            guessed = kinds.guess(other, known.index.to_numpy(), known.to_numpy())
            both = {kind: name, "new" if has_running_total(table, other) else guessed: other}
            if both.keys() == {"new", "cumulative"}:
                gaps.append(_gap(by_day(both["new"]).fillna(0), by_day(both["cumulative"])))
    return gaps[0] if gaps and all(gaps) else None


def has_running_total(table: Table, name: str) -> bool:
    """As "Deaths" has beside "Cumulative deaths", which shows that it holds new counts even if they only rise."""
    is_said = any(said.within(name) for said in (words.CUMULATIVE, words.TOTAL))
    return not is_said and any(map(words.CUMULATIVE.within, _twins(table, name)))


def _twins(table: Table, name: str) -> list[str]:
    """The columns whose headings differ from this one's only in saying new, total or cumulative."""

    def is_marked(other: str) -> bool:
        """Beside confirmed cases, a bare total may be that of the confirmed and the probable."""
        both, is_same_type = f"{name} {other}", words.CASE_TYPE.within(name) == words.CASE_TYPE.within(other)
        return words.CUMULATIVE.within(both) or words.NEW.within(both) or (is_same_type and words.TOTAL.within(both))

    others = [other for other in table.numeric if other != name] if name in table.numeric else []
    return [other for other in others if _subject(other) == _subject(name) and is_marked(other)]


def _subject(heading: str) -> set[str]:
    own = (word for word in words.spaced(heading).split() if not any(kind.are(word) for kind in (*_FORMS, _FILLERS)))
    return {word.rstrip("s") for word in own}


def _gap(new: pd.Series, total: pd.Series) -> Fact | None:
    """On the last date before the total starts again. A file may begin with a total that is already running."""
    before, known = max(0, total.fillna(0).iloc[0] - new.iloc[0]), total.dropna()
    day = known[(known < 0.9 * known.shift()).cumsum() == 0].index[-1]
    if np.isclose(added := new.cumsum()[day] + before, total[day], rtol=1e-3):
        return None
    when = date.fromordinal(day)
    return Fact("disagreement", day=when, column=new.name, number=added, other_column=total.name, other=total[day])
