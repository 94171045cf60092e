import doctest

import numpy as np
import pandas as pd
import pytest

import epiheed

WAVE = "us-2020-first-wave"


def test_the_example_in_the_packages_docstring_holds():
    assert doctest.testmod(epiheed) == (0, 3)


def test_the_public_names_exist_and_no_others():
    assert all(getattr(epiheed, name) for name in epiheed.__all__)
    assert not hasattr(epiheed, "Run")


def test_a_run_has_the_documented_columns():
    assert " ".join(epiheed.simulate("awareness-demo")) == (
        "date day S E I_a I_s H R cumulative_deaths cumulative_admissions cumulative_infections "
        "daily_deaths daily_admissions daily_infections in_hospital protected_share R_t"
    )


def test_draws_keep_their_index_and_may_be_none_at_all():
    draws = pd.DataFrame({"psi": [0.01, 0.02]}, index=["low", "high"])
    assert list(epiheed.simulate_many(WAVE, draws).index) == ["low", "high"]
    assert epiheed.simulate_many(WAVE, draws[:0]).shape == (0, 8)


@pytest.mark.parametrize(
    ("draws", "cause"),
    [
        ({}, "no columns"),
        ({"psi": 0.1}, "DataFrame"),
        ("psi", "DataFrame"),
        (np.ones((2, 2)), "not a parameter"),
        ({"omega": [0.5, 1.5]}, r"Draw 2: .*\(omega\) is 1.5"),
        ({"scale.omega": [1.2]}, "Draw 1: .*after scaling"),
        ({"psi": [0.1, None]}, "Draw 2"),
        ({"initial.I_us": [1e9]}, "more than the population"),
        ({"protected_share": [1.5]}, "Draw 1"),
        ({"psi": ["0,25"]}, "must hold numbers"),
        ({"psi": [0.1], "scale.psi": [2]}, "same thing"),
        ({"psi": np.zeros(200_001)}, "limit is 200,000"),
    ],
)
def test_bad_draws_are_refused_with_their_cause(draws, cause):
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.simulate_many(WAVE, draws)


@pytest.mark.parametrize(
    ("call", "options"),
    [
        (epiheed.rc, {"day": "60"}),
        (epiheed.rc, {"day": None}),
        (epiheed.rc, {"day": float("nan")}),
        (epiheed.map, {"x": "psi", "y": "omega", "points": 1}),
        (epiheed.map, {"x": "psi", "y": "omega", "points": 402}),
        (epiheed.map, {"x": "psi", "y": "omega", "points": 2.5}),
        (epiheed.map, {"x": "psi", "y": None}),
        (epiheed.map, {"x": "psi", "y": "omega", "phase": 2}),
        (epiheed.table, {"vary": ""}),
        (epiheed.table, {"vary": [1]}),
        (epiheed.table, {"vary": "psi", "by": ["ten"]}),
        (epiheed.table, {"vary": "psi", "by": [None]}),
    ],
)
def test_bad_arguments_raise_the_one_input_error(call, options):
    with pytest.raises(epiheed.InputError):
        call(WAVE, **options)


@pytest.mark.parametrize("by", [25, "25", [25], np.array([25])])
def test_one_step_may_be_given_in_any_natural_way(by):
    assert list(epiheed.table(WAVE, "psi", by).change_percent.unique()) == [0, 25]


def test_a_map_has_a_row_for_each_point_under_the_names_given():
    grid = epiheed.map("awareness-demo", "theta", "beta", points=3.0)
    assert list(grid) == ["theta", "beta", "R_c"]
    assert list(grid.R_c) == pytest.approx(list(2.5194 * (1 - grid.theta) * grid.beta / 0.6), rel=1e-4)


def test_a_link_uses_the_public_address_and_loads_again(monkeypatch):
    monkeypatch.setenv("EPIHEED_PUBLIC_URL", "https://example.org/covid")
    scenario = epiheed.load("us-2020").scale(psi=1.1)
    assert epiheed.link(scenario) == "https://example.org/covid/?v=1&preset=us-2020&scale.psi=1.1"
    assert epiheed.load(epiheed.link(scenario)) == scenario


def test_a_scenario_too_large_for_a_link_is_refused():
    changes = [{"start": "2020-04-01", "end": "2020-05-01", "set": {"psi": 1 / 3}}] * 100
    with pytest.raises(epiheed.InputError, match="as a file"):
        epiheed.link({"preset": WAVE, "changes": changes})
