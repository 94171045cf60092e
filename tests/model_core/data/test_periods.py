"""Which days a report covers. Weeks were checked against a calendar."""

import pytest

from tests.model_core.data.files import ends, notes, reading, series, settled, values


def dated(heading, *cells):
    return "|".join([f"{heading}\tcases", *(f"{cell}\t{(4, 9, 2)[k % 3]}" for k, cell in enumerate(cells))])


MONDAYS = ("2024-03-04", "2024-03-11", "2024-03-18")
SUNDAYS = ["2024-03-10", "2024-03-17", "2024-03-24"]


@pytest.mark.parametrize("heading", ["SDATE", "data_iniSE", "ISO_WEEKSTARTDATE", "From", "Week"])
def test_a_weeks_start_is_not_taken_for_its_end(heading):
    assert list(series(dated(heading, *MONDAYS))) == list(MONDAYS)
    assert ends(dated(heading, *MONDAYS)) == SUNDAYS


def test_the_weeks_number_shows_whether_a_sunday_begins_or_ends_it():
    text = "date,week,cases|2024-03-03,{},4|2024-03-10,{},9|2024-03-17,{},2"
    assert ends(text.format(10, 11, 12))[0] == "2024-03-09"
    assert ends(text.format(9, 10, 11))[0] == "2024-03-03"


def test_one_odd_date_does_not_cancel_the_day_of_the_week():
    text = dated("date", "2023-12-10", "2023-12-17", "2023-12-24", "2024-01-01", "2024-01-07", "2024-01-14")
    assert ends(text, dated="first") == [
        "2023-12-16",
        "2023-12-23",
        "2023-12-30",
        "2024-01-06",
        "2024-01-13",
        "2024-01-20",
    ]


def test_a_month_that_is_dated_by_its_first_day_is_fitted_by_its_last():
    text = dated("date", "2024-01-01", "2024-02-01", "2024-03-01")
    assert (next(iter(series(text))), ends(text)) == ("2024-01-01", ["2024-01-31", "2024-02-29", "2024-03-31"])
    assert ends(text, kind="cumulative")[0] == ends(text, dated="last")[0] == "2024-01-01"


def test_weeks_with_a_start_and_an_end_keep_their_starts_however_few():
    text = "start,end,cases|2024-03-04,2024-03-10,4|2024-04-01,2024-04-07,9"
    assert (list(series(text)), ends(text)) == (["2024-03-04", "2024-04-01"], ["2024-03-10", "2024-04-07"])


def test_periods_of_other_lengths_are_dated_by_their_ends_and_not_counted_twice():
    text = (
        "start_date,end_date,cases|2022-01-01,2022-12-31,700|2023-01-01,2023-12-31,30|"
        "2023-12-18,2023-12-24,10|2023-12-25,2023-12-31,20"
    )
    assert series(text) == {"2022-12-31": 700, "2023-12-24": 10, "2023-12-31": 20}
    assert "from 7 to 365 days" in notes(text)


def test_running_totals_from_one_first_day_all_stay():
    text = "from,to,cumulative|2024-01-01,2024-01-07,3|2024-01-01,2024-01-14,8|2024-01-01,2024-02-29,20"
    assert series(text) == {"2024-01-07": 3, "2024-01-14": 8, "2024-02-29": 20}


@pytest.mark.parametrize(
    ("cell", "end"),
    [
        *((cell, "2024-03-17") for cell in ("11 Mar 2024 - 17 Mar 2024", "11-17 March 2024", "Mar 11–17, 2024")),
        *(
            (cell, "2024-03-17")
            for cell in ("2024-03-11/2024-03-17", "11/03/2024 to 17/03/2024", "du 11 au 17 mars 2024")
        ),
        *((cell, "2024-03-17") for cell in ("Week 11 2024-03-11 - 2024-03-17", "W11 (11 Mar - 17 Mar 2024)")),
        ("30 December 2013 to 05 January 2014 (2014-W01)", "2014-01-05"),
        *(("30 Dec - 5 Jan 2014", "2014-01-05"), ("January - March 2024", "2024-03-31"), ("Q2 2024", "2024-06-30")),
        *(("2024Q1", "2024-03-31"), ("2024W11", "2024-03-17"), ("2024SunW11", "2024-03-16")),
        *(("2024WedW11", "2024-03-19"), ("2024BiW2", "2024-01-28"), ("202402B", "2024-04-30")),
    ],
)
def test_a_range_or_a_code_is_dated_by_its_last_day(cell, end):
    assert series(dated("period", cell)) == {end: 4}


def test_ranges_may_be_headings_with_the_names_of_the_other_columns_below_them():
    text = "Weekly cases,,4-10 Mar 2024,11-17 Mar 2024|Province,District,,|P,A,4,9|P,B,1,2"
    assert series(text, region="B") == {"2024-03-10": 1, "2024-03-17": 2}
    assert settled(text, region="B").choices.region_column == "District"


