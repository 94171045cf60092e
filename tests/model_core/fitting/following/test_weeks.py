from datetime import date, timedelta

import numpy as np
import pytest

from model_core.data.series import Series
from model_core.fitting.following.weeks import Weeks, total_between, usable
from model_core.fitting.records import Observed
from tests.outbreaks import LAST_REPORT, weekly

FIRST = date(2025, 3, 1)


def reports(by_day, kind="new"):
    dates = tuple(FIRST + timedelta(day) for day in by_day)
    return cases(Series(label="cases", kind=kind, dates=dates, values=tuple(map(float, by_day.values()))))


def cases(series):
    return Observed(series=series, output="daily_cases")


def spans(weeks):
    return list(zip((weeks.ends - weeks.origins).tolist(), weeks.counts.tolist(), strict=True))


def test_daily_reports_are_counted_back_from_the_last_so_that_no_week_is_cut_short():
    assert spans(Weeks.of(reports({day: day for day in range(17)}))) == [
        (7, sum(range(3, 10))),
        (7, sum(range(10, 17))),
    ]


def test_the_first_of_a_running_total_is_no_new_count():
    assert spans(Weeks.of(reports({0: 500, 7: 520, 14: 550}, "cumulative"))) == [(7, 20), (7, 30)]


def test_irregular_reports_keep_their_own_days_and_a_last_part_of_a_week_joins_the_week_before():
    assert spans(Weeks.of(reports({0: 1, 4: 2, 7: 3, 20: 4, 27: 5, 29: 6})))[1:] == [(7, 5), (13, 4), (9, 11)]


def test_weeks_after_today_are_counted_on_from_it():
    weeks = Weeks.of(reports(dict.fromkeys(range(30), 1)), FIRST + timedelta(10))
    assert [(day - FIRST).days for day in weeks.dates] == [3, 10, 17, 24, 29]


def test_a_report_is_spread_over_the_days_that_it_covers():
    series = reports({0: 5, 10: 100, 20: 40}).series
    assert total_between(series, FIRST + timedelta(5), FIRST + timedelta(15)) == 50 + 20


def test_a_week_with_nothing_between_full_ones_joins_the_next_but_not_among_small_counts():
    assert spans(usable(cases(weekly([50, 60, 0, 110, 55]))).weeks) == [(7, 50), (7, 60), (14, 110), (7, 55)]
    assert len(usable(cases(weekly([2, 3, 0, 4, 1]))).weeks) == 5


def test_a_large_correction_is_passed_over_and_a_small_one_is_kept():
    days = dict.fromkeys(range(28), 10) | {10: -2, 17: -45}
    found = usable(reports(days))
    assert (found.weeks.counts.tolist(), found.corrected) == ([70, 58, 70], [FIRST + timedelta(20)])


@pytest.mark.parametrize(
    ("counts", "is_incomplete"),
    [
        ([400, 410, 420, 430, 440, 180], True),
        ([400, 410, 420, 430, 440, 0], True),
        ([400, 410, 420, 430, 440, 380], False),
        ([3200, 1600, 800, 400, 200, 95], False),
        ([400, 90, 700, 150, 600, 180], False),
        ([4, 6, 5, 7, 6, 0], False),
    ],
)
def test_a_last_week_is_incomplete_only_if_neither_the_trend_nor_the_noise_explains_it(counts, is_incomplete):
    assert usable(cases(weekly(counts))).incomplete == (LAST_REPORT if is_incomplete else None)


@pytest.mark.parametrize("deviation", [0.1, 0.3])
def test_the_noise_is_that_of_the_counts_and_not_of_their_trend(deviation):
    rng = np.random.default_rng(1)
    draws = (1e5 * np.exp(0.4 * np.arange(10) + rng.normal(0, deviation, 10)) for _ in range(100))
    assert np.mean([Weeks.of(cases(weekly(counts))).noise for counts in draws]) == pytest.approx(deviation, abs=0.04)
