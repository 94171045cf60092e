"""Kinds of sheet that are easy to misread. Each total was added up by hand."""

import json
from datetime import date
from pathlib import Path

import pytest

from tests.model_core.data.files import notes, reading, series, settled, values, workbook


def days(heading, *cells):
    return "|".join([f"date,{heading}", *(f"2024-03-{day:02},{cell}" for day, cell in enumerate(cells, 1))])


def test_a_plain_count_goes_before_an_average_that_is_named_for_cases():
    assert values(days("case_7day_avg,count", "1,4", "2,9", "2,1")) == [4, 9, 1]


def test_a_plain_count_goes_before_a_flag_that_is_named_for_deaths():
    assert values(days("Fatalities,Value", "0,4", "0,9", "0,1")) == [4, 9, 1]


def test_a_flag_that_tells_two_counts_apart_is_asked_about():
    text = "date,Fatalities,Value|2024-03-01,0,9|2024-03-01,1,2|2024-03-02,0,4|2024-03-02,1,1"
    assert list(reading(text).previews) == ["0", "1"]
    assert values(text, where=["Fatalities=0"]) == [9, 4]


@pytest.mark.parametrize("text", ["Year,total_cases|2021,7|2022,30|2023,80", days("cum_n", 9, 4, 8, 3, 7, 2, 9, 1)])
def test_numbers_that_only_seem_to_be_a_running_total_are_a_close_call(text):
    assert (reading(text).series.kind, list(reading(text).doubts)) == ("new", ["kind"])
    assert reading(text, interactive=True).asks == "kind"


def test_totals_from_the_start_of_each_year_are_carried_on_and_weeks_within_them_are_named():
    totals = [
        f"{y}-01-01,{y}-03-{day},{n * k}" for y, k in ((2023, 1), (2024, 10)) for day, n in ((10, 2), (17, 3), (24, 7))
    ]
    text = "|".join(["start,end,value", "2024-03-11,2024-03-17,10", *totals])
    assert values(text) == [2, 3, 7, 27, 37, 77]
    assert "Left out 1 count" in notes(text)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("id,sex,age,ward,cough,rash", "{k},f,{age},{one},{two},1"),
        ("ID_CASO,EDAD,SEXO,DEFUNCION", "90{k},{age},{one},2"),
        ("ID,Sex,Age,ID_infector", "{k},F,{age},1{k}"),
        ("N°,Nom,Sexe,Vacciné", "{k},Name {k},M,{one}"),
    ],
)
def test_coded_answers_and_identifiers_are_no_counts(headings, row):
    rows = (row.format(k=k, age=20 + 3 * k, one=1 + k % 2, two=k % 3) + f",2024-03-1{3 + k % 2}" for k in range(7))
    found = settled("|".join([f"{headings},onset", *rows]))
    assert (found.choices.rows, found.series.values) == ("cases", (4, 3))
    assert "7 cases" in found.summary
    assert "a row for each case" in found.summary


@pytest.mark.parametrize(
    "unknown", ["9999-99-99", "99/99/9999", "0000-00-00", "1900-01-01", "1970-01-01", "", "unknown"]
)
def test_a_date_that_stands_for_unknown_is_named_as_left_out(unknown):
    text = f"id,onset|1,2024-03-01|2,{unknown}|3,2024-03-03|4,2024-03-03"
    assert values(text) == [1, 0, 2]
    assert "Left out 1 row with no date, starting at" in notes(text)


def test_weeks_go_before_the_name_of_their_month():
    text = 'Date,Week of onset,Week,Year,Cases|"March, 2024",0,10,2024,4|"March, 2024",0,11,2024,9'
    assert series(text, kind="new") == {"2024-03-10": 4, "2024-03-17": 9}


def test_the_day_of_the_month_may_be_called_date():
    assert series("year,month,date,cases|2024,2,29,9|2024,3,1,4") == {"2024-02-29": 9, "2024-03-01": 4}


def test_an_empty_row_for_a_week_that_the_year_lacks_is_passed_over():
    assert series("year,week,cases|2023,51,9|2023,52,4|2023,53,0") == {"2023-12-24": 9, "2023-12-31": 4}


