"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

Location = tuple[str | int, ...]
"""A place in a scenario file, such as `("changes", 0, "scale", "psi")`."""


@dataclass(frozen=True)
class Problem:
    """What is wrong, and the entries that may be to blame, likeliest first."""

    message: str
    blame: tuple[Location, ...] = ()


class InputError(ValueError):
    """Input that cannot be used. The text is written for the person who gave it."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__(" ".join(dict.fromkeys(p.message for p in self.problems)))


@contextmanager
def about(label: str) -> Iterator[None]:
    """Says which field or flag an error is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def quoted(given: object) -> str:
    """Users' input as a message repeats it: in quotes, and cut if long."""
    text = str(given).encode(errors="replace").decode()  # half a surrogate pair could not be printed or sent
    return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"


def unknown(what: str, given: object, known: Iterable[str]) -> str:
    """The message for a name that is not among the known ones."""
    names = list(known)
    close = get_close_matches(str(given)[:60], names, n=1, cutoff=0.75)
    advice = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(names)}."
    return f"{quoted(given)} is not {what}. {advice}"
