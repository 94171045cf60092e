"""The outbreak model, transcribed from its equations and solved by SciPy. It shares no code with the product."""

import math
from datetime import date, timedelta
from itertools import groupby
from types import SimpleNamespace

import numpy as np
from scipy.integrate import odeint

DEFAULTS = {
    "R_0": 2.5,
    "latent_days": 3,
    "early_days": 2,
    "ill_days": 3,
    "early_share": 0.5,
    "silent_share": 0.4,
    "silent_weight": 0.75,
    "hospital_share": 0.09,
    "fatality": 0.0155,
    "stay_days": 12,
    "tau": 0,
    "imports": 0,
    "psi": 0,
    "omega": 0.5,
    "nu": 0,
    "alpha": 0,
    "rho_s": 0.3,
    "c_m": 0,
    "epsilon_m": 0.5,
    "theta": 0,
    "c": 0,
    "kappa": 0,
    "alarm": 10,
    "fade_days": 78,
    "vaccination": 0,
    "water_share": 0,
    "water_days": 20,
    "care": 0,
    "care_efficacy": 0,
}
PEOPLE = ("S_u", "S_e", "E", "P", "A", "I", "Q", "H_r", "H_d", "R")
COUNTS = ("deaths", "admissions", "infections", "cases")


def _contact(p, concern):
    return p.R_0 * (1 - p.theta) * (1 - p.c_m * p.epsilon_m) * (1 + concern / p.alarm) ** -p.kappa


def equations(y, p):
    S_u, S_e, E, P, A, ill, Q, H_r, H_d, R, concern, water = y[:12]
    N, e, s, w, f, v = sum(y[:10]), p.early_share, p.silent_share, p.silent_weight, p.fatality, p.vaccination
    h, f = max(p.hospital_share, f), f * (1 - p.care * p.care_efficacy)
    late = (1 - e) * (w * A + ill + p.rho_s * Q) / (p.ill_days * (1 - s + s * w))
    X = (e * P / p.early_days + late) / N
    force = _contact(p, concern) * ((1 - p.water_share) * X + p.water_share * water)
    onward, onset, over = E / p.latent_days, P / p.early_days, (ill + Q) / p.ill_days
    cases, infections = (1 - s) * (onset + p.c * onward), force * (S_u + (1 - p.omega) * S_e)
    gap = 100_000 * cases / N - concern
    return [
        -(force + p.psi + v) * S_u + p.nu * S_e + p.tau * R,
        p.psi * S_u - ((1 - p.omega) * force + p.nu + v) * S_e,
        infections + p.imports - onward,
        (1 - p.c) * onward - onset,
        s * onset - A / p.ill_days,
        (1 - s) * onset - p.alpha * ill - ill / p.ill_days,
        p.c * (1 - s) * onward + p.alpha * ill - Q / p.ill_days,
        (h - f) * over - H_r / p.stay_days,
        f * over - H_d / p.stay_days,
        p.c * s * onward + A / p.ill_days + (1 - h) * over + H_r / p.stay_days + v * (S_u + S_e) - p.tau * R,
        max(gap, 0) / 28 + min(gap, 0) / p.fade_days,
        (X - water) / p.water_days,
        *(H_d / p.stay_days, h * over, infections, cases),
    ]


def closed_form(p, unprotected, protected, concern):
    """Given the two susceptible classes as parts of the population."""
    e, s, w, u = p.early_share, p.silent_share, p.silent_weight, 1 / (1 + p.alpha * p.ill_days)
    late = (1 - p.c) * (s * w + (1 - s) * (u + p.rho_s * (1 - u))) + p.c * (1 - s) * p.rho_s
    course = (1 - p.c) * e + (1 - e) * late / (1 - s + s * w)
    return _contact(p, concern) * (unprotected + (1 - p.omega) * protected) * course


def values_on(entries, day):
    changes = [c for c in entries.get("changes", []) if c["start"] <= day <= c.get("end", "9999")]
    values = DEFAULTS | entries.get("parameters", {})
    for phase in entries.get("phases", []):
        values |= phase["parameters"] if phase["start"] <= day else {}
    layers = (entries, *changes) if day > entries.get("today", "") else changes
    for layer in layers:
        values |= layer.get("set", {})
    for change in changes:
        for name, share in change.get("reach", {}).items():
            days = (date.fromisoformat(change["end"]) - date.fromisoformat(change["start"])).days + 1
            values[name] += -math.log(1 - share) / days
    for layer in layers:
        values |= {name: values[name] * factor for name, factor in layer.get("scale", {}).items()}
    return SimpleNamespace(**values)


def with_outlook(entries, day, p):
    fit = entries.get("fit", {})
    if (outlook := fit.get("walk", {}).get("outlook")) and (days := (day - date.fromisoformat(fit["last"])).days) > 0:
        p.R_0 *= outlook[min((days - 1) // 7, len(outlook) - 1)]
    return p


def _first_row(entries):
    given = {"R": entries.get("immune", 0) * entries["population"], **entries.get("initial", {})}
    others = [given.get(name, 0) for name in PEOPLE[1:]]
    return [
        entries["population"] - sum(others),
        *others,
        given.get("concern", 0),
        given.get("water", 0),
        *[0] * len(COUNTS),
    ]


def _each_day(entries, days):
    return [values_on(entries, str(date.fromisoformat(entries["start"]) + timedelta(row))) for row in range(days + 1)]


def _run(slope, first_row, values):
    rows = [first_row]
    for p, stretch in groupby(values[1:]):
        times = np.arange(len(list(stretch)) + 1.0)
        rows.extend(
            odeint(lambda y, _, p=p: slope(y.tolist(), p), rows[-1], times, rtol=1e-12, atol=1e-60, mxstep=10**5)[1:]
        )
    return np.array(rows)


def solve(entries):
    """Every series by name, a row a day."""
    values = _each_day(entries, (date.fromisoformat(entries["end"]) - date.fromisoformat(entries["start"])).days)
    values = [
        with_outlook(entries, date.fromisoformat(entries["start"]) + timedelta(row), p) for row, p in enumerate(values)
    ]
    rows = _run(equations, _first_row(entries), values)
    series = dict(zip((*PEOPLE, "concern", "water", *(f"cumulative_{count}" for count in COUNTS)), rows.T, strict=True))
    water = series.pop("water")
    series |= {f"daily_{count}": np.r_[0, np.diff(series[f"cumulative_{count}"])] for count in COUNTS}
    return series | {
        "in_hospital": series["H_r"] + series["H_d"],
        "protected_share": series["S_e"] / (series["S_u"] + series["S_e"]),
        "R_t": np.array([closed_form(p, *y[:2] / y[:10].sum(), y[10]) for p, y in zip(values, rows, strict=True)]),
        "water": water,
    }


def control_number(entries, day):
    """The infected are dropped, the rest change for so many days, and concern is held."""
    start, values = _first_row(entries), _each_day(entries, day)
    people = np.array([start[0], start[1], start[9]])

    def slope(y, p):
        S_u, S_e, R = y
        change = [p.nu * S_e + p.tau * R - (p.psi + p.vaccination) * S_u, p.psi * S_u - (p.nu + p.vaccination) * S_e]
        return [*change, -sum(change)]

    return closed_form(values[-1], *_run(slope, people / people.sum(), values)[-1][:2], start[10])
