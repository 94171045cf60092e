"""Seeded random scenario files, from the plausible to the ends of the allowed ranges."""

from datetime import date, timedelta

import numpy as np

from tests.papers.reference import PAPERS

KINDS = ("plausible", "uniform", "logarithmic", "ends", "few ends")
START = date(2021, 1, 1)


def parameters(model, kind, rng):
    paper, values = PAPERS[model], {}
    for name, default in paper.DEFAULTS.items():
        high = 1.0 if name in paper.SHARES else 10.0
        options = {
            "plausible": min(default * 3 ** rng.uniform(-1, 1), high),
            "uniform": rng.uniform(0, high),
            "logarithmic": high * 10 ** rng.uniform(-4, 0),
            "ends": rng.choice([0, high, default]),
            "few ends": rng.choice([0, high, default], p=[0.1, 0.1, 0.8]),
        }
        values[name] = float(options[kind])
    if model == "awareness":
        for one, other in (("a", "e"), ("c", "r")):
            values[other] = min(values[other], 1 - values[one])
    return values


def _state(model, population, rng):
    names = PAPERS[model].STATE[1:]
    chosen = rng.choice(names, rng.integers(1, len(names)), replace=False)
    return {str(name): float(population / len(chosen) * 10 ** rng.uniform(-9, 0)) for name in chosen}


def scenario(model, kind, seed, days=120):
    """The entries of a file. About half have later phases, a restart and an intervention."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    population = float(rng.choice([1, 1e3, 1e6, 1e10]))
    entries = {
        "model": model,
        "start": str(START),
        "end": str(START + timedelta(days)),
        "population": population,
        "initial": _state(model, population, rng),
        "parameters": parameters(model, kind, rng),
    }
    if rng.random() < 0.5:
        a, b, c, d = (str(START + timedelta(int(n))) for n in np.sort(rng.choice(days + 9, 4, replace=False)) - 2)
        one, other = (str(name) for name in rng.choice([n for n in PAPERS[model].DEFAULTS if len(n) > 1], 2))
        entries["phases"] = [
            {"start": a, "parameters": parameters(model, kind, rng)},
            {"start": c, "restart": _state(model, population, rng)},
        ]
        entries["scale"] = {one: 0.9}
        entries["changes"] = [{"start": b, "end": d, "set": {other: 0.3}, "scale": {one: 0.5}}]
    return entries
