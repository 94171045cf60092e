"""Real reports, cut at past dates, each with what was reported next. The project ships none of the files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import epiheed
from model_core.data.series import Series
from model_core.library.presets import PRESETS
from model_core.model.expressions import Array

MPOX = {"latent_days": 7, "early_days": 1, "ill_days": 5, "early_share": 0.3, "silent_share": 0}
WEEKS = (4, 13)
WITH_CASES, ALONE, CASES = "COVID-19 deaths, with cases", "COVID-19 deaths alone", "COVID-19 cases, with deaths"
OTHER, LOCAL, CHOLERA = "Other diseases' cases", "Local measles and Ebola", "Cholera"
FLU, RISING, COVID = "Influenza, at the hub", "The same, while it rises", "COVID-19, at the hub"
_SEASON_SET_ASIDE = date(2024, 8, 1), date(2025, 7, 31)
"""Influenza's second. The file of COVID-19 has only one."""
_ENOUGH_CASES = 15


@dataclass(frozen=True)
class Target:
    """One series of a projection."""

    output: str
    groups: Sequence[str]
    known: Array
    came: Array
    """The weekly counts up to the cut, and after it."""
    hub: Mapping[str, float] = field(default_factory=dict)
    """The scores of the hub's `baseline` and `ensemble` over four weeks."""


@dataclass(frozen=True)
class Cut:
    place: str
    is_set_aside: bool
    scenario: Mapping[str, Any]
    series: Sequence[Series]
    targets: Sequence[Target]


def _series(label: str, counts: pd.Series) -> Series:
    return Series(label=label, kind="new", dates=tuple(counts.index), values=tuple(map(float, counts)))


def _weeks_to_cut(cases: Array) -> list[int]:
    """Every second one whose last four hold enough cases."""
    weeks = range(3, len(cases) - min(WEEKS), 2)
    return [week for week in weeks if cases[week - 3 : week + 1].sum() >= _ENOUGH_CASES]


def weekly(file: Path) -> Iterator[Cut]:
    """Every third place, in order of disease and name, is set aside."""
    table = pd.read_csv(file, converters={"week_ending": date.fromisoformat}).set_index("week_ending")
    for _, group in table.groupby(table.disease != "covid-19"):
        for number, ((disease, name), rows) in enumerate(group.groupby(["disease", "place"]), 1):
            scenario = {
                "preset": disease if disease in PRESETS else "other",
                "population": float(rows.population.iloc[0]),
                "parameters": MPOX if disease == "mpox" else {},
            }
            weeks = _weeks_to_cut(rows.cases.to_numpy())
            fits = [{"cases": {"mpox": [OTHER], "cholera": [CHOLERA]}.get(disease, [OTHER, LOCAL])}]
            if disease == "covid-19":
                weeks = [w for w in np.flatnonzero(rows.deaths.cumsum() >= 50)[2::4] if w + min(WEEKS) < len(rows)]
                fits = [{"cases": [CASES], "deaths": [WITH_CASES]}, {"deaths": [ALONE]}]
            for week, fitted in ((week, fitted) for fitted in fits for week in weeks):
                series = [_series(column, rows[column].iloc[: week + 1]) for column in fitted]
                targets = [Target(c, fitted[c], *np.split(rows[c].to_numpy(float), [week + 1])) for c in fitted]
                yield Cut(f"{disease}, {name}", number % 3 == 0, scenario, series, targets)


def as_published(disease: str, population: str, file: str, column: str) -> Iterator[Cut]:
    """A local outbreak's new cases on their own dates. It is cut at each report that follows the last cut by a week."""
    reports = epiheed.read(file, column=column, kind="new")
    counts = pd.Series(reports.value.to_numpy(), reports.date.dt.date)
    scenario, cut = {"preset": disease, "population": float(population)}, date.min
    for today in counts.index:
        week = np.ceil([(day - today).days / 7 for day in counts.index]).astype(int)
        by_week = np.bincount(week - week[0], counts, minlength=1 + max(WEEKS) - week[0])
        known, came = np.split(by_week, [1 - week[0]])
        if (today - cut).days >= 7 and known[-4:].sum() >= _ENOUGH_CASES and week[-1] > min(WEEKS):
            cut, targets = today, [Target("cases", [LOCAL], known, came[: week[-1] - 1])]
            yield Cut(Path(file).stem, False, scenario, [_series("cases", counts[counts.index <= today])], targets)


def at_the_hubs(folder: Path) -> Iterator[Cut]:
    """Admissions as they stood on each of the hubs' dates. Weeks before the last 26 are as later revised."""
    populations = pd.read_csv(folder / "populations.csv", index_col="place").population
    aside = set(sorted(populations.index)[2::3])
    for name, preset in (("flu", "influenza"), ("covid", "covid-19")):
        dated = {"converters": dict.fromkeys(("ref", "date"), date.fromisoformat)}
        truth = pd.read_csv(folder / f"{name}_truth.csv", **dated).set_index("date")
        scores = pd.read_csv(folder / f"{name}_hub_scores.csv", **dated).set_index(["ref", "place"])
        for ref, place, *vintage in pd.read_csv(folder / f"{name}_vintages.csv", **dated).itertuples(index=False):
            then = pd.Series(vintage, [ref - timedelta(weeks=ago) for ago in range(len(vintage), 0, -1)])
            revised, last = truth[place].dropna(), ref - timedelta(7)
            known = pd.concat([revised[revised.index < then.index[0]], then.dropna()])
            hub = {who: scores.loc[ref, place].filter(regex=rf"^{who}_\d").sum() for who in ("baseline", "ensemble")}
            groups = [COVID] if name == "covid" else [FLU, RISING] if _is_rising(revised, last) else [FLU]
            target = Target("admissions", groups, known.to_numpy(), revised[revised.index >= ref].to_numpy(float), hub)
            is_set_aside = place in aside or (name == "flu" and _SEASON_SET_ASIDE[0] <= ref <= _SEASON_SET_ASIDE[1])
            scenario = {"preset": preset, "population": float(populations[place])}
            yield Cut(place, is_set_aside, scenario, [_series("admissions", known)], [target])


def _is_rising(counts: pd.Series, last: date) -> bool:
    """Whether the last report is over a week before the highest of its season, which starts in August."""
    season = np.array([(day - timedelta(212)).year for day in counts.index])
    return bool((counts[season == (last - timedelta(212)).year].idxmax() - last).days > 7)
