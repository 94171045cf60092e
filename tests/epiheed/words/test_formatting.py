from datetime import date
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiheed.words import formatting
from epiheed.words import formatting as f
from model_core import typed


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_an_exact_number_reads_back_the_same(value):
    assert typed.number(f.exact(value)) == value


@pytest.mark.parametrize(
    ("write", "value", "expected"),
    [
        (f.significant, 286_429, "286,000"),
        (f.significant, 0.027912, "0.0279"),
        (f.significant, -999.6, "−1,000"),
        (f.significant, -1.234e-9, "−1.23e-09"),
        (f.people, 0.01, "0"),
        (f.people, 0.3, "<1"),
        (f.people, 9.3, "9"),
        (f.about, 1328, "1,300"),
        (f.about, 2.8, "3"),
        (f.people, 12.6, "13"),
        (f.people, 1234.6, "1,230"),
        (f.signed_people, 1813, "+1,810"),
        (f.signed_people, -0.01, "0"),
        (f.signed_people, -108_713, "−109,000"),
        (f.percent, 0, "0%"),
        (f.percent, 1e-9, "<0.1%"),
        (f.percent, 0.0943, "9.4%"),
        (f.percent, 0.38, "38%"),
        (f.percent, 0.995, "99.5%"),
        (f.percent, 0.99999, ">99.9%"),
        (f.percent, 1, "100%"),
        (f.signed_percent, -0.38, "−38%"),
        (f.signed_percent, -0.99999, "−99.9%"),
        (f.signed_percent, -1e-9, "0%"),
        (f.signed_percent, 12.34, "+1,230%"),
        (f.reproduction_number, 2.3261, "2.33"),
        (f.reproduction_number, 0.997, "0.997"),
        (f.reproduction_number, inf, "unlimited"),
        (f.duration, 0.2, "under a day"),
        (f.duration, 1.2, "1 day"),
        (f.duration, 24.8, "25 days"),
        (f.duration, 1000, "2.7 years"),
        (f.day, date(2020, 4, 28), "28 Apr 2020"),
        (f.listed, ["a"], "a"),
        (f.listed, ["a", "b", "c"], "a, b and c"),
    ],
)
def test_values_are_written_as_a_briefing_would(write, value, expected):
    assert write(value) == expected


@pytest.mark.parametrize(
    ("ends", "shown"),
    [
        ((48.7, 13_112), ("49", "13,000")),
        ((0.3, 4.1), ("0", "4")),
        ((0.01, 0.4), ("0", "<1")),
        ((-0.2, 91.4), ("0", "91")),
        ((-212.6, -4.1), ("−210", "−4")),
        ((281_234, 291_876), ("281,000", "292,000")),
        ((10_012.4, 10_047.6), ("10,010", "10,050")),
    ],
)
def test_a_range_is_of_whole_people_and_as_fine_as_its_width_needs(ends, shown):
    assert f.range_of_people(*ends) == shown


def test_a_range_of_dates_names_each_year_once():
    assert f.dates(date(2020, 1, 22), date(2020, 7, 5)) == "22 Jan – 5 Jul 2020"
    assert f.dates(date(2020, 3, 25), date(2021, 3, 25)) == "25 Mar 2020 – 25 Mar 2021"
    assert f.dates(date(2020, 3, 25), date(2020, 3, 25)) == "25 Mar 2020"


@given(st.floats(0, 1e10), st.floats(0, 2))
def test_a_printed_difference_is_the_true_one_rounded_and_close_to_that_of_the_printed_counts(reference, ratio):
    value = reference * ratio
    digits = formatting.digits_to_compare(reference, value)
    difference = formatting.difference(value, reference, digits)
    printed = [
        float(formatting.people(count, digits).replace(",", "").replace("<1", "0")) for count in (reference, value)
    ]
    assert difference in [round(value - reference, places) for places in range(-10, 2)]
    assert printed[1] - printed[0] == pytest.approx(value - reference, rel=0.02, abs=1)
    assert difference == pytest.approx(value - reference, rel=0.02, abs=1)


@pytest.mark.parametrize(
    ("things", "one"),
    [("deaths", "death"), ("hospital admissions", "hospital admission"), ("people in hospital", "person in hospital")],
)
def test_one_of_anything_is_singular(things, one):
    assert [formatting.counted(number, things) for number in ("1", "1.1")] == [f"1 {one}", f"1.1 {things}"]


def test_numpys_numbers_are_printed_like_any_others():
    assert formatting.signed_people(np.float64(12.3456)) == "+12"
    assert formatting.significant(np.float64(-8e-9), 1) == "−8e-09"
    assert type(formatting.difference(np.float64(45.678), 12.3456, 3)) is float
