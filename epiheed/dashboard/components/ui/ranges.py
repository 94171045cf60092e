"""Ranges that the user can edit, one for each of several parameters, held in one key of the link."""

from collections.abc import Mapping

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.slider_terms import SliderTerms, terms_of
from epiheed.words.templates import Sentence, say, say_as
from epiheed.words.text import plain
from model_core import digits, typed
from model_core.errors import InputError
from model_core.model.expressions import Range
from model_core.scenario import Scenario

_NOT_RISING = Sentence(
    "The range is {low} to {high}; it must rise from 0 or more.", low=formatting.in_box, high=formatting.in_box
)


def read(text: str) -> dict[str, Range]:
    """`psi:0.01:0.05;beta:0.5:1`"""
    ranges = {}
    for entry in filter(None, text.split(";")):
        name, *ends = entry.split(":")
        if len(ends) != 2:
            raise InputError(say("{given} is not a range. Write it like psi:0.01:0.05.", given=quoted(entry)))
        low, high = map(typed.stored_number, ends)
        if not 0 <= low < high:
            raise InputError(_NOT_RISING(low=low, high=high))
        ranges[name] = (low, high)
    return ranges


def written(ranges: Mapping[str, Range]) -> str:
    return ";".join(f"{name}:{digits.exact(low)}:{digits.exact(high)}" for name, (low, high) in ranges.items())


def edited(scenario: Scenario, given: Mapping[str, Range], shown: Mapping[str, Range], key: str, text: str) -> str:
    """After the box keyed `low.NAME` or `high.NAME` was changed. Emptying it restores the default range."""
    end, _, name = key.partition(".")
    if name not in shown:
        raise InputError(say("That parameter is no longer in the list."))
    ranges = {other: span for other, span in given.items() if other != name}
    if text.strip():
        read = typed.people if name.startswith("initial.") else typed.number
        value = terms.read(text) if (terms := terms_of(scenario, name)) else read(text)
        ranges[name] = (value, shown[name][1]) if end == "low" else (shown[name][0], value)
    return written(ranges)


def editor(scenario: Scenario, action: str, ranges: Mapping[str, Range], labels: Mapping[str, str]) -> Component:
    """A lever with everyday terms is in those."""
    rows = [_row(action, name, span, labels[name], terms_of(scenario, name)) for name, span in ranges.items()]
    return html.Div(rows, id=f"{action}-editor", className="ranges")


def _row(action: str, name: str, span: Range, label: str, terms: SliderTerms | None) -> Component:
    ends = list(zip(("low", "high"), span, strict=True))
    if terms:
        label = f"{terms.label} ({terms.unit})"
        ends = ends[::-1] if terms.is_reversed else ends
    names = say("Lowest {label}", label=plain(label)), say("Highest {label}", label=plain(label))
    lowest, highest = (
        inputs.box(
            f"{action}.{end}.{name}",
            terms.typed(value) if terms else inputs.number_text(value, 4),
            name_of_box,
            hide_label=True,
            size="xs",
        )
        for name_of_box, (end, value) in zip(names, ends, strict=True)
    )
    return html.Div(
        [
            html.Span(rich(label)),
            lowest,
            html.Span(say_as("between the ends of a range", "to"), className="note"),
            highest,
        ]
    )
