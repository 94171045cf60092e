"""The reported series that a tab has loaded. The browser keeps them; they are never in a link or on the server."""

from contextlib import suppress

from pydantic import ValidationError

from components.charts.series import Dots
from components.state import State
from model_core.fitting.defaults import default_output, outputs_for
from model_core.fitting.overlay import as_series
from model_core.fitting.records import Observed

SERIES = "data."
"""The beginning of the key under which each is kept."""
LEAST_SHARE = 1e-6
_BEYOND_ANY_FILE = 1e30


def observed(state: State) -> dict[str, Observed]:
    """By slot. An output that the scenario's model lacks gives way to the usual one, which the Fit page shows."""
    found, model = {}, state.scenario.declaration
    for key in sorted(key for key in state.kept if key.startswith(SERIES)):
        with suppress(ValidationError):  # the Fit page lists it as unreadable
            kept = Observed.model_validate_json(state.kept[key])
            if kept.output not in outputs_for(model, kept.series.kind):
                kept = kept.model_copy(update={"output": default_output(model, kept.series)})
            if LEAST_SHARE <= kept.fraction <= 1 and max(map(abs, kept.series.values)) < _BEYOND_ANY_FILE:
                found[key.removeprefix(SERIES)] = kept
    return found


def dots(state: State, series: str) -> list[Dots]:
    """Whatever loaded data can be drawn on a chart of this series, within the run."""
    drawn: list[Dots] = []
    for kept in observed(state).values():
        if converted := as_series(kept, series):
            inside = [i for i, day in enumerate(converted[0]) if state.scenario.start <= day <= state.scenario.end]
            name = kept.series.label[:40] + f" ÷ {kept.fraction:g}" * (kept.fraction != 1)
            drawn += [Dots(name, [converted[0][i] for i in inside], converted[1][inside], bool(drawn))] * bool(inside)
    return drawn