@pytest.mark.parametrize(
    "head",
    [
        "School,Feb 2024,Feb 2024,Mar 2024,Mar 2024|,Day,Boarding,Day,Boarding",
        "School,Feb 2024,,Mar 2024,|,Day,Boarding,Day,Boarding",
    ],
)
def test_a_second_row_of_headings_tells_a_months_columns_apart(head):
    text = f"{head}|Ash,9,1,4,2"
    assert list(reading(text).previews) == ["Day", "Boarding", "(all)"]
    assert (values(text, column="Boarding"), values(text, column="(all)")) == ([1, 2], [10, 6])


def test_the_dates_may_be_the_second_row_of_headings():
    assert values(",Cases,,Deaths,|Zone,Feb 2024,Mar 2024,Feb 2024,Mar 2024|A,9,4,1,0", column="Deaths") == [1, 0]


def test_a_range_of_days_with_no_year_is_no_date():
    text = "Week,Cases|9/29-10/5,9|10/6-10/12,4|10/13-10/19,2"
    assert series(text, first_date="2025") == {"2025-10-05": 9, "2025-10-12": 4, "2025-10-19": 2}


def test_the_title_may_say_how_weeks_are_numbered():
    text = "Casos por semana epidemiológica|Local;Semana 01;Semana 02;Semana 03|A;4;9;2"
    assert next(iter(series(text, first_date="2026"))) == "2026-01-10"


def test_a_rows_number_is_no_part():
    found = settled("id,zone,cases,year|1,A,9,2022|2,B,1,2022|3,A,4,2023|4,B,2,2023", region="all")
    assert (found.series.values, list(found.options["part"])) == ((10, 6), ["all", "A", "B"])


def test_all_regions_are_added_up_where_each_is_a_column():
    assert values(days("Hill,Vale", "9,1", "4,2"), region="all") == [10, 6]
    assert values(days("Hill,Vale,Total", "9,1,11", "4,2,6"), region="all") == [11, 6]


def test_a_merged_count_is_used_once_and_a_merged_week_for_each_of_its_rows():
    rows = [["Date", "Cases"], *([date(2024, 3, day), n] for day, n in ((1, 9), (2, ""), (3, ""), (4, 2)))]
    merged = workbook(lambda sheet: (sheet.merge_range(4, 2, 5, 2, ""), sheet.write(4, 2, 30)), Data=rows)
    assert series(merged) == {"2024-03-01": 9, "2024-03-03": 30, "2024-03-04": 2}
    rows = [["Year", "Week", "Zone", "Cases"], [2024, "", "A", 9], [2024, "", "B", 1], [2024, 11, "B", 0]]
    merged = workbook(lambda sheet: (sheet.merge_range(3, 2, 4, 2, ""), sheet.write(3, 2, 10)), Data=rows)
    assert series(merged, region="B") == {"2024-03-10": 1, "2024-03-17": 0}


def test_a_first_period_with_no_start_counts_and_another_odd_heading_is_named():
    text = "Zone,{},4 May 2025 - 11 May 2025,11 May 2025 - 18 May 2025|A,9,4,2"
    assert series(text.format("before - 4 May 2025")) == {"2025-05-04": 9, "2025-05-11": 4, "2025-05-18": 2}
    assert "Left out the column “Backlog”" in notes(text.format("Backlog"))


FOLDER = Path(__file__).parents[4] / "shared" / "sheets"
SAMPLES = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else {}


@pytest.mark.skipif(not SAMPLES, reason="The sample sheets are not beside this checkout.")
@pytest.mark.parametrize("name", SAMPLES or ["none"])
def test_a_sample_sheet_is_read_right_after_one_question_at_most(name):
    content, expected = (FOLDER / name).read_bytes(), SAMPLES[name]
    flags = expected["flags"]
    choices = {flag[2:].replace("-", "_"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    if name == "month-over-subgroup.csv":
        assert "(all)" in reading(content, **choices).previews
        choices["column"] = "(all)"
    found = reading(content, **choices).series
    assert found.kind == expected["kind"].replace("incident", "new")
    assert (found.total_by(date.max), str(found.dates[-1])) == (expected["total"], expected["last_date"])


def test_small_counts_beside_a_reporters_phone_are_not_taken_for_coded_answers():
    text = "date,clinic,Phone,Measles|2024-03-01,A,0711,2|2024-03-01,B,0722,0|2024-03-02,A,0711,1"
    assert reading(text, region="all").asks == "column"
