"""What people really get wrong in a model: totals for rates, compartments of the dead, pulses and poles."""

import numpy as np
import pytest

import epiheed
from model_core import limits
from model_core.analysis.judgement import own_model
from model_core.model.parser import as_text, parse
from tests.documents import INFECTION, RECOVERY, SEASONAL, SIR, flow, model, town, with_rate
from tests.pages.model.test_editor import apply, in_the_editor
from tests.pages.screens import Shown


def found(entries):
    return [(one.code, one.values) for one in own_model.warnings(epiheed.load(entries))]


@pytest.mark.parametrize(
    ("source", "rate", "corrected"),
    [
        ("I", "beta * I", "beta"),
        ("S", "beta * S * I / N", "beta * I / N"),
        ("R", "0.01 * R", "0.01"),
        ("S", "S * (beta * I + 1e-3) / N", "(beta * I + 0.001) / N"),
        ("I", "I / 5", "1 / 5"),
        ("I", "beta * I + (1 - beta) * I / 9", "beta + (1 - beta) / 9"),
        ("S", "1e-6 * S * I", "1e-06 * I"),
        ("I", "beta * I / (1 + 0.001 * I)", "beta / (1 + 0.001 * I)"),
        ("I", "min(beta * I, 50)", "min(beta, 50 / I)"),
        ("S", "incidence", "beta * I / N"),
    ],
)
def test_a_total_is_told_from_a_rate_for_each_person_and_corrected(source, rate, corrected):
    entries = model([INFECTION, RECOVERY, flow(source, None, rate)])
    entries["model"]["terms"] = {"incidence": {"formula": "beta * I * S / N"}}
    assert found(entries) == [("rate-for-each-person", {"flow": 3, "source": source, "corrected": corrected})]
    (told,) = epiheed.rc(entries).attrs["warnings"]
    assert "a rate is for each person" in told
    assert f'rate = "{corrected}"' in told


@pytest.mark.parametrize(
    "rate",
    [
        "beta * I / N",
        "max(0, t - 30) * I / N",
        "min(beta * I, 50) / I",
        "beta / (1 + I)",
        "min(30 / I, 5)",
        "beta * (1 + I / 500)",
        "R / N",
    ],
)
def test_a_rate_that_only_depends_on_those_who_leave_is_left_alone(rate):
    assert found(model([INFECTION, flow("I", "R", rate)])) == []


def test_one_button_corrects_a_textbooks_rates_and_keeps_its_comments():
    text = "# From the book\n" + SIR.replace("beta * I", "beta * S * I").replace("1 / ill_days", "I / ill_days")
    assert 'rate = "1 / ill_days"' in Shown("model?preset=sir", apply(text), folds=True).text("model-corrections")
    shown = Shown("model?preset=sir", apply(text), ("model-correct", apply(f"{text}# Typed since")[1]), folds=True)
    assert (in_the_editor(shown), shown.results.free.control_number) == (
        f"# From the book\n{SIR}# Typed since",
        pytest.approx(2),
    )
    assert shown.text("model-corrections").strip() == ""


@pytest.mark.parametrize(
    "text", ["a - (b - c) / (d * e)", "-(a + b) ^ -c", "(a ^ b) ^ c ^ d", "min(a, exp(-b)) * (-c) ^ 2"]
)
def test_a_formula_is_written_as_it_reads_back(text):
    assert as_text(parse(text)) == text


def test_the_dead_are_told_how_to_be_modelled():
    dying = [INFECTION, RECOVERY, flow("I", "D", 0.01)]
    for entries in (model(dying), model(dying, D="dead")):
        with pytest.raises(epiheed.InputError, match='no “to”, and counts = "deaths"'):
            epiheed.load(entries)
    assert found(model(dying, D="recovered")) == [("dead-among-the-living", {"compartment": "D"})]
    assert found(model([*dying, flow("D", "R", 0.1)], D="recovered")) == []
    assert found(model([INFECTION, RECOVERY, flow("I", None, 0.01, "deaths")])) == []