@pytest.mark.parametrize(
    ("heading", "cells", "last"),
    [
        ("periodid", ("202401", "202402"), "2024-02-29"),
        ("date", ("202312", "202401"), "2024-01-31"),
        ("period", ("202412", "202413"), "2024-03-31"),
        ("period", ("2023S2", "2024S1"), "2024-06-30"),
        ("when", ("Dec-23", "Jan-24", "Feb-24"), "2024-02-29"),
        ("Month", ("24-Jan", "24-Feb"), "2024-02-29"),
        ("Year", ("2022", "2023"), "2023-12-31"),
    ],
)
def test_a_column_explains_its_shorthand(heading, cells, last):
    assert list(series(dated(heading, *cells), kind="new"))[-1] == last


def test_six_digits_that_could_be_months_or_weeks_are_asked_about():
    previews = reading(dated("date", "202401", "202402", "202403")).previews
    assert ["months ending 31 Jan" in previews["ym"], "weeks ending 7 Jan" in previews["yw"]] == [True, True]


@pytest.mark.parametrize("finer", [("2024-01", "2024-02"), ("2024-W01", "2024-W02")])
def test_years_among_months_or_weeks_are_left_out(finer):
    text = dated("Time", "2021", "2022", "2023", *finer, "2024")
    assert values(text) == [4, 9]
    assert "Left out 4 rows for a whole year" in notes(text)


@pytest.mark.parametrize(
    ("text", "end"),
    [
        ("SE,casos|202601,4", "2026-01-10"),
        ("Ano,Semana epidemiológica,Casos|2026,1,4", "2026-01-10"),
        ("Année,SE,Cas|2026,1,4", "2026-01-04"),
        ("Year,MMWR week,Cases|2026,1,4", "2026-01-10"),
        ("Year,Week,Cases|2026,1,4", "2026-01-04"),
        ("Year,Epi week,Cases|2024,1,4", "2024-01-06"),
        ("Year,Epi week,Cases|2026,53,4", "2027-01-03"),
    ],
)
def test_the_numbering_of_weeks_is_not_asked_where_the_file_shows_it_or_it_matters_by_a_day(text, end):
    assert ends(text) == [end]


def test_epi_weeks_that_could_be_six_days_apart_are_asked_of_a_person_and_warned_of_to_a_program():
    text = "Year,Epi week,Cases|2026,1,9|2026,2,4"
    asked, warned = reading(text, interactive=True), reading(text)
    assert ["4 Jan to 11 Jan" in asked.previews["iso"], "10 Jan to 17 Jan" in asked.previews["mmwr"]] == [True, True]
    assert (warned.choices.weeks, list(warned.doubts)) == ("mmwr", ["weeks"])
    assert ends(text, weeks="iso") == ["2026-01-04", "2026-01-11"]


@pytest.mark.parametrize(
    "text",
    [
        "country,year,Oct,Nov,Dec,Total|A,2023,,4,9,13|A,2024,,2,7,9|B,2023,1,1,1,3",
        "country,month,2023,2024|A,November,4,2|A,December,9,7|A,Total,13,9|B,November,1,1",
        ",2023,,2024,|country,Nov,Dec,Nov,Dec|A,4,9,2,7|B,1,1,1,1",
        "country,Nov-23,Dec-23,Jan-24,Nov-24,Dec-24|A,4,9,,2,7|B,1,1,1,1,1",
        "year,month,country,cases|2023,11,A,4|,12,A,9|2024,11,A,2|,12,A,7",
    ],
)
def test_the_year_may_be_down_across_or_above(text):
    assert series(text, region="A") == {"2023-11-30": 4, "2023-12-31": 9, "2024-11-30": 2, "2024-12-31": 7}


@pytest.mark.parametrize("text", ["week,2020,2021|52,4,2|53,9,0", "year,W51,W52,W53|2020,,4,9|2021,,2,"])
def test_the_cell_for_a_week_that_a_year_lacks_is_passed_over(text):
    assert series(text, weeks="iso") == {"2020-12-27": 4, "2021-01-03": 9, "2022-01-02": 2}


