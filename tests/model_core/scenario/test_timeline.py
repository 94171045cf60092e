"""What a scenario's layers and dates mean, read off its runs."""

from datetime import date

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from epiheed import load, rc, simulate

US, WAVE, DEMO = load("us-2020"), load("us-2020-first-wave"), load("awareness-demo")


def theta(**entries):
    """Awareness on the ten days from 21 March: the run reports it as the protected share."""
    return list(simulate(DEMO.replace(end="2020-03-30", **entries)).protected_share.round(12))


def phase(day, value):
    return {"start": f"2020-03-{day}", "parameters": {"theta": value}}


def test_the_first_row_is_the_initial_state_and_the_first_compartment_takes_the_rest():
    first = simulate("rivers-2020").iloc[0]
    assert (first.date.date(), first.day) == (date(2020, 3, 25), 0)
    assert (first.I_1, first.H, first.E_1, first.cumulative_admissions) == (5.731, 1, 0, 1)
    assert first.S_1 == 7_300_000 - 6.731
    assert first.daily_admissions == 0


def test_daily_values_are_differences_of_the_running_totals():
    run = simulate(US)
    for count in ("deaths", "admissions", "infections"):
        assert list(run[f"daily_{count}"]) == [0, *np.diff(run[f"cumulative_{count}"])]


def test_each_phase_builds_on_the_last():
    phases = [phase(23, 0.4), {"start": "2020-03-25", "parameters": {"beta": 1}}, phase(28, 0.5)]
    assert theta(phases=phases) == [0.3] * 2 + [0.4] * 5 + [0.5] * 3


def test_set_wins_over_phases_and_the_last_change_wins_over_all():
    changes = [
        {"start": "2020-03-25", "end": "2020-03-28", "set": {"theta": 0.7}},
        {"start": "2020-03-24", "end": "2020-03-25", "set": {"theta": 0.8}},
    ]
    expected = [0.6, 0.6, 0.6, 0.8, 0.8, 0.7, 0.7, 0.7, 0.6, 0.6]
    assert theta(phases=[phase(23, 0.4)], set={"theta": 0.6}, changes=changes) == expected


def test_all_factors_in_force_multiply_whatever_value_won():
    changes = [
        {"start": "2020-03-23", "scale": {"theta": 0.5}},
        {"start": "2020-03-25", "end": "2020-03-25", "set": {"theta": 0.8}, "scale": {"theta": 0.1}},
    ]
    assert theta(scale={"theta": 2}, changes=changes) == [0.6, 0.6, 0.3, 0.3, 0.08, *[0.3] * 5]


def test_a_change_governs_the_days_that_end_in_its_own_rows():
    run = simulate(DEMO.replace(changes=[{"start": "2020-04-01", "end": "2020-04-03", "set": {"theta": 1}}]))
    assert list(run.date[run.daily_infections == 0].astype(str))[1:] == ["2020-04-01", "2020-04-02", "2020-04-03"]


def test_the_day_of_a_change_appears_once():
    changes = [{"start": day, "end": day, "scale": {"psi": 2}} for day in ("2020-01-22", "2020-07-06", "2020-12-08")]
    run = simulate(US.replace(changes=changes))
    assert list(run.day) == list(range(322))
    assert (run.date.diff().dropna().dt.days == 1).all()


def test_the_row_before_a_restart_keeps_the_old_state_and_totals_carry_on():
    run, plain = simulate(WAVE.replace(phases=[{"start": "2020-04-01", "restart": {}}])), simulate(WAVE)
    assert_frame_equal(run[:70], plain[:70], check_exact=True)
    assert str(run.date[70].date()) == "2020-04-01"
    assert run.S_u[70] + run.S_e[70] == pytest.approx(331e6, rel=1e-12)
    assert (run.cumulative_deaths[70:] == plain.cumulative_deaths[69]).all()


def test_a_restart_on_the_second_date_leaves_the_first_row_alone():
    run = simulate(WAVE.replace(phases=[{"start": "2020-01-23", "restart": {}}]))
    assert list(run.I_us[:2]) == [3.158, 0]


def test_a_run_that_ends_before_a_phase_starts_ignores_it():
    short = US.replace(end="2020-07-05")
    assert_frame_equal(simulate(short), simulate(WAVE), check_exact=True)
    assert list(rc(short).phase) == [1]


@pytest.mark.parametrize("start", ["2019-12-01", "2020-01-22"])
def test_a_phase_on_or_before_the_start_holds_from_it_without_its_restart(start):
    early = WAVE.replace(phases=[{"start": start, "parameters": {"psi": 0.05}, "restart": {"R": 1000}}])
    assert_frame_equal(simulate(early), simulate(WAVE.set(psi=0.05)), check_exact=True)


def test_a_change_outside_the_run_has_no_effect():
    changes = [
        {"start": "2019-01-01", "end": "2020-03-20", "set": {"theta": 1}},
        {"start": "2020-03-31", "set": {"theta": 1}},
    ]
    assert theta(changes=changes) == [0.3] * 10