@pytest.mark.parametrize(
    "pulse",
    [
        "50 * exp(-((t - 30.55) / 0.02) ^ 2)",
        "min(50 * exp(-((t - 30.55) / 0.02) ^ 2), 1e9 / S)",
        "900 * max(0, min(1, 1e6 * (t - 30.4), 1e6 * (30.401 - t)))",
        "I / N * max(0, 1 - 9 * max(t - when, when - t)) + 1e-4 * (2 + cos(t / 58))",
    ],
)
def test_a_pulse_that_the_solver_may_step_over_is_named_with_its_day(pulse):
    entries = model([INFECTION, RECOVERY, flow("S", "R", pulse)])
    entries["model"]["parameters"]["when"] = {"default": 30.55}
    assert found(entries) == [("short-pulse-in-flow", {"flow": 3, "when": "2027-02-01"})]
    in_a_signal = model([INFECTION, RECOVERY], {"dose": pulse.replace("when", "30.55")})
    assert found(in_a_signal) == [("short-pulse-in-signal", {"signal": "dose", "when": "2027-02-01"})]


@pytest.mark.parametrize(
    "rate",
    [
        "0.1 * max(0, min(1, 1e6 * (t - 30), 1e6 * (31 - t)))",
        "0.1 * max(0, min(1, 1e6 * (t - 30)))",
        "0.01 * (1 + cos(6.283185307179586 * t))",
        "0.1 * exp(-((t - 30.5) / 2) ^ 2)",
        "0.01 * min(1 / (t - 30.5) ^ 2, 0.1)",
    ],
)
def test_what_the_solver_follows_is_no_pulse(rate):
    assert found(model([INFECTION, RECOVERY, flow("S", "R", rate)])) + found(town(SEASONAL)) == []


@pytest.mark.parametrize(
    ("entries", "refusal"),
    [
        (with_rate("1 / (30 - t)", 1), "On 31 Jan 2027, the rate of flow 2, “to R”, runs to infinity"),
        (with_rate("beta * I / N / (t - 50.37) ^ 2"), "On 21 Feb 2027, the rate of flow 1, “infections”, runs to inf"),
        (with_rate("1 / cos(t / 9) ^ 2", 1), "On 16 Jan 2027, the rate of flow 2, “to R”, runs to infinity"),
        (with_rate("exp(t)", 1), "the rate of flow 2, “to R”, runs to infinity"),
        (model([INFECTION, RECOVERY], {"x": "-1 / x"}, initial={"x": 3}), "On 6 Jan 2027, .* the signal x"),
        (model([INFECTION, RECOVERY], {"x": "x ^ 2"}, initial={"x": 0.011}), "On 2 Apr 2027, .*the signal x"),
    ],
)
def test_a_rate_that_runs_to_infinity_is_refused_with_little_work(entries, refusal, monkeypatch):
    calls = []
    monkeypatch.setattr("model_core.solver.stiff.deadline.check", lambda: calls.append(1))
    with pytest.raises(epiheed.InputError, match=refusal):
        epiheed.simulate(entries)
    assert len(calls) < limits.SLOW_STEPS / 40


def test_a_bounded_rate_beside_a_pole_still_runs():
    assert np.isfinite(epiheed.simulate(with_rate("min(1 / (30 - t) ^ 2, 5)", 1)).I).all()


@pytest.mark.parametrize(
    ("first", "sign", "corrected"),
    [("1 / (1 + I)", "*", []), ("1e-15 * I", "+", ["a40 / I"]), ("1e-15 / (1 + I + t)", "+", [])],
)
def test_terms_that_each_use_the_last_one_twice_are_checked_without_being_written_out(first, sign, corrected):
    entries = model([INFECTION, flow("I", "R", "a40")])
    doubling = {f"a{i + 1}": {"formula": f"a{i} {sign} a{i}"} for i in range(40)}
    entries["model"]["terms"] = {"a0": {"formula": first}, **doubling}
    assert [values["corrected"] for _, values in found(entries)] == corrected
