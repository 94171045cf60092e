"""Every parameter of a sensitivity analysis, in figures."""

from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui import blocks
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.views.sensitivity import words
from model_core import formatting
from model_core.sensitivity.records import Answer, Influence
from model_core.sensitivity.request import ELASTICITY, PRCC, SOBOL, Request


def table(request: Request, answer: Answer) -> Node:
    model, method = request.scenario.declaration, request.method
    head = {
        PRCC: ["PRCC", "95% interval", "p-value"],
        SOBOL: ["Total index", "95% interval", "First order", "95% interval"],
        ELASTICITY: ["Elasticity"],
    }[method]
    rows = [
        [
            rich(words.label(model, influence.parameter)),
            "Yes" if words.is_lever(model, influence.parameter) else "No",
            *_cells(method, influence),
            formatting.capitalized(influence.note or ("" if influence.clear else "may be 0")),
        ]
        for influence in answer.influences
    ]
    return blocks.table(["Parameter", "Staff can change", *head, "Note"], rows, "Every parameter", "figures")


def _cells(method: str, influence: Influence) -> list[str]:
    if method == ELASTICITY:
        return [formatting.significant(influence.value)]
    main = _with_interval(influence.value, influence.low, influence.high)
    if method == SOBOL:
        return main + _with_interval(*influence.more.values())
    return [*main, "< 0.001" if influence.more["p_value"] < 0.001 else f"{influence.more['p_value']:.3f}"]


def _with_interval(value: float, low: float, high: float) -> list[str]:
    return [words.rounded(value), f"{words.rounded(low)} to {words.rounded(high)}" if high > low else "–"]
