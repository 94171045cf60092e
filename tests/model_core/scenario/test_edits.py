from datetime import date

import pytest
from pandas.testing import assert_frame_equal

from epiheed import InputError, load, rc, simulate
from model_core.scenario import edits, timeline
from model_core.scenario.targets import LeverFactor, LeverValue
from tests.papers import draws

US, WAVE = load("us-2020"), load("us-2020-first-wave")
CAMPAIGN = US.scale(nu=1.2).replace(changes=[{"start": "2020-04-01", "end": "2020-08-12", "scale": {"psi": 2}}])
FACTOR, IN_PHASE_2 = LeverFactor(("psi",)), LeverValue(("psi",), 2)


def by_phase(scenario, name):
    return pytest.approx([timeline.values_on(scenario, p.start)[name] for p in timeline.periods(scenario)])


def test_a_lever_edits_the_intervention_and_keeps_a_value_off_its_sliders_step():
    moved = edits.with_lever(WAVE, LeverValue(("psi",)), 0.006)
    assert (moved.values, moved.baseline) == ({"psi": 0.006}, WAVE)


def test_a_lever_put_back_leaves_no_intervention():
    assert edits.with_lever(edits.with_lever(US, IN_PHASE_2, 0.1), IN_PHASE_2, 0.0781) == US
    assert edits.with_lever(edits.with_lever(US, FACTOR, 2), FACTOR, 1) == US


def test_a_levers_factor_is_of_the_baseline_and_replaces_the_last():
    moved = edits.with_lever(edits.with_lever(US.scale(psi=5), IN_PHASE_2, 1), FACTOR, 2)
    assert by_phase(moved, "psi") == [0.0558, 0.1562, 0.0498]


def test_another_control_edits_the_setting_in_one_phase_or_all():
    assert by_phase(edits.with_parameter(US, "beta", 0.5), "beta") == [0.5] * 3
    assert by_phase(edits.with_parameter(US, "r", 0.5, phase=2), "r") == [0.35, 0.5, 0.35]
    assert not edits.with_parameter(US, "r", 0.5, phase=1).has_intervention


def test_a_new_population_keeps_the_share_and_the_seeds_and_scales_the_restarts():
    town = edits.with_population(US, 33_100)
    assert town.initial["I_us"] == 3.158
    assert town.phases[0].restart["E_u"] == pytest.approx(3.2589)
    assert list(rc(town).protected_share) == pytest.approx(list(rc(US).protected_share), rel=1e-10)


@pytest.mark.parametrize(
    ("population", "cause"), [(2, "more than the population"), (0, "between 1"), (-5, "between 1")]
)
def test_a_population_too_small_for_its_seed_cases_is_refused(population, cause):
    with pytest.raises(InputError, match=cause):
        edits.with_population(US, population)


@pytest.mark.parametrize("start", [date(2021, 1, 22), date(1600, 3, 1), date(2500, 10, 25)])
def test_a_new_start_moves_every_date_and_no_number(start):
    moved = simulate(edits.with_start(CAMPAIGN, start))
    assert moved.date[0].date() == start
    assert_frame_equal(moved.drop(columns="date"), simulate(CAMPAIGN).drop(columns="date"), check_exact=True)


def test_a_start_that_runs_off_the_calendar_is_refused():
    with pytest.raises(InputError, match="calendar"):
        edits.with_start(US, date.max)


@pytest.mark.parametrize("scenario", [CAMPAIGN, *(load(draws.scenario("education", "plausible", n)) for n in range(8))])
def test_making_it_the_baseline_keeps_the_run(scenario):
    folded = edits.as_baseline(scenario)
    assert not folded.has_intervention
    assert_frame_equal(simulate(folded), simulate(scenario), check_exact=True)


def test_changes_that_would_need_too_many_phases_cannot_become_the_baseline():
    changes = [{"start": f"{year}-04-01", "end": f"{year}-04-02", "scale": {"psi": 2}} for year in range(2020, 2080)]
    with pytest.raises(InputError, match="120 phases"):
        edits.as_baseline(WAVE.replace(changes=changes))
