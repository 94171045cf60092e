"""Models given by their entries alone, against equations written out here and solved by SciPy."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint
from scipy.optimize import brentq

import epiheed
from model_core.analysis.runs import Run
from model_core.analysis.stability import disease_free_on
from model_core.solver import stiff
from tests.documents import CAUTIOUS, GROUPS, SEASONAL, SIR, town, with_rate
from tests.papers.reference import misses


@pytest.fixture
def only_the_kernel(monkeypatch):
    monkeypatch.setattr(stiff, "integrate", None)


def assert_agrees(entries, names, start, slope):
    states = odeint(lambda y, t: slope(t, *y), start, np.arange(365.0), rtol=1e-12, atol=1e-30, mxstep=10**5)
    assert misses(epiheed.simulate(entries), dict(zip(names.split(), states.T, strict=True))) == {}


def test_sir_has_only_its_own_columns_and_infects_the_final_size(only_the_kernel):
    run = epiheed.simulate(town(SIR))
    assert list(run) == ["date", "day", "S", "I", "R", "cumulative_infections", "daily_infections", "R_t"]
    assert run.S.iloc[-1] / 1e5 == pytest.approx(
        brentq(lambda s: s - 0.9999 * math.exp(-2 * (1 - s)), 0, 0.5), rel=1e-6
    )
    np.testing.assert_allclose(run.R_t, 2 * run.S / 1e5, rtol=1e-9)


def test_two_groups_follow_their_contact_matrix(only_the_kernel):
    contacts = 0.05 * np.array([[12, 2], [3, 5]])

    def slope(_, *y):
        S, ill, R = np.reshape(y[:6], (3, 2))
        new = S * (contacts @ (ill / (S + ill + R)))
        return [*-new, *(new - 0.25 * ill), *(0.25 * ill * [1, 0.98]), 0.005 * ill[1]]

    assert_agrees(town(GROUPS), "S_y S_o I_y I_o R_y R_o cumulative_funerals", [59_990, 40_000, 10, 0, 0, 0, 0], slope)
    scenario = epiheed.load(town(GROUPS, initial={"S_o": 20_000, "R_o": 20_000, "I_y": 10}))
    radius = np.abs(np.linalg.eigvals(np.diag([1, 0.5]) @ contacts / 0.25)).max()
    free = disease_free_on(Run(scenario), Run(scenario).periods[0], 30)
    assert epiheed.rc(scenario).R_c[0] == pytest.approx(radius, rel=1e-12)
    assert sum(free.contributions.values()) == pytest.approx(radius)
    assert free.growth_rate == pytest.approx(0.25 * (radius - 1))


def test_a_seasonal_rate_follows_the_time_across_phases(only_the_kernel):
    def beta(t):
        return 0.4 * (1 + 0.3 * np.cos(2 * np.pi * t / 365))

    def slope(t, S, ill, R):
        return [0.005 * R - beta(t) * S * ill / 1e5, beta(t) * S * ill / 1e5 - ill / 5, ill / 5 - 0.005 * R]

    entries = town(SEASONAL, phases=[{"start": "2027-05-01"}])
    assert_agrees(entries, "S I R", [99_990, 10, 0], slope)
    run = epiheed.simulate(entries)
    np.testing.assert_allclose(run.R_t, 5 * beta(run.day) * run.S / 1e5, rtol=1e-9)
    well = run.S[119] / (run.S[119] + run.R[119])
    assert list(epiheed.rc(entries).R_c) == pytest.approx([5 * beta(0), 5 * beta(119) * well])


@pytest.mark.parametrize("worry", [0, 0.01])
def test_a_signal_is_integrated_and_held_in_r_c(worry, only_the_kernel):
    def slope(_, S, ill, R, level):
        new = 0.4 * S * ill / 1e5 / (1 + 100 * level)
        return [-new, new - ill / 5, ill / 5, (ill / 1e5 - level) / 14]

    entries = town(CAUTIOUS, initial={"I": 10, "worry": worry})
    assert_agrees(entries, "S I R worry", [99_990, 10, 0, worry], slope)
    assert epiheed.rc(entries, day=50).R_c[0] == pytest.approx(2 / (1 + 100 * worry))


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("exp(t / 100 - 2)", lambda t: math.exp(t / 100 - 2)),
        ("exp(-3 * t) + exp(-t * t)", lambda t: math.exp(-3 * t) + math.exp(-t * t)),
        ("log(1 + t) / 4", lambda t: math.log(1 + t) / 4),
        ("-log(1e-30 * (1 + t)) / 70", lambda t: -math.log(1e-30 * (1 + t)) / 70),
        ("1 + sin(t / 3 - 50)", lambda t: 1 + math.sin(t / 3 - 50)),
        ("1 + cos(t / 7)", lambda t: 1 + math.cos(t / 7)),
        ("(1 + t / 50) ^ -0.7 + (t / 400 - 1) ^ 2", lambda t: (1 + t / 50) ** -0.7 + (t / 400 - 1) ** 2),
        ("min(t / 64, max(2 - t / 128, 0.5))", lambda t: min(t / 64, max(2 - t / 128, 0.5))),
    ],
)
def test_each_function_in_the_kernel_is_the_c_librarys(text, function, only_the_kernel):
    entries = with_rate(f"({text}) / 100", flow=1) | {"parameters": {"beta": 0}, "initial": {"I": 1e5}}
    assert_agrees(entries, "I", [1e5], lambda t, ill: [-function(t) / 100 * ill])


def test_the_slow_path_follows_time_and_signals_too():
    entries = town(CAUTIOUS.replace("/ 14", "* 2000").replace("beta *", "beta * (1 + t / 200) *"))

    def slope(t, S, ill, R, level):
        new = 0.4 * (1 + t / 200) * S * ill / 1e5 / (1 + 100 * level)
        return [-new, new - ill / 5, ill / 5, (ill / 1e5 - level) * 2000]

    assert_agrees(entries | {"phases": [{"start": "2027-03-01"}]}, "S I R worry", [99_990, 10, 0, 0], slope)


@pytest.mark.parametrize("days", [7, 1])
@pytest.mark.parametrize("more", ["", '[signals]\nquick = { change = "2000 * (1 - quick)" }'], ids=["kernel", "slow"])
def test_a_pulse_after_a_quiet_stretch_is_not_stepped_over(more, days):
    entries = town(SIR + more, initial={"R": 1000})
    parabola = f"0.3 * max(0, 1 - ((t - 300.3) / {days / 2}) ^ 2)"  # whose area is 0.2 for each of its days
    entries["model"]["flows"] += [{"from": "S", "to": "R", "rate": parabola}]
    assert epiheed.simulate(entries).S.iloc[-1] / 99_000 == pytest.approx(math.exp(-0.2 * days), abs=1e-5)


def test_infection_can_begin_to_arrive_in_the_middle_of_a_day():
    entries = town(SIR, initial={})
    entries["model"]["flows"] += [{"from": "S", "to": "I", "rate": "1e-6 * max(0, t - 200.3)"}]

    def slope(y, t):
        new = (0.4 * y[1] / 1e5 + 1e-6 * t) * y[0]
        return [-new, new - y[1] / 5]

    expected = odeint(slope, [1e5, 0], [0, *(np.arange(201, 365) - 200.3)], rtol=1e-12, atol=1e-15)[1:, 1]
    ill = epiheed.simulate(entries).I
    assert not ill[:201].any()
    np.testing.assert_allclose(ill[201:], expected, rtol=1e-6)


@pytest.mark.parametrize("runs", [1, 3, 8, 9, 21])
def test_a_run_has_the_same_digits_in_a_batch_of_any_size(runs):
    scenario, betas = epiheed.load(town(CAUTIOUS)), np.linspace(0.3, 2, runs)
    together = epiheed.simulate_many(scenario, pd.DataFrame({"beta": betas})).cumulative_infections
    assert list(together) == [epiheed.simulate(scenario.set(beta=b)).cumulative_infections.iloc[-1] for b in betas]


def test_without_a_division_by_n_r_c_counts_the_whole_population():
    assert epiheed.rc(with_rate("beta * I / 50000")).R_c[0] == pytest.approx(0.4 * 5 * 2)


def test_births_wear_the_immune_share_down_by_the_campaign_day():
    entries = town(SIR, immune=0.6, initial={})
    entries["model"]["flows"] += [{"to": "S", "rate": "500"}, *({"from": name, "rate": "0.005"} for name in "SR")]
    assert epiheed.rc(entries, day=100).R_c[0] == pytest.approx(2 * (1 - 0.6 * math.exp(-0.5)), rel=1e-10)


def test_people_who_copy_each_other_follow_the_logistic_curve_to_the_campaign_day():
    entries = town(SIR, immune=0.1, initial={})
    entries["model"]["flows"] += [{"from": "S", "to": "R", "rate": "0.05 * R / N"}]
    immune = 1 / (1 + 9 * math.exp(-0.05 * 40))
    grid = epiheed.map(entries, "beta", "ill_days", day=40, points=3)
    np.testing.assert_allclose(grid.R_c, grid.beta * grid.ill_days * (1 - immune), rtol=1e-8)


@pytest.mark.parametrize("following", ["1", "1e5"], ids=["by the kernel", "stiff"])
def test_a_flow_that_would_take_more_than_is_there_creates_nobody(following):
    entries = town(SIR)
    entries["model"]["flows"] += [{"from": "S", "to": "R", "rate": "min(3000 / S, 20)"}]
    entries["model"]["signals"] = {"seen": {"change": f"{following} * (R / N - seen)"}}
    run = epiheed.simulate(entries)
    np.testing.assert_allclose(run.S + run.I + run.R, 1e5, rtol=1e-9)
    assert 0 <= run.S.iloc[-1] < 1e-6


@pytest.mark.parametrize(
    ("rate", "cause"),
    [
        ("0.2 - t / 100", "On 22 Jan 2027, the rate of flow 2, “to R”, is −0.01. A rate cannot be below 0"),
        ("-I", "On 2 Jan 2027, the rate of flow 2, “to R”, is −10"),
        ("0.2 - beta", "On 2 Jan 2027, the rate of flow 2, “to R”, is −0.2"),
        ("1 / (beta - 0.4)", "On 2 Jan 2027, the rate of flow 2, “to R”, has no value"),
        ("0 / 0", "On 2 Jan 2027, the rate of flow 2, “to R”, has no value"),
        ("1 / R", "On 2 Jan 2027, the rate of flow 2, “to R”, has no value"),
        ("1 / (5 - t) ^ 2", "On 6 Jan 2027, the rate of flow 2, “to R”, runs to infinity"),
        ("1e200", "On 2 Jan 2027, the equations are too extreme to be solved, and the rate of flow 2, “to R”"),
        ("0.2 + 0.001 * (30.5 - t) ^ 0.5", r"On \d+ Feb 2027, the rate of flow 2, “to R”, has no value"),
    ],
)
def test_a_rate_that_is_negative_or_no_number_is_refused_with_its_flow_and_day(rate, cause):
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.simulate(with_rate(rate, flow=1))


@pytest.mark.parametrize(
    "run", [epiheed.simulate, lambda entries: epiheed.chance(entries, 2)], ids=["solved", "chance"]
)
def test_a_population_that_runs_away_is_refused_with_its_flow_and_day(run):
    entries = town(SIR, initial={})
    entries["model"]["flows"] += [{"to": "R", "rate": "1"}, {"to": "S", "rate": "N", "label": "births"}]
    # From 10⁵ people to 10¹⁵ takes ln(10¹⁰) = 23.03 days. Runs by chance stop counting a little sooner.
    with pytest.raises(epiheed.InputError, match=r"n 2[345] Jan 2027, the population overflows: flow 4, “births”"):
        run(entries)


@pytest.mark.parametrize(
    "run", [epiheed.simulate, lambda entries: epiheed.chance(entries, 2)], ids=["solved", "chance"]
)
def test_a_signal_that_has_no_value_is_refused_with_its_name_and_day(run):
    with pytest.raises(epiheed.InputError, match=r"n 22 Jan 2027, the signal mood .* has no value"):
        run(town(SIR + '[signals]\nmood = { change = "(20.2 - t) ^ 0.5" }'))


def test_a_negative_rate_gives_no_r_c_either():
    entries = with_rate("0.6 - beta", flow=1)
    grid = epiheed.map(entries, "beta", "ill_days", points=9)
    assert set(grid.beta[grid.R_c.isna()]) == {0.7, 0.8}
    with pytest.raises(epiheed.InputError, match=r"the rate of flow 2, “to R”, is −0.1"):
        epiheed.rc(entries | {"set": {"beta": 0.7}})
