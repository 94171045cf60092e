"""Numbers however they are marked, and the cells that stand for no number."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions, Question, counted
from model_core.data.grid import Cells, Floats
from model_core.errors import quoted

MARKS = {".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"}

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
        return dict.fromkeys(MARKS, float(text)) if len(text) < 16 else {}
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


def is_withheld(text: str) -> bool:
    """A small count that the publisher hides, such as <5."""
    return bool(re.fullmatch(r"(<=?|≤) ?\d+|\*+|[01] ?(-|–|to) ?\d\d?", text)) or words.WITHHELD.are(text)


def is_blank(text: str) -> bool:
    return not text.strip("-–—.…:?") or words.MISSING.are(text)


def resolve(
    cells: Cells, place: Callable[[int], str], others: Callable[[], Iterable[str]], separator: str, decisions: Decisions
) -> Floats:
    """Each cell's number, or NaN for a blank. `others` gives cells elsewhere, which may show the decimal mark."""
    found = [meanings(text) for text in cells.texts]

    def example(code: int) -> str:
        return f"{quoted(cells.texts[code])} ({place(int(np.argmax(cells.codes == code)))})"

    withheld = []
    for code, text in enumerate(cells.texts):
        if not found[code] and not is_blank(text):
            if not is_withheld(text):
                raise Question(f"{example(code)} is not a count. Correct it, or empty the cell if there was no report.")
            withheld.append(code)
    if withheld:
        hidden = counted(int(np.isin(cells.codes, withheld).sum()), "withheld value")
        decisions.notes.append(f"Left out {hidden}, such as {example(withheld[0])}.")

    mark = "."
    if marked := [code for code, numbers in enumerate(found) if numbers.get(".") != numbers.get(",")]:
        proposal = _shown_mark(found[code] for code in marked)
        question = f"The numbers mix decimal marks, as in {example(marked[0])}."
        if all(len(found[code]) == 2 for code in marked):
            low, high = sorted(found[marked[0]].values(), key=abs)
            question = f"{example(marked[0])} could be {high:.0f} or about {low:.1f}, and no other number settles it."
            if "decimal" not in decisions.given:
                proposal = _shown_mark(map(meanings, others())) or _thousands(found, marked, separator)
                if proposal:
                    decisions.notes.append(f"{example(marked[0])} is read as {found[marked[0]][proposal]:g}.")
        mark = decisions.choose("decimal", MARKS, proposal, f"{question} Which is the decimal mark?")
        if (misfit := next((code for code in marked if mark not in found[code]), None)) is not None:
            raise Question(f"{example(misfit)} is not a number if the decimal mark is {quoted(mark)}.", "decimal")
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
