"""The guided path's scenario follows the reports. This is what the pages and the briefing make of it."""

import html
import re
from datetime import date, timedelta

import numpy as np
import pytest

import epiheed
from epiheed.dashboard.components.charts.base import unpacked
from epiheed.dashboard.pages.site import registry
from epiheed.words import effects, formatting
from epiheed.words import fits as fit_words
from model_core.analysis.effect import Effect, Ranges
from model_core.scenario.fitted import TrackRecord
from tests import outbreaks
from tests.outbreaks import ENDING, WAVE
from tests.pages.screens import Shown, two_digits
from tests.pages.start.test_start import SHOW, TOWN, upload
from tests.papers import campaigns, outbreak


def walked(counts, *answers):
    return Shown("start?", *TOWN, *answers, upload(outbreaks.weekly_csv(counts), "new cases"), SHOW)


@pytest.fixture(scope="module")
def shown():
    return walked(WAVE)


def briefing(shown, kept=None):
    report = Shown(f"briefing?{shown.query}", kept=kept).download("briefing.html").content.decode()
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", report.partition("<body>")[2])).split())


def test_the_fan_runs_on_from_the_reports_with_the_quantiles_of_the_command(shown):
    figure, table = shown.figures[0], epiheed.project(shown.scenario.baseline, 13)
    *edges, dots, _, _ = (unpacked(trace["y"]) for trace in figure["data"])
    assert dots.tolist() == WAVE[-9:]
    for drawn, level in zip(edges, (0.025, 0.975, 0.25, 0.75), strict=True):
        assert np.isnan(drawn[:56]).all()
        assert drawn[63::7] == pytest.approx(table.value[table["quantile"] == level].tolist())
    marks = {shape["label"]["text"]: shape["x0"] for shape in figure["layout"]["shapes"]}
    assert marks == {"campaign": "2025-07-06", "today": "2025-06-30", "scenario from here": "2025-07-28"}


def test_the_figure_without_concern_is_scipys(shown):
    def cases(scenario):
        entries = scenario.to_dict()
        del entries["fit"]  # and with it the outlook
        today, concern = outbreak.values_on(entries, "2025-07-01"), outbreak.solve(entries)["concern"][56]
        held = {"kappa": 0, "R_0": today.R_0 * (1 + concern / today.alarm) ** -today.kappa}
        return campaigns.cases(entries | {"phases": [*entries["phases"], {"start": "2025-07-01", "parameters": held}]})

    before, after = cases(shown.scenario.baseline), cases(shown.scenario)
    said = Shown(f"?{shown.query}", folds=True).text("trust")
    assert "elsewhere, not measured. Concern tends to damp it" in said
    assert f"avert {two_digits(before - after)} of {two_digits(before)} cases" in said


@pytest.mark.parametrize("page", ["tables", "compare", "plan", "present", "embed"])
def test_wherever_an_effect_is_shown_it_is_said_to_be_assumed_and_damped(shown, page):
    assert "elsewhere, not measured. Concern tends to damp it" in Shown(f"{page}?{shown.query}").text()


@pytest.mark.parametrize("page", sorted(registry.pages().keys() - {"evidence", "lessons", "not-found"}))
def test_every_page_works_on_it_with_every_fold_open(shown, page):
    assert "cannot be" not in Shown(f"{page}?{shown.query}", folds=True, kept=shown.answer["store"]).text("finding")


