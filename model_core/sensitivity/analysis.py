"""Answers a question by its method, and draws the sample behind a scatter."""

from collections.abc import Sequence
from itertools import count
from typing import cast

import numpy as np

from model_core import formatting
from model_core.analysis import batch, outcomes
from model_core.analysis.sampling import latin_hypercube, scaled
from model_core.errors import InputError
from model_core.model.expressions import Array
from model_core.resources import cached
from model_core.scenario.targets import Target, assigned
from model_core.sensitivity import elasticity, prcc, sobol
from model_core.sensitivity.question import ELASTICITY, PRCC, SOBOL, Question
from model_core.sensitivity.records import NO_EFFECT, NOT_MONOTONIC, Answer, Effect
from model_core.sensitivity.responses import Progress, moved_alone, respond, times_of, unchanged

_UNLIMITED = "because some infectious people never stop being so"
_SCATTERED, _ON_A_CURVE = 500, 41
_COLUMNS = {PRCC: {"p_value": 1.0}, SOBOL: dict.fromkeys(("first_order", "first_order_low", "first_order_high"), 0.0)}


def analyse(question: Question, *, over_time: bool = False, progress: Progress | None = None) -> Answer:
    """`over_time` adds PRCC at a number of days, from the same runs."""
    times = times_of(question) if over_time and question.method == PRCC else []

    def compute() -> Array:
        if question.method == ELASTICITY:
            answer = _by_elasticity(question)
        else:
            answer = _by_prcc(question, times, progress) if question.method == PRCC else _by_sobol(question, progress)
        answer.effects.sort(key=lambda effect: -abs(effect.value))
        return cast(Array, np.frombuffer(answer.model_dump_json().encode(), np.uint8))

    return Answer.model_validate_json(cached(["sensitivity", question.to_dict(), times], compute).tobytes())


def scatter(question: Question, name: str) -> tuple[Array, Array]:
    """A parameter and the outcome, in draws of all that vary. For elasticities, a factor on it alone."""
    target = Target.parse(name, question.scenario)
    if question.method == ELASTICITY:
        factor = elasticity.as_factor(target)
        line = {factor: np.linspace(0.5, 1.5, _ON_A_CURVE)}
        allowed = batch.subset(line, batch.allowed(question.scenario, line))
        return allowed[factor], respond(question, allowed)[0]
    draws = latin_hypercube(question.scenario, question.targets, min(question.samples, _SCATTERED), question.seed)
    return draws[target], cached(["sensitivity scatter", question.to_dict()], lambda: respond(question, draws)[0])


def _by_prcc(question: Question, times: Sequence[int], progress: Progress | None) -> Answer:
    draws = latin_hypercube(question.scenario, question.targets, question.samples, question.seed)
    values = respond(question, draws, times, progress)
    constant = unchanged(question, values)
    if constant[0]:
        return _without_ranking(question, _constant(question, float(values[0, 0])))
    idle, turning = moved_alone(question, draws, times)
    found = prcc.partial_rank_correlations(np.array(list(draws.values())), values)
    found[idle | constant[:, None]] = 0
    low, high = (np.where(idle[0], 0, end) for end in prcc.intervals(found[0], question.samples))
    chances = prcc.p_values(found[0], question.samples)
    effects = [
        Effect(
            parameter=name,
            value=found[0, i],
            low=low[i],
            high=high[i],
            more={"p_value": chances[i]},
            note=NO_EFFECT if idle[0, i] else NOT_MONOTONIC if turning[i] else "",
            over_time=found[1:, i].tolist(),
        )
        for i, name in enumerate(question.ranges)
    ]
    endless = int(np.isinf(values[0]).sum())
    cautions = [f"R_c has no limit in {endless:,} samples, {_UNLIMITED}. They rank highest."] if endless else []
    return Answer(question=question.to_dict(), effects=effects, times=list(times), cautions=cautions)


def check_independent(question: Question) -> None:
    """Sobol indices need every combination within the ranges. Constraints are upper limits, so one corner tells."""
    corner = {target: high - 1e-12 * (high - low) for target, (low, high) in question.targets.items()}
    try:
        assigned(question.scenario, corner)
    except InputError as error:
        raise InputError(
            "Sobol indices need every combination within the ranges to be allowed, and the highest values together are "
            f"not. {error} Narrow those ranges, or use PRCC, which leaves such draws out."
        ) from None


def _by_sobol(question: Question, progress: Progress | None) -> Answer:
    check_independent(question)
    samples, done = question.base_samples, count(0, question.base_samples)

    def outcome(points: Array) -> Array:
        if progress:
            runs = next(done)
            progress(runs / question.runs, f"{runs:,} of {question.runs:,} runs")
        return respond(question, scaled(question.targets, points)).ravel()

    runs = sobol.saltelli_runs(outcome, len(question.ranges), samples, question.seed)
    if unchanged(question, runs.ravel()):
        return _without_ranking(question, _constant(question, float(runs[0, 0])))
    if np.isinf(runs).any():
        why = f"R_c has no limit in some samples, {_UNLIMITED}, so it has no variance to share out. Use PRCC."
        return _without_ranking(question, why)
    found = sobol.indices(runs, question.seed)
    effects = []
    for i, name in enumerate(question.ranges):
        # These two rows differ in this parameter alone.
        idle = unchanged(question, runs[[0, 2 + i]].T).all()
        first, (value, low, high) = np.zeros((2, 3)) if idle else found[:, :, i]
        more = dict(zip(_COLUMNS[SOBOL], first, strict=True))
        effects.append(Effect(parameter=name, value=value, low=low, high=high, more=more, note=NO_EFFECT * bool(idle)))
    cautions = []
    if max(effect.high - effect.low for effect in effects) > 0.3:
        cautions.append("The intervals are wide, as a few extreme runs hold most of the variation. Use more samples.")
    return Answer(question=question.to_dict(), effects=effects, cautions=cautions)


def _by_elasticity(question: Question) -> Answer:
    centre = elasticity.outcome_as_it_stands(question)
    if not 0 < centre < np.inf:
        state = f"has no limit, {_UNLIMITED}" if centre > 0 else "is 0"
        return _without_ranking(
            question, f"In this scenario {_subject(question)} {state}, so it has no percent change."
        )
    return Answer(question=question.to_dict(), effects=elasticity.elasticities(question, centre))


def _subject(question: Question) -> str:
    if question.outcome == outcomes.R_C:
        return outcomes.R_C
    return f"the figure for {formatting.uncapitalized(outcomes.label(question.scenario.declaration, question.outcome))}"


def _constant(question: Question, value: float) -> str:
    state = f"has no limit, {_UNLIMITED}" if np.isinf(value) else f"is {formatting.significant(value)}"
    return f"In every sample {_subject(question)} {state}, so there is nothing to rank."


def _without_ranking(question: Question, why: str) -> Answer:
    more = _COLUMNS.get(question.method, {})
    effects = [Effect(parameter=name, more=more, note="not ranked") for name in question.ranges]
    return Answer(question=question.to_dict(), effects=effects, obstacle=why)
