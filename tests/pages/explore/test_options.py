import html
import io
import json
from base64 import b64encode

import openpyxl
import pandas as pd
import pytest

import epiheed
from epiheed.dashboard.pages.site import registry
from epiheed.words.language import speaking
from model_core.scenario import links
from tests.languages import made_up, marked
from tests.model_core.planning.test_options import MASKS, RADIO, THREE, VISITS
from tests.pages.screens import Shown, two_digits
from tests.papers.campaigns import CHECKED, campaign, cases


def address(entries, page="", view=""):
    return f"{page}?{links.to_query(epiheed.load(entries))}{view}"


MINE = CHECKED | {"campaigns": [MASKS], "options": [{"name": "Radio", "campaigns": [RADIO]}]}
BUDGET = "&budget=300000"


def test_a_campaign_is_added_and_edited_into_its_check_value():
    boxes = {"lever": "c_m", "channel": "supplies", "cost": "2", "fixed_cost": "20,000"}
    edits = [(f"campaign.own.0.{name}", text) for name, text in boxes.items()]
    shown = Shown(address(CHECKED), ("add-campaign.own", ""), *edits)
    assert shown.scenario.to_dict()["campaigns"] == [MASKS]
    assert "would avert about 2,200 cases (" in shown.text("finding")
    assert "4.1% of the 53,000 to come, at 470 per case, after fatigue takes back 620." in shown.text("finding")
    assert (shown.live["options-0-2"], shown.live["options-0-4"]) == ("1,020,000", "500,000")
    assert "about 33 in 100 will (13 to 58)" in shown.text("campaigns")


def test_the_answer_leaves_out_what_the_sliders_avert_and_says_that_apart():
    masked = CHECKED | {"set": {"c_m": 0.4}}
    shown, averted = (
        Shown(address(masked | {"campaigns": [VISITS]})),
        cases(masked) - cases(masked | {"campaigns": [VISITS]}),
    )
    assert f"would avert about {two_digits(averted)} cases" in shown.text("finding")
    assert f"at {two_digits(500_000 / averted)} per case" in shown.text("finding")
    assert f"avert about {two_digits(cases(CHECKED) - cases(masked))} cases" in shown.text("other-changes")


@pytest.mark.parametrize(
    ("key", "typed", "named"),
    [
        ("campaign.own.0.audience", "120", "Audience: “120” must be from 0% to 100%"),
        ("campaign.own.0.weeks", "-2", "Lasting: With “-2” weeks it would end before its start"),
        ("campaign.0.0.cost", "-3", "Cost for each contact: “-3” must be from 0"),
        ("campaign.own.0.most", "20", "above the most that is possible"),
        ("budget", "plenty", "Budget: “plenty” is not a number"),
        ("option-name.0", "mix", "“mix” is a name that epiheed gives itself"),
    ],
)
def test_what_is_refused_is_named_and_stays_in_its_box(key, typed, named):
    chosen = "&chosen=Radio" if key.startswith(("campaign.0", "option-name")) else ""
    shown = Shown(address(MINE, view=chosen), (key, typed), folds=True)
    box = shown.control(key, "box")
    assert (shown.scenario, box["value"]) == (epiheed.load(MINE), typed)
    assert named in box["error"] == shown.refusals


def test_a_sixth_option_is_refused_and_the_five_stay():
    shown = Shown(address(MINE), *[("add-option", "")] * 5)
    assert ("is option 6, and a scenario can have 5" in shown.refusals, len(shown.scenario.options)) == (True, 5)


@pytest.mark.parametrize(
    ("spelt", "named"),
    [
        ("psi,radio,0.5,2027-02-08,2027-03-21", "“radio” is not a channel"),
        ("psi,media,0.5,2027-03-21,2027-02-08", "is before its start"),
        ("psi,media,0.5", "not a lever, a channel, an audience and two dates"),
    ],
)
def test_a_link_with_a_bad_campaign_names_it_and_stays_as_it_came(spelt, named):
    query = f"v=3&preset=covid-19&campaigns={spelt}&option.1=Radio@c_m,media,0.8,2027-02-08,2027-03-21"
    shown = Shown(f"?{query}")
    assert named in shown.text("link-problems")
    assert (shown.query, shown.scenario.options[0].name) == (query, "Radio")


def test_the_table_is_the_commands_and_gives_the_order_with_its_break_even():
    shown = Shown(address(THREE), ("budget", "300 000"), folds=True)
    said = shown.text("options-verdict")
    assert "a budget of 300,000. Under these assumptions, “Radio” averts the most: about 930 cases" in said
    assert "“Visits” would match “Radio” if its visits moved 23 in 100, in place of the 12 assumed." in said
    downloaded = pd.read_csv(io.BytesIO(shown.download("options.csv").content))
    pd.testing.assert_frame_equal(downloaded, epiheed.compare(THREE, 300_000), check_dtype=False)