def test_the_briefing_has_the_next_four_weeks_and_the_track_record_with_counts_only_from_the_tab(shown):
    last = shown.scenario.fit.track_record.trials[-1]
    said = f"2 Jun 2025 {last.value:.0f} {last.low:.0f} to {formatting.people(last.high)}"
    kept = Shown("start?", upload(outbreaks.weekly_csv(WAVE), "new cases")).answer["store"]
    other = Shown("start?", upload(outbreaks.weekly_csv([9999] * 24), "new cases")).answer["store"]
    assert f"{said} {4 * WAVE[-5]} {sum(WAVE[-4:])} within the range" in briefing(shown, kept)
    for text in (briefing(shown), briefing(shown, other)):
        assert f"{said} within the range" in text
        assert re.search(r"Made at 8 earlier dates, .* beat repeating the last week", text)
        assert re.search(r"expect about \d+ reported cases in the four weeks to 28 Jul 2025 \(95%: \d+ to", text)
        assert "and for the doubt that trials leave about how many people a campaign moves" in text
        assert "Beyond that it is a scenario" in text


@pytest.mark.parametrize(
    ("trials", "error", "said"),
    [
        (8, 0.6, "beat repeating the last week (its error was 40% smaller)"),
        (8, 1.0, "did about as well as repeating"),
        (8, 1.5, "did worse than repeating the last week (its error was 1.5 times as large)"),
        (8, None, "did not beat repeating the last week"),
        (1, 0.6, "Made at 1 earlier date, which is too few to judge by"),
        (0, None, "too short for a track record"),
    ],
)
def test_the_track_record_is_summed_up_in_one_sentence(shown, trials, error, said):
    fit = shown.scenario.fit
    record = TrackRecord(trials=fit.track_record.trials[:trials], error=error)
    assert said in fit_words.track_record(shown.scenario.replace(fit=fit.model_copy(update={"track_record": record})))


def test_an_outbreak_that_is_ending_is_said_to_end_and_averts_no_fraction_of_a_case():
    ending = walked(ENDING, ("answer.disease", "ebola"))
    assert "too small to tell from nothing by 5 Oct 2025. On this course the outbreak ends" in ending.text("finding")
    ending = Shown(f"?{ending.query}", folds=True)
    when = re.search(r"fewer than one person is infected by (\d+ \w+ 2025)", ending.text("trust"))[1]
    solved = outbreak.solve(ending.scenario.baseline.to_dict())
    row = np.argmax(sum(solved[name] for name in ("E", "P", "A", "I", "Q", "H_r", "H_d")) < 1)
    assert when == formatting.day(ending.scenario.start + timedelta(int(row)))
    assert "keep it up until the outbreak is over" in ending.text("baseline-note")


def test_too_few_reports_give_an_answer_whose_pace_is_said_to_be_partly_assumed():
    few = walked([9, 4])
    assert few.scenario.today == date(2025, 6, 30)
    assert "its pace is partly assumed" in few.text("cautions")


def test_the_fitted_concern_is_not_moved_alone_without_a_warning_nor_ranked(shown):
    assert "hold only together" in Shown(f"?{shown.query}&set.kappa=0").text("cautions")
    assert "hold only together" not in Shown(f"?{shown.query}&scale.R_0=1.1").text("cautions")
    ranked = epiheed.sensitivity(shown.scenario, "cumulative_cases", samples=60).parameter.tolist()
    assert "R_0" in ranked
    assert not {"kappa", "alarm"} & set(ranked)


def test_a_today_among_the_fitted_weeks_is_warned_of_and_gets_no_figure_without_concern(shown):
    earlier = Shown(f"?{shown.query.replace('today=2025-06-30', 'today=2025-06-01')}", folds=True)
    assert "Today is before the last fitted report (30 Jun 2025)" in earlier.text("cautions")
    assert "Without concern" not in earlier.text("trust")


@pytest.mark.parametrize(
    ("low", "high", "said"),
    [(2, 30, "2 to 30 cases averted"), (-30, -2, "2 to 30 cases added"), (-2, 30, "from 2 more cases to 30 fewer")],
)
def test_a_range_is_worded_without_a_minus_sign(shown, low, high, said):
    ranges = Ranges(value=None, difference=(-high, -low), change=None)
    found = Effect("cumulative_cases", date(2025, 7, 1), date(2025, 9, 22), baseline=100, value=90, ranges=ranges)
    assert said in effects.range_averted(shown.scenario, found)
