from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import epiheed
from model_core.analysis.runs import Run
from model_core.analysis.samples import sample
from model_core.errors import InputError
from model_core.fitting.uncertainty import Uncertainty
from model_core.library.channels import CHANNELS
from model_core.library.presets import PRESETS
from model_core.scenario import campaigns, edits, links
from model_core.scenario.varied import Batch
from tests.papers import campaigns as scipy
from tests.papers.campaigns import CHECKED, campaign

CASES = "cumulative_cases"
LEVERS = ("psi", "c_m", "theta", "alpha", "c", "vaccination")


def averted(entries, outcome=CASES):
    scenario = epiheed.load(entries)
    return Run(scenario.without_campaigns).outcome(outcome) - Run(scenario).outcome(outcome)


def warnings(entries):
    return " ".join(epiheed.simulate(entries).attrs["warnings"])


@pytest.fixture
def vaccine(monkeypatch):
    """Gives the checked scenario a preset with this vaccine."""

    def with_vaccine(efficacy, delay):
        monkeypatch.setitem(PRESETS["covid-19"].vaccine, "efficacy", efficacy)
        monkeypatch.setitem(PRESETS["covid-19"].vaccine, "delay_days", delay)
        return {"preset": "covid-19", **CHECKED}

    return with_vaccine


@pytest.mark.parametrize(
    ("lever", "expected"),
    [
        ("psi", [471, 806, 2198]),
        ("c_m", [466, 797, 2176]),
        ("theta", [465, 796, 2163]),
        ("alpha", [226, 387, 1067]),
    ],
)
def test_each_channel_averts_its_check_value(lever, expected):
    found = [averted(CHECKED | {"campaigns": [campaign(lever, channel)]}) for channel in CHANNELS]
    assert found == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("delay", "expected"), [(0, [590, 2305, 7454]), (14, [371, 1443, 4632])])
def test_vaccination_averts_its_check_values(vaccine, delay, expected):
    found = [averted(vaccine(0.83, delay) | {"campaigns": [campaign("vaccination", name)]}) for name in CHANNELS]
    assert found == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({"parameters": {"kappa": 0.5, "nu": 0}}, 2792),
        ({"today": "2027-02-28"}, 833),
        ({"campaigns": [campaign("c_m", "media"), campaign("c_m", "supplies")]}, 2594),
    ],
    ids=["no fatigue", "half over", "two together"],
)
def test_masks_avert_their_other_check_values(entries, expected):
    found = averted(CHECKED | {"campaigns": [campaign("c_m", "supplies")]} | entries)
    assert found == pytest.approx(expected, rel=0.005)


@st.composite
def any_campaign(draw, levers=LEVERS):
    start = date(2027, 1, 1) + timedelta(draw(st.integers(0, 100)))
    dates = {"start": str(start), "end": str(start + timedelta(draw(st.integers(0, 90))))}
    own = draw(st.sampled_from([{}, {}, {"moved": 0.6}]))
    lever, channel = draw(st.sampled_from(levers)), draw(st.sampled_from(list(CHANNELS)))
    return campaign(lever, channel, draw(st.integers(5, 100)) / 100, **dates, **own)


@settings(max_examples=30)
@given(
    st.lists(any_campaign(), min_size=1, max_size=3),
    st.sampled_from([0, 0.0128, 0.1]),
    st.sampled_from([{}, {"c_m": 0.3, "alpha": 0.2, "theta": 0.1, "c": 0.1, "psi": 0.01}]),
    st.booleans(),
)
def test_any_campaigns_agree_with_scipy(some, fatigue, sliders, has_today):
    entries = CHECKED | {"campaigns": some, "parameters": {"kappa": 0.5, "nu": fatigue}, "set": sliders}
    entries = {name: entry for name, entry in entries.items() if has_today or name != "today"}
    assert averted(entries) == pytest.approx(scipy.averted(entries), rel=0.01, abs=0.2)


@pytest.mark.parametrize(("preset", "delay"), [("covid-19", 14), ("influenza", 14), ("ebola", 10), ("measles", 0)])
def test_a_vaccine_protects_after_its_diseases_delay(preset, delay):
    scenario = epiheed.load({"preset": preset, "campaigns": [campaign("vaccination")]})
    differs = np.flatnonzero(np.abs(Run(scenario)["R"] - Run(scenario.baseline)["R"]) > 0.1)
    assert Run(scenario).date(int(differs[0])) == date(2027, 2, 8) + timedelta(delay)


@pytest.mark.parametrize("preset", [id for id in PRESETS if epiheed.load(id).declaration.campaign_levers])
def test_an_audience_of_0_changes_nothing(preset):
    plain = epiheed.load(preset)
    nobody = [campaigns.usual(plain, lever).but(audience=0) for lever in plain.declaration.campaign_levers]
    assert epiheed.simulate(plain.replace(campaigns=nobody)).equals(epiheed.simulate(plain))


