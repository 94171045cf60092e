"""Small outbreaks whose truth is known, as the files that an officer would have."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

import epiheed
from model_core.data.series import Series
from tests.papers import outbreak

TOWN = {
    "preset": "covid-19",
    "population": 500_000,
    "start": "2025-03-01",
    "end": "2025-09-30",
    "initial": {"E": 40},
    "parameters": {"R_0": 1.25, "fatality": 0.03},
}
LAST_REPORT = date(2025, 6, 30)


def truth(**entries):
    return outbreak.solve(epiheed.load(TOWN | entries).to_dict())


def town_csv(lump=0, days_ago=30):
    """Running totals of cases and deaths, a row a day. `lump` adds so many cases at once, which no curve follows."""
    series, start = truth(), date.fromisoformat(TOWN["start"])
    rows = np.arange((LAST_REPORT - start).days + 1)
    cases = series["cumulative_cases"][rows] + lump * (rows > rows[-1] - days_ago)
    lines = (f"{start + timedelta(int(r))},{cases[r]:.0f},{series['cumulative_deaths'][r]:.0f}" for r in rows)
    return "\n".join(["date,total cases,total deaths", *lines])


def weekly(counts, label="cases", last=LAST_REPORT):
    """New counts a week apart."""
    dates = tuple(last - timedelta(weeks=ago) for ago in reversed(range(len(counts))))
    return Series(label=label, kind="new", dates=dates, values=tuple(map(float, counts)))


def weekly_csv(counts):
    return "date,new cases\n" + "".join(f"{day},{n}\n" for day, n in zip(weekly(counts).dates, counts, strict=True))


WAVE = [3, 5, 11, 18, 35, 52, 90, 131, 170, 228, 251, 262, 240, 231, 190, 172, 139, 131, 104, 97, 88, 91, 85, 96]
"""Invented weekly cases, which rise, fall and level off."""
ENDING = [2, 9, 21, 30, 24, 17, 12, 6, 4, 1, 2, 0, 1]

SCHOOL = {"preset": "measles", "population": 500, "initial": {"E": 1}}
SCHOOL_LINK = "v=2&preset=measles&population=500&initial.E=1"
CATCH_UP = "change.1.start=2027-01-11&change.1.end=2027-01-24&change.1.reach.vaccination=0.5"

CDC = {
    "town_80": (15_000, 11_640, 5),
    "town_90": (15_000, 13_095, 5),
    "town_95": (15_000, 13_822, 5),
    "school_85": (500, 412, 1),
}
"""The people, the immune and the first cases in four settings of CDC's measles simulator."""


def as_cdc(name):
    """Its daily step stretches its stated R_0 of 12, and its 11 and 9 days, to these."""
    population, immune, first = CDC[name]
    disease = {"R_0": 13.38, "latent_days": 12.03, "early_days": 5.02, "ill_days": 5.02, "fatality": 0}
    return {"preset": "measles", "population": population, "initial": {"R": immune, "P": first}, "parameters": disease}


def districts_csv(count, weeks=12):
    """Invented districts of many sizes, each somewhere on a wave of its own, with its population in every row."""
    rng, lines = np.random.default_rng(count), ["district,population,week_ending,new cases"]
    for number in range(1, count + 1):
        people, peak, width = round(rng.uniform(20, 200)) * 1000, weeks + rng.uniform(-8, 6), rng.uniform(3, 7)
        means = people * (1e-5 + rng.uniform(3e-4, 2e-3) * np.exp(-0.5 * ((np.arange(weeks) - peak) / width) ** 2))
        series = weekly(rng.poisson(means))
        lines += (
            f"District {number},{people},{day},{n:.0f}" for day, n in zip(series.dates, series.values, strict=True)
        )
    return "\n".join(lines)


def campaign(channel="visits", audience=0.5, **more):
    """Six weeks, from the Monday after the last report."""
    dates = {"start": str(LAST_REPORT + timedelta(7)), "end": str(LAST_REPORT + timedelta(48))}
    return {"lever": "psi", "channel": channel, "audience": audience, **dates, **more}


def with_options():
    """A disease with a campaign and two options, all with costs, in no place yet."""
    radio, soap = campaign("media", 0.8, cost=0.3, fixed_cost=20_000), campaign("supplies", 0.4, cost=3)
    options = [{"name": "Radio", "campaigns": [radio]}, {"name": "Soap", "campaigns": [soap]}]
    return {"preset": "cholera", "campaigns": [campaign(cost=1.2)], "options": options}


def shared(name):
    """A real outbreak's file, which the project may not ship."""
    if not (path := Path(__file__).parents[2] / "shared" / "outbreaks" / name).exists():
        pytest.skip(f"{name} is not beside the checkout")
    return path
