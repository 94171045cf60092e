"""Every button does something, and none is refused where it is offered."""

import re

import pytest

import app  # noqa: F401  (which registers the pages)
from epiheed.dashboard.pages.lessons.course import LESSONS
from epiheed.dashboard.pages.site import registry
from tests import outbreaks

SCENARIO = "v=2&preset=measles&end=2027-03-31&set.c_m=0.2&change.1.start=2027-02-01&change.1.set.theta=0.1"
VIEWS = {"plan": "&plan.sure=0.5", "sensitivity": "&sens.method=sobol&sens.outcome=cumulative_cases&sens.vary=R_0,c_m"}

_BUTTONS = """() => [...document.querySelectorAll("[data-edit], [data-do], [data-submit], .button[data-open]")]
    .filter((button) => button.checkVisibility({ visibilityProperty: true }) && !button.matches(".chosen"))
    .map((button) => ["data-edit", "data-do", "data-submit", "data-value", "href"]
        .filter((name) => button.hasAttribute(name))
        .map((name) => `[${name}="${CSS.escape(button.getAttribute(name))}"]`).join(""))"""
_OPEN_FOLDS = """() => [...document.querySelectorAll("details.fold:not([open], [id$=-numbers])")]
    .map((fold) => (fold.open = true)).length"""
_SEEN = """() => JSON.stringify([location.href, document.body.className, document.body.innerText, sessionStorage,
    localStorage, Boolean(document.fullscreenElement), document.activeElement.id === "main"])"""
_RESTORE = """([session, local]) => {
    for (const [area, entries] of [[sessionStorage, session], [localStorage, local]]) {
        area.clear();
        Object.assign(area, entries);
    }
}"""


def unfolded(user):
    while user.page.evaluate(_OPEN_FOLDS):
        user.settle()


def fill_the_forms(user):
    for field in user.page.locator(".form input[name][type=text]:visible, .form input[name]:not([type]):visible").all():
        field.fill("7")
    for cells in user.page.locator("[name=pasted]").all():
        cells.fill(outbreaks.weekly_csv(outbreaks.WAVE[:6]))


def prepare(user, page, file):
    """Brings out the buttons that a page has only once it has been used."""
    if page in ("start", "fit"):
        user.upload("Upload a file", file)
    if page == "start":
        user.type("People who live there", "500000")
    if page == "compare":
        user.type("Name for this scenario", "Masks")
    if page == "lessons":
        unfolded(user)
        user.choose("The answer is", "Total cases")
        user.type("Your question", "How many?")


@pytest.fixture(scope="module")
def pressed():
    """The header's and the panel's buttons are on every page, and are pressed on the first."""
    return set()


@pytest.mark.parametrize("page", registry.pages())
def test_every_button_does_something_and_is_not_refused(user, page, pressed, tmp_path):
    (file := tmp_path / "town.csv").write_text(outbreaks.town_csv())
    events = []
    for kind in ("download", "filechooser"):
        user.page.on(kind, lambda event: events.append(event))
    user.page.on("dialog", lambda dialog: dialog.accept())
    user.page.add_init_script("window.print = () => (top.sessionStorage.printed = 1)")
    user.open(f"{page}?{SCENARIO}{VIEWS.get(page, '')}")
    prepare(user, page, file)
    unfolded(user)
    address, stored = user.page.url, user.page.evaluate("[{...sessionStorage}, {...localStorage}]")
    buttons = [one for one in dict.fromkeys(user.page.evaluate(_BUTTONS)) if one not in pressed]
    for selector in buttons:
        if user.page.url != address or not user.page.locator(f"{selector}:visible").count():
            user.page.evaluate(_RESTORE, stored)
            user.page.evaluate(
                "(url) => (history.pushState(null, '', url), dispatchEvent(new Event('popstate')))", address
            )
            unfolded(user.settle())
        if "data-submit" in selector or "dataPasted" in selector:
            fill_the_forms(user)
        if "my-lesson-add" in selector:
            user.choose("The answer is", "Total deaths")
        if "restart" in selector:
            user.drag("Education", 40)
        before = len(events), user.page.evaluate(_SEEN)
        user.page.locator(f"{selector}:visible").first.evaluate("(button) => button.click()")
        try:
            user.until(lambda before=before: (len(events), user.page.evaluate(_SEEN)) != before)
        except AssertionError:
            pytest.fail(f"{selector} did nothing.")
        if len(events) == before[0]:
            user.settle()
        assert not user.page.locator("#messages :is(.refusal, .offline)").all_inner_texts(), selector
        assert "cannot be shown" not in user.finding, selector
        user.page.evaluate("document.getElementById('messages').replaceChildren()")
        pressed.add(selector)


