"""Runs by chance against exact results, another simulator, and the equations. All are seeded."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.integrate import quad

import epiheed
from model_core.analysis.runs import Run
from model_core.chance.runs import Chance, Runner
from tests import documents
from tests.outbreaks import CDC, as_cdc
from tests.papers import outbreak

REFERENCE = Path(__file__).with_name("reference")
EXACT = dict(
    list(pd.read_csv(REFERENCE / "exact_final_sizes.csv").groupby(["N", "initial", "R0", "infectious_stages"]))
)
UNLIKELY = 0.001


def final_sizes(people, first, r_0, stages):
    """The probability of each number of further cases, by following the chain's jumps."""
    sizes, waiting = np.zeros(people - first + 1), {(people - first, first, 0): 1.0}
    while waiting:
        following = defaultdict(float)
        for (well, early, late), chance in waiting.items():
            if not early + late:
                sizes[people - first - well] += chance
                continue
            rates = {
                (well - 1, early + 1, late): r_0 / stages * (early + late) * well / people,
                (well, early - 1, late + stages - 1): early,
                (well, early, late - 1): late,
            }
            for state, rate in rates.items():
                if rate:
                    following[state] += chance * rate / sum(rates.values())
        waiting = following
    return sizes


def closed(people, first, r_0, stages):
    disease = {"R_0": r_0, "early_share": 0.5 * (stages - 1), "early_days": 3, "silent_share": 0, "fatality": 0}
    initial = {"P" if stages == 2 else "I": first}
    return {"preset": "covid-19", "population": people, "initial": initial, "parameters": disease}


def fits(counts, probabilities):
    """The p-value of a chi-square test. Rare outcomes are pooled."""
    expected = probabilities * counts.sum()
    common = expected >= 10
    pooled = [np.append(x[common], x[~common].sum()) if not common.all() else x for x in (counts, expected)]
    return stats.chisquare(*pooled).pvalue


@pytest.mark.parametrize("case", EXACT, ids=str)
def test_final_sizes_have_their_exact_distribution(case):
    exact = final_sizes(*case)
    assert exact == pytest.approx(EXACT[case].probability.to_numpy(), abs=1e-9)
    further = epiheed.chance(closed(*case), 10_000).cumulative_infections
    assert fits(np.bincount(further, minlength=len(exact)), exact) > UNLIKELY


@pytest.mark.parametrize("name", CDC)
def test_measles_outbreaks_are_as_large_as_in_cdcs_simulator(name):
    theirs = pd.read_csv(REFERENCE / "cdc_measles_totals.csv")[name]
    ours = epiheed.chance(as_cdc(name), 2000).cumulative_cases
    assert (ours >= 20).mean() == pytest.approx((theirs >= 20).mean(), abs=0.06)
    assert ours[ours >= 20].median() == pytest.approx(theirs[theirs >= 20].median(), rel=0.1 if "95" in name else 0.02)
    assert stats.ks_2samp(ours, theirs).statistic < 0.08


@pytest.mark.parametrize("r_0", [1.5, 3, 12])
def test_one_case_takes_off_with_a_chance_of_one_less_one_over_r(r_0):
    town = documents.town(documents.SIR, initial={"I": 1}, parameters={"beta": r_0 / 5}, end="2027-05-01")
    large = epiheed.chance(town, 4000).cumulative_infections > 100
    assert stats.binomtest(int(large.sum()), 4000, 1 - 1 / r_0).pvalue > UNLIKELY


def states(scenario, runs, seed=1):
    """`[row, state, run]`."""
    chunks = Runner(epiheed.load(scenario), Chance(runs=runs, seed=seed)).reduced(lambda runs: runs.states)
    return np.concatenate(list(chunks), axis=-1)


COUNTRY = {"population": 5_000_000, "initial": {"E": 2000}}
EVERY_LEVER = {
    "parameters": {"kappa": 0.5, "nu": 0.0128, "tau": 0.003, "imports": 2},
    "set": {"alpha": 0.1, "c": 0.1},
    "changes": [{"start": "2027-02-01", "end": "2027-03-14", "reach": {"psi": 0.4, "vaccination": 0.1}}],
}


