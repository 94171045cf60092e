"""Finds the best point: differential evolution over the whole space, and then local refinement."""

from collections.abc import Callable
from typing import Any

import numpy as np

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting.losses import NegativeBinomial
from model_core.fitting.objective import Objective
from model_core.fitting.space import ON_BOUND
from model_core.model.expressions import Array

_GLOBAL_RUNS, _LOCAL_RUNS = 24_000, 16_000
_GLOBAL_RUNS_EACH = 4_000


def global_runs(size: int) -> int:
    """The most that the global search spends on so many parameters."""
    return min(_GLOBAL_RUNS_EACH * size, _GLOBAL_RUNS)


def explored(objective: Objective, start: Array, seed: int) -> Array:
    from scipy.optimize import Bounds, differential_evolution

    def log_cost(points: Array, /) -> Any:
        return np.log(objective.cost(points) + 1e-12)

    size, rng = len(start), np.random.default_rng(seed)
    population = max(12 * size, 48)
    # Squared, to start more of them at small rates: the useful values of a rate crowd towards 0.
    first = rng.random((population, size)) ** np.where(objective.space.log, 1, rng.choice([1, 2], (population, 1)))
    first[0] = start
    found = differential_evolution(
        log_cost,
        Bounds(np.zeros(size), np.ones(size)),
        init=first,
        maxiter=global_runs(size) // population - 1,
        recombination=0.9,
        tol=0,
        atol=0.01,
        rng=rng,
        polish=False,
        updating="deferred",
        vectorized=True,
    )
    best = np.clip(found.x, 0, 1)
    if not objective.space.allowed(best[:, None])[0]:
        raise InputError(Fact("fitting.none-can-run"))
    return best


def refined(objective: Objective, start: Array, best: Array) -> Array:
    """Descends from the search's best point and from the start. The result is no worse than either."""
    steps = min(_LOCAL_RUNS // (5 * (2 * len(start) + 1)), 150)
    origin = start if objective.space.allowed(start[:, None])[0] else best
    rough = _descended(objective, objective.relative_residuals, origin, steps // 3)
    objective.tune(best)
    ends = [_descended(objective, objective.residuals, point, steps) for point in (best, origin, rough)]
    best = _best(objective, [origin, best, *ends])
    # The dispersion and the parameters are nearly independent, so taking turns settles both quickly.
    for _ in range(3 if isinstance(objective.losses[0], NegativeBinomial) else 1):
        objective.tune(best)
        best = _best(objective, [origin, best, _descended(objective, objective.residuals, best, steps // 2)])
    # The descent only ever nears a bound. "0" reads better than "0.000001", if it fits as well.
    snapped = np.where(np.minimum(best, 1 - best) < ON_BOUND, best.round(), best)
    at_bound, inside, at_start = objective.cost(np.stack([snapped, best, origin], axis=1))
    return snapped if at_bound <= min(inside * (1 + 1e-5), at_start) else best


def _best(objective: Objective, points: list[Array]) -> Array:
    return points[int(objective.cost(np.stack(points, axis=1)).argmin())]


def _descended(objective: Objective, residuals: Callable[[Array], Array], point: Array, steps: int) -> Array:
    from scipy.optimize import least_squares

    def at(x: Array, /) -> Array:
        return residuals(x[:, None])[:, 0]

    def slopes(x: Array, /) -> Array:
        return objective.space.slopes(residuals, x)

    # A step into what is not allowed has a huge loss, and is refused like any other bad step.
    with np.errstate(all="ignore"):
        found = least_squares(
            at,
            point,
            slopes,
            bounds=(0, 1),
            max_nfev=steps,
            ftol=1e-7,
            gtol=1e-12,
        )
    return np.asarray(found.x) if objective.space.allowed(found.x[:, None])[0] else point
