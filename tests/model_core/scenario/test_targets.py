from datetime import date

import pytest

from model_core.errors import InputError
from model_core.scenario import timeline
from model_core.scenario.by_phase import phase_value
from model_core.scenario.sources import load
from model_core.scenario.varied import assigned, check_distinct, parse_target

US, WAVE = load("us-2020"), load("us-2020-first-wave")
PSI = [0.0279, 0.0781, 0.0249]


def given(scenario, text, value):
    return assigned(scenario, {parse_target(text, scenario): value})


def psi(scenario):
    return pytest.approx([timeline.values_on(scenario, p.start)["psi"] for p in timeline.periods(scenario)])


def test_a_bare_name_is_the_value_throughout_whatever_factor_it_had():
    assert psi(given(WAVE.scale(psi=2), "psi", 0.1)) == [0.1]


def test_a_bare_name_is_refused_with_advice_if_the_phases_differ():
    with pytest.raises(InputError, match=r"scale\.psi .* psi@1"):
        parse_target("psi", US)
    assert psi(given(US.set(psi=0.5), "psi", 0.1)) == [0.1] * 3


def test_a_factor_multiplies_every_phase_on_top_of_any_factor():
    assert psi(given(US.scale(psi=2), "scale.psi", 3)) == [6 * value for value in PSI]


def test_a_value_for_one_phase_leaves_the_others_as_they_were():
    assert psi(given(US.scale(psi=2), "psi@2", 0.5)) == [0.0558, 0.5, 0.0498]
    assert psi(given(US.set(psi=0.1), "psi@3", 0.5)) == [0.1, 0.1, 0.5]
    assert psi(given(US, "scale.psi@1", 2)) == [0.0558, 0.0781, 0.0249]
    assert given(US, "psi@2", 0.5).baseline == US


def test_a_phase_can_still_be_set_after_the_run_is_cut_short_within_it():
    short = given(US, "psi@2", 0.5).replace(end="2020-08-01")
    assert phase_value(short, "psi", timeline.period(short, 2)) == 0.5
    assert psi(given(short, "psi@2", 0.2)) == [0.0279, 0.2]
    assert psi(given(given(US, "psi@1", 0.5).replace(end="2020-06-01"), "psi", 0.2)) == [0.2]


def test_a_value_for_one_phase_does_not_spill_into_the_next_when_the_run_is_made_longer():
    longer = given(US.replace(end="2020-08-01"), "psi@2", 0.5).replace(end="2020-12-08")
    assert psi(longer) == [0.0279, 0.5, 0.0249]


def test_a_value_for_the_last_phase_holds_when_the_run_is_made_longer():
    assert timeline.values_on(given(US, "psi@3", 0.5).replace(end="2021-06-01"), date(2021, 6, 1))["psi"] == 0.5


@pytest.mark.parametrize("later", [[], [{"start": "2020-07-06", "end": "2020-09-30", "set": {"nu": 0}}]])
def test_a_dated_change_still_wins_within_a_phase_that_is_set(later):
    week = {"start": "2020-08-01", "end": "2020-08-07", "set": {"psi": 1}}
    scenario = given(US.replace(changes=[week, *later]), "psi@2", 0.5)
    assert [timeline.values_on(scenario, date(2020, 8, day))["psi"] for day in (7, 8)] == [1, 0.5]


def test_an_initial_count_changes_that_compartment_alone():
    assert given(WAVE, "initial.E_u", 7).initial == {"S_e": 3_092_000, "I_us": 3.158, "E_u": 7}


def test_the_protected_share_splits_the_susceptible_or_is_the_models_own_parameter():
    assert given(WAVE, "protected_share", 0.5).initial["S_e"] == pytest.approx((331e6 - 3.158) / 2)
    assert given(US, "protected_share@2", 0).phases[0].restart["S_e"] == 0
    assert given(load("awareness-demo"), "protected_share", 0.5).values == {"theta": 0.5}


def test_the_protected_share_of_a_phase_without_a_restart_cannot_be_set():
    with pytest.raises(InputError, match="follows from the days before"):
        given(WAVE.replace(phases=[{"start": "2020-04-01"}]), "protected_share@2", 0.5)


@pytest.mark.parametrize("text", ["", "pis", "psi@0", "psi@4", "psi@x", "scale.", "initial.S_u", "initial.R@1", 5])
def test_what_names_no_target_is_refused(text):
    with pytest.raises(InputError):
        parse_target(text, US)


def test_two_targets_may_not_change_the_same_thing():
    check_distinct([parse_target(text, US) for text in ("psi@1", "psi@2", "scale.nu")])
    with pytest.raises(InputError, match="the same thing"):
        check_distinct([parse_target(text, US) for text in ("psi@1", "scale.nu,psi")])
