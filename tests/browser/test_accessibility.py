from importlib.resources import files

import pytest

import app  # noqa: F401  (which registers the pages)
from epiheed.dashboard.pages.site import registry

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
WCAG = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
CONTRAST = {"type": "rule", "values": ["color-contrast", "link-in-text-block"]}
FOLLOW_A_LINK = """async (url) => (await import("/assets/js/session.mjs")).open(new URL(url))"""
BUSY = "scale.psi=1.1&change.1.start=2020-04-01&change.1.scale.nu=1.5&set.nothing=1&evidence.paper=rivers"


def violations(user, rules):
    found = user.page.evaluate("(runOnly) => axe.run({runOnly, resultTypes: ['violations']})", rules)["violations"]
    serious = [rule for rule in found if rule["impact"] in ("serious", "critical")]
    return [
        (rule["id"], node["html"][:150], node["failureSummary"][-200:])
        for rule in serious
        for node in rule["nodes"][:3]
    ]


def audit(user, path):
    user.page.set_viewport_size({"width": 1366, "height": 768})
    user.page.evaluate(FOLLOW_A_LINK, f"{user.url}{path}?{BUSY}")
    user.settle()
    if path == "fit":
        user.press("Try a practice outbreak")
    if path == "":
        user.unfold("Dates")
    if path in ("model", "lessons"):
        user.unfold("Change this model" if path == "model" else "Make your own lesson")
    found = []
    for scheme, rules in (("light", WCAG), ("dark", CONTRAST)):
        user.page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        user.page.wait_for_selector(f"html[data-mantine-color-scheme={scheme}]")
        found += violations(user.settle(), rules)
    user.page.set_viewport_size({"width": 390, "height": 844})
    user.until(lambda: user.page.evaluate("document.documentElement.scrollWidth") == 390)
    return found


def test_every_page_passes_axe_light_and_dark_and_fits_a_phone(user):
    user.open("?v=1").page.evaluate(AXE)
    assert {path: audit(user, path) for path in registry.pages()} == {path: [] for path in registry.pages()}


def test_the_keyboard_moves_a_slider_that_speaks_its_value_and_keeps_the_focus(user):
    user.open("?v=1&preset=us-2020-first-wave")
    slider = user.page.get_by_role("slider", name="Education rate")
    slider.focus()
    for _ in range(2):
        user.page.keyboard.press("ArrowRight")
        user.settle()
    assert user.keys["set.psi"] == "0.0289"  # two steps of 0.0005
    assert slider.get_attribute("aria-valuetext") == "0.0289. Half of the unwilling are reached in 24 days"
    assert slider.evaluate("(thumb) => thumb === document.activeElement")
    assert "largest at 1,810 on 28 Apr 2020" in user.page.locator("#main-chart-plot").get_attribute("aria-label")


def test_on_a_phone_a_touch_moves_a_slider_and_a_tooltip_stays_off_the_chart(visitor):
    user = visitor(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    user.open("?v=1&preset=us-2020-first-wave")
    slider, touch = (
        user.page.locator("#levers .mantine-Slider-root").first,
        user.page.context.new_cdp_session(user.page),
    )

    def swipe(box, x, right, up):
        for kind, part in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            point = {"x": box["x"] + x + part * right, "y": box["y"] + box["height"] / 2 - part * up}
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
            user.page.wait_for_timeout(50)
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return user.settle().keys

    assert float(swipe(slider.get_by_role("slider").bounding_box(), 12, 60, 0)["set.psi"]) > 0.05
    assert user.keys == swipe(slider.bounding_box(), 300, 0, 60)  # which only scrolls the panel
    slider.tap(position={"x": 60, "y": 6})
    assert float(user.settle().keys["set.psi"]) == pytest.approx(0.032, abs=0.004)

    user.page.locator("#main-chart .plot").tap()
    user.until(lambda: "Baseline" in (user.page.locator("#main-chart-plot").get_attribute("data-readout") or ""))
    user.page.locator("#main-chart .plot").hover()  # a tap's own tooltip may be gone by now
    assert (
        user.page.locator("#main-chart .hoverlayer .legend").evaluate("(box) => getComputedStyle(box).opacity") == "0"
    )
