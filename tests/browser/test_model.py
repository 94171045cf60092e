from xml.etree.ElementTree import fromstring

import pytest


def test_the_model_page_follows_the_controls_and_gives_its_diagram_as_a_file(user):
    user.open("model?v=1")
    user.type("Campaign day", "3000")
    assert "0.70 on campaign day 3000 of period 1" in user.text("#finding")
    user.choose("Period", "Period 3: 1 Oct – 8 Dec 2020")
    assert "1.24" in user.text("#finding")
    assert "50.1%" in user.text("#finding")
    assert user.page.locator("math").count() == 14
    file = user.download("Download SVG: flow diagram")
    assert file.suggested_filename == "education-and-fatigue-flow-diagram.svg"
    assert "In intensive care" in fromstring(file.path().read_bytes()).itertext()
    user.page.set_viewport_size({"width": 390, "height": 844})
    assert user.page.locator("#model-flows .scroll").evaluate("box => box.scrollWidth > 1.5 * box.clientWidth")
    assert user.page.evaluate("document.documentElement.scrollWidth") == 390


WANING = '\n[[flows]]\nfrom = "R"\nto = "S"\nrate = "{}"\nlabel = "<i>waning</i>"\n'
COUNT_REQUESTS = "performance.getEntriesByType('resource').filter((r) => r.name.includes('_dash-update')).length"


def test_a_teacher_adds_a_flow_to_sir_sees_the_curve_change_and_a_student_opens_the_link(visitor):
    teacher = visitor().open("model?v=1&preset=sir")
    teacher.unfold("Change this model")
    editor = teacher.field("The model's document")
    document = editor.input_value()
    assert teacher.curve("model-course")[-1] < 0.001

    editor.fill(document + WANING.format("1 / days"))
    teacher.press("Apply")
    assert (teacher.keys["preset"], "model" in teacher.keys) == ("sir", False)
    teacher.press("Line ")
    assert editor.evaluate("(box) => box.value.slice(box.selectionStart, box.selectionEnd)") == 'rate = "1 / days"'

    editor.fill(document + WANING.format("1 / 20"))
    before = teacher.page.evaluate(COUNT_REQUESTS)
    editor.press("Control+Enter")
    # In the end half are susceptible, and a fifth of the rest are ill: 10,000, of whom a fifth are replaced each day.
    assert teacher.settle().curve("model-course")[-1] == pytest.approx(2000, rel=1e-3)
    assert teacher.page.evaluate(COUNT_REQUESTS) == before + 1  # one round trip, with no job to wait for
    assert teacher.download("Save this model").path().read_text("utf-8") == editor.input_value()

    teacher.press("Copy link")
    student = visitor().open(teacher.page.evaluate("navigator.clipboard.readText()"))
    assert "<i>waning</i>" in student.csv("How people move through the model").flow.tolist()
    student.visit("Explore")
    assert student.curve("main-chart")[-1] == pytest.approx(2000, rel=1e-3)
    assert "(own model)" in student.page.title()
    teacher.back()
    assert teacher.curve("model-course")[-1] < 0.001


def test_a_textbooks_rate_is_corrected_by_one_button(user):
    user.open("model?preset=sir")
    user.unfold("Change this model")
    document = user.field("The model's document")
    document.fill(document.input_value().replace('rate = "gamma"', 'rate = "gamma * I"'))
    user.press("Apply")
    user.settle()
    assert 'Flow 2: rate = "gamma"' in user.text("#model-corrections")
    user.press("Use the corrected rates")
    user.settle()
    assert ("2.00" in user.finding, 'rate = "gamma"' in document.input_value()) == (True, True)
