"""Warnings about a user's own model. Each says how to write it."""

from epiheed.words.templates import Sentence
from epiheed.words.warnings.blanks import day

SENTENCES = {
    "rate-for-each-person": Sentence(
        "Flow {flow} counts the people in {source} twice: a rate is for each person, and epiheed multiplies it by "
        '{source} itself. Write rate = "{corrected}".'
    ),
    "dead-among-the-living": Sentence(
        "{compartment} seems to hold the dead, but everybody in a compartment counts as alive, in N too. To model "
        'deaths, remove it, and give the flow that led there no “to”, and counts = "deaths".'
    ),
    "short-pulse-in-flow": Sentence(
        "The rate of flow {flow} has a pulse on {when} that is shorter than a day, which is the solver's step, so it "
        "may be missed. Spread it over a day or more, or make it a dated change.",
        when=day,
    ),
    "short-pulse-in-signal": Sentence(
        "The change of {signal} has a pulse on {when} that is shorter than a day, which is the solver's step, so it "
        "may be missed. Spread it over a day or more, or make it a dated change.",
        when=day,
    ),
    # Where it defeats the rule for R_c
    "reservoir-multiplies": Sentence(
        "No reproduction number can be given while {name} multiplies with nobody infected, as the disease then needs "
        "no cases to go on. To get one, make {name} decay faster than it grows."
    ),
    "infection-has-no-slope": Sentence(
        "No reproduction number can be given: the first few in {name} would infect without limit, as with a power "
        "below 1. To get one, make infection proportional to {name} while that is small."
    ),
    "infection-starts-flat": Sentence(
        "The reproduction number leaves out what {name} infects, which starts from nothing, as with a square or a "
        "threshold. A large outbreak may then grow though that number is below 1. To mend that, make infection "
        "proportional to {name} while it is small."
    ),
    "infection-is-lowered": Sentence(
        "The reproduction number does not tell whether an outbreak grows here, since {name} takes infections away. "
        "Write what lowers infection as a factor on the rate, and not as something that is subtracted."
    ),
}
