import copy
import json
import pickle
from datetime import date
from pathlib import Path

import numpy as np
import pydantic
import pytest

from model_core.errors import InputError
from model_core.scenario import Scenario

US = Scenario.from_dict({"preset": "us-2020"})


def test_parameters_merge_into_the_preset_and_other_entries_replace_its_own():
    given = Scenario.from_dict({"preset": "us-2020", "parameters": {"psi": 0.1}, "initial": {"E_u": 5}, "phases": []})
    assert given.parameters == {"beta": 0.8084, "psi": 0.1, "nu": 0.0011, "omega": 0.8982}
    assert (given.initial, given.phases, given.end) == ({"E_u": 5}, (), date(2020, 12, 8))
    assert Scenario.from_dict(given.to_dict()) == given


def test_the_baseline_is_the_same_setting_with_no_intervention():
    town = US.replace(population=4e8, parameters={"beta": 0.5})
    campaign = town.set(omega=0.9).scale(psi=2).replace(changes=[{"start": "2020-04-01", "scale": {"nu": 0}}])
    assert campaign.baseline == town
    assert (campaign.has_intervention, town.has_intervention) == (True, False)


def test_scaling_twice_multiplies_and_setting_twice_replaces():
    assert US.scale(psi=2).scale(psi=3).factors == {"psi": 6}
    assert US.set(psi=2).set(psi=3).values == {"psi": 3}


@pytest.mark.parametrize("factor", ["2", None, True])
def test_a_second_factor_must_be_a_number_too(factor):
    with pytest.raises(InputError, match=r"scale\.psi"):
        US.scale(psi=2).scale(psi=factor)


@pytest.mark.parametrize("one", [1, np.int64(1), np.float32(1), np.float64(1)])
def test_numpys_numbers_are_numbers(one):
    assert US.set(psi=one).values == {"psi": 1.0}


def test_a_scenario_cannot_be_changed_in_place():
    with pytest.raises(pydantic.ValidationError):
        US.population = 5
    for numbers in (US.parameters, US.initial, US.values, US.phases[0].restart, US.baseline.factors):
        with pytest.raises(TypeError):
            numbers["psi"] = 1


def test_a_scenario_shares_nothing_with_the_dicts_that_go_in_or_come_out():
    entries = {"preset": "us-2020", "set": {"psi": 0.1}}
    scenario = Scenario.from_dict(entries)
    entries["set"]["psi"] = 5
    scenario.to_dict()["phases"][0]["parameters"]["psi"] = 5
    assert (scenario.values["psi"], scenario.phases[0].parameters["psi"]) == (0.1, 0.0781)


def test_a_scenario_can_be_hashed_copied_and_sent_to_another_process():
    assert len({US, copy.deepcopy(US), pickle.loads(pickle.dumps(US)), US.set(psi=1)}) == 2


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"version": 99}, "newer epiheed"),
        ({"version": "1"}, "a whole number from 1 to 3"),
        ({"version": True}, "a whole number from 1 to 3"),
        ({"preset": "us2020"}, "Did you mean us-2020"),
        ({"preset": ["us-2020"]}, "not a preset"),
        ({"preset": None}, "model is missing"),
        ({"model": "msir"}, "not a model"),
        ({"sclae": {}}, "sclae"),
        ({"values": {"psi": 1}}, "values"),
        ({"set": {"psi": "0.1"}}, r"set\.psi .* a number"),
        ({"set": {"psi": True}}, "a number"),
        ({"set": {"psi": float("nan")}}, "finite"),
        ({"population": 10**400}, "population"),
        ({"set": [1]}, "names with values"),
        ({"start": "2020-01-22T23:00:00-08:00"}, "start: .* not a date"),
        ({"start": 1579651200}, "not a date"),
        ({"changes": [{"set": {}}]}, r"changes \(item 1\)\.start is missing"),
        ({"changes": [{"start": "2020-04-01"}] * 101}, "limit is 100"),
        ({"phases": [{"start": "2020-04-01"}] * 101}, "limit is 100"),
        ({"name": "x" * 201}, "limit is 200"),
    ],
)
def test_a_malformed_entry_is_refused_with_its_cause(entries, cause):
    with pytest.raises(InputError, match=cause):
        Scenario.from_dict({"preset": "us-2020", **entries})


def test_a_list_whose_entries_are_all_wrong_is_not_also_called_empty():
    entries = json.loads((Path(__file__).parents[2] / "promises" / "fixtures" / "warned-2.json").read_text("utf-8"))
    starts = entries["fit"]["walk"]["starts"]
    entries["fit"]["walk"]["starts"] = ["soon"] * len(starts)
    with pytest.raises(InputError) as refused:
        Scenario.from_dict(entries)
    assert ["soon" in problem.message for problem in refused.value.problems] == [True] * len(starts)
