"""A percent-change table for each outcome, with its family of curves."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING

from epiheed.dashboard.components.charts import run_charts
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Card, Curve, Finding, Framer, Frames, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.tables.keys import BY, OUTCOMES, VARY
from epiheed.words import effects, formatting, sentences, slider_terms
from epiheed.words.facts.steps import signed_step
from epiheed.words.outcomes import label_of
from epiheed.words.slider_terms import SliderTerms
from epiheed.words.templates import Sentence, say, say_as
from epiheed.words.text import Text, plain
from model_core.analysis import judgement, outcomes
from model_core.analysis.effect import Effect, effect
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample, sample
from model_core.analysis.tables import PercentTable, Step, percent_table
from model_core.scenario.timeline import Period

if TYPE_CHECKING:
    import pandas as pd


_HOW_TO_READ = Sentence(
    "Differences are from the first row, and each figure is rounded on its own. Totals run from {first}; peaks are "
    "within each period.",
    first=formatting.day,
)
_RAISING, _LOWERING = Sentence("Raising {levers} by {size}%"), Sentence("Lowering {levers} by {size}%")
_ON_SLIDERS = Sentence("Going from {before} to {after} ({levers} {percent})")
_RANGE = Sentence("95%: {range}")
_HAVING = Sentence("Having {sizes}", sizes=formatting.listed)


@dataclass(frozen=True)
class Stepped(Results):
    has_sizes: bool = False
    """Whether the steps are sizes of campaign, since the levers are at 0."""


def results(state: State) -> Stepped:
    table, samples = percent_table(state.run, state[VARY], state[BY]), []
    if uncertainty := uncertain.wanted(state):
        draws = uncertainty.draws(state.scenario)
        samples = [sample(step.run.scenario, draws) if step.run else None for step in table.steps]
    cards: list[Card] = []
    for number, outcome in enumerate(state[OUTCOMES], 1):
        series = outcomes.series_of(outcome)
        cards.append(_table(f"table-{number}", table, outcome, samples))
        curves = _curves(table, series)
        cards.append(run_charts.series_chart(f"curves-{number}", curves, state.scenario, series, after_today=True))
    finding = _finding(table, state[OUTCOMES][0])
    small_print = (sentences.restart_note(state.scenario), effects.assumed(state.scenario))
    notes = {
        "bands-note": uncertain.note(state, [found for found in samples if found]),
        "table-help": " ".join(filter(None, [_HOW_TO_READ(first=state.scenario.first_day), *small_print])),
    }
    warnings = cautions(state, lambda: judgement.of_table(table))
    return Stepped(finding, warnings, cards=cards, notes=notes, has_sizes=bool(table.sizes))


def frames(state: State, in_view: Collection[str]) -> Framer:
    vary, by, shown = state[VARY], state[BY], dict(enumerate(state[OUTCOMES], 1))
    charted = {id: outcomes.series_of(name) for number, name in shown.items() if (id := f"curves-{number}") in in_view}

    def frame(run: Run) -> Frames:
        table = percent_table(run, vary, by)
        cards = [_table(f"table-{number}", table, outcome) for number, outcome in shown.items()]
        found = Results(_finding(table, shown[1]), cards=cards)
        return Frames.one(found.texts, {id: _curves(table, series) for id, series in charted.items()})

    return partial(map, frame)


def _finding(table: PercentTable, outcome: str) -> Finding:
    note = str(table.note or "")
    return Finding(note) if table.is_stuck_at_zero else Finding(_first_step(table, outcome), note)


def _change(table: PercentTable, step: Step) -> str:
    levers = sentences.levers_named(table.given.model, table.names)
    if table.sizes:
        return _HAVING(sizes=[slider_terms.in_words(terms, step.change_percent) for terms in table.sizes])
    if table.sliders:
        before = formatting.listed(SliderTerms.of(terms).in_words(value) for terms, value in table.sliders.items())
        percent = signed_step(step.change_percent)
        return _ON_SLIDERS(before=before, after=table.on_sliders(step), levers=levers, percent=percent)
    sentence = _RAISING if step.change_percent > 0 else _LOWERING
    return sentence(levers=levers, size=formatting.significant(abs(step.change_percent), 6))


def _digits(table: PercentTable, outcome: str, period: Period) -> int:
    """Of a column, and of the headline that quotes it."""
    return formatting.digits_to_compare(*(step.run.outcome(outcome, period) for step in table.steps if step.run))


def _first_step(table: PercentTable, outcome: str) -> str:
    given = table.given
    step = next((step for step in table.steps[1:] if step.run), None)
    if step is None:
        return say("No step stays within the allowed range. Try smaller steps, or negative ones.")
    assert step.run
    period, change = given.periods[-1], _change(table, step)
    when = "" if outcomes.is_peak(outcome) else sentences.counted_days(given.scenario, period)
    when = when or (say("in period {number}", number=period.number) if given.periods[1:] else "")
    what = formatting.uncapitalized(label_of(given.model, outcome))
    blanks = {"change": change, "what": say("{outcome} {when}", outcome=what, when=when) if when else what}
    shown = effects.rounded(effect(step.run, given, outcome, period), _digits(table, outcome, period))
    if not shown.difference and shown.baseline == shown.value:
        return say("{change} leaves {what} at {value}.", value=shown.value, **blanks)
    percent = f" ({shown.percent})" if shown.percent else ""
    if shown.baseline == shown.value:  # the step is smaller than their rounding
        size = formatting.signed_people(shown.difference, shown.digits) + percent
        return say(
            "{change} changes {what} by {size}, from about {before}.", size=size, before=shown.baseline, **blanks
        )
    return say(
        "{change} takes {what} from {before} to {after}.", before=shown.baseline, after=shown.value + percent, **blanks
    )


def _table(id: str, table: PercentTable, outcome: str, samples: Sequence[Sample | None] = ()) -> Table:
    """`samples` has one for each step, and gives the intervals."""
    given = table.given
    peaks = outcomes.is_peak(outcome)
    totals = [formatting.capitalized(sentences.counted_days(given.scenario, p)) for p in given.periods]
    head = [formatting.dates(p.start, p.end) for p in given.periods] if peaks else totals
    cells = []
    for step, drawn in zip_longest(table.steps, samples):
        pair = (drawn, samples[0]) if drawn and samples[0] else ()
        cells.append([effect(step.run, given, outcome, period, pair) if step.run else None for period in given.periods])
    digits = [_digits(table, outcome, period) for period in given.periods]
    rows: list[list[Text]] = [
        [table.name_of(step), *map(partial(_shown, step), row, digits)]
        for step, row in zip(table.steps, cells, strict=True)
    ]
    title = label_of(given.model, outcome)
    notes = [say("{label}: {value}", label=table.name_of(step), value=step.note) for step in table.steps if step.note]
    if any(cell and cell.change is None for row in cells for cell in row):
        notes.append(say("Where the first row is 0 there is no percentage."))

    def data() -> pd.DataFrame:
        import pandas as pd

        frame = table.frame()
        frame = frame[frame.outcome == outcome].reset_index(drop=True)
        ranges = [cell.ranges.columns if cell and cell.ranges else {} for row in cells for cell in row]
        frame = frame.join(pd.DataFrame(ranges)).assign(varied=",".join(table.names))
        if table.sliders or table.sizes:
            frame["step"] = [plain(table.name_of(step)) for step in table.steps for _ in given.periods]
        return frame

    return Table(id=id, title=title, head=[_corner(table), *head], rows=rows, note=" ".join(notes), data=data)


def _corner(table: PercentTable) -> str:
    """What the rows' names are in."""
    if not (table.sliders or table.sizes):
        return say_as("of a table", "Step")
    titles = sentences.slider_titles(table.given.model)
    return formatting.listed([titles[name] for name in table.names])


def _shown(step: Step, found: Effect | None, digits: int) -> Text:
    """All of a column has the same `digits`."""
    if not found:
        return [(say("Out of range"), "refused")]
    shown, ranges = effects.rounded(found, digits), found.ranges
    lines = [(shown.value, "")]
    if ranges:
        lines.append((_RANGE(range=effects.people_range(ranges.value)), "same"))
    if not step.change_percent:
        return lines
    text = formatting.signed_people(shown.difference, shown.digits)
    kind = "same" if text == formatting.people(0) else "better" if shown.difference < 0 else "worse"
    lines.append((f"{text} ({shown.percent})" if shown.percent else text, kind))
    if ranges:
        lines.append((_RANGE(range=effects.people_range(ranges.difference, signed=True)), "same"))
    if ranges and shown.percent:
        lines.append((f"({effects.in_words(ranges.change, formatting.signed_percent)})", "same"))
    return lines


def _curves(table: PercentTable, series: str) -> list[Curve]:
    start = table.given.scenario.start
    return [
        Curve(table.name_of(step), start, step.run.as_counted(series), i - 1 if i else None, follows=True)
        for i, step in enumerate(table.steps)
        if step.run
    ]
