import numpy as np
import pandas as pd
import pytest

import epiheed
from epiheed.use_cases.fitting import fit
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.fitting import defaults
from model_core.fitting.records import Observed, Request, Result
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from model_core.scenario.sources import load
from tests.model_core.fitting.outbreaks import TOWN, TRUTH, WRONG, fitted, noisy_total, reported, values, warned
from tests.papers import outbreak

METHODS = pytest.mark.parametrize("method", ["least-squares", "negative-binomial"])
CASES = "cumulative_admissions"


@METHODS
@pytest.mark.parametrize("output", [CASES, "daily_admissions", "in_hospital"])
def test_exact_reports_give_back_the_true_values(output, method):
    result = fitted(reported(output), method=method)
    assert values(result) == pytest.approx(TRUTH, rel=5e-3)
    assert not warned(result, "poor-fit")


@METHODS
def test_new_counts_cover_the_days_since_the_report_before(method):
    rows = [7, 14, 21, 28, 35, 49, 52, 59, 66, 90, 97, 104, 111, 118]
    counts = np.diff(Run(TOWN)[CASES][[0, *rows]])
    result = fitted(reported("daily_admissions", counts, rows), method=method)
    assert values(result) == pytest.approx(TRUTH, rel=5e-3)
    assert warned(result, "unevenly-spaced")


@pytest.mark.parametrize(("given", "output"), [(CASES, "daily_admissions"), ("daily_admissions", CASES)])
def test_totals_and_new_counts_can_stand_for_each_other(given, output):
    assert values(fitted(Observed(series=reported(given).series, output=output))) == pytest.approx(TRUTH, rel=1e-3)


def test_several_series_and_a_reporting_fraction_are_fitted_together():
    deaths = reported("cumulative_deaths", Run(TOWN)["cumulative_deaths"] / 4, fraction=0.25)
    result = fitted(reported(CASES), deaths)
    assert values(result) == pytest.approx(TRUTH, rel=1e-3)
    assert max(result.rmse_by_series) < 0.1 < min(result.rmse_before)


def test_a_downward_correction_is_pooled_and_said():
    total = Run(TOWN)[CASES].copy()
    total[100] = total[101] + 5
    result = fitted(reported(CASES, total), method="negative-binomial")
    assert values(result) == pytest.approx(TRUTH, rel=5e-3)
    assert warned(result, "corrections-pooled")["count"] == 1


def test_only_the_chosen_dates_are_fitted():
    spoilt = Run(TOWN)["in_hospital"].copy()
    spoilt[:37], spoilt[130:] = 900, 0
    result = fitted(reported("in_hospital", spoilt), since="2020-05-01", until="2020-08-01")
    assert values(result) == pytest.approx(TRUTH, rel=1e-3)


def test_reports_outside_the_run_are_never_dropped_in_silence():
    result = fitted(reported(CASES), scenario=WRONG.replace(start="2020-03-30", end="2020-06-01"))
    assert result.scenario["end"] == "2020-08-12"
    assert warned(result, "run-lengthened") == {"end": "2020-08-12", "before": "2020-06-01"}
    assert warned(result, "reports-before-run") == {"count": 5, "series": "reports", "start": "2020-03-30"}


def test_phases_factors_and_seeds_are_estimated_in_the_setting():
    phases = [{"start": "2020-06-01", "parameters": {"beta_c": 0.3}}]
    start = TOWN.replace(phases=phases, parameters={"alpha_1": 0.0162}, initial={**TOWN.initial, "I_1": 50})
    result = fitted(reported(CASES), scenario=start, free=["beta_c@2", "scale.alpha_1", "initial.I_1"])
    assert values(result) == pytest.approx({"beta_c@2": 0.8348, "scale.alpha_1": 0.5, "initial.I_1": 5.731}, rel=1e-3)
    assert not Scenario.from_dict(result.scenario).has_intervention


def test_a_seed_repeats_a_fit_and_progress_only_rises():
    observed = (noisy_total(np.random.default_rng(1)),)
    request, seen = Request(scenario=WRONG.to_dict(), observed=observed, free=tuple(TRUTH), seed=5), []
    result = fit(request, lambda done, _: seen.append(done))
    assert Result.model_validate_json(result.model_dump_json()) == fit(request)
    assert seen == sorted(seen)
    assert len(seen) > 20
    assert seen[-1] == 1


def test_a_fit_is_never_worse_than_its_start():
    assert fitted(reported(CASES), scenario=TOWN, seed=3).rmse < 1e-6


def test_an_estimate_on_a_bound_is_said():
    result = fitted(reported(CASES), free={"beta_c": (0.1, 0.8), "alpha_1": None})
    assert result.estimates["beta_c"].value == pytest.approx(0.8)
    assert warned(result, "on-bounds") == {"estimates": [["Transmission rate", "upper", 0.8]]}


