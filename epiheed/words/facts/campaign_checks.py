"""Why a campaign or an option cannot be run. A campaign's faults follow "Campaign 1: "."""

from epiheed.words.facts.scenario import as_given
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence

SENTENCES = {
    "too-many-options": Sentence("{name} is option {number}, and a scenario can have {most}. Remove one.", name=quoted),
    "no-name": Sentence("Option {number} has no name. Give it one."),
    "name-is-kept": Sentence("{name} is a name that epiheed gives itself. Choose another for the option.", name=quoted),
    "name-twice": Sentence("Two options are called {name}. Rename one.", name=quoted),
    "of-campaign": Sentence("Campaign {number}: {fault}"),
    "of-option": Sentence("Campaign {number} of {name}: {fault}", name=quoted),
    "audience-too-large": Sentence(
        "its audience is {audience}, above the most that is possible (most), which is {most}.",
        audience=as_given,
        most=as_given,
    ),
    "no-doses": Sentence("it has a dose_cost, but vaccinates nobody."),
    "protects-all": Sentence(
        "it would protect everybody fully, which takes for ever. Lower its audience or its moved."
    ),
    "unsuitable-lever": Sentence(
        "{lever} has a strength, but a campaign also needs it to be the whole rate of a flow that moves the "
        'susceptible, or a share of people (unit = "share").'
    ),
    "no-lever": Sentence("the {model} model has no lever for a campaign. Give one a strength in its document."),
    "a-lever": Sentence("a lever for campaigns in the {model} model"),
    "a-channel": Sentence("a channel"),
    "ends-first": Sentence("its end ({end}) is before its start ({start})."),
    "no-share": Sentence("its {entry} is {share}; it must be a share from 0 to 1, like 0.5 for 50%.", share=as_given),
    "no-amount": Sentence("its {entry} is {amount}; it must be from 0 to 10¹⁵.", amount=as_given),
}
