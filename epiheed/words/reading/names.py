"""Names that epiheed makes up for columns, series and files. Links hold them, so they are English until shown."""

import re

from epiheed.words import formatting
from epiheed.words.templates import Sentence, say

_IN_A_FILE = {one.text: one for one in (Sentence("(blank)"), Sentence("(row)"), Sentence("Year of the sheet"))}
_OF_SERIES = {
    one.text: one
    for one in (
        Sentence("Cases"),
        Sentence("Reported counts"),
        Sentence("Pasted cells"),
        Sentence("Unreadable data"),
        Sentence("Practice outbreak (simulated)"),
        Sentence("United States: deaths"),
        Sentence("United States: cases"),
        Sentence("Rivers State: cases"),
        Sentence("Rivers State: active cases"),
        Sentence("Rivers State: deaths"),
        Sentence("Uganda: cases"),
        Sentence("Uganda: deaths"),
    )
}
_UNHEADED = re.compile(r"Column ([A-Z]{1,4}|\d{1,3})")
_JOINS = re.compile(r"( \+ | / |, )")


def is_made_up(name: str) -> bool:
    return any(piece in _IN_A_FILE or _UNHEADED.fullmatch(piece) for piece in _JOINS.split(name))


def shown(name: str) -> str:
    """Of a column or a part, or of several together. What the file itself says stays as it is."""
    return "".join(map(_piece, _JOINS.split(name)))


def _piece(name: str) -> str:
    if unheaded := _UNHEADED.fullmatch(name):
        return say("Column {letter}", letter=unheaded[1])
    return str(_IN_A_FILE.get(name, name))


def of_series(label: str) -> str:
    """A series' label, or the name of where it came from."""
    if label.endswith(" (deaths)"):
        return say("{label} (deaths)", label=of_series(label[:200].removesuffix(" (deaths)")))
    if practice := re.fullmatch(r"Practice outbreak \(simulated\): daily (.+)", label):
        return say("Practice outbreak (simulated): daily {things}", things=formatting.noun(practice[1]))
    what, comma, whose = label.partition(", ")
    return shown(f"{_OF_SERIES.get(what, what)}{comma}{whose}")


def quoted_series(label: str) -> str:
    return formatting.quoted(of_series(label))
