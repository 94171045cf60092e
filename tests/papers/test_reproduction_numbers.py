from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiheed
from model_core.library.models import MODELS
from tests.papers import draws, education
from tests.papers.reference import PAPERS, values_on


def spectral_radius(F, V):
    return np.abs(np.linalg.eigvals(F @ np.linalg.inv(V))).max()


@pytest.mark.parametrize("model", PAPERS)
def test_defaults_compartments_and_ranges_are_the_papers(model):
    declared, paper = MODELS[model], PAPERS[model]
    assert declared.names == paper.STATE
    assert declared.defaults == pytest.approx(paper.DEFAULTS, rel=1e-15)
    for name, parameter in declared.parameters.items():
        assert parameter.allowed == ((0, 1) if name in paper.SHARES else (0, 10))


@pytest.mark.parametrize("kind", ["plausible", "uniform", "logarithmic"])
@pytest.mark.parametrize("model", PAPERS)
def test_r_c_is_the_closed_form_and_the_spectral_radius(model, kind):
    paper, rng = PAPERS[model], np.random.default_rng(7)
    for share in (0, 1, *rng.random(10)):
        values = draws.parameters(model, kind, rng)
        susceptible = (1,) if model == "awareness" else (1 - share, share)
        initial = {name: 1000 * part for name, part in zip(paper.SUSCEPTIBLE[1:], susceptible[1:], strict=True)}
        given = {"model": model, "start": "2020-01-01", "end": "2020-01-02", "population": 1000}
        (number,) = epiheed.rc(given | {"initial": initial, "parameters": values}).R_c
        p = SimpleNamespace(**values)
        assert number == pytest.approx(paper.closed_form(p, *susceptible), rel=1e-8)
        assert number == pytest.approx(spectral_radius(*paper.matrices(p, *susceptible)), rel=1e-8)


@pytest.mark.parametrize("day", [0, 0.5, 20, 21, 35, 60, 400])
def test_r_c_on_a_campaign_day_follows_the_disease_free_equations(day):
    change = {"start": "2020-02-12", "end": "2020-03-01", "scale": {"psi": 3, "beta": 0.5}}
    scenario = epiheed.load("us-2020-first-wave").replace(changes=[change])
    usual, campaign = (values_on(scenario.to_dict(), when) for when in ("2020-01-22", "2020-02-12"))
    share = 3_092_000 / (331_000_000 - 3.158)
    state = [1 - share, share, *[0] * 10]
    for begins, ends, p in [(0, 20, usual), (20, 39, campaign), (39, np.inf, usual)]:
        if day > begins:
            span = (begins, min(day, ends))
            state = solve_ivp(lambda _, y, p=p: education.equations(y, p)[:12], span, state, rtol=1e-11, atol=1e-14).y[
                :, -1
            ]
    (row,) = epiheed.rc(scenario, day).itertuples()
    assert row.protected_share == pytest.approx(state[1], rel=1e-8)
    assert row.R_c == pytest.approx(education.closed_form(campaign if 20 < day <= 39 else usual, *state[:2]), rel=1e-8)


@pytest.mark.parametrize("preset", ["us-2020", "rivers-2020", "awareness-demo"])
def test_r_t_is_the_spectral_radius_on_each_days_state(preset):
    scenario = epiheed.load(preset)
    paper = PAPERS[scenario.model]
    for _, row in epiheed.simulate(scenario).iloc[::15].iterrows():
        mixing = sum(row[name] for name in paper.STATE if name not in paper.ISOLATED)
        p = values_on(scenario.to_dict(), f"{row.date:%Y-%m-%d}")
        expected = spectral_radius(*paper.matrices(p, *(row[name] / mixing for name in paper.SUSCEPTIBLE)))
        assert row.R_t == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("preset", "values", "expected"),
    [
        ("rivers-2020-cases", {}, 2.3261),
        ("rivers-2020-active", {}, 2.5815),
        ("rivers-2020", {}, 2.4336),
        ("awareness-2024", {"theta": 0}, 0.2159),
        ("awareness-demo", {"theta": 0}, 2.5194),
    ],
)
def test_r_c_of_the_presets_is_the_known_figure(preset, values, expected):
    assert round(epiheed.rc(epiheed.load(preset).set(**values)).R_c[0], 4) == expected


def test_r_c_of_the_us_periods_is_known_with_nobody_protected_and_in_the_long_run():
    scenario = epiheed.load("us-2020")
    assert list(epiheed.rc(scenario.set(omega=0)).R_c.round(4)) == [5.1332, 2.7742, 1.8046]
    assert list(epiheed.rc(scenario, day=1e6).R_c.round(4)) == [0.6974, 0.8942, 1.2416]


@pytest.mark.parametrize(
    ("preset", "values", "expected"),
    [
        pytest.param("us-2020-first-wave", {"gamma_ua": 0, "gamma_ea": 0}, np.inf, id="a loop with no exit"),
        pytest.param("rivers-2020", {"phi_a2": 0}, np.inf, id="a class with no exit"),
        pytest.param("rivers-2020", {"phi_a2": 0, "beta_c": 0}, 0, id="no exit and no transmission"),
        pytest.param("us-2020-first-wave", {"sigma_u": 0, "sigma_e": 0}, 0, id="nobody turns infectious"),
        pytest.param("rivers-2020", {"phi_h": 0, "delta_3": 0}, 2.4336, id="no exit from isolation"),
    ],
)
def test_r_c_takes_its_limit_where_v_is_singular(preset, values, expected):
    scenario = epiheed.load(preset).set(**values)
    assert round(epiheed.rc(scenario).R_c[0], 4) == expected
    assert not epiheed.simulate(scenario).R_t.isna().any()


def test_a_class_with_no_exit_does_not_count_if_nobody_reaches_it():
    scenario = epiheed.load("rivers-2020").set(alpha_2=0, alpha_3=0)
    assert epiheed.rc(scenario.set(phi_a2=0)).R_c[0] == pytest.approx(epiheed.rc(scenario).R_c[0])
