import pytest

import epiheed
from tests.pages.explore.test_options import address
from tests.papers.campaigns import CHECKED


def fill(user, place, label, text):
    box = user.page.locator(f"#campaign-{place}").get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")
    user.settle()
    return box


def test_a_campaign_gains_an_option_and_a_budget_and_the_mix_is_taken_up(user):
    user.open(address(CHECKED)).press("Add a campaign")
    fill(user, "own-0", "Cost for each contact", "1")
    assert user.finding.startswith("Visiting 50% of people to ask them to take precautions would avert 8")
    user.unfold("Of 100 people contacted")
    assert "Abaluck" in user.text("#channels")

    user.press("Add an option")
    user.type("Name of option 1", "Radio")
    user.type("Budget", "300,000")
    assert "Give one in “Radio”" in user.text("#compared-options")
    fill(user, "0-0", "Cost for each contact", "0,05")
    fill(user, "0-0", "Most you can contact", "80")
    assert "“Your campaign” would match “Radio” if its visits moved 19 in 100" in user.text("#options-verdict")
    assert user.csv("Your options").audiences.tolist() == ["0.3", "0.8", "0.26;0.8"]

    user.press("Make the mix my campaign")
    assert [one.audience for one in epiheed.load(user.page.url).campaigns] == pytest.approx([0.26, 0.8])
    user.press("Remove campaign 2")
    user.press("Make it my campaign: Radio")
    user.press("Remove Option 2")
    mine = epiheed.load(user.page.url)
    assert ([one.channel for one in mine.campaigns], len(mine.options), user.messages) == (["media"], 1, "")


def test_a_refused_audience_stays_in_its_box_until_it_is_mended(user):
    user.open(address(CHECKED)).press("Add a campaign")
    before, box = user.page.url, fill(user, "own-0", "Audience", "150")
    assert (user.page.url, box.input_value(), box.get_attribute("aria-invalid")) == (before, "150", "true")
    assert "Audience: “150” must be from 0% to 100%" in user.messages
    fill(user, "own-0", "Audience", "15")
    assert (epiheed.load(user.page.url).campaigns[0].audience, user.messages) == (0.15, "")
