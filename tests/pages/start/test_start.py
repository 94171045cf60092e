import io
import json
import re
from datetime import date

import openpyxl
import pytest

import epiheed
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.use_cases.reading import read
from epiheed.words import formatting
from epiheed.words.warnings import worded
from model_core.data.form import Choices
from tests import outbreaks
from tests.pages.screens import Shown, two_digits
from tests.papers import campaigns

RISING = "date,cases\n" + "".join(f"2025-03-{day:02},{day * 3}\n" for day in range(1, 30, 7))
SHOW = ("show-answer", "")
TOWN = [("answer.place", "Marlow"), ("answer.population", "500 000")]
MEASLES = [("answer.disease", "measles"), *TOWN, ("answer.cases", "40"), ("answer.today", "2025-03-05")]


def upload(text, column="total cases", slot="1"):
    source = Source(name="town.csv", reading=read(text.encode(), Choices(column=column)))
    return f"data-read.{slot}", source.model_dump_json()


@pytest.fixture(scope="module")
def poorly_fitted():
    return Shown("start?", *TOWN, upload(outbreaks.town_csv(lump=30_000, days_ago=1)), ("answer.cost", "2"), SHOW)


def test_just_the_cases_so_far_give_the_cases_and_deaths_averted_and_their_cost():
    shown = Shown("start?", *MEASLES, ("answer.vaccinated", "80"), ("answer.cost", "2"), SHOW)
    scenario = shown.scenario
    assert (shown.state.page, scenario.name, scenario.immune) == ("", "Measles in Marlow", pytest.approx(0.8 * 0.97))
    usual = campaigns.campaign(start="2025-03-10", end="2025-04-20", cost=2)
    assert (scenario.to_dict()["campaigns"], scenario.changes) == ([usual], ())
    averted = campaigns.averted(scenario.to_dict())
    assert f"would avert about {two_digits(averted)} cases (" in shown.text("finding")
    assert f"at {formatting.significant(500_000 / averted, 2)} per case" in shown.text("finding")
    details = Shown(f"?{shown.query}", folds=True)
    assert "Deaths to come" in details.text("key-figures")
    assert "for each death averted" in details.text("cost-note")


def test_a_file_sets_today_and_the_campaign_starts_on_the_monday_after():
    text = outbreaks.town_csv()
    shown = Shown("start?", *TOWN, upload(text), upload(text, "total deaths", "2"), ("answer.lever", "c_m"), SHOW)
    (campaign,) = shown.scenario.campaigns
    assert (shown.scenario.today, campaign.start, campaign.lever) == (date(2025, 6, 30), date(2025, 7, 7), "c_m")
    assert [series.output for series in shown.scenario.fit.series] == ["daily_cases", "daily_deaths"]
    assert re.search(r"cases \([\d,]+ to [\d,]+\)", shown.text("finding"))
    assert shown.figures[0]["data"][-3]["name"] == "Reported"


def test_cases_that_were_loaded_for_a_papers_model_are_cases_here_and_that_model_can_be_kept():
    kept = Shown("fit?preset=us-2020", upload(outbreaks.town_csv())).answer["store"]
    assert Shown("start?preset=us-2020", *TOWN, SHOW, kept=kept).scenario.fit.series[0].output == "daily_cases"
    own = Shown("start?preset=us-2020", ("answer.disease", "panel"), *TOWN, SHOW, kept=kept).scenario
    assert (own.model, own.name, own.population, own.fit.method) == ("education", "Marlow", 500_000, "follow")
    assert {name for phase in own.phases for name in phase.parameters} == {"beta"}
    assert all(phase.restart is None for phase in own.phases)


@pytest.mark.parametrize(
    ("edits", "refusal"),
    [
        ([SHOW], "Fill in “People who live there”. Upload your reports, or fill in “Cases so far”."),
        ([("answer.population", "1.500"), SHOW], "could mean two things"),
        ([("answer.audience", "101"), SHOW], "Audience: “101” must be from 0% to 100%"),
        ([("answer.cost", "-1"), SHOW], "Cost for each contact: “-1” must be from 0"),
        ([*TOWN, upload(RISING, "cases"), SHOW], "Answer the question about your file"),
        ([*TOWN, upload(outbreaks.town_csv()), ("answer.today", "2025-01-01"), SHOW], "no count above 0 by 1 Jan 2025"),
    ],
)
def test_what_is_missing_or_unclear_is_named_and_the_answers_stay(edits, refusal):
    shown = Shown("start?", ("answer.weeks", "8"), *edits)
    assert refusal in shown.refusals
    assert (shown.state.page, shown.control("answer.weeks", "box")["value"]) == ("start", "8")


WITHOUT_ITS_RESULTS = {"start", "update", "districts", "evidence", "lessons", "not-found"}


