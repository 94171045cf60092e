import json
from datetime import date

import pytest
from typer.testing import CliRunner

import epiheed
from epiheed.cli import commands
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.fitting import recent
from model_core.fitting.uncertainty import Uncertainty
from model_core.scenario import dated, edits, files, links
from model_core.scenario.varied import setting_target
from tests import outbreaks
from tests.papers import outbreak

COLUMNS = ["total cases", "total deaths"]
PLACE = {"preset": "covid-19", "population": 500_000}


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "town.csv").write_text(outbreaks.town_csv())
    return path


def test_constant_rates_take_their_dates_from_the_reports_and_carry_on_as_the_truth_does(file):
    result = epiheed.fit(PLACE, file, column=COLUMNS, method="least-squares")
    scenario, truth = epiheed.load(result.scenario), outbreaks.truth()
    assert (scenario.today, scenario.fit.last, str(scenario.end)) == (outbreaks.LAST_REPORT,) * 2 + ("2025-09-29",)
    assert result.warnings == ()
    run = Run(scenario)
    for total in ("cumulative_cases", "cumulative_deaths"):
        assert run.by_today(total) == pytest.approx(truth[total][121], abs=1)
        assert run.outcome(total) == pytest.approx(truth[total][212] - truth[total][121], rel=0.1)


def test_the_baseline_alone_is_fitted_and_the_intervention_is_kept_with_its_past_named(file):
    past = {"start": "2025-06-01", "set": {"theta": 0.3}}
    plain = epiheed.fit(PLACE, file, column=COLUMNS)
    result = epiheed.fit(PLACE | {"set": {"c_m": 0.5}, "changes": [past]}, file, column=COLUMNS)
    assert result.estimates == plain.estimates
    assert (result.scenario["set"], result.scenario["changes"]) == ({"c_m": 0.5}, [past])
    assert "change 1 starts on or before today (30 Jun 2025)" in result.warnings[0]


def test_a_papers_model_gets_no_today_unless_it_has_one(file):
    setting = epiheed.load("awareness-demo").replace(start="2025-03-01", end="2025-09-30")
    asked = {"column": COLUMNS[0], "to": "cumulative_infections", "free": "beta"}
    assert epiheed.fit(setting, file, **asked).scenario["version"] == 1
    result = epiheed.fit(setting.replace(today="2025-06-01"), file, **asked)
    assert (result.scenario["today"], result.scenario["fit"]["last"], result.backtests[0].days) == (
        "2025-06-01",
    ) * 2 + (29,)


def test_a_fits_warnings_travel_in_its_link_and_file_to_every_command_and_no_report_does(tmp_path):
    (path := tmp_path / "town.csv").write_text(text := outbreaks.town_csv(lump=5_000))
    fit = [
        "fit",
        "covid-19",
        str(path),
        "--column",
        COLUMNS[0],
        "--population",
        "500,000",
        "--today",
        "2025-06-01",
        "--json",
    ]
    result = json.loads(CliRunner().invoke(commands, fit, catch_exceptions=False).stdout)
    scenario = epiheed.load(result["scenario"])
    assert "leaves out the cases reported for 1 Jun 2025" in result["warnings"][0]
    (saved := tmp_path / "fitted.json").write_text(files.to_json(scenario), encoding="utf-8")
    lines = [
        *(
            "simulate",
            "rc",
            "table --vary psi",
            "map --x psi --y nu --points 2",
            "link",
            f"report -o {tmp_path}/a.html",
        ),
        *("sensitivity --samples 50", "plan --lever psi --goal R_c<1"),
    ]
    for source in (links.to_query(scenario), str(saved)):
        for line in lines:
            said = CliRunner().invoke(commands, [*line.split(), source], catch_exceptions=False).stderr
            assert [warning for warning in result["warnings"] if warning not in said] == [], line
    counts = {row.split(",")[1] for row in text.splitlines()[-30:]}
    assert counts.isdisjoint(json.dumps(result["scenario"]["fit"]).replace(",", " ").split())


