"""The row of key figures at the top of Explore.

Each figure is a function of runs that differ only in a lever's number: the page's one, or a drag's hundred. What they
have in common is worked out once.
"""

from collections.abc import Callable
from datetime import date
from functools import cache

from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.results import Tiles
from epiheed.use_cases import answer
from epiheed.words import effects, formatting, sentences
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence, say, say_as
from epiheed.words.text import Text
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample, range_95
from model_core.analysis.stops import Alike
from model_core.model.expressions import Array, Range
from model_core.scenario.fitted import Fit
from model_core.scenario.timeline import Period

LATER_DAY = 60
_NUMBER = Sentence("Reproduction number")
_IN_THE_WEEK = Sentence("in the week to {last}", last=formatting.day)
_AFTER = Sentence("After {days} days, R_c is {change} against the baseline", change=formatting.signed_percent)
_SHORT_PEAKS = {
    "people in hospital": Sentence("Peak in hospital"),
    "people in hospital or isolated": Sentence("Peak in hospital or isolated"),
    "people isolated or in care": Sentence("Peak isolated or in care"),
}
_SPREAD, _BASELINE = Sentence("95%: {range}"), Sentence("Baseline: {figure}")
_SPREAD_TODAY, _SPREAD_AT_START = Sentence("95%, today: {range}"), Sentence("95%, start: {range}")
_SPREAD_AFTER = Sentence("95%, after: {range}")

KeyFigure = Callable[[Alike], Tiles]


def key_figures(baseline: Run, period: Period, pair: Pair | None) -> list[KeyFigure]:
    """With a `pair`, each has its interval."""
    counted = [(_total if outcomes.is_total(n) else _peak)(baseline, n, pair) for n in baseline.model.key_figures]
    return [*counted, control_number(baseline, period, pair)]


def averted(run: Run, baseline: Run, pair: Pair | None) -> str:
    """The interval of the headline's difference, draw for draw."""
    if not (pair and run.scenario.has_intervention):
        return ""
    if not pair.samples:
        return say("The interval follows when the slider is let go.")
    found = answer.effects(run, baseline, pair.samples)[0]
    assert found.ranges
    if run.scenario.today:
        return effects.range_averted(run.scenario, found)
    return say(
        "In 95% of draws, {things} change by {range} ({percents}).",
        things=noun_of(run.model, found.outcome),
        range=effects.people_range(found.ranges.difference, signed=True),
        percents=effects.in_words(found.ranges.change, formatting.signed_percent),
    )


