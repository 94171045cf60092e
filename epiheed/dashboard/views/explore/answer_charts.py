"""The answer screen's two charts: where the outbreak is heading, and what each option averts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from epiheed.dashboard.components.charts import intervals, reported, run_charts, series
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.results import Band, Chart, Curve
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore.keys import NO_DATA
from epiheed.words import effects
from epiheed.words.options import name_of
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.analysis.samples import sample

HEADING, AVERTED = "heading", "averted"
_ROOM_FOR_THE_FAN, _ROOM_FOR_THE_RANGE = 1.7, 2.2
"""Times the highest line. The second also leaves room to drag half the audience up to all of it."""

_HEADING = Sentence("{series}: where it is heading")
_AVERTED = Sentence("Total {averted}", averted=effects.averted)
_WITHOUT, _WITH = Sentence("No campaign"), Sentence("With it")

Rows = Mapping[str, Run]
"""Each row's run, by its name, in the order of the table."""


def heading_curves(reference: Run, rows: Rows, chosen: str) -> list[Curve]:
    name, start = run_charts.main_series(reference.scenario), reference.scenario.start
    return [
        Curve(_WITHOUT(), start, reference[name], None, follows=True),
        Curve(_WITH(), start, rows[chosen][name], list(rows).index(chosen), follows=True),
    ]


def averted_curves(reference: Run, rows: Rows, total: str) -> list[Curve]:
    """Running totals, from today."""
    first = _first_row(reference)
    before, start = reference.as_counted(total)[first:], reference.date(first)
    return [
        Curve(name_of(name), start, before - run.as_counted(total)[first:], style, follows=True)
        for style, (name, run) in enumerate(rows.items())
    ]


def _first_row(run: Run) -> int:
    return max(run.scenario.past_rows - 1, 0)


def charts(state: State, reference: Run, rows: Rows, chosen: str, total: str) -> list[Chart]:
    """`reference` has no campaign. The fan is its own. The range is the `chosen` row's, and needs no switch."""
    shown, run = run_charts.main_series(state.scenario), rows[chosen]
    fan, averted = list[Band](), list[Band]()
    if not state.dragging:
        draws = uncertain.source(state).draws(state.scenario)
        before, after = sample(reference.scenario, draws, [shown, total]), sample(run.scenario, draws, [total])
        fan = run_charts.bands_of(reference.scenario, shown, before.series[shown]) if state[uncertain.ON] else []
        drawn = reference.as_counted(total, before.series[total]) - run.as_counted(total, after.series[total])
        averted = intervals.bands(drawn[_first_row(reference) :])
    without, with_it = heading_curves(reference, rows, chosen)
    lines = averted_curves(reference, rows, total)
    lines[with_it.style or 0] = replace(lines[with_it.style or 0], bands=averted)
    return [_heading(state, run, shown, [replace(without, bands=fan), with_it]), _averted(run, total, lines)]


def _heading(state: State, run: Run, shown: str, curves: Sequence[Curve]) -> Chart:
    dots = [] if state[NO_DATA] else reported.dots(state, shown)
    title = _HEADING(series=label_of(run.model, shown))
    return Chart(
        id=HEADING,
        title=title,
        figure=series.time_series(curves, run.scenario, dots=dots, room=_ROOM_FOR_THE_FAN),
        summary=run_charts.in_words(title, curves),
        data=partial(run_charts.as_frame, curves, dots, shown),
    )


def _averted(run: Run, total: str, curves: Sequence[Curve]) -> Chart:
    title, adds_some = _AVERTED(averted=noun_of(run.model, total)), any((one.values < -0.5).any() for one in curves)
    unmarked = run.scenario.model_copy(update={"start": curves[0].start, "today": None, "fit": None, "phases": ()})
    figure = series.time_series(curves, unmarked, signed=adds_some, room=_ROOM_FOR_THE_RANGE)
    return Chart(
        id=AVERTED,
        title=title,
        figure=series.named_at_their_ends(figure, curves),
        summary=run_charts.in_words(title, curves),
        data=partial(run_charts.as_frame, curves, (), f"{outcomes.count_of(total)}_averted"),
    )
