"""Expected values are from SciPy's solution of the model, or from the counts themselves."""

import json
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epiheed
from model_core import limits
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.fitting.uncertainty import Uncertainty
from model_core.scenario import edits
from tests import outbreaks
from tests.outbreaks import ENDING, LAST_REPORT, WAVE, weekly
from tests.papers import outbreak

CITY = {"preset": "covid-19", "population": 5_000_000}
STEADY = [400, 410, 395, 405, 400, 398, 404, 401, 399, 402]


def fitted(*series, place=CITY, **more):
    return epiheed.load(epiheed.fit(place, list(series), **more).scenario)


def quantile(scenario, level=0.5, output="cases", weeks=4):
    table = epiheed.project(scenario, weeks)
    return table.value[(table["quantile"] == level) & (table.output == output)].to_numpy()


def test_it_finds_the_reproduction_number_and_the_deaths_of_an_outbreak_that_was_turned_round():
    turn = {"start": "2025-05-25", "parameters": {"R_0": 0.8}}
    truth = outbreaks.truth(population=5e7, parameters={"R_0": 1.4, "fatality": 0.03}, phases=[turn])
    counts = {name: np.diff(truth[f"cumulative_{name}"][2:122:7]).round() for name in ("cases", "deaths")}
    result = epiheed.fit(CITY | {"population": 5e7}, [weekly(n, name) for name, n in counts.items()])
    assert result.warnings == ()
    assert result.estimates["R_t@2025-05-19"].value == pytest.approx(1.4, abs=0.12)
    assert result.estimates["R_t"].low < 0.8 < result.estimates["R_t"].high < 1.05
    assert result.estimates["fatality"].value == pytest.approx(0.03, rel=0.1)
    to_come = np.diff(truth["cumulative_deaths"][121:150:7])
    assert quantile(result.scenario, output="deaths") == pytest.approx(to_come, rel=0.2)


def test_the_result_is_an_ordinary_scenario_that_scipy_solves_to_the_reports():
    scenario = fitted(weekly(WAVE))
    assert (scenario.today, scenario.fit.last, scenario.end) == (LAST_REPORT, LAST_REPORT, LAST_REPORT + timedelta(91))
    solved = outbreak.solve(scenario.to_dict())["cumulative_cases"]
    assert np.diff(solved[:57:7]) == pytest.approx(WAVE[-8:], rel=0.12)
    assert Run(scenario).outcome("cumulative_cases") == pytest.approx(solved[-1] - solved[56], rel=1e-4)
    assert Run(scenario).by_today("cumulative_cases") == pytest.approx(sum(WAVE), abs=1)
    assert quantile(scenario) == pytest.approx(np.diff(solved[56:85:7]), rel=0.1)


def test_those_infected_before_the_run_are_immune():
    scenario = fitted(weekly(WAVE), place={"preset": "covid-19", "population": 50_000, "immune": 0.1})
    assert scenario.immune == pytest.approx(0.1 + sum(WAVE[:-8]) / 0.6 / 50_000, rel=1e-3)


def daily(counts, kind="new", keep=lambda day: True):
    totals = np.repeat(np.array(counts) / 7, 7).cumsum().round()
    days = [day for day in range(len(totals)) if keep(day) or day == len(totals) - 1]
    values = totals[days] if kind == "cumulative" else np.diff(totals[days], prepend=0)
    dates = tuple(LAST_REPORT - timedelta(len(totals) - 1 - day) for day in days)
    return Series(label="cases", kind=kind, dates=dates, values=tuple(values.tolist()))


