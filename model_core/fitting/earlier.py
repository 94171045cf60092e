"""Counts from before a run starts. A running total holds them, though the model's own begins at nothing."""

from collections.abc import Sequence
from datetime import date, timedelta

from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.fitting.records import Observed, Request, Result
from model_core.scenario import Scenario

_NEGLIGIBLE = 0.01
_STAY_SUSCEPTIBLE = 0.2
"""At least this part of the susceptible stay so, however many cases came before the run."""
_DAYS_FOR_LAGS = 91
"""By when the deaths have caught up with the cases."""


def as_fitted(setting: Scenario, request: Request) -> tuple[Observed, ...]:
    """A running total that began before the run is fitted by its new counts, unless its start is itself estimated."""

    def began_earlier(one: Observed) -> bool:
        if not outcomes.is_total(one.output) or f"initial.{one.output}" in (request.free or ()):
            return False
        unexplained = reported_by(one, setting.start) - setting.initial.get(one.output, 0)
        return one.series.kind == "cumulative" and unexplained > _NEGLIGIBLE * reported_by(
            one, request.until or date.max
        )

    return tuple(as_new_counts(one) if began_earlier(one) else one for one in request.observed)


def as_new_counts(observed: Observed) -> Observed:
    count = outcomes.count_of(observed.output)
    return observed.model_copy(update={"output": f"daily_{count}"}) if count else observed


def reported_by(observed: Observed, by: date) -> float:
    """What had been reported by a date, scaled up from the share that is reported."""
    return observed.series.total_by(by) / observed.fraction


def made_immune(infected: float, immune: float) -> float:
    """What those infected before the run add to the immune. All three are shares of the population."""
    return min(infected, (1 - _STAY_SUSCEPTIBLE) * (1 - immune))


def with_totals_so_far(result: Result, observed: Sequence[Observed]) -> Result:
    scenario = meeting_the_totals(Scenario.from_dict(result.scenario), observed)
    return result.model_copy(update={"scenario": scenario.to_dict()})


def meeting_the_totals(scenario: Scenario, observed: Sequence[Observed]) -> Scenario:
    """Running totals start from what came before the run, so that they meet the reports on the last fitted date.

    One that was not reported is given the same proportion of earlier counts as the first that was.
    """
    assert scenario.fit
    last = scenario.fit.last
    run = Run(scenario.baseline.replace(today=None, end=last + timedelta(_DAYS_FOR_LAGS)))
    within = {total: float(run[total][(last - scenario.start).days] - run[total][0]) for total in run.model.totals}
    before = {
        f"cumulative_{count}": max(reported_by(one, last) - within[f"cumulative_{count}"], 0)
        for one in observed
        if (count := outcomes.count_of(one.output)) and reported_by(one, scenario.start) > 0
    }
    in_all = {total: float(run[total][-1] - run[total][0]) for total in within}
    ratio = next((count / in_all[total] for total, count in before.items() if in_all[total] >= 1), 0)
    reported = {f"cumulative_{outcomes.count_of(one.output)}" for one in observed}
    before |= {total: ratio * count for total, count in in_all.items() if ratio and total not in reported}
    moved = scenario.replace(initial={**scenario.initial, **{total: round(n, 2) for total, n in before.items()}})
    return moved.replace(fit=scenario.fit.model_copy(update={"setting": moved.history(last)}))
