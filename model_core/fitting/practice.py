"""Made-up counts: a file to fill in, and an outbreak that the model itself simulates, for trying out a fit."""

from dataclasses import dataclass

import numpy as np

from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.facts import Fact
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import SettingFactor
from model_core.scenario.varied import assigned

_FACTOR, _DISPERSION, _SEED = 0.85, 25, 2020
TEMPLATE = """\
Made-up numbers. Replace them with your own and leave a cell empty where there was no report.
date,region,new_cases,cumulative_deaths,currently_in_hospital
2020-03-01,Example town,10,0,1
2020-03-02,Example town,20,0,2
2020-03-03,Example town,30,1,4
2020-03-04,Example town,,1,6
2020-03-05,Example town,50,2,8
2020-03-06,Example town,40,3,7
2020-03-07,Example town,30,4,5
"""


@dataclass(frozen=True)
class Practice:
    series: Series
    """Its label is the same in every language, as is a column's name in a file."""
    truth: Fact
    """What a good fit should find."""


def practice_outbreak(scenario: Scenario) -> Practice:
    """The baseline with its main lever, or else its first parameter above 0, a little lower.

    It is reported with negative-binomial noise.
    """
    model = scenario.declaration
    values = timeline.values_on(scenario.baseline, scenario.start)
    usual = (*(model.groups[0].names if model.groups else ()), next(iter(model.levers)))
    lever = next((name for name in (*usual, *model.parameters) if values[name]), usual[0])
    run = Run(assigned(scenario.baseline, {SettingFactor((lever,)): _FACTOR}))
    series = f"daily_{model.headline}"
    rng = np.random.default_rng(_SEED)
    counts = rng.poisson(np.minimum(run[series][1:], 1e15) * rng.gamma(_DISPERSION, 1 / _DISPERSION, scenario.days))
    label = f"Practice outbreak (simulated): daily {outcomes.noun(model, series)}"
    dates = tuple(run.date(row) for row in range(1, scenario.days + 1))
    value = float(run.segments[0].values[lever])
    truth = Fact("fitting.practice", label=model.parameters[lever].label, change=_FACTOR - 1, value=value)
    return Practice(Series(label=label, kind="new", dates=dates, values=tuple(map(float, counts))), truth)
