"""Runs, maps, tables and links of a scenario. Whatever could mislead in a table is in its `attrs["warnings"]`."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from epiheed.runtime import settings
from epiheed.use_cases import evidence
from epiheed.words.formatting import quoted
from epiheed.words.warnings import all_worded
from model_core import typed
from model_core.analysis import batch, judgement, maps, outcomes, reproduction, tables
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.library.presets import ADDED_PRESETS, PRESETS
from model_core.model.expressions import Array
from model_core.scenario import links, timeline
from model_core.scenario.sources import Source, load
from model_core.scenario.varied import check_distinct, parse_target
from model_core.warning import Warning, warning


def presets() -> pd.DataFrame:
    """The ready-made settings: `id`, `model`, `name`."""
    rows = [(preset.id, preset.model, preset.name) for preset in PRESETS.values()]
    rows += [(id, load(entries).declaration.name, entries["name"]) for id, entries in ADDED_PRESETS.items()]
    return pd.DataFrame(rows, columns=["id", "model", "name"])


def simulate(scenario: Source) -> pd.DataFrame:
    """A row a day: the state, daily counts, `in_hospital` and `protected_share` if the model has them, and `R_t`."""
    run = Run(load(scenario))
    baseline = Run(run.scenario.baseline) if run.scenario.has_intervention else run
    return _warned(run.frame(), judgement.of_scenario(run, baseline))


def _warned(frame: pd.DataFrame, warnings: list[Warning]) -> pd.DataFrame:
    frame.attrs["warnings"] = all_worded(warnings)
    return frame


def simulate_many(
    scenario: Source, draws: pd.DataFrame, *, day: float | None = None, phase: int | None = None
) -> pd.DataFrame:
    """A row of outcomes for each row of `draws`.

    Its columns are named `NAME` (the value throughout), `scale.NAME` (a factor), `NAME@K` (the value in
    phase K) or `initial.NAME`. Outcomes are those of the whole run, or of `phase`; R_c is on campaign `day`.
    """
    scenario = load(scenario)
    try:
        draws = pd.DataFrame(draws)
    except (TypeError, ValueError):
        raise InputError("The draws must be a DataFrame, with a column a parameter and a row a run.") from None
    if draws.columns.empty:
        raise InputError("The draws have no columns. Give one for each parameter to vary.")
    targets = [parse_target(name, scenario) for name in draws.columns]
    check_distinct(targets)
    values = {target: _numbers(draws[name]) for target, name in zip(targets, draws.columns, strict=True)}
    day = scenario.declaration.r_c_day if day is None else reproduction.check_day(day)
    period = None if phase is None else timeline.period(scenario, phase)
    batch.check(scenario, values)
    names = outcomes.names(scenario.declaration)
    frame = pd.DataFrame(batch.outcomes(scenario, values, names, day, period).T, index=draws.index, columns=list(names))
    return _warned(frame, judgement.setting.warnings(scenario, names))


def _numbers(column: "pd.Series[float]") -> Array:
    if len(column) and column.dtype.kind not in "iuf":
        raise InputError(f"The draws' column {quoted(column.name)} holds {column.dtype} values; it must hold numbers.")
    return np.asarray(column.to_numpy(dtype=float, na_value=np.nan), dtype=np.float64)


def rc(scenario: Source, day: float = 0) -> pd.DataFrame:
    """A row a phase, from any today on: its `start`, and its `protected_share` and `R_c` on a campaign day."""
    run = Run(load(scenario))
    rows = [(p.number, p.start, run.share_on(p, day), run.control_number(p, day)) for p in run.periods]
    frame = pd.DataFrame(rows, columns=["phase", "start", "protected_share", "R_c"]).astype({"start": "datetime64[s]"})
    return _warned(frame, judgement.warnings(run, run, [outcomes.R_C]))


def map(
    scenario: Source,
    x: str,
    y: str,
    *,
    day: float | None = None,
    phase: int | None = None,
    points: int | None = None,
    outcome: str = "R_c",
) -> pd.DataFrame:
    """A row for each point of a grid: `x`, `y` and the outcome, which is NaN where the pair is not allowed."""
    plane = maps.plane(load(scenario), x, y, phase=phase, day=day, outcome=outcome)
    frame, warnings = maps.draw(plane, points).frame(), judgement.of_map(plane)
    if empty := int(frame[outcome].isna().sum()):
        warnings.insert(0, warning("points-without-value", count=empty))
    return _warned(frame, warnings)


def table(
    scenario: Source, vary: str | Sequence[str], by: Iterable[float] | float | str = (10, 20, 30, 40)
) -> pd.DataFrame:
    """A row for each percent change in the parameters `vary`, each period and each outcome.

    For levers at 0 that have everyday terms, the steps are sizes in those terms, and each row's `note` says so.
    """
    names = vary.split(",") if isinstance(vary, str) else vary
    steps = typed.percent_steps(by) if isinstance(by, str) else by if isinstance(by, Iterable) else [by]
    found = tables.percent_table(Run(load(scenario)), names, steps)
    return _warned(found.frame(), judgement.of_table(found))


def link(scenario: Source, *, reports: bool = False) -> str:
    """The address that opens the scenario in the dashboard, at `EPIHEED_PUBLIC_URL` or on this computer.

    It holds a fit's weekly counts only with `reports`, as small counts can point to a family.
    """
    given, base = load(scenario), dashboard_address()
    if reports and not (given.fit and given.fit.reports):
        raise InputError("This scenario holds no weekly reports to include. Fit it to them first, or leave them out.")
    return links.check_length(f"{base}?{links.to_query(given, reports=reports)}")


def dashboard_address() -> str:
    return settings.public_url() or f"http://127.0.0.1:8050{settings.url_prefix()}"


def reproduce() -> pd.DataFrame:
    """A row for each result of the papers: `paper`, `figure`, `printed`, `computed`, `verdict` and `reason`."""
    return evidence.frame(evidence.STUDIES.values())
