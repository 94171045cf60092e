"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from model_core.facts import Fact

Location = tuple[str | int, ...]
"""A place in a scenario's file or a model's document, such as `("changes", 0, "scale", "psi")`."""
_MOST_CHOICES = 60


@dataclass(frozen=True)
class Problem:
    """What is wrong, and the entries that may be to blame, likeliest first."""

    fact: Fact | str
    """Only the layers above the core give text."""
    blame: tuple[Location, ...] = ()
    line: int | None = None
    """Of the document that holds it, where that is known."""

    @property
    def message(self) -> str:
        return str(self.fact)

    def on_line(self, line: int) -> "Problem":
        return Problem(Fact("errors.on-line", line=line, problem=self.fact), self.blame, line)


class InputError(ValueError):
    """Input that cannot be used. The text is written for the person who gave it."""

    def __init__(self, *problems: Problem | Fact | str) -> None:
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)
        super().__init__(str(self))

    @property
    def fact(self) -> Fact:
        """All its problems as one record, to be kept or to be a value of another."""
        return Fact("errors.all", problems=[problem.fact for problem in self.problems])

    def __str__(self) -> str:
        return str(self.fact)


@contextmanager
def about(label: object) -> Iterator[None]:
    """Says which field or flag an error is about."""
    try:
        yield
    except InputError as error:
        raise InputError(Fact("errors.about", label=label, problem=error.fact)) from None


@contextmanager
def inside(*place: str | int) -> Iterator[None]:
    """Blames an error on one part of a larger document."""
    try:
        yield
    except InputError as error:
        blamed = (Problem(p.fact, tuple((*place, *own) for own in p.blame or ((),))) for p in error.problems)
        raise InputError(*blamed) from None


def excerpt(given: object) -> str:
    """Users' input as a message repeats it: cut if long."""
    text = str(given).encode(errors="replace").decode()  # half a surrogate pair could not be printed or sent
    return f"{text[:60]}…" if len(text) > 60 else text


def unknown(what: object, given: object, known: Iterable[str]) -> Fact:
    """For a name that is not among the known ones. `what` reads as "an outcome" does."""
    return Fact("errors.unknown", given=excerpt(given), what=what, advice=advice(given, known))


def advice(given: object, known: Iterable[str]) -> Fact:
    """The known name that was probably meant, or else the choices."""
    names = list(known)
    if close := get_close_matches(str(given)[:60], names, n=1, cutoff=0.75):
        return Fact("errors.did-you-mean", name=close[0])
    if names[_MOST_CHOICES:]:
        return Fact("errors.choose-from-many", names=names[:_MOST_CHOICES], more=len(names) - _MOST_CHOICES)
    return Fact("errors.choose-from", names=names)
