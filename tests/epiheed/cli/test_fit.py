import json
from datetime import date

import pytest
import typer
from typer.testing import CliRunner

import epiheed
from epiheed.api import fitting
from epiheed.cli import commands
from epiheed.cli.fit import fit
from model_core.errors import InputError
from tests import outbreaks
from tests.model_core.fitting.outbreaks import TOWN, TRUTH, WRONG, values


@pytest.fixture
def command(tmp_path):
    run = epiheed.simulate(TOWN)
    table = run[["date"]].assign(cases=run["cumulative_admissions"] / 2, active=run["in_hospital"])
    table.to_csv(tmp_path / "town.csv", index=False)
    (tmp_path / "town.json").write_text(json.dumps(WRONG.to_dict()))
    app = typer.Typer()
    app.command()(fit)
    files = [str(tmp_path / "town.json"), str(tmp_path / "town.csv")]
    return lambda flags: CliRunner().invoke(app, [*files, *flags.split()], catch_exceptions=False)


def test_json_holds_a_scenario_that_loads_and_the_estimates(command):
    done = command(
        "--column cases --to cumulative_admissions --fraction 50% --column active --to in_hospital --fraction 1 "
        "--free beta_c,alpha_1 --bounds beta_c=0.2:1.5 --until 2020-08-01 --json"
    )
    answer = json.loads(done.stdout)
    assert epiheed.Scenario.from_dict(answer["scenario"]).parameters["beta_c"] == pytest.approx(0.8348, rel=1e-3)
    assert list(answer["estimates"]["alpha_1"]) == ["value", "low", "high"]
    assert answer["rmse"] < 0.1
    assert answer["warnings"] == []
    assert "backtest" in done.stderr


def test_a_fraction_may_have_a_decimal_comma(command):
    comma, point = (command(f"--column active --fraction {share}").stdout for share in ("62,500%", "0.625"))
    assert comma == point != command("--column active").stdout


def test_the_defaults_need_only_a_column(command):
    lines = command("--column active").stdout.splitlines()
    assert [line.split(",")[0] for line in lines] == ["parameter", "beta_c", "alpha_1", "initial.I_1"]
    assert float(lines[3].split(",")[1]) == pytest.approx(5.731, rel=1e-2)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--bounds beta_c=1", "two numbers"),
        ("--bounds c_m=0:1", "not among the free"),
        ("--free c_m,c_m", "twice"),
        ("--method best", "not a method"),
        ("--to in_hospital --to H", "one output for each"),
    ],
)
def test_bad_flags_are_refused_with_the_cause(command, flags, cause):
    with pytest.raises(InputError, match=cause):
        command(f"--column active {flags}")


def test_python_fits_a_table():
    table = epiheed.simulate(TOWN).rename(columns={"daily_deaths": "value"})
    assert values(fitting.fit(WRONG, table, to="daily_deaths", free=list(TRUTH))) == pytest.approx(TRUTH, rel=1e-3)


def test_a_disease_follows_its_reports_by_default_and_is_then_projected(tmp_path):
    def run(*words):
        return CliRunner().invoke(commands, [*map(str, words)], catch_exceptions=False)

    (file := tmp_path / "cases.csv").write_text(outbreaks.weekly_csv(outbreaks.WAVE))
    asked = ("fit", "covid-19", file, "--population", "500000")
    assert run(*asked).stdout.splitlines()[-2].startswith("R_t@2025-06-30,")
    assert run(*asked, "--method", "least-squares").stdout.splitlines()[1].startswith("R_0,")
    started = run(*asked, "--start", "2025-01-01", "--json")
    assert "--start is not used" in started.stderr
    assert epiheed.load(json.loads(started.stdout)["scenario"]).valid_fit.first == date(2025, 5, 6)

    done = run(*asked, "--track-record", "--json", "--end", "2025-12-31")
    assert "Repeating the last week said 388, and 360 were reported" in done.stderr
    assert "Made at 8 earlier dates" in done.stderr
    (saved := tmp_path / "fitted.json").write_text(done.stdout)
    assert str(epiheed.load(saved).end) == "2025-12-31"
    lines = run("project", saved, "--weeks", "2").stdout.splitlines()
    assert (lines[0], len(lines)) == ("date,output,quantile,value", 1 + 2 * 23)
    assert lines[-1].startswith("2025-07-14,cases,0.99,")
