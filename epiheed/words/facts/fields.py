"""What is wrong with an entry of a scenario, a model or a lesson."""

from collections.abc import Sequence

from epiheed.words.formatting import in_box, listed, quoted, whole
from epiheed.words.templates import Sentence, say
from model_core.facts import Fact


def _place(location: Sequence[str | int]) -> str:
    """It counts the items of a list from 1."""
    match location:
        case ["flows", int(index)]:
            return say("Flow {flow}", flow=index + 1)
        case ["flows", int(index), *rest]:
            return say("Flow {flow}'s {entry}", flow=index + 1, entry=_place(rest))
    parts = (" " + say("(item {item})", item=part + 1) if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts)[1:]


def _with_quotes(advice: Fact) -> str:
    """A table's entries are plain words, such as "to", which need them."""
    if "name" in advice.values:
        return say("Did you mean {name}?", name=quoted(advice.values["name"]))
    return say("Choose from {names}.", names=", ".join(map(quoted, advice.values["names"])))


SENTENCES = {
    "a-number": Sentence("a number"),
    "a-finite-number": Sentence("a finite number"),
    "text": Sentence("text"),
    "names-with-values": Sentence("names with values, like {example}"),
    "a-list": Sentence("a list"),
    "true-or-false": Sentence("true or false"),
    "a-scenario": Sentence("a scenario"),
    "unknown": Sentence("{place} is not an entry that {whole} has.", place=lambda location: quoted(_place(location))),
    "unknown-in-table": Sentence("{name} is not an entry that {whole} has. {advice}", name=quoted, advice=_with_quotes),
    "at": Sentence("{place}: {problem}", place=_place),
    "to-add": Sentence("{place} is missing. Add it.", place=_place),
    "missing": Sentence("{place} is missing.", place=_place),
    "empty": Sentence("{place} is empty. Fill it in.", place=_place),
    "too-long": Sentence("{place} is too long; the limit is {most}.", place=_place, most=whole),
    "not-above": Sentence("{place}: Input should be greater than {limit}.", place=_place, limit=in_box),
    "below": Sentence("{place}: Input should be greater than or equal to {limit}.", place=_place, limit=in_box),
    "not-below": Sentence("{place}: Input should be less than {limit}.", place=_place, limit=in_box),
    "above": Sentence("{place}: Input should be less than or equal to {limit}.", place=_place, limit=in_box),
    "not-a-choice": Sentence(
        "{place} is {given}; it must be {what}.", place=_place, given=quoted, what=lambda choices: listed(choices, "or")
    ),
    "no-table-like": Sentence(
        "{place} is {given}; it must be a table of names with values, like {example} under [{table}].",
        place=_place,
        given=quoted,
    ),
    "no-table": Sentence("{place} is {given}; it must be a table of names with values.", place=_place, given=quoted),
    "null": Sentence("{place} is null; it must be {what}.", place=_place),
    "text-for-number": Sentence("{place} is the text {given}; it must be a number.", place=_place, given=quoted),
    "wrong-kind": Sentence("{place} is {given}; it must be {what}.", place=_place, given=quoted),
}
