import pytest

import epiheed
from epiheed.dashboard.pages.explore.change_editor import examples_of
from model_core.library.models import MODELS
from model_core.library.presets import opening_preset
from tests.pages.screens import Shown

APRIL = "change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2"


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_each_ready_made_change_moves_the_main_curve(model):
    for index in range(len(model.examples)):
        state = Shown(f"?preset={opening_preset(model.name).id}", ("add-change", str(index))).state
        changed, usual = (run[f"daily_{model.headline}"] for run in (state.run, state.baseline))
        assert abs(changed - usual).max() > 0.05 * usual.max()


def test_a_change_can_be_edited_part_by_part():
    shown = Shown(
        f"?{APRIL}",
        ("change-more.0", ""),
        ("change-lever.0.scale.omega", "nu"),
        ("change-how.0.scale.nu", "set"),
        ("change-size.0.set.nu", "0,02"),
        ("change-end.0", ""),
        ("change-drop.0.scale.psi", ""),
        ("change-day.0", "10"),
    )
    assert shown.refusals == ""
    assert shown.scenario.to_dict()["changes"] == [{"start": "2020-02-01", "set": {"nu": 0.02}}]


def test_the_editor_explains_overlaps_restarts_and_changes_outside_the_run():
    more = "change.2.start=2020-05-12&change.2.scale.psi=1.5&change.3.start=2021-01-01&change.3.set.nu=0"
    shown = Shown(f"?{APRIL}&{more}")
    warnings = shown.text("change-warnings")
    assert "Changes 1 and 2 both act on education rate. Where they overlap, together they multiply it by 3." in warnings
    assert "The restart on 6 Jul 2020 wipes out" in warnings
    assert "Change 3 has no effect" in warnings


def test_without_restarts_the_printed_us_values_give_half_the_deaths():
    assert Shown("", ("no-restarts", "")).state.run.outcome("cumulative_deaths") == pytest.approx(143_415, abs=1)


def test_a_stored_reach_is_typed_in_percent_and_worded_as_such_but_no_page_makes_a_new_one():
    for preset in ("covid-19", "us-2020"):
        for number in range(len(examples_of(epiheed.load(preset)))):
            added = Shown(f"?preset={preset}", ("add-change", str(number)))
            assert not added.scenario.changes[0].reach
            assert "'reach'" not in str([node["props"].get("data") for node in added.components])
    stored = "?v=2&preset=covid-19&change.1.start=2027-02-01&change.1.end=2027-03-14&change.1.reach.psi=0.2"
    assert "No trial has moved so many" in Shown(stored).text("cautions")
    shown = Shown(stored, ("change-size.0.reach.psi", "35%"))
    assert "change.1.reach.psi=0.35" in shown.query
    assert shown.text("finding").startswith("With education reaching 35% (1 Feb – 14 Mar 2027), there are")
    other = Shown(f"?{shown.query}", ("change-lever.0.reach.psi", "c_m")).scenario.changes[0]
    assert (dict(other.reach), dict(other.values)) == ({}, {"c_m": 0})


def test_a_factor_on_a_lever_at_0_says_that_it_does_nothing():
    shown = Shown("?v=2&preset=covid-19&change.1.start=2027-02-01&change.1.scale.psi=2")
    assert "multiplies education rate, which is 0" in shown.text("change-warnings")
