"""What a fitted scenario keeps of the user's own: their note, and their reports."""

from datetime import date, timedelta

import pytest

import epiheed
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.scenario import Scenario

COUNTS = (3, 5, 9, 14, 22, 31, 40, 52, 61, 70)
DATES = tuple(date(2026, 1, 4) + timedelta(weeks=week) for week in range(len(COUNTS)))
CASES = Series(label="cases", kind="new", dates=DATES, values=COUNTS)
NOTE = "Go door to door.\nStart on Monday & say <b>why</b>."
TOWN = {"preset": "covid-19", "population": 50_000, "note": NOTE}


@pytest.mark.parametrize("method", ["follow", "least-squares"])
def test_a_fit_keeps_the_note_and_the_total_as_it_was_reported(method):
    result = epiheed.fit(TOWN, CASES, method=method, fraction=0.5, until=DATES[-2])
    scenario = Scenario.from_dict(result.scenario)
    assert [one.reported for one in scenario.fit.series] == [237]
    assert scenario.note == NOTE
    assert scenario.replace(note="Wait.").valid_fit


def test_a_note_makes_version_3_travels_in_a_link_and_is_no_part_of_the_baseline():
    scenario = epiheed.load(TOWN)
    assert (scenario.version, scenario.baseline.version, scenario.baseline.note) == (3, 1, "")
    assert epiheed.load(epiheed.link(scenario)).note == NOTE


def test_a_note_of_over_600_characters_is_refused():
    with pytest.raises(InputError, match="note is too long; the limit is 600"):
        epiheed.load(TOWN | {"note": "x" * 601})


@pytest.fixture(scope="module")
def fitted():
    return Scenario.from_dict(epiheed.fit(TOWN, CASES, until=DATES[-2]).scenario)


def test_a_file_holds_the_whole_series_even_where_it_was_held_back(fitted):
    (reports,) = fitted.to_dict()["fit"]["reports"]
    assert (reports["dates"], reports["values"]) == ([str(day) for day in DATES], list(COUNTS))


@pytest.mark.parametrize(
    ("kind", "values", "weekly"),
    [
        ("new", [4] * 23, {1: 8, 8: 28, 15: 28, 22: 28}),
        ("cumulative", range(5, 97, 4), {0: 5, 1: 9, 8: 37, 15: 65, 22: 93}),
    ],
)
def test_daily_reports_are_kept_by_the_week(kind, values, weekly):
    days = tuple(DATES[0] + timedelta(day) for day in range(23))
    result = epiheed.fit(TOWN, Series(label="Mrs Okello's ward", kind=kind, dates=days, values=tuple(values)))
    (reports,) = Scenario.from_dict(result.scenario).fit.reports
    assert dict(zip(reports.dates, reports.values, strict=True)) == {days[day]: n for day, n in weekly.items()}
    assert "Okello" not in str(result.scenario)


def test_a_link_holds_the_totals_and_the_weekly_counts_only_on_request(fitted):
    without = epiheed.load(epiheed.link(fitted))
    assert (without.fit.reports, without.fit.series[0].reported) == ((), 237)
    assert epiheed.load(epiheed.link(fitted, reports=True)) == fitted
    with pytest.raises(InputError, match="holds no weekly reports"):
        epiheed.link(without, reports=True)


@pytest.fixture(scope="module")
def districts(tmp_path_factory):
    rows = [
        f"{day},{place},{count}"
        for day, count in zip(DATES, COUNTS, strict=True)
        for place in ("Hill,61000", "Vale,9000")
    ]
    (path := tmp_path_factory.mktemp("files") / "districts.csv").write_text(
        "\n".join(["day,district,population,n", *rows])
    )
    return path


def test_a_fit_remembers_how_its_file_was_read_and_takes_its_place_from_it(districts):
    result = epiheed.fit("measles", districts, where={"district": "Hill"}, kind="new")
    linked = epiheed.load(epiheed.link(result.scenario))
    assert (linked.name, linked.population) == ("Measles in Hill", 61_000)
    assert "61,000" in result.notes[0]
    assert tuple(epiheed.read(districts, **linked.fit.read_with["daily_cases"])["value"]) == COUNTS


def test_a_population_that_was_given_goes_before_that_of_the_file(districts):
    fitted = epiheed.fit(TOWN, epiheed.read(districts, region="Hill", kind="new")).scenario
    assert (fitted["population"], fitted["fit"]["read_with"]["daily_cases"]["region"]) == (50_000, "Hill")
