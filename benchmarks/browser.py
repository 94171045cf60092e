"""What a user waits for, in headless Chromium: a drag, a typed edit, a change of page, and the first visit."""

import math
import statistics
import sys
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import options
from benchmarks.measure import show
from model_core.scenario import links
from tests.servers import BROWSER_FLAGS, browser_path, running_server

BARE = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", "benchmarks.bare_app:server"]
EDUCATION = "Education: reached in a month"
MASKS = "Masks"
CHARTS = {
    "Maps": ["map"],
    "Explore": ["main-chart", "by-lever", "chart-1", "chart-2", "chart-3", "chart-4"],
    "Tables": ["curves-1", "curves-2"],
}
_TURNS, _WARMING_UP = 34, 3
_PROBES = Path(__file__).with_name("probes.mjs")


def opened(browser: Browser, url: str) -> Page:
    page = browser.new_context(viewport={"width": 1366, "height": 768}, bypass_csp=True).new_page()
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot .main-svg")
    page.add_script_tag(path=_PROBES, type="module")
    page.wait_for_timeout(2500)
    return page


def probe(page: Page, name: str, *arguments: object) -> Any:
    return page.evaluate("([name, given]) => window.probes[name](...given)", [name, arguments])


def dragged(page: Page, slider: str = EDUCATION) -> dict[str, float]:
    """The mouse comes to the thumb, takes it a third of a second later, and sweeps it for three seconds."""
    box = page.get_by_role("slider", name=slider).bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.wait_for_timeout(330)
    page.mouse.down()
    counted: dict[str, float] = probe(page, "sweep", x, y)
    page.mouse.up()
    page.wait_for_timeout(1500)
    return counted


def delay(page: Page, milliseconds: int) -> None:
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    slow = {"offline": False, "latency": milliseconds, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", slow)


def drags(browser: Browser, url: str) -> None:
    on_explore = 0.0
    for milliseconds in (0, 200):
        with opened(browser, url) as page:
            delay(page, milliseconds)
            counted, what = dragged(page), f"a drag on Explore, {milliseconds} ms of delay"
            show(f"{what}: frames", counted["frames"], "a second")
            show(f"{what}: new answers, of 60 a second", 100 * counted["answers"] / 60, "%", least=80)
            on_explore = counted["answers"]
            thumb = float(page.get_by_role("slider", name=EDUCATION).get_attribute("aria-valuenow") or "nan")
            rate = float(parse_qs(urlsplit(page.url).query).get("set.psi", ["0"])[0])
            linked = round(100 * (1 - math.exp(-30 * rate)), 2)
            show(f"{what}: the last value less the address's", abs(thumb - linked), most=0)
    for path in ("present", "tables", "compare", "maps"):
        with opened(browser, url + path) as page:
            show(f"new answers in a drag on {path.title()}", dragged(page)["answers"], "a second", least=10)
    setting = options.fitted()
    campaigns = links.to_query(setting.replace(options=options.five_options(setting)), {"bands": "1"})
    for what, path, slider in (
        ("the map, along an axis", "maps", EDUCATION),
        ("the map's field", "maps", MASKS),
        ("the map's day", "maps", "Campaign day"),
        ("an audience, with a fit and five options", f"?{campaigns}", "Audience"),
    ):
        with opened(browser, url + path) as page:
            delay(page, 200)
            share = dragged(page, slider)["answers"] / on_explore
            show(f"{what}, 200 ms of delay: of Explore's answers", 100 * share, "%", least=70)
    for slider in ("Starting on", "Lasting"):  # whose stops are too far apart to give an answer in every frame
        with opened(browser, f"{url}?{campaigns}&chosen=c_m+media") as page:
            delay(page, 200)
            counted = dragged(page, slider)
            show(
                f"“{slider}”, 200 ms of delay: stops shown",
                100 * counted["answers"] / counted["stops"],
                "%",
            )


def typed(page: Page, turn: int) -> list[float]:
    page.get_by_role("textbox", name=EDUCATION).fill(str(20 + turn))
    page.wait_for_timeout(300)
    times: list[float] = probe(page, "enter", CHARTS["Explore"])
    return times


def turned(page: Page, name: str) -> list[float]:
    page.wait_for_timeout(400)
    times: list[float] = probe(page, "turnTo", name, CHARTS[name])
    return times


def against_bare(browser: Browser, own: str, bare: str) -> None:
    """The two apps take turns, so that a busy moment slows both."""
    with opened(browser, bare) as least, opened(browser, own) as ours:
        times = {"a typed edit": [(typed(least, turn), typed(ours, turn)) for turn in range(_TURNS)]}
        for name in [*CHARTS] * _TURNS:
            times.setdefault(f"a change to {name}", []).append((turned(least, name), turned(ours, name)))
    medians = {what: _medians(pairs[_WARMING_UP:]) for what, pairs in times.items()}
    changes = [medians[f"a change to {name}"] for name in CHARTS]
    medians["a change of page, on average"] = tuple(map(statistics.mean, zip(*changes, strict=True)))
    for what, (floor, first, last) in medians.items():
        show(f"{what}: a bare Dash app (median)", floor, "ms")
        show(f"{what}: epiheed's first screen", first, "ms")
        show(f"{what}: that over the bare app", first / floor, "×", most=1.3)
        show(f"{what}: its last chart, over the bare app", last / floor, "×")


def _medians(pairs: list[tuple[list[float], list[float]]]) -> tuple[float, ...]:
    """Until the bare app's charts, which it paints at once, and until epiheed's first and last."""
    return tuple(map(statistics.median, zip(*((min(bare), min(own), max(own)) for bare, own in pairs), strict=True)))


def transfers(browser: Browser, url: str) -> None:
    page, sizes = browser.new_context().new_page(), []
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    for visit, most in (("first", 2500), ("repeat", 100)):
        page.goto("about:blank")
        sizes.clear()
        page.goto(url)
        page.wait_for_selector("#main-chart .js-plotly-plot .main-svg")
        page.wait_for_timeout(2000)
        show(f"the {visit} visit transfers", sum(sizes) / 1000, "kB", most=most)
    page.close()


def run() -> None:
    print("Browser")
    with sync_playwright() as playwright, running_server() as own, running_server(command=BARE) as bare:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=BROWSER_FLAGS)
        against_bare(browser, own.url, bare.url)
        drags(browser, own.url)
        transfers(browser, own.url)
