"""Why a sensitivity analysis cannot be done as it was asked."""

from epiheed.words.formatting import general, listed, quoted, significant, uncapitalized, whole
from epiheed.words.parameters import parameter_title
from epiheed.words.templates import Sentence

_ENDS = {"low": general, "high": general, "least": general}

SENTENCES = {
    "a-method": Sentence("a method"),
    "samples": Sentence(
        "The samples must be a whole number from {least} to {most}, not {given}.", most=whole, given=quoted
    ),
    "seed": Sentence("The seed must be a whole number from 0 to {most}, not {given}.", most=whole, given=quoted),
    "too-few-samples": Sentence("{count} parameters need at least {least} samples, not {samples}."),
    "none-varies": Sentence("No parameter varies. Choose at least one."),
    "unused-range": Sentence("There is a range for {names}, but it is not among those that vary.", names=listed),
    "starting-state": Sentence(
        "{name} is part of the starting state. Choose NAME, scale.NAME or NAME@PHASE.", name=quoted
    ),
    "not-a-range": Sentence(
        "The range of {title} must be two numbers, the lowest and the highest.", title=parameter_title
    ),
    "parameter": Sentence("{title}", title=parameter_title),
    "factor-on": Sentence("the factor on {title}", title=lambda title: uncapitalized(parameter_title(title))),
    "range-from": Sentence("The range of {what} is {low} to {high}; it must rise from {least} or more.", **_ENDS),
    "range-within": Sentence(
        "The range of {what} is {low} to {high}; it must rise from {least} or more to at most {most}.",
        most=lambda most: significant(most, 5),
        **_ENDS,
    ),
    "not-independent": Sentence(
        "Sobol indices need every combination within the ranges to be allowed, and the highest values together are "
        "not. {problem} Narrow those ranges, or use PRCC, which leaves such draws out."
    ),
    "no-r-c": Sentence(
        "The model has no R_c at some of these values, as where a reservoir multiplies with nobody infected. Narrow "
        "the ranges, or choose another outcome."
    ),
}
