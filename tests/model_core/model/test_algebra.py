import pytest

from model_core.model.algebra import differentiation, separation
from model_core.model.parser import parse
from model_core.model.program import value_of

FORMULAS = [
    "a * x / (1 + b * x)",
    "-(x - a) ^ 2 / b",
    "a ^ x + x ^ b",
    "exp(-a * x) * log(b + x)",
    "sin(a * x) - cos(x / b)",
    "min(x, a) + max(x * x, b) + min(a, 5 * x) + max(b, 9 * x)",
]
AT = {"a": 1.7, "b": 0.6, "x": 0.9}


@pytest.mark.parametrize("text", FORMULAS)
def test_a_derivative_is_the_slope_between_two_near_points(text):
    formula = parse(text)
    above, below = (value_of(formula, AT | {"x": 0.9 + step}) for step in (1e-6, -1e-6))
    assert value_of(differentiation()(formula, "x"), AT) == pytest.approx((above - below) / 2e-6, rel=1e-7)


@pytest.mark.parametrize(("text", "slope"), [("max(0, x)", 1), ("max(x, 0)", 1), ("min(3 * x, 2 * x)", 2)])
def test_where_two_sides_are_level_the_slope_is_that_to_the_right(text, slope):
    assert value_of(differentiation()(parse(text), "x"), {"x": 0.0}) == slope


@pytest.mark.parametrize("text", FORMULAS)
def test_a_formulas_two_factors_multiply_to_it_and_one_holds_still(text):
    still, varying = separation(["x"])(parse(text))
    assert "x" not in still.names
    assert value_of(still * varying, AT) == pytest.approx(value_of(parse(text), AT), rel=1e-14)
