from datetime import date

import pytest

from epiheed.use_cases.reading import read
from model_core import limits
from model_core.data.form import Choices
from model_core.errors import InputError
from model_core.fitting.practice import TEMPLATE
from model_core.fitting.records import Observed
from tests.model_core.data.files import reading, series, values


@pytest.mark.parametrize(
    ("column", "kind", "expected"),
    [
        (None, "new", (10, 20, 30, 50, 40, 30)),
        ("cumulative_deaths", "cumulative", (0, 0, 1, 1, 2, 3, 4)),
        ("Currently in hospital", "current", (1, 2, 4, 6, 8, 7, 5)),
    ],
)
def test_the_template_reads_without_a_question(column, kind, expected):
    found = reading(TEMPLATE, column=column).series
    assert (found.kind, found.values) == (kind, expected)


@pytest.mark.parametrize(
    "spelling",
    [
        *("2020-03-14", "2020/3/14", "20200314", "14.03.2020", "14/3/20", "3/14/20", "14-Mar-20", "14MAR2020"),
        *("March 14th, 2020", "Sat, 14 Mar 2020 10:00:00 GMT", "14. März 2020", "14 de marzo de 2020", "14 mars 2020"),
        *("14 марта 2020 г.", "2020年3月14日", "2020-03-14T24:00:00Z", "2020-03-14 23:30:00-05:00", "2020-W11-6"),
        *("03/14/2020 12:00:00 AM", "43904", "43904.75", "1584144000", "1584144000000", "١٤/٠٣/٢٠٢٠"),
    ],
)
def test_a_date_is_read_however_it_is_spelled(spelling):
    assert series(f"date\tcases|{spelling}\t7") == {"2020-03-14": 7}


def test_dates_that_could_be_in_either_order_are_asked_about():
    text = "date,cases|03/04/2020,1|04/04/2020,2|05/04/2020,3"
    found = reading(text)
    assert (found.asks, list(found.options["dates"]), found.series) == ("dates", ["dmy", "mdy"], None)
    assert "row 2" in found.problem
    assert list(series(text, dates="dmy")) == ["2020-04-03", "2020-04-04", "2020-04-05"]
    assert list(series(text, dates="mdy")) == ["2020-03-04", "2020-04-04", "2020-05-04"]


def test_a_two_digit_year_in_front_is_not_taken_for_a_day():
    text = "date,cases|20-03-14,1|20-03-15,2|20-03-16,3"
    assert reading(text).asks == "dates"
    assert next(iter(series(text, dates="ymd"))) == "2020-03-14"


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("week,cases|2020-W53,1|2021-W01,2", ["2021-01-03", "2021-01-10"]),
        ("year_week,cases|2020-10,1|2020-11,2", ["2020-03-08", "2020-03-15"]),
        ("epiweek,cases|202053,1|202101,2", ["2021-01-02", "2021-01-09"]),
        ("MMWR Year,MMWR Week,cases|2014,53,1|2015,1,2", ["2015-01-03", "2015-01-10"]),
        ("Jahr;Woche;Fälle|2020;10;1|2020;11;2", ["2020-03-08", "2020-03-15"]),
        ("day,month,year,cases|3,4,2020,1|4,4,2020,2", ["2020-04-03", "2020-04-04"]),
        ("month,cases|2020-01,1|2020-02,2", ["2020-01-31", "2020-02-29"]),
    ],
)
def test_a_period_is_dated_by_its_last_day(text, ends):
    assert series(text) == dict(zip(ends, (1, 2), strict=True))


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *(("1,234,567", 1234567), ("1.234.567", 1234567), ("1\u202f234", 1234), ("1'234.5", 1234.5)),
        *(("12,34,567", 1234567), ("1.234,5", 1234.5), ("0,125", 0.125), ("−3", -3), ("(3)", -3)),
        *(("1.2E+03", 1200), ("12*", 12), ("12 [a]", 12), ("12²", 12)),
    ],
)
def test_a_number_is_read_however_it_is_marked(cell, number):
    assert values(f"date;cases|2020-03-01;{cell}|2020-03-02;5") == [number, 5]


def test_a_mark_that_could_be_decimal_or_thousands_is_asked_about_unless_the_file_shows_which():
    text = "date;cases|2020-03-01;1.234|2020-03-02;2.345"
    assert reading(text).asks == "decimal"
    assert values(text, decimal=",") == [1234, 2345]
    assert values(text, decimal=".") == [1.234, 2.345]
    assert values(text + "|2020-02-29;950") == [950, 1234, 2345]
    assert values("date;cases;rate|2020-03-01;1.234;0,5") == [1234]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"])
