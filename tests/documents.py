"""Models that do not come with epiheed, each as the entries of a scenario that holds it."""

import tomllib
from itertools import pairwise

SIR = """
name = "sir"

[parameters]
beta = { default = 0.4 }
ill_days = { default = 5 }

[compartments]
S = { role = "susceptible" }
I = { role = "infected" }
R = { role = "immune" }

[[flows]]
from = "S"
to = "I"
rate = "beta * I / N"
counts = "infections"

[[flows]]
from = "I"
to = "R"
rate = "1 / ill_days"
"""
SEASONAL = (
    SIR.replace("beta * I", "beta * (1 + swing * cos(2 * 3.141592653589793 * t / 365)) * I").replace(
        "[parameters]", '[parameters]\nswing = { default = 0.3, unit = "share" }\nwaning = { default = 0.005 }'
    )
    + '[[flows]]\nfrom = "R"\nto = "S"\nrate = "waning"\n'
)
CAUTIOUS = SIR.replace("I / N", "I / N / (1 + 100 * worry)") + '[signals]\nworry = { change = "(I / N - worry) / 14" }'
GROUPS = """
name = "groups"
flows = [
  { from = "S_y", to = "I_y", rate = "q * (c_yy * I_y / N_y + c_yo * I_o / N_o)", counts = "infections" },
  { from = "S_o", to = "I_o", rate = "q * (c_oy * I_y / N_y + c_oo * I_o / N_o)", counts = "infections" },
  { from = "I_y", to = "R_y", rate = "gamma" },
  { from = "I_o", to = "R_o", rate = "(1 - fatal) * gamma" },
  { from = "I_o", rate = "fatal * gamma", counts = "funerals" },
]

[parameters]
q = { default = 0.05 }
gamma = { default = 0.25 }
fatal = { default = 0.02, unit = "share" }
c_yy = { default = 12 }
c_yo = { default = 2 }
c_oy = { default = 3 }
c_oo = { default = 5 }

[compartments]
S_y = { role = "susceptible" }
S_o = { role = "susceptible" }
I_y = { role = "infected" }
I_o = { role = "infected" }
R_y = { role = "immune" }
R_o = { role = "immune" }

[terms]
N_y = { formula = "S_y + I_y + R_y" }
N_o = { formula = "S_o + I_o + R_o" }
"""
ONE_PARAMETER = SIR.replace("ill_days = { default = 5 }", "").replace("1 / ill_days", "0.2")


def town(document, **more):
    initial = {"S_o": 40_000, "I_y": 10} if document is GROUPS else {"I": 10}
    dates = {"start": "2027-01-01", "end": "2027-12-31"}
    return {"version": 2, "model": tomllib.loads(document), **dates, "population": 100_000, "initial": initial, **more}


def with_rate(rate, flow=0, **parameters):
    """SIR with another rate on one of its two flows."""
    entries = town(SIR)
    entries["model"]["flows"][flow]["rate"] = rate
    entries["model"]["parameters"] |= {name: {"default": value} for name, value in parameters.items()}
    return entries


def flow(source, target, rate, counts=None):
    return {
        key: entry for key, entry in {"from": source, "to": target, "rate": rate, "counts": counts}.items() if entry
    }


INFECTION, RECOVERY = flow("S", "I", "beta * I / N", "infections"), flow("I", "R", 0.2)


def model(flows, signals=None, initial=None, **roles):
    """SIR's compartments and any more, by their roles, with these flows and with signals by their changes."""
    entries = town(SIR)
    entries["model"]["compartments"] |= {name: {"role": role} for name, role in roles.items()}
    entries["model"] |= {"flows": flows, "signals": {name: {"change": text} for name, text in (signals or {}).items()}}
    return entries | {"initial": entries["initial"] | (initial or {})}


def age_groups(groups, stages="EI"):
    """Each group has its own stages, of which all but the first are infectious, and its own row of contacts."""
    ages, chain = range(groups), [*stages, "R"]
    roles = {"S": "susceptible", **dict.fromkeys(stages, "infected"), "R": "immune"}
    contacts = {f"c{i}_{j}": {"default": 4 / (1 + abs(i - j))} for i in ages for j in ages}
    flows, terms = [], {}
    for i in ages:
        ill, alive = (" + ".join(f"{stage}{i}" for stage in some) for some in (stages[1:], roles))
        terms[f"ill{i}"] = {"formula": f"({ill}) / ({alive})"}
        force = " + ".join(f"c{i}_{j} * ill{j}" for j in ages)
        flows.append({"from": f"S{i}", "to": f"{chain[0]}{i}", "rate": f"q * ({force})", "counts": "infections"})
        flows += [{"from": f"{a}{i}", "to": f"{b}{i}", "rate": "pace"} for a, b in pairwise(chain)]
    model = {
        "name": "ages",
        "parameters": {"q": {"default": 0.02}, "pace": {"default": 0.2}, **contacts},
        "compartments": {f"{stage}{i}": {"role": role} for stage, role in roles.items() for i in ages},
        "terms": terms,
        "flows": flows,
    }
    initial = {f"S{i}": 1e5 for i in ages[1:]} | {f"{stages[0]}0": 10}
    return town(SIR, model=model, population=1e5 * groups, initial=initial)