@pytest.mark.parametrize("page", sorted(registry.pages().keys() - WITHOUT_ITS_RESULTS))
def test_a_colleague_who_opens_the_link_sees_the_fits_warning_on_any_page(poorly_fitted, page):
    shown, (warning, *_) = Shown(f"{page}?{poorly_fitted.query}"), poorly_fitted.scenario.fit.warnings
    previews = [node["props"]["srcDoc"] for node in shown.components if node["type"] == "Iframe"]
    assert warning.code == "last-stands-out"
    assert worded(warning) in " ".join([shown.text(), *previews])


def test_the_error_of_constant_rates_is_one_figure_wherever_it_is_given(tmp_path):
    (file := tmp_path / "town.csv").write_text(outbreaks.town_csv(lump=30_000))
    fitted = epiheed.fit({"preset": "covid-19", "population": 500_000}, file, method="negative-binomial").scenario
    report = epiheed.report(fitted, tmp_path / "a.html").read_text("utf-8")
    figures = re.findall(r"off by about (\S+%)", report)
    assert figures[0] == figures[1] == formatting.percent(fitted["fit"]["series"][0]["miss"])


def test_the_workbook_opens_on_the_answer_in_full(poorly_fitted):
    book = openpyxl.load_workbook(
        io.BytesIO(Shown(f"briefing?{poorly_fitted.query}").download("briefing.xlsx").content)
    )
    rows = {row[0]: row[1:] for row in reversed(list(book.active.values))}
    assert (book.active.title, rows["The answer"][0]) == ("Summary", poorly_fitted.results.finding.sentence)
    _, _, averted, low, high = rows["Cases"]
    assert low < averted == pytest.approx(campaigns.averted(poorly_fitted.scenario.to_dict()), rel=2e-3)
    assert averted < high


def test_of_a_campaign_that_has_begun_only_the_rest_counts():
    shown = Shown("start?", *MEASLES, ("answer.begins", "2025-02-13"), ("answer.cost", "2"), SHOW)
    assert "what if we had" not in shown.text("cautions")
    assert (shown.live["options-0-2"], shown.live["options-0-4"]) == ("250,000", "125,000")
    assert "125,000 still to contact" in shown.text("campaigns")


def test_a_change_in_the_past_can_be_moved_or_said_to_have_happened():
    shown = Shown("start?", *MEASLES, SHOW, ("add-change", "0"), ("change-start.0", "2025-03-01"))
    assert "what if we had" in shown.text("cautions")
    buttons = [node["props"] for node in shown.components if node["type"] == "Button"]
    for label in ("Move it to 10 Mar 2025", "It happened"):
        (button,) = (one for one in buttons if one.get("children") == label)
        after = Shown(f"?{shown.query}", (button["data-edit"], button["data-value"]))
        assert "what if we had" not in after.text("cautions")
        assert len(after.scenario.changes) == (label != "It happened")


def test_a_damaged_answer_is_marked_and_the_rest_kept():
    shown = Shown("start?", kept={"start.answers": json.dumps({"population": "many", "place": "Marlow"})})
    assert [shown.control(f"answer.{name}", "box")["value"] for name in ("population", "place")] == ["many", "Marlow"]
    assert "not a number" in shown.control("answer.population", "box")["error"]


def test_a_file_of_deaths_alone_warns_of_its_cases_and_its_briefing_charts_the_deaths():
    shown = Shown("start?", *TOWN, upload(outbreaks.town_csv(), "total deaths"), SHOW, ("page", "briefing"))
    report = shown.download("briefing.html").content.decode()
    assert "fitted to deaths only" in report
    assert "<h3>Weekly deaths: where it is heading</h3>" in report


def test_a_change_that_is_made_the_baseline_is_still_owned_up_to_and_keeps_its_r_c(poorly_fitted):
    changed = Shown(f"?{poorly_fitted.query}", ("add-change", "0"), folds=True)
    folded = Shown(f"?{changed.query}", ("baseline", ""), folds=True)
    assert folded.scenario.campaigns == changed.scenario.campaigns
    assert "it has changes of its own from 7 Jul 2025" in folded.text("baseline-note")
    assert folded.live["R_c-value"] == changed.live["R_c-value"]


def test_a_plan_resizes_the_campaign_or_says_that_it_comes_on_top_of_it(poorly_fitted):
    address, masks = f"plan?{poorly_fitted.query}", ("plan-lever", "audience.c_m.supplies")
    resized = Shown(address)
    assert re.search(r"it takes visiting \d\d% of people .*7 Jul – 17 Aug 2025\)\.", resized.text("finding"))
    assert len(resized.results.answer.plan.scenario["campaigns"]) == 1
    assert "on top of your scenario" in Shown(address, masks).text("finding")
    assert "on top of" not in Shown(address, ("reset", ""), masks).text("finding")
