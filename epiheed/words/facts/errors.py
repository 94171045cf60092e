"""What is said around any refusal."""

from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence

SENTENCES = {
    "prose": Sentence("{text}"),
    "all": Sentence("{problems}", problems=lambda problems: " ".join(dict.fromkeys(map(str, problems)))),
    "on-line": Sentence("Line {line}: {problem}"),
    "about": Sentence("{label}: {problem}"),
    "unknown": Sentence("{given} is not {what}. {advice}", given=quoted),
    "a-language": Sentence("a language that epiheed has"),
    "an-outcome": Sentence("an outcome"),
    "did-you-mean": Sentence("Did you mean {name}?"),
    "choose-from": Sentence("Choose from {names}.", names=", ".join),
    "choose-from-many": Sentence("Choose from {names} and {more} more.", names=", ".join),
}
