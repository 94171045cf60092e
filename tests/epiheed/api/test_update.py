"""An update is held to a fresh fit of the same reports, and its looking back to the projection before it."""

import json
from datetime import date, timedelta

import pandas as pd
import pytest

import epiheed
from epiheed import InputError
from model_core.scenario import links
from tests import outbreaks
from tests.outbreaks import LAST_REPORT, WAVE
from tests.papers import outbreak
from tests.promises.test_version_1 import FIXTURES, fixture

WEEK = timedelta(7)
FITTED_WEEKS = 12
TOWN = {"preset": "covid-19", "population": 200_000, "campaigns": [outbreaks.campaign(cost=1.2)]}


def day(week):
    """The last of a week of `WAVE`, counted from 1. The first fit ends on `LAST_REPORT`."""
    return LAST_REPORT + (week - FITTED_WEEKS) * WEEK


@pytest.fixture
def file(tmp_path):
    def written(weeks, counts=None, heading="date,new cases", more=""):
        values = dict(enumerate(WAVE, 1)) | (counts or {})
        path = tmp_path / "reports.csv"
        path.write_text("\n".join([heading, *(f"{day(week)},{values[week]}{more}" for week in weeks)]))
        return path

    return written


def up_to(week):
    return range(1, week + 1)


@pytest.fixture
def fitted(file):
    return epiheed.load(epiheed.fit(TOWN, file(up_to(FITTED_WEEKS))).scenario)


def alone(result):
    """Without what only an update adds."""
    return epiheed.load(result.scenario).replace(looking_back=[], expected={})


def with_five_options(setting, today):
    dates = {"start": str(today + timedelta(9)), "end": str(today + timedelta(50))}
    options = [
        {"name": f"Radio, size {size}", "campaigns": [outbreaks.campaign("media", size / 10, cost=0.05, **dates)]}
        for size in range(1, 6)
    ]
    return setting | {"campaigns": [outbreaks.campaign(cost=1.2, fixed_cost=5000, **dates)], "options": options}


GAINES_DAYS = ["02-28", "03-04", "03-11", "03-20", "04-04", "04-11", "04-18", "04-25", "05-06"]


@pytest.mark.parametrize(
    ("name", "dated_by", "days", "setting", "choices"),
    [
        (
            "measles_gaines_county.csv",
            "date",
            [date.fromisoformat(f"2025-{text}") for text in GAINES_DAYS],
            {"preset": "measles", "name": "Measles in Gaines County", "population": 21_492, "immune": 0.8},
            {"column": "value", "kind": "new"},
        ),
        (
            "cholera_haiti.csv",
            "week_ending",
            [date(2010, 12, 4) + week * WEEK for week in range(9)],
            {"preset": "cholera"},
            {"region": "Nord", "kind": "new"},
        ),
    ],
)
def test_eight_updates_of_a_real_outbreak_each_equal_a_fresh_fit_and_fit_a_link(
    tmp_path, name, dated_by, days, setting, choices
):
    table, given = pd.read_csv(outbreaks.shared(name)), with_five_options(setting, days[0])

    def cut(last):
        table[table[dated_by] <= str(last)].to_csv(tmp_path / name, index=False)
        return tmp_path / name

    scenario = first = epiheed.load(epiheed.fit(given, cut(days[0]), track_record=True, **choices).scenario)
    for last in days[1:]:
        result = epiheed.update(scenario, cut(last))
        scenario = epiheed.load(result.scenario)
        assert alone(result) == alone(epiheed.fit(given, cut(last), track_record=True, **choices))
        assert (scenario.today, scenario.end - last) == (last, first.end - first.today)
        assert (scenario.campaigns, scenario.options) == (first.campaigns, first.options)
        assert len(epiheed.link(scenario)) <= 2000
    assert (len(scenario.looking_back), len(scenario.expected)) == (8, 6)


def test_it_keeps_what_was_projected_for_each_new_week_beside_what_was_reported(fitted, file):
    said = epiheed.project(fitted, 2).pivot(index="date", columns="quantile", values="value")
    result = epiheed.update(fitted, file(up_to(14)))
    assert result.scenario["looking_back"] == [
        {"week_ending": str(day(week)), "low": round(low), "median": round(median), "high": round(high), "reported": n}
        for week, n, (low, median, high) in zip((13, 14), WAVE[12:14], said[[0.025, 0.5, 0.975]].values, strict=True)
    ]
    assert f"Reported: {WAVE[13]}, which is within" in result.notes[0]


