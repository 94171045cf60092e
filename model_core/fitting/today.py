"""A fit that sets `today`. The baseline alone is fitted, and the intervention is kept for the days to come."""

from collections.abc import Sequence
from datetime import date, timedelta

from model_core import limits
from model_core.analysis.judgement.intervention import what_if
from model_core.fitting.losses import Loss, NegativeBinomial
from model_core.fitting.records import Result
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import Fit, Matched
from model_core.warning import each_once

DAYS_AHEAD = 91
"""How far past today a run is taken if it would otherwise have no days left."""


def is_set_by_default(given: Scenario) -> bool:
    """A model that does not declare how to follow reports is fitted as the papers do, unless it has a today already."""
    return bool(given.declaration.follow) or has_one(given)


def has_one(given: Scenario) -> bool:
    """Whether the scenario has a today already, or had one from a fit."""
    return bool(given.today or given.fit)


def _chosen(given: Scenario) -> date | None:
    """The scenario's today, unless that is only where an earlier fit ended."""
    return None if given.fit and given.fit.last == given.today else given.today


def until(given: Scenario, asked: date | None) -> date | None:
    """The last date to fit. Reports after a today that the user chose are held back."""
    return min(filter(None, (asked, _chosen(given))), default=None)


def usual_end(given: Scenario, today: date) -> date:
    """For a scenario that takes its dates from the reports: an end that the user chose, or else some months ahead."""
    is_chosen = str(given.end) != PRESETS[given.preset].scenario["end"] if given.preset else given.start <= today
    return given.end if is_chosen and given.end > today else today + timedelta(DAYS_AHEAD)


def with_days_ahead(fitted: Scenario, given: Scenario, last: date) -> Scenario:
    """`last` is the date of the last fitted report."""
    today = _chosen(given) or last
    if given.end > today:
        return fitted
    return fitted.replace(end=min(today + timedelta(DAYS_AHEAD), fitted.start + timedelta(limits.DAYS)))


def from_today(result: Result, given: Scenario, losses: Sequence[Loss]) -> Result:
    """Gives the fitted setting its today, the record of its fit, and the intervention that it had."""
    fitted = Scenario.from_dict(result.scenario)
    rows = [row for loss in losses for row in loss.reports.rows[[0, -1]].tolist()]
    first, last = (fitted.start + timedelta(row) for row in (min(rows), max(rows)))
    record = Fit(
        first=first,
        last=last,
        setting=fitted.history(last),
        series=tuple(_matched(loss, miss) for loss, miss in zip(losses, result.misses, strict=True)),
        estimates=result.estimates,
        spread=result.spread,
        warnings=result.warnings,
    )
    scenario = fitted.replace(today=_chosen(given) or last, fit=record, **edits.intervention(given))
    warnings = tuple(each_once([what_if(scenario), *result.warnings]))
    return result.model_copy(update={"scenario": scenario.to_dict(), "warnings": warnings})


def _matched(loss: Loss, miss: float) -> Matched:
    observed, dispersion = loss.reports.observed, loss.dispersion if isinstance(loss, NegativeBinomial) else None
    return Matched(output=observed.output, fraction=observed.fraction, miss=miss, dispersion=dispersion)
