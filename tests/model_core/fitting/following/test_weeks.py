from datetime import date, timedelta

from model_core.data.series import Series
from model_core.fitting.following.weeks import Spans, total_between

FIRST = date(2025, 3, 1)


def reports(by_day, kind="new"):
    dates = tuple(FIRST + timedelta(day) for day in by_day)
    return Series(label="cases", kind=kind, dates=dates, values=tuple(map(float, by_day.values())))


def weeks(series):
    found = Spans.of(series).in_weeks()
    return list(zip(found.days.tolist(), found.counts.tolist(), strict=True))


def test_daily_reports_are_counted_back_from_the_last_so_that_only_the_oldest_week_is_cut_short():
    expected = [(3, sum(range(3))), (7, sum(range(3, 10))), (7, sum(range(10, 17)))]
    assert weeks(reports({day: day for day in range(17)})) == expected


def test_the_first_of_a_running_total_is_no_new_count():
    assert weeks(reports({0: 500, 7: 520, 14: 550}, "cumulative")) == [(7, 20), (7, 30)]


def test_irregular_reports_keep_their_own_days_and_a_last_part_of_a_week_joins_the_week_before():
    assert weeks(reports({0: 1, 4: 2, 7: 3, 20: 4, 27: 5, 29: 6}))[1:] == [(7, 5), (13, 4), (9, 11)]


def test_weeks_after_today_are_counted_on_from_it():
    found = Spans.of(reports(dict.fromkeys(range(30), 1))).in_weeks(FIRST + timedelta(10))
    assert (found.ends - FIRST.toordinal()).tolist() == [3, 10, 17, 24, 29]


def test_a_report_is_spread_over_the_days_that_it_covers():
    assert total_between(reports({0: 5, 10: 100, 20: 40}), FIRST + timedelta(5), FIRST + timedelta(15)) == 50 + 20
