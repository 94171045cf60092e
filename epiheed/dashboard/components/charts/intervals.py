"""Draws as bands on a chart, and as intervals in words."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epiheed.dashboard.components.results import Band
from epiheed.words import formatting
from model_core.analysis.samples import Sample, interval
from model_core.fitting import projection
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import Matched


@dataclass(frozen=True)
class Pair:
    """A scenario and its baseline under the same draws; both are none while a slider is held."""

    scenario: Sample | None = None
    baseline: Sample | None = None

    @property
    def samples(self) -> list[Sample]:
        return [found for found in (self.scenario, self.baseline) if found]


def bands(values: Array, shares: Sequence[float] = (0.95, 0.5)) -> list[Band]:
    return [Band(formatting.percent(share), *interval(values, share)) for share in shares]


def fan(scenario: Scenario, matched: Matched, drawn: Array) -> list[Band]:
    """The quantiles of `epiheed project` on the model's scale, joined by straight lines from today's median."""
    found = projection.reported(scenario, matched, drawn)
    rows = [(day - scenario.start).days for day in found.dates]
    if not rows:
        return []
    today, days = rows[0] - 7, np.arange(scenario.days + 1)
    first = np.nanmedian(drawn[today]) if today >= 7 else np.nan

    def edge(level: float) -> Array:
        values = found.quantiles([level])[:, 0] / matched.fraction
        return np.asarray(np.interp(days, [today, *rows], [first, *values], left=np.nan, right=np.nan))

    return [
        Band(formatting.percent(0.95), edge(0.025), edge(0.975)),
        Band(formatting.percent(0.5), edge(0.25), edge(0.75)),
    ]
