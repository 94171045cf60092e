"""What Compare finds for the scenarios in its slots."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass

from components.panel import uncertain
from components.results import Finding, Frame, Results
from components.state import State
from components.words import sentences
from model_core.analysis.runs import Run
from model_core.fitting.uncertainty import sample
from pages.compare import comparison
from pages.compare.comparison import Comparison, Entry
from pages.compare.inputs_table import input_table
from pages.compare.options import BASELINE, CURRENT, EMPTY, LOG, MODE, REFERENCE, SERIES, SLOTS


@dataclass(frozen=True)
class Compared(Results):
    comparison: Comparison | None = None


def results(state: State) -> Compared:
    if (compared := _compared(state)) is None:
        return Compared(Finding("Nothing is being compared.", "Add a scenario below."))
    mode, series = state[MODE], state[SERIES]
    chart = comparison.chart(compared, series, mode, log=state[LOG])
    return Compared(
        comparison.finding(compared, series),
        comparison.cautions(compared),
        cards=[chart, comparison.outcome_table(compared, mode), input_table(compared)],
        notes={"bands-note": uncertain.note(state, [entry.sample for entry in compared.entries if entry.sample])},
        comparison=compared,
    )


def frames(state: State, _in_view: Collection[str]) -> Callable[[Run], Frame]:
    compared, mode, series = _compared(state), state[MODE], state[SERIES]

    def frame(run: Run) -> Frame:
        if compared is None:
            return Frame({}, {})
        moved = compared.with_run(run)
        found = Results(comparison.finding(moved, series), cards=[comparison.outcome_table(moved, mode)])
        return Frame(found.texts, {comparison.CHART: comparison.curves(moved, series, mode)})

    return frame


def _compared(state: State) -> Comparison | None:
    live = {BASELINE: ("Baseline", state.baseline), CURRENT: ("This scenario", state.run)}
    entries, seen, draws = [], Counter[str](), uncertain.wanted(state)
    for number, slot in enumerate(SLOTS, 1):
        if (held := state[slot]) != EMPTY:
            name, run = live[held] if isinstance(held, str) else (sentences.name_of(held), Run(held))
            seen[name] += 1
            drawn = sample(run.scenario, draws.draws(run.scenario), [state[SERIES]]) if draws else None
            name = f"{name} ({seen[name]})" if seen[name] > 1 else name
            entries.append(Entry(number, name, run, drawn, follows=held == CURRENT))
    return Comparison(entries, state[REFERENCE]) if entries else None
