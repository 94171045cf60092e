"""One whole fit that follows the reports, from the request to the result."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from model_core.analysis.judgement import fits
from model_core.analysis.judgement.intervention import what_if
from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.fitting import earlier, today, verdicts
from model_core.fitting.covariance import Z_95
from model_core.fitting.curves import fitted_curves
from model_core.fitting.following import estimate, remarks, track
from model_core.fitting.following.fitted import Followed, followed
from model_core.fitting.following.prior import REPLACED, rounded
from model_core.fitting.records import Backtest, Observed, Progress, Request, Result
from model_core.fitting.reports import lined_up
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import FOLLOW, Estimate
from model_core.warning import Warning, each_once, warning


def is_for(given: Scenario) -> bool:
    """Whether following the reports is its model's own method."""
    return given.model == "outbreak"


def obstacle(given: Scenario, observed: Sequence[Observed]) -> Warning | None:
    """Why these reports cannot be followed, if they cannot."""
    counts = [count_of(one.output) for one in observed]
    if not is_for(given):
        return warning("model-cannot-follow")
    if None in counts:
        return warning("current-number")
    if counts.count("deaths") > 1 or len(counts) - counts.count("deaths") > 1:
        return warning("too-many-series")
    return None


def follow(request: Request, progress: Progress) -> Result:
    """The scenario takes its dates from the reports. `until` is today, by default the day of the last report."""
    given, observed, until = Scenario.from_dict(request.scenario), request.observed, request.until
    progress(0.0, "Following the reports")
    own = edits.setting_alone(given)
    found = followed(own, observed, until, request.since)
    primary, fit = found.prior.series[0], found.scenario.fit
    assert fit
    fitted = [weeks.observed for weeks in found.prior.series]
    all_weeks = next(reports.weeks for reports in found.reports if reports.weeks.count == primary.count)
    trials = track.tested(own, fitted, all_weeks, progress) if request.track_record else []

    estimates = _estimates(found) if found.prior.is_estimated else {}
    warnings = (*remarks.warnings(found), *remarks.of_track_record(trials))
    kept = {name: one for name, one in estimates.items() if "@" not in name}
    record = track.record(trials) if request.track_record else None
    fit = fit.model_copy(update={"estimates": kept, "warnings": warnings, "track_record": record})
    now = until or fit.last
    setting = earlier.meeting_the_totals(found.scenario.replace(fit=fit), fitted)
    scenario = setting.replace(today=now, end=request.end or today.usual_end(given, now), **edits.intervention(given))

    errors = [weeks.counts - counts for weeks, counts in zip(found.prior.series, found.expected, strict=True)]
    unfitted = zip(found.prior.series, estimate.expected(found.prior, found.prior.mean[:, None]), strict=True)
    whole = [next(one for one in observed if one.output == part.output) for part in fitted]
    progress(1.0, "Done")
    return Result(
        method=FOLLOW,
        scenario=scenario.to_dict(),
        estimates=estimates,
        rmse=verdicts.rmse(np.concatenate(errors)),
        rmse_by_series=tuple(map(verdicts.rmse, errors)),
        rmse_before=tuple(verdicts.rmse(weeks.counts - counts[:, 0]) for weeks, counts in unfitted),
        warnings=tuple(each_once([what_if(scenario), *warnings])),
        spread=None,
        backtests=tuple(_backtest(scenario, one) for one in whole),
        series=tuple((one.series.label, one.output) for one in fitted),
        misses=tuple(matched.miss for matched in fit.series),
        implies=fits.implied(Run(scenario.baseline), fit.last).in_words,
        notes=(*_replaced(own, fit.last), *remarks.notes(found, observed)),
        track_record=tuple(trials),
    )


def _estimates(found: Followed) -> dict[str, Estimate]:
    """The mean reproduction number of each fitted week, by its last day; and then the latest values."""
    assumed, centre = found.prior, found.posterior.centre
    start = assumed.setting.start
    first_rows = [max((day - start).days, 1) for day in assumed.starts]
    ends = [*(day - timedelta(1) for day in assumed.starts[1:]), assumed.setting.end]

    def logs(points: Array) -> Array:
        runs = estimate.runs_at(assumed, points)
        numbers = [week.mean(axis=0) for week in np.split(runs.series(R_T), first_rows)[1:]]
        fatality = [runs.segments[-1].values["fatality"]] if "fatality" in assumed.steps else []
        return np.asarray(np.log(np.vstack([*numbers, numbers[-1], *fatality]) + 1e-30))

    values = np.exp(logs(centre[:, None])[:, 0])
    reach = np.exp(Z_95 * np.linalg.norm(estimate.slopes(logs, centre) @ found.posterior.root, axis=1))
    names = [*(f"{R_T}@{day}" for day in ends), R_T, "fatality"]
    estimates = {
        name: Estimate(value=rounded(value, 4), low=rounded(value / factor, 4), high=rounded(value * factor, 4))
        for name, value, factor in zip(names, values, reach, strict=False)
    }
    if "fatality" in estimates:
        estimates["fatality"] = estimates["fatality"].model_copy(update={"high": min(estimates["fatality"].high, 1)})
    return estimates


def _backtest(scenario: Scenario, observed: Observed) -> Backtest | None:
    """On any reports after today, as far as the run goes."""
    assert scenario.today
    if not any(scenario.today < day <= scenario.end for day in observed.series.dates):
        return None
    setting, counts = scenario.baseline.without_today, earlier.as_new_counts(observed.until(scenario.end))
    since = setting.start + timedelta(1)
    (curve,) = fitted_curves(setting, [counts], None, scenario.today, since)
    return verdicts.backtest(lined_up(setting, counts, since, scenario.today), curve)


def _replaced(own: Scenario, last: date) -> list[Warning]:
    """The parts of the setting that cannot stand beside values from the reports."""
    lost = [
        phase.start
        for phase in own.phases
        if phase.parameters.keys() & set(REPLACED) or (phase.restart is not None and phase.start <= last)
    ]
    return [warning("phases-replaced", starts=lost)] if lost else []