@pytest.mark.parametrize("method", ["follow", "least-squares"])
def test_a_fit_gives_the_draws_until_the_setting_changes(file, method):
    scenario = epiheed.load(epiheed.fit(PLACE, file, column=COLUMNS, method=method).scenario)
    for same in (scenario.set(c_m=0.3), scenario.replace(end="2026-01-01"), edits.as_baseline(scenario.set(c_m=0.3))):
        assert (
            Uncertainty().fit_of(same) == (scenario.fit.walk if method == "follow" else scenario.fit.spread) is not None
        )
    for other in (edits.with_population(scenario, 600_000), edits.with_parameter(scenario, "ill_days", 5)):
        assert Uncertainty().fit_of(other) is None
        assert "has changed since it was fitted" in epiheed.rc(other).attrs["warnings"][0]
    assert "what if we had" in epiheed.rc(scenario.replace(today=None).set(c_m=0.3)).attrs["warnings"][0]


@pytest.mark.parametrize(
    ("entries", "cases"), [({"preset": "measles"}, 40), ({"preset": "measles", "immune": 0.96}, 40), (PLACE, 1)]
)
def test_the_cases_so_far_are_reached_today(entries, cases):
    scenario = recent.from_cases_so_far(epiheed.load(entries), cases, date(2025, 3, 1), date(2025, 6, 1))
    so_far = outbreak.solve(scenario.to_dict())["cumulative_cases"][scenario.past_rows - 1]
    assert (so_far, scenario.today) == (pytest.approx(cases, rel=1e-4), date(2025, 3, 1))
    assert scenario.initial["E"] >= 1


def test_more_cases_than_people_at_risk_are_refused():
    with pytest.raises(InputError, match="20,000 cases cannot have come from the 17,500 people who are not immune"):
        recent.from_cases_so_far(epiheed.load("measles"), 20_000, date(2025, 3, 1), date(2025, 6, 1))


def test_a_running_total_that_began_before_the_run_is_fitted_by_its_new_counts(file):
    late = epiheed.load(PLACE).replace(start="2025-05-01", end="2025-09-30")
    scenario = epiheed.load(
        epiheed.fit(late, file, column=COLUMNS[0], since="2025-05-15", method="least-squares").scenario
    )
    assert scenario.parameters["R_0"] == pytest.approx(1.25, abs=0.03)
    assert Run(scenario).by_today("cumulative_cases") == pytest.approx(
        outbreaks.truth()["cumulative_cases"][121], abs=1
    )


def test_reports_that_end_long_before_today_are_warned_of(file):
    scenario = epiheed.load(epiheed.fit(PLACE, file, column=COLUMNS).scenario)
    assert epiheed.rc(scenario.replace(today="2025-07-10")).attrs["warnings"] == []
    assert "62 days before today" in epiheed.rc(scenario.replace(today="2025-08-31")).attrs["warnings"][0]


def test_a_fit_of_ten_values_in_three_periods_still_fits_in_a_link():
    scenario = dated.without_restarts(epiheed.load("us-2020")).replace(today="2020-12-01")
    deaths = epiheed.simulate("us-2020")[["date", "cumulative_deaths"]].rename(columns={"cumulative_deaths": "value"})
    free = [*(f"{name}@{period}" for name in ("beta", "psi", "nu") for period in (1, 2, 3)), "initial.I_us"]
    fitted = epiheed.load(epiheed.fit(scenario, deaths.iloc[::7], to="cumulative_deaths", free=free).scenario)
    assert epiheed.load(epiheed.link(fitted, reports=True)) == fitted
    drawn = [target for target in Uncertainty(count=50).draws(fitted) if target.names]
    assert [getattr(target, "fitted", target) for target in drawn] == [setting_target(name, fitted) for name in free]
