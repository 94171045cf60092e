"""Compare a scenario's campaigns with its options, as they stand or for a budget."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from epiheed.words.options import name_of
from model_core import digits
from model_core.analysis import judgement
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning import options
from model_core.planning.budget import Campaigns
from model_core.planning.options import Comparison, Row
from model_core.scenario import Scenario, reach
from model_core.warning import Warning, each_once, warning

if TYPE_CHECKING:
    import pandas as pd


def usual_outcome(scenario: Scenario) -> str:
    return f"cumulative_{scenario.declaration.headline}"


def aim(scenario: Scenario) -> str | None:
    """The total at which a campaign aims, where that is not the usual one: prompt care saves lives, and not cases."""
    counts = (scenario.declaration.levers[campaign.lever].averts for campaign in scenario.every_campaign)
    return next((f"cumulative_{count}" for count in counts if count), None)


def judged_by(scenario: Scenario) -> str:
    """The total that pages give."""
    return aim(scenario) or usual_outcome(scenario)


def compare(
    scenario: Scenario, budget: float | None, outcome: str | None = None, uncertainty: Uncertainty | None = None
) -> Comparison:
    draws = (uncertainty or Uncertainty()).model_dump_json()
    return _compared(scenario, usual_outcome(scenario) if outcome is None else outcome, budget, draws)


@lru_cache(maxsize=8)  # a page asks again whenever a fold is opened
def _compared(scenario: Scenario, outcome: str, budget: float | None, draws: str) -> Comparison:
    return options.compare(scenario, outcome, budget, Uncertainty.model_validate_json(draws))


@lru_cache(maxsize=8)  # the panel, the page and every frame ask
def lined_up(scenario: Scenario, budget: float | None) -> Mapping[str, Campaigns]:
    """The campaigns of each row but the mix, by name. That takes no run."""
    return options.lined_up(scenario, budget)


def warnings(found: Comparison) -> list[Warning]:
    runs = {name_of(row.name): row.run for row in found.options}
    outlasting = [name for name, run in runs.items() if reach.outlasts_the_run(run.scenario)]
    aims = filter(None, (aim(run.scenario) for run in runs.values()))
    return each_once(
        [
            *(warning("judged-by-other-outcome", outcome=total) for total in aims if total != found.outcome),
            *judgement.of_options(runs, found.reference, found.outcome),
            warning("options-outlast-run", names=outlasting, end=found.reference.scenario.end) if outlasting else None,
        ]
    )


def frame(found: Comparison) -> pd.DataFrame:
    """As the command prints it, and a page downloads it."""
    import pandas as pd

    return pd.DataFrame([_columns(found, row) for row in found.rows])


def _columns(found: Comparison, row: Row) -> dict[str, object]:
    low, high = (row.effect.ranges and row.effect.ranges.averted) or (None, None)
    numbers = {
        "contacted": row.contacted,
        "cost": row.cost,
        "averted": row.effect.averted,
        "low": low,
        "high": high,
        "lost_to_fatigue": row.lost_to_fatigue,
        "cost_per_averted": row.effect.cost_for_each,
        "best": row.best,
    }
    if found.budget:
        numbers["unspent"] = found.budget - (row.cost or 0)
        numbers["moved_to_match"] = row.break_even.needed if row.break_even and len(row.campaigns) == 1 else None
    columns = {"option": row.name, **{name: math.nan if value is None else value for name, value in numbers.items()}}
    if found.budget:
        columns["audiences"] = ";".join(digits.exact(campaign.audience) for campaign in row.campaigns)
    return columns
