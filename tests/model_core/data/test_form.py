"""Whatever was guessed, the user can point at the right columns and rows."""

from datetime import date, timedelta
from pathlib import Path

import pytest

from epiheed.cli.read import _FLAGS
from model_core.data.form import Choices
from tests.model_core.data.files import notes, reading, series, settled, values


@pytest.mark.parametrize(
    ("text", "choices", "last"),
    [
        ("a,b,n|2024,10,9|2024,11,4", {"date_column": ("b", "a"), "covers": "week"}, "2024-03-17"),
        ("a,b,n|2024,10,9|2024,11,4", {"date_column": ("a", "b"), "dates": "ym"}, "2024-11-30"),
        ("a,b,n|2024,Feb,9|2024,Mar,4", {"date_column": ("a", "b")}, "2024-03-31"),
        ("a,b,c,n|28,2,2024,9|29,2,2024,4", {"date_column": ("a", "b", "c")}, "2024-02-29"),
        ("a,b,n|2023/24,52,9|2023/24,1,4", {"date_column": ("a", "b"), "covers": "week"}, "2024-01-07"),
        ("a,n|45355,9|45357,4", {"date_column": "a"}, "2024-03-06"),
        ("a,n|202410,9|202411,4", {"date_column": "a", "covers": "week"}, "2024-03-17"),
        ("a,n|1,9|3,4", {"date_column": "a", "covers": "day", "first_date": "2024-03-01"}, "2024-03-03"),
        (
            "a,b,n|2024-03-04,2024-03-10,9|2024-03-11,2024-03-17,4",
            {"date_column": ("a", "b"), "rows": "counts"},
            "2024-03-17",
        ),
    ],
)
def test_any_columns_can_be_named_for_the_date(text, choices, last):
    found = series(text, **choices)
    assert (list(found.values()), list(found)[-1]) == ([9, 4], last)


def test_a_column_that_looks_like_dates_can_be_named_for_the_counts():
    text = "date,period total|2024-03-01,45355|2024-03-02,45356"
    assert values(text, rows="counts", column="period total") == [45355, 45356]


def test_a_named_date_column_shows_where_the_headings_are():
    text = "kuu,tapaukset|Date of this report,Author of this report|2024-03-01,9|2024-03-02,4"
    assert values(text, date_column="kuu", column="tapaukset") == [9, 4]


CASES = (
    "id,name,sex,status,onset,reported|1,Ann Ode,f,1,2024-03-01,2024-03-02|2,Bo Ode,m,2,,2024-03-02|"
    "3,Cy Ode,m,1,9999-99-99,2024-03-03|4,Di Ode,f,3,2024-03-01,2024-03-03"
)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (["status=1"], [1, 1]),
        (["STATUS = 1.0", "status=2"], [2, 1]),
        (["status!=3"], [2, 1]),
        (["status=1", "sex=M"], [1]),
        (["onset="], [1]),
    ],
)
def test_conditions_on_one_column_are_alternatives_and_on_two_are_both_needed(where, expected):
    assert values(CASES, date_column="reported", where=where) == expected


def test_a_case_takes_the_first_of_its_dates_that_is_known():
    assert series(CASES, date_column=("onset", "reported")) == {"2024-03-01": 2, "2024-03-02": 1, "2024-03-03": 1}


def test_a_list_that_is_not_counted_by_onset_is_a_close_call():
    text = "id,reported,onset|1,2024-03-04,2024-03-01|2,2024-03-05,2024-03-02"
    assert (reading(text).choices.date_column, list(reading(text).doubts)) == ("reported", ["date_column"])


@pytest.mark.parametrize("heading", ["name", "Patient", "Surname", "Nimi"])
@pytest.mark.parametrize("choices", [{}, {"rows": "counts", "column": "age"}, {"region": "all"}, {"where": ["sex=x"]}])
def test_no_name_is_in_a_reading(heading, choices):
    rows = (f"Secret {letter},{20 + k},{'fm'[k % 2]},2024-03-0{1 + k % 3}" for k, letter in enumerate("ABCDEFGH"))
    text = "|".join([f"{heading},age,sex,onset", *rows])
    assert "Secret" not in reading(text, **choices).model_dump_json()
    assert reading(text, where=[f"{heading}=Secret A"]).asks == "where"


def test_columns_are_added_up_and_a_row_with_a_blank_is_named_unless_blanks_are_zeros():
    text = "date,young,old,tests|2024-03-01,9,1,50|2024-03-02,,2,50|2024-03-03,4,0,50|2024-03-04,,,"
    assert series(text, sum=["young", "old"]) == {"2024-03-01": 10, "2024-03-03": 4}
    assert "1 row in which one of the columns" in notes(text, sum=["young", "old"])
    assert values(text, sum=["young", "old"], blanks="zero") == [10, 2, 4]


DAILY = [3, 0, 5, 2, 8, 1, 4, 9, 2, 7, 6, 0, 3, 5, 1, 8]


