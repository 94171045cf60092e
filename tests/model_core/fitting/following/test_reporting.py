"""Reports as they really come. Each fault is put into counts whose true pace is known, in many places and sizes."""

from datetime import timedelta
from itertools import product

import numpy as np
import pytest

import epiheed
from model_core.data.series import Series
from model_core.fitting.following.reporting import usable
from model_core.fitting.records import Observed
from tests.model_core.fitting.following.test_follow import CITY, fitted, quantile
from tests.outbreaks import LAST_REPORT, weekly

DAYS = 70
BLANK = np.nan
WEEKDAYS = {"even": [1] * 7, "uneven": [1.3, 1.4, 1.2, 1.1, 1, 0.6, 0.4], "closed at weekends": [1.4] * 5 + [0] * 2}
"""From Monday."""


def ordinary(a_day=100, weekdays="even", growth=1.0, seed=1):
    """Daily counts up to the last report, which is a Monday's. `growth` is a week's."""
    ago = np.arange(DAYS)[::-1]
    means = a_day * growth ** (-ago / 7) * np.array(WEEKDAYS[weekdays])[-ago % 7]
    return np.random.default_rng(seed).poisson(means).astype(float)


def daily(counts, kind="new"):
    known = np.flatnonzero(~np.isnan(counts))
    dates = tuple(LAST_REPORT - timedelta(len(counts) - 1 - day) for day in known.tolist())
    return Series(label="cases", kind=kind, dates=dates, values=tuple(np.asarray(counts)[known].tolist()))


def changed(counts, by_days_ago):
    counts = counts.copy()
    for ago, change in by_days_ago.items():
        counts[-1 - ago] = change(counts[-1 - ago])
    return counts


def set_aside(series):
    """Each reason, with how many days before the last report its stretch begins and ends."""
    found = usable(Observed(series=series, output="daily_cases")).set_aside
    return [(one.reason, (LAST_REPORT - one.first).days, (LAST_REPORT - one.last).days) for one in found]


def times(factor):
    return lambda count: np.round(factor * count)


FAULTS = {
    "blank days": ({4: times(BLANK), 3: times(BLANK)}, ("no-report", 4, 3)),
    "a blank day": ({5: times(BLANK)}, ("no-report", 5, 5)),
    "a holiday that is never made up": ({5: times(0), 4: times(0)}, ("no-report", 5, 4)),
    "a holiday on the last day": ({0: times(0)}, None),
    "a backlog on the last day": ({0: times(16)}, ("last-stands-out", 0, 0)),
    "a backlog the week before": ({10: times(16)}, ("stands-out", 10, 10)),
    "a digit too many": ({4: times(10)}, ("stands-out", 4, 4)),
    "a digit too few": ({4: times(0.1)}, ("stands-out", 4, 4)),
    "cases taken back": ({4: times(-9)}, ("taken-back", 4, 4)),
}


@pytest.mark.parametrize("weekdays", WEEKDAYS)
@pytest.mark.parametrize("a_day", [60, 3000])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_daily_reports_is_named_and_leaves_the_projection_as_it_was(fault, a_day, weekdays):
    (changes, named), counts = FAULTS[fault], ordinary(a_day, weekdays)
    series = daily(changed(counts, changes))
    assert quantile(fitted(series))[:2] == pytest.approx([7 * a_day] * 2, rel=0.15)
    ((reason, first, last),) = set_aside(series)
    if named and weekdays != "closed at weekends":
        assert (reason, first, last) == named
    assert first >= max(changes) >= min(changes) >= last


def test_ordinary_reports_are_seldom_set_aside():
    kinds = product((2, 20, 500), WEEKDAYS, (0.6, 1, 1.5), range(10))
    assert np.mean([bool(set_aside(daily(ordinary(*kind)))) for kind in kinds]) < 0.03


@pytest.mark.parametrize("days", [1, 2, 4, 9])
def test_zeros_at_the_end_of_plenty_are_no_reports_yet(days):
    result = epiheed.fit(CITY, daily(changed(ordinary(), dict.fromkeys(range(days), times(0)))))
    assert quantile(result.scenario)[0] == pytest.approx(700, rel=0.1)
    assert "30 Jun 2025. They are so far below those before that they look incomplete" in result.warnings[0]


def test_a_holiday_that_is_made_up_loses_nothing():
    counts = ordinary()
    caught_up = changed(counts, {8: times(0), 7: times(0), 6: lambda _: counts[-9:-6].sum()})
    assert set_aside(daily(caught_up)) == []
    assert quantile(fitted(daily(caught_up))) == pytest.approx(quantile(fitted(daily(counts))), rel=0.05)


def test_a_file_that_ends_with_its_usual_weekend_has_nothing_to_name():
    counts = ordinary(weekdays="closed at weekends")[:-1]
    assert set_aside(daily(counts)) == []
    assert quantile(fitted(daily(counts)))[0] == pytest.approx(700, rel=0.1)


@pytest.mark.parametrize("shares", [[0.9, 0.8, 0.6, 0.35, 0.1], [0.7, 0.3], [0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.2]])
def test_the_last_days_still_filling_in_do_not_turn_growth_round(shares):
    counts = ordinary(800, growth=1.32)
    result = epiheed.fit(CITY, daily(changed(counts, dict(enumerate(map(times, shares[::-1]))))))
    assert 1 < result.estimates["R_t"].value < 1.28 < result.estimates["R_t"].high
    assert quantile(result.scenario)[0] > counts[-7:].sum()
    assert "look incomplete" in result.warnings[0]


