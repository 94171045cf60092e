"""Reading large files: time against pandas, and memory against the file's size."""

import io
import json
import tracemalloc
from collections.abc import Callable
from datetime import date, timedelta

import numpy as np
import pandas as pd

from benchmarks.measure import seconds, show
from epiheed.use_cases.reading import read
from model_core.data.form import Choices


def run() -> None:
    print("Reading a file")
    _compare("A list of a million cases", _cases, 1_000_000, Choices(), pd.read_csv)
    _compare("A million rows of counts", _counts, 1_000_000, Choices(region="District 7"), pd.read_csv)
    _compare("200,000 JSON records", _records, 200_000, Choices(region="District 7"), pd.read_json)


def _compare(
    what: str, make: Callable[[int], bytes], rows: int, choices: Choices, peer: Callable[[io.BytesIO], object]
) -> None:
    large, small = make(rows), make(rows // 10)
    assert read(small, choices).series
    taken = seconds(lambda: read(large, choices), 2)
    show(what, taken, "s")
    show("  times as long as pandas takes to load it", taken / seconds(lambda: peer(io.BytesIO(large)), 2))
    show("  times as long as a tenth of it", taken / seconds(lambda: read(small, choices), 2), most=13)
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