@settings(max_examples=25)
@given(any_campaign(), st.integers(0, 20))
def test_a_campaign_that_ended_by_today_averts_nothing_costs_nothing_and_says_why(one, days_ago):
    today = date.fromisoformat(one["end"]) + timedelta(days_ago)
    entries = {"preset": "covid-19", "today": str(today), "campaigns": [one | {"cost": 2, "fixed_cost": 100}]}
    row = epiheed.compare(entries).iloc[0]
    assert (row.averted, row.contacted, row.cost) == (0, 0, 0)
    assert "whatever it did is in the reports" in warnings(entries)


@given(st.lists(any_campaign(["vaccination"]), min_size=1, max_size=10), st.floats(0, 1), st.floats(0, 0.999))
def test_doses_never_outnumber_the_unvaccinated(some, vaccinated, moved):
    efficacy = PRESETS["measles"].vaccine["efficacy"]
    entries = {"preset": "measles", "immune": vaccinated * efficacy, "campaigns": [c | {"moved": moved} for c in some]}
    scenario = epiheed.load(entries)
    assert 0 <= campaigns.outlay(scenario, scenario.campaigns).doses <= (1 - vaccinated + 1e-8) * scenario.population


def test_costs_are_for_contacts_doses_and_once_and_only_what_is_to_come_counts():
    priced = campaign("vaccination", "supplies", cost=1.5, dose_cost=10, fixed_cost=7000)
    whole = epiheed.compare(CHECKED | {"immune": 0.4, "campaigns": [priced]}).iloc[0]
    assert (whole.contacted, whole.cost) == pytest.approx((500_000, 750_000 + 10 * 0.5 * 0.28 * 600_000 + 7000))
    half = epiheed.compare(CHECKED | {"immune": 0.4, "today": "2027-02-28", "campaigns": [priced]}).iloc[0]
    assert (half.contacted, half.cost) == pytest.approx((250_000, (whole.cost - 7000) / 2))


@pytest.mark.parametrize(
    ("channel", "kind", "mean", "weight", "printed"),
    [
        ("media", "behaviour", 0.07, 15, (0, 24)),
        ("visits", "behaviour", 0.12, 20, (2, 29)),
        ("supplies", "behaviour", 0.33, 15, (12, 58)),
        ("media", "vaccination", 0.02, 50, (0, 7)),
        ("visits", "vaccination", 0.08, 40, (2, 18)),
        ("supplies", "vaccination", 0.28, 20, (11, 49)),
    ],
)
def test_the_draws_of_each_channel_follow_its_beta(channel, kind, mean, weight, printed):
    response, beta = getattr(CHANNELS[channel], kind), stats.beta(mean * weight, (1 - mean) * weight)
    assert response.range_95 == pytest.approx(beta.interval(0.95))
    assert [100 * end for end in response.range_95] == pytest.approx(printed, abs=1)
    scenario = epiheed.load(CHECKED | {"campaigns": [campaign("psi" if kind == "behaviour" else kind, channel)]})
    drawn = Batch.of(scenario, Uncertainty(count=4000).draws(scenario)).campaigns[0].moved
    factor = 2 * stats.beta(2, 2).rvs(20_000, random_state=1) if kind == "behaviour" else 1
    assert stats.ks_2samp(drawn, beta.rvs(20_000, random_state=2) * factor).pvalue > 0.01


def test_campaigns_share_their_draws_by_channel_and_their_strength_if_one_trial_set_it():
    some = [campaign("psi"), campaign("c_m"), campaign("theta"), campaign("alpha"), campaign("psi", "media")]
    scenario = epiheed.load(CHECKED | {"campaigns": some})
    first, *others = (one.moved for one in Batch.of(scenario, Uncertainty().draws(scenario)).campaigns)
    assert [np.array_equal(first, drawn) for drawn in others] == [True, True, False, False]


def test_a_survey_replaces_the_channels_figure():
    own = campaign("psi", "media", moved=0.33)
    assert averted(CHECKED | {"campaigns": [own]}) == pytest.approx(2198, rel=0.005)


def test_a_batch_and_a_map_hold_the_campaign():
    entries = CHECKED | {"campaigns": [campaign("c_m", "supplies")]}
    batch = epiheed.simulate_many(entries, pd.DataFrame({"nu": [0.0128, 0]}))
    assert batch.cumulative_cases.tolist() == pytest.approx([52_822 - 2176, 52_822 - 2792], abs=10)
    drawn = sample(scenario := epiheed.load(entries), Uncertainty().draws(scenario))
    assert drawn.allowed.all()


def test_r_c_falls_by_what_the_campaign_has_won():
    entries = CHECKED | {"parameters": {"nu": 0}, "campaigns": [campaign("c_m", "supplies")]}
    with_it, without = (epiheed.rc(entries | more, 60).R_c[0] for more in ({}, {"campaigns": []}))
    assert with_it / without == pytest.approx(1 - 0.5 * (0.5 * 0.33 * 0.5), rel=1e-4)


