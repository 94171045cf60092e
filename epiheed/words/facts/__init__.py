"""The core's refusals, notes and reports of progress in words. Each file has the `SENTENCES` of one subject."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from epiheed.words.templates import Sentence
from model_core.facts import Fact

SUBJECTS = frozenset(module.name for module in iter_modules(__path__))


def worded(fact: Fact) -> str:
    """A code with no subject is of the reader of data files."""
    subject, _, code = fact.code.rpartition(".")
    if not subject:
        from epiheed.words import reading

        return reading.worded(fact)
    return sentences_of(subject)[code](**fact.values)


@cache
def sentences_of(subject: str) -> Mapping[str, Sentence]:
    if subject not in SUBJECTS:  # a stored fact may hold any code
        raise KeyError(subject)
    sentences: Mapping[str, Sentence] = import_module(f"{__name__}.{subject}").SENTENCES
    return sentences
