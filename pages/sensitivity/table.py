"""Every parameter of a sensitivity analysis, in figures."""

from components.state import Node
from components.ui import blocks
from components.ui.text import rich
from model_core import formatting
from model_core.sensitivity.question import ELASTICITY, PRCC, SOBOL, Question
from model_core.sensitivity.records import Answer, Effect
from pages.sensitivity import words


def table(question: Question, answer: Answer) -> Node:
    model, method = question.scenario.declaration, question.method
    head = {
        PRCC: ["PRCC", "95% interval", "p-value"],
        SOBOL: ["Total index", "95% interval", "First order", "95% interval"],
        ELASTICITY: ["Elasticity"],
    }[method]
    rows = [
        [
            rich(words.label(model, effect.parameter)),
            "Yes" if words.is_lever(model, effect.parameter) else "No",
            *_cells(method, effect),
            formatting.capitalized(effect.note or ("" if effect.clear else "may be 0")),
        ]
        for effect in answer.effects
    ]
    return blocks.table(["Parameter", "Staff can change", *head, "Note"], rows, "Every parameter", "figures")


def _cells(method: str, effect: Effect) -> list[str]:
    if method == ELASTICITY:
        return [formatting.significant(effect.value)]
    main = _with_interval(effect.value, effect.low, effect.high)
    if method == SOBOL:
        return main + _with_interval(*effect.more.values())
    return [*main, "< 0.001" if effect.more["p_value"] < 0.001 else f"{effect.more['p_value']:.3f}"]


def _with_interval(value: float, low: float, high: float) -> list[str]:
    return [words.rounded(value), f"{words.rounded(low)} to {words.rounded(high)}" if high > low else "–"]
