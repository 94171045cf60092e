"""What could not be read from a link."""

from epiheed.words.formatting import listed, quoted, whole
from epiheed.words.templates import Sentence, translated

SENTENCES = {
    "mended": Sentence("This link was damaged on its way, perhaps by a mail program, and has been mended."),
    "too-long": Sentence(
        "The link is {length} characters long; the limit is {most}. Share this scenario as a file.",
        length=whole,
        most=whole,
    ),
    "too-many-keys": Sentence("The link has {count} keys; the limit is {most}.", count=whole, most=whole),
    "twice": Sentence("The link gives {key} twice; the last one is used.", key=quoted),
    "omitted": Sentence("This address does not hold its scenario, which was too large for a link. Ask for the file."),
    "fit-unused": Sentence("The link's fit could not be used, so these are not the numbers that were sent. {reason}"),
    "unused": Sentence("The link's {keys} could not be used. {reason}", keys=listed),
    "hopeless": Sentence("The link has too many faults to be read in part."),
    "default-stands-in": Sentence("The default setting, {name}, stands in for the link's own.", name=translated),
    "more-keys": Sentence("{count} more"),
    "newer": Sentence(
        "This link is from a newer epiheed (v={version}); this one reads up to v={newest}. Parts of the scenario may "
        "be missing: update epiheed to be sure."
    ),
    "no-version": Sentence(
        "The link's v is {given}, which is no version of epiheed's links. It was read as v=1.", given=quoted
    ),
    "bare-parameter": Sentence(
        "The link's {key} could not be used. Write set.{key} for a value, or scale.{key} for a factor."
    ),
    "no-fit": Sentence("It holds no fit."),
    "preset-of-other-model": Sentence("The preset {preset} is for the {model} model."),
    "reports-without-fit": Sentence("Reports belong to a fit, as the dashboard or epiheed link --reports writes them."),
    "incomplete-key": Sentence("It is not a complete key; one example is scale.psi=1.1."),
    "option-without-name": Sentence("An option begins with its name and an @, like Radio@{example}."),
    "no-campaign": Sentence(
        "{given} is not a lever, a channel, an audience and two dates, like {example}.", given=quoted
    ),
    "an-entry": Sentence("an entry of a campaign"),
    "entry-twice": Sentence("A campaign gives its {entry} twice. Keep one."),
    "its-entry": Sentence("Its {entry}"),
    "cut-short": Sentence(
        "The link has been cut short, so this may not be what was sent. Ask for the whole link, or for the file."
    ),
    "misspelt": Sentence("The link's {key} could not be used. Did you mean {meant}?", key=quoted, meant=quoted),
    "damaged": Sentence("It is damaged or cut short. Ask for the whole link, or for the file."),
}
