"""How well projections do on real outbreaks: `python -m benchmarks.projections FILE`.

The file has a row for each place and week, in order of date: `disease`, `place`, `population`, `week_ending`, `cases`
and `deaths`. The project ships none. docs/projections.md says what is measured, and has the results.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

import epiheed
from benchmarks import measure
from epiheed.runtime import settings
from model_core.data.series import Series
from model_core.fitting.projection import LEVELS
from model_core.library.presets import PRESETS
from model_core.model.expressions import Array

MPOX = {"latent_days": 7, "early_days": 1, "ill_days": 5, "early_share": 0.3, "silent_share": 0}
WEEKS = (4, 12)
GROUPS = {
    "COVID-19 deaths, with cases": 0.62,
    "COVID-19 deaths alone": 0.80,
    "Other diseases' cases": 0.88,
    "COVID-19 cases, with deaths": None,
}
"""With the score that each must reach over four weeks."""


@dataclass(frozen=True)
class Place:
    disease: str
    name: str
    rows: pd.DataFrame
    is_set_aside: bool

    @property
    def scenario(self) -> dict[str, Any]:
        preset = self.disease if self.disease in PRESETS else "other"
        parameters = MPOX if self.disease == "mpox" else {}
        return {"preset": preset, "population": float(self.rows.population.iloc[0]), "parameters": parameters}

    @property
    def cuts(self) -> list[int]:
        """The last fitted week of each projection."""
        end = len(self.rows) - min(WEEKS)
        if self.disease == "covid-19":
            return [week for week in np.flatnonzero(self.rows.deaths.cumsum() >= 50)[2::4].tolist() if week < end]
        return [week for week in range(3, end, 2) if self.rows.cases.iloc[week - 3 : week + 1].sum() >= 15]

    def series(self, columns: Sequence[str], cut: int) -> list[Series]:
        known = self.rows.iloc[: cut + 1]
        dates = tuple(map(date.fromisoformat, known.week_ending))
        return [Series(label=c, kind="new", dates=dates, values=tuple(map(float, known[c]))) for c in columns]


def places(table: pd.DataFrame) -> Iterator[Place]:
    """Every third, in order of disease and name, was set aside before anything was tuned."""
    for _, group in table.groupby(table.disease != "covid-19"):
        for number, ((disease, name), rows) in enumerate(group.groupby(["disease", "place"]), 1):
            yield Place(str(disease), str(name), rows, number % 3 == 0)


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


def scored(place: Place) -> list[dict[str, Any]]:
    """A row for each projection, series and number of weeks."""
    with_cases, alone, other, cases = GROUPS
    fits = {("cases", "deaths"): {"deaths": with_cases, "cases": cases}, ("deaths",): {"deaths": alone}}
    rows = []
    for columns, groups in (fits if place.disease == "covid-19" else {("cases",): {"cases": other}}).items():
        for cut in place.cuts:
            projected = epiheed.project(epiheed.fit(place.scenario, place.series(columns, cut)).scenario, max(WEEKS))
            for column, group in groups.items():
                counts = place.rows[column].to_numpy(float)
                quantiles = projected.value[projected.output == column].to_numpy().reshape(-1, len(LEVELS))
                about = {"group": group, "place": (place.disease, place.name), "set_aside": place.is_set_aside}
                weeks_left = (weeks for weeks in WEEKS if cut + weeks < len(counts))
                rows += [about | _against(quantiles[:weeks], counts[: cut + 1 + weeks]) for weeks in weeks_left]
    return rows


def _against(quantiles: Array, counts: Array) -> dict[str, float]:
    """`counts` end with the weeks that were projected."""
    weeks, at = len(quantiles), dict(zip(LEVELS, quantiles.T, strict=True))
    known, reported = counts[:-weeks], counts[-weeks:]
    return {
        "weeks": weeks,
        "own": interval_score(quantiles, reported).sum(),
        "baseline": interval_score(last_week_repeated(known, weeks), reported).sum(),
        "in_95": np.mean((at[0.025] <= reported) & (reported <= at[0.975])),
        "in_50": np.mean((at[0.25] <= reported) & (reported <= at[0.75])),
        "ratio": (at[0.5].sum() + 1) / (reported.sum() + 1),
    }


def score(rows: pd.DataFrame) -> float:
    """Summed within a place, as a geometric mean over places."""
    sums = rows.groupby("place")[["own", "baseline"]].sum()
    return float(np.exp(np.log(sums.own / sums.baseline).mean()))


def report(results: pd.DataFrame) -> None:
    print("Weeks  Series                        Places     Projections  Score  In 95%  In 50%  Median over reported")
    for weeks in WEEKS:
        for group, target in GROUPS.items():
            rows = results[(results.weeks == weeks) & (results.group == group)]
            parts = {"all": rows, "tuning": rows[~rows.set_aside], "set aside": rows[rows.set_aside]}
            for name, part in ((name, part) for name, part in parts.items() if len(part)):
                found, in_95, in_50 = score(part), part.in_95.mean(), part.in_50.mean()
                line = f"{weeks:>5}  {group:<30}{name:<10}{len(part):>12}{found:>7.2f}{in_95:>8.0%}{in_50:>8.0%}"
                is_met = found <= (target or 0) and 0.90 <= in_95 <= 0.98 and 0.42 <= in_50 <= 0.58
                is_missed = bool(target) and (weeks, name) == (4, "all") and not is_met
                measure.missed += [group] * is_missed
                print(f"{line}{part.ratio.median():>22.2f}{'  MISSED' * is_missed}")


def speed(place: Place) -> None:
    columns = ("cases", "deaths") if place.disease == "covid-19" else ("cases",)
    scenario, series = place.scenario, place.series(columns, place.cuts[-1])
    once = measure.seconds(lambda: epiheed.project(epiheed.fit(scenario, series).scenario))
    tracked = measure.seconds(lambda: epiheed.fit(scenario, series, track_record=True))
    constant = measure.seconds(lambda: epiheed.fit(scenario, series, method="negative-binomial"), 2)
    measure.show("A fit with its projection", once, "s", most=0.5)
    measure.show("A fit with its track record", tracked, "s", most=5)
    measure.show("A fit of constant rates, over a fit with its projection", constant / once, "times")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--tuning", action="store_true", help="leave out the places that are set aside")
    asked = parser.parse_args()
    chosen = [p for p in places(pd.read_csv(asked.file)) if p.cuts and not (asked.tuning and p.is_set_aside)]
    with ProcessPoolExecutor(settings.cores()) as pool:
        report(pd.DataFrame([row for rows in pool.map(scored, chosen) for row in rows]))
    speed(chosen[0])
    sys.exit(f"Missed: {'; '.join(measure.missed)}" if measure.missed else 0)


if __name__ == "__main__":
    main()
