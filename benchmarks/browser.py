"""What a user waits for, in headless Chromium: a slider's answer, a drag, and the first visit."""

import statistics
import sys
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measure import show
from tests.servers import BROWSER_FLAGS, browser_path, running_server

BARE = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", "benchmarks.bare_app:server"]

_MOVE = """(x, y) => document.dispatchEvent(new MouseEvent("mousemove", {clientX: x, clientY: y, bubbles: true}))"""
_LATENCIES = f"""async ([card, x, y]) => {{
    const plot = document.querySelector(`#${{card}} .js-plotly-plot`), times = [];
    for (let i = 1; i <= 30; i++) {{
        const drawn = new Promise((done) => plot.once("plotly_afterplot", done)), began = performance.now();
        ({_MOVE})(x + 3.1 * i, y);
        await drawn;
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        times.push(performance.now() - began);
        await new Promise((done) => setTimeout(done, 120 + 7 * (i % 5)));
    }}
    return times;
}}"""
_PAINT_RATE = f"""async ([card, x, y]) => {{
    let paints = 0;
    document.querySelector(`#${{card}} .js-plotly-plot`).on("plotly_afterplot", () => paints++);
    const began = performance.now();
    for (let now = 0; now < 3000; now = performance.now() - began) {{
        ({_MOVE})(x + 100 * Math.sin(now / 400), y);
        await new Promise(requestAnimationFrame);
    }}
    return paints / ((performance.now() - began) / 1000);
}}"""


def opened(browser: Browser, url: str, card: str) -> Page:
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.goto(url)
    page.wait_for_selector(f"#{card} .js-plotly-plot .main-svg")
    page.wait_for_timeout(2500)
    return page


def dragged(page: Page, script: str, card: str, slider: str = "Education rate") -> list[float]:
    box = page.get_by_role("slider", name=slider).bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.wait_for_timeout(500)
    result = page.evaluate(script, [card, x, y])
    page.mouse.up()
    page.wait_for_timeout(1500)
    return result if isinstance(result, list) else [result]


def latency(browser: Browser, url: str) -> list[float]:
    with opened(browser, url, "main-chart") as page:
        return dragged(page, _LATENCIES, "main-chart")[5:]


def drags(browser: Browser, url: str) -> None:
    for name, path, card, slider in (
        ("Explore", "", "main-chart", "Education rate"),
        ("R_c map", "maps", "map", "Fatigue"),
    ):
        with opened(browser, url + path, card) as page:
            show(f"paints in a drag, {name}", dragged(page, _PAINT_RATE, card, slider)[0], "a second", least=10)
    with opened(browser, url, "main-chart") as page:
        slow = {"offline": False, "latency": 200, "downloadThroughput": -1, "uploadThroughput": -1}
        session = page.context.new_cdp_session(page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", slow)
        show("paints in a drag, with 200 ms of delay", dragged(page, _PAINT_RATE, "main-chart")[0], "a second")
        thumb = float(page.get_by_role("slider", name="Education rate").get_attribute("aria-valuenow") or "nan")
        linked = float(parse_qs(urlsplit(page.url).query).get("scale.psi", ["1"])[0])
        show("the last value less that in the address, with the delay", abs(thumb - linked), most=0)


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
        rounds = [(latency(browser, bare.url), latency(browser, own.url)) for _ in range(2)]
        least, explore = (statistics.median(first + second) for first, second in zip(*rounds, strict=True))
        show("input to paint, a bare Dash page (median)", least, "ms")
        show("input to paint, Explore (median)", explore, "ms")
        show("Explore over the bare page", explore / least, "×", most=1.3)
        drags(browser, own.url)
        transfers(browser, own.url)