@pytest.mark.parametrize("shift", [-1, 1, -2])
@pytest.mark.parametrize("weeks_ago", [0, 1])
def test_a_weekly_report_in_a_daily_file_may_come_a_day_early_or_late(shift, weeks_ago):
    counts = np.where(np.arange(DAYS) % 7 == 3, 700.0, 0)
    usual = DAYS - 4 - 7 * weeks_ago
    counts[[usual, usual + shift]] = 0, 700
    assert np.diff(epiheed.simulate(fitted(daily(counts))).cumulative_cases[-92:-84:7]) == pytest.approx(
        [700], rel=0.03
    )


@pytest.mark.parametrize(("last", "named"), [(700, [("no-report", 13, 7)]), (1400, [])])
def test_after_a_blank_week_the_size_of_the_report_says_whether_it_holds_both(last, named):
    series = daily(
        np.repeat([[*[702, 688, 715, 694] * 2, BLANK, last]], 7, 0).T.ravel() + np.tile([BLANK] * 6 + [0], 10)
    )
    assert set_aside(series) == named
    assert quantile(fitted(series))[0] == pytest.approx(700, rel=0.06)


@pytest.mark.parametrize(
    ("counts", "is_incomplete"),
    [
        ([400, 410, 420, 430, 440, 180], True),
        ([400, 410, 420, 430, 440, 0], True),
        ([400, 410, 420, 430, 440, 380], False),
        ([3200, 1600, 800, 400, 200, 95], False),
        ([400, 90, 700, 150, 600, 180], False),
        ([4, 6, 5, 7, 6, 0], False),
        ([2, 1, 1, 4, 46, 0], False),
    ],
)
def test_a_last_week_is_incomplete_only_if_neither_the_trend_nor_the_noise_explains_it(counts, is_incomplete):
    assert (("last-incomplete", 6, 0) in set_aside(weekly(counts))) == is_incomplete


@pytest.mark.parametrize(
    "counts", [[3, 2, 4, 3, 2, 40], [30, 75, 190, 470, 1200, 3000], [900, 910, 890, 900, 100, 10, 1]]
)
def test_a_cluster_among_few_cases_fast_growth_and_a_collapse_are_believed(counts):
    assert set_aside(weekly(counts)) == []


def test_zeros_before_reporting_began_are_no_part_of_the_outbreak():
    result = epiheed.fit(CITY, weekly([0] * 8 + [400, 410, 395]))
    assert quantile(result.scenario) == pytest.approx([400] * 4, rel=0.1)
    assert result.notes[0].startswith("No cases were reported for 15 Apr – 9 Jun 2025.")


@pytest.mark.parametrize("method", ["follow", "negative-binomial"])
@pytest.mark.parametrize("slip", [0, 0.1, 10, 1.3], ids=["zero", "digit too few", "digit too many", "wrong digit"])
@pytest.mark.parametrize("ago", [1, 7, 20])
def test_one_wrong_cell_in_a_running_total_is_named_and_changes_nothing(tmp_path, ago, slip, method):
    totals = ordinary().cumsum()
    series = daily(changed(totals, {ago: times(slip)}))
    file = tmp_path / "totals.csv"
    file.write_text("date,total_cases\n" + "".join(map("{},{:.0f}\n".format, series.dates, series.values)))
    result = epiheed.fit(CITY, file, method=method)
    right = fitted(daily(totals, "cumulative"), method=method)
    assert quantile(result.scenario) == pytest.approx(quantile(right), rel=0.04)
    day = LAST_REPORT - timedelta(ago)
    assert result.notes[0].startswith(f"The total of “total_cases” on {day.day} Jun 2025 is left out.")


@pytest.mark.parametrize("slip", [0, 0.1, 10])
def test_a_wrong_last_cell_counts_neither_as_cases_nor_against_the_population(slip):
    series = daily(changed(ordinary().cumsum(), {0: times(slip)}), "cumulative")
    result = epiheed.fit(CITY | {"population": 60_000}, series)
    assert quantile(result.scenario)[0] == pytest.approx(700, rel=0.1)
    assert "on 30 Jun 2025 is left out" in result.notes[0]


def test_the_first_of_january_filed_under_the_new_years_last_week_does_not_move_today(tmp_path):
    rows = [*((2022, week, 70) for week in range(47, 53)), *((2023, week, 70) for week in range(1, 7)), (2023, 52, 10)]
    file = tmp_path / "weeks.csv"
    file.write_text("year,week,cases\n" + "".join("{},{},{}\n".format(*row) for row in rows))
    result = epiheed.fit(CITY, file)
    assert result.scenario["today"] == "2023-02-12"
    assert quantile(result.scenario)[0] == pytest.approx(70, rel=0.1)
    assert "for 31 Dec 2023 is left out" in result.notes[0]


def test_more_deaths_than_cases_show_that_cases_are_being_missed():
    series = weekly([10, 12, 11, 13, 12, 14, 12, 13]), weekly([20, 22, 25, 24, 26, 25, 27, 26], "deaths")
    result = epiheed.fit({"preset": "ebola", "population": 500_000}, series)
    assert quantile(result.scenario, output="deaths")[:2] == pytest.approx([26, 26], rel=0.15)
    assert quantile(result.scenario)[0] == pytest.approx(13, rel=0.25)
    (said,) = result.warnings
    assert said.startswith("The reports hold 195 deaths beside 97 cases, so cases are being missed.")


@pytest.mark.parametrize("disease", ["covid-19", "influenza"])
def test_a_care_home_is_fitted_though_the_usual_first_cases_would_not_fit_in_it(disease):
    assert quantile(fitted(weekly([2, 5, 9, 7, 3]), place={"preset": disease, "population": 80})).sum() < 15
    with pytest.raises(epiheed.InputError, match="100"):
        epiheed.load({"preset": disease, "population": 80, "initial": {"E": 100}})
