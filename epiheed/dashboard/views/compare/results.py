"""What Compare finds for the scenarios in its slots."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from epiheed.dashboard.components.panel import chance, uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Card, Finding, Framer, Frames, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.compare import by_chance, comparison
from epiheed.dashboard.views.compare.comparison import Comparison, Entry
from epiheed.dashboard.views.compare.inputs_table import input_table
from epiheed.dashboard.views.compare.keys import BASELINE, CURRENT, EMPTY, LOG, MODE, REFERENCE, SERIES, SLOTS
from epiheed.words import effects, sentences
from epiheed.words.templates import say
from model_core.analysis import judgement
from model_core.analysis.runs import Run
from model_core.analysis.samples import sample
from model_core.chance.tally import Request
from model_core.warning import each_once, warning


@dataclass(frozen=True)
class Compared(Results):
    comparison: Comparison | None = None
    series: str = ""
    by_chance: Sequence[Card] = ()
    """The first of its cards, if chance is on and the runs have been made."""


def results(state: State) -> Compared:
    if (compared := _compared(state)) is None:
        return Compared(Finding(say("Nothing is being compared."), say("Add a scenario below.")))
    mode, series = state[MODE], _series(state, compared)
    lacking = warning("series-lacking") if state.view.get(SERIES.name, series) != series else None
    chart = comparison.chart(compared, series, mode, log=state[LOG])
    runs = {entry.name: entry.run for entry in compared.entries}
    judged = cautions(state, lambda: judgement.of_comparison(runs, compared.reference.run, compared.outcomes))
    drawn = uncertain.note(state, [entry.sample for entry in compared.entries if entry.sample])
    found = Compared(
        comparison.finding(compared, series),
        each_once([compared.unlike, lacking, *judged]),
        cards=[chart, comparison.outcome_table(compared, mode), input_table(compared)],
        notes={"bands-note": f"{drawn} {effects.assumed(state.scenario)}".strip()},
        comparison=compared,
        series=series,
    )
    return _with_chance(found, by_chance.results(state, compared)) if state[chance.ON] else found


def _with_chance(found: Compared, luck: Results) -> Compared:
    return replace(
        found,
        finding=luck.finding,
        warnings=[*found.warnings, *luck.warnings],
        cards=[*luck.cards, *found.cards],
        notes={**found.notes, **luck.notes},
        by_chance=luck.cards,
    )


def requests(state: State) -> list[Request]:
    """For the runs by chance."""
    compared = _compared(state.with_view(uncertain.ON, 0))
    return by_chance.requests(state, compared) if compared else []


def frames(state: State, _in_view: Collection[str]) -> Framer | None:
    if state[chance.ON]:
        return None
    if (compared := _compared(state)) is None:
        return lambda runs: (Frames() for _ in runs)
    mode, series = state[MODE], _series(state, compared)

    def frame(run: Run) -> Frames:
        moved = compared.with_run(run)
        found = Results(comparison.finding(moved, series), cards=[comparison.outcome_table(moved, mode)])
        return Frames.one(found.texts, {comparison.CHART: comparison.curves(moved, series, mode)})

    return partial(map, frame)


def _series(state: State, compared: Comparison) -> str:
    return state[SERIES] if state[SERIES] in compared.series else compared.headline


def _compared(state: State) -> Comparison | None:
    live = {BASELINE: (say("Baseline"), state.baseline), CURRENT: (say("This scenario"), state.run)}
    entries, seen = [], Counter[str]()
    for number, slot in enumerate(SLOTS, 1):
        if (held := state[slot]) != EMPTY:
            name, run = live[held] if isinstance(held, str) else (sentences.name_of(held), Run(held))
            seen[name] += 1
            name = f"{name} ({seen[name]})" if seen[name] > 1 else name
            entries.append(Entry(number, name, run, follows=held == CURRENT))
    if not entries:
        return None
    compared = Comparison(entries, state[REFERENCE])
    if not (draws := uncertain.wanted(state)):
        return compared
    series = [_series(state, compared)]
    drawn = [replace(e, sample=sample(e.run.scenario, draws.draws(e.run.scenario), series)) for e in entries]
    return replace(compared, entries=drawn)
