"""Numbers however they are marked, and the cells that stand for no number."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from model_core.data import words
from model_core.data.form import Form, Question
from model_core.data.grid import Cells, Floats, Place
from model_core.facts import Fact

_LARGEST = 1e15
_FOOTNOTE = re.compile(r"(?<=\d) ?([*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\[\w{1,8}( \d+)?\]|\([a-z]\))$")
# Groups of two are for lakhs and crores: 1,23,456.
_NUMBERS = {
    mark: re.compile(
        rf"([+-]?)(\d*|[1-9]\d{{0,2}}(?:[{other} '’](?:\d{{3}}|\d\d(?=,\d\d)))+)(?:[{mark}](\d*))?([eE][+-]?\d{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


def meanings(text: str) -> dict[str, float]:
    """The number under each decimal mark that can read it."""
    if len(text) > 40:
        return {}
    if text.isdecimal():
        return dict.fromkeys(_NUMBERS, float(text)) if len(text) < 16 else {}
    text = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", text)).removeprefix("'")
    text = re.sub(r"^[−–-] ?|^\((?=[\d., ]+\)$)", "-", text)
    text = text.removesuffix(")") if text.startswith("-") else text
    found = {}
    for mark, pattern in _NUMBERS.items():
        if (parts := pattern.fullmatch(text)) and (parts[2] or parts[3]):
            whole = re.sub(r"\D", "", parts[2])
            if abs(value := float(f"{parts[1]}0{whole}.{parts[3] or 0}{parts[4] or ''}")) < _LARGEST:
                found[mark] = value
    return found


def is_number(text: str) -> bool:
    return bool(meanings(text))


def is_some(text: str) -> bool:
    """A number other than 0."""
    return any(meanings(text).values())


def is_withheld(text: str) -> bool:
    """A small count that the publisher hides, such as <5."""
    return bool(re.fullmatch(r"(<=?|≤) ?\d+|\*+|[01] ?(-|–|to) ?\d\d?", text)) or words.WITHHELD.are(text)


def is_blank(text: str) -> bool:
    return not text.strip("-–—.…:?") or words.MISSING.are(text)


def roughly(cells: Cells) -> Floats:
    """For a look at a column that is not being read. 1,234 is a thousand and more, and what is no number is NaN."""
    return np.array([max(meanings(text).values(), default=math.nan) for text in cells.texts])[cells.codes]


def resolve(cells: Cells, place: Place, others: Callable[[], Iterable[str]], separator: str, form: Form) -> Floats:
    """Each cell's number, or NaN where it has none. `others` gives cells elsewhere, which may show the decimal mark."""
    found, mark = [meanings(text) for text in cells.texts], "."
    if marked := [code for code, numbers in enumerate(found) if numbers.get(".") != numbers.get(",")]:
        cell, first = cells.example(cells.codes == marked[0], place), found[marked[0]]
        guess, question = _shown_mark(found[code] for code in marked), Fact("mixed-marks", cell=cell)
        if all(len(found[code]) == 2 for code in marked) and "decimal" not in form.given:
            question = Fact("which-mark", cell=cell, number=max(first.values()), other=min(first.values()))
            if guess := _shown_mark(map(meanings, others())) or _thousands(found, marked, separator):
                form.note("read-as", cell=cell, number=first[guess])
        mark = form.choose("decimal", _NUMBERS, guess, question)
        if not any(mark in found[code] for code in marked):
            raise Question("decimal", "wrong-mark", cell=cell, text=mark)
    rest = {
        text for text, numbers in zip(cells.texts, found, strict=True) if mark not in numbers and not is_blank(text)
    }
    if (withheld := cells.where(set(filter(is_withheld, rest)).__contains__)).any():
        form.note("withheld", count=withheld.sum(), cell=cells.example(withheld, place))
    if (bad := cells.where(rest.__contains__) & ~withheld).any():
        form.skip(bad.sum(), Fact("no-count", cell=cells.example(bad, place)))
    return np.array([numbers.get(mark, math.nan) for numbers in found], dtype=float)[cells.codes]


def _shown_mark(found: Iterable[dict[str, float]]) -> str | None:
    marks = {mark for numbers in found if len(numbers) == 1 for mark in numbers}
    return marks.pop() if len(marks) == 1 else None


def _thousands(found: list[dict[str, float]], marked: list[int], separator: str) -> str | None:
    """The decimal mark that makes 1,234 a thousand and more, if the file shows that it is.

    It does where whole numbers run into the hundreds and marks appear exactly from 1,000 on, or where commas
    part the cells too, which those who write decimal commas avoid.
    """
    marks = {max(found[code], key=lambda mark: abs(found[code][mark])) for code in marked}
    plain = [abs(numbers["."]) for numbers in found if numbers and numbers["."] == numbers[","]]
    if len(marks) == 1 and (100 <= max(plain, default=0) < 1000 or (separator == "," and "." in marks)):
        return marks.pop()
    return None
