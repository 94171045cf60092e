"""Words for what the reader of data files asks, notes and finds."""

from collections.abc import Mapping, Sequence
from functools import partial

from epiheed.words import formatting
from epiheed.words.reading import names
from epiheed.words.reading.answers import SUBJECTS, label
from epiheed.words.reading.notes import NOTES
from epiheed.words.reading.questions import QUESTIONS
from epiheed.words.reading.summary import SUMMARIES
from epiheed.words.templates import Format, Plural, Sentence
from model_core.errors import excerpt
from model_core.facts import Fact

_AND_MORE = Sentence("{names} and more")
_MOST_NAMED = {"names": 12, "columns": 12, "sheets": 12, "few": 4}
_QUOTED = ("text", "column", "other_column", "sheet", "heading")
_PHRASES = {
    "answer": Sentence("{answer}"),
    "row": Sentence("row {row}"),
    "row-of-sheet": Sentence("row {row} of the sheet {sheet}"),
    "column": Sentence("column {letter}"),
    "row-and-column": Sentence("{place}, column {column}"),
    "cell": Sentence("{text} ({place})"),
    "region": Plural("{count} region", "{count} regions", "count"),
    "disease": Plural("{count} disease", "{count} diseases", "count"),
    "measure": Plural("{count} measure", "{count} measures", "count"),
    "case type": Plural("{count} case type", "{count} case types", "count"),
    "group": Plural("{count} group", "{count} groups", "count"),
    "source": Plural("{count} source", "{count} sources", "count"),
    "part": Plural("{count} part", "{count} parts", "count"),
}
SENTENCES: Mapping[str, Sentence] = _PHRASES | QUESTIONS | NOTES | SUMMARIES


def worded(fact: Fact) -> str:
    """The name of a blank says how its value is shown. A value may be a fact itself."""
    blanks = {
        name: str(value) if isinstance(value, Fact) else _FORMATS.get(name, str)(value)
        for name, value in fact.values.items()
    }
    return SENTENCES[fact.code].translated(fact.values).format(**blanks)


def trimmed(fact: Fact) -> Fact:
    """With no more of the file than its words show, since a tab keeps it."""
    if fact.code not in SENTENCES:
        return fact
    values = dict(fact.values)
    for name, value in fact.values.items():
        if (most := _MOST_NAMED.get(name)) and isinstance(value, list | tuple):
            values[name] = [*map(excerpt, value[:most]), *(["…"] if value[most:] else [])]
        elif name in _QUOTED and not isinstance(value, Fact):
            values[name] = excerpt(value)
    return Fact(fact.code, **values)


def _quoted(name: object) -> str:
    return formatting.quoted(names.shown(str(name)))


def _some(every: Sequence[str], most: int) -> str:
    first = ", ".join(map(_quoted, every[:most]))
    return _AND_MORE(names=first) if every[most:] else first


_FORMATS: Mapping[str, Format] = {
    **dict.fromkeys(("count", "most", "row", "number", "other"), partial(formatting.significant, digits=12)),
    **dict.fromkeys(_QUOTED, _quoted),
    **{name: partial(_some, most=most) for name, most in _MOST_NAMED.items()},
    **dict.fromkeys(("day", "other_day"), formatting.day),
    "day_of_year": partial(formatting.day, year=False),
    "total": formatting.whole,
    "label": names.of_series,
    "noun": formatting.noun,
    "answer": lambda answer: label(*answer),
    "taken": lambda answer: formatting.quoted(label(*answer)),
    "days": lambda days: formatting.listed([formatting.day(day) for day in days], "or"),
    "field": lambda field: SUBJECTS[field](),
    "encoding": partial(label, "encoding"),
    "weeks": partial(label, "weeks"),
}
