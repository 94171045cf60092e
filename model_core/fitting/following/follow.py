"""One whole fit that follows the reports, from the request to the result."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from model_core.analysis.judgement import fits
from model_core.analysis.judgement.intervention import what_if
from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.facts import Fact
from model_core.fitting import earlier, today, verdicts
from model_core.fitting.covariance import Z_95
from model_core.fitting.curves import fitted_curves
from model_core.fitting.following import estimate, remarks, track
from model_core.fitting.following.beginning import replaced
from model_core.fitting.following.fitted import Followed, followed
from model_core.fitting.following.prior import rounded
from model_core.fitting.records import Backtest, Observed, Request, Result
from model_core.fitting.reports import lined_up
from model_core.model.expressions import Array
from model_core.model.transmission import transmission, with_a_factor
from model_core.progress import Progress, loops_as_one
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import FOLLOW, Estimate, moving
from model_core.warning import Warning, each_once, warning

_USUAL_BATCHES = 8
"""Of runs, in a fit. It is only slow enough to report on if they are stiff."""


def is_usual(given: Scenario) -> bool:
    """Whether its model declares how to follow the reports, or it has followed them before."""
    return bool(given.declaration.follow or given.walk)


def obstacle(observed: Sequence[Observed]) -> Warning | None:
    """Why these reports cannot be followed, if they cannot."""
    counts = [count_of(one.output) for one in observed]
    if None in counts:
        return warning("current-number")
    if counts.count("deaths") > 1 or len(counts) - counts.count("deaths") > 1:
        return warning("too-many-series")
    return None


def follow(request: Request, progress: Progress) -> Result:
    """The scenario takes its dates from the reports. `until` is today, by default the day of the last report."""
    given, observed, until = Scenario.from_dict(request.scenario), request.observed, request.until
    progress(0.0, Fact("fitting.following"))
    own, notes = edits.setting_alone(given), list[Warning]()
    if not transmission(own.declaration):
        own = own.replace(model=with_a_factor(own.declaration))
        notes.append(warning("factor-added", name=transmission(own.declaration)))
    with loops_as_one(_USUAL_BATCHES, progress):
        found = followed(own, observed, until, request.since)
    fit, fitted = found.scenario.fit, [weeks.observed for weeks in found.prior.series]
    assert fit
    as_given = [one for one in observed if one.output in {part.output for part in fitted}]
    trials = track.tested(own, as_given, found.primary, progress) if request.track_record else []

    estimates = _estimates(found)
    warnings = (*remarks.warnings(found, observed), *remarks.of_track_record(trials))
    kept = {name: one for name, one in estimates.items() if "@" not in name}
    record = track.record(trials) if request.track_record else None
    fit = fit.model_copy(update={"estimates": kept, "warnings": warnings, "track_record": record})
    now = until or fit.last
    setting = earlier.meeting_the_totals(found.scenario.replace(fit=fit), fitted)
    scenario = setting.replace(today=now, end=request.end or today.usual_end(given, now), **edits.intervention(given))

    errors = [weeks.counts - counts for weeks, counts in zip(found.prior.series, found.expected, strict=True)]
    unfitted = zip(found.prior.series, estimate.expected(found.prior, found.prior.mean[:, None]), strict=True)
    reports = {one.output: one.series for one in observed}
    whole = [one.model_copy(update={"series": reports[one.output]}) for one in fitted]
    progress(1.0, Fact("fitting.done"))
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
        implies=fits.implied(Run(scenario.baseline), fit.last).fact,
        notes=(*notes, *_replaced(own, fit.last), *remarks.notes(found, observed)),
        track_record=tuple(trials),
    )


def _estimates(found: Followed) -> dict[str, Estimate]:
    """The mean reproduction number of each fitted week, by its last day; and then the latest values."""
    assumed, centre = found.prior, found.posterior.centre
    start = assumed.setting.start
    first_rows = [max((day - start).days, 1) for day in assumed.starts]
    ends = [*(day - timedelta(1) for day in assumed.starts[1:]), assumed.setting.end]
    _, *severity = moving(assumed.steps)

    def logs(deviations: Array) -> Array:
        runs = estimate.runs_at(assumed, centre[:, None] + found.posterior.root @ deviations)
        numbers = [week.mean(axis=0) for week in np.split(runs.series(R_T), first_rows)[1:]]
        latest = [runs.segments[-1].values[name] for name in severity]
        return np.asarray(np.log(np.vstack([*numbers, numbers[-1], *latest]) + 1e-30))

    values = np.exp(logs(np.zeros((len(centre), 1)))[:, 0])
    reach = np.exp(Z_95 * np.linalg.norm(estimate.slopes(logs, np.zeros(len(centre))), axis=1))
    highest = {f"{R_T}@{day}": np.inf for day in ends} | {R_T: np.inf}
    highest |= {name: assumed.setting.declaration.parameters[name].allowed[1] for name in severity}
    return {
        name: Estimate(value=rounded(value, 4), low=rounded(value / by, 4), high=rounded(min(value * by, most), 4))
        for (name, most), value, by in zip(highest.items(), values, reach, strict=True)
    }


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
        if phase.parameters.keys() & set(replaced(own.declaration))
        or (phase.restart is not None and phase.start <= last)
    ]
    return [warning("phases-replaced", starts=lost)] if lost else []
