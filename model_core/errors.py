"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

Location = tuple[str | int, ...]
"""A place in a scenario's file or a model's document, such as `("changes", 0, "scale", "psi")`."""
_MOST_CHOICES = 60


@dataclass(frozen=True)
class Problem:
    """What is wrong, and the entries that may be to blame, likeliest first."""

    message: str
    blame: tuple[Location, ...] = ()
    line: int | None = None
    """Of the document that holds it, where that is known."""

    def on_line(self, line: int) -> "Problem":
        return Problem(f"Line {line}: {self.message}", self.blame, line)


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


@contextmanager
def inside(*place: str | int) -> Iterator[None]:
    """Blames an error on one part of a larger document."""
    try:
        yield
    except InputError as error:
        blamed = (Problem(p.message, tuple((*place, *own) for own in p.blame or ((),))) for p in error.problems)
        raise InputError(*blamed) from None


def quoted(given: object) -> str:
    """Users' input as a message repeats it: in quotes, and cut if long."""
    text = str(given).encode(errors="replace").decode()  # half a surrogate pair could not be printed or sent
    return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"


def unknown(what: str, given: object, known: Iterable[str]) -> str:
    """The message for a name that is not among the known ones."""
    return f"{quoted(given)} is not {what}. {advice(given, known)}"


def advice(given: object, known: Iterable[str]) -> str:
    """The known name that was probably meant, or else the choices."""
    names = list(known)
    if close := get_close_matches(str(given)[:60], names, n=1, cutoff=0.75):
        return f"Did you mean {close[0]}?"
    more = f" and {len(names) - _MOST_CHOICES} more" if names[_MOST_CHOICES:] else ""
    return f"Choose from {', '.join(names[:_MOST_CHOICES])}{more}."
