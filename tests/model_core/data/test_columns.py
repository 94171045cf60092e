"""Which column holds the counts, the dates and the regions."""

import pytest

from tests.model_core.data.files import notes, reading, series, settled, values


def table(headings):
    """Column k holds 10k + 3, 10k + 9 and 10k + 4."""
    columns = range(1, headings.count(",") + 2)
    rows = (",".join([f"2024-03-0{day}", *(str(10 * k + n) for k in columns)]) for day, n in enumerate((3, 9, 4), 1))
    return "|".join([f"date,{headings}", *rows])


@pytest.mark.parametrize(
    ("headings", "meant"),
    [
        ("ILITOTAL,NUM. OF PROVIDERS,TOTAL PATIENTS", "ILITOTAL"),
        ("Number of clinics reporting,Total consultations,Fever", "Fever"),
        ("Facilities with confirmed cases,Confirmed cases", "Confirmed cases"),
        ("Total specimens,Positive specimens", "Positive specimens"),
        ("casos_est,casos_est_max,casos", "casos"),
        ("Imported cases,Local cases,All cases", "All cases"),
        ("Measles cases,Cumulative cases,Measles deaths", "Measles cases"),
        ("Suspected cases,Confirmed cases", "Suspected cases"),
        ("Cases in clinics,Deaths", "Cases in clinics"),
        ("North,South,Total", "Total"),
        ("Tests", "Tests"),
        ("Total OPD attendance,Malaria", "Malaria"),
        ("Suspected cases tested,Confirmed cases", "Confirmed cases"),
        ("Cases same week last year,This week", "This week"),
        ("United States cases,United States deaths", "United States cases"),
        ("Lagos,All states total", "All states total"),
        ("Number ill,Number well", "Number ill"),
        ("Cases over 24h,Cumulative cases", "Cases over 24h"),
        ("covid_cases,flu_deaths", "covid_cases"),
    ],
)
def test_a_clear_column_of_counts_is_read_without_a_question(headings, meant):
    assert settled(table(headings)).choices.column == meant


@pytest.mark.parametrize(
    "headings",
    [
        "Cholera,Dengue,Meningococcal Infection",
        "Measles cases,Cholera cases",
        "Cholera,Measles,Total",
        "Orf,Yaws,Noma,Nipah virus infection",
        "Total specimens,Total A,Total B",
        "Number of sites reporting",
        "Total enquiries,Malaria",
    ],
)
def test_a_close_call_between_columns_is_asked_of_a_program_too(headings):
    assert reading(table(headings)).asks == "column"


def test_each_answer_is_previewed():
    assert reading(table("Cholera,Dengue")).previews == {
        "Cholera": "46 cases (“Cholera”), between 1 Mar and 3 Mar 2024, from 3 of the file's 3 rows.",
        "Dengue": "76 cases (“Dengue”), between 1 Mar and 3 Mar 2024, from 3 of the file's 3 rows.",
        "(all)": "122 cases (“Cholera + Dengue”), between 1 Mar and 3 Mar 2024, from 3 of the file's 3 rows.",
    }


def test_the_first_of_several_places_stays_the_default_with_a_warning_and_a_person_is_asked():
    text = table("Cases_North,Cases_South")
    assert (reading(text).choices.column, list(reading(text).doubts)) == ("Cases_North", ["column"])
    assert reading(text, interactive=True).asks == "column"
    assert not reading(text, column="Cases_North").doubts


CASES = (
    "id,country,onset,confirmed,travel_country,date_entry|1,A,2024-05-01,2024-05-04,B,2024-05-20|"
    "2,A,2024-05-02,2024-05-04,C,2024-05-20|3,A,2024-05-02,2024-05-05,,2024-05-20|4,B,,2024-05-06,,2024-05-21|"
    "5,B,,2024-05-06,,2024-05-21|6,B,2024-05-03,2024-05-08,,2024-05-21|7,D,,,,2024-05-21"
)


def test_a_date_that_a_region_seldom_records_gives_way_to_one_that_it_does():
    assert series(CASES, region="A") == {"2024-05-01": 1, "2024-05-02": 2}
    assert series(CASES, region="B") == {"2024-05-06": 2, "2024-05-07": 0, "2024-05-08": 1}
    assert "“onset” dates only 1 of the 3 rows" in notes(CASES, region="B")
    assert series(CASES, region="B", column="onset") == {"2024-05-03": 1}


