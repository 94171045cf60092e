from datetime import date

import pytest

from epiheed.use_cases.evidence import verdicts


@pytest.mark.parametrize(
    ("computed", "verdict", "reason"),
    [
        (1000, "reproduced", "Equal to within 0.1%. Always."),
        (1050, "reproduced", "5% larger. Always."),
        (950, "reproduced", "5% smaller. Always."),
        (1051, "differs", "5.1% larger, beyond the 5% allowed. Always. Why."),
        (949, "differs", "5.1% smaller, beyond the 5% allowed. Always. Why."),
        (20_000, "differs", "20 times as large. Always. Why."),
    ],
)
def test_a_count_may_be_five_percent_off_and_only_a_difference_is_explained(computed, verdict, reason):
    result = verdicts.count("Deaths", 1000, computed, "Always.", if_differs="Why.")
    assert (result.verdict, result.reason) == (verdict, reason)


@pytest.mark.parametrize(("day", "verdict"), [(6, "differs"), (7, "reproduced"), (13, "reproduced"), (14, "differs")])
def test_a_date_may_be_three_days_off(day, verdict):
    result = verdicts.calendar_date("Peak", date(2020, 4, 10), date(2020, 4, day))
    assert result.verdict == verdicts.day_number("Peak", 10, day).verdict == verdict
    assert result.reason.startswith(f"{abs(day - 10)} days {'later' if day > 10 else 'earlier'}")


@pytest.mark.parametrize(("computed", "verdict"), [(6.9, "differs"), (7, "reproduced"), (13.1, "differs")])
def test_a_percentage_may_be_three_points_off(computed, verdict):
    assert verdicts.percentage("Fall", 10, computed).verdict == verdict


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [("2.3261", 2.32614, "reproduced"), ("2.3261", 2.32616, "differs"), ("2.50", 2.53, "differs")],
)
def test_a_reproduction_number_must_have_every_printed_digit(printed, computed, verdict):
    assert verdicts.reproduction_number("R_c", printed, computed).verdict == verdict


def test_an_index_is_judged_by_sign_and_size():
    assert verdicts.index("Rate", -0.5, -0.51).verdict == "reproduced"
    assert verdicts.index("Rate", 1, -1).reason == "The sign is the opposite."


def test_a_claim_that_does_not_hold_differs():
    assert verdicts.claim("It falls", False, "It rises.").verdict == "differs"
