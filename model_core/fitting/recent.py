"""Brings constant rates to an outbreak that is under way, from its latest reports or from just the cases so far.

They cannot follow months in which behaviour changed, and what matters next is how it spreads now. So only the
last weeks are fitted, in a run that begins shortly before them.
"""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting import defaults, earlier, today
from model_core.fitting.fit import fit
from model_core.fitting.records import Observed, Request, Result
from model_core.library.presets import PRESETS
from model_core.progress import Progress
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.targets import InitialCount
from model_core.scenario.varied import assigned
from model_core.warning import warning

_FITTED_DAYS, _MOST_DAYS, _FEWEST_REPORTS = 56, 182, 5
"""Sparse reports are followed further back, up to a limit."""
_SETTLING_DAYS, _UNSEEN_DAYS = 21, 7
"""How long the run goes before the fitted reports: in the midst of an outbreak, and at its very start."""
_LONGEST_GROWTH = 120


def fit_recent(request: Request, progress: Progress) -> Result:
    """The scenario takes its dates from the reports. `until` is today, by default the day of the last report."""
    given, observed, until = Scenario.from_dict(request.scenario), request.observed, request.until
    since, last, began = _window(observed, until)
    start = since - timedelta(_UNSEEN_DAYS if since == began else _SETTLING_DAYS)
    start = min(start, since - _usual_gap(observed))
    now = until or last
    setting = edits.with_start(edits.setting_alone(given), start).replace(
        end=request.end or today.usual_end(given, now)
    )
    setting = _with_earlier_cases_immune(setting, observed)
    recent = [
        earlier.as_new_counts(one)
        for one in observed
        if earlier.reported_by(one, last) > earlier.reported_by(one, since - timedelta(1))
    ]
    if not recent:
        raise InputError(Fact("fitting.nothing-new", dates=(since, last)))
    free = defaults.default_free(setting, recent, now)
    if (count := sum(since <= day <= last for one in recent for day in one.series.dates)) < len(free) + 2:
        raise InputError(Fact("fitting.few-new-counts", needed=len(free) + 2, count=count))
    window = {
        "scenario": setting.replace(today=now, **edits.intervention(given)).to_dict(),
        "observed": tuple(one.until(setting.end) for one in recent),
        "free": tuple(free),
        "bounds": {f"initial.{setting.declaration.seed}": _first_cases(setting)},
        "since": since,
    }
    result = fit(request.model_copy(update=window), progress)
    idle = [one for one in observed if earlier.as_new_counts(one) not in recent]
    notes = [warning("series-left-out", series=one.series.label) for one in idle]
    return earlier.with_totals_so_far(result.model_copy(update={"notes": (*notes, *result.notes)}), observed)


def has_placeholder_dates(scenario: Scenario) -> bool:
    preset = PRESETS[scenario.preset] if scenario.preset else None
    return bool(preset and preset.is_disease and not scenario.fit and str(scenario.start) == preset.scenario["start"])


def in_time_for(given: Scenario, observed: Sequence[Observed]) -> Scenario:
    """If the reports are from another time, the setting is moved to start just before them."""
    _, last, began = _window(observed, None)
    if given.start <= last and began <= given.end:
        return given
    moved = edits.with_start(edits.setting_alone(given), began - timedelta(_UNSEEN_DAYS))
    return moved.replace(**edits.intervention(given))


def _window(observed: Sequence[Observed], until: date | None) -> tuple[date, date, date]:
    """The first and last date to fit, and that of the first count above 0."""
    reports = [
        (day, value, one.series)
        for one in observed
        for day, value in zip(one.series.dates, one.series.values, strict=True)
        if day <= (until or date.max)
    ]
    began = min((day for day, value, _ in reports if value > 0), default=None)
    if began is None:
        raise InputError(Fact("fitting.no-count-by", until=until) if until else Fact("fitting.no-count"))
    days = sorted({day for day, _, _ in reports})
    last = days[-1]
    since = max(
        min(last - timedelta(_FITTED_DAYS - 1), days[-_FEWEST_REPORTS:][0]), last - timedelta(_MOST_DAYS), began
    )
    # The first report of a running total is no new count: it holds whatever came before.
    opening = [s.dates[0] for _, _, s in reports if s.kind == "cumulative" and s.values[0] and s.dates[0] >= since]
    if opening and min(opening) == since:
        since, began = since + timedelta(1), began + timedelta(began == since)
    return since, last, began