def _total(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    model, scenario = baseline.model, baseline.scenario
    label = (
        formatting.capitalized(say("{things} to come", things=noun_of(model, name)))
        if scenario.today
        else label_of(model, name)
    )
    details = [
        sentences.counted_days(scenario),
        *_interval(pair, lambda drawn: drawn.outcome(name), effects.people_range, _SPREAD),
    ]

    lines = cache(lambda before: "\n".join([*details, _BASELINE(figure=before)]))

    def tiles(runs: Alike) -> Tiles:
        figures, befores = _compared(runs, baseline, name)
        return Tiles(name, label, figures, list(map(lines, befores)))

    return tiles


def _peak(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    series = outcomes.series_of(name)
    reference, end = baseline.peak(series), baseline.scenario.end
    kind, things = outcomes.described(baseline.model, name)
    label = _SHORT_PEAKS[things]() if kind == "peak" and things in _SHORT_PEAKS else label_of(baseline.model, name)
    spread = _interval(pair, lambda drawn: drawn.outcome(name), effects.people_range, _SPREAD)

    @cache
    def lines(day: date | None, before: str) -> str:
        if day == end:
            when = say("on {day}, still rising", day=formatting.day(end))
        else:
            when = say_as("date", "on {day}", day=formatting.day(day)) if day else say("none on any day")
        is_other_year = not (day and reference.date) or reference.date.year != day.year
        return "\n".join([when, *spread, of_baseline(before, is_other_year)])

    @cache
    def of_baseline(before: str, is_other_year: bool) -> str:
        if reference.date:
            before = say("{figure} on {day}", figure=before, day=formatting.day(reference.date, year=is_other_year))
        return _BASELINE(figure=before)

    def tiles(runs: Alike) -> Tiles:
        figures, befores = _compared(runs, baseline, name)
        return Tiles(name, label, figures, list(map(lines, [peak.date for peak in runs.peaks(series)], befores)))

    return tiles


def control_number(baseline: Run, period: Period, pair: Pair | None = None) -> KeyFigure:
    fit = baseline.scenario.valid_fit
    if fit and outcomes.R_T in fit.estimates and period == baseline.periods[0]:
        return _fitted_number(baseline, period, fit)

    def both(runs: Alike) -> list[Text]:
        first, later = (map(formatting.reproduction_number, runs.control_numbers(period, d)) for d in (0, LATER_DAY))
        return list(map("{} → {}".format, first, later))

    def line(day: int, sentence: Sentence) -> list[str]:
        return _interval(pair, lambda drawn: drawn.control_number(period, day), _numbers, sentence)

    is_today = bool(baseline.scenario.today) and period == baseline.periods[0]
    spread = [*line(0, _SPREAD_TODAY if is_today else _SPREAD_AT_START), *line(LATER_DAY, _SPREAD_AFTER)]
    if is_today:
        when = say("today → after {days} days, at today's immunity", days=LATER_DAY)
    elif baseline.periods[1:]:
        when = say("start of period {period} → after {days} days", period=period.number, days=LATER_DAY)
    else:
        when = say("at the start → after {days} days", days=LATER_DAY)
    label, details = (
        label_of(baseline.model, outcomes.R_C),
        [when, *spread, _BASELINE(figure=both(Alike([baseline]))[0])],
    )
    return lambda runs: Tiles(outcomes.R_C, label, both(runs), ["\n".join(details)] * len(runs))


def _fitted_number(baseline: Run, period: Period, fit: Fit) -> KeyFigure:
    """The fit's own estimate and range, which the Fit page and the briefing give too."""
    latest = fit.estimates[outcomes.R_T]
    details = [_IN_THE_WEEK(last=fit.last), _SPREAD(range=_numbers((latest.low, latest.high)))]

    def lines(run: Run) -> str:
        later, before = (one.control_number(period, LATER_DAY) for one in (run, baseline))
        changed = (
            [_AFTER(days=LATER_DAY, change=later / before - 1)] if run.scenario.has_intervention and before else []
        )
        return "\n".join([*details, *changed])

    figure = formatting.reproduction_number(latest.value)
    return lambda runs: Tiles(outcomes.R_C, _NUMBER(), [figure] * len(runs), list(map(lines, runs.runs)))


def _numbers(ends: Range | None) -> str:
    return effects.in_words(ends, formatting.reproduction_number)


def _compared(runs: Alike, baseline: Run, outcome: str) -> tuple[list[Text], list[str]]:
    """Their figures, and for each the baseline's with as many digits."""
    before, is_changed, same = baseline.outcome(outcome), runs.first.scenario.has_intervention, formatting.percent(0)

    def figure(value: float, shown: effects.Rounded) -> Text:
        if not (is_changed and shown.percent) or (value <= 0.5 and before <= 0.5):
            return shown.value
        kind = "change same" if shown.percent == same else "change better" if value < before else "change worse"
        return [(shown.value, ""), (shown.percent, kind)]

    rounded = effects.all_rounded(runs, baseline, outcome)
    return list(map(figure, runs.outcomes(outcome), rounded)), [shown.baseline for shown in rounded]


def _interval(
    pair: Pair | None, read: Callable[[Sample], Array], shown: Callable[[Range | None], str], line: Sentence
) -> list[str]:
    """Its line keeps its place while the draws wait for a drag to end."""
    if not pair:
        return []
    return [line(range=shown(range_95(read(pair.scenario))) if pair.scenario else "…")]
