import io

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import epiheed
from epiheed.api.ranking import sensitivity
from epiheed.cli import sensitivity as command
from model_core.errors import InputError


def by_name(*arguments, **options):
    frame = sensitivity(*arguments, **options)
    assert not frame.isna().any().any()
    return frame.set_index("parameter")


def test_rivers_has_the_papers_top_five_with_its_signs():
    top = by_name("rivers-2020").value[:5]
    assert (top > 0).to_dict() == {"eta_s": True, "epsilon_m": False, "rho_s": True, "c_m": False, "beta_c": True}


def test_the_us_has_the_papers_signs_on_day_60_and_fatigue_is_the_weakest():
    found = by_name("us-2020-first-wave", day=60, vary="beta,nu,psi,omega")
    assert (found.low[["beta", "nu"]] > 0).all()
    assert (found.high[["psi", "omega"]] < 0).all()
    assert found.index[-1] == "nu"


@pytest.mark.parametrize("method", ["prcc", "sobol", "elasticity"])
def test_what_cannot_act_on_r_c_gets_a_note_and_exactly_0(method):
    found = by_name(
        "us-2020", day=0, method=method, samples=128, vary="scale.beta,scale.psi,scale.nu,gamma_cu,delta_cu"
    )
    idle = found.loc[["scale.psi", "scale.nu", "gamma_cu", "delta_cu"]]
    assert (idle[["value", "low", "high"]] == 0).all().all()
    assert set(idle.note) == {"no effect"}
    assert found.value["scale.beta"] > 0.3


def test_the_solvers_rounding_is_not_taken_for_an_effect():
    nobody_protected = epiheed.load("us-2020-first-wave").replace(initial={"I_us": 10}).set(psi=0)
    found = by_name(nobody_protected, "cumulative_deaths", vary="beta,omega,gamma_es", samples=100)
    assert found.note.to_dict() == {"beta": "", "omega": "no effect", "gamma_es": "no effect"}


@pytest.mark.parametrize("theta", [0, 0.3, 0.9])
def test_awareness_elasticities_match_their_formulas(theta):
    found = by_name(epiheed.load("awareness-2024").set(theta=theta), method="elasticity")
    assert found.value[["beta", "b", "theta"]].tolist() == pytest.approx([1, 1, -theta / (1 - theta)], rel=1e-8)
    assert found.note["theta"] == ("" if theta else "at 0")


def test_an_elasticity_at_a_bound_is_taken_from_below():
    found = by_name(epiheed.load("rivers-2020").set(c_m=1, epsilon_m=0.6), method="elasticity")
    assert found.value["c_m"] == pytest.approx(-0.6 / 0.4)
    assert found.note["c_m"] == "at its limit"


def test_an_elasticity_of_deaths_matches_two_single_runs():
    scenario = epiheed.load("us-2020")
    down, level, up = (epiheed.simulate(scenario.scale(psi=f)).cumulative_deaths.iloc[-1] for f in (0.998, 1, 1.002))
    found = by_name(scenario, "cumulative_deaths", method="elasticity", vary="scale.psi")
    assert found.value["scale.psi"] == pytest.approx((up - down) / level / 0.004, rel=1e-3)


def test_sobol_indices_of_a_product_match_their_formula():
    # R_c is in proportion to β(1 − θ). For a product of two uniform numbers from 0, the indices are 3/7 and 4/7.
    found = by_name("awareness-demo", method="sobol", vary="beta,theta", ranges={"beta": (0, 1), "theta": (0, 1)})
    assert found.value.tolist() == pytest.approx([4 / 7] * 2, abs=0.02)
    assert found.first_order.tolist() == pytest.approx([3 / 7] * 2, abs=0.02)


def test_a_response_that_rises_and_falls_is_flagged():
    # Reports peak at a middling rate of isolation: too little finds nobody, and too much ends the outbreak.
    scenario = epiheed.load("us-2020-first-wave").set(psi=0, beta=0.4, r=1, eta_hu=0).replace(end="2021-12-31")
    slow, middling, fast = epiheed.simulate_many(scenario, {"alpha_us": [0.01, 0.1, 1]}).cumulative_admissions
    assert slow < middling > fast
    found = by_name(scenario, "cumulative_admissions", vary="alpha_us", ranges={"alpha_us": (0, 1)}, samples=50)
    assert found.note["alpha_us"] == "not monotonic"


@pytest.mark.parametrize("method", ["prcc", "sobol", "elasticity"])
@pytest.mark.parametrize(
    ("link", "why"), [("preset=awareness-demo&set.theta=1", "is 0"), ("preset=rivers-2020&set.phi_a2=0", "no limit")]
)
def test_a_constant_or_unlimited_outcome_is_explained(method, link, why):
    found = by_name(f"http://host/?{link}", method=method, vary="q", samples=64)
    assert why in found.attrs["warnings"][0]
    assert found.value.tolist() == [0]


def test_prcc_over_time_is_0_before_education_can_act_and_negative_after():
    frame = sensitivity("us-2020-first-wave", vary="beta,psi", samples=200, over_time=True).set_index("day")
    assert frame.psi[0] == 0
    assert frame.psi[180] < -0.5


def test_prcc_keeps_to_a_constraint_that_sobol_refuses_with_advice():
    wide = {"vary": "c,r", "ranges": {"c": (0, 1), "r": (0, 1)}, "samples": 100}
    assert by_name("awareness-demo", **wide).value["c"] < 0
    with pytest.raises(InputError, match="Narrow those ranges, or use PRCC"):
        sensitivity("awareness-demo", method="sobol", **wide)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "morris"}, "not a method"),
        ({"samples": 200_001}, "200,000"),
        ({"seed": -1}, "seed"),
        ({"vary": "psi"}, "scale.psi"),
        ({"vary": "r", "ranges": {"g": (0, 1)}}, "not among those that vary"),
        ({"ranges": {"r": (0, 2)}}, "at most 1"),
        ({"ranges": {"scale.omega": (1, 1.2)}}, "at most 1.1133"),
        ({"phase": 4}, "no phase"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        sensitivity("us-2020", **options)


def test_the_command_prints_the_agreed_columns_and_follows_its_seed():
    app = typer.Typer()
    app.command()(command)

    def run(seed):
        flags = (
            f"us-2020 --outcome peak_daily_deaths --phase 2 --vary psi@2,r --range r=0.2:0.5 --samples 60 --seed {seed}"
        )
        return CliRunner().invoke(app, flags.split(), catch_exceptions=False).stdout

    rows = pd.read_csv(io.StringIO(run(1)))
    assert list(rows)[:4] == ["parameter", "value", "low", "high"]
    assert set(rows.parameter) == {"psi@2", "r"}
    assert run(1) == run(1) != run(2)