def _first_cases(setting: Scenario) -> tuple[float, float]:
    """Their bounds. In the midst of an outbreak, far more are infected than at its start."""
    first = setting.declaration.names[0]
    susceptible = float(timeline.initial_state(setting)[first]) + setting.initial.get(setting.declaration.seed, 0)
    return 0.01, max(susceptible / 4, 1)


def _usual_gap(observed: Sequence[Observed]) -> timedelta:
    """A report covers the days since the one before, and the run must hold them."""
    gaps = [np.diff([day.toordinal() for day in one.series.dates]) for one in observed]
    return timedelta(max((int(np.median(gap)) for gap in gaps if gap.size), default=1))


def _with_earlier_cases_immune(setting: Scenario, observed: Sequence[Observed]) -> Scenario:
    model = setting.declaration
    cases = [one for one in observed if outcomes.count_of(one.output) in ("cases", "infections")]
    if not (cases and model.immune and model.holds_the_immune not in setting.initial):
        return setting
    already, before = setting.immune or 0, max(earlier.reported_by(cases[0], setting.start), 0) / setting.population
    added = earlier.made_immune(before, already)
    return setting.replace(immune=float(f"{already + added:.4g}")) if added else setting


def total_so_far(scenario: Scenario) -> str:
    """The total that a number of cases so far is taken for."""
    counts = scenario.declaration.counts
    return "cumulative_" + next(count for count in ("cases", "admissions", "infections") if count in counts)


def cases_so_far(scenario: Scenario) -> int | None:
    """The number from which `from_cases_so_far` made this setting, if it did. Nothing else stores that number."""
    if scenario.fit or not scenario.today:
        return None
    by_today = Run(scenario.baseline).by_today(total_so_far(scenario))
    if (cases := round(by_today)) < 1 or not np.isclose(by_today, cases, rtol=1e-4):
        return None
    try:
        again = from_cases_so_far(scenario, cases, scenario.today, scenario.end)
    except InputError:
        return None
    return cases if (again.start, again.initial) == (scenario.start, scenario.initial) else None


def from_cases_so_far(given: Scenario, cases: float, now: date, end: date) -> Scenario:
    """With the setting's own rates, an outbreak that has grown from one person to so many cases by today.

    If one person would take too long, or never get there, it starts from more.
    """
    from scipy.optimize import brentq

    model = given.declaration
    total, seed = total_so_far(given), InitialCount((model.seed,))

    def begun(days: int, infected: float) -> Scenario:
        moved = edits.with_start(edits.setting_alone(given), now - timedelta(days)).replace(today=now, end=end)
        return assigned(moved, {seed: infected})

    days = max(int((Run(begun(_LONGEST_GROWTH, 1))[total][: _LONGEST_GROWTH + 1] <= cases).sum()) - 1, 1)
    others = sum(count for name, count in given.starting.items() if name in model.names[1:] and name != model.seed)
    most = (given.population - others) * (1 - 1e-6)

    def too_many(log_infected: float) -> float:
        return Run(begun(days, float(np.exp(log_infected)))).by_today(total) - cases

    # Where infections are counted, a seed of everybody leaves nobody to infect, so smaller ones are tried too.
    seeds = (most / 2**halvings for halvings in range(6))
    enough = next((size for size in seeds if size >= 1 and too_many(np.log(size)) >= 0), None)
    if enough is None:
        raise InputError(Fact("fitting.more-than-susceptible", cases=cases, people=max(most, 0)))
    infected = 1.0 if too_many(0) >= 0 else float(np.exp(brentq(too_many, 0, np.log(enough), xtol=1e-8)))
    return begun(days, float(f"{infected:.6g}"))
