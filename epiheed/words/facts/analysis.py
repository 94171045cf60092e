"""Why a map, a reproduction number, some draws or a comparison cannot be worked out."""

from epiheed.words.formatting import quoted, uncapitalized, whole
from epiheed.words.templates import Sentence

SENTENCES = {
    "too-many-draws": Sentence("There are {count} draws; the limit is {most}.", count=whole, most=whole),
    "in-draw": Sentence("Draw {number}: {problem}"),
    "samples-out-of-range": Sentence("There can be 1 to {most} samples, not {count}.", most=whole, count=whole),
    "too-few-draws": Sentence("Too few draws within these ranges are allowed. Narrow them."),
    "too-few-draws-such-as": Sentence(
        "Too few draws within these ranges are allowed. For example: {problem}",
        problem=lambda problem: uncapitalized(str(problem)),
    ),
    "no-campaign-day": Sentence("The campaign day is {day}; it must be a number of days, 0 or more.", day=quoted),
    "rates-too-extreme": Sentence("R_c cannot be worked out on this campaign day, as the rates are too extreme."),
    "rate-has-no-value": Sentence("R_c cannot be worked out: a rate has no value where nobody is infected."),
    "rate-has-no-slope": Sentence(
        "The growth of a small outbreak cannot be worked out: a rate has no slope at 0 infected."
    ),
    "where-nobody-is-infected": Sentence("Where nobody is infected, {problem}"),
    "map-of-several-phases": Sentence("A map works on one phase, but its axes and its phase name different ones."),
    "map-points": Sentence("A map has 2 to {most} points a side, not {points}.", points=quoted),
    "axis-before-today": Sentence(
        "{name} would change the days up to today. Choose a parameter, or clear today.", name=quoted
    ),
    "no-packed-scenario": Sentence("It must begin with a preset or a model, like preset:us-2020;scale.psi:1.1."),
}