def test_parameters_that_enter_as_a_product_cannot_be_told_apart():
    result = fitted(noisy_total(np.random.default_rng(2)), scenario=TOWN, free=["beta_c", "c_m"])
    assert warned(result, "trade-off") == {"labels": ["Transmission rate", "Mask use"]}
    assert result.estimates["c_m"].high - result.estimates["c_m"].low > 0.9


def test_two_waves_are_a_poor_fit_and_noise_is_not():
    days = np.arange(TOWN.days + 1)
    waves = 100 * np.exp(-(((days - 35) / 10) ** 2)) + 100 * np.exp(-(((days - 115) / 10) ** 2))
    assert warned(fitted(reported(CASES, waves.cumsum())), "poor-fit")
    assert fitted(noisy_total(np.random.default_rng(3))).warnings == ()


def test_a_backtest_scores_the_model_and_the_recent_pace():
    total = Run(TOWN)[CASES]
    result = fitted(reported(CASES), until="2020-07-03")  # row 100 of 140
    (test,) = result.backtests
    assert test.days == 40
    assert test.projected == pytest.approx(total[140], rel=1e-3)
    assert test.naive == pytest.approx(total[100] + 40 * (total[100] - total[86]) / 14)
    assert "comes close" in test.verdict


LATE = TOWN.replace(phases=[{"start": "2020-08-01", "parameters": {"beta_c": 0.3}}])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"scenario": LATE}, "differs between phases"),
        ({"scenario": LATE, "free": ["beta_c@2"], "until": "2020-07-01"}, "after the last fitted report"),
        ({"scenario": TOWN.set(beta_c=0.7)}, "intervention sets transmission rate"),
        ({"free": []}, "between 1 and"),
        ({"free": ["beta_c", "scale.beta_c"]}, "same thing"),
        ({"free": {"c_m": (0, 2)}}, "between 0 and 1"),
        ({"free": {"c_m": (0.5, 0.5)}}, "first must be below"),
        ({"until": "2020-03-27"}, "need at least 4"),
        ({"until": "2019-01-01"}, "fewer than 2 reports"),
        ({"since": "2021-01-01"}, "no reports from 1 Jan 2021"),
        ({"since": "2020-06-01", "until": "2020-05-01"}, "after the last"),
    ],
)
def test_a_fit_that_cannot_work_is_refused_with_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        fitted(reported(CASES), **changes)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"output": "in_hospital"}, "cannot stand for"),
        ({"output": "R_t"}, "not an output"),
        ({"fraction": 0}, "above 0"),
    ],
)
def test_a_series_must_suit_its_output(changes, cause):
    with pytest.raises(InputError, match=cause):
        fitted(reported(CASES).model_copy(update=changes))


@pytest.mark.parametrize("preset", PRESETS)
def test_every_default_is_on_offer_with_bounds_that_are_in_order(preset):
    scenario = load(preset)
    choices = defaults.free_choices(scenario)
    assert set(defaults.default_free(scenario, [reported(CASES), reported("cumulative_deaths")])) <= set(choices)
    assert all(low < high for low, high in (defaults.default_bounds(scenario, name) for name in choices))


def test_shares_of_one_whole_are_kept_within_it():
    truth = load("awareness-demo").replace(end="2020-07-01", parameters={"c": 0.3, "r": 0.7})
    run = Run(truth)
    dates = tuple(map(run.date, range(truth.days + 1)))
    series = Series(label="cases", kind="cumulative", dates=dates, values=run[CASES].tolist())
    start = truth.replace(parameters={"c": 0.1, "r": 0.2})
    result = fitted(Observed(series=series, output=CASES), scenario=start, free=["c", "r"])
    assert sum(values(result).values()) <= 1 + 1e-9
    assert values(result) == pytest.approx({"c": 0.3, "r": 0.7}, abs=0.03)


def test_measles_fitted_to_a_few_hundred_cases_finds_its_r_0_and_about_one_death():
    county = epiheed.load({"preset": "measles", "population": 21_492, "end": "2027-07-01"})
    truth = outbreak.solve(county.replace(parameters={"R_0": 6.5}, initial={"E": 25}).to_dict())["cumulative_cases"]
    weeks = pd.DataFrame({"date": pd.date_range("2027-01-08", periods=25, freq="7D"), "value": truth[7:176:7].round()})
    weeks.attrs = {"label": "Confirmed cases", "kind": "cumulative"}
    result = epiheed.fit(county, weeks, method="least-squares")
    end = epiheed.simulate(result.scenario).iloc[-1]
    assert list(result.estimates) == ["R_0", "initial.E"]
    assert result.estimates["R_0"].value == pytest.approx(6.5, rel=0.01)
    assert end.cumulative_cases == pytest.approx(truth[-1], rel=0.01)
    assert end.cumulative_deaths == pytest.approx(0.002 * truth[-1], rel=0.1)
