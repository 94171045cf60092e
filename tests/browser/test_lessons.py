import re


def test_a_first_visit_is_welcomed_once_and_a_short_link_runs_a_lesson(user):
    user.open("?v=1")
    chart = user.page.locator("#main-chart .plot").bounding_box()
    assert chart["y"] + 0.75 * chart["height"] < 768
    user.press("Got it")
    user.page.evaluate("sessionStorage.clear()")
    user.open("?v=1")
    assert not user.page.locator("#welcome").is_visible()

    user.open("lessons?lesson=masks&lesson.step=2")
    assert user.keys["preset"] == "rivers-2020"
    user.press(re.compile("^Masks$"))
    assert "Answer:" not in user.text("#page")
    user.press("Reveal the answer")
    assert "Answer: Sensitization" in user.text("#lesson-answer")
    user.until(lambda: user.page.evaluate("document.activeElement.id") == "lesson-answer")
    user.press("Next step")
    user.type("Your prediction (%)", "40")
    assert "Answer: 98% You predicted 40%" in user.text("#lesson-answer")
    user.visit("Present")
    user.settle().page.keyboard.press("n")
    assert "Whom to target" in user.settle().finding
    assert "Answer:" not in user.text("#stage")
    user.back()
    user.page.keyboard.press("Escape")
    user.settle().visit("Explore")
    assert user.keys["set.c_m"] == "0.5"
