"""One whole fit of constant rates, from the request to the result."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

import numpy as np

from model_core.analysis import outcomes
from model_core.analysis.judgement import fits
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting import covariance, defaults, earlier, search, today, verdicts
from model_core.fitting.curves import FittedCurve, fitted_curves
from model_core.fitting.losses import Loss, NegativeBinomial, Squares
from model_core.fitting.objective import Objective
from model_core.fitting.records import Request, Result
from model_core.fitting.reports import Reports, lined_up, reaching
from model_core.fitting.space import Space
from model_core.model.expressions import Array
from model_core.progress import Progress
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import Estimate, Spread
from model_core.scenario.varied import assigned
from model_core.warning import Warning, each_once, warning


def fit(request: Request, progress: Progress = lambda done, doing: None) -> Result:
    """`epiheed.use_cases.fitting` has chosen the request's method and its free parameters."""
    assert request.method
    method, free = request.method, {name: request.bounds.get(name) for name in request.free or ()}
    progress(0.0, Fact("fitting.getting-ready"))
    given = Scenario.from_dict(request.scenario)
    sets_today = request.from_today or today.has_one(given)
    setting = edits.setting_alone(given) if sets_today else given
    request = request.model_copy(update={"until": today.until(given, request.until)})
    as_given = request.observed
    if sets_today:
        request = request.model_copy(update={"observed": earlier.as_fitted(setting, request)})
    series = _series(setting, request)
    last_row = max(int(reports.rows[reports.fitted - 1]) for reports in series)
    scenario, last = reaching(setting, last_row), setting.start + timedelta(days=last_row)
    space = Space.of(scenario, free, last)
    losses = _losses(request, series)
    before = fitted_curves(scenario, request.observed, None, request.until, request.since)
    starting = np.array([defaults.current_value(scenario, target) for target in space.targets])

    point, precision = _searched(space, losses, starting, request.seed, progress)
    spread = covariance.inverted(precision)
    estimates = _estimates(space, point, spread)
    values = [estimate.value for estimate in estimates.values()]
    fitted = assigned(scenario, dict(zip(space.targets, values, strict=True)))
    fitted = today.with_days_ahead(fitted, given, last) if sets_today else fitted

    curves = fitted_curves(fitted, request.observed, None, request.until, request.since)
    backtests = [verdicts.backtest(reports, curve) for reports, curve in zip(series, curves, strict=True)]
    misses = [verdicts.miss(reports, curve) for reports, curve in zip(series, curves, strict=True)]
    implied = fits.implied(Run(fitted), last)
    # Warnings go into the link, so they repeat no count and no name from the user's file.
    nouns = [outcomes.noun(setting.declaration, reports.observed.output) for reports in series]
    poor = {noun: miss.part for noun, miss in zip(nouns, misses, strict=True) if miss.is_poor}
    grave = [warning("poor-fit", nouns=list(poor), misses=list(poor.values()))] if poor else []
    grave += fits.implausible(implied, Run(scenario))
    beaten = [noun for noun, test in zip(nouns, backtests, strict=True) if test and test.rmse >= test.naive_rmse]
    warnings = [
        verdicts.whose_reports(given) if grave else None,
        *grave,
        *verdicts.on_bounds(space, point),
        *verdicts.late_start(space, point),
        *(() if poor else verdicts.unidentified(space, point, precision, spread)),
        warning("no-better-than-naive", nouns=list(dict.fromkeys(beaten))) if beaten else None,
    ]
    notes = [*_notes(setting, space, starting), *(n for loss in losses for n in (*loss.reports.notes, *loss.notes))]
    progress(1.0, Fact("fitting.done"))
    result = Result(
        method=method,
        scenario=fitted.to_dict(),
        estimates=estimates,
        rmse=_rmse(curves),
        rmse_by_series=tuple(_rmse([curve]) for curve in curves),
        rmse_before=tuple(_rmse([curve]) for curve in before),
        warnings=tuple(each_once(warnings if sets_today else [*warnings, *notes])),
        spread=Spread(
            names=space.names,
            bounds=space.bounds.tolist(),
            scales=tuple("log" if log else "linear" for log in space.log),
            centre=tuple(values),
            covariance=(spread * np.outer(space.widths, space.widths)).tolist(),
            anchors=tuple(anchor for reports in series for anchor in reports.anchors()),
        ),
        backtests=tuple(backtests),
        series=tuple((one.series.label, one.output) for one in request.observed),
        misses=tuple(miss.part for miss in misses),
        implies=implied.fact,
        notes=tuple(each_once(notes)) if sets_today else (),
    )
    if not sets_today:
        return result
    result = today.from_today(result, given, losses)
    return result if request.observed == as_given else earlier.with_totals_so_far(result, as_given)


def _searched(
    space: Space, losses: Sequence[Loss], starting: Array, seed: int, progress: Progress
) -> tuple[Array, Array]:
    """The best point, and the precision with which the reports fix it."""
    searching = True
    budget = search.global_runs(len(starting))

    def report(runs: int) -> None:
        if searching:
            progress(0.7 * min(runs / budget, 1), Fact("fitting.searching"))
        else:
            progress(0.7 + 0.3 * runs / (runs + budget / 8), Fact("fitting.refining"))

    objective = Objective(space, losses, report)
    point = search.explored(objective, space.point(starting), seed)
    searching, objective.runs = False, 0
    point = search.refined(objective, space.point(starting), point)
    return point, covariance.precision(objective, point)


def _series(scenario: Scenario, request: Request) -> list[Reports]:
    if request.since and request.until and request.since > request.until:
        raise InputError(Fact("fitting.dates-reversed", since=request.since, until=request.until))
    series = [lined_up(scenario, observed, request.since, request.until) for observed in request.observed]
    for i, reports in enumerate(series):
        if any(reports.observed.series == earlier.observed.series for earlier in series[:i]):
            raise InputError(Fact("fitting.series-twice", series=reports.name))
        if reports.fitted < 2:
            raise InputError(Fact("fitting.few-reports", series=reports.name))
        if not reports.values[: reports.fitted].any():
            raise InputError(Fact("fitting.all-zero", series=reports.name))
    return series


def _losses(request: Request, series: Sequence[Reports]) -> list[Loss]:
    kind = Squares if request.method == "least-squares" else NegativeBinomial
    losses: list[Loss] = [kind(reports.without_held_back()) for reports in series]
    if (count := sum(len(loss.values) for loss in losses)) < (needed := len(request.free or ()) + 2):
        raise InputError(Fact("fitting.few-counts", count=count, needed=needed))
    return losses


def _estimates(space: Space, point: Array, spread: Array) -> dict[str, Estimate]:
    reach = covariance.Z_95 * np.sqrt(np.diag(spread))
    table = space.values(np.clip(np.stack([point, point - reach, point + reach], axis=1), 0, 1)).tolist()
    return {
        name: Estimate(value=value, low=low, high=high)
        for name, (value, low, high) in zip(space.names, table, strict=True)
    }


def _rmse(curves: Sequence[FittedCurve]) -> float:
    return verdicts.rmse(np.concatenate([curve.residuals[: curve.fitted] for curve in curves]))


def _notes(given: Scenario, space: Space, starting: Array) -> Iterator[Warning]:
    if space.scenario.end != given.end:
        yield warning("run-lengthened", end=space.scenario.end, before=given.end)
    if given.has_intervention:
        yield warning("intervention-as-history")
    for label, value, (low, high) in zip(space.labels, starting, space.bounds, strict=True):
        if not low <= value <= high:
            yield warning("outside-bounds", label=label, value=value)
