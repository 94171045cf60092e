from pathlib import Path

import pandas as pd
import pytest

from benchmarks import trials as benchmark
from epiheed.use_cases.evidence.trials import TRIALS
from tests.pages.screens import Shown
from tests.papers import campaigns

ABALUCK, BREZA, GERM_DEFENCE = TRIALS
REPORTS = Path(__file__).parents[5] / "shared" / "outbreaks" / "trial_countries.csv"


def test_the_mask_trial_is_matched_as_its_strength_was_set_to():
    assert all(0.07 < fall < 0.12 for fall in ABALUCK.falls)


def test_the_trials_of_media_come_out_small_and_within_their_interval():
    assert [BREZA.is_outside(fall) for fall in BREZA.falls] == [False, False, False]
    assert all(0.005 < fall < 0.02 for fall in (*BREZA.falls, *GERM_DEFENCE.falls))


@pytest.mark.parametrize("trial", [ABALUCK, GERM_DEFENCE], ids=lambda trial: trial.key)
def test_a_trials_figure_is_scipys(trial):
    entries = trial.entered(trial.settings[0]).to_dict()
    assert trial.falls[0] == pytest.approx(
        campaigns.averted(entries) / campaigns.cases(entries | {"campaigns": []}), 0.01
    )


def test_the_page_says_which_trial_is_no_test_and_which_figure_misses(monkeypatch):
    said = Shown("evidence").text("trials")
    assert "9.5% (0% to 18%)" in said
    assert said.index("Abaluck") < said.index("was set to match this trial") < said.index("Breza")
    assert "outside its interval" not in said
    monkeypatch.setitem(vars(BREZA), "falls", [0.0069, 0.011, 0.014])
    assert "outside its interval at 0.69%" in Shown("evidence").text("trials")


@pytest.mark.skipif(not REPORTS.exists(), reason="The countries' reports are not shipped.")
@pytest.mark.parametrize("trial", [ABALUCK, BREZA], ids=lambda trial: trial.key)
def test_a_fresh_fit_gives_the_figures_of_the_stored_settings(trial):
    series = benchmark.reports([pd.read_csv(REPORTS)], trial.country)
    falls = [trial.fall(benchmark.setting(trial, series, start)) for start in trial.audiences]
    assert falls == pytest.approx(trial.falls, rel=0.02)