def test_accents_survive_any_common_encoding(encoding):
    content = "sep=;\r\ndate;région;décès\r\n2020-03-01;Rhône;4\r\n".encode(encoding)
    assert read(content).series.label == "décès, Rhône"


def test_a_code_page_is_proposed_and_can_be_corrected():
    content = "дата;регион;случаи\n2020-03-01;Московская область;4\n".encode("cp1251")
    assert read(content).series.label == "случаи, Московская область"
    assert read(content, Choices(encoding="windows-1251")).choices.encoding == "cp1251"
    assert read(content, Choices(encoding="utf-8")).asks == "encoding"


def test_titles_notes_blanks_and_totals_are_left_out_and_corrections_kept():
    text = (
        "Cases by date, all wards|Source,Ministry|Updated,2020-04-01||Date,New cases|2020-03-03,-2|2020-03-01,5|"
        "2020-03-02,|Date,New cases|2020-03-05,<5|2020-03-06,n/a|2020-03-07,0|Total,3||Note: provisional"
    )
    assert series(text) == {"2020-03-01": 5, "2020-03-03": -2, "2020-03-07": 0}
    notes = " ".join(reading(text).notes)
    assert all(said in notes for said in ("“Total”", "“<5”", "not a zero", "1 downward correction"))


@pytest.mark.parametrize("separator", ["\t", ",", ";", "  "])
def test_pasted_cells_need_no_headings(separator):
    assert values(f"2020-03-01{separator}4|2020-03-02{separator}6") == [4, 6]


def test_a_wide_table_adds_up_a_regions_rows_and_skips_its_total_column():
    text = "Title|province,country,lat,3/12/20,3/13/20,Total|N,A,1.5,1,2,3|S,A,2.5,10,20,30|,B,3.5,5,6,11|Source: us"
    assert reading(text).asks == "region"
    assert series(text, region="a") == {"2020-03-12": 11, "2020-03-13": 22}
    assert values(text, region="S") == [10, 20]
    assert values(text, region="all") == [16, 28]


def test_a_region_that_is_a_column_may_be_given_as_either():
    text = "date,North,South,Total|2020-03-01,1,2,3|2020-03-02,4,5,9"
    assert values(text, region="South") == values(text, column="South") == [2, 5]


def parts(*rows):
    lines = (f"2020-03-0{day},A,{name},{n}" for name, *counts in rows for day, n in enumerate(counts, 1) if n != "none")
    return "|".join(["date,state,ward,cumulative", *lines])


@pytest.mark.parametrize("total", ["Total", "All", "", "A"])
def test_a_total_among_the_parts_is_not_counted_twice(total):
    assert values(parts(("x", 1, 2), ("y", 10, 20), (total, 11, 22)), region="A") == [11, 22]


def test_a_part_with_no_name_is_added_when_it_is_no_total():
    assert values(parts(("x", 1, 2), ("y", 10, 20), ("", 100, 200)), region="A") == [111, 222]


def test_a_named_part_that_equals_the_rest_is_asked_about():
    text = parts(("x", 1, 2), ("y", 10, 20), ("z", 11, 22))
    assert reading(text, region="A").asks == "part"
    assert (values(text, region="A", part="z"), values(text, region="A", part="all")) == ([11, 22], [22, 44])


@pytest.mark.parametrize("hole", ["", "<5", "none"])
def test_a_sum_with_a_part_missing_is_not_reported(hole):
    assert series(parts(("x", 1, hole, 3), ("y", 10, 20, 30)), region="A") == {"2020-03-01": 11, "2020-03-03": 33}


def test_a_part_that_stops_reporting_is_mentioned():
    assert "lack 1 part" in " ".join(reading(parts(("x", 1, "none"), ("y", 10, 20)), region="A").notes)


def test_a_repeated_row_counts_once_but_equal_parts_count_each():
    assert values(parts(("x", 1, 2), ("x", 1, 2), ("y", 1, 2)), region="A") == [2, 4]


def test_stacked_measures_are_never_added_together():
    text = "date,type,value|2020-03-01,cases,9|2020-03-01,deaths,1|2020-03-02,cases,12|2020-03-02,deaths,2"
    assert reading(text).asks == "measure"
    assert values(text, measure="deaths") == values(text, column="deaths") == [1, 2]


