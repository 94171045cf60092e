"""Fit a scenario to reported counts. Whoever asks, the method and its defaults are chosen here."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from functools import partial

from epiheed.words.templates import Sentence
from epiheed.words.warnings import worded
from model_core import formatting
from model_core.analysis import outcomes
from model_core.errors import InputError, quoted
from model_core.fitting import defaults, earlier, recent, reports, today
from model_core.fitting import fit as constant_rates
from model_core.fitting.following import follow
from model_core.fitting.records import Observed, Progress, Request, Result
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import FOLLOW, Method
from model_core.warning import Warning, warning

_TOO_MANY = Sentence(
    "The reports hold {count} {noun}, which cannot have come from {population} people. Check the population, and "
    "whether the counts are new or a running total.",
    count=partial(formatting.people, digits=15),
    population=partial(formatting.people, digits=15),
)


def fit(request: Request, progress: Progress = lambda done, doing: None) -> Result:
    given, has_free = Scenario.from_dict(request.scenario), request.free is not None or bool(request.bounds)
    for one in request.observed:
        reports.check(given.declaration, one)
    method, obstacle = method_for(given, request.observed, request.method, has_free=has_free)
    if method == FOLLOW and has_free:
        raise InputError(
            "Following the reports takes no free parameters or bounds. Leave them out, or change the method."
        )
    if method == FOLLOW and obstacle:
        raise InputError(f"{worded(obstacle)} Choose the negative binomial or least squares.")
    request = request.model_copy(update={"method": method, "until": today.until(given, request.until)})
    is_recent = request.end or (recent.has_placeholder_dates(given) and not (has_free or request.since))
    if method == FOLLOW or is_recent:
        _check_population(given, request)
    if method == FOLLOW:
        return follow.follow(request, progress)
    if is_recent:
        result = recent.fit_recent(request, progress)
    else:
        result = constant_rates.fit(_on_its_own_dates(given, request), progress)
    if obstacle:
        notes = (warning("constant-rates-instead", warning=obstacle), *result.notes)
        return result.model_copy(update={"notes": notes})
    return result


def _check_population(given: Scenario, request: Request) -> None:
    """Only for one outbreak. Over years, in a model of the user's own, people may fall ill again and again."""
    for one in request.observed:
        count = one.fraction * earlier.reported_by(one, request.until or date.max)
        if one.series.kind != "current" and count > given.population:
            noun = outcomes.noun(given.declaration, one.output)
            raise InputError(_TOO_MANY(count=count, noun=noun, population=given.population))


def sets_out_to_follow(given: Scenario, named: str | None, *, has_free: bool) -> bool:
    """The outbreak model follows the reports, unless another method, free parameters or bounds are given."""
    return named == FOLLOW or (named is None and follow.is_for(given) and not has_free)


def method_for(
    given: Scenario, observed: Sequence[Observed], named: Method | None, *, has_free: bool
) -> tuple[Method, Warning | None]:
    """The one that is named, or else the model's own; and what stands in the way, if that is to follow the reports."""
    if not sets_out_to_follow(given, named, has_free=has_free):
        return named or "least-squares", None
    obstacle = follow.obstacle(given, observed)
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
        raise InputError(f"{quoted(name)} has bounds, but is not among the free parameters.")
    for name in (name for name in free if free.count(name) > 1):
        raise InputError(f"{quoted(name)} is free twice. Keep one.")
    return request.model_copy(update={"scenario": given.to_dict(), "free": free, "from_today": from_today})
