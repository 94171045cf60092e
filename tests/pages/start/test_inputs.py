"""The answer is that of the form and the files as they stand, and says so when it is not."""

import re
from datetime import date

import pytest

import epiheed
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.use_cases.reading import read
from epiheed.words.language import speaking
from model_core.data.form import Choices
from model_core.errors import InputError
from model_core.scenario import links
from tests import outbreaks
from tests.languages import made_up
from tests.pages.screens import Shown
from tests.pages.start.test_start import MEASLES, SHOW, TOWN

OLDER, NEWER = (outbreaks.weekly_csv(outbreaks.WAVE[:weeks]) for weeks in (9, 13))
DEATHS = outbreaks.weekly_csv([0, 1, 0, 2, 1, 3, 2, 4, 3]).replace("new cases", "deaths")
BACK = ("page", "start")


def upload(text, slot, name="cases.csv", column=None, **source):
    reading = read(text.encode(), Choices(column=column, kind=None if "total" in text else "new"))
    return f"data-read.{slot}", Source(name=name, reading=reading, **{"upload": slot} | source).model_dump_json()


def outputs(shown):
    return [series.output for series in shown.scenario.fit.series]


def codes(shown):
    return [warning.code for warning in shown.results.warnings]


def test_a_new_file_replaces_the_old_one_even_under_the_same_name():
    swapped = Shown("start?", *TOWN, upload(OLDER, "1"), SHOW, BACK, upload(NEWER, "2"))
    assert "“cases.csv” has replaced the earlier file of that name" in swapped.text("notes")
    renamed = Shown("start?", upload(OLDER, "1"), upload(NEWER, "2", "june.csv"))
    assert "“june.csv” has replaced “cases.csv”" in renamed.text("notes")
    again = Shown(f"start?{swapped.query}", SHOW, kept=swapped.state.kept)
    assert again.query == Shown("start?", *TOWN, upload(NEWER, "1"), SHOW).query


@pytest.mark.parametrize("heading", ["deaths", "count"])
def test_deaths_from_a_second_file_are_added_only_when_that_is_asked_for(heading):
    deaths = DEATHS.replace("deaths", heading)
    added = Shown("start?", *TOWN, upload(OLDER, "1"), upload(deaths, "2", "d.csv", adds="deaths"), SHOW)
    assert outputs(added) == ["daily_cases", "daily_deaths"]
    assert len(outputs(Shown("start?", *TOWN, upload(OLDER, "1"), upload(deaths, "2", "d.csv"), SHOW))) == 1


@pytest.mark.parametrize(("page", "press"), [("start", SHOW), ("fit", ("fit-start", ""))])
def test_two_series_of_cases_are_never_fitted_together(page, press):
    shown = Shown(f"{page}?v=2&preset=measles", *TOWN, upload(OLDER, "1"), upload(NEWER, "2", adds="series"), press)
    assert "More than one of your series counts cases" in shown.refusals


@pytest.mark.parametrize(("edit", "left"), [("data-remove.1", 0), ("data-remove.2", 0), ("data-leave-out.2", 2)])
def test_remove_takes_out_all_of_a_file_and_one_series_can_still_be_left_out(edit, left):
    text = outbreaks.town_csv()
    both = [upload(text, "1", column="total cases"), upload(text, "2", column="total deaths", upload="1")]
    kept = Shown("start?", *both, (edit, "")).state.kept
    assert len([key for key in kept if key.startswith(("data.", "source."))]) == left


@pytest.fixture(scope="module")
def answer():
    return Shown("start?", *TOWN, upload(OLDER, "1"), SHOW)


def after(answer, *edits):
    return Shown(f"?{answer.query}", *edits, kept=answer.state.kept)


@pytest.mark.parametrize("page", ["", "maps", "tables", "compare", "plan", "present"])
def test_after_a_swap_every_page_says_that_the_answer_is_out_of_date(answer, page):
    assert "other-reports-loaded" in codes(after(answer, BACK, upload(NEWER, "2"), ("page", page)))