@pytest.mark.parametrize(
    "series",
    [
        daily(STEADY),
        daily(STEADY, "cumulative"),
        daily(STEADY, keep=lambda day: day % 11 in (0, 3, 4)),
        daily(STEADY * 3, keep=lambda day: day % 30 == 29),
        weekly([*STEADY[:6], 0, 800, *STEADY[-2:]]),
        weekly([*STEADY[:7], 4000, *STEADY[-2:]]),
        weekly([*STEADY[:7], -900, *STEADY[-2:]]),
        weekly([*STEADY[:-1], 150]),
        weekly([*STEADY[:-1], 4000]),
    ],
    ids=["daily", "total", "irregular", "monthly", "gap", "lump", "correction", "incomplete", "backlog"],
)
def test_a_steady_outbreak_stays_steady_however_it_is_reported(series):
    assert quantile(fitted(series))[:2] == pytest.approx([400, 400], rel=0.25)


@pytest.mark.parametrize(
    ("counts", "said"),
    [
        ([*STEADY[:6], 0, 400, *STEADY[-2:]], "No cases were reported for 3 Jun – 9 Jun 2025"),
        ([*STEADY[:7], 4000, *STEADY[-2:]], "leaves out the cases reported for 10 Jun – 16 Jun 2025"),
        ([*STEADY[:7], -900, *STEADY[-2:]], "taken back in the reports for 10 Jun – 16 Jun 2025"),
        ([*STEADY[:-1], 150], "24 Jun – 30 Jun 2025. They are so far below those before"),
        ([*STEADY[:-1], 4000], "24 Jun – 30 Jun 2025. They are far above those before"),
    ],
)
def test_whatever_is_set_aside_is_named(counts, said):
    result = epiheed.fit(CITY, weekly(counts))
    (remark,) = (*result.warnings, *result.notes)
    assert said in remark


def test_a_share_that_is_reported_scales_the_outbreak_and_not_the_reports_to_expect():
    whole, part = fitted(weekly(STEADY)), fitted(weekly(STEADY), fraction=0.25)
    assert Run(part).by_today("cumulative_cases") == pytest.approx(4 * sum(STEADY), rel=0.01)
    assert quantile(part) == pytest.approx(quantile(whole), rel=0.1)


@pytest.mark.parametrize("counts", [[40], [12, 30], [1, 0, 2, 1, 3]])
def test_with_few_reports_the_pace_is_partly_the_diseases_own_and_it_says_so(counts):
    result = epiheed.fit("measles", weekly(counts))
    assert "its pace is partly assumed" in result.warnings[0]
    assert 0.5 * counts[-1] < quantile(result.scenario)[0] < 3 * counts[-1]


def test_a_first_case_is_expected_to_spread_at_the_diseases_own_pace():
    assert epiheed.fit("influenza", weekly([1])).estimates["R_t"].value == pytest.approx(1.46, rel=0.1)


@pytest.mark.parametrize("disease", ["covid-19", "influenza", "measles", "ebola", "other"])
@pytest.mark.parametrize("counts", [ENDING, ENDING + [0] * 12, [2, 1, 1, 0, 0, 0, 0, 0]], ids=["ending", "over", "few"])
def test_an_outbreak_that_is_ending_ends_and_stays_over(disease, counts):
    scenario = fitted(weekly(counts), place={"preset": disease, "population": 300_000})
    run = Run(scenario.replace(end=LAST_REPORT + timedelta(730)))
    assert run.outcome("cumulative_cases") < 10
    assert run["daily_cases"][-1] < 1e-3
    assert quantile(scenario, 0.75, weeks=13)[-1] <= 1


def test_too_few_people_at_risk_for_the_reports_are_named():
    result = epiheed.fit({"preset": "measles", "population": 10_000}, weekly(WAVE))
    assert "among the 1,760 people who were not immune" in result.warnings[0]


