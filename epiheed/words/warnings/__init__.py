"""Every warning in words. The core returns a code and its values, and each code has one sentence here."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from epiheed.words import formatting
from epiheed.words.templates import Sentence
from epiheed.words.warnings import blanks, fits, models, results, scenarios, updates
from model_core.warning import PROSE, Warning

_UNREADABLE = Sentence(
    "The fit came with a warning that cannot be read, as it is damaged or from a newer epiheed. Fit the reports again "
    "to see whether it can be relied on."
)


def worded(warning: Warning) -> str:
    """A link or a file may hold any code and values, so they may not fit a sentence."""
    try:
        return SENTENCES[warning.code](**warning.values).strip()
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return _UNREADABLE()


def all_worded(warnings: Iterable[Warning]) -> list[str]:
    return list(map(worded, warnings))


def _inner(stored: object) -> str:
    return worded(Warning.model_validate(stored))


def _following(stored: object) -> str:
    return formatting.uncapitalized(_inner(stored))


# These say which of several runs or scenarios another warning is about.
_WHERE = {
    "in-baseline": Sentence("In the baseline, {warning}", warning=_following),
    "at-step": Sentence("At {step}, {warning}", step=blanks.label, warning=_following),
    "at-corner": Sentence(
        "At {x} across and {y} up, {warning}", x=formatting.significant, y=formatting.significant, warning=_following
    ),
    "in-scenario": Sentence("In “{name}”, {warning}", warning=_following),
    "of-scenarios": Sentence("{names}: {warning}", names=blanks.each(formatting.in_quotes), warning=_inner),
    "of-settings": Sentence("{warning} They are of {settings}.", warning=_inner, settings=blanks.each(blanks.label)),
    "of-campaign": Sentence("Campaign {campaign}: {warning}", warning=_following),
    "of-lever": Sentence("{lever}: {warning}", lever=blanks.label, warning=_following),
    "if-it-takes-off": Sentence("If it takes off, {warning}", warning=_following),
    "constant-rates-instead": Sentence("{warning} Constant rates were fitted instead.", warning=_inner),
}

SENTENCES: Mapping[str, Sentence] = {
    PROSE: Sentence("{text}", text=blanks.label),
    **_WHERE,
    **scenarios.SENTENCES,
    **models.SENTENCES,
    **fits.SENTENCES,
    **results.SENTENCES,
    **updates.SENTENCES,
}