@pytest.mark.parametrize(("covers", "divisor"), [("week", 1), ("week-mean", 7)])
def test_rolling_weeks_count_each_day_once(covers, divisor):
    rows = (f"{date(2024, 3, 1) + timedelta(k)},{sum(DAILY[max(k - 6, 0) : k + 1]) / divisor}" for k in range(16))
    text = "|".join(["date,cases in 7 days", *rows])
    assert series(text, covers=covers) == {"2024-03-02": 3, "2024-03-09": 31, "2024-03-16": 30}
    assert (reading(text).choices.covers, list(reading(text).doubts)) == ("day", ["covers"])


@pytest.mark.parametrize("versions", [("2024-03-09", "2024-03-16"), ("28/02/2024", "01/03/2024"), ("v9", "v10")])
def test_the_latest_version_of_each_date_and_place_is_used(versions):
    old, new = versions
    rows = [f"{new},2024-02-01,A,9", f"{old},2024-02-01,A,5", f"{old},2024-02-01,B,1", f"{new},2024-02-02,A,4"]
    assert values("|".join(["x,date,zone,cases", *rows]), version_column="x", region="all") == [10, 4]


def test_a_case_that_was_revised_counts_once_by_its_latest_row():
    text = "id,onset,edit|1,2024-03-01,1|2,2024-03-02,1|3,2024-03-02,1|1,2024-03-03,2"
    assert series(text, version_column="edit") == {"2024-03-02": 2, "2024-03-03": 1}


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("date,cases|2024-03-01,9|2024-03-02,1O|2024-03-03,4", {"unreadable": "skip"}, [9, 4]),
        ("date,cases|2024-02-28,9|2024-02-30,1|2024-03-01,4", {"unreadable": "skip"}, [9, 4]),
        ("date,cases|2024-03-01,9|2024-03-02,1,234|2024-03-03,4", {"unreadable": "skip"}, [9, 4]),
        ("zone,3/12/24,3/44/24,3/15/24|A,9,1,4", {"unreadable": "skip"}, [9, 4]),
        ("year,week,cases|2023,51,9|2023,52,4|2023,53,1", {"unreadable": "skip"}, [9, 4]),
        ("date,cases|13/03/2024,9|03/14/2024,1|15/03/2024,4", {"dates": "dmy", "unreadable": "skip"}, [9, 4]),
        ("date,cases|2024-03-01,5|2024-03-01,9|2024-03-02,4", {"version_column": "(lowest row)"}, [9, 4]),
        ("date,cases|2024-03-01,5|2024-03-01,9|2024-03-02,4", {"version_column": "(none)"}, [14, 4]),
        ("x,cases|45355,9|45359,4", {"date_column": "x"}, [9, 4]),
        (
            "date,région,décès|2024-03-01,Rhône,9|".encode().replace(b"|", b"\n") + b"2024-03-02,Rh\xf4ne,4",
            {"encoding": "cp1252", "region": "all"},
            [9, 4],
        ),
    ],
)
def test_a_refusal_names_the_answer_that_gets_past_it(text, answers, expected):
    given = {}
    while asked := reading(text, **given).asks:
        assert answers[asked] in reading(text, **given).options[asked]
        given[asked] = answers[asked]
    assert given
    assert values(text, **given) == expected
    assert "unreadable" not in given or "Left out 1 cell or row" in notes(text, **given)


@pytest.mark.parametrize(
    "choices",
    [
        {"where": ["status"]},
        {"where": ["colour=red"]},
        {"where": ["status=7"]},
        {"where": ["status=2", "sex=f"]},
        {"sum": ["status", "weight"]},
        {"version_column": "sex"},
        {"date_column": ("onset", "never")},
        {"rows": "cases", "column": "status"},
    ],
)
def test_an_answer_that_cannot_be_used_is_asked_again(choices):
    assert reading(CASES, **choices).asks == next(iter(choices))


def test_new_counts_that_do_not_add_up_to_the_running_total_are_said_to_differ():
    text = "date,ConfDeaths,CumDeaths,CumCases|2024-03-01,NA,NA,9|2024-03-02,1,7,20|2024-03-03,2,9,30"
    for column in ("ConfDeaths", "CumDeaths"):
        said = settled(text, column=column).disagreement
        assert ("3 Mar 2024" in said, "total to 3," in said, said.endswith("is 9.")) == (True, True, True)


@pytest.mark.parametrize("totals", [(4, 6), (104, 106)])
def test_a_running_total_may_have_begun_before_the_file(totals):
    assert not settled("date,new cases,total cases|2024-03-01,4,{}|2024-03-02,2,{}".format(*totals)).disagreement


PLACES = "date,district,{},cases|2024-03-01,Hill,1000,9|2024-03-01,Vale,250,1|2024-03-02,Hill,1100,4"


def test_the_place_and_its_latest_population_are_taken_from_the_file():
    text = PLACES.format("Population")
    assert (settled(text, region="Hill").place, settled(text, region="Hill").population) == ("Hill", 1100)
    assert (settled(text, region="all").place, settled(text, region="all").population) == (None, 1350)


