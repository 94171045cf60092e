import re
from datetime import date
from pathlib import Path

import pytest

import epiheed
from tests import outbreaks
from tests.pages.start.test_start import RISING
from tests.promises.test_version_1 import FIXTURES

GAINES = Path(__file__).parents[3] / "shared" / "outbreaks" / "measles_gaines_county.csv"
STAND_IN = "date,new cases\n" + "".join(
    f"2025-{day},{count}\n"
    for day, count in zip(
        ("04-22", "04-29", "05-06", "05-13", "05-20", "05-27", "06-03", "06-10", "06-17", "06-24", "07-01"),
        (30, 21, 18, 11, 9, 8, 4, 4, 2, 1, 1),
        strict=True,
    )
)
SHEET = {"width": 688, "height": 942}
"""Between the margins, as narrow as A4 and as short as Letter."""


def test_a_file_of_measles_cases_becomes_a_briefing_in_at_most_twelve_actions(user, tmp_path):
    file = GAINES
    if not file.exists():
        (file := tmp_path / "measles.csv").write_text(STAND_IN)
    report = tmp_path / "briefing.html"
    actions = [
        lambda: user.page.get_by_role("link", name="Ask about my own outbreak").click(),
        lambda: user.press("Measles"),
        lambda: user.field("Name of the place").fill("Gaines County"),
        lambda: user.field("People who live there").fill("21,492"),
        lambda: user.field("Share vaccinated").fill("82"),
        lambda: user.upload("Upload a file", file),
        lambda: user.choose("Ask people to", "Be vaccinated"),
        lambda: user.field("Audience").fill("30"),
        lambda: user.press("Show the answer"),
        lambda: user.visit("Briefing"),
        lambda: user.download("Download the report").save_as(report),
    ]
    user.open()
    for act in actions:
        act()
        user.settle()
    assert len(actions) <= 12

    scenario = epiheed.load(user.page.url)
    assert (scenario.name, scenario.population, scenario.today) == (
        "Measles in Gaines County",
        21_492,
        date(2025, 7, 1),
    )
    dates = {"start": "2025-07-07", "end": "2025-08-17"}
    assert scenario.to_dict()["campaigns"] == [{"lever": "vaccination", "channel": "visits", "audience": 0.3, **dates}]
    preview = user.page.frame_locator("#briefing-preview").locator(".first-page")
    assert preview.is_visible()
    previewed = preview.inner_text()

    user.page.goto(report.as_uri())
    first = user.page.locator(".first-page")
    assert first.inner_text() == previewed
    assert re.search(r"Visiting 30% of people .* vaccinated would .* by 5 Oct 2025", previewed)
    assert "On this course the outbreak ends" in previewed
    assert not re.search("[α-ω]|a day\\b", previewed)
    heading = user.page.locator(".card", has_text="where it is heading")
    assert heading.locator("svg.drawn circle").count() >= 5
    assert heading.locator("svg.drawn text", has_text="today").count() == 1
    assert fits_a_sheet(user)


def fits_a_sheet(user):
    user.page.emulate_media(media="print")
    user.page.set_viewport_size(SHEET)
    return user.page.locator(".first-page").bounding_box()["height"] <= SHEET["height"]


@pytest.mark.parametrize(
    ("name", "count"),
    [*(("fitted", count) for count in (0, 1, 2, 3, 7)), *(("followed", count) for count in (0, 1, 5))],
)
def test_the_first_page_fits_one_sheet_even_with_many_warnings(user, tmp_path, name, count):
    scenario = epiheed.load(FIXTURES / f"{name}-2.json").to_dict()
    warning = epiheed.load(FIXTURES / "fitted-2.json").fit.warnings[0]
    scenario["fit"]["warnings"] = [f"{number} {warning}" for number in range(count)]
    user.page.goto(epiheed.report(scenario, tmp_path / "a.html").as_uri())
    assert fits_a_sheet(user)


def test_counts_that_only_rise_are_asked_about(user, tmp_path):
    (file := tmp_path / "weeks.csv").write_text(RISING)
    user.open("start").upload("Upload a file", file)
    user.choose("The numbers in “cases” only rise. What are they?", "New each time: 225 so far")
    user.until(lambda: "225 cases, in the weeks ending" in user.text("#files"))


def test_deaths_are_read_with_the_answer_that_was_given_for_the_cases(user, tmp_path):
    (file := tmp_path / "weeks.csv").write_text("Year,Epi week,Cases,Deaths\n2026,1,9,2\n2026,2,4,1\n")
    user.open("start").upload("Upload a file", file)
    user.page.locator("button.preview", has_text="ISO weeks").click()
    user.until(lambda: "3 deaths, in the weeks ending 4 Jan to 11 Jan 2026" in user.text("#files"))


def test_deaths_beside_the_cases_are_read_too_and_a_drag_leaves_the_past_alone(user, tmp_path):
    (file := tmp_path / "town.csv").write_text(outbreaks.town_csv())
    user.open("start")
    user.type("People who live there", "500000")
    user.upload("Upload a file", file)
    user.until(lambda: "deaths (“total deaths”), between 1 Mar and 30 Jun 2025" in user.text("#files"))
    user.press("Show the answer")
    past, before = epiheed.load(user.page.url).past_rows, user.curve("heading")
    user.unfold("Behaviour and uncertainty")
    user.drag("Masks", 120)
    after = user.curve("heading")
    assert after[:past] == before[:past]
    assert after[-1] < before[-1] / 2
    user.visit("My outbreak")
    assert user.field("People who live there").input_value() == "500,000"


def test_the_specialist_pages_are_under_one_menu_that_closes_after_use(user):
    links = user.open().page.get_by_role("navigation").get_by_role("link")
    assert links.all_inner_texts() == ["My outbreak", "Explore", "Maps", "Tables", "Compare", "Briefing"]
    user.visit("Plan")
    assert (user.page.url.partition("?")[0], links.count()) == (f"{user.url}plan", 6)
    user.page.get_by_role("navigation").get_by_text("More").press("Enter")
    assert links.count() == 14
    user.page.keyboard.press("Escape")
    assert links.count() == 6