def test_an_option_or_the_mix_becomes_the_campaign_and_the_earlier_one_an_option():
    swapped = Shown(address(MINE), ("use-option.0", "")).scenario.to_dict()
    assert (swapped["campaigns"], swapped["options"][0]["campaigns"]) == ([RADIO], [MASKS])
    mixed = Shown(address(THREE, view=BUDGET), ("use-mix", ""))
    assert [one.audience for one in mixed.scenario.campaigns] == pytest.approx([1, 0.1125])
    assert "would avert about 1,400 cases" in mixed.text("finding")


def test_a_budget_without_costs_is_kept_and_says_what_is_missing():
    shown = Shown(address(MINE), ("budget", "5000"), ("add-option", ""))
    assert (shown.refusals, shown.state.view["budget"]) == ("", "5000")
    assert "Give one in “Visits”" in shown.text("budget-problem")
    assert len(shown.results.card("options").rows) == 3


def test_by_chance_each_option_says_how_likely_a_large_outbreak_becomes():
    early = {"start": "2027-01-01", "end": "2027-01-07", "moved": 0.9}
    options = [{"name": "Weak", "campaigns": [campaign("psi", "media", 0.1)]}]
    small = {"preset": "measles", "population": 3000, "immune": 0.85, "end": "2027-06-30", "options": options}
    entries = small | {"campaigns": [campaign("vaccination", "supplies", 1, **early)]}
    shown = Shown(address(entries, view="&chance=1&chance.above=50"))
    assert "the chance of more than 50 cases by 30 Jun 2027 falls from" in shown.text("finding")
    chances = pd.read_csv(io.BytesIO(shown.download("options.csv").content)).chance
    assert chances[0] == (epiheed.chance(entries).cumulative_cases > 50).mean() < chances[1] - 0.2
    assert "no clear difference" in shown.results.card("options").rows[1][-1]


def test_the_briefing_has_the_options_the_channels_and_what_was_assumed():
    shown = Shown(address(MINE | {"campaigns": [MASKS, VISITS | {"lever": "alpha"}]}, "briefing", BUDGET))
    report = html.unescape(shown.download("briefing.html").content.decode())
    for said in ("Under these assumptions", "would match", "Abaluck", "borrowed for other", "no trial measured it"):
        assert said in report
    assert "Nobody can be singled out" in report
    book = openpyxl.load_workbook(io.BytesIO(shown.download("briefing.xlsx").content))
    assert [row[0] for row in book["Options"].values][1:] == ["current", "Radio", "mix"]
    assert book["Channels"].max_row == 7


def test_an_options_name_stays_text():
    name = "=1+1 <b>R_c</b> {0}"
    entries = CHECKED | {"campaigns": [VISITS], "options": [{"name": name, "campaigns": [MASKS]}]}
    shown = Shown(address(entries), ("view.chosen", name), folds=True)
    for part in ("finding", "options", "order-title", "options-verdict"):
        assert name in shown.text(part)
    assert "=1+1 &lt;b&gt;R_c&lt;/" in shown.figures[1]["data"][-1]["text"][0]
    assert b"\n'=1+1" in shown.download("options.csv").content


@pytest.mark.parametrize("page", sorted(registry.pages().keys() - {"evidence", "lessons", "not-found"}))
def test_every_page_works_with_campaigns_and_options_and_every_fold_open(page):
    shown = Shown(address(MINE | {"set": {"theta": 0.1}}, page, f"{BUDGET}&bands=1"), folds=True)
    assert "cannot be shown" not in shown.text()
    assert "cannot be" not in shown.text("finding")


def test_a_teacher_can_make_a_lesson_of_a_campaign_and_open_its_file():
    step = json.dumps({"question": "How many cases?", "answer": "cumulative_cases", "explanation": ""})
    file = Shown(address(MINE, "lessons"), ("my-lesson-add", step)).download("my-lesson.toml").content
    opened = Shown("lessons?", ("lesson-file", b64encode(file).decode()), ("lesson-reveal", "1"))
    assert "50,600" in opened.text("lesson-answer")


def test_a_made_up_name_is_stored_in_english_and_shown_in_the_readers_language():
    edits = ("add-option", ""), ("option-name.1", marked("Visits")), ("campaign.1.0.channel", "media")
    with speaking(made_up()):
        shown = Shown(address(MINE), *edits)
    assert [option.name for option in shown.scenario.options] == ["Radio", "Radio 2"]
    assert marked("“Radio 2” would avert") in shown.text("finding")
