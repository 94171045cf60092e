"""The kernel's own series, against NumPy's functions."""

import math

import numpy as np
import pytest

from model_core.solver.emitting import WHOLE, Block, Emitter
from model_core.solver.functions import FUNCTIONS
from model_core.solver.lanes import WIDTH, Lanes

INF, NAN = math.inf, math.nan


def in_the_kernel(name, *operands):
    given, emitter = np.array(operands, float), Emitter(arrays=2, numbers=0)
    padded = np.pad(given, [(0, 0), (0, -given.shape[1] % WIDTH)])
    count = padded.shape[1]
    results = np.empty(count)
    with emitter.counting(WHOLE(0), WHOLE(count), WIDTH) as first:
        all_lanes = Lanes.of(emitter.builder, 0) < 1
        source, target = (Block(emitter.builder, one, 2, WHOLE(count), first, all_lanes) for one in emitter.arguments)
        target[WHOLE(0), 0] = FUNCTIONS[name](*(source[WHOLE(0), i] for i in range(len(given))))
    emitter.compiled()(padded.ctypes.data, results.ctypes.data)
    return results[: given.shape[1]]


def test_they_are_right_to_about_thirteen_figures():
    rng = np.random.default_rng(1)
    x, base = rng.uniform(-700, 700, 4000), 10 ** rng.uniform(-300, 300, 4000)
    near_one, exponent = rng.uniform(0.5, 2, 4000), rng.uniform(-20, 20, 4000)
    np.testing.assert_allclose(in_the_kernel("exp", x), np.exp(x), rtol=2e-13)
    np.testing.assert_allclose(in_the_kernel("log", base), np.log(base), rtol=1e-13)
    np.testing.assert_allclose(in_the_kernel("log", near_one), np.log(near_one), rtol=1e-13)
    np.testing.assert_allclose(in_the_kernel("^", near_one, exponent), near_one**exponent, rtol=5e-13)


@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("exp", [(0, 1), (-800, 0), (-1e300, 0), (-INF, 0), (710, INF), (1e300, INF), (INF, INF), (NAN, NAN)]),
        ("log", [(1, 0), (0, -INF), (-1, NAN), (NAN, NAN)]),
        ("^", [(0, 0, 1), (-3, 0, 1), (1, 7.5, 1), (0, 2.5, 0), (0, -1, INF), (-2, 0.5, NAN), (2, NAN, NAN)]),
        ("^", [(2, 10, 1024), (4, -0.5, 0.5), (1e-200, 2, 0), (1e200, 2, INF), (NAN, 1, NAN)]),
    ],
)
def test_special_values_are_exact(name, cases):
    *operands, expected = zip(*cases, strict=True)
    np.testing.assert_array_equal(in_the_kernel(name, *operands), expected)
