"""Finds every reason why a well-formed scenario cannot be run."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model_core import limits
from model_core.errors import InputError, Location, Problem, excerpt, unknown
from model_core.facts import Fact
from model_core.model.declaration import Parameter
from model_core.model.expressions import Values
from model_core.model.transmission import transmission
from model_core.scenario import campaign_checks
from model_core.scenario.campaigns import with_campaigns
from model_core.scenario.schema import Entries
from model_core.scenario.timeline import in_force, new_values, phases_begun, segments, values_on

ROUNDING = 1 + 1e-12
"""A product or a sum may pass its bound by this factor, so that 0.1 + 0.2 + 0.7 counts as 1."""


def check(scenario: Entries) -> None:
    """Raises an error that lists the problems. Values are combined only once each is sound by itself."""
    finders = (_dates, _immune, _people, _entries, _reach, _fit, campaign_checks.problems)
    problems = [*islice(chain.from_iterable(find(scenario) for find in finders), limits.PROBLEMS)]
    if not problems and scenario.declaration.at_most_one:  # the only way that sound values combine badly unscaled
        problems = [*_combined(scenario.baseline)]
    if not problems and scenario.has_intervention:
        problems = [*_combined(scenario)]
    if not problems:
        problems = [*_combined_in_options(scenario)]
    if problems:
        raise InputError(*problems)


def allowed_draws(batch: Entries) -> NDArray[np.bool_]:
    """For a scenario that holds arrays of draws, which of them `check` would pass."""
    model = batch.declaration
    fine: Any = True
    for _, values, factors in _layers(batch):
        for name, value in values.items():
            fine = fine & _within(model.parameters[name], value)
        for factor in factors.values():
            fine = fine & (factor >= 0)
    for segment, in_force_now in new_values(segments(batch)):
        for name, combined in in_force_now.items():
            fine = fine & _within(model.parameters[name], combined)
        for shares in model.at_most_one:
            fine = fine & (sum(segment.values[share] for share in shares) <= ROUNDING)
    for _, state in _states(batch):
        for name in state.keys() - model.signals.keys():
            fine = fine & (state[name] >= 0)
        fine = fine & (sum(state.get(name, 0) for name in model.names[1:]) <= batch.population * ROUNDING)
    return np.asarray(fine)


def _within(parameter: Parameter, value: Any) -> Any:
    low, high = parameter.allowed
    return (value >= low) & (value <= high * ROUNDING)


def _dates(scenario: Entries) -> Iterator[Problem]:
    ends: tuple[Location, ...] = (("end",), ("start",))
    if scenario.days < 1:
        yield Problem(Fact("scenario.end-before-start", start=scenario.start, end=scenario.end), ends)
    if scenario.days > limits.DAYS:
        yield Problem(Fact("scenario.too-long", days=scenario.days, most=limits.DAYS), ends)
    if scenario.today and not scenario.start <= scenario.today < scenario.end:
        yield Problem(
            Fact("scenario.today-outside", today=scenario.today, start=scenario.start, end=scenario.end),
            (("today",), *ends),
        )
    for i, (earlier, later) in enumerate(pairwise(scenario.phases), 1):
        if later.start <= earlier.start:
            message = Fact("scenario.phases-out-of-order", later=later.start, earlier=earlier.start)
            yield Problem(message, (("phases", i, "start"), ("phases", i - 1, "start")))
    for i, change in enumerate(scenario.changes):
        if change.end and change.end < change.start:
            message = Fact("scenario.change-ends-first", change=i + 1, start=change.start, end=change.end)
            yield Problem(message, (("changes", i),))


def _fit(scenario: Entries) -> Iterator[Problem]:
    if not scenario.fit and (scenario.looking_back or scenario.expected):
        yield Problem(Fact("scenario.no-fit"), (("looking_back",),))
    # A fit that no longer holds may name anything, as the model may have been edited since.
    fit, known = scenario.fit, scenario.declaration.outputs
    if fit and (lacking := [output for output in fit.outputs if output not in known]) and scenario.valid_fit:
        yield Problem(Fact("scenario.fit-lacks-output", output=excerpt(lacking[0]), known=known), (("fit",),))
    # The order of a walk's steps is that of its root's rows, and a program that sorts a file's keys changes it.
    walk = scenario.walk
    if walk and len(walk.steps) > 1 and (name := transmission(scenario.declaration)) in list(walk.steps)[1:]:
        message = Fact("scenario.steps-out-of-order", name=name)
        yield Problem(message, (("fit", "walk", "steps"),))


def _states(scenario: Entries) -> Iterator[tuple[Location, Mapping[str, float]]]:
    yield ("initial",), scenario.starting
    for i, phase in enumerate(scenario.phases):
        if phase.restart is not None:
            yield ("phases", i, "restart"), phase.restart


def _immune(scenario: Entries) -> Iterator[Problem]:
    share, holder, blame = scenario.immune, scenario.declaration.holds_the_immune, (("immune",),)
    if share is None:
        return
    if not 0 <= share <= 1:
        yield Problem(Fact("scenario.immune-no-share", share=share), blame)
    elif holder is None:
        yield Problem(Fact("scenario.immune-have-no-place"), blame)
    elif holder in scenario.initial:
        yield Problem(Fact("scenario.immune-twice", name=holder), blame)


def _people(scenario: Entries) -> Iterator[Problem]:
    low, high = limits.POPULATION
    if not low <= scenario.population <= high:
        message = Fact("scenario.population", population=scenario.population, low=low, high=high)
        yield Problem(message, (("population",),))
        return
    for where, state in _states(scenario):
        if 0 <= (scenario.immune or 0) <= 1:
            yield from _state(scenario, where, state)


def _state(scenario: Entries, where: Location, state: Mapping[str, float]) -> Iterator[Problem]:
    model, population = scenario.declaration, scenario.population
    initial = where == ("initial",)
    when = (
        Fact("scenario.at-the-start")
        if initial
        else Fact("scenario.in-a-restart", day=scenario.phases[int(where[1])].start)
    )
    known = tuple(model.index) if initial else model.names
    for name, count in state.items():
        if name not in known:
            what = Fact("scenario.a-compartment", model=model.name)
            yield Problem(unknown(what, name, known), ((*where, name),))
        elif not 0 <= (abs(count) if name in model.signals else count) <= 1e15:
            below = Fact("scenario.count-below-zero", name=name, count=count, when=when)
            above = Fact("scenario.count-too-large", name=name, count=count, when=when)
            yield Problem(below if count < 0 else above, ((*where, name),))
    first, *others = model.names
    given = sorted((name for name in others if state.get(name, 0) > 0), key=state.__getitem__, reverse=True)
    placed = sum(state[name] for name in given)
    if placed > population * ROUNDING:
        too_large = [(*where, name) for name in given if state[name] > population]
        yield Problem(
            Fact("scenario.more-than-population", count=placed, names=given, when=when, population=population),
            (*too_large, ("population",), ("immune",), *((*where, name) for name in given)),
        )
    elif first in state and abs(state[first] + placed - population) > 1e-9 * population:
        yield Problem(
            Fact("scenario.not-the-rest", name=first, count=state[first], when=when, rest=population - placed),
            ((*where, first),),
        )


def _layers(scenario: Entries) -> Iterator[tuple[Location, Mapping[str, float], Mapping[str, float]]]:
    """Each place that holds values, with the factors beside it, in the order in which they apply."""
    yield ("parameters",), scenario.parameters, {}
    for i, phase in enumerate(scenario.phases):
        yield ("phases", i, "parameters"), phase.parameters, {}
    yield ("set",), scenario.values, scenario.factors
    for i, change in enumerate(scenario.changes):
        yield ("changes", i, "set"), change.values, change.factors


def _entries(scenario: Entries) -> Iterator[Problem]:
    model = scenario.declaration
    for where, values, factors in _layers(scenario):
        for location, numbers in ((where, values), ((*where[:-1], "scale"), factors)):
            for name, value in numbers.items():
                parameter, blame = model.parameters.get(name), ((*location, name),)
                if parameter is None:
                    what = Fact("scenario.a-parameter", model=model.name)
                    yield Problem(unknown(what, name, model.parameters), blame)
                elif numbers is factors and value < 0:
                    message = Fact("scenario.factor-below-zero", parameter=parameter.title, factor=value)
                    yield Problem(message, blame)
                elif numbers is values and not _within(parameter, value):
                    low, high = parameter.allowed
                    message = Fact("scenario.out-of-range", parameter=parameter.title, value=value, low=low, high=high)
                    yield Problem(message, blame)


def _reach(scenario: Entries) -> Iterator[Problem]:
    model = scenario.declaration
    for i, change in enumerate(scenario.changes):
        for name, share in change.reach.items():
            blame = (("changes", i, "reach", name),)
            if name not in model.parameters:
                yield Problem(unknown(Fact("scenario.a-parameter", model=model.name), name, model.parameters), blame)
            elif name not in model.reaching:
                title = model.parameters[name].title
                some = Fact("scenario.reach-is-for", parameter=title, names=list(model.reaching))
                yield Problem(some if model.reaching else Fact("scenario.no-reach", parameter=title), blame)
            elif not 0 <= share < 1:
                yield Problem(Fact("scenario.reach-no-share", change=i + 1, share=share), blame)
            elif change.end is None:
                yield Problem(Fact("scenario.reach-without-end", change=i + 1), blame)


def _combined(scenario: Entries) -> Iterator[Problem]:
    """The first date on which each parameter, or each set of shares, leaves its range."""
    model = scenario.declaration
    found: dict[object, Problem] = {}
    for segment, values in new_values(timeline := segments(scenario)):
        dated = len(timeline) > 1
        for name, value in values.items():
            if name not in found and not _within(model.parameters[name], value):
                found[name] = _scaled_too_far(scenario, model.parameters[name], float(value), segment.start, dated)
        for shares in model.at_most_one:
            if shares not in found and sum(segment.values[share] for share in shares) > ROUNDING:
                found[shares] = _too_many_shares(scenario, shares, segment.values, segment.start, dated)
    yield from found.values()


def _combined_in_options(scenario: Entries) -> Iterator[Problem]:
    for index, option in enumerate(scenario.options):
        for problem in _combined(with_campaigns(scenario, option.campaigns)):
            yield Problem(
                Fact("scenario.with-option", name=excerpt(option.name), problem=problem.fact), (("options", index),)
            )


def _scaled_too_far(scenario: Entries, parameter: Parameter, value: float, start: date, dated: bool) -> Problem:
    layers = (scenario.factors, *(change.factors for change in scenario.changes if in_force(change, start)))
    factors = [layer[parameter.name] for layer in layers if parameter.name in layer]
    cause = Fact("scenario.after-scaling", factors=factors) if factors else Fact("scenario.with-reach")
    if _within(parameter, values_on(scenario, start)[parameter.name]):
        cause = Fact("scenario.with-campaigns")
    title, (low, high) = parameter.title, parameter.allowed
    figures = 13 if 1 <= value / high <= 1.01 else 3  # enough to show that it is beyond
    value = float(f"{value:.{figures}g}")
    plain = Fact("scenario.combined", parameter=title, value=value, cause=cause, low=low, high=high)
    since = Fact("scenario.combined-from", parameter=title, value=value, start=start, cause=cause, low=low, high=high)
    return Problem(since if dated else plain, _sources(scenario, (parameter.name,), start))


def _too_many_shares(scenario: Entries, shares: tuple[str, ...], values: Values, start: date, dated: bool) -> Problem:
    titles = [scenario.declaration.parameters[share].title for share in shares]
    total = float(sum(values[share] for share in shares))
    plain = Fact("scenario.shares-above-one", parameters=titles, total=total)
    since = Fact("scenario.shares-above-one-from", parameters=titles, total=total, start=start)
    return Problem(since if dated else plain, _sources(scenario, shares, start))


def _sources(scenario: Entries, parameters: tuple[str, ...], when: date) -> tuple[Location, ...]:
    """The entries that could have given these parameters their values on a date, the last applied first."""
    changes = [i for i, change in enumerate(scenario.changes) if in_force(change, when)]
    places: list[Location] = [
        ("parameters",),
        *(("phases", i, "parameters") for i in range(phases_begun(scenario, when))),
        ("set",),
        *(("changes", i, "set") for i in changes),
        *(("changes", i, "reach") for i in changes),
        ("scale",),
        *(("changes", i, "scale") for i in changes),
    ]
    in_layers = ((*place, parameter) for place in reversed(places) for parameter in parameters)
    return (*in_layers, ("campaigns",))
