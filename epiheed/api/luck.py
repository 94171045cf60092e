"""Runs by chance from Python."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from epiheed.words.formatting import quoted
from epiheed.words.warnings import all_worded
from model_core import digits, limits, typed
from model_core.analysis import judgement, outcomes
from model_core.analysis.judgement import luck
from model_core.analysis.runs import Run
from model_core.chance.runs import LARGEST_SEED, RUNS, Chance, ChanceRuns, Runner
from model_core.errors import InputError, about
from model_core.fields import problems_of
from model_core.fitting.uncertainty import Uncertainty
from model_core.model.expressions import Array
from model_core.scenario.sources import Source, load, view_of
from model_core.warning import each_once


def chance(
    scenario: Source,
    runs: int | None = None,
    seed: int | None = None,
    *,
    uncertainty: Uncertainty | Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """A row for each run among whole people: `run`, the totals at the end, the peaks, and the date that it `ended`.

    There are 1,000 runs with seed 1, unless you or the scenario's link say otherwise.

    Chance begins after any today, and the figures count only the days after it. Each run of a fitted scenario has its
    own draw from the fit; with `uncertainty`, each run of any other has a draw from those ranges.
    """
    given, (runs, seed) = load(scenario), runs_and_seed(scenario, runs, seed)
    names = outcomes.simulated(given.declaration)

    def read(chunk: ChanceRuns) -> Array:
        return np.stack([chunk.numbers + 1, *map(chunk.outcome, names), chunk.ended()])

    *figures, ended = np.concatenate(list(Runner(given, asked(runs, seed, uncertainty)).reduced(read)), axis=1)
    frame = pd.DataFrame(dict(zip(("run", *names), np.array(figures, np.int64), strict=True)))
    frame["ended"] = np.datetime64(given.start, "s") + ended.astype("timedelta64[D]")
    warnings = [*judgement.of_chance(Run(given), names), luck.left_out(len(frame), runs), luck.ALL_ALIKE]
    frame.attrs["warnings"] = all_worded(each_once(warnings))
    return frame


def runs_and_seed(source: Source, runs: int | None, seed: int | None) -> tuple[int, int]:
    """Those that were given, or else those in a link's view, or else the usual ones."""
    view = view_of(source)
    with about("The link's chance.runs"):
        if runs is None:
            in_link = digits.exact(typed.people(view.get("chance.runs", str(RUNS))))
            runs = typed.whole_number(in_link, 1, limits.RUNS)
    with about("The link's chance.seed"):
        if seed is None:
            seed = typed.whole_number(view.get("chance.seed", "1"), 0, LARGEST_SEED)
    return runs, seed


def asked(runs: int, seed: int, uncertainty: Uncertainty | Mapping[str, Any] | None) -> Chance:
    for what, number, low, high in (("The number of runs", runs, 1, limits.RUNS), ("The seed", seed, 0, LARGEST_SEED)):
        if isinstance(number, bool) or not isinstance(number, int | np.integer) or not low <= number <= high:
            raise InputError(f"{what} is {quoted(number)}; it must be a whole number from {low:,} to {high:,}.")
    try:
        return Chance.model_validate({"runs": int(runs), "seed": int(seed), "uncertainty": uncertainty})
    except ValidationError as error:
        raise InputError(*problems_of(error, "the uncertainty")) from None
