"""What French and Spanish cost, against English. The browser's part of a drag is the same in every language."""

from functools import partial
from statistics import median

from benchmarks.measure import seconds, show
from epiheed.words.language import ENGLISH, Language, named, speaking
from model_core.scenario import links
from model_core.scenario.sources import load
from tests import outbreaks
from tests.pages.screens import Shown, track

ANSWER = "?" + links.to_query(load(outbreaks.with_options()))
WORK = {
    "a lever's track": partial(track, "?v=1&preset=us-2020", "factor.psi", ["main-chart"]),
    "a campaign's track": partial(track, ANSWER, "campaign.own.0.audience"),
    "the answer's page": partial(Shown, ANSWER),
}


def taken(language: Language, work: partial[object]) -> float:
    with speaking(language):
        return seconds(work, 2)


def run() -> None:
    print("Languages")
    french, spanish = named("fr"), named("es")
    show("reading a catalogue, once in each process", seconds(lambda: Language("fr", french.file).translation("")), "s")
    for name, work in WORK.items():
        assert work(), name
        rounds = [[taken(language, work) for language in (ENGLISH, french, spanish)] for _ in range(9)]
        english, *others = map(median, zip(*rounds, strict=True))
        for language, time in zip((french, spanish), others, strict=True):
            show(f"{name} in {language.name}, as a multiple of English", time / english, "×", most=1.1)