@pytest.mark.parametrize("heading", ["population_density", "Population (thousands)", "cases per population"])
def test_a_figure_that_is_no_number_of_people_is_no_population(heading):
    assert settled(PLACES.format(heading), region="Hill", column="cases").population is None


@pytest.mark.parametrize(("people", "expected"), [((800, 800), 800), ((300, 500), 800)])
def test_a_population_beside_each_age_group_is_counted_once(people, expected):
    text = "date,district,age,pop,cases|2024-03-01,A,young,{},9|2024-03-01,A,old,{},1".format(*people)
    assert settled(text).population == expected


def test_the_first_rows_mark_the_columns_that_are_used_and_hide_names():
    shown = settled(CASES, date_column="reported", where=["status=1"]).first_rows
    assert shown.roles == ["", "", "", "filter", "", "date"]
    assert shown.rows[0] == ["1", "•••", "f", "1", "2024-03-01", "2024-03-02"]


def test_the_manual_and_the_command_have_every_answer():
    manual = (Path(__file__).parents[3] / "docs" / "reference" / "data-files.md").read_text("utf-8")
    assert {*_FLAGS, "column"} == set(Choices.model_fields)
    assert [field for field in Choices.model_fields if f"`--{field.replace('_', '-')}" not in manual] == []


def test_a_status_that_changes_with_the_version_is_no_part():
    text = "date,cases,as_of,status|2024-03-01,5,1,provisional|2024-03-01,9,2,final|2024-03-02,4,2,provisional"
    assert values(text, version_column="as_of") == [9, 4]


def test_the_afternoon_is_later_than_the_morning():
    text = "date,cases,x|2024-03-01,9,2024-05-01 2:00 PM|2024-03-01,5,2024-05-01 9:00 AM|2024-03-02,4,2024-05-01"
    assert values(text, version_column="x") == [9, 4]


@pytest.mark.parametrize("heading", ["id", "Surname"])
def test_a_case_that_was_later_discarded_does_not_count_by_its_earlier_row(heading):
    rows = "|A,2024-03-01,suspected,1|B,2024-03-01,suspected,1|C,2024-03-01,suspected,3|A,2024-03-01,discarded,2"
    assert values(
        f"{heading},onset,status,edit{rows}", rows="cases", version_column="edit", where=["status!=discarded"]
    ) == [2]


def test_days_and_months_under_unknown_headings_are_asked_about():
    text, named = "a,b,c,n|1,3,2024,9|2,3,2024,4", ("a", "b", "c")
    assert reading(text, date_column=named).asks == "dates"
    assert series(text, date_column=named, dates="dmy") == {"2024-03-01": 9, "2024-03-02": 4}


def test_a_region_that_is_left_out_does_not_come_back_in_the_total():
    text = "date,district,cases|2024-03-01,A,9|2024-03-01,B,4|2024-03-01,Total,13"
    assert values(text, where=["district!=A"]) == [4]


def test_a_count_from_long_ago_keeps_its_date():
    assert values("date,cases|1976-06-30,9|2000-06-30,4|2001-06-30,7|2003-06-30,1") == [9, 4, 7, 1]


def test_full_names_under_any_heading_are_no_regions():
    rows = (f"Secret {letter},{20 + k},2024-03-0{1 + k % 3}" for k, letter in enumerate("ABCDEFGH"))
    text = "|".join(["Jina,Umri,Tarehe", *rows])
    assert not any("Secret" in reading(text, **given).model_dump_json() for given in ({}, {"column": "Jina"}))


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("district,sex,population", ["A,f,500", "A,m,500", "B,f,700", "B,m,700"], 1200),
        ("district,population", ["A,500", "B,"], None),
        ("district,Under 5 population,Estimated population", ["A,50,500", "B,70,700"], 1200),
        ("district,national_population", ["A,500", "B,700"], None),
    ],
)
def test_the_population_of_all_regions_is_whole_or_not_given(headings, rows, expected):
    text = "|".join([f"date,{headings},cases", *(f"2024-03-01,{row},{3 + k * k}" for k, row in enumerate(rows))])
    assert settled(text, region="all", part="all").population == expected


@pytest.mark.parametrize(
    ("headings", "differ"),
    [("cases,cumulative", True), ("Cases this week,Cumulative cases", True), ("confirmed,total", False)],
)
def test_a_running_total_is_known_by_its_heading(headings, differ):
    text = f"date,{headings}|2024-03-03,4,4|2024-03-10,2,9|2024-03-17,3,15"
    assert bool(settled(text).disagreement) == differ


def test_a_heading_that_is_merged_over_two_dates_gives_way_to_theirs():
    text = "ID,Date,,Sex|,Onset,Seen,|1,2024-03-01,2024-03-04,f|2,2024-03-01,2024-03-05,m"
    assert series(text, date_column="Seen") == {"2024-03-04": 1, "2024-03-05": 1}
