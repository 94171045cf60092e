"""Small outbreaks whose truth is known, as the files that an officer would have."""

from datetime import date, timedelta

import numpy as np

import epiheed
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


def town_csv(lump=0):
    """Running totals of cases and deaths, a row a day. `lump` adds so many cases at once, which no curve follows."""
    series, start = truth(), date.fromisoformat(TOWN["start"])
    rows = np.arange((LAST_REPORT - start).days + 1)
    cases = series["cumulative_cases"][rows] + lump * (rows > rows[-1] - 30)
    lines = (f"{start + timedelta(int(r))},{cases[r]:.0f},{series['cumulative_deaths'][r]:.0f}" for r in rows)
    return "\n".join(["date,total cases,total deaths", *lines])
