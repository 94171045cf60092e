"""A CSV file's columns in plain words, for a workbook."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from epiheed.words import columns as on_screen
from epiheed.words import formatting, sentences
from epiheed.words.language import cached_for_each_language
from epiheed.words.options import name_of
from epiheed.words.outcomes import label_of
from epiheed.words.templates import say, say_as, translated
from epiheed.words.text import plain
from model_core.analysis import outcomes
from model_core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_NAMING = ("outcome", "parameter", "lever", "varied")
"""The columns whose cells are the product's names for things. Any other text may be a user's."""
_CODED = ("option", "channel", "asked_for", "against_the_range")


@cached_for_each_language(8)
def _headings() -> dict[str, str]:
    """Besides those that a chart's numbers have on screen."""
    return {
        "from": say_as("column", "From"),
        "to": say_as("column", "To"),
        "period_end": say_as("column", "Period end"),
        "outcome": say_as("column", "Outcome"),
        "difference": say_as("column", "Difference"),
        "varied": say_as("column", "Varied"),
        "step": say_as("column", "Step"),
        "value_low": say_as("column", "Value low"),
        "value_high": say_as("column", "Value high"),
        "difference_low": say_as("column", "Difference low"),
        "difference_high": say_as("column", "Difference high"),
        "percent_low": say_as("column", "Percent low"),
        "percent_high": say_as("column", "Percent high"),
        "option": say_as("column", "Option"),
        "contacted": say_as("column", "Contacted"),
        "lost_to_fatigue": say_as("column", "Lost to fatigue"),
        "cost_per_averted": say_as("column", "Cost per averted"),
        "best": say_as("column", "Best"),
        "unspent": say_as("column", "Unspent"),
        "moved_to_match": say_as("column", "Moved to match"),
        "audiences": say_as("column", "Audiences"),
        "chance": say_as("column", "Chance"),
        "chance_low": say_as("column", "Chance low"),
        "chance_high": say_as("column", "Chance high"),
        "runs": say_as("column", "Runs"),
        "event": say_as("column", "Event"),
        "channel": say_as("column", "Channel"),
        "asked_for": say_as("column", "Asked for"),
        "moved": say_as("column", "Moved"),
        "basis": say_as("column", "Basis"),
        "fitted_up_to": say_as("column", "Fitted up to"),
        "projected": say_as("column", "Projected"),
        "against_the_range": say_as("column", "Against the range"),
        "last_week_times_4": say_as("column", "Last week times 4"),
        "week_ending": say_as("column", "Week ending"),
        "median": say_as("column", "Median"),
        "region": say_as("column", "Region"),
        "population": say_as("column", "Population"),
        "last_week": say_as("column", "Last week"),
        "growing": say_as("column", "Growing"),
        "next_4_weeks": say_as("column", "Next 4 weeks"),
        "link": say_as("column", "Link"),
        "chosen": say_as("column", "Chosen"),
        "chance_chosen": say_as("column", "Chance chosen"),
        "scenario": say_as("column", "Scenario"),
        "series": say_as("column", "Series"),
        "days": say_as("column", "Days"),
        "verdict": say_as("column", "Verdict"),
        "now": say_as("column", "Now"),
        "plan": say_as("column", "Plan"),
        "change_percent": say_as("column", "Step (%)"),
        "percent": say_as("column", "Difference (%)"),
        "rmse": say_as("column", "Typical error"),
        "naive_rmse": say_as("column", "Typical error of the naive projection"),
    }


@cached_for_each_language(8)
def _codes() -> dict[str, str]:
    return {
        "current": say_as("in a cell", "current"),
        "mix": say_as("in a cell", "mix"),
        "media": say_as("in a cell", "media"),
        "visits": say_as("in a cell", "visits"),
        "supplies": say_as("in a cell", "supplies"),
        "behaviour": say_as("in a cell", "behaviour"),
        "vaccination": say_as("in a cell", "vaccination"),
        "below": say_as("in a cell", "below"),
        "within": say_as("in a cell", "within"),
        "above": say_as("in a cell", "above"),
    }


def worded(scenario: Scenario, frame: pd.DataFrame) -> tuple[list[str], list[tuple[object, ...]]]:
    """Its head and its rows."""
    head = [str(column) for column in frame.columns]

    def cell(column: str, value: Any) -> object:
        if column in _NAMING:
            return label(scenario, value)
        if column == "basis":
            return translated(value)
        if column == "option" and value not in _codes():
            return name_of(value)
        return _codes().get(value, value) if column in _CODED else value

    return [label(scenario, column) for column in head], [
        tuple(map(cell, head, row)) for row in frame.itertuples(index=False)
    ]


def label(scenario: Scenario, column: str) -> str:
    """For a name such as `psi@2` or `daily_deaths (Baseline)`."""
    model, (name, space, rest) = scenario.declaration, column.partition(" ")
    name, _, phase = name.partition("@")
    bare = name.removeprefix("scale.").removeprefix("initial.")
    series, _, measure = bare.rpartition("_")
    known = (*outcomes.series_names(model), *outcomes.weekly(model), *outcomes.names(model))
    if all(one in model.parameters for one in bare.split(",")):
        words = sentences.parameter_titles(model).get(bare) or sentences.levers_named(model, tuple(bare.split(",")))
        words = say("Factor on {lever}", lever=formatting.uncapitalized(words)) if name.startswith("scale.") else words
    elif bare in known:
        words = label_of(model, bare)
        words = say("{label}, at the start", label=words) if name.startswith("initial.") else words
    elif series in known:
        words = f"{label_of(model, series)}, {formatting.uncapitalized(label(scenario, measure))}"
    else:
        words = _headings().get(name) or on_screen.head(name)
    if phase:
        words = say("{label}, period {number}", label=words, number=phase)
    return plain(formatting.capitalized(words)) + space + rest
