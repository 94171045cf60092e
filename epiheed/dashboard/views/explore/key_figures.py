"""The row of key figures at the top of Explore.

Each figure is a function of a run. What it says of the baseline is worked out once, since a drag has hundreds of runs.
"""

from collections.abc import Callable

from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.results import Tile
from epiheed.use_cases import answer
from epiheed.words import effects, formatting, sentences
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence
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
        return "The interval follows when the slider is let go."
    found = answer.effects(run, baseline, pair.samples)[0]
    assert found.ranges
    if run.scenario.today:
        return effects.range_averted(run.scenario, found)
    return (
        f"In 95% of draws, {noun_of(run.model, found.outcome)} change by "
        f"{effects.people_range(found.ranges.difference, signed=True)} "
        f"({effects.in_words(found.ranges.change, formatting.signed_percent)})."
    )


def _total(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    model, scenario = baseline.model, baseline.scenario
    label = f"{formatting.capitalized(noun_of(model, name))} to come" if scenario.today else label_of(model, name)
    details = [
        sentences.counted_days(scenario),
        *_interval(pair, lambda drawn: drawn.outcome(name), effects.people_range, "95%"),
    ]

    def tile(run: Run) -> Tile:
        figure, before = _compared(run, baseline, name)
        return Tile(name, label, figure, [*details, before])

    return tile


def _peak(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    series = outcomes.series_of(name)
    reference, end = baseline.peak(series), baseline.scenario.end
    label = label_of(baseline.model, name).replace("Peak people", "Peak")
    spread = _interval(pair, lambda drawn: drawn.outcome(name), effects.people_range, "95%")

    def tile(run: Run) -> Tile:
        peak = run.peak(series)
        figure, before = _compared(run, baseline, name)
        when = f"on {formatting.day(peak.date)}" if peak.date else "none on any day"
        if peak.date == end:
            when += ", still rising"
        if reference.date:
            other_year = not peak.date or reference.date.year != peak.date.year
            before += f" on {formatting.day(reference.date, year=other_year)}"
        return Tile(name, label, figure, [when, *spread, before])

    return tile


def control_number(baseline: Run, period: Period, pair: Pair | None = None) -> KeyFigure:
    fit = baseline.scenario.valid_fit
    if fit and outcomes.R_T in fit.estimates and period == baseline.periods[0]:
        return _fitted_number(baseline, period, fit)

    def both(run: Run) -> str:
        first, later = run.control_number(period, 0), run.control_number(period, LATER_DAY)
        return f"{formatting.reproduction_number(first)} → {formatting.reproduction_number(later)}"

    def line(day: int, lead: str) -> list[str]:
        return _interval(pair, lambda drawn: drawn.control_number(period, day), _numbers, lead)

    is_today = bool(baseline.scenario.today) and period == baseline.periods[0]
    spread = [*line(0, "95%, today" if is_today else "95%, start"), *line(LATER_DAY, "95%, after")]
    start = f"start of period {period.number}" if baseline.periods[1:] else "at the start"
    label = label_of(baseline.model, outcomes.R_C)
    details = [
        f"today → after {LATER_DAY} days, at today's immunity" if is_today else f"{start} → after {LATER_DAY} days",
        *spread,
        f"Baseline: {both(baseline)}",
    ]
    return lambda run: Tile(outcomes.R_C, label, both(run), details)


def _fitted_number(baseline: Run, period: Period, fit: Fit) -> KeyFigure:
    """The fit's own estimate and range, which the Fit page and the briefing give too."""
    latest = fit.estimates[outcomes.R_T]
    details = [_IN_THE_WEEK(last=fit.last), f"95%: {_numbers((latest.low, latest.high))}"]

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
    before = f"Baseline: {shown.baseline}"
    if not (run.scenario.has_intervention and shown.percent) or max(found.value, found.baseline) <= 0.5:
        return shown.value, before
    kind = "change same" if shown.percent == "0%" else "change better" if found.averted > 0 else "change worse"
    return [(shown.value, ""), (shown.percent, kind)], before


def _interval(
    pair: Pair | None, read: Callable[[Sample], Array], shown: Callable[[Range | None], str], lead: str
) -> list[str]:
    """Its line keeps its place while the draws wait for a drag to end."""
    if not pair:
        return []
    return [f"{lead}: {shown(range_95(read(pair.scenario))) if pair.scenario else '…'}"]
