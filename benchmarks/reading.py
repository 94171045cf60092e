"""Reading large files: time against pandas, memory against the file's size, and a changed answer against the first."""

import io
import json
import statistics
import tracemalloc
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

from benchmarks.measure import seconds, show
from epiheed.use_cases.reading import read
from model_core.data.form import Choices
from tests.browser.dashboard import Dashboard
from tests.servers import BROWSER_FLAGS, browser_path, running_server


def run() -> None:
    print("Reading a file")
    _compare("A list of a million cases", _cases, 1_000_000, Choices(), pd.read_csv)
    _compare("A million rows of counts", _counts, 1_000_000, Choices(region="District 7"), pd.read_csv)
    _compare("200,000 JSON records", _records, 200_000, Choices(region="District 7"), pd.read_json)
    with running_server() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=BROWSER_FLAGS)
        for what, make in (("the list", _cases), ("the counts", _counts)):
            files = (make(1_000_000 - shorter) for shorter in range(3))  # so that each is new to the server
            tries = [_on_the_page(Dashboard(browser.new_page(), server.url), content) for content in files]
            show(f"On the page, {what}: the first reading", statistics.median(first for first, _ in tries), "s")
            share = statistics.median(again / first for first, again in tries)
            show("  another answer, as a share of that", share, most=0.333)


def _on_the_page(user: Dashboard, content: bytes) -> tuple[float, float]:
    """The seconds from choosing the file to the first reading or question, and from choosing a region to its line."""
    page = user.open("fit").page
    with TemporaryDirectory() as folder, page.expect_file_chooser() as chooser:
        (path := Path(folder, "large.csv")).write_bytes(content)
        page.get_by_role("button", name="Upload a file").click()
        first = seconds(lambda: (chooser.value.set_files(path), page.locator(".first-rows table").wait_for()), 1)

    def change(region: str) -> float:
        user.settle().field("Region").fill(region)
        option = page.get_by_role("option", name=region, exact=True)
        option.hover()
        is_shown = f"document.querySelector('.read-summary').textContent.includes('{region},')"
        return seconds(lambda: (option.click(), page.wait_for_function(f"() => {is_shown}")), 1)

    again = statistics.median(change(f"District {number}") for number in (11, 12, 13))
    page.close()
    return first, again


def _compare(
    what: str, make: Callable[[int], bytes], rows: int, choices: Choices, peer: Callable[[io.BytesIO], object]
) -> None:
    large, small = make(rows), make(rows // 10)
    assert read(small, choices).series
    works = (lambda: read(large, choices), lambda: peer(io.BytesIO(large)), lambda: read(small, choices))
    taken, by_pandas, a_tenth = np.array([[seconds(work, 1) for work in works] for _ in range(3)]).T  # in turns
    show(what, float(np.median(taken)), "s")
    show("  times as long as pandas takes to load it", float(np.median(taken / by_pandas)))
    show("  times as long as a tenth of it", float(np.median(taken / a_tenth)), most=13)
    tracemalloc.start()
    read(large, choices)
    show("  memory, as a multiple of the file", tracemalloc.get_traced_memory()[1] / len(large), most=10)
    tracemalloc.stop()


def _days(numbers: np.ndarray) -> list[str]:
    return [str(date(2020, 1, 1) + timedelta(number)) for number in numbers.tolist()]


def _cases(rows: int) -> bytes:
    random = np.random.default_rng(1)
    onsets = random.integers(400, size=rows)
    columns = {
        "case_id": [f"C{number}" for number in range(rows)],
        "age": random.integers(90, size=rows),
        "sex": random.choice(["f", "m"], rows),
        "district": [f"District {number}" for number in random.integers(40, size=rows)],
        "date_onset": _days(onsets),
        "date_report": _days(onsets + random.integers(5, size=rows)),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def _table(rows: int) -> pd.DataFrame:
    days, places = np.divmod(np.arange(rows), rows // 1000)
    cases = np.random.default_rng(1).integers(500, size=rows)
    districts = [f"District {number}" for number in places]
    return pd.DataFrame({"date": _days(days), "district": districts, "code": places + 1000, "cases": cases})


def _counts(rows: int) -> bytes:
    return _table(rows).to_csv(index=False).encode()


def _records(rows: int) -> bytes:
    return json.dumps(_table(rows).to_dict("records")).encode()
