from itertools import permutations

import pytest

import epiheed
from model_core.analysis import shapley
from tests.papers import outbreak


def test_each_levers_part_is_the_mean_of_what_it_adds_in_every_order():
    setting = dict(epiheed.load("covid-19").to_dict(), end="2027-06-01")
    dated = {"start": "2027-01-10", "end": "2027-02-20", "reach": {"psi": 0.4}}
    layers = {"psi": {"changes": [dated]}, "c_m": {"set": {"c_m": 0.4}}, "nu": {"scale": {"nu": 3}}}

    def with_levers(names):
        return setting | {key: entry for name in names for key, entry in layers[name].items()}

    def cases(names):
        return outbreak.solve(with_levers(names))["cumulative_cases"][-1]

    expected = dict.fromkeys(layers, 0)
    for order in permutations(layers):
        for place, name in enumerate(order):
            expected[name] += (cases(order[:place]) - cases(order[: place + 1])) / 6
    found = shapley.averted_by_lever(epiheed.load(with_levers(layers)), "cumulative_cases")
    assert {name: part for (name,), part in found.items()} == pytest.approx(expected, abs=1)
    assert sum(found.values()) == pytest.approx(cases(()) - cases(layers), abs=1)
    assert found["nu",] < 0 < found["psi",]


def test_shares_of_one_whole_stay_together():
    scenario = epiheed.load("awareness-demo").set(theta=0.5, c=0.8, r=0.1)  # c alone would pass 1 with r at 0.5
    assert list(shapley.averted_by_lever(scenario, "cumulative_infections")) == [("theta",), ("c", "r")]


def test_beyond_ten_levers_the_rest_go_together_and_the_parts_still_add_up():
    setting = epiheed.load("us-2020-first-wave")
    scenario = setting.scale(**dict.fromkeys(list(setting.declaration.parameters)[:13], 0.99))
    parts = shapley.averted_by_lever(scenario, "cumulative_deaths")
    before, after = (epiheed.simulate(one).cumulative_deaths.iloc[-1] for one in (setting, scenario))
    assert [len(lever) for lever in parts] == [*[1] * 9, 4]
    assert sum(parts.values()) == pytest.approx(before - after, rel=1e-9)