@pytest.mark.parametrize(
    "entries",
    [
        *({"preset": name} for name in ("covid-19", "influenza", "measles", "ebola")),
        {"preset": "covid-19", **EVERY_LEVER},
    ],
    ids=lambda entries: entries["preset"] + "+" * ("set" in entries),
)
def test_the_mean_of_five_million_people_is_within_two_percent_of_the_equations(entries):
    scenario = epiheed.load(COUNTRY | entries)
    truth, mean = outbreak.solve(scenario.to_dict()), states(scenario, 100).mean(axis=-1)
    for name in ("E", "I", "R", "S_e", "concern", "cumulative_cases", "cumulative_deaths"):
        assert np.abs(mean[:, scenario.declaration.index[name]] - truth[name]).max() <= 0.02 * truth[name].max(), name


@pytest.mark.parametrize(
    "entries",
    [
        {"preset": "us-2020", "initial": {"I_us": 100_000}},
        {"preset": "awareness-demo", "population": 1e9, "initial": {"E": 1e6}},
        {"preset": "rivers-2020", "population": 1e9, "initial": {"E_1": 1e6}},
        *(
            documents.town(text, population=1e9, initial={"I": 1e6})
            for text in (documents.SEASONAL, documents.CAUTIOUS, documents.CAUTIOUS.replace("/ 14", "/ 0.05"))
        ),
    ],
    ids=["restarts", "arrivals", "sensitization", "seasons", "a signal", "a quick signal"],
)
def test_any_models_runs_come_to_its_equations_among_very_many(entries):
    scenario = epiheed.load(entries)
    run, mean = Run(scenario), states(scenario, 20).mean(axis=-1)
    for name, i in scenario.declaration.index.items():
        assert np.abs(mean[:, i] - run[name]).max() <= 0.02 * run[name].max(), name


def visitors(rate):
    text = documents.SIR + f'[[flows]]\nto = "R"\nrate = "{rate}"\ncounts = "visitors"'
    return text.replace("[parameters]", "[parameters]\npace = { default = 1, allowed = [0, 1e9] }")


@pytest.mark.parametrize("mean", [0.3, 5, 7, 19, 21, 300, 1e7])
def test_a_days_arrivals_are_poisson_whether_they_come_one_by_one_or_in_leaps(mean):
    town = documents.town(visitors("pace"), population=1e10, initial={"R": 9e9}, parameters={"pace": mean})
    daily = np.diff(states(town, 500)[:, -1], axis=0).ravel()
    edges = np.unique(stats.poisson.ppf(np.linspace(0.001, 0.999, 60), mean))
    expected = np.diff(stats.poisson.cdf(edges, mean), prepend=0, append=1)
    assert fits(np.bincount(np.searchsorted(edges, daily), minlength=len(expected)), expected) > UNLIKELY


def test_a_rate_that_changes_within_a_day_is_followed():
    town = documents.town(visitors("pace * (1 + sin(2 * t))"), initial={}, parameters={"pace": 4}, end="2027-01-06")
    expected = [quad(lambda t: 4 * (1 + np.sin(2 * t)), day, day + 1)[0] for day in range(5)]
    assert np.diff(states(town, 20_000)[:, -1].mean(axis=-1)) == pytest.approx(expected, abs=0.15)


def test_leaps_keep_the_spread_of_a_binomial():
    town = documents.town(documents.SIR, initial={"I": 50_000}, parameters={"beta": 0}, end="2027-01-06")
    ill, staying = states(town, 20_000)[-1, 1], np.exp(-1)
    assert ill.mean() == pytest.approx(50_000 * staying, rel=0.01)
    assert ill.var() == pytest.approx(50_000 * staying * (1 - staying), rel=0.04)


def test_the_last_of_three_cases_recovers_when_the_longest_of_three_illnesses_ends():
    town = documents.town(documents.SIR, initial={"I": 3}, parameters={"beta": 0}, end="2027-01-21")
    days = (epiheed.chance(town, 10_000).ended - pd.Timestamp("2027-01-01")).dt.days.fillna(21).astype(int)
    over_by = (1 - np.exp(-np.arange(21) / 5)) ** 3
    assert fits(np.bincount(days)[1:], np.diff(over_by, append=1)) > UNLIKELY
