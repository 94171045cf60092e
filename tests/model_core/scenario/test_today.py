from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import epiheed
from epiheed.dashboard.components.panel.levers import sliders
from epiheed.dashboard.components.state import State
from model_core.analysis import maps, outcomes, stops
from model_core.analysis.runs import Run
from model_core.analysis.tables import percent_table
from model_core.errors import InputError
from model_core.library.presets import PRESETS
from model_core.scenario import dated, edits, links, reach, timeline
from model_core.scenario.varied import assigned
from tests.papers import outbreak

CONCERNED = {
    "preset": "covid-19",
    "parameters": {"kappa": 0.5},
    "end": "2027-05-02",
    "today": "2027-02-01",
}
CAMPAIGN = {"start": "2027-02-08", "end": "2027-03-21", "reach": {"psi": 0.2}}


@st.composite
def with_today(draw):
    scenario = epiheed.load(draw(st.sampled_from(list(PRESETS))))
    return scenario.replace(today=draw(st.dates(scenario.start, scenario.end - timedelta(1))))


def assert_same_past(run, scenario):
    baseline = Run(scenario.baseline.replace(today=None))
    for name in outcomes.series_names(scenario.declaration):
        assert np.array_equal(run[name][: scenario.past_rows], baseline[name][: scenario.past_rows]), name


@pytest.mark.parametrize(("changes", "cases"), [([], 52_822), ([CAMPAIGN], 47_592)])
def test_outcomes_count_only_the_days_after_today(changes, cases):
    scenario = epiheed.load(CONCERNED | {"changes": changes})
    batch = epiheed.simulate_many(scenario, pd.DataFrame({"scale.omega": [1]}))
    assert [Run(scenario).outcome("cumulative_cases"), batch.cumulative_cases[0]] == pytest.approx([cases] * 2, abs=1)


def test_a_value_and_a_factor_act_from_the_day_after_today_and_totals_still_run_from_the_start():
    scenario = epiheed.load(CONCERNED | {"set": {"c_m": 0.4}, "scale": {"R_0": 0.9}})
    expected, run = outbreak.solve(scenario.to_dict()), epiheed.simulate(scenario)
    for name in ("cumulative_cases", "R_t"):
        assert list(run[name]) == pytest.approx(list(expected[name]), rel=1e-5, abs=1e-3)


def test_a_peak_that_has_passed_is_no_outcome():
    scenario = epiheed.load("covid-19").replace(today="2027-04-01")
    beds = outbreak.solve(scenario.to_dict())["in_hospital"][91:]
    batch = epiheed.simulate_many(scenario, pd.DataFrame({"psi": [0]}))
    assert Run(scenario).peak("in_hospital") == (pytest.approx(beds[0], rel=1e-5), date(2027, 4, 2))
    assert batch.peak_in_hospital[0] == pytest.approx(beds[0], rel=1e-5)


def test_r_c_and_its_map_take_the_immunity_and_concern_of_today():
    scenario = epiheed.load(CONCERNED | {"today": "2027-03-15"})
    state = {name: series[73] for name, series in outbreak.solve(scenario.to_dict()).items()}
    well = state["S_u"] + state["S_e"] + state["R"]
    expected = 2.5 * state["S_u"] / well * (1 + state["concern"] / 10) ** -0.5
    assert epiheed.rc(scenario).R_c.tolist() == pytest.approx([expected], rel=1e-5)
    grid = epiheed.map(scenario, "c_m", "theta", day=0, points=2)
    assert grid.R_c[0] == pytest.approx(expected, rel=1e-5)


def test_phases_that_are_over_have_no_results_and_the_others_keep_their_numbers():
    scenario = epiheed.load("us-2020").replace(today="2020-08-01")
    found = epiheed.rc(scenario)
    assert (found.phase.tolist(), str(found.start[0].date())) == ([2, 3], "2020-08-02")
    assert found.R_c[1] == pytest.approx(epiheed.rc("us-2020").R_c[2])
    with pytest.raises(InputError, match="Phase 1 is over by today"):
        epiheed.map(scenario, "psi", "nu", phase=1)


@pytest.mark.parametrize("today", ["2026-12-31", "2027-12-31"])
def test_today_must_leave_days_on_both_sides(today):
    with pytest.raises(InputError, match="must be within the run"):
        epiheed.load("covid-19").replace(today=today)


