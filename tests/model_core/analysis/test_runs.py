import pytest

from epiheed.words.outcomes import label_of
from model_core.analysis.runs import Peak, Run
from model_core.library.models import MODELS
from model_core.scenario.sources import load


@pytest.mark.parametrize("series", ["daily_deaths", "daily_infections", "in_hospital"])
def test_a_peak_has_the_date_and_value_of_its_row_in_the_download(series):
    run = Run(load("us-2020"))
    frame = run.frame().set_index("date")[series]
    for period in (None, *run.periods):
        within = frame[str(period.start) : str(period.end)] if period else frame
        assert run.peak(series, period) == Peak(within.max(), within.idxmax().date())
        assert run.outcome(f"peak_{series}", period) == within.max()


def test_with_nobody_infected_there_is_no_peak_date():
    assert Run(load("rivers-2020").replace(initial={})).peak("daily_deaths") == Peak(0, None)


def test_a_phase_without_a_restart_starts_with_the_share_of_the_row_before_it():
    run = Run(load("us-2020-first-wave").replace(phases=[{"start": "2020-02-01"}]))
    assert run.share_on(run.periods[1], 0) == pytest.approx(run["S_e"][9] / (run["S_e"][9] + run["S_u"][9]), rel=1e-15)


def test_series_and_outcomes_are_named_in_each_models_own_words():
    assert label_of(MODELS["education"], "peak_daily_deaths") == "Peak daily deaths"
    assert label_of(MODELS["sensitization"], "cumulative_admissions") == "Total reported cases"
    assert label_of(MODELS["sensitization"], "peak_in_hospital") == "Peak active cases"
