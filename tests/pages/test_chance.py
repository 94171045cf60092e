"""Chance on every page that shows it. The figures are held against `epiheed.chance`, which has its own references."""

import io
import re
import shlex

import numpy as np
import openpyxl
import plotly.graph_objects as go
import pytest

import epiheed
from epiheed.dashboard.components.charts import chance as charts
from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.ui.background import Record
from epiheed.dashboard.views.briefing import recipes
from epiheed.dashboard.views.plan import keys as plan_keys
from epiheed.runtime import jobs
from epiheed.runtime.jobs import kinds
from epiheed.words import chances
from model_core import limits
from model_core.chance.shares import Share
from tests.outbreaks import CATCH_UP, SCHOOL_LINK
from tests.pages.screens import Shown, frame, track

CAMPAIGN = f"{SCHOOL_LINK}&{CATCH_UP}"
ASKED = f"{CAMPAIGN}&chance=1&chance.above=20&chance.by=2027-03-15&chance.seed=5"


@pytest.fixture(scope="module")
def said():
    """The chances of more than 20 cases and of being over, in the baseline and then with the campaign."""
    frames = [epiheed.chance(link, seed=5) for link in (SCHOOL_LINK, CAMPAIGN)]
    large = [f"{(runs.cumulative_cases > 20).mean():.0%}" for runs in frames]
    return large, [f"{(runs.ended <= '2027-03-15').mean():.0%}" for runs in frames]


def test_the_switch_is_suggested_only_where_few_are_infected():
    assert "With 1 infected at the start, luck matters" in Shown(f"?{SCHOOL_LINK}").text("chance-controls")
    assert "luck" not in Shown("?v=2&preset=covid-19").text("chance-controls")
    assert "luck" not in Shown("?v=2&preset=measles&today=2027-03-01").text("chance-controls")


def test_explore_gives_the_commands_chances_with_their_sampling_error(said):
    shown, (large, over) = Shown(f"?{ASKED}", folds=True), said
    assert f"more than 20 cases by 31 Dec 2027 falls from {large[0]} to {large[1]}." in shown.text("finding")
    assert f"over by 15 Mar 2027 rises from {over[0]} to {over[1]}." in shown.text("finding")
    assert "With 1,000 runs, each chance has a sampling error of about 3 points" in shown.text("finding")
    assert "more outbreaks fade out" in shown.text("bands-note")
    runs, sizes, endings = (card.data() for card in shown.results.cards)
    assert runs.iloc[-1].filter(like=", run ").tolist() == epiheed.chance(CAMPAIGN, 20, 5).cumulative_cases.tolist()
    assert f"{sizes[sizes['from'] > 20]['share_of_runs (Scenario)'].sum():.0%}" == large[1]
    assert f"{endings.set_index('date').loc['2027-03-15', 'share_over (Baseline)']:.0%}" == over[0]
    for figure in shown.figures:
        go.Figure(figure)


@pytest.mark.parametrize("seed", range(6))
def test_a_campaign_that_cannot_work_is_never_said_to_have_an_effect(seed):
    useless = (
        f"{SCHOOL_LINK}&end=2027-05-01&parameters.omega=0&set.psi=0.02&chance=1&chance.runs=200&chance.seed={seed}"
    )
    for page in ("", "compare"):
        text = Shown(f"{page}?{useless}").text("finding")
        assert re.search("no clear difference|as in the baseline", text)
        assert not re.search(r"falls|rises|cases, against", text)
    bad = Shown(f"?{useless}").results.tiles[2]
    assert bad.details[-1] in (f"Baseline: {bad.value}", *re.findall(".*no clear difference", bad.details[-1]))


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (Share(0, 1000), ("under 1%", "0% to 1%")),
        (Share(0, 100), ("under 4%", "0% to 4%")),
        (Share(1000, 1000), ("over 99%", "99% to 100%")),
        (Share(680, 1000), ("68%", "65% to 71%")),
    ],
)
def test_no_chance_is_given_as_certain_or_more_finely_than_the_runs_tell(share, words):
    assert (chances.percent(share), chances.error(share)) == words


