"""The product's runs against the transcribed equations."""

from datetime import date, timedelta

import pytest

import epiheed
from model_core.library.presets import PRESETS
from model_core.solver import stiff
from tests.papers import draws
from tests.papers.reference import PAPERS, misses, solve


def entries(preset, **changed):
    base = dict(PRESETS[preset].scenario)
    return base | changed | {"parameters": base["parameters"] | changed.get("parameters", {})}


def assert_agrees(given, expected=None):
    assert misses(epiheed.simulate(given), expected or solve(given)) == {}


@pytest.fixture
def slow_runs(monkeypatch):
    """Gains an item for each run that SciPy solves."""
    calls, integrate = [], stiff.integrate
    monkeypatch.setattr(stiff, "integrate", lambda *given: calls.append(integrate(*given)))
    monkeypatch.setattr("model_core.analysis.runs.cached", lambda _, compute: compute())
    return calls


@pytest.mark.parametrize("preset", [id for id, preset in PRESETS.items() if preset.model in PAPERS])
def test_each_preset_agrees_with_its_paper_on_the_fast_path(preset, slow_runs):
    assert_agrees(entries(preset))
    assert not slow_runs


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", draws.KINDS)
@pytest.mark.parametrize("model", PAPERS)
def test_random_scenarios_across_the_allowed_ranges_agree_with_the_papers(model, kind, seed):
    assert_agrees(draws.scenario(model, kind, seed, days=60))


def test_regrowth_is_right_when_most_of_the_infected_infect_nobody():
    """For a month, the one spreader fades to 1e-130 beside five people who stay in intensive care."""
    fading = {"beta": 0, "nu": 0, "gamma_ea": 10, "gamma_cu": 0, "delta_cu": 0}
    back = {"start": "2020-02-21", "parameters": {"beta": 10, "gamma_ea": 0.2, "sigma_u": 10, "psi": 0}}
    given = entries("us-2020-first-wave", parameters=fading, initial={"A_e": 1, "I_cu": 5}, phases=[back])
    expected = solve(given, floor=1e-200)
    assert expected["cumulative_infections"][-1] > 1e8
    assert_agrees(given, expected)


@pytest.mark.parametrize("end", [0, 1], ids=["lowest", "highest"])
@pytest.mark.parametrize("preset", ["us-2020-first-wave", "rivers-2020", "awareness-demo"])
def test_every_parameter_at_the_end_of_its_range_agrees(preset, end):
    paper = PAPERS[PRESETS[preset].model]
    values = {name: end * (0.5 if name in paper.SHARES else 10) for name in paper.DEFAULTS}
    assert_agrees(entries(preset, parameters=values, end="2020-04-20"))


@pytest.mark.parametrize("model", PAPERS)
def test_the_longest_run_agrees(model):
    assert_agrees(draws.scenario(model, "plausible", seed=1, days=3660))


@pytest.mark.parametrize(("population", "seeds"), [(1, 1e-6), (1, 1), (1e10, 1), (1e10, 1e10)])
def test_the_smallest_and_largest_populations_agree(population, seeds):
    assert_agrees(entries("us-2020-first-wave", population=population, initial={"I_us": seeds}))


STIFF = {"beta": 10, "b": 10, "q": 10, "g": 10, "theta": 0, "tau": 10, "alpha": 10, "rho": 10, "omega_a": 0}


def test_stiff_rates_take_the_slow_path_and_agree(slow_runs):
    given = entries(
        "awareness-demo",
        parameters=STIFF,
        phases=[{"start": "2020-09-01", "parameters": {"tau": 5}, "restart": {"E": 10}}],
        changes=[{"start": "2020-06-01", "end": "2020-06-10", "set": {"theta": 0.5}}],
    )
    assert_agrees(given)
    assert slow_runs


@pytest.mark.parametrize(("lifted", "end"), [("2021-09-01", "2022-12-01"), ("2024-01-01", "2026-05-01")])
def test_an_outbreak_grows_back_on_time_from_a_tiny_fraction_of_a_person(lifted, end):
    lockdown = {"start": "2020-02-01", "end": lifted, "set": {"beta": 0}}
    given = entries("us-2020-first-wave", end=end, parameters={"psi": 0}, changes=[lockdown])
    expected = solve(given, floor=1e-200)
    assert expected["E_u"][30:].min() < 1e-20
    assert expected["cumulative_deaths"][-1] > 1e6
    assert_agrees(given, expected)


def test_regrowth_is_on_time_on_the_slow_path_too(slow_runs):
    closed = {"a": 0, "e": 0, "omega_s": 10}
    lockdown = {"start": "2020-09-01", "end": "2020-09-20", "set": {"theta": 1, "omega_a": 10}}
    given = entries("awareness-demo", parameters=STIFF | closed, changes=[lockdown], end="2020-10-30")
    expected = solve(given, floor=1e-200)
    assert 0 < expected["I_a"][100:].min() < 1e-60
    assert_agrees(given, expected)
    assert slow_runs


def test_no_outbreak_comes_from_nothing_on_the_slow_path(slow_runs):
    cleared = [{"start": "2020-09-01", "restart": {"R": 1000}}]
    run = epiheed.simulate(entries("awareness-demo", parameters=STIFF | {"a": 0, "e": 0}, phases=cleared))
    assert (run.daily_infections[run.date >= "2020-09-01"] == 0).all()
    assert slow_runs


@pytest.mark.parametrize("phases", [[], [{"start": "2021-03-01", "restart": {"I_s": 1}}]])
def test_a_run_that_overflows_is_refused(phases):
    growth = {"lambda_n": 10, "a": 1, "e": 0}
    with pytest.raises(epiheed.InputError, match="overflows"):
        epiheed.simulate(entries("awareness-demo", parameters=growth, phases=phases))


@pytest.mark.parametrize("days", [40, 80, 120, 160])
def test_regrowth_to_the_largest_population_is_on_time_from_any_depth(days):
    lockdown = {"start": "2020-01-23", "end": str(date(2020, 1, 22) + timedelta(days)), "set": {"beta": 0}}
    faster = {"psi": 0, "gamma_hu": 0.3, "gamma_he": 0.3}
    given = entries("us-2020-first-wave", end="2021-06-01", population=1e10, parameters=faster, changes=[lockdown])
    expected = solve(given)
    assert expected["A_u"][1:].min() < 0.01
    assert expected["cumulative_infections"][-1] > 9e9
    assert_agrees(given, expected)
