import csv
import io
import shlex
import sys
from typing import NamedTuple

import pandas as pd
import pytest

import epiheed
from epiheed.cli import main
from tests.documents import SIR
from tests.model_core.planning.test_options import THREE
from tests.promises.test_version_1 import FIXTURES


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def frame(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out))


@pytest.fixture
def run(monkeypatch, capsys):
    def run(line):
        monkeypatch.setattr(sys, "argv", ["epiheed", *shlex.split(line)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Result(ended.value.code, *capsys.readouterr())

    return run


# Iboi et al., Tables 5 and 6: cumulative deaths at the end of each period, for +10% to +40%.
BASELINE = [132_000, 205_600, 285_100]
PRINTED = {
    "psi": [44_400, 105_300, 178_000, 17_210, 69_160, 136_200, 7_676, 53_060, 115_200, 3_835, 44_410, 102_200],
    "nu": [144_100, 228_800, 325_700, 157_400, 253_200, 370_300, 169_100, 280_600, 420_400, 184_200, 313_200, 478_300],
}


@pytest.mark.parametrize("lever", PRINTED)
def test_the_table_puts_every_printed_cumulative_figure_within_five_percent(run, lever):
    table = run(f"table us-2020 --vary {lever} --by 10,20,30,40").frame
    assert " ".join(table) == "change_percent period_end outcome value difference percent note"
    deaths = table[table.outcome == "cumulative_deaths"]
    assert list(deaths.period_end) == ["2020-07-05", "2020-09-30", "2020-12-08"] * 5
    assert list(deaths.value) == pytest.approx(BASELINE + PRINTED[lever], rel=0.05)


def test_rc_gives_the_printed_figure_for_rivers_state(run):
    (row,) = run("rc rivers-2020-cases").frame.round(4).to_dict("records")
    assert row == {"phase": 1, "start": "2020-03-25", "protected_share": 0, "R_c": 2.3261}


def test_presets_lists_the_papers_settings_and_then_the_diseases(run):
    frame = run("presets").frame
    assert (list(frame), len(frame), frame.id[0]) == (["id", "model", "name"], 16, "us-2020")
    assert list(frame.id[7:]) == [
        "covid-19",
        "influenza",
        "measles",
        "ebola",
        "ebola-sudan",
        "cholera",
        "other",
        "sir",
        "seir",
    ]


def test_csv_holds_the_very_numbers_of_the_python_function(run):
    _, *rows = csv.reader(run("simulate us-2020 --scale psi=1.1 --set omega=0,9").out.splitlines())
    expected = epiheed.simulate(epiheed.load("us-2020").scale(psi=1.1).set(omega=0.9))
    assert [[float(cell) for cell in row[1:]] for row in rows] == expected.drop(columns="date").to_numpy().tolist()
    assert (rows[0][0], rows[-1][0]) == ("2020-01-22", "2020-12-08")


@pytest.mark.parametrize("line", ["rc rivers-2020-cases", "table rivers-2020-cases --vary c_m --by 2000"])
def test_a_terminal_gets_a_rounded_table(run, monkeypatch, line):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    out = run(line).out
    assert "2.3261" in out.split()
    assert "," not in out.splitlines()[0]
    assert "nan" not in out.lower()


def test_flags_act_on_top_of_a_link_and_are_checked_together(run):
    result = run("link '?preset=us-2020&scale.psi=2' --scale psi=+50% --scale omega=2 --set omega=40%")
    assert result.out == "http://127.0.0.1:8050/?v=1&preset=us-2020&set.omega=0.4&scale.psi=3&scale.omega=2\n"
    assert "this computer only" in result.err


def test_steps_may_be_negative(run):
    assert list(run("table us-2020 --vary psi,nu --by -10,5").frame.change_percent.unique()) == [0, -10, 5]


def test_a_map_says_how_many_points_have_no_value(run):
    result = run("map awareness-demo --x c --y r --points 2")
    assert result.frame.R_c.isna().sum() == 1
    assert "1 point has no value" in result.err


def test_a_presets_warnings_go_to_standard_error(run):
    assert "not plausible" in run("rc awareness-2024").err
    for line in ("simulate", "table --vary c_m", "map --x c_m --y f --points 2 --outcome peak_daily_deaths"):
        assert "Nothing here was fitted to deaths" in run(f"{line} rivers-2020").err
    assert "deaths" not in run("map rivers-2020 --x c_m --y f --points 2").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate us2020", "Did you mean us-2020"),
        ("simulate missing.json", "cannot be read"),
        ("simulate us-2020 --set omega=2", "between 0 and 1"),
        ("simulate us-2020 --set omega", "a name and a number"),
        ("simulate us-2020 --set omega=high", "--set omega"),
        ("simulate us-2020 --set psi=1 --set psi=2", "twice"),
        ("simulate us-2020 --scale psi=10%", "two things"),
        ("simulate awareness-demo --set lambda_n=10 --set a=0.9", "overflows"),
        ("rc '?v=99&preset=us-2020'", "newer"),
        ("rc us-2020 --day -1", "campaign day"),
        ("rc us-2020 --day soon", "--day"),
        ("map us-2020 --x psi", "--y"),
        ("map us-2020 --x psi --y omega --points 402", "401"),
        ("map us-2020 --x psi --y omega --phase 4", "phases 1 to 3"),
        ("table us-2020 --vary psi --by ten", "not a number"),
        ("compare covid-19", "no campaigns and no options"),
        ("compare 'v=3&campaigns=psi,media,1.5,2027-02-08,2027-03-21'", "its audience is 1.5"),
        ("compare 'v=3&campaigns=psi,media,1,2027-02-08,2027-03-21' --budget much", "--budget"),
        ("serve --port 0", "--port"),
        ("forecast", "No such command"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_prints_no_result(run, line, cause):
    result = run(line)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_the_version_is_shown(run):
    assert run("--version") == (0, f"epiheed {epiheed.__version__}\n", "")


def test_the_flags_give_a_scenario_its_place_and_dates(run):
    flags = "--population 21,492 --start 2025-01-15 --end 2025-06-30 --today 2025-03-20"
    days = run(f"simulate measles {flags}").frame
    assert (days.date.iloc[0], days.date.iloc[-1], days.R[0]) == (
        "2025-01-15",
        "2025-06-30",
        pytest.approx(0.8245 * 21_492),
    )
    table = run(f"table measles --vary psi {flags}").frame.query(
        "change_percent == 0 and outcome == 'cumulative_cases'"
    )
    so_far = days.set_index("date").cumulative_cases
    assert table.value.tolist() == pytest.approx([so_far["2025-06-30"] - so_far["2025-03-20"]])
    assert "--population: “1.500” could mean two things" in run("rc measles --population 1.500").err
    assert "--start has moved the scenario's other dates too" in run("rc us-2020 --start 2020-01-23").err
    assert "2020-07-07" in run("rc us-2020 --start 2020-01-23").out


def test_chance_gives_a_row_a_run_in_whole_people(run):
    result = run("chance measles --population 300 --end 2027-05-01 --runs 30 --seed 4")
    frame = result.frame
    assert list(frame)[:2] + list(frame)[-2:] == ["run", "cumulative_deaths", "peak_in_hospital", "ended"]
    assert frame.run.tolist() == list(range(1, 31))
    assert frame.cumulative_cases.dtype.kind == "i"
    assert frame.ended.isna().any()
    assert frame.ended.dropna().str.fullmatch(r"2027-0\d-\d\d").all()
    assert "as infectious as any other" in result.err
    assert run("chance measles --runs 100001").status == 2


def test_compare_takes_a_budget_and_gives_the_break_even_beside_its_table(run):
    result = run(f"compare '{epiheed.link(THREE)}' --budget 300,000")
    table = pd.read_csv(io.StringIO(result.out))
    assert table.averted.tolist() == pytest.approx([930, 485, 615, 1402], rel=0.005)
    assert "moved 23 in 100" in result.err


def test_plan_takes_a_risk(run):
    line = "plan measles --population 300 --end 2027-03-01 --lever c --goal cumulative_cases<=25 --risk 20% --runs 100"
    (row,) = run(f"{line} --seed 3").frame.itertuples()
    assert row.risk < 0.3 < row.risk_before
    assert "give --runs" in run(f"{line} --samples 50").err


def test_a_models_file_serves_as_a_scenario_and_its_placeholders_are_named(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sir.toml").write_text(SIR)
    result = run("rc sir.toml --set beta=0.6 --population 763")
    assert result.frame.R_c[0] == pytest.approx(3)
    assert "placeholders: 10 first cases in I and a start on 2027-01-01" in result.err
    assert run("export sir.toml --population 763 -o sir.xml").status == 0
    assert 'id="S" name="S" initialAmount="753.0"' in (tmp_path / "sir.xml").read_text("utf-8")
    (tmp_path / "sir.toml").write_text(SIR.replace("beta * I", "b * J"))
    assert [line[:24] for line in run("rc sir.toml").err.splitlines()] == ["Error: Line 16: Flow 1: "] * 2


def test_placeholders_are_named_whatever_a_models_file_is_called(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("sir.toml.txt", "measles"):
        (tmp_path / name).write_text(SIR)
    assert "placeholders: 100,000 people" in run("rc sir.toml.txt").err
    assert "placeholders" not in run("rc measles").err  # which is the preset


def test_a_link_has_the_weekly_reports_only_with_the_flag(run):
    file = shlex.quote(str(FIXTURES / "reports-3.json"))
    assert ["&reports=" in run(f"link {file} {flag}").out for flag in ("", "--reports")] == [False, True]


def test_a_damaged_link_is_mended_with_a_note_or_refused(run):
    mended, refused = (run(f"link v=2&preset=measles&{key}=21492") for key in ("popul%20ation", "popluation"))
    assert (mended.status, "population=21492" in mended.out, mended.err.count("has been mended")) == (0, True, 1)
    assert (refused.status, "Did you mean “population”?" in refused.err) == (2, True)