def take_to_its_end(user, steps):
    for _ in range(steps):
        user.press("Reveal the answer")
        assert "Answer:" in user.text("#lesson-answer")
        assert user.page.locator("#lesson-figure :is(.js-plotly-plot, table)").count()
        user.press(re.compile("^(Next step|Next lesson|Finish)$"))
        assert not user.messages


def test_every_lesson_is_taken_to_its_end_and_the_last_finishes_on_the_list(user):
    user.open(f"lessons?lesson={next(iter(LESSONS))}")
    for lesson in LESSONS.values():
        assert user.keys["lesson"] == lesson.id
        take_to_its_end(user, len(lesson.steps))
    assert user.finding.startswith("Predict what an outbreak will do")


def test_a_teachers_link_has_the_title_that_was_just_typed_and_its_lesson_finishes(visitor):
    teacher = visitor().open("lessons?v=2&preset=covid-19&set.c_m=0.5")
    prepare(teacher, "lessons", None)
    teacher.field("The lesson's title").fill("Masks in Year 9")
    teacher.press("Copy the lesson's link")
    teacher.until(lambda: "Link copied" in teacher.messages)
    student = visitor().open(teacher.page.evaluate("navigator.clipboard.readText()"))
    assert student.finding == "Masks in Year 9"
    take_to_its_end(student, 1)
    assert "lesson" not in student.keys


def test_reveal_in_a_presentation_keeps_the_typed_prediction(user):
    user.open("lessons?lesson=education").visit("Present")
    user.field("Your prediction (%)").fill("12")
    user.page.locator("#present-keys").get_by_role("button", name="Reveal").click()
    assert "You predicted 12%" in user.settle().text("#lesson-answer")


def test_reset_in_an_embedded_scenario_returns_to_the_teachers_even_after_a_reload(user):
    teachers = user.open("embed?v=2&preset=covid-19&set.c_m=0.5&set.psi=0.01").finding
    user.drag("Education", 60)
    user.page.reload()
    assert user.settle().finding != teachers
    user.press("Reset")
    assert (user.finding, user.keys["set.c_m"]) == (teachers, "0.5")


@pytest.mark.parametrize("delay", [0, 600])
def test_a_button_does_not_act_on_the_old_value_of_a_box_that_it_finds_refused(user, delay):
    user.open("compare?v=2&preset=covid-19")
    user.field("Name for this scenario").fill("Too many masks")
    user.page.locator("input[aria-label^=Masks]").fill("150")
    user.page.get_by_role("button", name="Save and compare").click(delay=delay)
    assert "out of range" in user.settle().messages
    assert "Too many masks" not in user.text("#saved")
    user.press("Save and compare")
    assert "Too many masks" in user.text("#saved")


def test_a_map_stays_under_the_finger_while_its_headline_grows_and_shrinks(visitor):
    phone = visitor(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    phone.open("maps?v=2&preset=influenza")
    heights = set()
    for x, y in ((0.03, 0.9), (0.004, 0.1), (0.045, 0.3), (0.02, 0.98)):
        where = phone.point_at("map", x, y)
        top = phone.page.locator("#map .plot").bounding_box()["y"]
        phone.page.touchscreen.tap(*where)
        phone.until(lambda x=x: phone.keys.get("set.psi") == str(x))
        phone.settle()
        heights.add(phone.page.locator("#finding h1").bounding_box()["height"])
        assert phone.page.locator("#map .plot").bounding_box()["y"] == pytest.approx(top, abs=1.5)
        assert f"cut risk by {y:.0%}" in phone.page.locator("#map .plot").get_attribute("data-readout")
    assert len(heights) > 1
