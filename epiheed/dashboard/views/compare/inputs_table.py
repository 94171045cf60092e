"""What differs between the inputs of compared scenarios."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from functools import reduce
from typing import TYPE_CHECKING

from epiheed.dashboard.components.results import Table
from epiheed.dashboard.views.compare.comparison import Comparison, heads
from epiheed.words import campaigns, formatting, sentences
from epiheed.words.outcomes import label_of
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import Plural, Sentence, say, say_as, translated
from model_core.analysis import comparisons
from model_core.model.declaration import Model
from model_core.scenario import Campaign, Scenario, notation, timeline

if TYPE_CHECKING:
    import pandas as pd

ID = "compared-inputs"
_SETTING = {
    "setting": Sentence("Setting"),
    "model": Sentence("Model"),
    "population": Sentence("Population"),
    "start": Sentence("Start"),
    "today": Sentence("Today"),
    "end": Sentence("End"),
    "phases": Sentence("Later periods"),
    "changes": Sentence("Dated changes"),
    "campaigns": Sentence("Campaigns"),
}
_RESTART = Plural(
    "restart on {day} with {count} infected", "restart on {day} with {count} infected", "count", day=formatting.day
)


def input_table(comparison: Comparison) -> Table:
    scenarios = [entry.run.scenario for entry in comparison.entries]
    differing = comparisons.differing_inputs(scenarios)

    def rows(digits: int, *, as_on_sliders: bool = True) -> list[list[str]]:
        return [_row(scenarios, key, values, digits, as_on_sliders=as_on_sliders) for key, values in differing.items()]

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            rows(15, as_on_sliders=False), columns=["input", *(entry.name for entry in comparison.entries)]
        )

    digits = next((d for d in (3, 6, 15) if all(len(set(row[1:])) > 1 for row in rows(d))), 15)
    return Table(
        id=ID,
        title=say("What differs in their inputs"),
        head=heads(comparison, say("Input")),
        rows=rows(digits),
        figures=False,
        note="" if differing else say("Their inputs are all the same."),
        data=data,
    )


def _row(
    scenarios: Sequence[Scenario],
    key: tuple[Model | None, str],
    values: Sequence[comparisons.Input],
    digits: int,
    *,
    as_on_sliders: bool,
) -> list[str]:
    (model, name), pairs = key, list(zip(scenarios, values, strict=True))
    if model and as_on_sliders and (everyday := model.everyday(name)):
        return [translated(everyday.label), *(_on_slider(scenario, name, value, digits) for scenario, value in pairs)]
    return [_input_label(*key), *(_input(scenario, "" if model else name, value, digits) for scenario, value in pairs)]


def _on_slider(scenario: Scenario, name: str, value: comparisons.Input, digits: int) -> str:
    """ "30% (ψ = 0.0119)"."""
    rates, terms = _input(scenario, "", value, digits), terms_of(scenario, name)
    if not (terms and isinstance(value, tuple)):
        return rates
    amounts = " · ".join(terms.amount(number) for number in value if isinstance(number, float))
    return f"{amounts} ({terms.parameter.symbol} = {rates})"


def _input_label(model: Model | None, name: str) -> str:
    if model is None:
        return _SETTING[name]()
    if name.startswith("initial."):
        return say("{label}, at the start", label=label_of(model, name.removeprefix("initial.")))
    return sentences.parameter_titles(model)[name]


def _input(scenario: Scenario, name: str, value: comparisons.Input, digits: int) -> str:
    if name == "setting":
        return sentences.setting_of(scenario)
    if name == "changes":
        return _each([sentences.change_in_words(scenario, change) for change in scenario.changes])
    if name == "campaigns":
        return _each([_campaign(scenario, one, in_full=digits > 3) for one in scenario.campaigns])
    if name == "phases":
        return _each([_phase(scenario, period.start, digits) for period in timeline.whole_periods(scenario)[1:]])
    if name == "today" and not scenario.today:
        return say_as("in a cell", "none")
    if isinstance(value, tuple):
        return " · ".join(formatting.significant(number, digits) for number in value if isinstance(number, float))
    if isinstance(value, float):
        return formatting.significant(value, digits)
    if isinstance(value, Model):
        return translated(value.title)
    return formatting.day(value) if value else say("not in this model")


def _each(texts: Sequence[str]) -> str:
    return (
        reduce(lambda first, next: say("{first}; {next}", first=first, next=next), texts)
        if texts
        else say_as("in a cell", "none")
    )


def _campaign(scenario: Scenario, campaign: Campaign, *, in_full: bool) -> str:
    """In full as a link spells it, for those that differ in no more than a cost or a late digit."""
    if in_full:
        return notation.of_campaigns([campaign.model_dump(mode="json", exclude_none=True)])
    return campaigns.in_words(scenario, campaign)


def _phase(scenario: Scenario, start: date, digits: int) -> str:
    restart = next(phase.restart for phase in scenario.phases if phase.start == start)
    if restart is None:
        return say("from {day}", day=formatting.day(start))
    infected = sum(restart.get(name, 0) for name in scenario.declaration.infected)
    return _RESTART(day=start, count=formatting.significant(infected, digits))