@pytest.mark.parametrize(
    ("heading", "cells", "first", "expected"),
    [
        ("Week no", (51, 52, 1), "2023", ["2023-12-24", "2023-12-31", "2024-01-07"]),
        ("Week no", (1, 52, 51), "2023-12-20", ["2023-12-24", "2023-12-31", "2024-01-07"]),
        ("when", ("Week 1", "Week 2"), "2024-01-01", ["2024-01-07", "2024-01-14"]),
        ("Week", (1, 2), "2024-06-08", ["2024-06-08", "2024-06-15"]),
        ("Month", ("Nov", "Dec", "Jan"), "2023", ["2023-11-30", "2023-12-31", "2024-01-31"]),
        ("Date", ("30-Dec", "31-Dec", "1-Jan"), "2023", ["2023-12-30", "2023-12-31", "2024-01-01"]),
        ("Date", ("Jan-22", "Jan-23", "Jan-24"), "1978", ["1978-01-22", "1978-01-23", "1978-01-24"]),
        ("Date", ("12/31", "1/1"), "2023", ["2023-12-31", "2024-01-01"]),
        ("Week", ("4-10 Mar", "11-17 Mar"), "2024", ["2024-03-10", "2024-03-17"]),
        ("Day", (0, 1, 4), "2024-02-28", ["2024-02-28", "2024-02-29", "2024-03-03"]),
        ("Month\tDay", ("2\t28", "2\t29", "3\t1"), "2024", ["2024-02-28", "2024-02-29", "2024-03-01"]),
    ],
)
def test_periods_with_no_year_ask_for_the_first(heading, cells, first, expected):
    assert reading(dated(heading, *cells)).asks == "first_date"
    assert ends(dated(heading, *cells), first_date=first) == expected


def test_weeks_that_come_round_again_are_a_later_year_only_in_one_series():
    assert ends(dated("week", *range(1, 53), 1, 2), first_date="2023")[-1] == "2024-01-14"
    text = "district,week,cases|A,52,4|A,1,9|B,52,1|B,1,2"
    assert series(text, first_date="2023", region="B") == {"2023-12-31": 1, "2024-01-07": 2}


@pytest.mark.parametrize(
    ("first", "said"), [("2023-06-01", "does not fit the first week"), ("soon", "not a date"), ("0001", "year")]
)
def test_a_first_date_that_does_not_fit_is_refused(first, said):
    found = reading(dated("week", 51, 52, 1), first_date=first)
    assert (found.asks, said in found.problem) == ("first_date", True)


def test_years_in_the_title_are_offered_and_not_assumed():
    assert list(reading("Season 2023 to 2024|" + dated("Week", 52, 1)).previews) == ["2023", "2024"]


@pytest.mark.parametrize("padding", ["", "\t"])
def test_a_short_first_row_of_headings_stands_over_the_second(padding):
    text = f"Week\tCounty{padding}|\tNorth\tSouth|2024-W01\t4\t1|2024-W02\t9\t"
    assert series(text, column="North") == {"2024-01-07": 4, "2024-01-14": 9}


def test_a_short_first_row_of_headings_may_have_any_length():
    assert values("Year,Week,County|,,North,South|2024,1,4,1|2024,2,9,", column="North") == [4, 9]


def test_rows_that_r_numbered_have_one_heading_too_few():
    assert values("date,cases|1,2024-03-01,4|2,2024-03-02,9|3,2024-03-03,2") == [4, 9, 2]


def test_a_spreadsheets_count_of_days_is_a_date_under_start_and_under_date_confirmed():
    assert ends("Start,End,Cases|45355,45361,4") == ["2024-03-10"]
    assert series("id,Date confirmed|a,45355|b,45355") == {"2024-03-04": 2}


def test_a_first_month_with_a_bad_count_is_not_taken_for_the_headings():
    assert "“lots” (row 2" in reading("Month,Cases|Jan-24,lots|Feb-24,9|Mar-24,2|Apr-24,1").problem


def test_weeks_take_their_years_from_a_column_of_seasons():
    text = "season,week,cases|2010-11,52,4|2010-11,1,9|2011-12,52,2|2011-12,1,1"
    assert list(series(text)) == ["2011-01-02", "2011-01-09", "2012-01-01", "2012-01-08"]


def test_a_heading_may_name_both_what_is_counted_and_when():
    months = ("January 2024", "February 2024", "March 2024")
    headings = ",".join(f"{what} {month}" for what in ("Malaria cases", "Deaths") for month in months)
    text = f"Organisation unit,{headings}|A,4,9,2,1,0,0"
    assert list(reading(text).previews) == ["Malaria cases", "Deaths"]
    assert series(text, column="Malaria cases") == {"2024-01-31": 4, "2024-02-29": 9, "2024-03-31": 2}


def test_the_ends_of_periods_settle_the_order_of_their_starts():
    text = "Start,End,Cases|01/01/2024,31/01/2024,4|01/02/2024,29/02/2024,2"
    assert series(text) == {"2024-01-31": 4, "2024-02-29": 2}


@pytest.mark.parametrize("whole_year", ["", "All", "Total"])
def test_a_whole_year_in_the_column_of_months_is_left_out(whole_year):
    assert values(f"Year,Month,Cases|2023,{whole_year},400|2023,Dec,4|2024,Jan,9|2024,Feb,2") == [4, 9, 2]


