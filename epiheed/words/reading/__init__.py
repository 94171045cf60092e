"""Words for what the reader of data files asks, notes and finds."""

from collections.abc import Mapping, Sequence
from functools import partial

from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.reading.answers import SUBJECTS, label
from epiheed.words.reading.notes import NOTES
from epiheed.words.reading.questions import QUESTIONS
from epiheed.words.templates import Format, Plural, Sentence
from model_core.facts import Fact

_AND_MORE = Sentence("{names} and more")
_MOST_NAMED = 12
_PHRASES = {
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
SENTENCES: Mapping[str, Sentence] = _PHRASES | QUESTIONS | NOTES


def worded(fact: Fact) -> str:
    """The name of a blank says how its value is shown. A value may be a fact itself."""
    blanks = {
        name: worded(value) if isinstance(value, Fact) else _FORMATS.get(name, str)(value)
        for name, value in fact.values.items()
    }
    return SENTENCES[fact.code].translated(fact.values).format(**blanks)


def _some(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    first = ", ".join(map(quoted, names[:most]))
    return _AND_MORE(names=first) if names[most:] else first


_FORMATS: Mapping[str, Format] = {
    **dict.fromkeys(("count", "most", "row", "number", "other"), partial(formatting.significant, digits=12)),
    **dict.fromkeys(("text", "column", "other_column", "sheet"), quoted),
    **dict.fromkeys(("names", "columns", "sheets"), _some),
    **dict.fromkeys(("day", "other_day"), formatting.day),
    "few": partial(_some, most=4),
    "days": lambda days: formatting.listed([formatting.day(day) for day in days], "or"),
    "field": lambda field: SUBJECTS[field](),
    "encoding": partial(label, "encoding"),
    "weeks": partial(label, "weeks"),
}