def test_the_usual_threshold_asks_whether_it_takes_off_and_a_smaller_outbreak_does_not_pass_for_none():
    assert "more than 50 cases" in Shown("?v=2&preset=ebola&initial.E=1&chance=1&chance.runs=100").text("finding")
    link = "v=2&preset=measles&set.theta=0.25&end=2028-12-31"
    text = Shown(f"?{link}&chance=1&chance.runs=100&chance.above=13000").text("finding")
    median = epiheed.chance(link, 100).cumulative_cases.quantile(0.5, "lower")
    assert f"typically has {float(f'{median:.3g}'):,.0f} cases, against 14," in text


@pytest.mark.parametrize("threshold", [0, 1, 20, 50.5, 3000, 10**6])
@pytest.mark.parametrize(
    "sizes", [[0], [7, 7], [0, 1, 2, 21, 80], [0, 1, 20, 21, 50, 51, 90_000], [40, 10**9]], ids=str
)
def test_the_bars_hold_every_run_and_none_straddles_the_threshold(sizes, threshold):
    chart = charts.sizes("sizes", [charts.Sizes("Runs", np.array(sizes), 0)], "cases", threshold)
    bars, shares = chart.data(), chart.data()["share_of_runs (Runs)"]
    assert shares.sum() == pytest.approx(1)
    assert shares[bars["from"] > threshold].sum() == pytest.approx(np.mean(np.array(sizes) > threshold))
    go.Figure(chart.figure)


def test_a_command_takes_the_runs_and_the_seed_of_a_link():
    link = f"http://host/?{SCHOOL_LINK}&chance=1&chance.runs=200&chance.seed=7"
    assert epiheed.chance(link).equals(epiheed.chance(SCHOOL_LINK, 200, 7))
    assert epiheed.chance(link, 5, 1).equals(epiheed.chance(SCHOOL_LINK, 5))
    with pytest.raises(epiheed.InputError, match=r"chance\.runs.*whole number"):
        epiheed.chance(f"{SCHOOL_LINK}&chance.runs=200.5")


def test_an_outbreak_that_is_only_slow_does_not_pass_for_a_small_one():
    assert "still going in" in Shown(f"?{SCHOOL_LINK}&end=2027-02-01&chance=1&chance.above=50").text("cautions")
    assert "still going" not in Shown(f"?{ASKED}").text("cautions")


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("above", "-3", "whole number of people"),
        ("above", "2.5", "whole number of people"),
        ("by", "2031-01-01", "must be within"),
        ("runs", "20,000", "100 to 10,000 runs"),
        ("seed", "x", "not a number"),
    ],
)
def test_a_bad_entry_is_refused_and_changes_nothing(key, text, words):
    shown = Shown(f"?{ASKED}", (f"view.chance.{key}", text))
    assert words in shown.refusals
    assert shown.query == Shown(f"?{ASKED}").query


def test_a_drag_shows_the_chance_that_letting_go_gives():
    link = f"?{SCHOOL_LINK}&chance=1&chance.runs=100"
    assert track(link, "everyday.theta") is None
    assert frame(link, ("value.theta", "0.4"))["texts"]["finding"] in Shown(link, ("value.theta", "0.4")).text(
        "finding"
    )


@pytest.mark.parametrize("page", ["", "compare", "briefing"])
def test_long_work_waits_for_a_job_whose_result_is_the_same_and_goes_out_of_date(page, monkeypatch):
    link = f"{page}?{CAMPAIGN}&end=2027-05-01&chance=1&chance.runs=100"
    at_once, results = Shown(link), []
    monkeypatch.setattr(limits, "PAGE_EVENTS", 10)
    monkeypatch.setattr(jobs, "start", lambda _, task, __: results.append(kinds.chance(task, lambda *_: None)) or "id")
    monkeypatch.setattr(jobs, "status", lambda _: jobs.Status(state="done", result=results[0]))
    assert "Make the runs" in Shown(link).text("chance-controls")
    kept = Shown(link, (f"{page or 'explore'}-chance", "")).answer["store"]
    assert Shown(link, kept=kept).text("page") == at_once.text("page")
    assert "Make the runs" not in Shown(f"{link}&chance.above=7", kept=kept).text("chance-controls")
    assert "Make the runs" in Shown(f"{link}&chance.seed=2", kept=kept).text("chance-controls")
    damaged = {chance.JOB.key: Record(result={"a": {"sizes": []}}).model_dump_json()}
    assert "Make the runs" in Shown(link, kept=damaged).text("chance-controls")


