"""Answers a request by its method, and draws the sample behind a scatter."""

from collections.abc import Sequence
from itertools import count
from typing import cast

import numpy as np

from model_core.analysis import batch, outcomes
from model_core.analysis.sampling import latin_hypercube, scaled
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.progress import Progress
from model_core.resources import cached
from model_core.scenario.varied import assigned, parse_target
from model_core.sensitivity import elasticity, prcc, sobol
from model_core.sensitivity.records import NO_EFFECT, NOT_MONOTONIC, Answer, Influence
from model_core.sensitivity.request import ELASTICITY, PRCC, SOBOL, Request
from model_core.sensitivity.responses import moved_alone, respond, times_of, unchanged
from model_core.warning import Warning, warning

_SCATTERED, _ON_A_CURVE = 500, 41
_COLUMNS = {PRCC: {"p_value": 1.0}, SOBOL: dict.fromkeys(("first_order", "first_order_low", "first_order_high"), 0.0)}


def analyse(request: Request, *, over_time: bool = False, progress: Progress | None = None) -> Answer:
    """`over_time` adds PRCC at a number of days, from the same runs."""
    times = times_of(request) if over_time and request.method == PRCC else []

    def compute() -> Array:
        if request.method == ELASTICITY:
            answer = _by_elasticity(request)
        else:
            answer = _by_prcc(request, times, progress) if request.method == PRCC else _by_sobol(request, progress)
        answer.influences.sort(key=lambda influence: -abs(influence.value))
        return cast(Array, np.frombuffer(answer.model_dump_json().encode(), np.uint8))

    return Answer.model_validate_json(cached(["sensitivity", request.to_dict(), times], compute).tobytes())


def scatter(request: Request, name: str) -> tuple[Array, Array]:
    """A parameter and the outcome, in draws of all that vary. For elasticities, a factor on it alone."""
    target = parse_target(name, request.scenario)
    if request.method == ELASTICITY:
        factor = elasticity.as_factor(target)
        line = {factor: np.linspace(0.5, 1.5, _ON_A_CURVE)}
        allowed = batch.subset(line, batch.allowed(request.scenario, line))
        return allowed[factor], respond(request, allowed)[0]
    draws = latin_hypercube(request.scenario, request.targets, min(request.samples, _SCATTERED), request.seed)
    return draws[target], cached(["sensitivity scatter", request.to_dict()], lambda: respond(request, draws)[0])


def _by_prcc(request: Request, times: Sequence[int], progress: Progress | None) -> Answer:
    draws = latin_hypercube(request.scenario, request.targets, request.samples, request.seed)
    values = respond(request, draws, times, progress)
    constant = unchanged(request, values)
    if constant[0]:
        return _without_ranking(request, _constant(request, float(values[0, 0])))
    idle, turning = moved_alone(request, draws, times)
    found = prcc.partial_rank_correlations(np.array(list(draws.values())), values)
    found[idle | constant[:, None]] = 0
    low, high = (np.where(idle[0], 0, end) for end in prcc.intervals(found[0], request.samples))
    chances = prcc.p_values(found[0], request.samples)
    influences = [
        Influence(
            parameter=name,
            value=found[0, i],
            low=low[i],
            high=high[i],
            more={"p_value": chances[i]},
            note=NO_EFFECT if idle[0, i] else NOT_MONOTONIC if turning[i] else "",
            over_time=found[1:, i].tolist(),
        )
        for i, name in enumerate(request.ranges)
    ]
    warnings = []
    if unlimited := int(np.isinf(values[0]).sum()):
        warnings.append(warning("some-unlimited", count=unlimited))
    turns = [target for target, one in zip(request.targets, influences, strict=True) if one.note == NOT_MONOTONIC]
    if labels := [request.scenario.declaration.parameters[name].label for target in turns for name in target.names]:
        warnings.append(warning("not-monotonic", parameters=labels))
    return Answer(request=request.to_dict(), influences=influences, times=list(times), warnings=warnings)


def check_independent(request: Request) -> None:
    """Sobol indices need every combination within the ranges. Constraints are upper limits, so one corner tells."""
    corner = {target: high - 1e-12 * (high - low) for target, (low, high) in request.targets.items()}
    try:
        assigned(request.scenario, corner)
    except InputError as error:
        raise InputError(Fact("sensitivity.not-independent", problem=error.fact)) from None


def _by_sobol(request: Request, progress: Progress | None) -> Answer:
    check_independent(request)
    samples, done = request.base_samples, count(0, request.base_samples)

    def outcome(points: Array) -> Array:
        if progress:
            runs = next(done)
            progress(runs / request.runs, Fact("jobs.runs-made", made=runs, runs=request.runs))
        return respond(request, scaled(request.targets, points)).ravel()

    runs = sobol.saltelli_runs(outcome, len(request.ranges), samples, request.seed)
    if unchanged(request, runs.ravel()):
        return _without_ranking(request, _constant(request, float(runs[0, 0])))
    if np.isinf(runs).any():
        return _without_ranking(request, warning("no-variance"))
    found = sobol.indices(runs, request.seed)
    influences = []
    for i, name in enumerate(request.ranges):
        # These two rows differ in this parameter alone.
        idle = unchanged(request, runs[[0, 2 + i]].T).all()
        first, (value, low, high) = np.zeros((2, 3)) if idle else found[:, :, i]
        more = dict(zip(_COLUMNS[SOBOL], first, strict=True))
        influences.append(
            Influence(parameter=name, value=value, low=low, high=high, more=more, note=NO_EFFECT if idle else "")
        )
    is_wide = max(influence.high - influence.low for influence in influences) > 0.3
    warnings = [warning("wide-intervals")] if is_wide else []
    return Answer(request=request.to_dict(), influences=influences, warnings=warnings)


def _by_elasticity(request: Request) -> Answer:
    centre = elasticity.outcome_as_it_stands(request)
    if not 0 < centre < np.inf:
        why = warning("unlimited-here") if centre > 0 else warning("zero-here", outcome=_described(request))
        return _without_ranking(request, why)
    return Answer(request=request.to_dict(), influences=elasticity.elasticities(request, centre))


def _described(request: Request) -> tuple[str, str]:
    return outcomes.described(request.scenario.declaration, request.outcome)


def _constant(request: Request, value: float) -> Warning:
    if np.isinf(value):
        return warning("always-unlimited")
    return warning("always-the-same", outcome=_described(request), value=value)


def _without_ranking(request: Request, why: Warning) -> Answer:
    more = _COLUMNS.get(request.method, {})
    influences = [Influence(parameter=name, more=more, note="not ranked") for name in request.ranges]
    return Answer(request=request.to_dict(), influences=influences, obstacle=why)
