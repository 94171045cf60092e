import tracemalloc
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import epiheed
from model_core import limits
from model_core.analysis.runs import Run
from model_core.chance.runs import Chance
from model_core.chance.shares import Share, most_allowed, quantile
from model_core.chance.tally import Request, counted
from model_core.scenario.targets import DatedFactor
from tests import documents
from tests.model_core.chance.test_references import states
from tests.outbreaks import ENDING, SCHOOL, WAVE, as_cdc, weekly_csv

SHARE = st.floats(0, 1)


@settings(max_examples=40)
@given(
    population=st.sampled_from([3, 40, 900, 60_000, 20_000_000]),
    infected=st.floats(0, 0.3),
    immune=st.floats(0, 0.6),
    values=st.fixed_dictionaries(
        {"R_0": st.floats(0, 30), "early_days": st.floats(0.2, 9), "psi": st.floats(0, 3), "nu": SHARE, "tau": SHARE}
        | {"vaccination": st.floats(0, 0.2), "kappa": SHARE, "fatality": SHARE, "c": SHARE, "alpha": SHARE}
    ),
)
def test_people_are_whole_and_conserved_and_no_count_is_negative(population, infected, immune, values):
    entries = {"population": population, "immune": immune, "initial": {"E": infected * population}}
    found = states({"preset": "covid-19", "end": "2027-02-15", "parameters": values, **entries}, 10)
    people, totals = found[:, :10], found[:, 12:]
    assert (people.sum(axis=1) + totals[:, 0] == population).all()
    assert (people >= 0).all()
    assert (people == np.rint(people)).all()
    assert (np.diff(totals, axis=0) >= 0).all()


def test_a_seed_gives_the_same_runs_on_any_number_of_threads_and_among_any_number_of_runs(monkeypatch):
    def runs(threads, count=300, seed=7):
        monkeypatch.setenv("EPIHEED_THREADS", str(threads))
        return epiheed.chance(as_cdc("town_90"), count, seed)

    pd.testing.assert_frame_equal(runs(1), runs(3))
    pd.testing.assert_frame_equal(runs(1)[:20], runs(2, count=20))
    assert not runs(2).equals(runs(2, seed=8))


def test_fractions_of_a_person_are_rounded_at_random_which_keeps_their_mean_and_the_population():
    start = states({**SCHOOL, "end": "2027-01-02", "initial": {"E": 0.3, "P": 2.5, "I": 0.2}}, 4000)[0, :10]
    assert start[[2, 3, 5, 9]].mean(axis=1) == pytest.approx([0.3, 2.5, 0.2, 412.25], abs=0.03)
    assert set(start[2:9].sum(axis=0)) == {3}
    assert set(start.sum(axis=0)) == {500}


def test_a_dated_change_acts_on_its_own_days_and_leaves_the_luck_before_it_alone():
    pause = {"start": "2027-02-10", "end": "2027-02-19", "set": {"theta": 1}}
    without, paused = (states(as_cdc("town_80") | {"changes": changes}, 50) for changes in ([], [pause]))
    assert (paused[:40] == without[:40]).all()
    infections = np.diff(paused[:, -2].sum(axis=-1), prepend=0)
    assert not infections[40:50].any()
    assert infections[39] > 0
    assert infections[50] > 0


def test_a_restart_starts_every_run_again_and_is_warned_of():
    entries = {**SCHOOL, "initial": {}, "phases": [{"start": "2027-03-01", "restart": {"H_r": 7.5, "R": 400}}]}
    found = states(entries, 200)
    assert not found[:59, 2:9].any()
    assert set(found[59, 7] + found[59, 9]) == {407, 408}
    frame = epiheed.chance(entries, 50)
    assert (frame.ended > "2027-03-01").all()
    assert any("At a restart" in text for text in frame.attrs["warnings"])


def test_chance_begins_after_today_and_only_the_days_after_it_count():
    scenario = epiheed.load({**SCHOOL, "today": "2027-02-10"})
    found, run = states(scenario, 400), Run(scenario)
    assert found[:41, -1] == pytest.approx(np.tile(run["cumulative_cases"][:41, None], 400), abs=1e-4)
    frame = epiheed.chance(scenario, 400)
    assert (frame.cumulative_cases == found[-1, -1] - found[40, -1]).all()
    assert frame.ended.min() > pd.Timestamp("2027-02-10")
    assert frame.cumulative_cases.median() == pytest.approx(run.outcome("cumulative_cases"), rel=0.05)


def test_an_outbreak_that_goes_on_has_no_end_and_one_with_arrivals_says_what_its_end_means():
    assert epiheed.chance({**as_cdc("town_80"), "initial": {"E": 50}, "end": "2027-02-01"}, 20).ended.isna().all()
    arrivals = epiheed.chance({**SCHOOL, "parameters": {"imports": 0.01}}, 20)
    assert any("keep arriving" in text for text in arrivals.attrs["warnings"])


