"""Why a run has no answer. The faults of flows and signals follow "On 2 Jan 2027, "."""

from epiheed.words.formatting import day, quoted, significant, whole
from epiheed.words.templates import Sentence, translated


def _quoted_label(label: str) -> str:
    return quoted(translated(label))


SENTENCES = {
    "too-slow": Sentence(
        "This takes too long to compute on a page. Shorten the run, bring the largest rates down, or switch "
        "uncertainty off."
    ),
    "solving": Sentence("Solving"),
    "solving-slowly": Sentence("Solving slowly, as a rate is very fast"),
    "no-compiler": Sentence("The compiler, llvmlite, is not installed or cannot be loaded where epiheed runs."),
    "no-executable-memory": Sentence(
        "The computer that runs epiheed forbids programs to run code that they have compiled."
    ),
    "uncompiled": Sentence(
        "{obstacle} So the equations are solved with NumPy and SciPy. The results are the same, but come more slowly."
    ),
    "chance-uncompiled": Sentence(
        "Runs by chance need compiled code. {obstacle} Leave chance out, or run epiheed on another computer."
    ),
    "no-draw-left": Sentence("The changes take every draw out of its allowed range. Make them smaller."),
    "on-day-by-chance": Sentence("In a run by chance, on {day}, {fault}", day=day),
    "on-day": Sentence("On {day}, {fault}", day=day),
    "signal-overflows": Sentence(
        "the signal {name} overflows: it runs past any number that can be computed. Make it level off."
    ),
    "signal-without-value": Sentence(
        "the signal {name} runs away, or its change has no value. Look for a division by 0, or a logarithm or root of "
        "less than 0, in it."
    ),
    "rate-below-zero": Sentence(
        "the rate of flow {flow}, {label}, is {rate}. A rate cannot be below 0.", label=_quoted_label, rate=significant
    ),
    "rate-without-value": Sentence(
        "the rate of flow {flow}, {label}, has no value. Look for a division by 0, or a logarithm or root of less than "
        "0, in it.",
        label=_quoted_label,
    ),
    "rate-too-fast": Sentence(
        "the equations are too extreme to be solved, and the rate of flow {flow}, {label}, is the fastest. Look for a "
        "value that runs away, a division by nearly 0, or a very quick swing.",
        label=_quoted_label,
    ),
    "signal-too-fast": Sentence(
        "the equations are too extreme to be solved, and the signal {name} changes fastest. Look for a value that runs "
        "away, a division by nearly 0, or a very quick swing."
    ),
    "rate-endless": Sentence(
        "the rate of flow {flow}, {label}, runs to infinity. Look for a division by 0 in it, or bound it with min.",
        label=_quoted_label,
    ),
    "signal-endless": Sentence(
        "the signal {name} has a change that runs to infinity. Look for a division by 0 in it, or bound it with min."
    ),
    "population-overflows": Sentence(
        "the population overflows: flow {flow}, {label}, takes it past any number that can be counted. Lower that rate "
        "or shorten the run.",
        label=_quoted_label,
    ),
    "too-many-events": Sentence(
        "There are too many events to simulate by chance: by {when} one run has had the {most} that it may have. Ask "
        "for fewer runs or an earlier end, or lengthen any stage that lasts only minutes.",
        when=day,
        most=whole,
    ),
}