def test_the_briefing_never_draws_an_answer_over_other_reports(answer):
    def report(*edits):
        return after(answer, *edits, ("page", "briefing")).download("briefing.html").content.decode()

    def figure(page):
        return re.search("where it is heading</h3>.*?</section>", page, re.DOTALL)[0]

    current, stale = report(), report(BACK, upload(NEWER, "2"))
    assert (">Reported</span>" in current, "out of date" in current) == (True, False)
    assert (">Reported</span>" in stale, "out of date" in stale) == (True, True)
    assert figure(stale) == figure(current)
    assert stale.count("out of date") == 1
    assert stale.index("out of date") < stale.index("would avert")


def test_a_changed_form_makes_the_answer_stale_until_it_is_put_back_or_shown_again(answer):
    changed = [BACK, ("answer.audience", "40")]
    assert "form-changed" in codes(after(answer, *changed, ("page", "")))
    assert "form-changed" not in codes(after(answer, *changed, ("answer.audience", ""), ("page", "")))
    assert "form-changed" not in codes(after(answer, *changed, SHOW))
    assert "form-changed" not in codes(after(answer, ("everyday.c_m", "20"), BACK, ("page", "")))


def test_a_refused_entry_stays_in_its_box_and_stops_the_answer():
    shown = Shown("start?", *MEASLES, ("answer.audience", "30"), ("answer.audience", "150"), SHOW)
    assert (shown.state.page, shown.control("answer.audience", "box")["value"]) == ("start", "150")
    assert "Audience: “150” must be from 0% to 100%" in shown.refusals


def test_the_share_vaccinated_belongs_to_its_disease():
    edits = [*MEASLES, ("answer.vaccinated", "82"), ("answer.disease", "ebola")]
    assert Shown("start?", *edits, SHOW).scenario.immune is None
    assert Shown("start?", *edits, ("answer.disease", "measles")).control("answer.vaccinated", "box")["value"] == "82"


def test_reports_after_a_typed_today_are_named_on_the_form_and_wherever_the_answer_goes():
    edits = [*TOWN, ("answer.today", "2025-06-02"), upload(NEWER, "1")]
    assert "30 Jun 2025" in Shown("start?", *edits).text("unused-reports")
    warning = Shown(f"?{Shown('start?', *edits, SHOW).query}").results.warnings[0]
    assert (warning.code, warning.values) == ("reports-after-today", {"today": "2025-06-02", "last": "2025-06-30"})


def test_more_reported_cases_than_people_are_refused_on_the_page_and_in_python(tmp_path):
    said = f"{sum(outbreaks.WAVE[:13]):,} cases, which cannot have come from 900 people"
    assert said in Shown("start?", ("answer.population", "900"), upload(NEWER, "1"), SHOW).refusals
    (file := tmp_path / "cases.csv").write_text(NEWER)
    with pytest.raises(InputError, match=said):
        epiheed.fit({"preset": "covid-19", "population": 900}, file)


ON_EXPLORE = [("everyday.nu", "4"), ("everyday.c_m", "20"), ("parameter.stay_days", "9"), ("campaign.own.0.cost", "3")]


def test_going_back_keeps_what_was_set_on_explore_and_lists_it(answer):
    form = after(answer, *ON_EXPLORE, ("add-change", "0"), ("add-campaign.own", ""), ("add-option", ""), BACK)
    for words in ("within 4 weeks", "20% wearing masks", "days in hospital at 9", "isolate when ill", "“Radio”"):
        assert words in form.text("carried")
    again = Shown(f"start?{form.query}", ("answer.audience", "40"), SHOW, kept=form.state.kept)
    scenario = again.scenario
    assert scenario.values == {"nu": pytest.approx(0.693147 / 28, rel=1e-5), "c_m": 0.2}
    assert [(c.lever, c.audience, c.cost) for c in scenario.campaigns] == [("psi", 0.4, 3), ("alpha", 0.5, None)]
    assert (scenario.parameters["stay_days"], len(scenario.changes), len(scenario.options)) == (9, 1, 1)
    assert after(again, ("everyday.c_m", "30"), BACK, SHOW).scenario.parameters["stay_days"] == 9


