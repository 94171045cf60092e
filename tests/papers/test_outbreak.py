"""The outbreak model against its transcription, its closed form for R_c, and figures that SciPy gave."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from scipy.optimize import brentq

import epiheed
from model_core.analysis.judgement import intervention
from model_core.analysis.runs import Run
from model_core.analysis.stability import disease_free_on
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from tests.papers import outbreak
from tests.papers.reference import misses

MILLION = {"model": "outbreak", "start": "2027-01-01", "end": "2027-12-31", "population": 1e6, "initial": {"E": 100}}
DISEASES = [id for id, preset in PRESETS.items() if preset.model == "outbreak"]
SHARES = ("early_share", "hospital_share", "fatality", "omega", "rho_s", "c_m", "epsilon_m", "theta", "c")
LARGEST = {"tau": 0.05, "imports": 20, "psi": 0.2, "nu": 0.2, "alpha": 3, "kappa": 3, "vaccination": 0.02}


def drawn(seed):
    """Any disease, with each lever off or on, immunity, concern from the start, and a dated campaign."""
    rng = np.random.default_rng(seed)
    values = {name: rng.random() * (0.6 if name == "theta" else 1) for name in SHARES}
    values |= {name: rng.choice([0, most * 10 ** rng.uniform(-2, 0)], p=[0.3, 0.7]) for name, most in LARGEST.items()}
    values |= {f"{stage}_days": 10 ** rng.uniform(-0.7, 1.4) for stage in ("latent", "early", "ill", "stay")}
    values |= {"R_0": 30 ** rng.random(), "silent_share": rng.uniform(0, 0.95), "silent_weight": rng.uniform(0, 2)}
    values |= {"alarm": 10 ** rng.uniform(-1, 2), "fade_days": 10 ** rng.uniform(0.5, 2.5)}
    population = 10 ** rng.uniform(3, 9)
    initial = {name: population * 10 ** rng.uniform(-7, -2) for name in rng.choice(outbreak.PEOPLE[1:-1], 3)}
    change = {"start": "2027-02-01", "end": "2027-03-14", "set": {"c_m": 0.4}, "scale": {"psi": 2, "R_0": 0.9}}
    if seed % 2:
        values |= {name: rng.random() for name in ("water_share", "care", "care_efficacy")}
        values |= {"water_days": 10 ** rng.uniform(-0.5, 2)}
    return MILLION | {
        "end": "2027-09-01",
        "population": population,
        "immune": rng.uniform(0, 0.6),
        "initial": {**{str(name): count for name, count in initial.items()}, "E": 1, "concern": rng.uniform(0, 20)},
        "parameters": {name: float(value) for name, value in values.items()},
        "changes": [change | {"reach": {"psi": rng.random(), "vaccination": 0.3 * rng.random()}}],
    }


def test_its_parameters_and_columns_are_the_public_ones():
    assert MODELS["outbreak"].defaults == outbreak.DEFAULTS
    assert list(epiheed.simulate(MILLION)) == ["date", "day", *outbreak.solve(MILLION)]


@pytest.mark.parametrize("seed", range(40))
def test_seeded_draws_agree_with_the_transcription_in_every_series_and_in_r_c(seed):
    given = drawn(seed)
    assert misses(epiheed.simulate(given), outbreak.solve(given)) == {}
    for day in (0, 20, 60, 200):
        assert epiheed.rc(given, day).R_c[0] == pytest.approx(outbreak.control_number(given, day), rel=1e-8)


@pytest.mark.parametrize("preset", DISEASES)
def test_each_disease_agrees_with_the_transcription(preset):
    assert misses(epiheed.simulate(preset), outbreak.solve(PRESETS[preset].scenario)) == {}


def test_the_defaults_give_the_known_outbreak():
    run = epiheed.simulate(MILLION)
    totals = run.iloc[-1][["cumulative_infections", "cumulative_cases", "cumulative_deaths"]]
    assert [*map(round, totals), round(run.in_hospital.max())] == [893_227, 535_996, 8_308, 16_388]


def test_every_lever_together_gives_the_known_deaths_and_r_c():
    scenario = epiheed.load(MILLION).set(psi=0.01, nu=0.0128, alpha=0.2, c=0.1, c_m=0.3, theta=0.1)
    assert round(epiheed.simulate(scenario).cumulative_deaths.iloc[-1]) == 3_490
    assert [round(epiheed.rc(scenario, day).R_c[0], 6) for day in (0, 60)] == [1.589766, 1.329900]


def test_cholera_gives_the_known_outbreak_and_care_cuts_its_deaths_but_not_its_cases():
    stages = {"latent_days": 1, "early_days": 0.4, "ill_days": 5, "early_share": 0.05, "stay_days": 3}
    values = {"R_0": 2, **stages, "silent_share": 0.75, "silent_weight": 0.1, "fatality": 0.0195, "water_share": 0.4}
    given = MILLION | {"population": 30_000, "initial": {"E": 20}, "parameters": values | {"care_efficacy": 0.9}}
    run, cared_for = epiheed.simulate(given), epiheed.simulate(given | {"set": {"care": 0.5}})
    cases, deaths = run.cumulative_cases.iloc[-1], run.cumulative_deaths.iloc[-1]
    assert (round(cases), round(deaths, 1)) == (5985, 116.7)
    assert (round(run.daily_cases.max(), 1), run.daily_cases.idxmax()) == (100.7, 83)
    assert cared_for.cumulative_deaths.iloc[-1] / deaths == pytest.approx(1 - 0.45, abs=0.001)
    assert cared_for.cumulative_cases.iloc[-1] == pytest.approx(cases, rel=0.002)
    run = Run(epiheed.load(given))
    assert disease_free_on(run, run.periods[0], 0).generation_time == pytest.approx(1.4 + 0.95 * 5 + 0.4 * 20, rel=1e-4)


def test_cholera_by_chance_fades_out_as_often_as_a_branching_process():
    """With all its spread after onset, a case infects a geometric number by either route, so 1 / R_0 die out."""
    values = {"R_0": 3, "early_share": 0, "silent_share": 0, "water_share": 0.8}
    runs = epiheed.chance({"preset": "cholera", "population": 3000, "initial": {"E": 1}, "parameters": values}, 2000)
    assert (runs.cumulative_cases < 100).mean() == pytest.approx(1 / 3, abs=0.035)


@pytest.mark.parametrize("days", [1, 2, 10])
@pytest.mark.parametrize("start", [date(2027, 1, 1), date(2027, 1, 2)])
def test_a_change_and_a_campaign_deliver_all_that_they_reach_from_the_first_date_too(start, days):
    dates = {"start": str(start), "end": str(start + timedelta(days - 1))}
    change = MILLION | {"initial": {}, "changes": [dates | {"reach": {"vaccination": 0.9}}]}
    campaign = dates | {"lever": "vaccination", "channel": "supplies", "audience": 0.5}
    for entries, immune in ((change, 900_000), (MILLION | {"initial": {}, "campaigns": [campaign]}, 140_000)):
        run = epiheed.simulate(entries)
        assert list(run.R[[max(days + start.day - 2, 1), 300]]) == pytest.approx([immune, immune], rel=1e-6)
    assert not [told for told in epiheed.simulate(change).attrs["warnings"] if "no effect" in told.lower()]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"start": "2026-12-20", "end": "2027-01-20", "reach": {"psi": 0.02}}, "reach-before-run"),
        ({"start": "2027-01-01", "end": "2027-01-01", "scale": {"R_0": 2}}, "change-on-first-date"),
    ],
)
def test_a_change_that_cannot_be_delivered_whole_says_why(change, code):
    assert [one.code for one in intervention.warnings(epiheed.load(MILLION | {"changes": [change]}))] == [code]


@pytest.mark.parametrize(("reach", "cases"), [(0, 52_822), (0.2, 47_592)])
def test_education_that_reaches_a_fifth_gives_the_known_cases_after_1_february(reach, cases):
    campaign = {"start": "2027-02-08", "end": "2027-03-21", "reach": {"psi": reach}}
    given = MILLION | {"end": "2027-05-02", "parameters": {"kappa": 0.5, "nu": 0.0128}, "changes": [campaign]}
    total = epiheed.simulate(given).set_index("date").cumulative_cases
    assert round(total.iloc[-1] - total["2027-02-01"]) == cases


def test_a_tiny_seed_infects_the_share_that_the_final_size_equation_gives():
    given = MILLION | {"end": "2030-01-01", "initial": {"E": 1e-3}, "parameters": {"R_0": 1.5, "fatality": 0}}
    share = epiheed.simulate(given).cumulative_infections.iloc[-1] / 1e6
    assert share == pytest.approx(brentq(lambda z: z - 1 + math.exp(-1.5 * z), 0.1, 1), abs=1e-6)
    assert round(share, 6) == 0.582812


def test_a_later_phase_keeps_the_immune_and_the_concern_that_the_run_has_come_to():
    given = MILLION | {"parameters": {"kappa": 1, "psi": 0.01}, "phases": [{"start": "2027-10-01"}]}
    eve = epiheed.simulate(given).set_index("date").loc["2027-09-30"]
    well = eve.S_u + eve.S_e + eve.R
    expected = outbreak.closed_form(outbreak.values_on(given, ""), eve.S_u / well, eve.S_e / well, eve.concern)
    assert epiheed.rc(given).R_c[1] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "values", [{"latent_days": 0}, {"ill_days": 0}, {"early_days": 0}, {"silent_share": 1}, {"R_0": 31}, {"alarm": 0}]
)
def test_a_value_that_the_equations_cannot_take_is_refused_by_name(values):
    with pytest.raises(epiheed.InputError, match=rf"\({next(iter(values))}\) is .* must be between"):
        epiheed.load(MILLION).set(**values)


@pytest.mark.parametrize("preset", DISEASES)
def test_a_disease_has_no_campaign_and_no_concern_and_a_source_for_every_value(preset):
    shipped, scenario = PRESETS[preset], epiheed.load(preset)
    p = outbreak.values_on(shipped.scenario, "")
    assert (scenario.has_intervention, scenario.phases) == (False, ())
    assert (p.psi, p.alpha, p.theta, p.c_m, p.c, p.vaccination, p.kappa, p.nu) == (0, 0, 0, 0, 0, 0, 0, 0.0128)
    assert all(shipped.source_of(name, value) for name, value in scenario.parameters.items())


@pytest.mark.parametrize(
    ("preset", "serial"),
    [("covid-19", 5.2), ("influenza", 2.8), ("measles", 11.7), ("ebola", 15.4), ("ebola-sudan", 11.7)],
)
def test_a_diseases_generation_time_is_within_30_percent_of_its_serial_interval(preset, serial):
    p = outbreak.values_on(PRESETS[preset].scenario, "")
    assert PRESETS[preset].serial_interval["days"] == serial
    assert p.latent_days + p.early_days + (1 - p.early_share) * p.ill_days == pytest.approx(serial, rel=0.3)
