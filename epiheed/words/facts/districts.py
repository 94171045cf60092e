"""How the districts' files were read, why a district has no answer, and what to know of one that has."""

from epiheed.words.formatting import dates, day, whole
from epiheed.words.templates import Plural, Sentence

SENTENCES = {
    "no-regions": Sentence("No column of regions was found, so this seems to be the file of one place."),
    "regions-read": Plural("{count} region. {example}", "{count} regions, read alike. For one: {example}", "count"),
    "populations": Sentence("The table of populations"),
    "populations-read": Plural(
        "{count} population, from “{column}”.", "{count} populations, from “{column}”.", "count"
    ),
    "reading": Sentence("Reading each district"),
    "progress": Sentence("{done} of {count} districts", done=whole, count=whole),
    "a-total": Sentence("This seems to be the total of the others, so it takes no part."),
    "no-cases": Sentence("Nothing above 0 has been reported."),
    "nothing-yet": Sentence("Its reports begin after today, on {first}.", first=day),
    "silent": Sentence("Its reports end on {last}, which is too long ago to follow them.", last=day),
    "too-few": Sentence("It has under three weeks of reports, which are too few to follow."),
    "no-population": Sentence("It has no population, or none that its counts can have come from."),
    "held-back": Sentence(
        "The reports run to {last}, but those after today, {today}, are not used.", last=day, today=day
    ),
    "ends-early": Sentence("The reports end before today, on {last}.", last=day),
    "missing": Sentence(
        "There is no report for {dates}, which may make the projection too low.", dates=lambda ends: dates(*ends)
    ),
    "has-begun": Sentence("A campaign has already begun, so only its days after today are counted and paid for."),
}
