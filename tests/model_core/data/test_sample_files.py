import json
from pathlib import Path

import pytest

from tests.model_core.data.files import reading, settled

FOLDER = Path(__file__).parents[4] / "shared" / "files"
if not FOLDER.is_dir():
    pytest.skip("The sample files are not beside this checkout.", allow_module_level=True)
FILES = json.loads((FOLDER / "expected.json").read_text())
ANSWERS = {
    "survstat_short_first_row.csv": ("first_date", "2031"),
    "week_numbers_year_in_title.csv": ("first_date", "2030"),
    "day_numbers_no_dates.csv": ("first_date", "2031-01-22"),
    "epi_week_of_unknown_system.csv": ("weeks", "iso"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_sample_file_is_read_right_or_asks(name):
    content, flags, rows = (FOLDER / name).read_bytes(), FILES[name]["flags"], FILES[name]["rows"]
    choices = {flag.removeprefix("--"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    if not rows:
        assert reading(content).asks == "column"
        return
    if name in ANSWERS:
        field, answer = ANSWERS[name]
        assert reading(content, interactive=True, **choices).asks == field
        choices[field] = answer
    if name.startswith("ili_"):
        choices["weeks"] = "mmwr"  # which the file does not say
    series = settled(content, **choices).series
    if name != "sheet_a_year.xlsx":  # whose rows are listed by their first days
        series = series.by_last_day
    assert [[str(day), value] for day, value in zip(series.dates, series.values, strict=True)] == rows
