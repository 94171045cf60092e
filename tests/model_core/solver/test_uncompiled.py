"""The solver for a computer that cannot compile, against the kernel and against the papers' own equations."""

import numpy as np
import pandas as pd
import pytest

import epiheed
from model_core import solver
from model_core.analysis.runs import Run
from model_core.library.presets import PRESETS
from tests.documents import CAUTIOUS, SEASONAL, SIR, town
from tests.papers import outbreak


@pytest.fixture
def uncompiled(monkeypatch, tmp_path):
    """From the call on, and with nothing cached."""

    def begin():
        monkeypatch.setenv("EPIHEED_CACHE_DIR", str(tmp_path))
        monkeypatch.setattr(solver, "_is_uncompiled", True)

    return begin


@pytest.mark.parametrize("given", [*PRESETS, town(SEASONAL), town(CAUTIOUS)], ids=[*PRESETS, "seasonal", "cautious"])
def test_every_day_and_every_summary_is_the_kernels_but_for_rounding(given, uncompiled):
    scenario = epiheed.load(given)
    segments = Run(scenario).segments
    states, summary = solver.solve(scenario, segments), solver.summarize(scenario, segments, 1)
    uncompiled()
    np.testing.assert_allclose(solver.solve(scenario, segments), states, rtol=1e-9, atol=1e-30)
    np.testing.assert_allclose(solver.summarize(scenario, segments, 1), summary, rtol=1e-9)


def test_a_batch_follows_the_equations_and_gives_each_run_the_digits_that_it_has_alone(uncompiled):
    uncompiled()
    draws = pd.DataFrame({"kappa": [0, 0.2, 1, 0.2], "latent_days": [3, 0.5, 3, 0.002]})  # the last is stiff
    given = epiheed.load("covid-19").replace(end="2027-04-30")
    cases = list(epiheed.simulate_many(given, draws).cumulative_cases)
    each = [given.set(**values) for values in draws.to_dict("records")]
    assert cases == pytest.approx([outbreak.solve(one.to_dict())["cumulative_cases"][-1] for one in each], rel=1e-5)
    assert cases == [epiheed.simulate(one).cumulative_cases.iloc[-1] for one in each]


@pytest.mark.parametrize(
    ("flow", "cause"),
    [
        ({"from": "I", "to": "R", "rate": "0.2 - t / 100"}, "On 22 Jan 2027, the rate of flow 3, .* cannot be below 0"),
        ({"to": "S", "rate": "N"}, "the population overflows: flow 3"),
    ],
)
def test_a_run_that_has_no_answer_is_refused_with_its_flow(flow, cause, uncompiled):
    uncompiled()
    entries = town(SIR)
    entries["model"]["flows"].append(flow)
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.simulate(entries)
