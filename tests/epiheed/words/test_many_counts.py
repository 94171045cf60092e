"""A drag rounds all its stops at once, and must print each as the page does."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from epiheed.words import formatting, many_counts
from epiheed.words.language import named, speaking

RATIOS = st.lists(st.floats(0, 20) | st.floats(0.999, 1.001) | st.sampled_from([0, 0.5, 1, 1.005, 2]), min_size=1)


def test_counts_get_as_many_digits_as_show_their_difference():
    found = many_counts.compared(np.array([132_449.0, 286_001.0, 0.3]), 286_429.0)
    assert list(found) == [
        ("132,000", "286,000", -154_000, 3),
        ("286,000", "286,430", -430, 5),
        ("<1", "286,000", -286_000, 3),
    ]


@pytest.mark.parametrize("code", ["en", "fr"])
@given(reference=st.floats(1e-3, 1e10), ratios=RATIOS)
@example(reference=1000.0, ratios=[0.0005, 0.9995, 0.99949, 1.0995, 1.25, 1.0105, 1.995, 2.005])
def test_each_is_printed_as_it_is_alone(code, reference, ratios):
    values = reference * np.array(ratios)
    with speaking(named(code)):
        together = zip(many_counts.compared(values, reference), many_counts.changes(values, reference), strict=True)
        for value, (figures, change) in zip(values.tolist(), together, strict=True):
            digits = formatting.digits_to_compare(reference, value)
            alone = (formatting.people(count, digits) for count in (value, reference))
            assert figures == (*alone, formatting.difference(value, reference, digits), digits)
            assert change == formatting.signed_percent(value / reference - 1)
