"""One series, written in generated layouts under headings that mean nothing. A full form reads each back exactly."""

import csv
import io
import random
from datetime import date, timedelta

import pytest

from tests.model_core.data.files import reading

SPELLINGS = {"%Y-%m-%d": None, "%d/%m/%Y": "dmy", "%m/%d/%Y": "mdy", "%d %B %Y": None, "%Y%m%d": None}


def date_cells(chance, form, weekly):
    """A function from a day to its cells, by heading."""
    way = chance.choice(["whole", "whole", "serial", "pieces", *(["week", "code"] if weekly else [])])
    if way == "pieces":
        return form | {"date_column": ("qy", "qm", "qd")}, lambda day: {"qy": day.year, "qm": day.month, "qd": day.day}
    if way == "week":
        form |= {"date_column": ("qy", "qw"), "weeks": "iso", "dates": "yw"}
        return form, lambda day: {"qy": day.isocalendar().year, "qw": day.isocalendar().week}
    if way == "code":
        return form | {"date_column": "qd", "weeks": "iso"}, lambda day: {"qd": day.strftime("%G-W%V")}
    if way == "serial":
        return form | {"date_column": "qd"}, lambda day: {"qd": (day - date(1899, 12, 30)).days}
    spelling = chance.choice(list(SPELLINGS))
    return form | {"date_column": "qd", "dates": SPELLINGS[spelling]}, lambda day: {"qd": day.strftime(spelling)}


def as_counts(chance, form, new):
    """A row a day, with its count whole or in two columns, and perhaps an earlier version of it."""
    kind, is_mean = chance.choice(["new", "cumulative"]), form["covers"] == "week" and chance.random() < 0.3
    is_split, is_revised = chance.random() < 0.4, chance.random() < 0.4
    expected = new if kind == "new" else {day: sum(n for d, n in new.items() if d <= day) for day in new}
    is_mean &= kind == "new"
    form |= {"rows": "counts", "kind": kind, "covers": "week-mean" if is_mean else form["covers"]}
    form |= {"sum": ("qa", "qb")} if is_split else {"column": "qa"}
    form |= {"version_column": "qv"} if is_revised else {}
    rows = []
    for day, count in expected.items():
        for version, number in ((2, count), (1, count + 5))[: 1 + (is_revised and chance.random() < 0.6)]:
            part = chance.randint(0, number) if is_split else 0
            cells = {"qa": number - part, "qb": part if is_split else chance.randint(0, 99)}
            cells = {name: n / 7 for name, n in cells.items()} if is_mean else cells
            rows.append((day, cells | ({"qv": version} if is_revised else {})))
    return rows, expected


def generated(chance):
    weekly = chance.random() < 0.5
    first = date(2019, 12, 1) + timedelta(weeks=chance.randrange(300))  # a Sunday
    days = [first + timedelta(k * (7 if weekly else 1)) for k in range(chance.randint(3, 30))]
    new = {day: chance.randint(day in (days[0], days[-1]), 12) for day in days}
    form, cells_of = date_cells(chance, {"covers": "week" if weekly else "day"}, weekly)
    if chance.random() < 0.3 and (not weekly or "weeks" in form):
        rows, expected = [(day, {"qa": chance.randint(1, 2)}) for day in days for _ in range(new[day])], new
        form |= {"rows": "cases", "kind": "new"}
    else:
        rows, expected = as_counts(chance, form, new)
    table = [cells_of(day) | cells for day, cells in rows]
    if chance.random() < 0.5:
        wanted, other = chance.choice([("north", "south"), (1, 2)])
        decoys = [row | {"qa": chance.randint(50, 99), "qz": other} for row in table if chance.random() < 0.7]
        table, form["where"] = [row | {"qz": wanted} for row in table] + decoys, (f"qz={wanted}",)
    chance.choice([chance.shuffle, list.reverse, len])(table)
    file, headings = io.StringIO(), chance.sample(list(table[0]), len(table[0]))
    file.write(chance.choice(["", "Quarterly bulletin\n\n"]))
    writer = csv.DictWriter(file, headings, delimiter=chance.choice(",;\t"))
    writer.writeheader()
    writer.writerows(table)
    return file.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])), form, expected


@pytest.mark.parametrize("seed", range(4))
def test_a_fully_answered_form_reads_any_layout_back_exactly(seed):
    chance = random.Random(seed)
    for _ in range(40):
        content, form, expected = generated(chance)
        found = reading(content, interactive=True, **form)
        assert found.problem == "", (content, form)
        assert dict(zip(found.series.dates, found.series.values, strict=True)) == expected, (content, form)