def test_one_row_a_case_is_counted_by_the_chosen_date():
    text = (
        "case_id,age,district,onset,died|1,30,N,2020-03-01,|2,30,S,2020-03-01,2020-03-09|3,41,N,2020-03-03,|"
        "3,41,N,2020-03-03,|4,50,N,,2020-03-10"
    )
    assert series(text) == {"2020-03-01": 2, "2020-03-02": 0, "2020-03-03": 1}
    assert series(text, column="died") == {"2020-03-09": 1, "2020-03-10": 1}
    assert values(text, region="N") == [1, 0, 1]
    assert values("onset,sex|2020-03-01,f|2020-03-01,f|2020-03-02,m") == [2, 1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("date,cases|2020-03-01,1|2020-03-02,1O", "“1O” (row 3, column “cases”) is not a count"),
        ("date,cases|2020-02-28,1|2020-02-30,2|2020-03-01,3", "“2020-02-30” (row 3) is not a date"),
        ("date,cases|2020-03-01,1|2020-03-01,2", "two values, 1 (row 2, column “cases”) and 2 (row 3"),
        ("date,cases|2020-03-01,999|2020-03-02,1,234", "Row 3 has 3 cells"),
        ("date,cases|13/03/2020,1|03/14/2020,2", "mixed order"),
        ("date,cases|22-Jan,1|23-Jan,2", "has no year"),
        ("date,cases|2020-03-01,|2020-03-01,", "no counts"),
        ("place,3/12/20,3/13/20,3/44/20,3/15/20|A,1,2,3,4", "“3/44/20” (column D) is not a date"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(text, said):
    found = reading(text)
    assert found.series is None
    assert said in found.problem


@pytest.mark.parametrize("field", ["sheet", "date_column", "region_column", "region", "column", "kind", "part"])
def test_a_choice_that_does_not_apply_is_named(field):
    found = reading("date,cases|2020-03-01,1", **{field: "stale"})
    assert (found.asks, found.series) == (field, None)
    assert "“stale”" in found.problem
    assert field in found.options


def test_a_date_order_that_is_not_needed_is_mentioned():
    assert "“dmy” is not needed" in reading("date,cases|2020-03-01,1", dates="dmy").notes[0]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b" \n", "no rows|empty"),
        (b"%PDF-1.7", "PDF"),
        (b'{"preset": "measles"}', "JSON holds no list of records"),
        (bytes(range(256)), "neither text"),
        (b"date,cases\n2020-03-01," + b"x" * 200_000, "far too long"),
        (b"1," * 30_000, "columns; the limit"),
        (b"1," * 20_000 + b"\n1" * 4_000, "cells"),
    ],
    ids=range(7),
)
def test_a_file_that_no_choice_could_mend_is_refused(content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_a_quotation_mark_that_is_not_closed_swallows_no_row():
    text = 'date,cases,note|2020-03-01,1,"open|2020-03-02,2,'
    assert values(text) == [1, 2]
    assert "quotation mark" in reading(text).notes[0]


def test_the_limits_on_size_and_length_hold():
    with pytest.raises(InputError, match="128 MiB"):
        read(bytes(limits.DATA_FILE_BYTES + 1))
    days = (date.fromordinal(700_000 + n) for n in range(limits.OBSERVATIONS + 1))
    assert "the limit is 20,000" in reading("date,cases|" + "|".join(f"{day},1" for day in days)).problem


@pytest.mark.parametrize(
    ("heading", "choice", "later"),
    [("Week ending", None, 0), ("Week commencing", None, 6), ("w/c", None, 6), ("Date", "first", 6)],
)
def test_a_week_dated_by_its_first_day_is_printed_as_reported_and_fitted_by_its_last(heading, choice, later):
    text = f"{heading},Cases\n2024-03-04,5\n2024-03-11,9\n2024-03-18,4\n"
    series = read(text.encode(), Choices(dated=choice)).series
    assert [day.day for day in series.dates] == [4, 11, 18]
    stored = Observed(series=series, output="daily_admissions").model_dump_json()
    assert [day.day for day in Observed.model_validate_json(stored).series.dates] == [4 + later, 11 + later, 18 + later]


@pytest.mark.parametrize("heading", ["Week ending", "Week commencing", "Week", "Date"])
def test_a_spreadsheets_count_of_days_is_a_date_under_a_heading_of_weeks_too(heading):
    series = read(f"{heading},Cases\n45355,5\n45362,9\n45369,4\n".encode()).series
    assert list(map(str, series.dates)) == ["2024-03-04", "2024-03-11", "2024-03-18"]
