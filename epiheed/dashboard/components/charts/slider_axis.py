"""An axis that holds a lever's rates, and is labelled as its slider is."""

import math
from typing import Any

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.results import Figure
from epiheed.words import formatting
from epiheed.words.slider_terms import SliderTerms, as_typed
from epiheed.words.templates import say
from epiheed.words.text import for_chart
from epiheed.words.ticks import round_values
from model_core.model.expressions import Range
from model_core.scenario import slider_terms as unworded

_LEAST_GAP = 0.1
"""Between two ticks, as a part of the axis."""


def settings(given: unworded.SliderTerms, span: Range) -> dict[str, Any]:
    """Its title and ticks. They are unevenly spaced, which leaves room for "never"."""
    terms = SliderTerms.of(given)
    unit, (start, end) = terms.everyday.unit, span
    low, high = sorted(map(terms.number, span))
    if not low < high:
        numbers = [low]
    elif math.isfinite(high) and not (terms.is_reversed and unit != "%"):
        numbers = round_values(low, high, 6)
    else:  # a time, which halves as the rate doubles
        numbers = [math.inf, *(size * 2.0**power for size in (1, 3, 5) for power in range(-1, 12))]
    ticks: dict[float, str] = {}
    for number in numbers:
        at = terms.value(number)
        if low <= number <= high and all(abs(at - other) >= _LEAST_GAP * (end - start) for other in ticks):
            ticks[at] = formatting.with_percent_sign(as_typed(number)) if unit == "%" else as_typed(number)
    title = terms.label if unit == "%" else f"{terms.label} ({terms.unit})"
    return {
        "title": {"text": for_chart(title), "standoff": 8},
        "tickvals": list(ticks),
        "ticktext": list(ticks.values()),
    }


def relabel(figure: Figure, given: unworded.SliderTerms, span: Range) -> None:
    """The horizontal axis of a figure of points or lines, and their tooltips."""
    terms = SliderTerms.of(given)
    figure["layout"]["xaxis"] |= settings(terms, span)
    for trace in figure["data"]:
        trace["text"] = [for_chart(terms.beside(terms.amount(x), x)) for x in base.unpacked(trace["x"]).tolist()]
        trace["hovertemplate"] = say("{label}: {value}", label="%{text}", value="%{y}") + "<extra></extra>"
