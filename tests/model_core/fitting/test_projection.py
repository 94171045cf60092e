from datetime import timedelta

import numpy as np
import pytest
from scipy import stats

import epiheed
from model_core.analysis.samples import interval, sample
from model_core.errors import InputError
from model_core.fitting.uncertainty import STRENGTHS, Uncertainty
from model_core.scenario import edits, timeline
from model_core.scenario.targets import Strength
from model_core.scenario.varied import Batch
from tests import outbreaks
from tests.model_core.fitting.following.test_follow import CITY, fitted, quantile
from tests.outbreaks import LAST_REPORT, WAVE, weekly

CAMPAIGN = {"start": "2025-07-07", "end": "2025-08-17", "reach": {"psi": 0.2}}
STRENGTH = Strength()


@pytest.fixture(scope="module")
def scenario():
    return fitted(weekly(WAVE), weekly([count // 20 for count in WAVE], "deaths"))


def test_there_is_a_row_for_each_week_series_and_quantile_of_the_hubs(scenario):
    table = epiheed.project(scenario)
    assert list(table) == ["date", "output", "quantile", "value"]
    assert table.date.dt.date.unique().tolist() == [LAST_REPORT + timedelta(weeks=week) for week in (1, 2, 3, 4)]
    assert table.output.unique().tolist() == ["cases", "deaths"]
    assert table["quantile"].unique() == pytest.approx([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
    assert (len(table), table.attrs["warnings"]) == (4 * 2 * 23, [])


def test_more_weeks_leave_the_first_four_alone_and_are_called_a_scenario(scenario):
    longer = epiheed.project(scenario, 30)
    assert longer[longer.date <= "2025-07-28"].value.tolist() == epiheed.project(scenario).value.tolist()
    assert "Up to 28 Jul 2025, four weeks after the last report" in longer.attrs["warnings"][0]
    assert "Beyond that it is a scenario" in longer.attrs["warnings"][0]


def test_with_the_course_certain_the_band_is_still_that_of_counting(scenario):
    entries = scenario.to_dict()
    walk = entries["fit"]["walk"]
    walk |= {
        "root": [[0.0] * len(row) for row in walk["root"]],
        "steps": dict.fromkeys(walk["steps"], 0.0),
        "chance": 0,
    }
    entries["fit"]["series"][0]["dispersion"] = 1e12
    mean = np.diff(epiheed.simulate(scenario).cumulative_cases[56:85:7])
    for level in (0.025, 0.25, 0.5, 0.75, 0.975):
        assert quantile(entries, level) == pytest.approx(stats.poisson.ppf(level, mean), abs=2)


def test_the_bands_hold_the_reports_of_outbreaks_whose_spread_wanders():
    rng, held = np.random.default_rng(1), []
    for _ in range(30):
        numbers = 1.05 * np.exp(rng.normal(0, 0.07, 16).cumsum())
        starts = (str(LAST_REPORT + timedelta(weeks=week - 12, days=1)) for week in range(16))
        phases = [{"start": start, "parameters": {"R_0": n}} for start, n in zip(starts, numbers.tolist(), strict=True)]
        truth = epiheed.simulate(outbreaks.TOWN | {"population": 1e9, "initial": {"E": 200}, "phases": phases})
        counts = rng.poisson(np.diff(truth.cumulative_cases[37:150:7]) * rng.lognormal(0, 0.15, 16))
        table = epiheed.project(fitted(weekly(counts[:12]), place=CITY | {"population": 1e9}))
        low, lower, upper, high = (table.value[table["quantile"] == q].to_numpy() for q in (0.025, 0.25, 0.75, 0.975))
        held.append([(low <= counts[12:]) & (counts[12:] <= high), (lower <= counts[12:]) & (counts[12:] <= upper)])
    in_95, in_50 = np.mean(held, axis=(0, 2))
    assert 0.85 < in_95 < 1
    assert 0.35 < in_50 < 0.65


def test_a_campaign_and_its_baseline_share_each_draw(scenario):
    campaign = scenario.replace(changes=[CAMPAIGN])
    draws = Uncertainty().draws(campaign)
    assert all(map(np.array_equal, draws.values(), Uncertainty().draws(scenario).values()))
    before, after = (
        sample(one, draws, ["cumulative_cases"]).series["cumulative_cases"] for one in (scenario, campaign)
    )
    assert after[:63] == pytest.approx(before[:63], rel=1e-6)
    assert (after[90] < before[90]).all()
    assert (quantile(campaign.set(theta=0.5))[1:] < quantile(scenario, 0.25)[1:]).all()


def test_a_campaigns_strength_is_twice_a_beta_and_is_drawn_only_from_a_today(scenario):
    strengths = Uncertainty(count=4000).draws(scenario)[STRENGTH]
    assert stats.kstest(strengths / 2, stats.beta(2, 2).cdf).statistic < 0.001
    assert interval(strengths) == pytest.approx(STRENGTHS, abs=0.02)
    assert STRENGTH not in Uncertainty().draws(epiheed.load("covid-19"))


def test_strength_scales_each_measure_from_its_baseline_and_nothing_else():
    entries = {"preset": "covid-19", "today": "2027-02-01", "parameters": {"c_m": 0.2, "alpha": 0.1}}
    change = {"start": "2027-02-02", "end": "2027-02-11", "reach": {"psi": 0.2}, "scale": {"alpha": 2, "R_0": 2}}
    given = epiheed.load(entries | {"set": {"c_m": 0.8, "omega": 0.9}, "changes": [change]})
    values = timeline.values_on(Batch.of(given, {STRENGTH: np.array([0, 0.5, 1, 1.5])}), given.first_day)
    assert values["c_m"] == pytest.approx([0.2, 0.5, 0.8, 1])
    assert values["alpha"] == pytest.approx([0.1, 0.15, 0.2, 0.25])
    assert values["psi"] == pytest.approx(-np.log([1, 0.9, 0.8, 0.7]) / 10)
    assert (values["omega"], values["R_0"]) == (0.9, 5)


def test_the_range_averted_is_as_wide_as_the_doubt_about_the_campaign_even_where_all_else_is_sure():
    small = {"start": "2027-02-02", "end": "2027-02-11", "reach": {"psi": 0.01}}
    given = epiheed.load({"preset": "covid-19", "today": "2027-02-01", "end": "2027-02-20", "changes": [small]})
    draws = Uncertainty(width=1e-6).draws(given)
    averted = sample(given.baseline, draws).outcome("cumulative_cases") - sample(given, draws).outcome(
        "cumulative_cases"
    )
    assert np.array(interval(averted)) / np.median(averted) == pytest.approx(STRENGTHS, abs=0.03)


def test_constant_rates_can_be_projected_and_say_that_their_bands_are_too_narrow():
    table = epiheed.project(fitted(weekly([100] * 10), method="negative-binomial"))
    assert table.value[table["quantile"] == 0.5].tolist() == pytest.approx([100] * 4, rel=0.1)
    assert "too narrow" in table.attrs["warnings"][-1]


def test_what_cannot_be_projected_is_refused_with_the_cause(scenario):
    refused = [
        ("covid-19", 4, "holds no fit"),
        (edits.with_population(scenario, 1e6), 4, "changed since it was fitted"),
        *((scenario, weeks, "whole number from 1 to 514") for weeks in (0, 2.5, 600, "4", True)),
    ]
    for given, weeks, cause in refused:
        with pytest.raises(InputError, match=cause):
            epiheed.project(given, weeks)
