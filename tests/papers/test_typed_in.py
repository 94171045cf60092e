"""Published models that do not come with epiheed, typed in as a user would, against their known results."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import odeint
from scipy.optimize import least_squares

import epiheed
from tests.papers.reference import misses
from tests.papers.textbook import TEXTBOOK

IN_BED = Path(__file__).parents[3] / "shared" / "layouts" / "flu_1978_boarding_school.csv"
SCHOOL = """
name = "school"
flows = [
  { from = "S", to = "I", rate = "beta * I / N", counts = "infections" },
  { from = "I", to = "R", rate = "gamma" },
]

[parameters]
beta = { default = 1 }
gamma = { default = 0.3 }

[compartments]
S = { role = "susceptible" }
I = { role = "infected" }
R = { role = "immune" }

[setting]
population = 763
start = 1978-01-21
end = 1978-02-04
initial = { I = 1 }
"""
# Weitz, Park, Eksin and Dushoff (2020), "Awareness-driven behavior changes can shift the shape of epidemics away from
# peaks and toward plateaus, shoulders, and oscillations": the model with short-term awareness and a delay to death.
AWARENESS = """
name = "awareness-driven"
headline = "deaths"
flows = [
  { from = "S", to = "E", rate = "beta * I / everyone / (1 + (dying / alarm) ^ k)", counts = "infections" },
  { from = "E", to = "I", rate = "mu" },
  { from = "I", to = "R", rate = "(1 - f_D) * gamma" },
  { from = "I", to = "H", rate = "f_D * gamma" },
  { from = "H", rate = "gamma_H", counts = "deaths" },
]

[parameters]
beta = { default = 0.5 }
mu = { default = 0.5 }
gamma = { default = 0.16666666666666666 }
f_D = { default = 0.01, unit = "share" }
gamma_H = { default = 0.07142857142857142 }
alarm = { default = 50 }
k = { default = 2 }
everyone = { default = 1e7 }

[compartments]
S = { role = "susceptible" }
E = { role = "infected" }
I = { role = "infected" }
H = { role = "infected" }
R = { role = "immune" }

[terms]
dying = { formula = "gamma_H * H" }

[setting]
population = 1e7
start = 2020-01-01
end = 2021-02-04
initial = { I = 1 }
"""


def saved(folder, document):
    (folder / "model.toml").write_text(document)
    return folder / "model.toml"


def ill_at_school(beta, gamma):
    values = SimpleNamespace(beta=beta, gamma=gamma)
    return odeint(lambda y, _: TEXTBOOK["sir"].equations(y, values), [762, 1, 0], np.arange(15.0), rtol=1e-11)[1:, 1]


def fitted(folder, counts):
    result = epiheed.fit(saved(folder, SCHOOL), counts, column="in_bed", to="I", free="beta,gamma")
    return [epiheed.load(result.scenario).parameters[name] for name in ("beta", "gamma")]


@pytest.mark.skipif(not IN_BED.is_file(), reason="the reported series are not part of the project")
def test_sir_fits_the_influenza_of_1978_in_a_boarding_school(tmp_path):
    assert fitted(tmp_path, IN_BED) == pytest.approx([1.67, 0.44], abs=0.005)


def test_sir_fits_simulated_counts_of_such_a_school_as_scipy_does(tmp_path):
    counts = np.random.default_rng(1978).poisson(ill_at_school(1.67, 0.44))
    rows = (f"{np.datetime64('1978-01-22') + day},{count}\n" for day, count in enumerate(counts))
    (tmp_path / "school.csv").write_text("date,in_bed\n" + "".join(rows))
    best = least_squares(lambda values: ill_at_school(*values) - counts, [1.5, 0.5], diff_step=1e-6).x
    assert fitted(tmp_path, tmp_path / "school.csv") == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize("k", [1, 2, 4])
def test_awareness_of_deaths_holds_them_on_a_plateau(tmp_path, k):
    def slope(y, _):
        S, E, ill, H, _, _ = y
        new = 0.5 * S * ill / 1e7 / (1 + (H / 14 / 50) ** k)
        return [-new, new - E / 2, E / 2 - ill / 6, 0.01 * ill / 6 - H / 14, 0.99 * ill / 6, H / 14]

    states = odeint(slope, [1e7 - 1, 0, 1, 0, 0, 0], np.arange(401.0), rtol=1e-12, atol=1e-12)
    run = epiheed.simulate(epiheed.load(saved(tmp_path, AWARENESS)).set(k=k))
    assert misses(run, dict(zip(["S", "E", "I", "H", "R", "cumulative_deaths"], states.T, strict=True))) == {}
    plateau = 50 * (3 * run.S[250:] / 1e7 - 1) ** (1 / k)  # the deaths at which each case just replaces itself
    assert run.daily_deaths[250:].mean() == pytest.approx(plateau.mean(), rel=0.04)
    assert epiheed.rc(tmp_path / "model.toml").R_c[0] == pytest.approx(3)
