"""One line by which a person can check a series: how many, where, when, and from how many rows."""

from datetime import timedelta
from itertools import pairwise

from model_core.data import reader, words
from model_core.data.form import ALL, Form
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.series import Series
from model_core.data.tables.table import REGION
from model_core.facts import Fact


def line(found: reader.Found, rows: int, form: Form) -> Fact:
    series, noun = found.series.by_last_day, form.nouns.get("region", REGION)
    if series.kind == "current":
        what = Fact("a-peak", amount=_amount(max(series.values), form))
    elif series.kind == "cumulative":
        what = Fact("a-running-total", amount=_amount(series.values[-1], form))
    else:
        what = _amount(sum(series.values), form)
    if form.name("region") and noun == REGION:
        what = Fact("in-region", amount=what, region=form.name("region")[:60])
    elif form.made.get("region") == ALL and (regions := len(form.options["region"]) - 1) > 1:
        what = Fact("in-regions", amount=what, regions=Fact(noun, count=regions))
    code = "summary-of-cases" if form.made["rows"] == "cases" else "summary"
    return Fact(code, what=what, when=_when(series), number=found.rows_used, count=rows)


def _amount(count: float, form: Form) -> Fact:
    group = "" if form.nouns.get("region") == REGION else form.name("region")
    heading = ", ".join(filter(None, (*reader.counted(form), group, form.name("part"))))
    is_list = form.made["rows"] == "cases"
    if not (noun := "cases" if is_list else _noun(heading)):
        return Fact("so-many-under", number=count, heading=heading) if heading else Fact("so-many", number=count)
    amount = Fact("so-many-cases" if noun == "cases" else "so-many-deaths", count=count)
    amount = amount if words.folded(heading) in ("", noun) else Fact("headed", amount=amount, heading=heading)
    return Fact("by-column", amount=amount, column=form.made["date_column"]) if is_list else amount


def _noun(heading: str) -> str:
    if words.NOT_A_COUNT.within(heading) or words.counts_reporters(heading) or words.DENOMINATOR.within(heading):
        return ""
    is_cases = words.CASES.within(heading) or (words.diseases_in([heading]) and not words.names_a_count(heading))
    return "deaths" if words.DEATHS.within(heading) else "cases" if is_cases else ""


def _when(series: Series) -> Fact:
    first, last = series.dates[0], series.dates[-1]
    if not (gaps := [(later - earlier).days for earlier, later in pairwise(series.dates)]):
        return Fact("on-day", day=last)
    start = Fact("without-year", day_of_year=first) if first.year == last.year else Fact("with-year", day=first)
    end_months = all((day + timedelta(1)).day == 1 for day in series.dates)
    periods = {"in-months": MONTH_LENGTHS, "in-years": {365, 366}} if end_months else {"in-weeks": {7}}
    for code, usual in periods.items():
        if series.kind == "new" and gaps[0] in usual and 2 * sum(gap in usual for gap in gaps) > len(gaps):
            return Fact(code, first=start, day=last)
    return Fact("between-days", first=start, day=last)
