import re

import epiheed
from model_core.scenario import links
from tests.documents import SIR, town


def test_every_papers_lever_and_the_chart_are_in_view_on_a_first_visit(user):
    user.open()
    assert user.field("Setting").input_value() == "COVID-19 (the 2020 virus)"
    for word in ("education", "fatigue", "sensitization", "awareness", "mask"):
        box = user.page.get_by_role("slider", name=re.compile(word, re.IGNORECASE)).bounding_box()
        assert 0 < box["y"] < box["y"] + box["height"] < 768
    plot = user.page.locator("#main-chart .plot").bounding_box()
    assert plot["y"] + plot["height"] < 768
    assert user.plotted("by-lever", "plot._fullData[0].x.length") == 4


def test_a_drag_in_everyday_terms_plays_the_answer_that_its_release_gives(user):
    user.open()
    before = user.finding
    user.grab("Education")(60)
    user.until(lambda: user.finding != before and user.field("Education: reached in a month").input_value() != "15")
    user.page.wait_for_timeout(200)
    held, reached = user.finding, float(user.field("Education: reached in a month").input_value())
    user.release()
    assert user.finding == held
    run = epiheed.simulate(epiheed.load(user.page.url).replace(initial={}).set(nu=0))
    assert round(100 * run.protected_share[30], 2) == reached


def test_the_other_levers_are_one_step_away_and_go_with_the_user_to_another_disease(user):
    user.open()
    user.unfold("More levers")
    user.drag("Vaccination", 40)
    assert "More levers (1 changed)" in user.text("#folded-levers")
    user.choose("Setting", "Measles")
    assert (user.keys["v"], user.keys["preset"]) == ("2", "measles")
    assert float(user.keys["set.vaccination"]) > 0


def test_a_link_that_holds_its_own_model_opens_and_follows_a_slider(user):
    user.open("?" + links.to_query(epiheed.load(town(SIR))))
    assert user.finding.startswith("The baseline has 79,700 infections")
    user.drag("beta", -40)
    assert "fewer than in the baseline" in user.finding
    user.visit("Model")
    assert "Immune share for R" in user.text("#model-figures")
