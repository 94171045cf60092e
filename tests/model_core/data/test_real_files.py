import json
from itertools import pairwise
from pathlib import Path

import pytest

from epiheed.use_cases.reading import read
from model_core.data.form import Choices

LAYOUTS = Path(__file__).parents[4] / "shared" / "layouts"
if not LAYOUTS.is_dir():
    pytest.skip("The publishers' files are not beside this checkout.", allow_module_level=True)
FILES = json.loads((LAYOUTS / "expected.json").read_text())["files"]
KINDS = {"cumulative": "cumulative", "incident": "new", "prevalence": "current"}


@pytest.mark.parametrize("expected", FILES, ids=lambda expected: expected["file"])
def test_a_publishers_file_reads_right_given_only_what_to_read(expected):
    content = (LAYOUTS / expected["file"]).read_bytes()
    column = None if expected["column"].startswith("(") else expected["column"]
    reading = read(content, Choices(column=column, region=expected["region"], sheet=expected.get("sheet")))
    assert reading.problem == ""
    series = reading.series
    assert series.kind == KINDS[expected["kind"]]
    assert reading.choices.region_column == expected.get("region_column", reading.choices.region_column)
    assert [str(series.dates[0]), str(series.dates[-1])] == [expected["first_date"], expected["last_date"]]
    assert (len(series.dates), series.values[-1]) == (expected["n_observations"], expected["last_value"])
    steps = series.values
    if series.kind == "cumulative":
        steps = [b - a for a, b in pairwise((0, *series.values))]
    if series.kind != "current":
        assert sum(steps) == expected["final_cumulative"]
    assert {str(day): n for day, n in zip(series.dates, steps, strict=True) if n < 0} == expected["negative_steps"]
    assert read(content, reading.choices).series == series
