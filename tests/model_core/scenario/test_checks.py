import pytest

from model_core.errors import InputError
from model_core.scenario.sources import load

WAVE = load("us-2020-first-wave")


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"set": {"omega": 1.01}}, r"Education efficacy \(omega\) is 1.01; it must be between 0 and 1"),
        ({"parameters": {"psi": -0.1}}, r"\(psi\) is −0.1"),
        ({"set": {"beta": 10.5}}, "between 0 and 10"),
        ({"scale": {"omega": 1.2}}, r"\(omega\) is 1.08 after scaling by 1.2; it must be between 0 and 1"),
        ({"scale": {"psi": -1}}, "cannot be below 0"),
        ({"scale": {"psi": 1e308}, "changes": [{"start": "2020-04-01", "scale": {"psi": 1e308}}]}, "psi"),
        ({"changes": [{"start": "2020-04-01", "scale": {"omega": 2}}]}, "from 1 Apr 2020"),
        ({"set": {"theta": 0.5}}, "not a parameter of the education model"),
        ({"initial": {"I_us": 4e8}}, "more than the population"),
        ({"initial": {"I_us": 2e8, "S_e": 2e8}}, "more than the population"),
        ({"initial": {"I_us": -1}}, "below 0"),
        ({"initial": {"S_u": 5}}, "takes the rest"),
        ({"initial": {"I": 5}}, "not a compartment"),
        ({"phases": [{"start": "2020-04-01", "restart": {"R": 4e8}}]}, "restart of 2020-04-01"),
        ({"phases": [{"start": "2020-04-01", "restart": {"cumulative_deaths": 0}}]}, "not a compartment"),
        ({"phases": [{"start": "2020-04-01"}, {"start": "2020-04-01"}]}, "in order"),
        ({"changes": [{"start": "2020-04-02", "end": "2020-04-01"}]}, "before it starts"),
        ({"population": 0.5}, "between 1 and 10,000,000,000"),
        ({"population": 1e10 + 1}, "between 1 and 10,000,000,000"),
        ({"end": "2020-01-22"}, "after the start"),
        ({"end": "2030-01-30"}, "3,661 days"),
    ],
)
def test_a_scenario_that_cannot_be_run_is_refused_by_name(entries, cause):
    with pytest.raises(InputError, match=cause):
        WAVE.replace(**entries)


def test_the_limits_themselves_are_allowed():
    assert WAVE.replace(end="2030-01-29", population=1e10, set={"beta": 10, "omega": 1, "psi": 0}).days == 3660


def test_every_problem_is_listed_at_once():
    with pytest.raises(InputError) as refusal:
        WAVE.replace(end="2019-01-01", set={"omega": 2, "psi": 11})
    assert len(refusal.value.problems) == 3


@pytest.mark.parametrize("pair", [("a", "e"), ("c", "r")])
def test_shares_of_one_whole_may_reach_one_but_not_pass_it(pair):
    demo = load("awareness-demo")
    demo.set(**dict(zip(pair, (0.7, 0.3), strict=True)))
    with pytest.raises(InputError, match=r"add up to 1\.1"):
        demo.set(**dict(zip(pair, (0.7, 0.4), strict=True)))


def test_a_factor_is_checked_in_every_phase():
    with pytest.raises(InputError, match="from 6 Jul 2020"):
        load("us-2020").scale(psi=200)
