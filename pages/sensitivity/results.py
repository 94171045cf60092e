"""The charts and the table of a sensitivity analysis."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np

from components.state import Node
from components.ui import blocks
from components.words import sentences
from components.words.text import plain, rich
from model_core import formatting
from model_core.analysis import outcomes
from model_core.sensitivity import analysis
from model_core.sensitivity.question import ELASTICITY, PRCC, SOBOL, Question
from model_core.sensitivity.records import Answer, Effect
from pages.sensitivity import figures, words

if TYPE_CHECKING:
    import pandas as pd

_BARS, _LINES = 10, 5


def tornado(question: Question, answer: Answer) -> blocks.Card:
    """The largest effects, and every lever that has one."""
    model = question.scenario.declaration
    acting = [
        figures.Bar(words.label(model, effect.parameter), effect, words.is_lever(model, effect.parameter))
        for effect in answer.effects
        if effect.value
    ]
    bars = [bar for rank, bar in enumerate(acting) if rank < _BARS or bar.lever]
    span = (-1.05, 1.05) if question.method == PRCC else None
    left_out = f"The table below has {len(acting) - len(bars)} more, with smaller effects." * (len(acting) > len(bars))
    chart = blocks.Chart(
        f"What moves {words.subject(question)}",
        figures.tornado(bars, words.AXES[question.method], span),
        plain("; ".join(f"{bar.label}: {_rounded(bar.effect.value)}" for bar in bars) + "."),
        answer.frame,
        f"{left_out} {words.notes(question, answer)}".strip(),
    )
    return blocks.chart_card("tornado", chart, height=figures.tornado_height(bars))


def scatter(question: Question, name: str, picker: Node) -> blocks.Card:
    model, alone = question.scenario.declaration, question.method == ELASTICITY
    x, y = analysis.scatter(question, name)
    finite = np.isfinite(y)
    log = question.outcome != outcomes.R_C and bool(0 < 1000 * y.min() < y.max())
    across = sentences.target_label(model, f"scale.{words.bare(name)}" if alone else name)
    up = outcomes.label(model, question.outcome) + ", log scale" * log
    note = "1 is this scenario." if alone else f"{len(x):,} runs, with every chosen parameter varying."
    if not finite.all():
        note += f" {int((~finite).sum()):,} with no limit to R_c are left out."
    x, y = x[finite], y[finite]

    def frame() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({f"scale.{words.bare(name)}" if alone else name: x, question.outcome: y})

    figure = figures.scatter(x, y, across, up, joined=alone, log=log)
    summary = plain(f"{up} against {formatting.uncapitalized(across)}. {note}")
    chart = blocks.Chart("One parameter up close", figure, summary, frame, note)
    return blocks.chart_card("scatter", chart, above=picker, height=290)


def over_time(question: Question, answer: Answer, chosen: str) -> blocks.Card:
    model, start = question.scenario.declaration, question.scenario.start
    strongest = sorted(answer.effects, key=lambda effect: -max(map(abs, effect.over_time)))[:_LINES]
    shown = [effect for effect in answer.effects if effect in strongest or effect.parameter == chosen]
    lines = {words.label(model, effect.parameter): effect.over_time for effect in shown}
    if question.outcome == outcomes.R_C:
        what, figure = outcomes.R_C, figures.over_time(answer.times, lines, "Campaign day")
    else:
        what = formatting.uncapitalized(outcomes.label(model, outcomes.series_of(question.outcome)))
        figure = figures.over_time([str(start + timedelta(day)) for day in answer.times], lines, "")
    summary = " ".join(f"{name}: from {_rounded(v[0])} to {_rounded(v[-1])}." for name, v in lines.items())
    note = "The strongest at any time, and the one shown up close. The file has them all."
    chart = blocks.Chart(f"PRCC with {what} over time", figure, plain(summary), answer.frame_over_time, note)
    return blocks.chart_card("over-time", chart, height=340)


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
    return [_rounded(value), f"{_rounded(low)} to {_rounded(high)}" if high > low else "–"]


def _rounded(value: float) -> str:
    return f"{value:z.3f}".replace("-", formatting.MINUS) if value else "0"