@given(st.lists(st.integers(-500, 50_000), min_size=1, max_size=10), st.booleans())
@settings(max_examples=10)
def test_nothing_after_the_last_fitted_date_affects_a_fit_its_track_record_or_its_projection(later, is_total):
    def both(cases, deaths, last):
        counts = {"cases": cases, "deaths": deaths}
        series = [weekly(np.cumsum(n) if is_total else n, name, last) for name, n in counts.items()]
        return [one.model_copy(update={"kind": "cumulative"}) if is_total else one for one in series]

    cases, deaths = WAVE[:9], [count // 20 for count in WAVE[:9]]
    known = fitted(*both(cases, deaths, LAST_REPORT), track_record=True)
    longer = both(cases + later, deaths + later, LAST_REPORT + timedelta(weeks=len(later)))
    cut = fitted(*longer, until=LAST_REPORT, track_record=True)
    assert cut.without_counts == known.without_counts
    assert epiheed.project(cut).equals(epiheed.project(known))


@given(
    st.lists(
        st.tuples(st.integers(1, 40), st.sampled_from([0, 0, 1, 3, 50, 900, 10**7, -5, 0.5])), min_size=1, max_size=25
    ),
    st.sampled_from(["covid-19", "measles", "ebola"]),
    st.sampled_from([3, 1000, 1e9]),
    st.sampled_from(["new", "cumulative"]),
    st.sampled_from([["cases"], ["deaths"], ["cases", "deaths"], ["admissions"]]),
)
def test_any_reports_give_a_projection_or_a_refusal_in_words(reports, disease, population, kind, labels):
    gaps, values = zip(*reports, strict=True)
    dates = tuple(LAST_REPORT + timedelta(day) for day in np.cumsum(gaps).tolist())
    series = [
        Series(label=name, kind=kind, dates=dates, values=values[:: -1 if i else 1]) for i, name in enumerate(labels)
    ]
    place = {"preset": disease, "population": population, "initial": {}}
    try:
        scenario = fitted(*series, place=place)
    except InputError as error:
        totals = [one.values[-1] if kind == "cumulative" else sum(one.values) for one in series]
        assert ("cannot have come from" if max(totals) > population else "nothing to fit") in str(error)  # noqa: PT017
    else:
        table = epiheed.project(epiheed.link(scenario))
        assert (table.groupby(["date", "output"]).value.diff().dropna() >= 0).all()
        assert np.isfinite(table.value).all()


def test_a_second_fit_starts_from_the_disease_and_not_from_the_first():
    earlier = weekly(WAVE[:-6], last=LAST_REPORT - timedelta(weeks=6))
    place = {"preset": "measles", "population": 2e6}
    again, afresh = fitted(weekly(WAVE), place=fitted(earlier, place=place)), fitted(weekly(WAVE), place=place)
    assert again.replace(end=afresh.end) == afresh


def test_a_campaign_that_happened_stays_in_the_setting_of_the_next_fit():
    masks = {"start": "2025-06-01", "set": {"c_m": 0.6}}
    happened = edits.as_baseline(fitted(weekly(STEADY)).replace(changes=[masks]))
    again = fitted(weekly(STEADY), place=happened)
    assert outbreak.values_on(again.to_dict(), "2025-07-01").c_m == 0.6
    assert quantile(again)[0] == pytest.approx(400, rel=0.15)


def test_the_largest_fit_is_carried_whole_by_a_link_that_holds_no_weekly_count():
    cases = [1009 + 37 * week + 101 * (week % 3) for week in range(40)]
    series = weekly(cases), weekly([count // 7 for count in cases], "deaths")
    scenario = fitted(*series, since=LAST_REPORT - timedelta(83), track_record=True).replace(name="é" * 100)
    assert (len(scenario.fit.walk.starts), len(scenario.fit.track_record.trials)) == (12, 8)
    link = epiheed.link(scenario.set(c_m=0.2))
    assert len(link) < 0.95 * limits.LINK_CHARACTERS
    assert epiheed.load(link).baseline == scenario.without_counts
    secrets = {*cases, *np.convolve(cases, np.ones(4, int), "valid").tolist()}
    numbers = json.dumps(epiheed.load(link).to_dict()["fit"]).replace(",", " ").split()
    assert not {f"{count}.0" for count in secrets if count % 10} & set(numbers)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"root": [[1.0]]}, "must be a triangle"),
        ({"steps": {"R_0": 9.0}}, "between 0 and 2"),
        ({"starts": ["2025-01-01"] * 8}, "in order of date"),
        ({"starts": [f"2026-01-0{day}" for day in range(1, 9)]}, "start by its last date"),
    ],
)
def test_a_damaged_fit_is_refused_with_the_cause(damage, cause):
    entries = fitted(weekly(WAVE)).to_dict()
    entries["fit"]["walk"] |= damage
    with pytest.raises(InputError, match=cause):
        epiheed.load(entries)


