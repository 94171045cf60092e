"""Which parameters matter to an outcome."""

from collections.abc import Mapping, Sequence

import pandas as pd

from epiheed.api.progress import Progress, in_words
from epiheed.words.warnings import all_worded
from model_core.analysis import judgement
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.model.expressions import Range
from model_core.scenario.offered import offered
from model_core.scenario.sources import Source, load
from model_core.sensitivity.analysis import analyse
from model_core.sensitivity.request import ELASTICITY, PRCC, SAMPLES, SEED, SOBOL, ask
from model_core.warning import each_once, warning


def sensitivity(
    scenario: Source,
    outcome: str = "R_c",
    *,
    method: str = PRCC,
    samples: int = SAMPLES,
    day: float | None = None,
    seed: int = SEED,
    vary: str | Sequence[str] | None = None,
    ranges: Mapping[str, Range] | None = None,
    phase: int | None = None,
    over_time: bool = False,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """A row a parameter, the largest effect first: `parameter`, `value`, `low`, `high`, the method's own and `note`.

    `value` is the PRCC, the total Sobol index or the elasticity. `vary` and `ranges` name parameters as `NAME`,
    `scale.NAME` or `NAME@K`. With `over_time` there is a row a day and a column of PRCC for each parameter.
    Warnings are in `attrs["warnings"]`.
    """
    names = vary.split(",") if isinstance(vary, str) else vary
    request = ask(
        load(scenario),
        outcome,
        method=method,
        phase=phase,
        day=day,
        vary=names,
        ranges=ranges,
        samples=samples,
        seed=seed,
    )
    if over_time and method != PRCC:
        raise InputError("Only PRCC can be followed over time.")
    if ranges and method == ELASTICITY:
        raise InputError("Elasticities are taken at the scenario's own values, so they use no ranges.")
    answer = analyse(request, over_time=over_time, progress=in_words(progress) if progress else None)
    warnings = each_once([answer.obstacle, *answer.warnings])
    if method == SOBOL and request.base_samples != samples:
        warnings.append(warning("samples-rounded", samples=request.base_samples))
    varied = {name for target in request.targets for name in target.names}
    every = offered(request.scenario, request.scenario.declaration.parameters)
    if vary is None and (held := [name for name in every if name not in varied]):
        warnings.append(warning("held-at-zero", names=held))
    run = Run(request.scenario)
    warnings += judgement.warnings(run, run, [outcome], period=request.period)
    frame = answer.frame_over_time() if over_time else answer.frame()
    frame.attrs["warnings"] = all_worded(warnings)
    return frame
