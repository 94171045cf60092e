"""Where a fit goes after its last report. Expected values are from the counts themselves, or from SciPy."""

from datetime import timedelta

import numpy as np
import pytest

import epiheed
from model_core.analysis import concern
from model_core.analysis.runs import Run
from model_core.fitting.following.reporting import usable
from model_core.fitting.following.trend import trend
from model_core.fitting.records import Observed
from tests.model_core.fitting.following.test_follow import CITY, STEADY, fitted, quantile
from tests.model_core.fitting.following.test_reporting import daily
from tests.outbreaks import LAST_REPORT, weekly
from tests.papers import outbreak

GROWING = (240 * 1.32 ** np.arange(16)).round()
FLU = {"preset": "influenza", "population": 5e7}


def test_twelve_weeks_of_steady_growth_are_growing_and_go_on():
    result = epiheed.fit(CITY | {"population": 1e7}, weekly(GROWING[:12]))
    assert str(result.implies).endswith("so the outbreak was growing.")
    assert (np.diff(quantile(result.scenario), prepend=GROWING[11]) > 0).all()
    assert (quantile(result.scenario, 0.025) < GROWING[12:]).all()
    assert (quantile(result.scenario, 0.975) > GROWING[12:]).all()


def test_a_slow_disease_that_is_rising_reads_as_rising_though_it_is_expected_to_be_contained():
    place = {"preset": "measles", "population": 1e6}
    scenario = fitted(weekly(GROWING[:9] // 20), place=place)
    assert epiheed.rc(scenario, day=0).R_c[0] > 1.15
    assert quantile(scenario)[0] > GROWING[8] // 20


def test_the_models_own_noiseless_influenza_goes_on_rising():
    total = outbreak.solve(epiheed.load(FLU).to_dict())["cumulative_cases"]
    scenario, to_come = fitted(daily(np.diff(total[:20]).round()), place=FLU), np.diff(total[19:34:7])
    assert (np.diff(quantile(scenario), prepend=total[19] - total[12]) > 0).all()
    assert (quantile(scenario, 0.975)[:2] > to_come).all()


@pytest.mark.parametrize("disease", ["influenza", "covid-19", "measles"])
def test_one_more_day_of_reports_never_makes_the_projection_jump(disease):
    counts, place = 22 * 0.97 ** np.arange(32), {"preset": disease, "population": 1e6}
    totals = [quantile(fitted(daily(counts[:days]), place=place)).sum() for days in range(5, 33)]
    assert np.abs(np.diff(np.log(totals))).max() < np.log(1.4)


def seasons(weeks_to_peak):
    """Two and a half years of weekly admissions, with a wave each year."""
    weeks = np.arange(-130, 0) + 1 - weeks_to_peak
    return (30 + 900 * np.exp(-(((weeks + 26) % 52 - 26) ** 2) / 50)).round()


def test_earlier_seasons_foresee_a_rise_that_has_not_begun_and_a_turn_at_their_usual_peak():
    def total(counts):
        return quantile(fitted(weekly(counts, "admissions"), place=FLU), output="admissions", weeks=8).sum()

    assert total(seasons(16)) > 1.3 * total(seasons(16)[-20:])
    assert total(seasons(1)) < 0.85 * total(seasons(1)[-20:])


def test_a_disease_that_comes_back_each_year_leaves_only_the_last_years_cases_immune():
    counts = seasons(16)
    scenario = fitted(weekly(counts, "admissions"), place=FLU)
    assert scenario.immune == pytest.approx(counts[-60:-8].sum() / (0.0075 * 0.669) / 5e7, rel=0.01)


@pytest.mark.parametrize("weeks", [105, 200])
def test_earlier_cases_lose_their_immunity_as_the_setting_says(weeks):
    """In the steady state, as many lose it each day as are infected."""
    scenario = fitted(weekly([300] * weeks), place=CITY | {"population": 50_000, "parameters": {"tau": 0.0055}})
    assert scenario.immune * 50_000 == pytest.approx(300 / 7 / 0.6 / 0.0055, rel=0.04)
    assert Run(scenario).outcome("cumulative_cases") == pytest.approx(13 * 300, rel=0.05)


def test_arrivals_in_the_setting_are_part_of_the_fit_and_those_set_on_top_are_named():
    result = epiheed.fit(CITY | {"parameters": {"imports": 6}}, weekly([33] * 12))
    assert result.estimates["R_t"].value == pytest.approx(1 - 6 * 7 * 0.6 / 33, abs=0.05)
    assert (quantile(result.scenario).tolist(), result.warnings) == (pytest.approx([33] * 4, rel=0.1), ())
    (said,) = epiheed.fit(CITY | {"set": {"imports": 6, "c_m": 0.5, "nu": 0.1}}, weekly([33] * 12)).warnings
    assert said.startswith("The change to imports acts only from the day after the last report")
    assert '"parameters": {"imports": 6}' in said


@pytest.fixture(scope="module")
def growing():
    scenario = fitted(weekly([5, 9, 16, 30, 52, 95, 160, 270]))
    assert max(abs(np.log(scenario.walk.outlook))) > 0.03
    return scenario


def test_a_campaign_acts_through_the_model_on_top_of_the_outlook(growing):
    scenario = growing.set(c_m=0.3)
    solved = outbreak.solve(scenario.to_dict())["cumulative_cases"]
    assert Run(scenario).outcome("cumulative_cases") == pytest.approx(
        solved[-1] - solved[scenario.past_rows - 1], rel=1e-4
    )


def test_the_outlook_is_no_part_of_r_c_and_adds_no_period(growing):
    entries = growing.to_dict()
    del entries["fit"]["walk"]["outlook"]
    assert epiheed.rc(growing).R_c.tolist() == pytest.approx(epiheed.rc(entries).R_c.tolist())
    assert (growing.version, len(epiheed.rc(growing))) == (3, 1)


def test_with_concern_held_still_transmission_stays_as_it_is_today(growing):
    run = Run(growing)
    numbers = run.varied(concern.held_still(run))["R_t"][growing.past_rows - 1 :][:29]
    assert numbers == pytest.approx(numbers[0], rel=0.01)


def test_runs_by_chance_have_the_outlook_too():
    entries = fitted(weekly(STEADY)).replace(end=LAST_REPORT + timedelta(28)).to_dict()
    entries["fit"]["walk"]["outlook"] = [0.5]
    assert epiheed.chance(entries, 200).cumulative_cases.median() == pytest.approx(
        Run(epiheed.load(entries)).outcome("cumulative_cases"), rel=0.1
    )


@pytest.mark.parametrize("deviation", [0.1, 0.2])
def test_the_noise_is_that_of_the_counts_and_not_of_their_trend(deviation):
    rng = np.random.default_rng(1)
    draws = (1e4 * np.exp(0.1 * np.arange(16) + rng.normal(0, deviation, 16)) for _ in range(40))
    each = (usable(Observed(series=weekly(counts), output="daily_cases")).weeks for counts in draws)
    assert np.mean([trend(weeks, np.zeros(1)).noise for weeks in each]) == pytest.approx(deviation, abs=0.05)
