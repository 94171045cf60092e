"""What the reader's questions are about, and how their answers are labelled."""

from collections.abc import Mapping

from epiheed.words.reading import names
from epiheed.words.templates import Sentence
from model_core.data import form
from model_core.facts import Fact

SUBJECTS = {
    "sheet": Sentence("sheet"),
    "rows": Sentence("kind of row"),
    "date_column": Sentence("date column"),
    "region_column": Sentence("region column"),
    "region": Sentence("region"),
    **dict.fromkeys(("column", "sum", "where"), Sentence("column")),
    "kind": Sentence("kind of count"),
    "covers": Sentence("period of a number"),
    "version_column": Sentence("version column"),
    "dates": Sentence("date order"),
    "decimal": Sentence("decimal mark"),
    "weeks": Sentence("week numbering"),
    "dated": Sentence("day of the period"),
    "encoding": Sentence("encoding"),
    "measure": Sentence("measure"),
    "part": Sentence("part"),
    "first_date": Sentence("first date"),
    "restarts": Sentence("answer on restarts"),
    "blanks": Sentence("answer on blanks"),
    "unreadable": Sentence("answer on unreadable cells"),
}
_TOGETHER = Sentence("All together")
_LABELS: Mapping[str, Mapping[str, Sentence]] = {
    "sheet": {form.ALL: Sentence("All that follow on")},
    "rows": {"counts": Sentence("Holds counts"), "cases": Sentence("Is one case")},
    "region": {form.ALL: _TOGETHER},
    "measure": {form.ALL: _TOGETHER},
    "part": {
        form.ALL_PARTS: _TOGETHER,
        form.ONCE: Sentence("Each total once"),
        form.NOT_DISCARDED: Sentence("All but those"),
    },
    "column": {
        form.ALL: Sentence("All, added up"),
        form.CASE_ROWS: Sentence("Count the rows, one a case"),
        form.DATE_COLUMNS: Sentence("A column for each date"),
    },
    "kind": {
        "cumulative": Sentence("Running total"),
        "new": Sentence("New since the last report"),
        "current": Sentence("Current, such as people in hospital"),
    },
    "covers": {
        "day": Sentence("Its own day or period"),
        "week": Sentence("A week, as a sum"),
        "week-mean": Sentence("A week, as a daily mean"),
    },
    "version_column": {
        form.LOWEST_ROW: Sentence("The lowest row"),
        form.NO_VERSIONS: Sentence("No revisions: add the rows up"),
    },
    "dates": {
        "dmy": Sentence("Day, month, year"),
        "mdy": Sentence("Month, day, year"),
        "ymd": Sentence("Year, month, day"),
        "ym": Sentence("As months"),
        "yw": Sentence("As weeks"),
        "days": Sentence("As numbered days"),
    },
    "decimal": {".": Sentence("Point, as in 1,234.5"), ",": Sentence("Comma, as in 1.234,5")},
    "weeks": {"iso": Sentence("ISO weeks, which end on Sunday"), "mmwr": Sentence("MMWR weeks, which end on Saturday")},
    "dated": {"last": Sentence("The last day of its period"), "first": Sentence("The first day of its period")},
    "restarts": {"yes": Sentence("Starts again from 0"), "no": Sentence("Runs on, with corrections")},
    "blanks": {"skip": Sentence("No report"), "zero": Sentence("A count of 0")},
    "unreadable": {"skip": Sentence("Leave it out")},
    "encoding": {
        "utf-8": Sentence("Unicode (UTF-8)"),
        "cp1252": Sentence("Western European (Windows)"),
        "mac-roman": Sentence("Western European (Mac)"),
        "cp850": Sentence("Western European (DOS)"),
        "cp1250": Sentence("Central European"),
        "cp1251": Sentence("Cyrillic"),
        "cp1253": Sentence("Greek"),
        "cp1254": Sentence("Turkish"),
        "cp1255": Sentence("Hebrew"),
        "cp1256": Sentence("Arabic"),
        "cp874": Sentence("Thai"),
        "cp932": Sentence("Japanese"),
        "cp949": Sentence("Korean"),
        "gb18030": Sentence("Chinese, simplified"),
        "big5": Sentence("Chinese, traditional"),
    },
}


def label(field: str, answer: str) -> str:
    """A name from the file stays as it is."""
    sentence = _LABELS.get(field, {}).get(answer)
    return sentence() if sentence else names.shown(answer)


def as_offered(field: str, answer: str) -> Fact | str:
    """Its label as a record, where that depends on the language."""
    has_words = answer in _LABELS.get(field, ()) or names.is_made_up(answer)
    return Fact("answer", answer=(field, answer)) if has_words else answer
