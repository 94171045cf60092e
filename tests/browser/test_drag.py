"""What is shown while a slider is held, and after it is let go."""

import numpy as np
import pytest

import epiheed

EDUCATION = "Education rate (ψ)"
WAVE = "v=1&preset=us-2020-first-wave"
LIVE = """(all) => Object.fromEntries(all.map((one) => [one.dataset.live, one.value ?? one.innerHTML]))"""
SHARE_ALIKE = """async (images) => {
    const [one, other] = await Promise.all(images.map(async (bytes) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
        const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
        pen.drawImage(image, 0, 0);
        return new Uint32Array(pen.getImageData(0, 0, image.width, image.height).data.buffer);
    }));
    return one.filter((pixel, i) => pixel === other[i]).length / one.length;
}"""


def live(user, only=""):
    """The texts that a frame may replace."""
    return user.page.locator(f"[data-live]{only}").evaluate_all(LIVE)


def moved(user, move, pixels):
    """Moves the thumb, and waits for its frame."""
    before = user.field(EDUCATION).input_value()
    move(pixels)
    thumb = user.page.get_by_role("slider", name=EDUCATION)
    user.until(lambda: before != user.field(EDUCATION).input_value() == thumb.get_attribute("aria-valuenow"))


def test_the_chart_follows_a_slider_before_it_is_released_and_its_axis_holds_still(user):
    user.open(f"?{WAVE}")
    axis = user.plotted("main-chart", "plot._fullLayout.yaxis.range")
    assert max(user.curve("main-chart")) == pytest.approx(1813, abs=1)

    moved(user, user.grab(EDUCATION), -4)
    assert max(user.played("main-chart")) > 2 * 1813
    assert user.plotted("main-chart", "plot._fullLayout.yaxis.range") == axis
    assert "set.psi" not in user.keys

    user.release()
    assert user.played("main-chart") == []
    assert user.keys["set.psi"] == user.field(EDUCATION).input_value()
    assert user.plotted("main-chart", "plot._fullLayout.yaxis.range[1]") > max(user.curve("main-chart"))


@pytest.mark.parametrize("view", ["", "&log=1"])
def test_a_frames_curve_lies_where_the_axes_put_that_values_deaths(user, view):
    user.open(f"?{WAVE}{view}")
    moved(user, user.grab(EDUCATION), 4)
    scenario = epiheed.load("us-2020-first-wave").set(psi=float(user.field(EDUCATION).input_value()))
    expected = epiheed.simulate(scenario).daily_deaths.to_numpy()[-100:]
    assert np.array(user.played("main-chart")[-100:]) == pytest.approx(expected, rel=0.005, abs=0 if view else 1)


@pytest.mark.parametrize(
    "address",
    [
        *(f"{page}?{WAVE}&sliders=psi" for page in ("", "present", "embed", "tables", "compare")),
        "lessons?lesson=education&lesson.step=1",
    ],
)
def test_once_its_track_has_come_a_drag_needs_no_server_and_its_figures_are_those_of_the_release(user, address):
    user.open(address)
    if address.startswith("lessons"):
        user.press("Reveal the answer")
    move = user.grab(EDUCATION)
    moved(user, move, 20)

    requests, before = [], live(user, "[data-played]")
    user.page.on("request", lambda request: requests.append(request.url))
    for pixels in (30, 12):
        moved(user, move, pixels)
    held, curves = live(user, "[data-played]"), user.page.locator(".frames path").count()
    assert requests == []
    user.release()
    assert curves or address.startswith("tables")  # whose charts may be out of view
    assert before != held
    assert held.items() <= live(user).items()


def test_with_no_server_the_map_is_painted_as_the_release_will_draw_it(user):
    user.open(f"maps?{WAVE}")
    before, move = user.finding, user.grab("Fatigue rate")
    move(20)
    user.until(lambda: user.finding != before)
    requests, before, line = [], user.finding, user.page.locator("#map .frames path").first
    first_line = line.get_attribute("d")
    user.page.on("request", lambda request: requests.append(request.url))
    move(60)
    thumb = user.page.get_by_role("slider", name="Fatigue rate")
    user.until(lambda: user.field("Fatigue rate (ν)").input_value() == thumb.get_attribute("aria-valuenow"))
    user.until(lambda: user.finding != before and line.get_attribute("d") != first_line)
    area = user.page.locator("#map .nsewdrag").bounding_box()
    held, painted = live(user, "[data-played]"), user.page.screenshot(clip=area)
    assert requests == []

    user.release()
    assert not user.page.locator("#map .frames").count()
    assert held.items() <= live(user).items()
    assert user.page.evaluate(SHARE_ALIKE, [list(painted), list(user.page.screenshot(clip=area))]) > 0.95


def test_after_a_drag_the_charts_out_of_view_wait_until_the_user_scrolls_to_them(user):
    user.open(f"?{WAVE}")
    below, before = user.page.locator("#below"), user.curve("chart-1")[-1]
    user.drag(EDUCATION, 20)
    assert (below.get_attribute("aria-busy"), user.curve("chart-1")[-1]) == ("true", before)

    user.page.mouse.move(800, 400)
    user.page.mouse.wheel(0, 300)
    user.until(lambda: user.curve("chart-1")[-1] != before)
    scenario = epiheed.load("us-2020-first-wave").set(psi=float(user.keys["set.psi"]))
    assert user.curve("chart-1")[-1] == pytest.approx(epiheed.simulate(scenario).cumulative_deaths.iloc[-1], rel=1e-6)
    assert below.get_attribute("aria-busy") == "false"


def test_on_a_slow_connection_the_last_of_many_key_presses_wins_and_the_thumb_never_jumps_back(user):
    user.open("?v=1")
    network = user.page.context.new_cdp_session(user.page)
    network.send("Network.enable")
    slow = {"offline": False, "latency": 200, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", slow)
    user.page.get_by_role("slider", name=EDUCATION).focus()
    for _ in range(10):
        user.page.keyboard.press("ArrowRight")
        user.page.wait_for_timeout(70)
    assert user.settle().keys["scale.psi"] == user.field(EDUCATION).input_value() == "1.1"
    assert "178,000 deaths" in user.finding