@given(with_today(), st.data())
def test_no_slider_changes_a_day_up_to_today(scenario, data):
    period = data.draw(st.sampled_from(["all", *(str(p.number) for p in timeline.periods(scenario))]))
    slider = data.draw(st.sampled_from(sliders(State("", scenario, {"period": period}))))
    value = slider.target_value(data.draw(st.floats(*slider.span)))
    (held,) = stops.stops(scenario, slider.target, [value])
    assume(held)
    assert_same_past(held, scenario)
    assert_same_past(Run(edits.with_lever(scenario, slider.target, value)), scenario)


@given(with_today(), st.data())
def test_no_step_of_a_table_does(scenario, data):
    lever = data.draw(st.sampled_from(list(scenario.declaration.levers)))
    for step in percent_table(Run(scenario), [lever], [-20, 10]).steps:
        assert_same_past(step.run or Run(scenario), scenario)


@given(with_today(), st.data())
def test_no_point_of_a_map_does(scenario, data):
    named = data.draw(st.sampled_from(scenario.declaration.maps))
    phase = data.draw(st.sampled_from(timeline.periods(scenario))).number
    plane = maps.plane(scenario, named.x, named.y, phase=phase, outcome="cumulative_infections")
    try:
        moved = assigned(scenario, {axis.target: data.draw(st.floats(*axis.span)) for axis in (plane.x, plane.y)})
    except InputError:
        assume(False)
    assert_same_past(Run(moved), scenario)


@settings(max_examples=20)
@given(with_today(), st.data())
def test_no_plan_does(scenario, data):
    model = scenario.declaration
    lever = data.draw(
        st.sampled_from([*(f"scale.{n}" for n in model.levers), *(f"reach.{n}" for n in model.reach_levers)])
    )
    goal = f"cumulative_infections<={0.9 * Run(scenario).outcome('cumulative_infections'):.12f}"
    plan = epiheed.plan(scenario, lever, goal, size=data.draw(st.sampled_from([None, 0.5])))
    assert_same_past(Run(epiheed.load(plan.scenario)), scenario)


def test_what_could_only_change_the_past_is_refused():
    scenario = epiheed.load(CONCERNED)
    with pytest.raises(InputError, match="would change the days up to today"):
        epiheed.map(scenario, "initial.E", "psi", outcome="cumulative_cases")
    with pytest.raises(InputError, match="follows from the days before"):
        epiheed.map(scenario, "protected_share", "omega", outcome="cumulative_cases")
    with pytest.raises(InputError, match="cannot start on 1 Feb 2027"):
        epiheed.plan(scenario, "psi", "cumulative_cases<=40000", since="2027-02-01")


def test_a_change_that_happened_joins_the_setting_and_leaves_the_run_as_it_was():
    scenario = epiheed.load(
        CONCERNED | {"set": {"c_m": 0.2}, "changes": [CAMPAIGN | {"start": "2027-01-20"}, CAMPAIGN]}
    )
    settled = dated.as_happened(scenario, 0)
    assert (dated.in_the_past(scenario), dated.in_the_past(settled), len(settled.changes)) == ([0], [], 1)
    assert Run(settled)["cumulative_cases"] == pytest.approx(Run(scenario)["cumulative_cases"], rel=1e-9)


def test_today_makes_it_version_2_and_moves_with_the_start():
    assert links.to_query(epiheed.load("us-2020").replace(today="2020-08-01")) == "v=2&preset=us-2020&today=2020-08-01"
    assert edits.with_start(epiheed.load(CONCERNED), date(2030, 1, 1)).today == date(2030, 2, 1)


@pytest.mark.parametrize(
    ("lever", "entries"),
    [("psi", {"reach": {"psi": 0.2}}), ("c_m", {"set": {"c_m": 0.6}}), ("alpha", {"set": {"alpha": 0.2 / (0.8 * 3)}})],
)
def test_a_campaign_wins_its_share_of_those_who_do_not_do_it_yet(lever, entries):
    scenario = epiheed.load(CONCERNED | {"set": {"c_m": 0.5}})
    planned = scenario.replace(changes=[reach.change(scenario, lever, 0.2, date(2027, 2, 8), 42)])
    ((kind, numbers),) = entries.items()
    assert planned.to_dict()["changes"] == [{"start": "2027-02-08", "end": "2027-03-21", kind: pytest.approx(numbers)}]
    assert reach.people_reached(planned) == pytest.approx(200_000)
