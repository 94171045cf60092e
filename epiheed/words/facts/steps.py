"""The names of a percent-change table's steps, and why one has no figure."""

import math
from collections.abc import Iterable
from typing import Any

from epiheed.words import formatting, slider_terms
from epiheed.words.parameters import listed_titles
from epiheed.words.templates import Plural, Sentence
from model_core.model.document import Everyday


def signed_step(change: float) -> str:
    """ "+12.5%"."""
    size = formatting.with_percent_sign(formatting.significant(change, 6))
    return f"+{size}" if change > 0 else size


def _terms(**words: Any) -> Everyday:
    """From the words that a fact holds of them."""
    return Everyday.model_construct(**words)


def _amounts(amounts: Iterable[tuple[float, str]]) -> str:
    return formatting.listed(
        slider_terms.amount(_terms(unit=unit), number) if math.isfinite(number) else slider_terms.NEVER
        for number, unit in amounts
    )


def _at_ten(terms: Iterable[tuple[str, str]]) -> str:
    return formatting.listed(slider_terms.in_words(_terms(says=says, unit=unit), 10) for says, unit in terms)


SENTENCES = {
    "baseline": Sentence("Baseline"),
    "scenario": Sentence("Scenario"),
    "percent": Sentence("{change}", change=signed_step),
    "amounts": Sentence("{amounts}", amounts=_amounts),
    "first-on-sliders": Sentence("{amounts} ({name})", name=lambda name: formatting.uncapitalized(str(name))),
    "on-sliders": Sentence("{amounts} ({symbols} {change})", symbols=", ".join, change=signed_step),
    "unlimited": Sentence("R_c has no limit here, because some infectious people never stop being so."),
    "from-unlimited": Sentence("There is nothing to compare with: R_c has no limit without the change."),
    "from-zero": Sentence("This is 0 without the change, so there is no percentage."),
    "no-such-size": Sentence("Out of range. No campaign has this size."),
    "out-of-range": Sentence("Out of range. {problem}"),
    "at-zero": Plural(
        "{levers} is 0, and any percentage of 0 is 0. Give it a value first.",
        "{levers} are 0, and any percentage of 0 is 0. Give them a value first.",
        "levers",
        levers=listed_titles,
    ),
    "are-sizes": Plural(
        "{levers} is 0, and any percentage of 0 is 0. So each step is a size instead: 10 is {example}.",
        "{levers} are 0, and any percentage of 0 is 0. So each step is a size instead: 10 is {example}.",
        "levers",
        levers=listed_titles,
        example=_at_ten,
    ),
    "nothing-varied": Sentence("Name at least one parameter to vary."),
    "not-finite": Sentence("The step {step} is not a finite number.", step=formatting.quoted),
    "too-many": Sentence("There are {count} steps; the limit is {most}.", count=formatting.whole),
}
