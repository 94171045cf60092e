import numpy as np
import pytest

import epiheed
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.analysis.stops import alike, stops
from model_core.scenario import edits
from model_core.scenario.targets import LeverFactor, LeverValue

CAMPAIGN = {"start": "2020-04-01", "end": "2020-05-12", "scale": {"psi": 2}}


def test_the_stops_of_the_first_wave_give_the_papers_deaths():
    values = [0.0279 * factor for factor in (1, 1.1, 1.2, 1.3, 1.4)]
    runs = stops(epiheed.load("us-2020-first-wave"), LeverValue(("psi",)), values)
    deaths = [run.outcome("cumulative_deaths") for run in runs]
    assert deaths == pytest.approx([132_000, 44_400, 17_210, 7_676, 3_835], rel=0.05)


@pytest.mark.parametrize(
    ("entries", "lever"),
    [
        ({"preset": "us-2020", "scale": {"psi": 1.4, "nu": 0.9}}, LeverFactor(("psi",))),
        ({"preset": "us-2020", "changes": [CAMPAIGN]}, LeverValue(("psi",), 2)),
        ({"preset": "rivers-2020", "set": {"alpha_1": 0.02}}, LeverFactor(("alpha_1", "alpha_2"))),
        ({"preset": "awareness-2024", "end": "2030-01-01"}, LeverValue(("theta",))),  # in several batches
    ],
)
def test_a_stop_has_the_very_digits_of_that_value_run_alone(entries, lever):
    scenario, values = epiheed.load(entries), np.linspace(0, 1, 41).tolist()
    for value, stop in list(zip(values, stops(scenario, lever, values), strict=True))[::5]:
        alone = Run(edits.with_lever(scenario, lever, value))
        for series in outcomes.series_names(alone.model):
            assert np.array_equal(stop[series], alone[series]), (value, series)
        assert stop.control_number(alone.periods[-1], 60) == alone.control_number(alone.periods[-1], 60)


def test_a_value_that_is_not_allowed_has_no_run_and_spoils_no_other():
    runs = list(stops(epiheed.load("us-2020"), LeverFactor(("omega",)), [1.2, 1, 1.5]))
    assert (runs[0], runs[2]) == (None, None)
    assert runs[1].outcome("cumulative_deaths") == pytest.approx(286_429, abs=1)


@pytest.mark.parametrize("is_compiled", [True, False])
@pytest.mark.parametrize(
    ("entries", "lever", "values"),
    [
        ({"preset": "us-2020", "today": "2020-05-01"}, LeverFactor(("psi",)), [0.5, 0.9, 1, 2]),
        ({"preset": "awareness-demo", "set": {"b": 10, "q": 10, "tau": 10}}, LeverValue(("beta",)), [0.1, 10]),
    ],
)
def test_runs_that_hold_no_trajectory_have_the_outcomes_of_each_alone(monkeypatch, entries, lever, values, is_compiled):
    monkeypatch.setattr("model_core.solver._is_uncompiled", not is_compiled)
    scenario = epiheed.load(entries)
    groups = list(alike(stops(scenario, lever, values), ["daily_deaths"]))
    alone = [Run(edits.with_lever(scenario, lever, value)) for value in values]
    for name in outcomes.simulated(scenario.declaration):
        assert [value for some in groups for value in some.outcomes(name)] == [run.outcome(name) for run in alone]
    assert [peak for some in groups for peak in some.peaks("in_hospital")] == [run.peak("in_hospital") for run in alone]
    assert not any("states" in vars(some.first.track.runs) for some in groups)


def test_stops_that_share_a_value_each_keep_their_own_outcome():
    scenario, lever, values = epiheed.load("us-2020-first-wave"), LeverValue(("psi",)), [0.03, 0.03, 0.04, 0.05]
    (some,) = alike(stops(scenario, lever, values), [])
    alone = [Run(edits.with_lever(scenario, lever, value)).outcome("cumulative_deaths") for value in values]
    assert some.outcomes("cumulative_deaths") == alone
