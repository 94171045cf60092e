"""A fit in words: its method, how far off it is, and how well it has done before."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from epiheed.words import formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence
from model_core.model.declaration import Model
from model_core.scenario import Scenario
from model_core.scenario.fitted import FOLLOW, Method

_FEWEST_TRIALS, _ALIKE = 3, 0.05
METHODS: Mapping[Method, Sentence] = {
    FOLLOW: Sentence("The fit follows the latest reports, week by week."),
    "least-squares": Sentence("Constant rates were fitted by least squares."),
    "negative-binomial": Sentence("Constant rates were fitted with the negative binomial."),
}


def method(used: Method | None) -> str:
    return METHODS[used]() if used else ""


def track_record(scenario: Scenario) -> str:
    """One sentence on whether the fit has beaten repeating the last week. Nothing if it was not tested."""
    if not (scenario.fit and (record := scenario.fit.track_record)):
        return ""
    if not (count := len(record.trials)):
        return "The reports are too short for a track record, so nothing shows yet how well the projection does here."
    held = sum(trial.reports == "within" for trial in record.trials)
    dates = formatting.counted(str(count), "earlier dates")
    if count < _FEWEST_TRIALS:
        dates += ", which is too few to judge by"
    noun = noun_of(scenario.declaration, scenario.fit.series[0].output)
    return (
        f"Made at {dates}, the same projection of four weeks' {noun} {_against_last_week(record.error)}, and its 95% "
        f"range held the reports in {held} of {count}."
    )


def _against_last_week(error: float | None) -> str:
    if error is None:
        return "did not beat repeating the last week, which was exactly right"
    if error < 1 - _ALIKE:
        return f"beat repeating the last week (its error was {formatting.percent(1 - error)} smaller)"
    if error > 1 + _ALIKE:
        return (
            f"did worse than repeating the last week (its error was {formatting.significant(error, 2)} times as large)"
        )
    return "did about as well as repeating the last week"


def reported_totals(model: Model, by_output: Iterable[tuple[str, float | None]]) -> list[str]:
    """ "58 cases" and "21 deaths", unrounded. A total that is not known is left out."""
    return [
        formatting.counted(formatting.significant(total, 12), noun_of(model, output))
        for output, total in by_output
        if total is not None
    ]


def misses(model: Model, by_output: Iterable[tuple[str, float]]) -> str:
    """ "about 12% of the reported cases and 30% of the reported deaths"."""
    parts = [f"{formatting.percent(miss)} of the reported {_in_a_count(model, output)}" for output, miss in by_output]
    return f"about {formatting.listed(parts)}"


def _in_a_count(model: Model, output: str) -> str:
    return f"number in {output}" if output in model.names else noun_of(model, output)