def test_a_named_method_or_free_values_fit_constant_rates_and_so_does_what_cannot_be_followed():
    for asked in ({"method": "least-squares"}, {"method": "negative-binomial"}, {"free": "R_0,initial.E"}):
        assert Uncertainty().fit_of(fitted(weekly(WAVE[:10]), **asked)).names == ("R_0", "initial.E")
    in_hospital = weekly(WAVE[:10]).model_copy(update={"kind": "current"})
    assert "cannot be followed week by week. Constant rates were fitted" in epiheed.fit(CITY, in_hospital).notes[0]


@pytest.mark.parametrize(
    ("place", "asked", "cause"),
    [
        (CITY, {"method": "follow", "free": "R_0"}, "takes no free parameters"),
        (CITY, {"method": "least-squares", "track_record": True}, "Only a fit that follows"),
        (CITY, {"since": "2025-08-01"}, "before the first date to fit"),
        (CITY, {"until": "2024-01-01"}, "no count above 0 by 1 Jan 2024"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(place, asked, cause):
    with pytest.raises(InputError, match=cause):
        epiheed.fit(place, weekly(WAVE), **asked)


def test_the_track_record_is_the_fit_of_each_earlier_date_beside_what_came():
    result = epiheed.fit(CITY, weekly(WAVE), track_record=True)
    assert [(LAST_REPORT - trial.today).days // 7 for trial in result.track_record] == list(range(18, 3, -2))
    for trial in result.track_record:
        known = len(WAVE) - (LAST_REPORT - trial.today).days // 7
        assert (trial.reported, trial.repeated) == (sum(WAVE[known : known + 4]), 4 * WAVE[known - 1])
    then = fitted(weekly(WAVE[:-4], last=LAST_REPORT - timedelta(weeks=4)))
    assert result.track_record[-1].value == pytest.approx(quantile(then).sum(), rel=0.08)
    own, naive = (sum(abs(getattr(t, n) - t.reported) for t in result.track_record) for n in ("value", "repeated"))
    assert result.scenario["fit"]["track_record"]["error"] == pytest.approx(own / naive, abs=0.01)
    assert "track_record" not in epiheed.fit(CITY, weekly(WAVE)).scenario["fit"]


def test_growth_that_has_not_slowed_weakens_the_concern_and_is_not_turned_round_at_once():
    growing = fitted(weekly([5, 9, 16, 30, 52, 95, 160, 270]))
    assert growing.parameters["kappa"] < 0.8 * fitted(weekly(WAVE[:14])).parameters["kappa"]
    assert quantile(growing).min() > 270
    assert quantile(growing, 0.975)[-1] > 270 * 1.7**4


def test_a_track_record_that_keeps_missing_to_one_side_is_a_warning():
    collapsing = epiheed.fit(CITY, weekly([900, 950, 900, 920, 900, 910, 100, 10, 1, 0, 0]), track_record=True)
    assert any(text.startswith("The fit has run too high here: at ") for text in collapsing.warnings)
    assert epiheed.fit(CITY, weekly(WAVE), track_record=True).warnings == ()


def test_deaths_that_the_setting_cannot_give_are_named():
    deaths = weekly(WAVE, "deaths")
    assert "cannot keep up" in epiheed.fit(CITY | {"population": 200_000}, deaths).warnings[0]
    with pytest.raises(InputError, match="set to cause no deaths"):
        epiheed.fit(CITY | {"parameters": {"fatality": 0}}, deaths)
