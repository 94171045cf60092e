import json
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import epiheed
from epiheed.api.planning import plan
from epiheed.cli.plan import plan as command
from model_core.analysis import batch
from model_core.errors import InputError
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning import line

US, GOAL = "us-2020-first-wave", "cumulative_deaths<=50000"


def deaths(scenario):
    return epiheed.simulate(scenario).cumulative_deaths.iloc[-1]


def run_command(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout


def test_the_command_finds_the_education_rate_for_50000_deaths_in_a_few_hundred_runs():
    result = json.loads(run_command(US, "--lever", "psi", "--goal", GOAL, "--json"))
    assert (result["feasible"], result["levers"]) == (True, {"psi": 0.0303})
    assert result["achieved"] == pytest.approx(deaths(result["scenario"]))
    assert result["achieved"] <= 50_000 < deaths(epiheed.load(US).set(psi=0.0302))
    assert result["runs"] < 300


def test_awareness_for_an_r_c_below_1_is_that_of_the_formula():
    theta = plan("awareness-demo", "theta", "R_c<1").levers["theta"]
    assert 1 - 1 / 2.5194 < theta <= 0.605


def test_a_lever_is_lowered_where_that_is_what_helps():
    result = plan(US, "nu", "cumulative_deaths<=100000")
    assert result.levers["nu"] < 0.0011
    assert 99_000 < deaths(result.scenario) <= 100_000


def test_a_goal_that_is_met_changes_nothing_and_one_out_of_reach_gives_the_best():
    met = plan(US, "psi", "cumulative_deaths<=200000")
    assert (met.status, met.scenario) == ("already met", epiheed.load(US).to_dict())
    beyond = plan(US, "nu", "cumulative_deaths<=5")
    assert (beyond.feasible, beyond.status) == (False, "unreachable")
    assert beyond.achieved == pytest.approx(deaths(epiheed.load(US).set(nu=0)), rel=2e-3)


def test_the_most_fatigue_that_can_be_borne_is_the_last_that_meets_the_goal():
    nu = plan(US, "nu", "cumulative_deaths<=200000", question="bearable").levers["nu"]
    assert deaths(epiheed.load(US).set(nu=nu)) <= 200_000 < deaths(epiheed.load(US).set(nu=nu * 1.01))
    assert plan(US, "nu", "cumulative_deaths<=1e9", question="bearable").status == "always met"


def test_a_lever_of_one_phase_leaves_the_others_alone():
    result = plan("us-2020", "psi", "peak_daily_deaths<1500", phase=3)
    before, after = (epiheed.simulate(s).set_index("date").daily_deaths for s in ("us-2020", result.scenario))
    assert np.allclose(after[:"2020-09-30"], before[:"2020-09-30"])
    assert 1480 < after["2020-10-01":].max() < 1500


def test_a_window_narrower_than_the_grid_is_found_from_its_dip():
    def score(x):
        return 1 + np.abs(x - 6.37)

    x, y = line.survey(score, np.arange(11.0))
    assert line.nearest(score, lambda s: s <= 1.02, x, y, 0.0)[1] == pytest.approx(6.35, abs=1e-4)


def test_an_outcome_that_rises_and_then_falls_is_searched_on_both_sides():
    # Faster admission first fills the wards, and then isolates cases so soon that the outbreak shrinks.
    rates = np.linspace(0, 1.5, 1501)
    scenario = epiheed.load("rivers-2020").set(alpha_1=0)
    peaks = epiheed.simulate_many(scenario, pd.DataFrame({"sigma_1": rates})).peak_in_hospital.to_numpy()
    top = peaks.argmax()
    assert max(peaks[0], peaks[-1]) < 0.9 * peaks[top]
    for start in (rates[top] * 0.8, rates[top] * 1.3):
        meeting = rates[peaks <= 0.9 * peaks[top]]
        result = plan(scenario.set(sigma_1=start), "sigma_1", f"peak_in_hospital<={0.9 * peaks[top]}")
        assert result.levers["sigma_1"] == pytest.approx(meeting[np.abs(meeting - start).argmin()], abs=5e-3)
        assert "more is not always better" in result.warnings[0]


@pytest.mark.parametrize(
    ("preset", "lever", "size", "days", "limit"),
    [(US, "psi", 0.05, None, 50_000), (US, "scale.psi", 2, 21, 100_000), ("us-2020", "scale.psi", 2, None, 200_000)],
)
def test_the_latest_start_meets_the_goal_and_a_day_later_does_not(preset, lever, size, days, limit):
    result = plan(preset, lever, f"cumulative_deaths<={limit}", size=size, days=days)
    change = {"scale" if "." in lever else "set": {"psi": size}}

    def starting(day):
        dates = {"start": day, "end": day + timedelta(days - 1) if days else None}
        return deaths(epiheed.load(preset).replace(changes=[change | dates]))

    assert starting(result.start) == pytest.approx(result.achieved)
    assert result.achieved <= limit < starting(result.start + timedelta(1))


def test_the_cheapest_masks_are_those_of_the_closed_form():
    # R_c is proportional to 1 − c·e, so the goal fixes c·e, and a·c + b·e is least at a·c = b·e.
    base = epiheed.rc("rivers-2020").R_c[0] / (1 - 0.0943 * 0.5)
    product = 1 - 1 / base
    least = 2 * np.sqrt(120 * 100 * product) - 120 * 0.0943 - 100 * 0.5
    result = plan("rivers-2020", ["c_m", "epsilon_m"], "R_c<1", costs={"c_m": (12, 0.1), "epsilon_m": (10, 0.1)})
    assert least <= result.cost <= 1.01 * least
    assert epiheed.rc(result.scenario).R_c[0] < 1
    assert result.cost_per_death_averted == pytest.approx(
        result.cost / (deaths("rivers-2020") - deaths(result.scenario))
    )
    costs, scores = np.array([(mix.cost, mix.outcome) for mix in result.frontier]).T
    assert len(costs) > 8
    assert (np.diff(costs) > 0).all()
    assert (np.diff(scores) < 0).all()


def test_a_dear_lever_is_left_out_of_the_mix():
    costs = ("--cost", "psi=100/0.001", "--cost", "omega=1,000,000/0.01")
    result = json.loads(run_command(US, "--lever", "psi", "--lever", "omega", "--goal", GOAL, *costs, "--json"))
    assert result["levers"] == pytest.approx({"psi": 0.0303, "omega": 0.8982}, abs=2e-5)
    assert result["costs"]["omega"] == 0


def test_a_robust_plan_holds_in_its_share_of_the_draws_and_a_smaller_one_does_not():
    source = Uncertainty(count=50, width=0.05)
    result = plan(US, "scale.psi", GOAL, confidence=0.9, uncertainty=source)

    def share(factor):
        scenario = epiheed.load(US).scale(psi=factor)
        return (batch.outcomes(scenario, source.draws(scenario), ["cumulative_deaths"], 0) <= 50_000).mean()

    factor = result.levers["scale.psi"]
    assert share(factor) == result.holds_in >= 0.9 > share(factor * 0.99)


def test_a_robust_mix_holds_also_where_it_leaves_a_lever_alone():
    source, costs = Uncertainty(count=10), {"psi": (100, 0.001), "omega": (1, 0.01)}
    result = plan(US, ["psi", "omega"], GOAL, costs=costs, confidence=0.8, uncertainty=source)
    scenario = epiheed.load(result.scenario)
    assert (result.feasible, result.costs["psi"]) == (True, 0)
    assert (batch.outcomes(scenario, source.draws(scenario), ["cumulative_deaths"], 0) <= 50_000).mean() >= 0.8
    assert "sets education rate and education efficacy exactly" in result.warnings[0]


def test_beds_are_a_share_of_those_in_hospital():
    result = plan(US, "psi", "peak_in_hospital<=2000", bed_share=0.1)
    assert 19_700 < epiheed.simulate(result.scenario).in_hospital.max() <= 20_000


@pytest.mark.parametrize(
    ("lever", "more", "cause"),
    [
        ("initial.I_us", {}, "not a lever"),
        (["psi", "nu"], {}, "takes one lever"),
        (["psi", "nu"], {"costs": {"psi": (1, 1)}}, "no default prices"),
        ("psi", {"costs": {"psi": (0, 1)}}, "above 0"),
        ("psi", {"question": "latest"}, "size of the change"),
        ("omega", {"size": 2}, "between 0 and 1"),
        ("psi", {"confidence": 90}, "at most 1"),
        ("psi", {"bed_share": 0.5}, "goes with a goal on"),
        ("psi", {"phase": 2}, "no phase"),
    ],
)
def test_a_request_that_does_not_add_up_is_refused(lever, more, cause):
    with pytest.raises(InputError, match=cause):
        plan(US, lever, GOAL, **more)


@pytest.mark.parametrize("lever", ["psi", "scale.psi"])
def test_a_plan_from_a_date_leaves_the_days_before_it_alone_and_takes_more(lever):
    found = plan(US, lever, GOAL, since="2020-03-01")
    [change] = found.scenario["changes"]
    assert (change["start"], "end" in change) == ("2020-03-01", False)
    planned, given = (epiheed.simulate(s).set_index("date").cumulative_deaths for s in (found.scenario, US))
    assert planned[:"2020-02-29"].to_numpy() == pytest.approx(given[:"2020-02-29"].to_numpy())
    assert 49_000 < planned.iloc[-1] <= 50_000
    assert found.levers[lever] > plan(US, lever, GOAL).levers[lever]


def test_a_mix_from_a_date_is_one_dated_change():
    costs = {"psi": (1, 0.001), "omega": (1, 0.01)}
    found = plan(US, list(costs), GOAL, costs=costs, since="2020-03-01")
    assert [change["start"] for change in found.scenario["changes"]] == ["2020-03-01"]
    assert deaths(found.scenario) <= 50_000


def test_a_goal_that_is_lost_before_the_first_day_says_so_and_no_start_is_offered_before_it():
    found = plan(US, "scale.psi", GOAL, size=2, since="2020-06-01")
    assert not found.feasible
    assert str(found.start) >= "2020-06-01"
    assert any("lost before anything can change: by 1 Jun 2020" in warning for warning in found.warnings)
    with pytest.raises(InputError, match="The run ends on 5 Jul 2020"):
        plan(US, "psi", GOAL, since="2020-08-01")


def test_a_plan_that_only_puts_deaths_off_until_after_the_end_says_so():
    def warned(end):
        scenario = epiheed.load("awareness-demo").replace(end=end)
        goal = f"cumulative_deaths<={0.8 * deaths(scenario)}"
        return any("only put off" in warning for warning in plan(scenario, "theta", goal).warnings)

    assert warned("2020-06-24")  # where a fifth fewer so far will be about as many in the end
    assert warned("2020-12-01")
    assert not warned("2021-09-01")  # where both are over
