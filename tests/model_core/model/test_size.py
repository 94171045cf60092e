"""What a model may cost: in compiling, in steps, and in memory."""

import gc
import weakref
from random import Random

import numpy as np
import pytest

import epiheed
from model_core import limits
from model_core.errors import InputError
from model_core.model import size
from model_core.solver.kernel import kernel
from tests.documents import SIR, age_groups, town, with_rate
from tests.pages.screens import Shown


def with_flows(flows, infected=0):
    entries = town(SIR)
    entries["model"]["compartments"] |= {f"I{i}": {"role": "infected"} for i in range(infected)}
    entries["model"]["flows"] += flows
    return entries


def test_sixteen_age_groups_run_and_have_the_r_c_of_their_contact_matrix():
    ages = np.arange(16)
    radius = np.linalg.eigvals(0.02 * 4 / (1 + abs(ages - ages[:, None])) / 0.2).real.max()
    assert epiheed.simulate(age_groups(16)).R_t[0] == pytest.approx(radius, rel=1e-4)


def test_the_limit_is_over_three_times_sixteen_age_groups_with_eight_compartments_each():
    model = epiheed.load(age_groups(16, "EPAIQH")).declaration
    assert 3 * size.operations(model.rates, len(model.flows), len(model.index)) < limits.OPERATIONS
    assert epiheed.load(age_groups(32)).declaration.names[-1] == "R31"


def tangle(random):
    pairs = (random.sample(range(150), 2) for _ in range(700))
    return [{"from": f"I{a}", "to": f"I{b}", "rate": "beta"} for a, b in pairs]


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        (
            with_flows([{"from": "I", "to": "R", "rate": f"sin({i} * t) ^ 4"} for i in range(99)]),
            "too large to compile",
        ),
        (with_flows(tangle(Random(1)), infected=150), "linked in too many ways"),
        (
            with_flows([{"from": "S", "to": "I", "rate": f"I{i}", "counts": "infections"} for i in range(50)], 50),
            "51 different forces",
        ),
    ],
    ids=["operations", "links", "forces"],
)
def test_a_model_that_would_take_too_long_is_refused_before_any_work(entries, cause):
    with pytest.raises(InputError, match=cause):
        epiheed.load(entries)


def test_the_slower_solver_stops_when_its_steps_are_spent(monkeypatch):
    monkeypatch.setattr(limits, "SLOW_STEPS", 3000)
    with pytest.raises(InputError, match=r"On 2 Jan 2027, the equations are too extreme.*flow 2, “to R”"):
        epiheed.simulate(with_rate("1 + sin(1e6 * t)", flow=1))


def test_a_model_with_too_many_flows_to_draw_has_its_table_and_its_equations():
    entries = with_flows([{"from": "I", "to": "R", "rate": "beta / 400"}] * 700)
    shown = Shown("model?" + epiheed.link(entries).partition("?")[2])
    assert "There are 702 flows" in shown.text("model-flows")
    assert len(shown.results.card("model-flows").data()) == 702
    assert f"Rc is {0.4 / 0.9:.2f}" in shown.text("finding")


def test_a_model_and_its_machine_code_are_let_go_once_enough_others_have_been_used():
    def used(number):
        scenario = epiheed.load(town(SIR.replace('"sir"', f'"passing {number}"')))
        Shown("?" + epiheed.link(scenario).partition("?")[2])
        return weakref.ref(scenario.declaration), weakref.ref(kernel(scenario.declaration))

    first, *_, last = map(used, range(35))
    gc.collect()
    assert [held() is None for held in (*first, *last)] == [True, True, False, False]
