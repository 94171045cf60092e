"""The form that says how to read a file. Each answer is the user's, or else a guess, or else has to be asked."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from model_core.data.words import folded
from model_core.facts import Fact
from model_core.fields import Frozen

Answer = str | tuple[str, ...]

ALL, ALL_PARTS, ONCE, NOT_DISCARDED = "(all)", "all", "(once)", "(not discarded)"
CASE_ROWS, DATE_COLUMNS = "(one row a case)", "(dates are the columns)"
NO_VERSIONS, LOWEST_ROW = "(none)", "(lowest row)"
"""These answers are ways of reading. Any other is a name from the file."""

_WHAT_TO_READ = ("sheet", "date_column", "region_column", "region", "column", "measure", "part")
"""The other answers say how to read a spelling, so they do no harm to a file that does not use it."""


class Choices(Frozen):
    """What the user has answered. docs/reference/data-files.md says what each may be."""

    sheet: str | None = None
    rows: str | None = None
    date_column: Answer | None = None
    region_column: str | None = None
    region: str | None = None
    where: tuple[str, ...] | None = None
    column: str | None = None
    sum: tuple[str, ...] | None = None
    kind: str | None = None
    covers: str | None = None
    version_column: str | None = None
    dates: str | None = None
    decimal: str | None = None
    weeks: str | None = None
    dated: str | None = None
    encoding: str | None = None
    measure: str | None = None
    part: str | None = None
    first_date: str | None = None
    restarts: str | None = None
    blanks: str | None = None
    unreadable: str | None = None

    @property
    def answers(self) -> dict[str, Answer]:
        return {field: answer for field, answer in self if answer}


class Question(Exception):
    """These choices give no series. `asks` is the one that gets past that."""

    def __init__(self, asks: str, code: str, /, **values: Any) -> None:
        self.asks, self.fact = asks, Fact(code, **values)


def match(given: str, names: Iterable[str]) -> str | None:
    """The name that was meant: the same, or the only one that differs just in capitals, accents and spacing."""
    if given in (known := list(names)):
        return given
    wanted = folded(given)
    alike = [name for name in known if folded(name) == wanted] if wanted else []
    return alike[0] if len(alike) == 1 else None


def meant(field: str, given: str, names: Iterable[str]) -> str:
    """As `match`, but a name that is not there is asked about."""
    if (name := match(given, known := list(names))) is None:
        close = get_close_matches(given[:60], known, n=1, cutoff=0.75)
        code = "misspelt" if close else "unknown" if known else "does-not-apply"
        raise Question(field, code, field=field, text=given, names=close or known)
    return name


class Form:
    """It is filled in as the reading goes."""

    def __init__(self, choices: Choices, *, interactive: bool = False) -> None:
        self.interactive = interactive
        self.given = {field: answer for field, answer in choices.answers.items() if isinstance(answer, str)}
        """The user's answers that no step has taken yet."""
        self.lists = {field: answer for field, answer in choices.answers.items() if isinstance(answer, tuple)}
        """The answers that name several things. They stay here once they are taken."""
        self.made: dict[str, str] = {}
        self.options: dict[str, list[str]] = {}
        self.likely: dict[str, list[str]] = {}
        """The options that are worth a preview, where not all are."""
        self.notes: list[Fact] = []
        self.doubts: dict[str, Fact] = {}
        self.nouns: dict[str, str] = {}
        """What a field chooses among in this file, such as diseases."""
        self.roles: dict[int, str] = {}
        """What each column is used for."""
        self.regions: tuple[Any, Any, list[str]] | None = None
        """The rows that a region was chosen among, and for each its region's place in a list of their names."""

    @property
    def choices(self) -> Choices:
        answers = self.given | self.made | self.lists | ({"column": None} if "sum" in self.lists else {})
        return Choices.model_validate(answers)

    @property
    def covers_weeks(self) -> bool:
        """Whether the user has said that a number is a week's, as a sum or as a mean."""
        return self.given.get("covers") in ("week", "week-mean")

    def name(self, field: str) -> str:
        """What was chosen, if that is a name from the file."""
        chosen = self.made.get(field, "")
        return "" if chosen in (ALL, ALL_PARTS, ONCE, NOT_DISCARDED, CASE_ROWS, DATE_COLUMNS) else chosen

    def note(self, code: str, /, **values: Any) -> None:
        """One about a `count` of nothing is not made."""
        if values.get("count", 1):
            self.notes.append(Fact(code, **values))

    def choose(self, field: str, options: Iterable[str], guess: str | None, question: Fact | None = None) -> str:
        """The user's answer, or else the guess. With neither, the question is put."""
        self.options[field] = list(dict.fromkeys(options))
        if (given := self.given.pop(field, None)) is not None:
            guess = meant(field, given, self.options[field])
        elif guess is None:
            assert question
            raise Question(field, question.code, **question.values)
        self.made[field] = guess
        return guess

    def doubt(self, field: str, options: Iterable[str], default: str, question: Fact) -> str:
        """A close call that has a documented default. A person is asked, and a program is warned."""
        if field not in self.given and not self.interactive:
            self.doubts[field] = question
        return self.choose(field, options, None if self.interactive else default, question)

    def typed(self, field: str, suggestions: list[str], question: Fact) -> str:
        """An answer that need not be one of those offered."""
        answer = self.choose(field, [self.given[field]] if field in self.given else suggestions, None, question)
        self.options[field] = suggestions
        return answer.strip()

    def skip(self, count: int, problem: Fact) -> None:
        """What cannot be read is left out only if the user says so. `problem` is that of the first."""
        self.choose("unreadable", ["skip"], self.made.get("unreadable"), Fact("unreadable", problem=problem))
        self.note("skipped", count=count, problem=problem)

    def reinterpret(self, field: str, other: str, names: Iterable[str]) -> None:
        """Files disagree on what is a column and what a row, so a name given for the one may be meant for the other."""
        if field in self.given and other not in self.given and match(self.given[field], names):
            self.given[other] = self.given.pop(field)

    def account_for_unused(self) -> None:
        for field in list(self.given):
            if field in _WHAT_TO_READ:
                self.options[field] = []
                raise Question(field, "does-not-apply", field=field, text=self.given.pop(field))
            self.note("not-needed", field=field, text=self.given.pop(field))
