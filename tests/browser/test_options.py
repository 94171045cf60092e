from pathlib import Path

import pytest

import epiheed
from tests.browser.test_accessibility import AXE, CONTRAST, WCAG, violations
from tests.browser.test_my_outbreak import fits_a_sheet
from tests.pages.explore.test_options import address
from tests.papers.campaigns import CHECKED
from tests.promises.test_version_1 import FIXTURES

WORDS_IN_VIEW = """() => {
    const [texts, range] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range()];
    const words = [];
    while (texts.nextNode()) {
        const { data, parentElement } = texts.currentNode;
        range.selectNode(texts.currentNode);
        const { top, bottom, width } = range.getBoundingClientRect();
        const isSeen = parentElement.checkVisibility() && width && bottom > 0 && top < innerHeight;
        if (isSeen && !parentElement.closest("aside, .plot")) words.push(...data.split(/\\s+/).filter(Boolean));
    }
    return words.length;
}"""
OPTIONS = {
    "Radio": ("psi", "media", 0.8, 0.05),
    "Masks in hand": ("c_m", "supplies", 0.2, 2),
    "Vaccine visits": ("vaccination", "visits", 0.5, 1.5),
    "Stay home when ill": ("alpha", "visits", 0.5, 1),
    "<b>Texts</b>": ("theta", "media", 0.4, 0.02),
}


@pytest.fixture(scope="module")
def five_options():
    fitted = epiheed.load(FIXTURES / "reports-3.json")
    own = fitted.campaigns[0].but(lever="psi", channel="visits", audience=0.5, cost=1, dose_cost=None)
    fields = ("lever", "channel", "audience", "cost")
    options = [
        {"name": name, "campaigns": [own.but(**dict(zip(fields, one, strict=True)))]} for name, one in OPTIONS.items()
    ]
    return fitted.replace(campaigns=[own], options=options, note="")


def is_in_view(user, locator, above=None):
    box, window = locator.bounding_box(), user.page.viewport_size
    bottom = above.bounding_box()["y"] if above else window["height"]
    return box["y"] >= 0 and box["y"] + box["height"] <= bottom and box["x"] + box["width"] <= window["width"]


def test_a_fit_with_five_options_is_read_on_one_screen_and_works_from_the_keyboard(user, five_options):
    link = epiheed.link(five_options)
    assert len(link) <= 2000
    user.open(f"?{link.partition('?')[2]}")
    assert user.page.evaluate(WORDS_IN_VIEW) <= 150
    for part in (user.page.locator("#heading"), user.page.locator("#averted"), user.field("Audience")):
        assert is_in_view(user, part)

    user.page.get_by_role("button", name="<b>Texts</b>").press("Enter")
    assert user.settle().finding.startswith("“<b>Texts</b>” would avert about")
    assert "<b>Texts</b>" in user.page.locator("#averted .plot").text_content()
    assert user.page.evaluate("document.activeElement.ariaPressed") == "true"
    for name in ("Audience", "Starting on", "Lasting"):
        user.page.get_by_role("slider", name=name).press("ArrowRight")
        user.settle()
    before, after = (one.options[4].campaigns[0] for one in (five_options, epiheed.load(user.page.url)))
    assert (after.audience, (after.start - before.start).days, after.days - before.days) == (0.41, 1, 7)

    for title in ("Under these assumptions", "Deaths, hospital", "How far to trust it"):
        user.page.locator("summary", has_text=title).press("Enter")
        user.settle()
    user.page.evaluate(AXE)
    for scheme, rules in (("light", WCAG), ("dark", CONTRAST)):
        user.page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        user.page.wait_for_selector(f"html[data-mantine-color-scheme={scheme}]")
        assert violations(user.settle(), rules) == []
    user.visit("Maps")
    assert user.field("Audience").input_value() == "50"  # the map is of the scenario's own campaign


def test_on_a_phone_a_chart_stays_in_the_first_screen_and_follows_a_drag(visitor, five_options):
    phone = visitor(viewport={"width": 390, "height": 844}).open(address(five_options))
    chart, panel = phone.page.locator("#averted .plot"), phone.page.locator("aside")
    assert is_in_view(phone, chart, above=panel)
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 390
    before = phone.curve("averted", 4)[-1]
    phone.grab("Audience")(300)
    phone.until(lambda: phone.field("Audience").input_value() == "100")
    assert is_in_view(phone, chart, above=panel)
    held = phone.played("averted")[-1]
    phone.release()
    assert held == pytest.approx(phone.curve("averted", 4)[-1], rel=0.02)
    assert held == pytest.approx(2 * before, rel=0.1)


