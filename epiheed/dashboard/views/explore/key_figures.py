"""The row of key figures at the top of Explore.

Each figure is a function of a run. What it says of the baseline is worked out once, since a drag has hundreds of runs.
"""

from collections.abc import Callable

from epiheed.dashboard.components.charts import intervals
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.results import Tile
from epiheed.words import effects, sentences
from epiheed.words.text import Text
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.fitting.uncertainty import interval, relative
from model_core.scenario.timeline import Period

LATER_DAY = 60

KeyFigure = Callable[[Run], Tile]


def key_figures(baseline: Run, period: Period, pair: Pair | None) -> list[KeyFigure]:
    """With a `pair`, each has its interval."""
    counted = [(_total if outcomes.is_total(n) else _peak)(baseline, n, pair) for n in baseline.model.key_figures]
    return [*counted, control_number(baseline, period, pair)]


def averted(run: Run, pair: Pair | None) -> str:
    """The interval of the headline's difference, draw for draw."""
    if not (pair and run.scenario.has_intervention):
        return ""
    total = outcomes.leading_total(run.model, from_today=bool(run.scenario.today))
    if not (pair.scenario and pair.baseline):
        return "The interval follows when the slider is let go."
    value, reference = pair.scenario.outcome(total), pair.baseline.outcome(total)
    low, high = map(float, interval(reference - value))
    if run.scenario.today and low <= high:
        return effects.range_averted(run.scenario, low, high, outcomes.noun(run.model, total))
    return (
        f"In 95% of draws, {outcomes.noun(run.model, total)} change by "
        f"{intervals.in_words(value - reference, formatting.signed_people)} "
        f"({intervals.in_words(relative(value, reference), formatting.signed_percent)})."
    )


def _total(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    model, scenario, reference = baseline.model, baseline.scenario, baseline.outcome(name)
    label = (
        f"{formatting.capitalized(outcomes.noun(model, name))} to come"
        if scenario.today
        else outcomes.label(model, name)
    )
    details = [sentences.counted_days(scenario), *_interval(pair, name)]

    def tile(run: Run) -> Tile:
        figure, before = _compared(run, run.outcome(name), reference)
        return Tile(name, label, figure, [*details, before])

    return tile


def _peak(baseline: Run, name: str, pair: Pair | None) -> KeyFigure:
    series = outcomes.series_of(name)
    reference, end = baseline.peak(series), baseline.scenario.end
    label = outcomes.label(baseline.model, name).replace("Peak people", "Peak")
    spread = _interval(pair, name)

    def tile(run: Run) -> Tile:
        peak = run.peak(series)
        figure, before = _compared(run, peak.value, reference.value)
        when = f"on {formatting.day(peak.date)}" if peak.date else "none on any day"
        if peak.date == end:
            when += ", still rising"
        if reference.date:
            other_year = not peak.date or reference.date.year != peak.date.year
            before += f" on {formatting.day(reference.date, year=other_year)}"
        return Tile(name, label, figure, [when, *spread, before])

    return tile


def control_number(baseline: Run, period: Period, pair: Pair | None = None) -> KeyFigure:
    def both(run: Run) -> str:
        first, later = run.control_number(period, 0), run.control_number(period, LATER_DAY)
        return f"{formatting.reproduction_number(first)} → {formatting.reproduction_number(later)}"

    def line(day: int, lead: str) -> str:
        drawn = pair.scenario.control_number(period, day) if pair and pair.scenario else None
        return intervals.line(drawn, formatting.reproduction_number, lead)

    is_today = bool(baseline.scenario.today) and period == baseline.periods[0]
    spread = [line(0, "95%, today" if is_today else "95%, start"), line(LATER_DAY, "95%, after")] if pair else []
    start = f"start of period {period.number}" if baseline.periods[1:] else "at the start"
    start = "today" if is_today else start
    label = outcomes.label(baseline.model, outcomes.R_C)
    details = [
        f"{start} → after {LATER_DAY} days" + ", at today's immunity" * is_today,
        *spread,
        f"Baseline: {both(baseline)}",
    ]
    return lambda run: Tile(outcomes.R_C, label, both(run), details)


def _compared(run: Run, value: float, reference: float) -> tuple[Text, str]:
    """The figure, and the baseline's with as many digits."""
    digits = formatting.digits_to_compare(reference, value)
    figure, theirs = formatting.people(value, digits), formatting.people(reference, digits)
    before = f"Baseline: {theirs}"
    change = sentences.relative(value, reference) if run.scenario.has_intervention else ""
    if not change or figure == theirs == "0":
        return figure, before
    kind = "change same" if change == "0%" else "change better" if value < reference else "change worse"
    return [(figure, ""), (change, kind)], before


def _interval(pair: Pair | None, outcome: str) -> list[str]:
    if not pair:
        return []
    return [intervals.line(pair.scenario.outcome(outcome) if pair.scenario else None, formatting.people)]
