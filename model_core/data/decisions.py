"""Keeps the record of one reading: what was given, proposed and done, and what has to be asked."""

from collections.abc import Iterable, Mapping
from itertools import islice

from model_core.data.form import Choices, Reading
from model_core.data.series import Series
from model_core.data.words import folded
from model_core.errors import quoted, unknown

_NAMED = 12
_SUBJECTS = {
    "sheet": "sheet",
    "date_column": "date column",
    "region_column": "region column",
    "region": "region",
    "column": "column",
    "kind": "kind of count",
    "dates": "date order",
    "decimal": "decimal mark",
    "weeks": "week numbering",
    "dated": "day of the period",
    "encoding": "encoding",
    "measure": "measure",
    "part": "part",
    "first_date": "first date",
    "restarts": "answer on restarts",
}
# These say how to read a spelling, so they do no harm to a file that does not use it. The others say what to read.
_SPELLINGS = ("dates", "decimal", "weeks", "dated", "encoding", "first_date", "restarts")


class Question(Exception):
    """These choices give no series. `asks` is the one that could settle it."""

    def __init__(self, message: str, asks: str | None = None) -> None:
        super().__init__(message)
        self.asks = asks


def some(names: Iterable[str], most: int = _NAMED) -> str:
    """The first few names, as a message lists them."""
    first = list(islice(names, most + 1))
    return ", ".join(map(quoted, first[:most])) + (" and more" if len(first) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def match(given: str, names: Iterable[str]) -> str | None:
    """The name that was meant: the same, or the only one that differs just in capitals, accents and spacing."""
    known = list(names)
    if given in known:
        return given
    wanted = folded(given)
    alike = [name for name in known if wanted and folded(name) == wanted]
    return alike[0] if len(alike) == 1 else None


class Decisions:
    def __init__(self, choices: Choices, *, interactive: bool = False) -> None:
        self.interactive = interactive
        self.given: dict[str, str] = {field: value for field, value in choices if value}
        self.made: dict[str, str] = {}
        self.options: dict[str, dict[str, str]] = {}
        self.notes: list[str] = []
        self.doubts: dict[str, str] = {}
        self.nouns: dict[str, str] = {}
        self.candidates: dict[str, list[str]] = {}
        """The options that are worth a preview, where not all are."""

    def offer(self, field: str, options: Mapping[str, str] | Iterable[str]) -> None:
        self.options[field] = dict(options) if isinstance(options, Mapping) else {name: name for name in options}

    def choose(
        self, field: str, options: Mapping[str, str] | Iterable[str], proposal: str | None, question: str = ""
    ) -> str:
        """The user's choice, or else the proposal. With neither, the question is put."""
        self.offer(field, options)
        names = self.options[field]
        if (given := self.given.pop(field, None)) is not None:
            if (proposal := match(given, names)) is None:
                message = unknown(f"a possible {_SUBJECTS[field]} here", given, names)
                if len(names) > _NAMED:
                    message = message.replace(", ".join(names), some(names))
                raise Question(message, field)
        elif proposal is None:
            raise Question(question, field)
        self.made[field] = proposal
        return proposal

    def doubt(self, field: str, options: Mapping[str, str] | Iterable[str], default: str, question: str) -> str:
        """A close call that has a documented default. A person is asked, and a program is warned."""
        is_open = field not in self.given
        chosen = self.choose(field, options, None if self.interactive else default, question)
        if is_open:
            self.doubts[field] = f"{question} Taken as {quoted(self.options[field][chosen])}."
        return chosen

    def typed(self, field: str, suggestions: Iterable[str], question: str) -> str:
        """An answer that need not be one of those offered."""
        self.offer(field, suggestions)
        if field not in self.given:
            raise Question(question, field)
        self.made[field] = self.given.pop(field).strip()
        return self.made[field]

    def reinterpret(self, field: str, meant: str, names: Iterable[str]) -> None:
        """Files disagree on what is a column and what a row, so a name given for the one may be meant for the other."""
        if field in self.given and meant not in self.given and match(self.given[field], names):
            self.given[meant] = self.given.pop(field)

    def refuse_unused(self, *fields: str) -> None:
        for field in fields:
            if (given := self.given.pop(field, None)) is not None:
                self.options.setdefault(field, {})
                raise Question(
                    f"The {_SUBJECTS[field]} {quoted(given)} does not apply: there is none to choose here.", field
                )

    def answer(self, series: Series, summary: str) -> Reading:
        self.refuse_unused(*(field for field in _SUBJECTS if field not in _SPELLINGS))
        for field, given in self.given.items():
            self.notes.append(f"The {_SUBJECTS[field]} {quoted(given)} is not needed for this file.")
        return Reading(
            choices=Choices(**self.made),
            options=self.options,
            nouns=self.nouns,
            series=series,
            notes=tuple(self.notes),
            doubts=self.doubts,
            summary=summary,
        )

    def ask(self, question: Question) -> Reading:
        return Reading(
            choices=Choices(**self.given | self.made),
            options=self.options,
            nouns=self.nouns,
            series=None,
            problem=str(question),
            asks=question.asks,
            notes=tuple(self.notes),
        )
