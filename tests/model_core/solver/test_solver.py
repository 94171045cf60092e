import subprocess
import sys

import numpy as np
import pytest

import epiheed
from model_core.library.models import MODELS
from tests.papers import draws, outbreak
from tests.papers.reference import PAPERS
from tests.servers import ROOT


@pytest.mark.parametrize("kind", draws.KINDS)
@pytest.mark.parametrize("model", PAPERS)
def test_nobody_is_created_or_lost_and_no_count_is_negative(model, kind):
    given = draws.scenario(model, kind, seed=11, days=60) | {"phases": [], "changes": []}
    if model == "awareness":
        given["set"] = dict.fromkeys(("lambda_n", "lambda_a", "lambda_s", "lambda_h"), 0)
    run = epiheed.simulate(given)
    living = run[list(PAPERS[model].STATE)].sum(axis=1)
    np.testing.assert_allclose(living + run.cumulative_deaths, given["population"], rtol=1e-9)
    assert (run.drop(columns="date") >= 0).all(axis=None)
    assert (run.protected_share <= 1).all()


@pytest.mark.parametrize("preset", ["us-2020", "rivers-2020"])
def test_compartments_never_add_up_to_more_than_the_population(preset):
    scenario = epiheed.load(preset)
    living = epiheed.simulate(scenario)[list(MODELS[scenario.model].names)].sum(axis=1)
    assert living.max() <= scenario.population * (1 + 1e-12)


def test_education_with_nobody_infected_follows_the_exact_solution():
    run = epiheed.simulate(epiheed.load("us-2020-first-wave").replace(initial={}))
    exact = 0.0279 / 0.029 * (1 - np.exp(-0.029 * run.day))
    np.testing.assert_allclose(run.protected_share, exact, atol=1e-8)
    assert (run.cumulative_infections == 0).all()
    assert np.isfinite(run.R_t).all()


@pytest.mark.parametrize(
    ("preset", "entries"),
    [
        ("us-2020-first-wave", {"set": {"omega": 1, "nu": 0}, "initial": {"S_e": 330_999_990, "I_us": 10}}),
        ("rivers-2020", {"set": {"c_m": 1, "epsilon_m": 1}}),
        ("awareness-demo", {"set": {"theta": 1}}),
    ],
)
def test_full_protection_stops_all_transmission(preset, entries):
    scenario = epiheed.load({"preset": preset, **entries})
    run = epiheed.simulate(scenario)
    assert (run[["cumulative_infections", "R_t"]] == 0).all(axis=None)
    assert epiheed.rc(scenario).R_c[0] == 0


@pytest.mark.parametrize("values", [{}, {"delta_3": 10, "phi_h": 0}], ids=["some recover", "all die"])
def test_a_population_that_is_all_in_isolation_divides_by_no_zero(values):
    scenario = epiheed.load("rivers-2020").replace(initial={"H": 7_300_000}).set(**values)
    assert np.isfinite(epiheed.simulate(scenario).drop(columns="date")).all(axis=None)


PLAIN_PROCESSOR = """
from llvmlite import binding

def unknown():
    raise RuntimeError("failed to get host cpu features.")

binding.get_host_cpu_name, binding.get_host_cpu_features = lambda: "generic", unknown

import epiheed, pandas
from model_core.solver.lanes import WIDTH

print(WIDTH, *epiheed.simulate_many("covid-19", pandas.DataFrame({"kappa": [0, 0.1, 0.2, 0.5, 1]})).cumulative_cases)
"""


def test_a_processor_with_no_wide_vectors_gets_four_lanes_and_the_same_numbers():
    width, *cases = map(float, subprocess.check_output([sys.executable, "-c", PLAIN_PROCESSOR], cwd=ROOT).split())
    given = epiheed.load("covid-19").to_dict()
    expected = [outbreak.solve(given | {"set": {"kappa": k}})["cumulative_cases"][-1] for k in (0, 0.1, 0.2, 0.5, 1)]
    assert (width, cases) == (4, pytest.approx(expected, rel=1e-5))


IN_A_CYCLE = """
import gc, weakref
from model_core.solver.emitting import Emitter

for _ in range(20):
    code = Emitter(arrays=0, numbers=0).compiled()
    code()
    code.itself, alive = code, weakref.ref(code)
    del code
    gc.collect()
    assert alive() is None
"""


def test_machine_code_that_the_cycle_collector_frees_does_not_crash_python():
    assert subprocess.run([sys.executable, "-c", IN_A_CYCLE], cwd=ROOT, check=False).returncode == 0
