"""Scenarios side by side: the ready-made sets, their link keys, and what differs between them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from urllib.parse import quote

import numpy as np

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario, link_keys, links, timeline
from model_core.scenario.by_phase import phase_value

MOST = 6
READY_SETTING = "rivers-2020"
SLOTS = tuple(f"compare.{number}" for number in range(1, MOST + 1))
SERIES_KEY, LOG_KEY = "compare.chart", "compare.log"


def packed(scenario: Scenario) -> str:
    """A scenario as the value of one link key: `preset:us-2020;scale.psi:1.1`."""
    return ";".join(
        f"{key}:{quote(text, safe=' ,')}" for key, text in link_keys.to_keys(scenario).items() if key != "v"
    )


def unpacked(text: str) -> Scenario:
    if not text.startswith(("preset:", "model:")):
        raise InputError(Fact("analysis.no-packed-scenario"))
    link = links.from_query("&".join(pair.replace(":", "=", 1) for pair in text.split(";")))
    if link.problems:
        raise InputError(*link.problems)
    return link.scenario


def comparison_keys(scenarios: Sequence[Scenario], series: str = "cumulative_admissions") -> link_keys.Keys:
    """The keys of a link to the Compare page. The first scenario is the reference, and the one in the panel."""
    slots = dict(zip(SLOTS, map(packed, scenarios), strict=False))
    return link_keys.to_keys(scenarios[0]) | slots | {SERIES_KEY: series}


@dataclass(frozen=True)
class ReadyMade:
    """`epiheed.words.comparisons` has its title, and words its scenarios' names."""

    entries: tuple[Mapping[str, object], ...]
    log: bool = False
    """Whether the scenarios can be told apart only on a log scale."""

    @property
    def scenarios(self) -> list[Scenario]:
        return [Scenario.from_dict({"preset": READY_SETTING, "end": "2020-10-11", **entry}) for entry in self.entries]


READY_MADE: Mapping[str, ReadyMade] = {
    "whom-to-target": ReadyMade(
        (
            {"name": "As fitted"},
            {"name": "Susceptible and exposed", "scale": {"alpha_1": 2, "alpha_2": 2}},
            {"name": "Susceptible and without symptoms", "scale": {"alpha_1": 2, "alpha_3": 2}},
            {"name": "Susceptible and with symptoms", "scale": {"alpha_1": 2, "alpha_4": 2}},
            {"name": "Everyone", "scale": {"alpha_1": 2, "alpha_2": 2, "alpha_3": 2, "alpha_4": 2}},
        ),
        log=True,
    ),
    "masks-or-sensitization": ReadyMade(
        (
            {"name": "Neither", "set": {"c_m": 0, "epsilon_s": 1, "rho_s": 1}},
            {"name": "Masks alone", "set": {"c_m": 0.5, "epsilon_s": 1, "rho_s": 1}},
            {"name": "Sensitization alone", "set": {"c_m": 0, "epsilon_s": 0.5, "rho_s": 0.5}},
            {"name": "Both", "set": {"c_m": 0.5, "epsilon_s": 0.5, "rho_s": 0.5}},
        ),
    ),
}


def on_dates_of(values: Array, scenario: Scenario, reference: Scenario) -> Array:
    """A scenario's series, or its draws of one, on the reference's dates; NaN on those outside its own run."""
    rows = np.arange(reference.days + 1) + (reference.start - scenario.start).days
    aligned: Array = values[rows.clip(0, scenario.days)]
    aligned[(rows < 0) | (rows > scenario.days)] = np.nan
    return aligned


Input = Model | float | date | tuple[object, ...] | None
"""One scenario's value of an input; none where its model has no such input."""


def differing_inputs(scenarios: Sequence[Scenario]) -> dict[tuple[Model | None, str], list[Input]]:
    """The inputs that are not the same in all, keyed by their model, if any, and name.

    Parameters have a value for each period.
    """
    readers: dict[tuple[Model | None, str], Callable[[Scenario], Input]] = {
        (None, "setting"): lambda s: (s.preset,),
        (None, "model"): lambda s: s.declaration,
        (None, "population"): lambda s: s.population,
        (None, "start"): lambda s: s.start,
        (None, "today"): lambda s: s.today or (),
        (None, "end"): lambda s: s.end,
        (None, "phases"): lambda s: tuple((p.start, p.restart) for p in timeline.whole_periods(s)[1:]),
        (None, "changes"): lambda s: s.changes,
        (None, "campaigns"): lambda s: s.campaigns,
    }
    rows = {key: [read(scenario) for scenario in scenarios] for key, read in readers.items()}
    # Two models may use one name for different things, so each model's inputs have rows of their own.
    for model in dict.fromkeys(scenario.declaration for scenario in scenarios):
        own = [scenario if scenario.declaration == model else None for scenario in scenarios]
        for name in list(model.index)[1:]:
            rows[model, f"initial.{name}"] = [float(timeline.initial_state(s)[name]) if s else None for s in own]
        for name in model.parameters:
            rows[model, name] = [_by_period(s, name) if s else None for s in own]
    return {key: row for key, row in rows.items() if len({value for value in row if value is not None}) > 1}


def setting_differences(scenarios: Sequence[Scenario]) -> list[tuple[Model | None, str]]:
    """The keys of `differing_inputs` in which their baselines differ, over the whole run."""
    return list(_differences(tuple(scenario.baseline for scenario in scenarios)))


@lru_cache(maxsize=16)  # a drag asks at every stop, and moves no baseline
def _differences(baselines: tuple[Scenario, ...]) -> tuple[tuple[Model | None, str], ...]:
    found = [*differing_inputs(baselines), *differing_inputs([baseline.without_today for baseline in baselines])]
    # Two presets may give the same numbers, as a file with no preset may.
    return () if set(found) == {(None, "setting")} else tuple(dict.fromkeys(found))


def _by_period(scenario: Scenario, name: str) -> tuple[float, ...]:
    values = tuple(phase_value(scenario, name, period) for period in timeline.periods(scenario))
    return values if len(set(values)) > 1 else values[:1]
