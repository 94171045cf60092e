"""Every parameter with the values that it takes in a scenario, its meaning and its source."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import TYPE_CHECKING

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Card
from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui import blocks
from epiheed.dashboard.components.ui.text import rich
from epiheed.words import formatting, sentences
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import say, translated
from epiheed.words.text import titled
from model_core.model.declaration import Parameter
from model_core.scenario import Scenario, timeline

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Span:
    """Dates over which a parameter keeps one value, both with the intervention and without it."""

    start: date
    end: date
    value: float
    baseline: float


def spans(scenario: Scenario) -> dict[Parameter, list[Span]]:
    segments, baseline = timeline.segments(scenario.without_campaigns), scenario.baseline
    before = [timeline.values_on(baseline, segment.start) for segment in segments]
    ends = [*(segment.start - timeline.ONE_DAY for segment in segments[1:]), scenario.end]
    found: dict[Parameter, list[Span]] = {}
    for name, parameter in scenario.declaration.parameters.items():
        pairs = [(float(now.values[name]), float(then[name])) for now, then in zip(segments, before, strict=True)]
        runs = (list(same) for _, same in groupby(range(len(pairs)), pairs.__getitem__))
        found[parameter] = [Span(segments[run[0]].start, ends[run[-1]], *pairs[run[0]]) for run in runs]
    return found


def card(scenario: Scenario) -> Card:
    marked = say("Highlighted values are changed by the intervention.") if scenario.has_intervention else ""
    if scenario.campaigns:
        marked = say("Campaigns act on top of these values. Any that sliders or dated changes move are highlighted.")
    return Card(id="model-parameters", title=say("Parameters"), note=marked, data=lambda: _frame(scenario))


def table(scenario: Scenario) -> Node:
    found = spans(scenario)
    periods = {(p.start, p.end): say("Period {number}", number=p.number) for p in timeline.whole_periods(scenario)}
    rows: list[list[Node | list[Node]]] = [
        [
            html.Div([html.Div(rich(titled(translated(p.label), p.symbol))), html.Small(translated(p.help))]),
            [_value(scenario, p, span, periods if taken[1:] else None) for span in taken],
            translated(p.unit),
            say("{low} to {high}", low=formatting.significant(p.allowed[0]), high=formatting.significant(p.allowed[1])),
            _source(scenario, p, taken),
        ]
        for p, taken in found.items()
    ]
    return blocks.table(
        [say("Parameter"), say("Value"), say("Unit"), say("Allowed"), say("Source")],
        rows,
        say("Parameters"),
        "parameters",
    )


def shown(scenario: Scenario, parameter: Parameter, value: float) -> str:
    """With its place on its slider, if that is in everyday terms."""
    number, terms = formatting.significant(value, 4), terms_of(scenario, parameter.name)
    return f"{number} ({terms.in_words(value)})" if terms else number


def _value(scenario: Scenario, parameter: Parameter, span: Span, periods: dict[tuple[date, date], str] | None) -> Node:
    when = periods and periods.get((span.start, span.end), formatting.dates(span.start, span.end))
    lead = html.Span(say("{label}: {value}", label=when, value=""), className="hint") if when else None
    value = shown(scenario, parameter, span.value)
    if span.value == span.baseline:
        return html.Div([lead, value])
    before = html.Span(
        " " + say("(baseline {value})", value=formatting.significant(span.baseline, 4)), className="hint"
    )
    return html.Div([lead, html.Mark(value), before])


def _source(scenario: Scenario, parameter: Parameter, taken: list[Span]) -> str:
    sources = {sentences.source_of(scenario, parameter, span.baseline) for span in taken}
    if len(sources) == 1 and all(sources):
        return sources.pop()
    lead = say("This setting gives values by period.") if any(sources) else say("This setting's own value.")
    source = sentences.source_of_default(scenario.declaration, parameter)
    return f"{lead} " + say(
        "Default {value}: {source}", value=formatting.significant(parameter.default, 4), source=source
    )


def _frame(scenario: Scenario) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(
        {"parameter": p.name, "label": p.label, "symbol": p.symbol, **vars(span), "unit": p.unit}
        | {"allowed_low": p.allowed[0], "allowed_high": p.allowed[1], "help": p.help}
        | {"source": _source(scenario, p, taken)}
        for p, taken in spans(scenario).items()
        for span in taken
    )
