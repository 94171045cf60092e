import io
import json
import sys

import pandas as pd
import pytest

import epiheed
from epiheed.cli import main
from tests import outbreaks
from tests.outbreaks import WAVE


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """The exit code, the output and the notes of a command, in a folder that has these files."""
    monkeypatch.chdir(tmp_path)

    def command(line, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["epiheed", *(line.split() if isinstance(line, str) else line)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capfd.readouterr()

    return command


LINES = outbreaks.weekly_csv(WAVE[:14]).splitlines(keepends=True)


@pytest.fixture
def fitted(run):
    return run("fit covid-19 old --json", old="".join(LINES[:12]))[1]


def test_an_update_prints_what_a_fit_does_and_takes_that_as_its_scenario(run, fitted):
    code, output, notes = run("update ./last new --today 2025-06-23", last=fitted, new="".join(LINES))
    result, fresh = json.loads(output), json.loads(run("fit covid-19 new --json --today 2025-06-23")[1])
    assert (code, result.keys(), result["estimates"]) == (0, fresh.keys(), fresh["estimates"])
    assert f"Reported: {WAVE[12]}" in notes


@pytest.mark.parametrize(
    "lines",
    [LINES[:10], [LINES[0], *LINES[13:]], outbreaks.weekly_csv([900, 5, 700] * 5)],
    ids=["older", "gap", "other"],
)
def test_a_doubtful_file_exits_with_2_and_prints_no_scenario(run, fitted, lines):
    code, output, notes = run("update ./last new", last=fitted, new="".join(lines))
    assert (code, output, "? To go on all the same, give --confirm." in notes) == (2, "", True)
    assert run("update ./last new --confirm")[0] == 0


def test_a_region_named_like_a_formula_stays_text_and_a_doubtful_name_has_a_flag(run):
    reports = outbreaks.districts_csv(2).replace("District 1", "=1+1").replace("District 2", "Marlowe")
    reports = pd.read_csv(io.StringIO(reports)).drop(columns="population").to_csv(index=False)
    files = {"scenario": json.dumps(outbreaks.with_options()), "reports": reports, "people": "=1+1,9e4\nMarlow,8e4"}
    line = "districts ./scenario reports --populations people --budget 100,000"
    code, _, notes = run(line, **files)
    assert (code, "“Marlow” (80,000)?\n  Say which with --match" in notes) == (2, True)
    code, output, notes = run(f"{line} --match Marlowe=Marlow")
    table = pd.read_csv(io.StringIO(output)).set_index("region")
    assert table.population.to_dict() == {"'=1+1": 90_000, "Marlowe": 80_000}
    assert epiheed.load(table.link["'=1+1"]).name == "Cholera in =1+1"
    assert "do not infect each other" in notes
