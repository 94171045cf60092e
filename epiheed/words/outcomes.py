"""What a model's series and outcomes are called."""

from collections.abc import Sequence

from epiheed.words import formatting
from epiheed.words.language import cached_for_each_language
from epiheed.words.templates import Sentence, translated
from model_core.analysis import outcomes
from model_core.model.declaration import Model

_LABELS = {
    outcomes.R_C: Sentence("Reproduction number (R_c)"),
    outcomes.R_T: Sentence("Reproduction number each day (R_t)"),
    "total": Sentence("Total {things}", things=formatting.noun),
    "daily": Sentence("Daily {things}", things=formatting.noun),
    "weekly": Sentence("Weekly {things}", things=formatting.noun),
    "peak": Sentence("Peak {things}", things=formatting.noun),
    "peak-daily": Sentence("Peak daily {things}", things=formatting.noun),
    "series": Sentence("{things}", things=formatting.noun),
}


def noun_of(model: Model, name: str) -> formatting.Noun:
    """What a series or outcome is counted in: "deaths", "active cases"."""
    return formatting.noun(outcomes.noun(model, name))


def label_of(model: Model, name: str) -> str:
    """The plain name of any series or outcome: "Peak daily deaths"."""
    return labelled(outcomes.described(model, name))


def labels_of(model: Model, names: Sequence[str]) -> dict[str, str]:
    return {name: label_of(model, name) for name in names}


def labelled(described: Sequence[str]) -> str:
    """The same from `outcomes.described`, as a fact or a warning holds it."""
    return _label(*described)


@cached_for_each_language(512)  # every page lists them all
def _label(kind: str, words: str) -> str:
    return translated(words) if kind == "state" else formatting.capitalized(_LABELS[kind](things=words))