def test_it_looks_back_eight_weeks_at_most_and_takes_up_revised_counts(fitted, file):
    later = epiheed.update(epiheed.update(fitted, file(up_to(15))).scenario, file(up_to(22), {15: 200}))
    weeks = later.scenario["looking_back"]
    assert [(one["week_ending"], one["reported"]) for one in weeks] == [
        (str(day(week)), 200 if week == 15 else WAVE[week - 1]) for week in range(15, 23)
    ]


def test_revised_counts_are_used_and_named(fitted, file):
    result = epiheed.update(fitted, newer := file(up_to(13), {11: 255, 12: 301}))
    assert alone(result) == alone(epiheed.fit(TOWN, newer))
    assert (
        "from 251 to 255 in the week to 23 Jun 2025 and from 262 to 301 in the week to 30 Jun 2025" in result.notes[1]
    )
    from_a_link = epiheed.update(epiheed.link(fitted), newer)
    assert f"from {sum(WAVE[:12]):,} to {sum(WAVE[:12]) + 43:,}" in from_a_link.notes[1]


@pytest.mark.parametrize("weeks", [[13], [13, 14], [11, 12, 13], range(3, 14)])
def test_a_file_of_the_latest_weeks_is_joined_to_the_earlier_ones(fitted, file, weeks):
    joined = alone(epiheed.update(fitted, file(weeks)))
    assert joined == alone(epiheed.fit(TOWN, file(up_to(max(weeks)))))


