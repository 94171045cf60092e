"""No row is lost, and none is counted twice."""

from datetime import date, timedelta

import pytest

from tests.model_core.data.files import notes, reading, series, settled, values


def renamed(old, new, codes=("", "")):
    rows = [(1, old, codes[0], 7), (2, old, codes[0], 3), (3, new, codes[1], 9), (4, new, codes[1], 2)]
    rows += [(day, "Other", "X9", 50 - day) for day in (1, 2, 3, 4)]
    return "|".join(["date,district,pcode,cases", *(f"2024-03-0{d},{name},{code},{n}" for d, name, code, n in rows)])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("Al-Jawf", "Al Jawf"), ("Al_Jawf", "AlJawf"), ("US RESIDENTS", "U.S. Residents"), ("São Tomé", "Sao Tome")),
        *(("KANO", "Kano"), ("Ｔｏｋｙｏ", "Tokyo"), ("Kano*", "Kano"), ("Kano¹", "Kano"), ("Ma'rib", "Marib")),
        *(("Łódź", "Lodz"), ("St. Ann", "Saint Ann"), ("Trinidad & Tobago", "Trinidad and Tobago")),
    ],
)
def test_a_place_that_is_spelt_in_two_ways_is_one_place(old, new):
    assert values(renamed(old, new), region=old) == values(renamed(old, new), region=new) == [7, 3, 9, 2]
    assert len(reading(renamed(old, new)).options["region"]) == 3
    assert f"The rows of “{old}” are read as “{new}” too" in notes(renamed(old, new), region=new)


def test_two_names_with_one_code_are_one_place():
    assert values(renamed("Mareb", "Marib", ("Y1", "Y1")), region="Mareb") == [7, 3, 9, 2]
    assert values(renamed("Mareb", "Marib", ("Y1", "Y2")), region="Mareb") == [7, 3]


@pytest.mark.parametrize(("one", "other", "code"), [("Pará", "Para", ""), ("North", "South", "S1")])
def test_names_that_report_side_by_side_are_two_places(one, other, code):
    rows = (f"2024-03-0{day},{name},{code},{n + day % 2}" for day in (1, 2, 3) for name, n in ((one, 1), (other, 10)))
    assert values("|".join(["date,district,code,cases", *rows]), region=one) == [2, 1, 2]


def test_a_respelt_part_does_not_seem_to_end():
    found = settled(renamed("Al-Jawf", "Al Jawf"), region="all")
    assert found.series.values == (56, 51, 56, 48)
    assert "Added up 2 parts" in " ".join(found.notes)


def zones(heading, totals):
    rows = (f"2024-03-0{day},{zone},{n}" for zone, counts in totals.items() for day, n in enumerate(counts, 1))
    return "|".join([f"date,{heading}", *rows])


def test_a_national_total_beside_each_zone_counts_once():
    text = zones("zone,national_cases", dict.fromkeys("ABC", (6, 15, 31)))
    assert values(text, region="all") == [6, 15, 31]
    assert values(text, region="all", part="all") == [18, 45, 93]


def test_numbers_that_agree_everywhere_under_a_plain_heading_are_asked_about():
    found = reading(zones("zone,cases", dict.fromkeys("ABC", (6, 15, 31))), region="all")
    assert found.asks == "part"
    assert ["of 31 cases" in found.previews["(once)"], "of 93 cases" in found.previews["all"]] == [True, True]


def test_a_provinces_total_beside_each_of_its_zones_counts_once():
    totals = {"P,A": (1, 4), "P,B": (1, 4), "Q,C": (10, 30), "Q,D": (10, 30)}
    assert values(zones("province,zone,province_total", totals), region="all") == [11, 34]


def test_a_part_that_is_called_a_total_is_not_added_unasked():
    totals = {"P,A": (1, 4), "P,B": (2, 1), "P,P total": (7, 9)}
    assert reading(zones("province,zone,cases", totals), region="P").asks == "part"


def test_a_total_of_the_rest_is_found_under_a_second_label():
    totals = {"f,A": (1, 4), "m,B": (2, 1), "m,C": (3, 5)}
    assert reading(zones("sex,zone,cases", totals), region="all").asks == "part"


def test_two_sources_for_the_same_dates_are_asked_about_and_never_added():
    text = zones("data source,cases", {"Register": (5, 2), "Bulletin": (6, 3)})
    assert list(reading(text).options["part"]) == ["Bulletin", "Register"]
    assert values(text, part="Register") == [5, 2]


def weekly(heading, first, *counts):
    return "|".join([f"date,{heading}", *(f"{first + timedelta(7 * k)},{n}" for k, n in enumerate(counts))])


@pytest.mark.parametrize("heading", ["Cases YTD", "Cumulative cases"])
def test_a_total_that_starts_again_each_year_is_carried_on(heading):
    text = weekly(heading, date(2023, 12, 23), 80, 90, 3, 10)
    assert values(text) == [80, 90, 93, 100]
    assert values(text, restarts="no") == [80, 90, 3, 10]


def test_a_year_that_begins_no_lower_than_the_last_ended_starts_again_too():
    text = "year,week,ytd|2021,52,40|2022,1,0|2022,52,2|2023,1,3|2023,2,5"
    assert values(text) == [40, 40, 42, 45, 47]


