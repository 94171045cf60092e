"""Campaigns in the outbreak model, solved by SciPy with each lever's uptake as a state. It shares no product code."""

import math
from datetime import date, timedelta
from types import SimpleNamespace

from scipy.integrate import odeint

from tests.papers import outbreak

MOVED = {"media": 0.07, "visits": 0.12, "supplies": 0.33}
MOVED_TO_BE_VACCINATED = {"media": 0.02, "visits": 0.08, "supplies": 0.28}
STRENGTHS = {"psi": 0.5, "c_m": 0.5, "alpha": 0.5, "c": 0.5, "theta": 0.25, "care": 0.5}
SHARES = ("c_m", "theta", "c", "alpha", "care")
DEATHS, CASES = 12, 15

CHECKED = {
    "version": 3,
    "model": "outbreak",
    "start": "2027-01-01",
    "end": "2027-05-02",
    "today": "2027-02-01",
    "population": 1_000_000,
    "initial": {"E": 100},
    "parameters": {"kappa": 0.5, "nu": 0.0128},
}
"""52,822 cases are to come."""


def campaign(lever="psi", channel="visits", audience=0.5, **more):
    return {"lever": lever, "channel": channel, "audience": audience, "start": "2027-02-08", "end": "2027-03-21"} | more


def _rates(entries, day, efficacy, delay):
    rates = dict.fromkeys((*STRENGTHS, "vaccination"), 0.0)
    for one in entries.get("campaigns", ()):
        start, end, is_vaccine = *map(date.fromisoformat, (one["start"], one["end"])), one["lever"] == "vaccination"
        if one["start"] == entries["start"] and not (entries.get("today") or (is_vaccine and delay)):
            start, end = start + timedelta(1), max(end, start + timedelta(1))  # no time passes on the first date
        contacted_on = day - timedelta(delay if is_vaccine else 0)
        if start <= contacted_on <= end and str(contacted_on) > entries.get("today", ""):
            moved = one.get("moved", (MOVED_TO_BE_VACCINATED if is_vaccine else MOVED)[one["channel"]])
            share = one["audience"] * moved * (efficacy if is_vaccine else STRENGTHS[one["lever"]])
            rates[one["lever"]] -= math.log(1 - share) / ((end - start).days + 1)
    return rates


def _slope(y, values, rates):
    p, won = SimpleNamespace(**vars(values)), dict(zip(SHARES, y[16:], strict=True))
    p.psi, p.vaccination = p.psi + rates["psi"], p.vaccination + rates["vaccination"]
    for name in ("c_m", "theta", "c", "care"):
        setattr(p, name, getattr(p, name) + (1 - getattr(p, name)) * won[name])
    not_isolated = (1 - won["alpha"]) / (1 + p.alpha * p.ill_days)
    p.alpha = (1 / not_isolated - 1) / p.ill_days
    return [*outbreak.equations(y[:16], p), *(rates[name] * (1 - q) - p.nu * q for name, q in won.items())]


def cases(entries, efficacy=1.0, delay=0, total=CASES):
    """Those after any today."""
    start, state, by_today = (
        date.fromisoformat(entries["start"]),
        [*outbreak._first_row(entries), *[0] * len(SHARES)],
        0,
    )
    for row in range(1, (date.fromisoformat(entries["end"]) - start).days + 1):
        day = start + timedelta(row)
        values = outbreak.with_outlook(entries, day, outbreak.values_on(entries, str(day)))
        given = values, _rates(entries, day, efficacy, delay)
        state = odeint(lambda y, _, *more: _slope(y.tolist(), *more), state, [0, 1], given, rtol=1e-9, atol=1e-9)[1]
        by_today = state[total] if str(day) == entries.get("today") else by_today
    return state[total] - by_today


def averted(entries, efficacy=1.0, delay=0, total=CASES):
    return cases(entries | {"campaigns": []}, total=total) - cases(entries, efficacy, delay, total)
