"""The charts of a sensitivity analysis."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np

from components.results import Chart
from components.words import sentences
from components.words.text import plain
from model_core import formatting
from model_core.analysis import outcomes
from model_core.sensitivity import analysis
from model_core.sensitivity.question import ELASTICITY, PRCC, Question
from model_core.sensitivity.records import Answer
from pages.sensitivity import figures, words

if TYPE_CHECKING:
    import pandas as pd

_BARS, _LINES = 10, 5


def tornado(question: Question, answer: Answer) -> Chart:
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
    return Chart(
        id="tornado",
        title=f"What moves {words.subject(question)}",
        figure=figures.tornado(bars, words.AXES[question.method], span),
        summary=plain("; ".join(f"{bar.label}: {words.rounded(bar.effect.value)}" for bar in bars) + "."),
        data=answer.frame,
        note=f"{left_out} {words.notes(question, answer)}".strip(),
    )


def scatter(question: Question, name: str) -> Chart:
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
    return Chart(id="scatter", title="One parameter up close", figure=figure, summary=summary, data=frame, note=note)


def over_time(question: Question, answer: Answer, chosen: str) -> Chart:
    model, start = question.scenario.declaration, question.scenario.start
    strongest = sorted(answer.effects, key=lambda effect: -max(map(abs, effect.over_time)))[:_LINES]
    shown = [effect for effect in answer.effects if effect in strongest or effect.parameter == chosen]
    lines = {words.label(model, effect.parameter): effect.over_time for effect in shown}
    if question.outcome == outcomes.R_C:
        what, figure = outcomes.R_C, figures.over_time(answer.times, lines, "Campaign day")
    else:
        what = formatting.uncapitalized(outcomes.label(model, outcomes.series_of(question.outcome)))
        figure = figures.over_time([str(start + timedelta(day)) for day in answer.times], lines, "")
    summary = " ".join(f"{name}: from {words.rounded(v[0])} to {words.rounded(v[-1])}." for name, v in lines.items())
    note = "The strongest at any time, and the one shown up close. The file has them all."
    title = f"PRCC with {what} over time"
    return Chart(
        id="over-time", title=title, figure=figure, summary=plain(summary), data=answer.frame_over_time, note=note
    )
