"""Why a number or a date that was typed cannot be read."""

from epiheed.words.formatting import general, quoted, whole
from epiheed.words.templates import Sentence


def _example(like: object) -> str:
    return general(like) if isinstance(like, float) else str(like)


SENTENCES = {
    "empty": Sentence("Give a number."),
    "no-number": Sentence("{text} is not a number. Write it like {like}.", text=quoted, like=_example),
    "like-a-share": Sentence("0.25 or 25%"),
    "like-a-factor": Sentence("1.1 or +10%"),
    "like-a-change": Sentence("+10%"),
    "like-a-count": Sentence("45,700"),
    "two-readings": Sentence(
        "{text} could mean two things. Write {thousands} for thousands, or else {fraction}.", text=quoted
    ),
    "unsigned-change": Sentence(
        "{text} could mean two things. Write +10% for 10% more, or the factor 1.1.", text=quoted
    ),
    "no-percentage": Sentence("{text} must be from 0% to 100%.", text=quoted),
    "not-digits": Sentence("{text} is not a number. Write it in digits alone, like 45,700,000.", text=quoted),
    "no-whole-number": Sentence(
        "{text} must be a whole number from {low} to {high}.", text=quoted, low=whole, high=whole
    ),
    "no-date": Sentence("{text} is not a date. Write it as year-month-day, like 2020-04-01.", text=quoted),
    "no-such-day": Sentence("{text} is not a day of the calendar.", text=quoted),
    "year-out-of-range": Sentence("{text} must be in the years {first} to {last}.", text=quoted),
    "no-steps": Sentence("Give the steps as percentages, like 10, 20, -10."),
}
