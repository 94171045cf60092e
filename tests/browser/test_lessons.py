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


def test_a_teacher_makes_a_lesson_that_outlasts_the_tab_and_a_student_takes_it_by_link(visitor):
    teacher = visitor().open("lessons?v=1&preset=sir&set.beta=0.3")
    teacher.unfold("Make your own lesson")
    teacher.choose("The answer is", "Reproduction number (Rc): percent change")
    teacher.type("Transmission rate (β)", "0.2")
    teacher.type("Your question", "How far does it fall?")
    assert teacher.field("Your question").input_value() == ""
    teacher.page.evaluate("sessionStorage.clear()")
    teacher.open("lessons").unfold("Make your own lesson")
    teacher.press("Copy the lesson's link")
    student = visitor().open(teacher.page.evaluate("navigator.clipboard.readText()"))
    student.type("Your prediction (%)", "20")
    assert "Answer: 50%" in student.text("#lesson-answer")
