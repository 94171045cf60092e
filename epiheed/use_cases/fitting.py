"""Fit a scenario to reported counts. Whoever asks, the method and its defaults are chosen here."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta

from model_core.analysis import outcomes
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.fitting import defaults, earlier, recent, reports, stored_reports, today
from model_core.fitting import fit as constant_rates
from model_core.fitting.following import follow
from model_core.fitting.following.disease import Disease
from model_core.fitting.records import Observed, Request, Result
from model_core.progress import Progress
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.fitted import FOLLOW, Method
from model_core.warning import Warning, warning

_YEAR = timedelta(365)


def fit(request: Request, progress: Progress = lambda done, doing: None) -> Result:
    given, has_free = Scenario.from_dict(request.scenario), request.free is not None or bool(request.bounds)
    for one in request.observed:
        reports.check(given.declaration, one)
    is_wanted = request.end and not request.method and not has_free  # as by My outbreak, whatever the model
    method, obstacle = method_for(given, request.observed, FOLLOW if is_wanted else request.method, has_free=has_free)
    if is_wanted and obstacle:
        method = "least-squares"
    if method == FOLLOW and has_free:
        raise InputError(Fact("fitting.following-frees-none"))
    if method == FOLLOW and obstacle:
        raise InputError(Fact("fitting.cannot-follow", obstacle=obstacle.code))
    request = request.model_copy(update={"method": method, "until": today.until(given, request.until)})
    request, notes = _without_strays(request)
    is_recent = request.end or (recent.has_placeholder_dates(given) and not (has_free or request.since))
    if method == FOLLOW or is_recent:
        _check_population(given, request)
    if method == FOLLOW:
        result = follow.follow(request, progress)
    elif is_recent:
        result = recent.fit_recent(request, progress)
    else:
        result = constant_rates.fit(_on_its_own_dates(given, request), progress)
    if obstacle:
        notes.insert(0, warning("constant-rates-instead", warning=obstacle))
    late = _set_too_late(given) if "fit" in result.scenario else []
    result = stored_reports.added_to(result, request.observed)
    return result.model_copy(update={"warnings": (*late, *result.warnings), "notes": (*notes, *result.notes)})


def _set_too_late(given: Scenario) -> list[Warning]:
    """Values that describe the disease or the place, and so were most likely meant for the fitted weeks too."""
    model = given.declaration
    campaign = model.levers if any(lever.measure for lever in model.levers.values()) else model.campaign_levers
    if not (names := [name for name in given.names if name not in campaign]):
        return []
    example = timeline.values_on(given, given.first_day, ())[names[0]]
    return [warning("set-after-reports", names=names, name=names[0], value=example)]


def _without_strays(request: Request) -> tuple[Request, list[Warning]]:
    """A total is judged by the reports up to the last fitted date alone, as is everything else in a fit."""
    observed, notes = [], []
    for one in request.observed:
        is_total = one.series.kind == "cumulative"
        dates = (one.until(request.until or date.max) if is_total else one).stray_dates
        observed.append(one.without(dates))
        if dates and is_total:
            notes.append(warning("stray-cells", series=one.series.label, dates=dates))
        elif dates:
            notes.append(warning("stray-date", series=one.series.label, date=dates[0]))
    return request.model_copy(update={"observed": tuple(observed)}), notes


def _check_population(given: Scenario, request: Request) -> None:
    """Only for one outbreak. Over years, where immunity does not last, people may fall ill again and again."""
    wanes = Disease(given).waning
    for one in request.observed:
        last = min(request.until or date.max, one.series.dates[-1])
        forgotten = earlier.reported_by(one, last - _YEAR) if wanes else 0
        count = one.fraction * (earlier.reported_by(one, last) - forgotten)
        if one.series.kind != "current" and count > given.population:
            noun = outcomes.noun(given.declaration, one.output)
            raise InputError(Fact("fitting.more-than-population", count=count, noun=noun, population=given.population))


def sets_out_to_follow(given: Scenario, named: str | None, *, has_free: bool) -> bool:
    """A model that declares how follows the reports, unless another method, free parameters or bounds are given."""
    return named == FOLLOW or (named is None and follow.is_usual(given) and not has_free)


def method_for(
    given: Scenario, observed: Sequence[Observed], named: Method | None, *, has_free: bool
) -> tuple[Method, Warning | None]:
    """The one that is named, or else the model's own; and what stands in the way, if that is to follow the reports."""
    if not sets_out_to_follow(given, named, has_free=has_free):
        return named or "least-squares", None
    obstacle = follow.obstacle(observed)
    return "least-squares" if obstacle and not named else FOLLOW, obstacle


def _on_its_own_dates(given: Scenario, request: Request) -> Request:
    if recent.has_placeholder_dates(given):
        given = recent.in_time_for(given, request.observed)
    from_today = today.is_set_by_default(given) if request.from_today is None else request.from_today
    free = request.free
    if free is None:
        setting = edits.setting_alone(given) if from_today else given
        free = tuple(defaults.default_free(setting, request.observed, request.until))
    for name in request.bounds.keys() - free:
        raise InputError(Fact("fitting.not-free", name=excerpt(name)))
    for name in (name for name in free if free.count(name) > 1):
        raise InputError(Fact("fitting.free-twice", name=excerpt(name)))
    return request.model_copy(update={"scenario": given.to_dict(), "free": free, "from_today": from_today})
