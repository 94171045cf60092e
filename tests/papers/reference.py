"""Solves a scenario file with the transcribed equations and tight LSODA. It shares no code with the product."""

from datetime import date, timedelta
from itertools import groupby
from types import SimpleNamespace

import numpy as np
from scipy.integrate import odeint

from tests.papers import awareness, education, sensitization

PAPERS = {"education": education, "sensitization": sensitization, "awareness": awareness}
COUNTS = ("deaths", "admissions", "infections")
SMALLEST = 1e-120
"""The absolute tolerance, unless a test needs to go deeper. A ratio of counts anywhere near it is noise."""


def values_on(entries, day):
    """The parameters on an ISO date."""
    values = PAPERS[entries["model"]].DEFAULTS | entries.get("parameters", {})
    for phase in entries.get("phases", []):
        if phase["start"] <= day:
            values |= phase.get("parameters", {})
    layers = [entries, *(c for c in entries.get("changes", []) if c["start"] <= day <= c.get("end", "9999"))]
    for layer in layers:
        values |= layer.get("set", {})
    for layer in layers:
        values |= {name: values[name] * factor for name, factor in layer.get("scale", {}).items()}
    return SimpleNamespace(**values)


def _people(entries, given):
    others = [given.get(name, 0.0) for name in PAPERS[entries["model"]].STATE[1:]]
    return [max(entries["population"] - sum(others), 0.0), *others]


def _integrate(paper, p, state, days, floor):
    def slope(y, _):
        return paper.equations(y[:-3].tolist(), p)

    first_step = 1e-120 if floor < SMALLEST else 0.0  # LSODA's own choice, 0, would overflow
    states, report = odeint(
        slope, state, np.arange(days + 1.0), rtol=1e-12, atol=floor, h0=first_step, mxstep=10**5, full_output=True
    )
    assert report["message"] == "Integration successful."
    return states[1:]


def solve(entries, floor=SMALLEST):
    """Every series by name, a row a day. The two ratios are NaN where they cannot be known."""
    paper = PAPERS[entries["model"]]
    start, end = date.fromisoformat(entries["start"]), date.fromisoformat(entries["end"])
    days = [str(start + timedelta(row)) for row in range((end - start).days + 1)]
    values = [values_on(entries, day) for day in days]
    restarts = {phase["start"]: phase["restart"] for phase in entries.get("phases", []) if "restart" in phase}
    initial = entries.get("initial", {})
    rows = [_people(entries, initial) + [initial.get(f"cumulative_{count}", 0.0) for count in COUNTS]]

    def conditions(row):
        return values[row], sum(day <= days[row] for day in restarts)

    for (p, _), stretch in groupby(range(1, len(days)), conditions):
        first, *later = stretch
        state = list(rows[-1])
        if days[first] in restarts:
            state[:-3] = _people(entries, restarts[days[first]])
        rows.extend(_integrate(paper, p, state, 1 + len(later), floor))

    names = (*paper.STATE, *(f"cumulative_{count}" for count in COUNTS))
    series = dict(zip(names, np.array(rows).T, strict=True))
    for count in COUNTS:
        series[f"daily_{count}"] = np.r_[0, np.diff(series[f"cumulative_{count}"])]
    series["in_hospital"] = sum(series[name] for name in paper.IN_HOSPITAL)
    return series | _ratios(paper, series, values)


def _ratios(paper, series, values):
    def known(total):
        return np.where(total > SMALLEST * 1e20, total, np.nan)

    susceptible = np.array([series[name] for name in paper.SUSCEPTIBLE])
    mixing = known(sum(series[name] for name in paper.STATE if name not in paper.ISOLATED))
    share = [p.theta for p in values] if paper is awareness else susceptible[1] / known(susceptible.sum(axis=0))
    daily = SimpleNamespace(**{name: np.array([vars(p)[name] for p in values]) for name in paper.DEFAULTS})
    with np.errstate(all="ignore"):  # the closed forms divide by 0 where V is singular
        number = paper.closed_form(daily, *(susceptible / mixing))
    if paper is sensitization:  # its closed form has cancelled gamma_2 above and below
        number[daily.gamma_2 == 0] = np.nan
    return {"protected_share": np.array(share, float), "R_t": np.where(np.abs(number) < 1e9, number, np.nan)}


def misses(frame, expected_series):
    """For each series outside the promised accuracy, how many times the allowed error it is off by."""
    found = {}
    for name, expected in expected_series.items():
        known = ~np.isnan(expected)
        if known.any():
            floor = 1e-9 if name in ("protected_share", "R_t") else 0.001
            allowed = max(1e-5 * np.abs(expected[known]).max(), floor)
            found[name] = float(np.abs(frame[name].to_numpy()[known] - expected[known]).max() / allowed)
    return {name: times for name, times in found.items() if not times <= 1}
