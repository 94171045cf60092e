import json
import math

import pytest

import epiheed
from model_core.scenario import edits, files, link_keys, links, timeline
from tests.documents import CAUTIOUS, GROUPS, SIR, town

CAMPAIGN = {"start": "2027-02-08", "end": "2027-03-21"}


def first_row(scenario):
    return epiheed.simulate(scenario).iloc[0]


@pytest.mark.parametrize(
    ("entries", "version"),
    [
        ({"preset": "us-2020", "version": 2, "scale": {"psi": 2}}, 1),
        ({"preset": "covid-19", "set": {"psi": 0.01}}, 1),
        ({"preset": "measles"}, 2),
        ({"preset": "measles", "immune": 0}, 2),
        ({"preset": "measles", "immune": None}, 2),
        ({"preset": "measles", "initial": {"E": 1, "R": 0}}, 1),
        ({"preset": "covid-19", "changes": [CAMPAIGN | {"reach": {"psi": 0.2}}]}, 2),
        (town(CAUTIOUS, name="Ünïcode & more; 100%"), 2),
        (town(GROUPS), 2),
    ],
)
def test_a_scenario_is_written_in_the_oldest_version_that_holds_it_and_reads_back(entries, version):
    scenario = epiheed.load(entries)
    assert json.loads(files.to_json(scenario))["version"] == int(link_keys.to_keys(scenario)["v"]) == version
    assert files.from_json(files.to_json(scenario).encode()) == epiheed.load(links.to_query(scenario)) == scenario


@pytest.mark.parametrize(
    ("query", "preset"),
    [("v=1", "us-2020"), ("scale.psi=2", "us-2020"), ("v=2", "covid-19"), ("v=2&immune=0.5", "covid-19")],
)
def test_a_link_that_names_no_preset_builds_on_that_of_its_version(query, preset):
    link = links.from_query(query)
    assert (link.scenario.preset, link.problems, dict(link.scenario.values)) == (preset, (), {})


@pytest.mark.parametrize("query", ["", "utm_source=mail"])
def test_an_address_with_no_scenario_opens_a_disease_with_a_campaign_in_force(query):
    scenario = links.from_query(query).scenario
    assert (scenario.preset, set(scenario.values)) == ("covid-19", {"psi", "alpha", "theta", "c_m"})


def test_the_immune_share_follows_a_change_of_population():
    for scenario in (
        epiheed.load("measles").replace(population=2000),
        edits.with_population(epiheed.load("measles"), 2000),
    ):
        assert pytest.approx(0.85 * 0.97 * 2000) == first_row(scenario).R
    assert epiheed.rc("measles").R_c[0] == pytest.approx(12 * (1 - 82_450 / 99_990))


@pytest.mark.parametrize(
    "scenario",
    [
        lambda: {"preset": "measles", "initial": {"E": 10, "R": 500}},
        lambda: "v=2&preset=measles&initial.R=500",
        lambda: epiheed.load("measles").replace(initial={"E": 10, "R": 500}),
        lambda: epiheed.load("v=2&preset=measles&initial.R=9").replace(immune=0.005),
    ],
)
def test_a_number_of_immune_people_and_a_share_each_replace_the_other(scenario):
    assert (first_row(scenario()).R, first_row(scenario()).E) == (500, 10)


def test_a_reach_moves_that_share_of_people_by_its_end():
    given = {"preset": "covid-19", "initial": {}, "parameters": {"nu": 0}}
    run = epiheed.simulate(given | {"changes": [CAMPAIGN | {"reach": {"psi": 0.2, "vaccination": 0.3}}]}).set_index(
        "date"
    )
    assert run.protected_share["2027-02-07"] == 0
    assert run.protected_share["2027-03-21"] == run.protected_share.iloc[-1] == pytest.approx(0.2, rel=1e-7)
    assert run.R.iloc[-1] == pytest.approx(300_000, rel=1e-7)


def test_values_are_set_then_reach_is_added_then_factors_multiply():
    scenario = epiheed.load(
        "v=2&preset=covid-19&scale.psi=3&change.1.start=2027-02-08&change.1.end=2027-03-21"
        "&change.1.reach.psi=0.2&change.1.set.psi=0.01"
    )
    assert timeline.values_on(scenario, scenario.changes[0].end)["psi"] == pytest.approx(
        3 * (0.01 - math.log(0.8) / 42)
    )
    assert epiheed.simulate(edits.as_baseline(scenario)).equals(epiheed.simulate(scenario))


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"immune": 0.5, "initial": {"R": 5}}, "immune and initial.R both say"),
        ({"immune": 85}, "between 0 and 1, like 0.8"),
        ({"immune": 1}, "more than the population"),
        ({"changes": [CAMPAIGN | {"reach": {"theta": 0.2}}]}, "no rate that acts on the susceptible.*use set"),
        ({"changes": [CAMPAIGN | {"reach": {"alpha": 0.2}}]}, "no rate that acts on the susceptible"),
        ({"changes": [CAMPAIGN | {"reach": {"psy": 0.2}}]}, "is not a parameter"),
        ({"changes": [CAMPAIGN | {"reach": {"psi": 1}}]}, "a share below 1"),
        ({"changes": [CAMPAIGN | {"reach": {"psi": -0.1}}]}, "a share below 1"),
        ({"changes": [{"start": "2027-02-08", "reach": {"psi": 0.2}}]}, "needs an end"),
        ({"set": {"psi": 10}, "changes": [CAMPAIGN | {"reach": {"psi": 0.5}}]}, "with the reach added"),
        (town(GROUPS, preset=None, immune=0.1), "no one compartment for the immune"),
        (town(SIR.replace("beta * I", "b * I"), preset=None), "model: Flow 1: “b” is not a parameter"),
        ({"model": 5}, "neither a model's name nor its entries"),
    ],
)
def test_what_cannot_be_run_is_refused_with_its_cause(entries, cause):
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.load({"preset": "covid-19", **entries})


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("immune=2", "immune could not be used"),
        ("immune=0.5&initial.R=5", "immune could not be used"),
        ("change.1.start=2027-02-01&change.1.reach.psi=0.2", "needs an end"),
        ('model={"name":', "model could not be used."),
        ('model={"name":"x"}', "parameters is missing"),
    ],
)
def test_a_link_names_its_bad_part_and_opens_the_rest(keys, cause):
    link = links.from_query(f"v=2&preset=measles&set.c_m=0.5&{keys}")
    assert cause in " ".join(map(str, link.problems))
    assert (link.scenario.preset, link.scenario.values) == ("measles", {"c_m": 0.5})