def test_a_total_under_a_plain_heading_is_known_by_its_teeth():
    assert values(weekly("cases", date(2023, 6, 17), *range(10, 300, 10), 4, 9, 20))[-4:] == [290, 294, 299, 310]


@pytest.mark.parametrize(
    ("first", "counts"), [(date(2023, 6, 3), (80, 90, 3, 10)), (date(2023, 12, 23), (80, 90, 88, 95))]
)
def test_other_falls_stay_corrections(first, counts):
    assert reading(weekly("cumulative", first, *counts)).series.values == counts


def test_a_fall_in_the_summer_can_be_called_a_new_beginning():
    text = weekly("cumulative", date(2023, 6, 3), 80, 90, 3, 10)
    assert reading(text, interactive=True).asks == "restarts"
    assert values(text, restarts="yes") == [80, 90, 93, 100]


@pytest.mark.parametrize(
    "note",
    [
        "NOTE: cases and deaths in B are provisional.,,",
        "* Cases are counted when confirmed, and deaths, when certified",
        "Source: ministry,2024-03-09,12",
        "Updated,2024-03-09,",
    ],
)
def test_a_footnote_is_no_row(note):
    text = f"zs,date,cases|A,2024-03-01,5|B,2024-03-01,1|A,2024-03-02,2|B,2024-03-02,1|{note}"
    assert list(reading(text).options["region"]) == ["A", "B", "(all)"]
    assert settled(text, region="A").summary.endswith("from 2 of the file's 4 rows.")


def test_a_footnote_with_a_date_is_no_case():
    text = "id,onset,sex|1,2024-03-01,f|2,2024-03-01,m|3,2024-03-02,m|Last updated,2024-03-09,"
    assert series(text) == {"2024-03-01": 2, "2024-03-02": 1}


@pytest.mark.parametrize(
    ("choices", "line"),
    [
        ({"region": "A"}, "7 cases in A, between 1 Mar and 3 Mar 2024, from 2 of the file's 6 rows."),
        (
            {"region": "all", "kind": "new"},
            "1,038 cases in 2 regions together, between 1 Mar and 3 Mar 2024, from 4 of the file's 6 rows.",
        ),
        (
            {"region": "B", "kind": "cumulative"},
            "A running total of 1,030 cases in B, between 1 Mar and 3 Mar 2024, from 3",
        ),
        ({"region": "A", "kind": "current"}, "A peak of 5 cases in A,"),
    ],
)
def test_a_reading_ends_with_how_many_where_when_and_from_how_many_rows(choices, line):
    assert settled(zones("zone,cases", {"A": (5, "", 2), "B": (1, 9, 1030)}), **choices).summary.startswith(line)


@pytest.mark.parametrize("nothing", ["", "0"])
def test_a_place_that_was_respelt_has_two_rows_where_dates_run_across(nothing):
    text = f"district,2024-03-01,2024-03-02|Al-Jawf,7,{nothing}|Al Jawf,{nothing},3|Other,1,1"
    assert values(text, region="Al Jawf") == [7, 3]


def test_unlike_names_that_take_turns_under_one_code_are_two_places():
    text = "date,county,code,cases|2024-03-01,Kent,R,4|2024-03-02,Essex,R,9|2024-03-03,Kent,R,2|2024-03-04,Essex,R,1"
    assert values(text, region="Kent") == [4, 2]


def test_a_small_correction_at_the_end_of_december_is_no_new_year():
    assert values(weekly("Cases YTD", date(2023, 12, 17), 9, 17, 16, 2)) == [9, 17, 16, 18]


def test_a_financial_years_total_starts_again_in_july():
    assert values("Month,Cases YTD|2023-05,140|2023-06,160|2023-07,3|2023-08,11") == [140, 160, 163, 171]


def test_a_new_year_that_begins_briskly_starts_again_too():
    assert values(weekly("Acumulado", date(2023, 12, 23), 50, 60, 35, 55)) == [50, 60, 95, 115]


def test_a_small_year_to_date_total_that_does_not_fall_in_january_is_a_close_call():
    text = "Month,Cases YTD|2023-11,5|2023-12,6|2024-01,7|2024-02,15"
    assert list(reading(text).doubts) == ["restarts"]
    assert values(text, restarts="yes") == [5, 6, 13, 21]


def test_two_names_for_one_place_can_be_read_together():
    where = ["district=Thüringen", "district=Thueringen"]
    assert values(renamed("Thüringen", "Thueringen"), where=where) == [7, 3, 9, 2]


def test_like_names_with_different_codes_or_states_are_two_places():
    assert values(renamed("Ipira", "Ipirá", ("B1", "B2")), region="Ipirá") == [9, 2]
    cases = "id,date,state,county|1,2024-03-01,IL,LaSalle|2,2024-03-01,TX,La Salle|3,2024-03-01,IL,LaSalle"
    assert values(cases, region="La Salle") == [1]


def test_one_zones_slip_in_a_national_total_is_outvoted():
    totals = {"A": (6, 15, 31), "B": (6, 16, 31), "C": (6, 15, 31)}
    assert values(zones("zone,national_cases", totals), region="all") == [6, 15, 31]


def test_a_table_above_the_one_that_is_read_is_mentioned():
    rows = "|2024-03-01,4|2024-03-02,9|2024-03-03,2"
    assert "not that above" in notes(f"date,cases{rows}||date,deaths{rows}")
