import numpy as np
import pytest

import epiheed
from model_core.library.models import MODELS
from tests.papers import draws
from tests.papers.reference import PAPERS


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