def test_compare_gives_the_same_chances_and_names_stay_text(said):
    shown, (large, over) = (
        Shown(f"compare?{ASKED}&compare.3=preset:measles;population:500;initial.E:1;name:<b>x_y"),
        said,
    )
    rows = shown.results.card("compared-chances").data().set_index(["scenario", "event"]).chance
    assert [f"{rows[name, 'More than 20 cases']:.0%}" for name in ("Baseline", "This scenario")] == large
    assert f"{rows['Baseline', 'Over by 15 Mar 2027']:.0%}" == over[0]
    assert f"is {large[1]} in “This scenario”, against {large[0]} in “Baseline”." in shown.text("finding")
    assert "<b>" not in shown.results.card("chance-sizes").figure["data"][-1]["name"]


def test_the_briefing_leads_with_the_chance_and_says_how_to_reproduce_it(said, tmp_path):
    sentence = "falls from {} to {}".format(*said[0])
    report = epiheed.report(ASKED, tmp_path / "briefing.html").read_text("utf-8")
    assert report.index(sentence) < report.index("with no luck in it") < report.index("How big it gets")
    assert "95% range" not in report
    shown = Shown(f"briefing?{ASKED}")
    book = openpyxl.load_workbook(io.BytesIO(shown.download("briefing.xlsx").content))
    assert sentence in book["Summary"]["B4"].value
    assert "Chance, sizes" in book.sheetnames
    command = next(recipe.command for recipe in recipes.recipes(shown.state) if "chance" in recipe.title)
    assert shlex.split(command)[-4:] == ["--runs", "1000", "--seed", "5"]
    assert "luck matters, and these figures leave it out" in epiheed.report(CAMPAIGN, tmp_path / "a.html").read_text(
        "utf-8"
    )


def test_plan_takes_a_chance_as_its_goal_and_checks_its_answer_on_new_runs():
    link = f"plan?{SCHOOL_LINK}&end=2027-05-01&plan.lever=c&plan.limit=20&plan.sure=0.9&chance.runs=200"
    asked = Shown(link, ("plan-sure", "risk:0.1"))
    assert ("plan.risk=0.1" in asked.query, "plan.sure" in asked.query) == (True, False)
    task = plan_keys.request(asked.state).model_dump(mode="json")
    kept = {plan_keys.JOB.key: Record(result=kinds.plan(task, lambda *_: None)).model_dump_json()}
    shown = Shown(f"plan?{asked.query}", kept=kept, folds=True)
    assert "To keep the chance of more than 20 cases by 1 May 2027 under 10%, it takes" in shown.text("finding")
    assert "Checked on new runs: the chance falls from" in shown.text("finding")
    for figure in shown.figures:
        go.Figure(figure)
    (opener,) = (
        n["props"]["href"] for n in shown.components if "Open this plan" in str(n["props"].get("children"))[:20]
    )
    assert re.search(r"falls from \d+% to \d+%", shown.text("finding"))[0] in Shown(opener[2:]).text("finding")
    assert "Give the size" in Shown(f"plan?{asked.query}&plan.ask=latest").text("finding")
    assert "out of date" in Shown(f"plan?{asked.query}&chance.seed=3", kept=kept).text("finding")
    command = next(recipe.command for recipe in recipes.recipes(shown.state) if recipe.title == "The plan")
    assert command.endswith("--risk 0.1 --runs 200 --seed 1")