@pytest.mark.parametrize("second_end", ["2024-03-13", "2024-03-18"])
def test_a_week_that_is_cut_short_or_written_up_to_the_next_keeps_its_start(second_end):
    text = f"week_start,week_end,cases|2024-03-04,2024-03-10,4|2024-03-11,{second_end},2"
    assert list(series(text)) == list(MONDAYS[:2])


WINTER = {"2023-11-30": 3, "2023-12-31": 9, "2024-01-31": 5}


@pytest.mark.parametrize("text", ["FY,Month,Cases|2024,Nov,3|2024,Dec,9|2024,Jan,5", "Year,Nov,Dec,Jan|2024*,3,9,5"])
def test_a_year_that_runs_over_new_year_is_asked_about(text):
    assert list(reading(text).previews) == ["2023", "2024"]
    assert series(text, first_date="2023") == WINTER


@pytest.mark.parametrize(
    "text", ["Season,Nov,Dec,Jan|2023/24,3,9,5|2024/25,,,", "Month,2022-23,2023-24|Nov,,3|Dec,,9|Jan,,5"]
)
def test_seasons_may_be_the_rows_or_the_columns(text):
    assert series(text) == WINTER


def test_one_year_can_be_chosen_among_the_columns():
    assert series("Month,2023,2024|Jan,1,9|Feb,2,4", column="2024") == {"2024-01-31": 9, "2024-02-29": 4}


def test_the_old_years_last_week_may_be_filed_under_the_new():
    text = "Year,Week,Cases|2022,52,3|2022,1,9|2022,2,5"
    assert list(series(text)) == ["2022-01-02", "2022-01-09", "2022-01-16"]


@pytest.mark.parametrize("headings", ["Du,Au", "van,tot"])
def test_a_date_six_days_before_another_begins_its_week(headings):
    rows = (f"{monday},{sunday},{n}" for monday, sunday, n in zip(MONDAYS, SUNDAYS, (4, 9, 2), strict=True))
    assert ends("|".join([f"{headings},cases", *rows])) == SUNDAYS


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (["2024-03-01", "2024-03-02", "2024-03-03", "2024-03-04"], ["2024-03-01", "2024-03-02", "2024-03-03"]),
        (["2024-01-01", "2024-02-01", "2024-03-01", "2024-04-01"], ["2024-01-31", "2024-02-29", "2024-03-31"]),
    ],
)
def test_a_period_may_be_written_up_to_the_first_day_of_the_next(bounds, expected):
    rows = (f"{bounds[k]},{bounds[k + 1]},{n}" for k, n in enumerate((4, 9, 2)))
    assert ends("|".join(["start,end,cases", *rows])) == expected


def test_the_start_and_end_of_illnesses_are_no_reporting_periods():
    text = "onset_start,isolation_end,cases|2024-03-14,2024-03-28,4|2024-03-15,2024-03-29,9|2024-03-16,2024-03-30,2"
    assert ends(text) == ["2024-03-14", "2024-03-15", "2024-03-16"]


@pytest.mark.parametrize(
    "text",
    [
        "Month,Cases|01/24,4|02/24,9|03/24,2",
        "Year,M01,M02,M03,Total|2024,4,9,2,15|5-year average,1,1,1,3",
        "Year,1月,2月,3月|2024,4,9,2",
        "period,value,lastupdated|202401,4,2024-02-10|202402,9,2024-03-12|202403,2,2024-04-20",
    ],
)
def test_months_are_read_in_other_spellings(text):
    assert series(text) == {"2024-01-31": 4, "2024-02-29": 9, "2024-03-31": 2}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Year,January,Febuary,March,April|2024,4,9,2,1", "“Febuary” (column C) is not a date"),
        ("Day,Cases|30,4|31,9|1,2|2,1", "days of the month"),
        ("Date,Cases|28/02,4|29/02,9|01/03,2", "no “29/02” in that year"),
        ("Year,Q1,Q2,Q3,Q4,Total|2022,4,9,2,1,16|2023,1,1,1,1,4", "Which one has the counts?"),
    ],
)
def test_periods_that_cannot_be_placed_are_not_dropped_or_guessed(text, said):
    assert said in reading(text, first_date="2023").problem


def test_two_countries_weeks_may_begin_on_different_days():
    weeks = [
        f"A,2024-03-{day:02},2024-03-{day + 6},4|B,2024-03-{day + 1:02},2024-03-{day + 7},2" for day in (4, 11, 18)
    ]
    text = "|".join(["country,start,end,cases", "A,2023-01-01,2023-12-31,90", *weeks])
    assert list(series(text, region="A")) == ["2023-12-31", *SUNDAYS]


def test_one_regions_december_before_anothers_january_is_no_financial_year():
    text = "city,year,month,cases|A,2023,11,4|A,2023,12,2|B,2023,1,9|B,2023,2,1"
    assert series(text, region="B") == {"2023-01-31": 9, "2023-02-28": 1}