def test_the_latest_days_are_joined_to_the_weeks_that_were_made_of_earlier_days(tmp_path):
    def days(first, last):
        rows = (f"{LAST_REPORT + timedelta(n)},{30 + n // 3}" for n in range(first, last + 1))
        (tmp_path / "days.csv").write_text("\n".join(["date,new cases", *rows]))
        return tmp_path / "days.csv"

    result = epiheed.update(epiheed.fit(TOWN, days(-55, 0)).scenario, days(-3, 7))
    (stored,) = result.scenario["fit"]["reports"]
    assert stored["values"] == [sum(30 + n // 3 for n in range(start, start + 7)) for start in range(-55, 2, 7)]


def test_a_table_moves_it_on_too_and_today_holds_later_reports_back(fitted, file):
    table = pd.DataFrame({"date": [day(13), day(14)], "value": WAVE[12:14]})
    result = epiheed.update(fitted, table, today=day(13))
    assert (result.scenario["today"], len(result.scenario["looking_back"])) == (str(day(13)), 1)
    assert result.estimates == epiheed.fit(TOWN, file(up_to(13))).estimates


@pytest.mark.parametrize(
    ("weeks", "counts", "asked"),
    [
        (up_to(11), {}, "older file"),
        (up_to(12), {12: 270}, "older file"),
        (up_to(13), {week: 3 * n for week, n in enumerate(WAVE, 1)}, "another place"),
        ([15, 16], {}, "no cases are reported for 1 Jul – 14 Jul 2025"),
        ([14], {}, "no cases are reported for 1 Jul – 7 Jul 2025"),
        ([*up_to(12), 14], {}, "no cases are reported for 1 Jul – 7 Jul 2025"),
        ([*up_to(9), 11, 12, 13], {}, "no cases are reported for 10 Jun – 16 Jun 2025"),
        ([12, 13], {12: 3}, "has 3 cases in the week to 30 Jun 2025, and the scenario has 262"),
    ],
)
def test_doubtful_reports_are_asked_about_and_can_be_confirmed(fitted, file, weeks, counts, asked):
    with pytest.raises(InputError, match=f"{asked}.*confirm=True"):
        epiheed.update(fitted, file(weeks, counts))
    assert epiheed.update(fitted, file(weeks, counts), confirm=True).scenario["today"] == str(day(max(weeks)))


def test_a_week_that_has_no_report_is_not_looked_back_at_with_half_of_the_next(fitted, file):
    weeks = epiheed.update(fitted, file([*up_to(12), 14]), confirm=True).scenario["looking_back"]
    assert [week.get("reported") for week in weeks] == [None, WAVE[13]]


@pytest.mark.parametrize("heading", ["date,cases", "day,reported"])
def test_rising_counts_that_were_said_to_be_new_stay_new_in_another_layout(file, heading):
    first = epiheed.fit(TOWN, file(up_to(9), heading="date,cases,district", more=",Marlow"), kind="new").scenario
    assert epiheed.update(first, file(up_to(10), heading=heading)).scenario["looking_back"][0]["reported"] == WAVE[9]


def test_a_file_of_deaths_is_not_taken_for_the_cases(fitted, file):
    with pytest.raises(InputError, match="does not seem to count cases"):
        epiheed.update(fitted, file(up_to(13), heading="date,new deaths"), confirm=True)


def test_another_places_file_is_told_by_its_name_by_its_population_or_by_the_fit(fitted, file):
    named = epiheed.fit(TOWN, file(up_to(12), heading="date,new cases,district", more=",Marlow")).scenario
    with pytest.raises(InputError, match="of “Henley”, and the scenario's were of “Marlow”"):
        epiheed.update(named, file(up_to(13), heading="date,new cases,district", more=",Henley"))
    assert epiheed.update(named, file(up_to(13), heading="date,new cases,district", more=",MARLOW"))
    with pytest.raises(InputError, match="population of 90,000, and the scenario has 200,000"):
        epiheed.update(fitted, file([13], heading="date,new cases,population", more=",90000"))
    with pytest.raises(InputError, match="another place"):
        epiheed.update(
            epiheed.link(fitted), file(up_to(13), dict(enumerate(WAVE[::-1][:13], 1)) | {9: 9, 10: 9, 11: 9, 12: 9})
        )


def test_the_whole_file_is_asked_for_where_the_weeks_cannot_be_joined(fitted, file, tmp_path):
    with pytest.raises(InputError, match=r"without its weekly counts.*whole file"):
        epiheed.update(epiheed.link(fitted), file([12, 13]), confirm=True)
    (tmp_path / "thursdays.csv").write_text(
        f"date,new cases\n{day(12) + timedelta(3)},250\n{day(13) + timedelta(3)},240"
    )
    with pytest.raises(InputError, match=r"do not line up.*whole file"):
        epiheed.update(fitted, tmp_path / "thursdays.csv", confirm=True)


def test_no_question_is_asked_twice_and_another_layout_is_read_afresh(tmp_path):
    def written(heading, count):
        rows = (f"{date(2025, month, 1):%d/%m/%Y},{n},{2 * n}" for month, n in enumerate(WAVE[:count], 1))
        (tmp_path / "months.csv").write_text("\n".join([heading, *rows]))
        return tmp_path / "months.csv"

    with pytest.raises(InputError, match="Choose with"):
        epiheed.fit(TOWN, written("date,north,south", 8))
    first = epiheed.fit(TOWN, written("date,north,south", 8), column="south", dates="dmy", kind="new").scenario
    assert epiheed.update(first, written("date,north,south", 9)).scenario["fit"]["series"][0]["reported"] == 2 * sum(
        WAVE[:9]
    )
    with pytest.raises(InputError, match="Choose with the argument"):
        epiheed.update(first, written("date,left,right", 9))


def test_rising_counts_that_were_only_guessed_to_be_a_total_are_guessed_again(file):
    first = epiheed.fit(TOWN, file(up_to(12), heading="date,cases")).scenario
    result = epiheed.update(first, newer := file(up_to(16), heading="date,cases"))
    assert [one["fit"]["reports"][0]["kind"] for one in (first, result.scenario)] == ["cumulative", "new"]
    assert result.estimates == epiheed.fit(TOWN, newer).estimates
    assert "now read as new counts" in result.notes[1]


@pytest.fixture
def town_later(tmp_path):
    """Reports that the stored scenarios would have been fitted to, and a week more, by SciPy."""
    stored = epiheed.load(FIXTURES / "followed-2.json").baseline.without_today
    series, rows = outbreak.solve(stored.to_dict()), range((LAST_REPORT + WEEK - stored.start).days + 1)
    cases, deaths = series["cumulative_cases"], series["cumulative_deaths"]
    lines = (f"{stored.start + timedelta(row)},{cases[row]:.0f},{deaths[row]:.0f}" for row in rows)
    (tmp_path / "town.csv").write_text("\n".join(["date,total cases,total deaths", *lines]))
    return tmp_path / "town.csv"


def test_a_link_of_version_2_updates_with_its_cases_and_deaths_and_keeps_its_change(town_later):
    (link,) = fixture("links-followed-2.json")
    result, before = epiheed.update(link, town_later), epiheed.load(link)
    fresh = epiheed.fit(
        {"preset": "covid-19", "population": 500_000}, town_later, column=["total cases", "total deaths"]
    )
    after = epiheed.load(result.scenario)
    assert result.estimates == fresh.estimates
    assert (after.changes, after.name, after.end) == (before.changes, before.name, before.end + WEEK)
    assert after.looking_back[0].side == "within"


def test_a_fit_of_constant_rates_updates_by_its_own_method(town_later):
    choices = {"column": "total cases", "method": "negative-binomial", "until": LAST_REPORT}
    before = epiheed.load(epiheed.fit({"preset": "covid-19", "population": 500_000}, town_later, **choices).scenario)
    after = epiheed.load(epiheed.update(before, town_later).scenario)
    assert (after.fit.method, after.fit.spread.names) == (before.fit.method, before.fit.spread.names)
    assert (after.fit.first, after.today, after.end) == (before.fit.first, before.today + WEEK, before.end + WEEK)
    assert after.valid_fit


def test_deaths_that_the_file_lacks_are_asked_about_and_may_come_from_a_second(town_later, tmp_path):
    (link,), table = fixture("links-followed-2.json"), pd.read_csv(town_later)
    table[["date", "total cases"]].to_csv(cases := tmp_path / "cases.csv", index=False)
    table[["date", "total deaths"]].to_csv(deaths := tmp_path / "deaths.csv", index=False)
    with pytest.raises(InputError, match="used deaths too"):
        epiheed.update(link, cases)
    assert epiheed.update(link, [cases, deaths]).estimates == epiheed.update(link, town_later).estimates


def test_a_campaign_that_has_begun_keeps_what_it_was_expected_to_avert_before(fitted, file):
    whole = epiheed.compare(fitted).iloc[0]
    begun = epiheed.update(fitted, file(up_to(14)))
    later = epiheed.update(begun.scenario, file(up_to(16)))
    (expected,) = later.scenario["expected"].values()
    assert expected == pytest.approx({"value": whole.averted, "low": whole.low, "high": whole["high"]}, rel=0.005)
    before, now = (epiheed.compare(one.scenario).averted[0] for one in (begun, later))
    assert f"from about {before:.2g} to {now:.2g}. With fewer of the campaign's days left" in " ".join(later.notes)


def test_a_link_holds_no_count_that_was_looked_back_at_unless_asked(fitted, file):
    scenario = epiheed.load(epiheed.update(fitted, file(up_to(14), {14: 7777}), confirm=True).scenario)
    sent = epiheed.load(epiheed.link(scenario))
    assert [(week.reported, week.side) for week in sent.looking_back] == [(None, "within"), (None, "above")]
    assert "7777" not in json.dumps(sent.to_dict())
    assert epiheed.load(epiheed.link(scenario, reports=True)) == scenario
    assert links.from_query(links.to_query(sent)).scenario == sent


def test_what_updates_added_goes_with_the_fit_and_cannot_stand_without_it(fitted, file):
    updated = epiheed.update(fitted, file(up_to(14))).scenario
    assert not epiheed.fit(updated, file(up_to(15))).scenario.keys() & {"looking_back", "expected"}
    with pytest.raises(InputError, match="belong to a fit"):
        epiheed.load({key: entry for key, entry in updated.items() if key != "fit"})
    with pytest.raises(InputError, match="holds no fit"):
        epiheed.update(TOWN, file(up_to(14)))


def test_today_may_pass_over_a_week_in_which_nothing_was_reported(fitted, file):
    result = epiheed.update(fitted, file(up_to(14)), today=day(12) + timedelta(5))
    assert (result.scenario["today"], "looking_back" in result.scenario) == (str(day(12) + timedelta(5)), False)


def test_remembered_answers_that_were_damaged_are_named(fitted, file):
    entries = fitted.to_dict()
    entries["fit"]["read_with"]["daily_cases"]["column"] = ["one", "two"]
    with pytest.raises(InputError, match="read_with cannot be used: column"):
        epiheed.update(entries, file(up_to(13)))
