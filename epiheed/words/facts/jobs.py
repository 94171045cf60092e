"""How a long calculation is getting on, or why it ended."""

from epiheed.words.formatting import whole
from epiheed.words.templates import Plural, Sentence

SENTENCES = {
    "next": Sentence("Waiting to start"),
    "behind": Sentence("Waiting, with {ahead} ahead"),
    "starting": Sentence("Starting"),
    "runs-made": Sentence("{made} of {runs} runs", made=whole, runs=whole),
    "too-many-of-yours": Sentence(
        "You have as many calculations under way as one user may. Wait for one, or cancel it."
    ),
    "too-many": Sentence("The server has as many calculations waiting as it can hold. Try again in a minute."),
    "unavailable": Sentence(
        "The server cannot keep track of long calculations just now. Try again shortly, or tell whoever runs it."
    ),
    "lost": Sentence(
        "The calculation was lost, because the server that was to do it stopped or restarted. Start it again."
    ),
    "died": Sentence("The calculation's process was stopped before it finished. Start it again."),
    "fault": Sentence("The calculation failed because of a fault in epiheed. The server's log says where."),
    "too-long": Plural(
        "The calculation ran for more than {seconds} second, which is this server's limit. {advice}",
        "The calculation ran for more than {seconds} seconds, which is this server's limit. {advice}",
        "seconds",
    ),
    "too-large": Sentence(
        "The calculation needed more than {megabytes} MB of memory, which is this server's limit. {advice}",
        megabytes=whole,
    ),
    "ask-less": Sentence("Try fewer parameters, fewer samples, fewer districts or a shorter run."),
    "unreadable": Sentence("The last result could not be read. Run it again."),
}
