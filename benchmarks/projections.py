"""How well projections do on real outbreaks: `python -m benchmarks.projections FILE… [--hubs FOLDER] [--local …]`.

docs/methods/projections.md describes the files, says what is measured, and has the results.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import epiheed
from benchmarks import measure, past_reports
from benchmarks.past_reports import (
    ALONE,
    CASES,
    CHOLERA,
    COVID,
    FLU,
    LOCAL,
    OTHER,
    RISING,
    WEEKS,
    WITH_CASES,
    Cut,
    Target,
)
from epiheed.runtime import settings
from model_core.fitting.projection import LEVELS
from model_core.model.expressions import Array

MOST = {
    FLU: 0.80,
    RISING: 0.90,
    COVID: 0.95,
    WITH_CASES: 0.61,
    ALONE: 0.75,
    CASES: 0.69,
    OTHER: 0.86,
    LOCAL: np.inf,
    CHOLERA: 0.95,
}
"""The score that each group must reach over four weeks."""
_CALIBRATED = (WITH_CASES, ALONE, OTHER)
"""Every 95% band must hold 90% of the reports. In these groups neither band may be too wide or too narrow."""


def interval_score(quantiles: Array, reported: Array) -> Array:
    """The weighted interval score of each week, as twice the mean quantile loss (Bracher et al. 2021)."""
    errors, levels = reported[:, None] - quantiles, np.array(LEVELS)
    return np.asarray(2 * np.maximum(levels * errors, (levels - 1) * errors).mean(axis=1))


def last_week_repeated(counts: Array, weeks: int) -> Array:
    """The COVID-19 Forecast Hub's baseline: the last week, with past weekly changes of either sign added up."""
    changes = np.diff(counts[int(np.argmax(counts > 0)) :])
    both_ways = np.r_[changes, -changes] if changes.size else np.zeros(1)
    paths = np.quantile(both_ways, np.random.default_rng(1).random((weeks, 20_000))).cumsum(axis=0)
    spread = np.quantile(paths, LEVELS, axis=1).T
    return np.asarray(np.maximum(counts[-1] + spread - spread[:, [LEVELS.index(0.5)]], 0))


def scored(cut: Cut) -> list[dict[str, Any]]:
    """A row for each group and number of weeks."""
    projected, rows = epiheed.project(epiheed.fit(cut.scenario, cut.series).scenario, max(WEEKS)), []
    about = {"place": cut.place, "set_aside": cut.is_set_aside, "population": cut.scenario["population"]}
    for target in cut.targets:
        quantiles = projected.value[projected.output == target.output].to_numpy().reshape(-1, len(LEVELS))
        for weeks in (weeks for weeks in WEEKS if weeks <= len(target.came)):
            found = about | against(quantiles[:weeks], target)
            rows += [found | {"group": group} for group in target.groups]
    return rows


def against(quantiles: Array, target: Target) -> dict[str, float]:
    """A hub scores four weeks, so further ahead its baseline is worked out here too."""
    weeks, at = len(quantiles), dict(zip(LEVELS, quantiles.T, strict=True))
    reported, hub = target.came[:weeks], target.hub if weeks == min(WEEKS) else {}
    return {
        "weeks": weeks,
        "own": interval_score(quantiles, reported).sum(),
        "baseline": hub["baseline"] if hub else interval_score(last_week_repeated(target.known, weeks), reported).sum(),
        "ensemble": hub.get("ensemble", np.nan),
        "in_95": np.mean((at[0.025] <= reported) & (reported <= at[0.975])),
        "in_50": np.mean((at[0.25] <= reported) & (reported <= at[0.75])),
        "ratio": (at[0.5].sum() + 1) / (reported.sum() + 1),
    }


def score(rows: pd.DataFrame) -> float:
    """Summed within a place, as a geometric mean over places."""
    sums = rows.groupby("place")[["own", "baseline"]].sum()
    return float(np.exp(np.log(sums.own / sums.baseline).mean()))


def score_by_head(rows: pd.DataFrame, whose: str = "own") -> float:
    """Summed over all places, for each head of their population."""
    return float((rows[whose] / rows.population).sum(skipna=False) / (rows.baseline / rows.population).sum())


def report(results: pd.DataFrame) -> None:
    print(f"Weeks  {'Series':<30}Which      Projections  Score  Ensemble  In 95%  In 50%  Median over reported")
    for weeks, (group, most) in ((weeks, item) for weeks in WEEKS for item in MOST.items()):
        rows = results[(results.weeks == weeks) & (results.group == group)]
        for name, part in {"all": rows, "set aside": rows[rows.set_aside]}.items():
            if part.empty:
                continue
            found = score_by_head(part) if group in (FLU, RISING, COVID) else score(part)
            in_95, in_50 = part.in_95.mean(), part.in_50.mean()
            is_calibrated = in_95 <= 0.98 and 0.42 <= in_50 <= 0.58
            is_met = found <= most and in_95 >= 0.90 and (is_calibrated or group not in _CALIBRATED)
            verdict = "  MISSED" if (weeks, name) == (min(WEEKS), "all") and not is_met else ""
            if verdict:
                measure.missed.append(group)
            ensemble = f"{score_by_head(part, 'ensemble'):.2f}".replace("nan", "")
            figures = f"{in_95:>8.0%}{in_50:>8.0%}{part.ratio.median():>22.2f}"
            print(f"{weeks:>5}  {group:<30}{name:<10}{len(part):>12}{found:>7.2f}{ensemble:>10}{figures}{verdict}")


def speed(cut: Cut) -> None:
    once = measure.seconds(lambda: epiheed.project(epiheed.fit(cut.scenario, cut.series).scenario))
    tracked = measure.seconds(lambda: epiheed.fit(cut.scenario, cut.series, track_record=True))
    constant = measure.seconds(lambda: epiheed.fit(cut.scenario, cut.series, method="negative-binomial"), 2)
    measure.show("A fit with its projection", once, "s", most=0.5)
    measure.show("A fit with its track record", tracked, "s", most=5)
    measure.show("A fit of constant rates, over a fit with its projection", constant / once, "times")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="weekly counts of many places")
    parser.add_argument("--hubs", type=Path, metavar="FOLDER", help="admissions as first reported to the hubs")
    parser.add_argument("--local", nargs=4, action="append", metavar=("DISEASE", "PEOPLE", "FILE", "COLUMN"))
    parser.add_argument("--tuning", action="store_true", help="leave out what is set aside")
    asked = parser.parse_args()
    cuts = [cut for file in asked.files for cut in past_reports.weekly(file)]
    cuts += [cut for outbreak in asked.local or () for cut in past_reports.as_published(*outbreak)]
    cuts += past_reports.at_the_hubs(asked.hubs) if asked.hubs else []
    cuts = [cut for cut in cuts if not (asked.tuning and cut.is_set_aside)]
    with ProcessPoolExecutor(settings.cores()) as pool:
        report(pd.DataFrame([row for rows in pool.map(scored, cuts, chunksize=20) for row in rows]))
    speed(max(cuts, key=lambda cut: (len(cut.series), len(cut.series[0].dates))))
    sys.exit(f"Missed: {'; '.join(measure.missed)}" if measure.missed else 0)


if __name__ == "__main__":
    main()
