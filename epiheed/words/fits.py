"""A fit in words: its method, how far off it is, and how well it has done before."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from epiheed.words import formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Plural, Sentence, say
from model_core.model.declaration import Model
from model_core.scenario import Scenario
from model_core.scenario.fitted import FOLLOW, Method

_FEWEST_TRIALS, _ALIKE = 3, 0.05
NO_PLACE = Sentence("my place")
"""Its English is part of the name of an answer whose place was not given."""
_DATES = Plural("{count} earlier date", "{count} earlier dates", "count")
_FEW_DATES = Plural(
    "{count} earlier date, which is too few to judge by", "{count} earlier dates, which is too few to judge by", "count"
)
METHODS: Mapping[Method, Sentence] = {
    FOLLOW: Sentence("The fit follows the latest reports, week by week."),
    "least-squares": Sentence("Constant rates were fitted by least squares."),
    "negative-binomial": Sentence("Constant rates were fitted with the negative binomial."),
}


def place_shown(stored: str) -> str:
    """The place in a scenario's name. The user's own stays as it is."""
    if stored == formatting.capitalized(NO_PLACE.text):
        return formatting.capitalized(NO_PLACE())
    return NO_PLACE() if stored == NO_PLACE.text else stored


def method(used: Method | None) -> str:
    return METHODS[used]() if used else ""


def track_record(scenario: Scenario) -> str:
    """One sentence on whether the fit has beaten repeating the last week. Nothing if it was not tested."""
    if not (scenario.fit and (record := scenario.fit.track_record)):
        return ""
    if not (count := len(record.trials)):
        return say(
            "The reports are too short for a track record, so nothing shows yet how well the projection does here."
        )
    told = {
        "dates": (_FEW_DATES if count < _FEWEST_TRIALS else _DATES)(count=count),
        "noun": noun_of(scenario.declaration, scenario.fit.series[0].output),
        "held": sum(trial.reports == "within" for trial in record.trials),
        "count": count,
    }
    if (error := record.error) is None:
        return say(
            "Made at {dates}, the same projection of four weeks' {noun} did not beat repeating the last week, which "
            "was exactly right, and its 95% range held the reports in {held} of {count}.",
            **told,
        )
    if error < 1 - _ALIKE:
        return say(
            "Made at {dates}, the same projection of four weeks' {noun} beat repeating the last week (its error was "
            "{share} smaller), and its 95% range held the reports in {held} of {count}.",
            share=formatting.percent(1 - error),
            **told,
        )
    if error > 1 + _ALIKE:
        return say(
            "Made at {dates}, the same projection of four weeks' {noun} did worse than repeating the last week (its "
            "error was {times} times as large), and its 95% range held the reports in {held} of {count}.",
            times=formatting.significant(error, 2),
            **told,
        )
    return say(
        "Made at {dates}, the same projection of four weeks' {noun} did about as well as repeating the last week, and "
        "its 95% range held the reports in {held} of {count}.",
        **told,
    )


def reported_totals(model: Model, by_output: Iterable[tuple[str, float | None]]) -> list[str]:
    """ "58 cases" and "21 deaths", unrounded. A total that is not known is left out."""
    return [
        formatting.counted(formatting.significant(total, 12), noun_of(model, output))
        for output, total in by_output
        if total is not None
    ]


def misses(model: Model, by_output: Iterable[tuple[str, float]]) -> str:
    """ "about 12% of the reported cases and 30% of the reported deaths"."""
    return say("about {shares}", shares=formatting.listed(_miss(model, output, miss) for output, miss in by_output))


def _miss(model: Model, output: str, miss: float) -> str:
    if output in model.names:
        return say("{share} of the reported number in {state}", share=formatting.percent(miss), state=output)
    return say("{share} of the reported {noun}", share=formatting.percent(miss), noun=noun_of(model, output))