def fitted(tmp_path, counts):
    (tmp_path / "cases.csv").write_text(weekly_csv(counts))
    return epiheed.load(epiheed.fit({"preset": "covid-19", "population": 200_000}, tmp_path / "cases.csv").scenario)


def test_a_fitted_scenario_has_its_doubt_as_well_as_luck(tmp_path):
    scenario = fitted(tmp_path, WAVE).replace(end=date(2025, 7, 28))
    both, luck = (epiheed.chance(one, 400).cumulative_cases for one in (scenario, scenario.replace(fit=None)))
    assert both.std() > 1.5 * luck.std()
    assert both.median() == pytest.approx(Run(scenario).outcome("cumulative_cases"), rel=0.15)


def test_a_fits_own_stand_in_for_dying_out_is_not_counted_a_second_time(tmp_path):
    scenario = fitted(tmp_path, [*ENDING, 0, 0])
    assert scenario.walk.over > 0.1
    assert all(
        values.min() > 1e-12 for target, values in Chance().draws(scenario).items() if isinstance(target, DatedFactor)
    )


def test_a_tally_keeps_no_trajectories(monkeypatch):
    monkeypatch.setenv("EPIHEED_THREADS", "2")
    question = Request(scenario=epiheed.load(SCHOOL).to_dict(), chance=Chance(runs=4000), total="cumulative_cases")
    counted(question.model_copy(update={"chance": Chance(runs=1)}))  # which compiles the model
    tracemalloc.start()
    counted(question)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 4000 * 365 * 15 * 8 / 2


def test_runs_whose_draw_the_changes_take_out_of_range_are_left_out_and_counted():
    frame = epiheed.chance({**SCHOOL, "end": "2027-01-20", "scale": {"R_0": 2.5}}, 200, uncertainty={"width": 0.1})
    assert len(frame) == 100
    assert "100 runs of 200 could not be made" in " ".join(frame.attrs["warnings"])


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"runs": 100_001}, "from 1 to 100,000"),
        ({"runs": 0}, "from 1 to 100,000"),
        ({"runs": 2.5}, "whole number"),
        ({"runs": True}, "whole number"),
        ({"seed": -1}, "The seed is"),
        ({"seed": "a"}, "The seed is"),
        ({"uncertainty": {"breadth": 1}}, "breadth"),
    ],
)
def test_bad_numbers_are_refused_by_name(keywords, words):
    with pytest.raises(epiheed.InputError, match=words):
        epiheed.chance(SCHOOL, **keywords)


def test_too_many_events_are_refused_in_the_first_run_that_has_them():
    stiff = {"preset": "covid-19", "population": 1e9, "parameters": {"early_days": 0.001}}
    with pytest.raises(epiheed.InputError, match=rf"too many events.* {limits.EVENTS // limits.RUNS:,} that it may"):
        epiheed.chance(stiff, limits.RUNS)


@pytest.mark.parametrize(
    ("rate", "words"),
    [("beta * (10 - t)", r"on 12 Jan 2027, the rate of flow 2.*below 0"), ("-log(I / N)", "flow 2.*has no value")],
)
def test_a_rate_that_goes_wrong_in_a_run_is_named_with_its_day(rate, words):
    town = documents.with_rate(rate, flow=1) | (
        {"initial": {"I": 1000}, "scale": {"beta": 0.01}} if "10" in rate else {}
    )
    with pytest.raises(epiheed.InputError, match=words):
        epiheed.chance(town, 20)


@pytest.mark.parametrize(("count", "runs"), [(0, 100), (7, 20), (680, 1000), (1000, 1000)])
def test_a_shares_interval_is_wilsons(count, runs):
    assert Share(count, runs).interval == pytest.approx(
        stats.binomtest(count, runs).proportion_ci(method="wilson"), abs=1e-7
    )


@pytest.mark.parametrize("chance", [0.02, 0.3, 0.5, 0.9])
def test_luck_alone_passes_for_a_difference_less_than_once_in_150_comparisons(chance):
    counts = np.arange(*stats.binom.interval(1 - 1e-9, 1000, chance), dtype=int)
    weights = stats.binom.pmf(counts, 1000, chance)
    differ = np.array([[Share(a, 1000).differs_from(Share(b, 1000)) for a in counts] for b in counts])
    assert 0 < weights @ differ @ weights < 1 / 150


def test_a_goal_allows_only_so_many_misses_that_a_true_chance_at_its_limit_seldom_passes():
    assert stats.binom.cdf(most_allowed(0.1, 1000), 1000, 0.1) == pytest.approx(0.025, abs=0.005)
    assert most_allowed(0.01, 100) is None


def test_a_quantiles_interval_is_close_to_scipys():
    values = np.arange(1.0, 1001)
    value, *ends = quantile(values, 0.95)
    assert value == 950
    assert ends == pytest.approx(stats.quantile_test(values, p=0.95).confidence_interval(), abs=1)
