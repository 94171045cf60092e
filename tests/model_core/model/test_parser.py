import math

import pytest

from model_core.errors import InputError
from model_core.model.parser import parse
from model_core.model.program import value_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - x - 3", -4),
        ("12 / x / 3", 2),
        ("1 + x * 3 ^ 2", 19),
        ("-x ^ 2", -4),
        ("x ^ 3 ^ 2", 512),
        ("x ^ -1", 0.5),
        ("3 * -x", -6),
        ("min(3, x, 5) + max(x, 1e1)", 12),
        ("exp(log(x)) + sin(x) * cos(.5)", 2 + math.sin(2) * math.cos(0.5)),
        ("lambda * x", 14),
    ],
)
def test_a_formula_reads_as_it_would_in_print(text, expected):
    assert value_of(parse(text), {"x": 2.0, "lambda": 7.0}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends where it needs a number"),
        ("beta *", "ends where it needs a number"),
        ("(a + b", "needs a closing bracket"),
        ("2 beta", "has “beta” where it needs a sign"),
        ("0,5", "has “,”"),
        ("a ** 2", "write a power with"),
        ("sqrt(a)", "is not a function"),
        ("max(a)", "needs two values"),
        ("exp(a, b)", "closing bracket"),
        ("1e999", "where it needs a number"),
        ("a.__class__", "has “.”"),
        ("__import__('os')", "has “_”"),
        ("(" * 500 + "a" + ")" * 500, "nested too deeply"),
        ("-" * 5000 + "a", "nested too deeply"),
        ("+".join("a" * 5000), "too long"),
    ],
    ids=lambda given: given[:20],
)
def test_anything_else_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)