@pytest.mark.parametrize(
    ("preset", "lever"),
    [("us-2020", "psi"), ("rivers-2020", "c_m"), ("rivers-2020", "alpha_1"), ("awareness", "theta")],
)
def test_a_papers_model_takes_a_campaign(preset, lever):
    plain = epiheed.load(next(id for id in PRESETS if id.startswith(preset)))
    one = campaigns.usual(plain, lever, "supplies")
    assert averted(plain.replace(campaigns=[one]), "cumulative_infections") > 0


@pytest.mark.parametrize(
    ("entries", "reason"),
    [
        ({"parameters": {"epsilon_m": 0}, "campaigns": [campaign("c_m")]}, "no effect while mask efficacy is 0"),
        ({"set": {"c_m": 1}, "campaigns": [campaign("c_m")]}, "everybody does this already"),
        ({"parameters": {"rho_s": 1}, "campaigns": [campaign("alpha")]}, "changes no infections"),
        ({"initial": {}, "campaigns": [campaign()]}, "nobody is infected"),
        ({"end": "2027-02-05", "campaigns": [campaign()]}, "outside the run"),
        ({"preset": "covid-19", "end": "2027-02-15", "campaigns": [campaign("vaccination")]}, "from 22 Feb 2027"),
        ({"preset": "measles", "immune": 0.98, "campaigns": [campaign("vaccination")]}, "everybody is vaccinated"),
    ],
)
def test_a_campaign_that_cannot_act_says_why(entries, reason):
    assert reason in warnings(CHECKED | entries)
    assert abs(averted(CHECKED | entries)) < 0.01


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"reach": {"psi": 0.03}}, "takes radio or texts to 86% of people"),
        ({"reach": {"psi": 0.05}}, "takes visiting 83% of people"),
        ({"reach": {"psi": 0.2}}, "No trial has moved so many"),
        ({"set": {"c_m": 0.1}}, "takes bringing supplies to 61% of people"),
    ],
)
def test_a_stored_reach_says_what_audience_it_would_take(change, told):
    assert told in warnings(CHECKED | {"changes": [{"start": "2027-02-08", "end": "2027-03-21", **change}]})


OPTIONS = [{"name": f"Plan {letter}", "campaigns": [campaign()]} for letter in "ABCDEF"]


@pytest.mark.parametrize(
    ("entries", "named"),
    [
        ({"campaigns": [campaign(audience=1.2)]}, "Campaign 1: its audience is 1.2"),
        ({"campaigns": [campaign(), campaign(end="2027-02-01")]}, r"Campaign 2: its end \(2027-02-01\) is before"),
        ({"campaigns": [campaign(cost=-1)]}, "its cost is −1"),
        ({"campaigns": [campaign(fixed_cost=-1)]}, "its fixed_cost is −1"),
        ({"campaigns": [campaign(channel="radio")]}, "“radio” is not a channel"),
        ({"campaigns": [campaign(lever="nu")]}, "“nu” is not a lever for campaigns"),
        ({"campaigns": [campaign(most=0.4)]}, "above the most that is possible"),
        ({"campaigns": [campaign(dose_cost=3)]}, "vaccinates nobody"),
        ({"options": OPTIONS}, "“Plan F” is option 6"),
        ({"options": OPTIONS[:1] * 2}, "Two options are called “Plan A”"),
        ({"options": [{"name": "mix", "campaigns": []}]}, "“mix” is a name that epiheed gives itself"),
        ({"options": [{"name": "Radio", "campaigns": [campaign(moved=2)]}]}, "Campaign 1 of “Radio”: its moved is 2"),
    ],
)
def test_a_bad_campaign_is_refused_by_name(entries, named):
    with pytest.raises(InputError, match=named):
        epiheed.load(CHECKED | entries)


@given(
    st.lists(any_campaign(), max_size=3),
    st.lists(st.text(min_size=1, max_size=20).filter(str.strip), max_size=5, unique=True),
    st.sampled_from([{}, {"cost": 1.25, "fixed_cost": 20_000, "most": 1}]),
)
def test_a_link_and_a_file_hold_campaigns_and_options_whole(some, names, costs):
    options = [{"name": name, "campaigns": [one | costs for one in some]} for name in names]
    scenario = epiheed.load({"preset": "covid-19", "campaigns": some, "options": options})
    assert epiheed.load(f"?{links.to_query(scenario)}") == epiheed.load(scenario.to_dict()) == scenario
    assert (scenario.to_dict()["version"] == 3) == bool(some or names)


def test_a_link_spells_a_campaign_in_a_few_words():
    scenario = epiheed.load({"preset": "covid-19", "campaigns": [campaign(cost=1.2)]})
    assert links.to_query(scenario) == "v=3&preset=covid-19&campaigns=psi,visits,0.5,2027-02-08,2027-03-21,cost:1.2"


def test_a_new_start_moves_campaigns_and_options():
    moved = edits.with_start(
        epiheed.load(CHECKED | {"campaigns": [campaign()], "options": OPTIONS[:1]}), date(2027, 1, 3)
    )
    assert {moved.campaigns[0].start, moved.options[0].campaigns[0].start} == {date(2027, 2, 10)}
