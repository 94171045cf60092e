import json
from datetime import date, timedelta

from tests.promises.test_version_1 import fixture
from tests.servers import free_port, running_server

EDUCATION = "Education rate (ψ)"


def test_a_copied_link_shows_the_same_in_a_fresh_browser_on_a_restarted_server_under_a_prefix(visitor):
    settings, port = {"EPIHEED_URL_PREFIX": "/health/epiheed", "EPIHEED_WORKERS": "1"}, free_port()
    with running_server(settings, port) as first:
        sender = visitor(first.url).open("?v=1")
        sender.drag(EDUCATION, 30)
        sender.choose("Sliders act on", "Period 2")
        sender.type("Fatigue rate (ν)", "0.0333")
        sender.visit("Tables")
        sender.type("Steps in percent", "-5, 15")
        sender.press("Copy link")
        link = sender.page.evaluate("navigator.clipboard.readText()")
        assert link == sender.page.url
        assert link.startswith(f"http://127.0.0.1:{port}/health/epiheed/tables?v=1&")
        assert "opens on this computer only" in sender.messages
        numbers = sender.csv("Total deaths")
    with running_server({"DASH_REQUESTS_PATHNAME_PREFIX": "/health/epiheed/", "EPIHEED_WORKERS": "1"}, port) as second:
        reader = visitor(second.url).open(link)
        assert reader.controls == sender.controls
        assert reader.text("main") == sender.text("main")
        assert reader.csv("Total deaths").equals(numbers)
        assert reader.page.url == link

        direct = visitor(second.url)  # with no proxy to put it under its prefix
        direct.page.goto(link.replace("/health/epiheed", ""), wait_until="commit")
        direct.page.wait_for_url(link)
        assert direct.settle().finding == sender.finding
        direct.errors.clear()  # Dash Pages complains of the first address before the page has left it


def test_back_and_forward_step_through_gestures_and_pages(user):
    user.open("?v=1")
    entries, start = user.page.evaluate("history.length"), user.finding
    move = user.grab(EDUCATION)
    for pixels in (10, 25, 40):
        before = user.finding
        move(pixels)
        user.until(lambda before=before: user.finding != before)
    user.release()
    dragged, factor = user.finding, user.keys["scale.psi"]
    user.type("Fatigue rate (ν)", "1.2")
    user.visit("Maps")
    assert user.page.evaluate("history.length") == entries + 3
    assert user.field(EDUCATION).input_value() == factor

    user.back()
    user.back()
    assert (user.finding, user.field("Fatigue rate (ν)").input_value()) == (dragged, "1")
    user.back()
    assert (user.finding, user.field(EDUCATION).input_value()) == (start, "1")
    assert user.page.get_by_role("slider", name=EDUCATION).get_attribute("aria-valuenow") == "1"
    user.forward()
    assert (user.finding, user.keys["scale.psi"]) == (dragged, factor)
    assert user.page.evaluate("history.length") == entries + 3


def test_a_link_that_cannot_be_read_whole_says_so_and_stays_in_the_address_bar(user):
    user.open("?v=1&preset=us-2019&scale.psi=1.1&set.omega=high&utm_source=mail")
    problems = user.text("#link-problems")
    assert "“us-2019” is not a preset" in problems
    assert "set.omega" in problems
    assert "utm_source" not in problems
    assert "178,000 deaths" in user.finding
    assert user.keys["preset"] == "us-2019"

    user.type(EDUCATION, "1.2")
    assert user.text("#link-problems") == ""
    assert user.keys == {"v": "1", "preset": "us-2020", "scale.psi": "1.2"}


def test_a_scenario_too_large_for_a_link_is_kept_and_offered_as_a_file(user, visitor, tmp_path):
    days = [str(date(2020, 2, 1) + timedelta(n)) for n in range(100)]
    changes = [{"start": day, "end": day, "scale": {"psi": 1.123456789, "nu": 0.987654321}} for day in days]
    (path := tmp_path / "large.json").write_text(json.dumps({"version": 1, "preset": "us-2020", "changes": changes}))
    user.open("?v=1")
    user.unfold("Scenario file")
    user.upload("Open file", path)
    assert "The address no longer holds this scenario" in user.text("main")
    finding = user.finding

    user.page.reload()
    assert user.settle().finding == finding
    assert json.loads(user.download("Save it as a file").path().read_bytes())["changes"] == changes
    assert "does not hold its scenario" in visitor().open(user.page.url).text("#link-problems")


def test_a_copied_link_takes_the_weekly_reports_to_a_fresh_browser_only_once_the_box_is_ticked(visitor):
    def copied():
        return sender.page.evaluate("navigator.clipboard.readText()")

    def has_dots(user):
        return user.page.locator(".legend").get_by_text("Reported", exact=True).count() > 0

    sender = visitor().open("fit" + fixture("links-packed-3.json")["with_reports"])
    sender.press("Copy link")
    box = sender.page.get_by_role("checkbox", name="Include the weekly reports")
    box.uncheck()
    sender.until(lambda: "reports=" not in copied())
    assert (copied(), has_dots(sender.open(sender.page.url))) == (sender.page.url, True)
    reader = visitor().open(copied())
    assert (reader.finding, has_dots(reader)) == (sender.finding, False)
    reader.press("Copy link")
    assert reader.page.locator("#messages input").count() == 0

    sender.press("Copy link")
    box.check()
    sender.until(lambda: "reports=" in copied())
    assert has_dots(reader.open(copied()))