def test_a_file_and_three_options_reach_the_printed_memo_in_at_most_25_actions(user):
    file = Path(__file__).parents[2] / "docs/guide/example-cases.csv"
    cost = user.field("Cost for each contact")

    def click(role, name):
        return lambda: user.page.get_by_role(role, name=name).click()

    def with_a_cost(amount):
        return [click("button", "Add an option"), lambda: cost.fill(amount)]

    actions = [
        click("link", "Ask about my own outbreak"),
        click("button", "Measles"),
        lambda: user.field("Name of the place").fill("Example County"),
        lambda: user.field("People who live there").fill("60,000"),
        lambda: user.field("Share vaccinated").fill("80"),
        lambda: user.upload("Upload a file", file),
        lambda: user.field("Ask people to").click(),
        click("option", "Be vaccinated"),
        lambda: cost.fill("1"),
        click("button", "Show the answer"),
        *with_a_cost("0.05"),
        *with_a_cost("4"),
        *with_a_cost("1.5"),
        click("link", "Briefing"),
        lambda: user.field("Your recommendation").fill("Send <b>teams</b>.\n=1+1"),
        click("button", "Print the memo"),
    ]
    user.page.add_init_script("window.print = () => (top.printed = document.documentElement.outerHTML)")
    user.open()
    for act in actions:
        act()
        user.settle()
    assert len(actions) <= 25
    assert [one.cost for one in epiheed.load(user.page.url).every_campaign] == [1, 0.05, 4, 1.5]

    user.page.wait_for_function("() => window.printed")
    printed = user.page.evaluate("printed")
    user.page.goto("about:blank")
    user.page.set_content(printed)
    assert fits_a_sheet(user)
    text = user.text("body")
    assert text.startswith("Measles in Example County\n\nReported by 29 Mar 2026: 455 cases.")
    assert ("Send <b>teams</b>.\n=1+1" in text, text.split()[-2:]) == (True, ["Signed", "Date"])
    for paper in ("A4", "Letter"):
        assert user.page.pdf(format=paper).count(b"/Type /Page\n") == 1


def test_the_fullest_memo_fits_one_sheet(user, five_options, tmp_path):
    full = five_options.replace(note="A long recommendation.\n" * 4 + "It goes on. " * 42)
    user.page.goto(epiheed.report(f"{address(full)}&budget=50000", tmp_path / "a.html").as_uri())
    assert fits_a_sheet(user)


def test_a_campaign_gains_an_option_and_a_budget_and_the_mix_is_taken_up(user):
    user.open(address(CHECKED)).press("Add a campaign")
    before = user.page.url
    user.type("Audience", "150")
    box = user.field("Audience")
    assert (user.page.url, box.input_value(), box.get_attribute("aria-invalid")) == (before, "150", "true")
    assert "Audience: “150” must be from 0% to 100%" in user.messages
    user.type("Audience", "50")
    user.type("Cost for each contact", "1")
    assert user.finding.startswith("Visiting 50% of people to ask them to take precautions would avert about 8")

    user.press("Add an option")
    user.type("Budget", "300,000")
    assert "Give one in “Radio”" in user.text("#budget-problem")
    user.type("Cost for each contact", "0,05")
    user.type("Most you can contact", "80")
    user.unfold("Under these assumptions")
    assert "“Your campaign” would match “Radio” if its visits moved 19 in 100" in user.text("#options-verdict")
    assert user.csv("Options").audiences.tolist() == ["0.3", "0.8", "0.26;0.8"]

    user.press("Best mix")
    user.press("Make the mix my campaign")
    assert [one.audience for one in epiheed.load(user.page.url).campaigns] == pytest.approx([0.26, 0.8])
    user.press("Remove campaign 2")
    user.press("Radio")
    user.press("Make it my campaign")
    user.press("Visits 2")
    user.press("Remove this option")
    mine = epiheed.load(user.page.url)
    assert ([one.channel for one in mine.campaigns], len(mine.options), user.messages) == (["media"], 1, "")
