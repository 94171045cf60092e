"""What a fitted setting implies about the outbreak."""

from epiheed.words.formatting import day, percent, reproduction_number
from epiheed.words.templates import Format, Sentence

_LAST_WEEK: dict[str, Format] = {"last": day, **dict.fromkeys(("number", "low", "high"), reproduction_number)}

SENTENCES = {
    "run": Sentence(
        "In the fitted run the reproduction number is {number_first} on {first}, and {number_last} on {last}. It has "
        "infected {infected_last} of the population by then, and {infected_end} by {end}.",
        first=day,
        last=day,
        end=day,
        number_first=reproduction_number,
        number_last=reproduction_number,
        infected_last=percent,
        infected_end=percent,
    ),
    "growing": Sentence(
        "In the week to {last} the reproduction number was {number} ({low} to {high}), so the outbreak was growing.",
        **_LAST_WEEK,
    ),
    "shrinking": Sentence(
        "In the week to {last} the reproduction number was {number} ({low} to {high}), so the outbreak was shrinking.",
        **_LAST_WEEK,
    ),
    "unclear": Sentence(
        "In the week to {last} the reproduction number was {number} ({low} to {high}), so the reports cannot tell "
        "growth from decline.",
        **_LAST_WEEK,
    ),
}
