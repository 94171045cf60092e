"""Says on which line of a document each of its problems lies."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from model_core.errors import InputError, Location, Problem
from model_core.toml.tokens import Token, tokens


@contextmanager
def blamed_by_line(text: str) -> Iterator[None]:
    """Gives the problems of an error their lines, and puts them in that order. The text must be valid TOML."""
    try:
        yield
    except InputError as error:
        lines = lines_of(text)
        problems = [problem if problem.line else _with_line(problem, lines) for problem in error.problems]
        raise InputError(*sorted(problems, key=lambda problem: problem.line or 0)) from None


def _with_line(problem: Problem, lines: dict[Location, int]) -> Problem:
    """An entry that is missing is blamed on the table that lacks it."""
    places = (place[:length] for place in problem.blame for length in range(len(place), 0, -1))
    line = next((lines[place] for place in places if place in lines), None)
    return problem.on_line(line) if line else problem


def lines_of(text: str) -> dict[Location, int]:
    """The line on which each entry, table and item of a list begins."""
    return _Finder(text).lines


class _Finder:
    def __init__(self, text: str) -> None:
        self.lines: dict[Location, int] = {}
        self._tokens = [Token("", 0), *reversed(list(tokens(text)))]
        self._tables_in = Counter[Location]()
        """How many [[tables]] of each name there have been."""
        table: Location = ()
        while self._after_blank_lines():
            if self._take("["):
                table = self._heading()
            else:
                self._entry(table)

    def _heading(self) -> Location:
        is_item, line = self._take("["), self._tokens[-1].line
        *outer, name = self._key()
        place: Location = ()
        for part in outer:
            place = (*place, part)
            place += (self._tables_in[place] - 1,) if self._tables_in[place] else ()
        place = (*place, name)
        if is_item:
            self._tables_in[place] += 1
            place = (*place, self._tables_in[place] - 1)
        while self._take("]"):
            pass
        self._note(place, line)
        return place

    def _entry(self, table: Location) -> None:
        line = self._tokens[-1].line
        place = (*table, *self._key())
        self._note(place, line)
        self._take("=")
        self._value(place)

    def _value(self, place: Location) -> None:
        if self._take("{"):
            while self._after_blank_lines() and not self._take("}"):
                self._entry(place)
                self._after_blank_lines()
                self._take(",")
        elif self._take("["):
            index = 0
            while self._after_blank_lines() and not self._take("]"):
                self._note((*place, index), self._tokens[-1].line)
                self._value((*place, index))
                self._after_blank_lines()
                index += self._take(",")
        else:
            while self._tokens[-1].text not in ("", "\n", ",", "]", "}"):
                self._tokens.pop()

    def _key(self) -> list[str]:
        parts = [self._tokens.pop().text]
        while self._take("."):
            parts.append(self._tokens.pop().text)
        return [tomllib.loads(f"key = {part}")["key"] if part[0] in "\"'" else part for part in parts]

    def _note(self, place: Location, line: int) -> None:
        for length in range(1, len(place) + 1):
            self.lines.setdefault(place[:length], line)

    def _after_blank_lines(self) -> bool:
        """Whether anything is left."""
        while self._take("\n"):
            pass
        return bool(self._tokens[-1].text)

    def _take(self, text: str) -> bool:
        if found := self._tokens[-1].text == text:
            self._tokens.pop()
        return found
