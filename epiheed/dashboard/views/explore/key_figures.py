"""The row of key figures at the top of Explore.

Each figure is a function of a run. What it says of the baseline is worked out once, since a drag has hundreds of runs.
"""

from collections.abc import Callable

from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.results import Tile
from epiheed.use_cases import answer
from epiheed.words import effects, formatting, sentences
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence, say, say_as
from epiheed.words.text import Text
from model_core.analysis import outcomes
from model_core.analysis.effect import effect
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample, range_95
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

KeyFigure = Callable[[Run], Tile]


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

    def tile(run: Run) -> Tile:
        figure, before = _compared(run, baseline, name)
        return Tile(name, label, figure, [*details, _BASELINE(figure=before)])

    return tile


def _peak(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    series = outcomes.series_of(name)
    reference, end = baseline.peak(series), baseline.scenario.end
    kind, things = outcomes.described(baseline.model, name)
    label = _SHORT_PEAKS[things]() if kind == "peak" and things in _SHORT_PEAKS else label_of(baseline.model, name)
    spread = _interval(pair, lambda drawn: drawn.outcome(name), effects.people_range, _SPREAD)

    def tile(run: Run) -> Tile:
        peak = run.peak(series)
        figure, before = _compared(run, baseline, name)
        if peak.date == end:
            when = say("on {day}, still rising", day=formatting.day(end))
        else:
            when = say_as("date", "on {day}", day=formatting.day(peak.date)) if peak.date else say("none on any day")
        if reference.date:
            other_year = not peak.date or reference.date.year != peak.date.year
            before = say("{figure} on {day}", figure=before, day=formatting.day(reference.date, year=other_year))
        return Tile(name, label, figure, [when, *spread, _BASELINE(figure=before)])

    return tile


def control_number(baseline: Run, period: Period, pair: Pair | None = None) -> KeyFigure:
    fit = baseline.scenario.valid_fit
    if fit and outcomes.R_T in fit.estimates and period == baseline.periods[0]:
        return _fitted_number(baseline, period, fit)

    def both(run: Run) -> str:
        first, later = run.control_number(period, 0), run.control_number(period, LATER_DAY)
        return f"{formatting.reproduction_number(first)} → {formatting.reproduction_number(later)}"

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
    label, details = label_of(baseline.model, outcomes.R_C), [when, *spread, _BASELINE(figure=both(baseline))]
    return lambda run: Tile(outcomes.R_C, label, both(run), details)


def _fitted_number(baseline: Run, period: Period, fit: Fit) -> KeyFigure:
    """The fit's own estimate and range, which the Fit page and the briefing give too."""
    latest = fit.estimates[outcomes.R_T]
    details = [_IN_THE_WEEK(last=fit.last), _SPREAD(range=_numbers((latest.low, latest.high)))]

    def tile(run: Run) -> Tile:
        later, before = (one.control_number(period, LATER_DAY) for one in (run, baseline))
        changed = (
            [_AFTER(days=LATER_DAY, change=later / before - 1)] if run.scenario.has_intervention and before else []
        )
        return Tile(outcomes.R_C, _NUMBER(), formatting.reproduction_number(latest.value), [*details, *changed])

    return tile


def _numbers(ends: Range | None) -> str:
    return effects.in_words(ends, formatting.reproduction_number)


def _compared(run: Run, baseline: Run, outcome: str) -> tuple[Text, str]:
    """The figure, and the baseline's with as many digits."""
    found = effect(run, baseline, outcome)
    shown = effects.rounded(found)
    if not (run.scenario.has_intervention and shown.percent) or max(found.value, found.baseline) <= 0.5:
        return shown.value, shown.baseline
    kind = "change same" if shown.is_same else "change better" if found.averted > 0 else "change worse"
    return [(shown.value, ""), (shown.percent, kind)], shown.baseline


def _interval(
    pair: Pair | None, read: Callable[[Sample], Array], shown: Callable[[Range | None], str], line: Sentence
) -> list[str]:
    """Its line keeps its place while the draws wait for a drag to end."""
    if not pair:
        return []
    return [line(range=shown(range_95(read(pair.scenario))) if pair.scenario else "…")]