def test_what_was_kept_can_be_left_out(answer):
    assert after(answer, *ON_EXPLORE[:3], BACK, ("answer.carried", ""), SHOW).scenario == answer.scenario


def test_a_campaign_that_was_edited_on_explore_is_kept_and_not_doubled(answer):
    boxes = {"channel": "media", "audience": "35", "weeks": "1.43", "cost": "1.1250", "moved": "9.5"}
    edited = [(f"campaign.own.0.{name}", text) for name, text in boxes.items()]
    assert after(answer, *edited, BACK).control("answer.audience", "box")["value"] == "35"
    assert after(answer, *edited, BACK, SHOW).scenario.campaigns == after(answer, *edited).scenario.campaigns
    assert after(answer, ("remove-campaign.own.0", ""), BACK, SHOW).scenario.campaigns == ()


def test_people_and_dates_that_were_set_on_explore_come_back_in_their_boxes():
    edits = [("population", "600000"), ("immune", "48.5"), ("end", "2025-07-27")]
    form = Shown("start?", *MEASLES, SHOW, *edits, BACK)
    boxes = [form.control(f"answer.{name}", "box")["value"] for name in ("population", "vaccinated", "ahead")]
    assert boxes == ["600,000", "50", "20"]


def test_a_second_answer_for_the_panels_model_does_not_start_from_the_first_ones_fit():
    form = [("answer.disease", "panel"), *TOWN]
    second = Shown("start?preset=sir", *form, upload(OLDER, "1"), SHOW, BACK, upload(NEWER, "2"), SHOW)
    assert second.scenario == Shown("start?preset=sir", *form, upload(NEWER, "1"), SHOW).scenario


def test_a_long_campaigns_cost_is_never_set_against_part_of_its_effect():
    long = [*MEASLES, ("answer.weeks", "26"), ("answer.cost", "2")]
    whole, cut = (Shown("start?", *long, *more, SHOW) for more in ([], [("answer.ahead", "13")]))
    assert whole.scenario.campaigns[0].end == date(2025, 9, 7) < whole.scenario.end
    assert "per case" in whole.text("finding")
    assert "per case" not in cut.text("finding")
    assert "runs on after" in cut.text("cautions")


def test_the_place_and_its_population_come_from_the_file_unless_they_are_typed():
    head, *rows = NEWER.splitlines()
    file = upload("\n".join([f"{head},district,population", *(f"{row},Hill,61000" for row in rows)]), "1")
    read_there = Shown("start?", file, SHOW).scenario
    assert (read_there.name.endswith(" in Hill"), read_there.population) == (True, 61_000)
    assert read_there.fit.read_with["daily_cases"]["column"] == "new cases"
    typed = Shown("start?", file, ("answer.population", "80000"))
    assert "Your file gives a population of 61,000" in typed.text("whose-population")
    assert 'first_rows":null' in typed.state.kept["source.1"]


def test_a_form_gives_the_same_link_in_any_language_and_stays_valid_when_that_changes():
    def form(population, vaccinated, cost):
        boxes = {"population": population, "vaccinated": vaccinated, "cost": cost}
        return (
            "start?",
            *TOWN,
            upload(outbreaks.weekly_csv(outbreaks.WAVE), "a"),
            *((f"answer.{n}", t) for n, t in boxes.items()),
        )

    typed = Shown(*form("214,920", "12.345", "1,500"))
    english = Shown("start?", SHOW, kept=typed.state.kept)
    with speaking(made_up()):
        switched = Shown("start?", kept=typed.state.kept)
        boxes = [switched.control(f"answer.{name}", "box")["value"] for name in ("population", "vaccinated", "cost")]
        answers = [Shown("start?", SHOW, kept=typed.state.kept), Shown(*form(*boxes), SHOW)]
        assert [Shown(f"start?{english.query}", SHOW).refusals, *(one.refusals for one in answers)] == ["", "", ""]
    assert boxes == ["214\u00a0920", "12,3450", "1\u00a0500"]
    assert [links.to_query(one.scenario) for one in answers] == [links.to_query(english.scenario)] * 2
