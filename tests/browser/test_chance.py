from tests.browser.test_accessibility import AXE, WCAG, violations
from tests.outbreaks import CATCH_UP, SCHOOL_LINK


def test_chance_is_suggested_switched_on_asked_and_shared_with_its_seed(user, visitor):
    user.open(f"?{SCHOOL_LINK}&{CATCH_UP}")
    assert "luck matters" in user.text("#chance-controls")
    user.page.get_by_role("switch", name="Show chance").click()
    user.settle().type("Threshold, in cases", "20")
    user.type("Seed", "12")
    assert "the chance of more than 20 cases by 31 Dec 2027 falls from" in user.finding
    elsewhere = visitor().open(user.page.url)
    assert (elsewhere.keys["chance.seed"], elsewhere.finding) == ("12", user.finding)
    assert elsewhere.curve("chance-runs", -3) == user.curve("chance-runs", -3)
    user.page.evaluate(AXE)
    assert violations(user, WCAG) == []
    user.page.set_viewport_size({"width": 390, "height": 844})
    user.until(lambda: user.page.evaluate("document.documentElement.scrollWidth") == 390)


def test_many_runs_are_a_job_that_can_be_cancelled_or_waited_for(user):
    user.open("?v=2&preset=ebola&set.c=0.1&chance=1&chance.runs=10000")
    user.press("Make the runs")
    user.until(lambda: "of 20,000 runs" in user.text("#chance-job"))
    user.press("Cancel")
    user.type("Runs", "1500")
    user.press("Make the runs")
    user.until(lambda: "With 1,500 runs" in user.text("#finding"))
