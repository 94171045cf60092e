"""How a long function tells a program how far it has come."""

from collections.abc import Callable

from model_core.facts import Fact

Progress = Callable[[float, str], None]
"""Takes the share that is done, and what is being done."""


def in_words(progress: Progress) -> Callable[[float, Fact], None]:
    """As the core calls it."""
    return lambda done, doing: progress(done, str(doing))
