"""What gave way when a scenario was given an edited model."""

from functools import partial

from epiheed.words.formatting import day, listed, people, significant
from epiheed.words.templates import Sentence, translated

SENTENCES = {
    "fit-lost": Sentence("The record of the fit no longer holds, so fit the reports again."),
    "preset-lost": Sentence(
        "This is no longer “{name}”, whose caution will not show again: {cautions}",
        name=translated,
        cautions=lambda texts: " ".join(map(translated, texts)),
    ),
    "dropped": Sentence(
        "The new model has no place for the scenario's {parts}. If you renamed something, give it that value again, in "
        "the panel or as its default.",
        parts=listed,
    ),
    "replaced": Sentence("For {names}, the document's new default replaces the setting's value.", names=listed),
    "value": Sentence("{name} ({value})", value=partial(significant, digits=4)),
    "first-cases-moved": Sentence("The first cases now start in {name}."),
    "immune-counted": Sentence("This model has no one compartment for the immune, so they are no longer a share."),
    "initial": Sentence("{count} at the start in {name}", count=people),
    "restart": Sentence("restart on {start}", start=day),
    "campaign": Sentence("campaign on {lever}"),
    "reach": Sentence("reach of {name}"),
}
