"""The dashboard as a user drives it."""

import io
from urllib.parse import parse_qsl, urlsplit

import pandas as pd

_CHARTS_DRAWN = """() => document.body.dataset.busy === "false" && !document.body.dataset.held
    && document.getElementById("finding")
    && [...document.querySelectorAll(".dash-graph")].every((graph) =>
        !graph.classList.contains("dash-graph--pending") && graph.querySelector(".js-plotly-plot")?._fullData)"""


class Dashboard:
    def __init__(self, page, url):
        self.page = page
        self.url = url
        self.errors = []
        self.foreign_requests = []
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", self._note_host)

    def _note_host(self, request):
        if request.url.startswith("http") and urlsplit(request.url).netloc != urlsplit(self.url).netloc:
            self.foreign_requests.append(request.url)

    def open(self, address=""):
        self.page.goto(address if address.startswith("http") else self.url + address)
        return self.settle()

    def settle(self):
        """Waits until what the user did has been sent, answered and drawn."""
        for _ in range(2):
            self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 80)))")
            while not self.page.evaluate(f"Boolean(({_CHARTS_DRAWN})())"):
                self._wait()
        self._waited = 0
        return self

    _waited = 0

    def _wait(self):
        self._waited += 1
        assert self._waited < 900, f"The page never settled. Errors: {self.errors}"
        self.page.wait_for_timeout(50)

    def until(self, condition):
        while not condition():
            self._wait()
        self._waited = 0

    @property
    def keys(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def finding(self):
        return self.page.locator("#finding h1").inner_text()

    @property
    def messages(self):
        return self.page.locator("#messages").inner_text()

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def field(self, label):
        return self.page.locator("input, textarea").and_(self.page.get_by_label(label, exact=True))

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")
        self.settle()

    def choose(self, label, option):
        self.field(label).click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()
        self.settle()

    def unfold(self, title):
        self.page.locator("summary", has_text=title).first.click()
        self.settle()

    def visit(self, page):
        header = self.page.get_by_role("navigation")
        if not header.get_by_role("link", name=page).is_visible():
            header.locator("summary").click()
        header.get_by_role("link", name=page).click()
        self.settle()

    def back(self):
        self.page.evaluate("history.back()")
        self.settle()

    def forward(self):
        self.page.evaluate("history.forward()")
        self.settle()

    def grab(self, label):
        """Presses the mouse on a slider's thumb, and returns a function that moves it by some pixels."""
        thumb = self.page.get_by_role("slider", name=label)
        thumb.scroll_into_view_if_needed()
        box = thumb.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        return lambda pixels: self.page.mouse.move(x + pixels, y, steps=4)

    def release(self):
        self.page.mouse.up()
        self.settle()

    def drag(self, label, pixels):
        self.grab(label)(pixels)
        self.release()

    def plotted(self, card, expression):
        """Evaluates JavaScript on `plot`, the Plotly element of a card."""
        return self.page.locator(f"#{card} .js-plotly-plot").evaluate(f"(plot) => {expression}")

    def curve(self, card, trace=-1):
        return self.plotted(card, f"Array.from(plot._fullData.at({trace}).y, (y) => (isNaN(y) ? null : y))")

    def played(self, card):
        """The curve of the frame on show, read back through the chart's axes. Empty if there is none."""
        return self.plotted(
            card,
            """{ const path = plot.closest(".plot").querySelector(".frames path")?.getAttribute("d") ?? "";
            return [...path.matchAll(/ ([-\\d.]+)/g)].map(([, y]) => plot._fullLayout.yaxis.p2d(Number(y))); }""",
        )

    def point_at(self, card, x, y):
        """Moves the mouse to a chart's x and y, and returns where that is in the window."""
        self.page.locator(f"#{card} .plot").scroll_into_view_if_needed()
        left, top = self.plotted(
            card,
            f"""{{ const box = plot.getBoundingClientRect(), {{xaxis, yaxis}} = plot._fullLayout;
            return [box.left + xaxis._offset + xaxis.d2p({x!r}), box.top + yaxis._offset + yaxis.d2p({y!r})]; }}""",
        )
        self.page.mouse.move(left, top)
        self.until(lambda: self.page.locator(f"#{card} .hoverlayer text").count())
        return left, top

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).first.click()
        return started.value

    def csv(self, title):
        return pd.read_csv(io.BytesIO(self.download(f"Download CSV: {title}").path().read_bytes()))

    def upload(self, name, path):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=name).first.click()
        chooser.value.set_files(path)
        self.page.wait_for_timeout(200)
        self.settle()

    @property
    def controls(self):
        """Every visible field's value."""
        return self.page.locator("input:visible").evaluate_all("(all) => all.map((i) => [i.value, i.checked])")