def test_the_date_of_data_entry_is_not_used_unasked():
    assert reading(CASES, region="D").asks == "date_column"


def test_a_place_that_is_only_in_the_travel_history_is_asked_about():
    assert reading(CASES, region="C").asks == "region"
    assert values(CASES, region="C", region_column="travel_country") == [1]


def test_a_nearly_empty_date_is_passed_over_in_a_table_of_counts_too():
    text = (
        "revised,date,cases|,2024-03-01,5|2024-04-09,2024-03-02,9|2024-04-10,2024-03-03,4|,2024-03-04,1|,2024-03-05,1"
    )
    assert values(text) == [5, 9, 4, 1, 1]


def stacked(heading, *rows):
    lines = (f"2024-03-0{day},{labels},{n * day % 7}" for labels, n in rows for day in (1, 2, 3))
    return "|".join([f"date,{heading},cases", *lines])


def test_a_disease_is_called_a_disease_and_can_still_be_given_as_a_region():
    text = stacked("name", ("Measles", 3), ("Cholera", 5))
    found = reading(text)
    assert (found.asks, found.nouns["measure"]) == ("measure", "disease")
    assert "holds 2 diseases" in found.problem
    assert (
        values(text, measure="Cholera") == values(text, region="Cholera") == values(text, column="Cholera") == [5, 3, 1]
    )
    assert values(text, region="all") == values(text, measure="all") == [8, 9, 3]


def test_diseases_of_one_place_are_not_added_up_unasked():
    text = stacked("disease,district", ("Orf,A", 3), ("Yaws,A", 5), ("Orf,B", 2))
    assert reading(text, region="A").asks == "measure"
    assert values(text, region="A", measure="Yaws") == values(text, region="A", part="Yaws") == [5, 3, 1]
    assert values(text, region="B") == [2, 4, 6]
    assert settled(text, region="A", measure="Yaws").series.label == "cases, Yaws, A"


def test_a_measure_and_a_disease_are_chosen_together():
    text = stacked("indicator,disease", ("ill,Orf", 3), ("ill,Yaws", 5), ("cured,Orf", 2))
    assert list(reading(text, measure="ill").previews) == ["ill / Orf", "ill / Yaws"]
    assert values(text, measure="ill / Yaws") == values(text, measure="Yaws") == [5, 3, 1]


def test_case_types_are_called_case_types():
    assert "holds 2 case types" in reading(stacked("class", ("Confirmed", 3), ("Probable", 5))).problem
    within_a_place = stacked("district,class", ("A,Confirmed", 3), ("A,Probable", 5))
    assert "Added up 2 case types" in notes(within_a_place)


def test_a_list_of_cases_asks_about_several_diseases_and_doubts_discarded_rows():
    rows = "|1,2024-03-01,{0}|2,2024-03-01,{1}|3,2024-03-02,{0}"
    assert reading("id,onset,diagnosis" + rows.format("Measles", "Rubella")).asks == "measure"
    text = "id,onset,status" + rows.format("confirmed", "discarded")
    assert (reading(text).series.values, list(reading(text).doubts)) == ((2, 1), ["part"])
    assert values(text, part="(not discarded)") == values(text, part="confirmed") == [1, 1]


def test_a_number_about_each_patient_is_not_taken_for_the_counts():
    text = "id,sex,onset,number of contacts|1,f,2024-03-01,7|2,m,2024-03-01,4|3,f,2024-03-02,9"
    assert next(iter(reading(text).previews)) == "(one row a case)"


def test_hxl_tags_are_no_data_and_name_their_columns():
    text = "Day,Ill,Dead|#date,#affected+infected,#affected+killed|2024-03-01,7,1|2024-03-02,4,0"
    assert values(text, column="Ill") == values(text, column="#affected+infected") == [7, 4]


def test_a_coded_age_is_no_count():
    assert values("DT_NOTIFIC,NU_IDADE_N|2024-01-02,4020|2024-01-02,4030|2024-01-03,4031") == [2, 1]


def test_the_severities_of_one_disease_are_added_up():
    assert values(stacked("district,disease severity", ("A,mild", 3), ("A,severe", 5))) == [8, 9, 3]


def test_cases_are_counted_by_the_start_of_their_symptoms_and_not_the_end():
    assert series("id,start,end|1,2024-03-01,2024-03-20|2,2024-03-02,2024-03-05") == {"2024-03-01": 1, "2024-03-02": 1}
