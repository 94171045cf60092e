"""Each kind of misleading result, and its sound neighbour. Later figures are from SciPy."""

import html
import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import epiheed
from epiheed.cli import commands
from epiheed.words import formatting
from epiheed.words.warnings import all_worded
from tests.pages.screens import Shown
from tests.papers.reference import solve

REGROWING = (
    "preset=us-2020-first-wave&end=2021-07-01&change.1.start=2020-01-22&change.1.end=2020-09-30&change.1.scale.psi=5"
    "&change.2.start=2020-10-01&change.2.set.psi=0&change.2.set.nu=0.03"
)
MISLEADING = {
    "preset=us-2020&scale.psi=1.1": "comes after the run's last day",
    "preset=awareness-demo&set.theta=0.45&end=2020-09-01": "are only put off",
    REGROWING: "grows from less than one person",
    "preset=us-2020&scale.omega=0.5": "543,000,000 infections among 331,000,000 people",
    "preset=rivers-2020": "more than fourfold",
    "preset=rivers-2020&population=2000000": "still the name, rates of spread and death rates of Rivers State",
    "preset=covid-19&population=45700000": "The deaths are at the rates of the United States",
    "preset=influenza&population=300000&today=2027-02-01": "No reports were fitted",
    "preset=ebola&set.c_m=0.2": "What masks are credited with",
    "preset=covid-19&today=2027-02-01&change.1.start=2027-02-01&change.1.set.c_m=0.5": "what if we had",
}


def warnings(link):
    return " ".join(epiheed.simulate(link).attrs["warnings"])


@pytest.mark.parametrize(("link", "words"), MISLEADING.items(), ids=lambda text: text[:40])
def test_the_page_the_report_the_workbook_and_the_command_give_the_same_warning(link, words):
    (warning,) = (text for text in all_worded(Shown(f"?{link}").results.warnings) if words in text)
    assert warning in Shown(f"?{link}").text("cautions")
    briefing = Shown(f"briefing?{link}")
    assert (
        warning in html.unescape(briefing.download("briefing.html").content.decode()).partition("What was changed")[0]
    )
    summary = openpyxl.load_workbook(io.BytesIO(briefing.download("briefing.xlsx").content)).worksheets[0]
    assert warning in [row[1] for row in summary.values]
    assert warning in epiheed.simulate(link).attrs["warnings"]
    assert warning in CliRunner().invoke(commands, ["simulate", link]).stderr


@pytest.mark.parametrize(
    "link",
    [
        "preset=covid-19",
        "http://host/?",
        "preset=covid-19&set.c_m=0.9&set.epsilon_m=0.9",  # which dies out, and stays so
        "preset=covid-19&initial.E=1",
        "preset=covid-19&parameters.imports=0.01&initial.E=0",  # where someone does bring it in
        "preset=covid-19&population=45700000&parameters.fatality=0.003",
        "preset=covid-19&today=2027-02-01&change.1.start=2027-02-02&change.1.set.c_m=0.5",
    ],
)
def test_a_sound_result_has_none(link):
    assert warnings(link) == ""


def test_the_published_restarts_return_too_few_people_to_warn_of():
    assert "twice" not in warnings("us-2020")


def test_a_plan_whose_peak_comes_after_the_end_says_how_high():
    plan = epiheed.plan("us-2020", "scale.psi", "peak_in_hospital<=65000")
    later = solve(epiheed.load(plan.scenario).replace(end="2021-12-08").to_dict())["in_hospital"].max()
    assert later == pytest.approx(1_091_821, rel=0.01)
    assert f"would reach {formatting.people(later)}" in " ".join(plan.warnings)


def test_a_wave_that_is_put_off_is_told_with_the_change_that_lasts():
    scenario = epiheed.load("awareness-demo").set(theta=0.45).replace(end="2021-09-01")
    own, baseline = (solve(one.to_dict())["cumulative_infections"][-1] for one in (scenario, scenario.baseline))
    lasting = formatting.signed_percent(own / baseline - 1)
    assert f"is −89% by 1 Sep 2020, but would be {lasting}" in warnings(scenario.replace(end="2020-09-01"))


def test_the_other_runs_of_a_table_a_map_and_a_comparison_are_judged_too():
    assert "At −50%, the restarts count people twice" in " ".join(
        epiheed.table("us-2020", "omega", -50).attrs["warnings"]
    )
    grid = epiheed.map("preset=covid-19&end=2027-04-01", "c_m", "theta", outcome="peak_in_hospital", points=2)
    assert re.match(r"At \S+ across and \S+ up, the peak .* comes after the run's last day", grid.attrs["warnings"][0])
    compared = Shown("compare?preset=us-2020&compare.3=preset:us-2020;name:Weak;scale.omega:0.5")
    assert "In “Weak”, the restarts count people twice" in compared.text("compare-cautions")


@pytest.mark.parametrize(("last", "is_absurd"), [(545, True), (12, False)])
def test_a_fit_always_says_what_it_implies_and_warns_if_that_is_absurd(last, is_absurd):
    counts = pd.DataFrame({"date": pd.date_range("2020-04-01", periods=14), "value": np.geomspace(2, last, 14).round()})
    result = epiheed.fit("rivers-2020", counts, to="cumulative_admissions")
    run = solve(result.scenario)
    assert f"the reproduction number is {run['R_t'][0]:.2f} on 25 Mar 2020" in str(result.implies)
    assert f"{formatting.percent(run['cumulative_infections'][-1] / 7_300_000)} by 25 Mar 2021" in str(result.implies)
    assert ("The fit is implausible" in " ".join(result.warnings)) == is_absurd


def test_reports_from_elsewhere_get_one_warning_that_names_the_cause_first():
    deaths = pd.DataFrame({"date": pd.date_range("2020-07-24", periods=120), "value": np.arange(120) * 1.5 + 1})
    result = epiheed.fit("us-2020", deaths, to="cumulative_deaths")
    assert "those of the United States, with its 331,000,000 people and its restarts" in result.warnings[0]
    assert len(result.warnings) <= 4


def test_another_place_does_not_go_by_the_presets_name_or_notes():
    shown = Shown("?preset=rivers-2020&population=2000000", folds=True)
    assert shown.answer["title"].startswith("Explore · Adapted from Rivers State")
    assert not re.search("against 35 reported|the first cases were fitted", shown.text())
    assert "Measles (85% vaccinated)" not in Shown("?preset=measles&immune=0.5").text("baseline-note")
