"""What people do that a test would not think of: they translate a page, click twice, and type ahead."""

import pytest

EDUCATION = "Education rate (ψ)"
WAVE = "v=1&preset=us-2020-first-wave"
TRANSLATE = """() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), found = [];
    while (texts.nextNode()) found.push(texts.currentNode);
    for (const text of found) {
        if (!text.data.trim() || text.parentElement.closest("font, script, style, svg")) continue;
        const [outer, inner] = [document.createElement("font"), document.createElement("font")];
        inner.textContent = text.data;
        outer.append(inner);
        text.replaceWith(outer);
    }
}"""


def test_figures_stay_right_in_a_translated_page(user):
    user.open(f"?{WAVE}").page.evaluate(TRANSLATE)
    assert "131,000" in user.text("#key-figures .value font >> nth=0")
    user.type(EDUCATION, "0.02")
    assert user.text("#key-figures .value >> nth=0").startswith("3,240,000")
    assert "3,240,000 deaths" in user.finding


@pytest.mark.parametrize(
    "page", ["", "maps", "tables", "compare", "plan", "model", "sensitivity", "briefing", "present"]
)
def test_a_translated_page_reads_as_a_fresh_one_after_a_typed_value_and_a_drag(user, page):
    user.open(f"{page}?{WAVE}&sliders=psi&sens.samples=50&set.psi=0.03").page.evaluate(TRANSLATE)
    user.type(EDUCATION, "0.02")
    user.page.evaluate(TRANSLATE)
    user.drag(EDUCATION, 25)
    user.page.locator("#below").evaluate("(below) => below.scrollIntoView()")
    user.until(lambda: user.page.locator("#below").get_attribute("aria-busy") != "true")
    translated = user.settle().text(".frame").split()
    user.page.reload()
    assert translated == user.settle().text(".frame").split()


@pytest.mark.parametrize("pause", [0, 400], ids=["quick", "after the page has changed"])
def test_a_double_click_acts_once(user, pause):
    def twice(name):
        button = user.page.get_by_role("button", name=name).first
        button.hover()
        for count in (1, 2):
            user.page.mouse.down(click_count=count)
            user.page.mouse.up(click_count=count)
            user.page.wait_for_timeout(pause)
        return [key for key in user.settle().keys if key.startswith("change.") and ".scale." in key]

    user.open(f"?{WAVE}")
    assert twice("Double education for six weeks") == ["change.1.scale.psi"]
    user.press("A gathering for three days")
    assert twice("Remove change 1") == ["change.1.scale.beta"]


def test_the_focus_and_what_is_being_typed_outlast_the_answer_to_an_earlier_edit(user):
    user.open(f"compare?{WAVE}")
    user.field("Name for this scenario").fill("Kano")
    held = []
    user.page.route("**/_dash-update-component*", lambda route: held.append(route))
    user.field(EDUCATION).fill("0.02")
    user.field("Fatigue rate (ν)").fill("0.0")
    user.until(lambda: held)
    user.page.unroute("**/_dash-update-component*")  # which lets the request go
    user.until(lambda: "3,240,000" in user.finding)

    user.page.keyboard.type("3\n")
    assert user.settle().keys["set.nu"] == "0.03"
    assert user.field("Fatigue rate (ν)").evaluate("(box) => box === document.activeElement")
    assert user.field("Name for this scenario").input_value() == "Kano"
