from datetime import date

import pytest

from model_core import typed
from model_core.errors import InputError


@pytest.mark.parametrize(
    ("text", "expected"),
    [("0,25", 0.25), ("0.006", 0.006), (" .5 ", 0.5), ("1e-3", 0.001), ("−2", -2), ("3.", 3), ("\u00a01,5", 1.5)],
)
def test_a_number_is_read_as_it_was_meant(text, expected):
    assert typed.number(text) == expected


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1_000", "0x10", "1 2", "٣"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError, match="number"):
        typed.number(text)


@pytest.mark.parametrize(("text", "expected"), [("25%", 0.25), ("7 %", 0.07), ("89,82%", 0.8982), ("0,25", 0.25)])
def test_a_share_may_be_a_percentage(text, expected):
    assert typed.share(text) == expected


@pytest.mark.parametrize(("text", "expected"), [("1.1", 1.1), ("+10%", 1.1), ("−30%", 0.7), ("×2", 2)])
def test_a_factor_may_be_a_signed_percentage(text, expected):
    assert typed.factor(text) == expected


def test_a_percentage_with_no_sign_is_too_ambiguous_for_a_factor():
    with pytest.raises(InputError, match="two things"):
        typed.factor("10%")


@pytest.mark.parametrize(
    "text", ["7300000", "7,300,000", "7.300.000", "7 300 000", "7'300'000", "7.3e6", "7,300,000.0"]
)
def test_people_may_be_counted_with_thousands_marks(text):
    assert typed.people(text) == 7_300_000


@pytest.mark.parametrize(("text", "fraction", "number"), [("1.500", "1.5", 1.5), ("3.158", "3.1580", 3.158)])
def test_a_count_that_could_be_thousands_or_a_fraction_is_refused_with_a_way_to_write_each(text, fraction, number):
    for read in (typed.people, typed.money):
        with pytest.raises(InputError, match=f"Write {text.replace('.', '')} for thousands, or else {fraction}"):
            read(text)
        assert read(fraction) == number
    assert (typed.people("0,25"), typed.people("0,250"), typed.people("0.250")) == (0.25, 0.25, 0.25)


def test_a_link_keeps_the_fractions_that_epiheed_writes():
    assert (typed.stored_people("3.158"), typed.stored_people("1,500")) == (3.158, 1500)
    with pytest.raises(InputError, match="two things"):
        typed.stored_people("1.500")


@pytest.mark.parametrize("text", ["0", "11", "2.5"])
def test_a_whole_number_must_be_whole_and_in_range(text):
    assert typed.whole_number("10", 1, 10) == 10
    with pytest.raises(InputError, match="from 1 to 10"):
        typed.whole_number(text, 1, 10)


@pytest.mark.parametrize("text", ["01/02/2020", "2021-02-29", "20200401", "2020-04-01T00:00Z", "0020-04-01", ""])
def test_a_date_must_be_a_real_year_month_and_day(text):
    assert typed.calendar_date(" 2020-02-29 ") == date(2020, 2, 29)
    with pytest.raises(InputError):
        typed.calendar_date(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("10,20,-30", (10, 20, -30)),
        ("10%, +20 %, −30%", (10, 20, -30)),
        ("2,5; 10", (2.5, 10)),
        ("2,5 7,5", (2.5, 7.5)),
        ("10,20, 30", (10, 20, 30)),
        ("10 , 20", (10, 20)),
        ("10,20 ,30", (10, 20, 30)),
        ("10, 20,", (10, 20)),
    ],
)
def test_steps_may_be_parted_by_commas_spaces_or_semicolons(text, expected):
    assert typed.percent_steps(text) == expected


@pytest.mark.parametrize("text", ["", ",", "ten"])
def test_steps_must_be_numbers(text):
    with pytest.raises(InputError):
        typed.percent_steps(text)


@pytest.mark.parametrize("text", ["£5,000", "5 000 €", "$ 5000", "₦5,000"])
def test_a_cost_may_carry_its_currency_sign(text):
    assert typed.money(text) == 5000
