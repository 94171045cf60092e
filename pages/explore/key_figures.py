"""The row of key figures at the top of a page."""

from components.charts import intervals
from components.charts.intervals import Pair
from components.results import Tile
from components.words import sentences
from components.words.text import Text
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.analysis.uncertainty import relative
from model_core.scenario.timeline import Period

CAMPAIGN_DAYS = 60


def key_figures(run: Run, baseline: Run, period: Period, pair: Pair | None = None) -> list[Tile]:
    """With a `pair`, each has its interval."""
    count = run.model.headline
    return [
        _total(run, baseline, f"cumulative_{count}", pair),
        _peak(run, baseline, f"daily_{count}", pair),
        _peak(run, baseline, outcomes.IN_HOSPITAL, pair),
        _control_number(run, baseline, period, pair),
    ]


def _compared(run: Run, value: float, reference: float) -> Text:
    change = sentences.relative(value, reference) if run.scenario.has_intervention else ""
    kind = "same" if change == "0%" else "better" if value < reference else "worse"
    return [(formatting.people(value), ""), (change, f"change {kind}")] if change else formatting.people(value)


def _interval(pair: Pair | None, outcome: str) -> list[str]:
    return (
        [intervals.line(pair.scenario.outcome(outcome) if pair.scenario else None, formatting.people)] if pair else []
    )


def averted(run: Run, pair: Pair | None) -> str:
    """The interval of the headline's difference, draw for draw."""
    if not (pair and run.scenario.has_intervention):
        return ""
    total = f"cumulative_{run.model.headline}"
    if not (pair.scenario and pair.baseline):
        return "The interval follows when the slider is let go."
    value, reference = pair.scenario.outcome(total), pair.baseline.outcome(total)
    return (
        f"In 95% of draws, {outcomes.noun(run.model, total)} change by "
        f"{intervals.in_words(value - reference, formatting.signed_people)} "
        f"({intervals.in_words(relative(value, reference), formatting.signed_percent)})."
    )


def _total(run: Run, baseline: Run, name: str, pair: Pair | None) -> Tile:
    value, reference = run.outcome(name), baseline.outcome(name)
    when, before = f"by {formatting.day(run.scenario.end)}", f"Baseline: {formatting.people(reference)}"
    return Tile(
        name, outcomes.label(run.model, name), _compared(run, value, reference), [when, *_interval(pair, name), before]
    )


def _peak(run: Run, baseline: Run, series: str, pair: Pair | None) -> Tile:
    peak, reference = run.peak(series), baseline.peak(series)
    when = f"on {formatting.day(peak.date)}" if peak.date else "none on any day"
    if peak.date == run.scenario.end:
        when += ", still rising"
    before = f"Baseline: {formatting.people(reference.value)}"
    if reference.date:
        before += f" on {formatting.day(reference.date, year=not peak.date or reference.date.year != peak.date.year)}"
    label = outcomes.label(run.model, f"peak_{series}").replace("Peak people", "Peak")
    details = [when, *_interval(pair, f"peak_{series}"), before]
    return Tile(f"peak_{series}", label, _compared(run, peak.value, reference.value), details)


def _control_number(run: Run, baseline: Run, period: Period, pair: Pair | None) -> Tile:
    def both(of: Run) -> str:
        return " → ".join(formatting.reproduction_number(of.control_number(period, d)) for d in (0, CAMPAIGN_DAYS))

    def interval(day: int, lead: str) -> str:
        drawn = pair.scenario.control_number(period, day) if pair and pair.scenario else None
        return intervals.line(drawn, formatting.reproduction_number, lead)

    spread = [interval(0, "95%, start"), interval(CAMPAIGN_DAYS, "95%, after")] if pair else []
    start = f"start of period {period.number}" if run.periods[1:] else "at the start"
    label = outcomes.label(run.model, outcomes.R_C)
    details = [f"{start} → after {CAMPAIGN_DAYS} days", *spread, f"Baseline: {both(baseline)}"]
    return Tile(outcomes.R_C, label, both(run), details)
