"""One line by which a person can check a series: how many, where, when, and from how many rows."""

from datetime import timedelta
from itertools import pairwise

from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.reading import worded
from epiheed.words.templates import Plural, Sentence
from model_core.data import reader, words
from model_core.data.form import ALL, Form
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.series import Series
from model_core.data.tables.table import REGION
from model_core.facts import Fact

_LINES = {
    "counts": Sentence("{what}, {when}, from {used} of the file's {rows}."),
    "cases": Sentence("{what}, {when}, a row for each case, from {used} of the file's {rows}."),
}
_ROWS = Plural("{count} row", "{count} rows", "count", count="{:,}".format)
_PEAK, _RUNNING = Sentence("A peak of {amount}"), Sentence("A running total of {amount}")
_CASES = Plural("{number} case", "{number} cases", "count")
_DEATHS = Plural("{number} death", "{number} deaths", "count")
_UNDER, _COUNTED = Sentence("{number} under {heading}", heading=quoted), Sentence("{number} counted")
_ASIDE, _BY = Sentence("{amount} ({heading})", heading=quoted), Sentence("{amount} by {column}", column=quoted)
_IN, _TOGETHER = Sentence("{amount} in {region}"), Sentence("{amount} in {regions} together")
_ON, _BETWEEN = Sentence("on {last}"), Sentence("between {first} and {last}")
_WEEKS = Sentence("in the weeks ending {first} to {last}")
_MONTHS = Sentence("in the months ending {first} to {last}")
_YEARS = Sentence("in the years ending {first} to {last}")


def line(found: reader.Found, rows: int, form: Form) -> str:
    series, noun = found.series.by_last_day, form.nouns.get("region", REGION)
    if series.kind == "current":
        what = _PEAK(amount=_amount(max(series.values), form))
    elif series.kind == "cumulative":
        what = _RUNNING(amount=_amount(series.values[-1], form))
    else:
        what = _amount(sum(series.values), form)
    if form.name("region") and noun == REGION:
        what = _IN(amount=what, region=form.name("region")[:60])
    elif form.made.get("region") == ALL and (regions := len(form.options["region"]) - 1) > 1:
        what = _TOGETHER(amount=what, regions=worded(Fact(noun, count=regions)))
    return _LINES[form.made["rows"]](what=what, when=_when(series), used=f"{found.rows_used:,}", rows=_ROWS(count=rows))


def _amount(count: float, form: Form) -> str:
    number, group = formatting.significant(count, 12), "" if form.nouns.get("region") == REGION else form.name("region")
    heading = ", ".join(filter(None, (*reader.counted(form), group, form.name("part"))))
    is_list = form.made["rows"] == "cases"
    if not (noun := "cases" if is_list else _noun(heading)):
        return _UNDER(number=number, heading=heading) if heading else _COUNTED(number=number)
    amount = (_CASES if noun == "cases" else _DEATHS)(number=number, count=1 if count == 1 else 2)
    amount = amount if words.folded(heading) in ("", noun) else _ASIDE(amount=amount, heading=heading)
    return _BY(amount=amount, column=form.made["date_column"]) if is_list else amount


def _noun(heading: str) -> str:
    if words.NOT_A_COUNT.within(heading) or words.counts_reporters(heading) or words.DENOMINATOR.within(heading):
        return ""
    is_cases = words.CASES.within(heading) or (words.diseases_in([heading]) and not words.names_a_count(heading))
    return "deaths" if words.DEATHS.within(heading) else "cases" if is_cases else ""


def _when(series: Series) -> str:
    first, last = series.dates[0], series.dates[-1]
    ends = {"first": formatting.day(first, year=first.year != last.year), "last": formatting.day(last)}
    if not (gaps := [(later - earlier).days for earlier, later in pairwise(series.dates)]):
        return _ON(**ends)
    end_months = all((day + timedelta(1)).day == 1 for day in series.dates)
    for sentence, usual in ({_MONTHS: MONTH_LENGTHS, _YEARS: {365, 366}} if end_months else {_WEEKS: {7}}).items():
        if series.kind == "new" and gaps[0] in usual and 2 * sum(gap in usual for gap in gaps) > len(gaps):
            return sentence(**ends)
    return _BETWEEN(**ends)
