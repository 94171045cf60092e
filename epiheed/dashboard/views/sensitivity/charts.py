"""The charts of a sensitivity analysis."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import slider_axis
from epiheed.dashboard.components.results import Chart
from epiheed.dashboard.views.sensitivity import figures, words
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import label_of
from epiheed.words.templates import Plural, Sentence, say
from epiheed.words.text import plain
from model_core.analysis import outcomes
from model_core.sensitivity import analysis
from model_core.sensitivity.records import Answer
from model_core.sensitivity.request import ELASTICITY, PRCC, Request

if TYPE_CHECKING:
    import pandas as pd

_BARS, _PROJECTED_BARS, _LINES = 10, 6, 5
_STRONGEST = Sentence("The strongest {shown} of {count}. ★ marks what staff can change.")
_MORE = Plural(
    "The table below has {count} more, with a smaller effect.",
    "The table below has {count} more, with smaller effects.",
    "count",
)
_UNLIMITED = Plural(
    "{count} with no limit to R_c is left out.",
    "{count} with no limit to R_c are left out.",
    "count",
    count=formatting.whole,
)


def tornado(request: Request, answer: Answer, *, is_projected: bool) -> Chart:
    """The largest influences, and every lever that has one."""
    model = request.scenario.declaration
    acting = [
        figures.Bar(words.label(request, influence.parameter), influence, words.is_lever(model, influence.parameter))
        for influence in words.as_on_sliders(request, answer)
        if influence.value
    ]
    bars = [bar for rank, bar in enumerate(acting) if rank < _BARS or bar.lever]
    span = (-1.05, 1.05) if request.method == PRCC else None
    more = len(acting) - len(bars)
    note = words.notes(request, answer)
    if is_projected:
        bars = acting[:_PROJECTED_BARS]
        note = _STRONGEST(shown=len(bars), count=len(acting))
    elif more > 0:
        note = f"{_MORE(count=more)} {note}".strip()
    values = (say("{label}: {value}", label=bar.label, value=words.rounded(bar.influence.value)) for bar in bars)
    return Chart(
        id="tornado",
        title=say("What moves {subject}", subject=words.subject(request)),
        figure=figures.tornado(bars, words.AXES[request.method](), span, is_wide=is_projected),
        summary=plain("; ".join(values) + "."),
        data=answer.frame,
        note=note,
    )


def scatter(request: Request, name: str) -> Chart:
    model, alone = request.scenario.declaration, request.method == ELASTICITY
    x, y = analysis.scatter(request, name)
    finite = np.isfinite(y)
    log = request.outcome != outcomes.R_C and bool(0 < 1000 * y.min() < y.max())
    across = sentences.target_label(model, f"scale.{words.bare(name)}" if alone else name)
    up = label_of(model, request.outcome)
    if log:
        up = say("{label}, log scale", label=up)
    varying = say("{runs} runs, with every chosen parameter varying.", runs=formatting.whole(len(x)))
    note = say("1 is this scenario.") if alone else varying
    if not finite.all():
        note += f" {_UNLIMITED(count=int((~finite).sum()))}"
    x, y = x[finite], y[finite]

    def frame() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({f"scale.{words.bare(name)}" if alone else name: x, request.outcome: y})

    figure = figures.scatter(x, y, across, up, joined=alone, log=log)
    if name == words.bare(name) and (terms := words.terms(request, name)):
        across = terms.label
        slider_axis.relabel(figure, terms, request.ranges[name])
    summary = plain(say("{up} against {across}.", up=up, across=formatting.uncapitalized(across)) + f" {note}")
    return Chart(
        id="scatter", title=say("One parameter up close"), figure=figure, summary=summary, data=frame, note=note
    )


def over_time(request: Request, answer: Answer, chosen: str) -> Chart:
    model, start = request.scenario.declaration, request.scenario.start
    influences = words.as_on_sliders(request, answer)
    strongest = sorted(influences, key=lambda influence: -max(map(abs, influence.over_time)))[:_LINES]
    shown = [influence for influence in influences if influence in strongest or influence.parameter == chosen]
    lines = {words.label(request, influence.parameter): influence.over_time for influence in shown}
    if request.outcome == outcomes.R_C:
        what, figure = outcomes.R_C, figures.over_time(answer.times, lines, say("Campaign day"))
    else:
        what = formatting.uncapitalized(label_of(model, outcomes.series_of(request.outcome)))
        figure = figures.over_time([str(start + timedelta(day)) for day in answer.times], lines, "")
    summary = " ".join(
        say("{label}: from {first} to {last}.", label=name, first=words.rounded(line[0]), last=words.rounded(line[-1]))
        for name, line in lines.items()
    )
    note = say("The strongest at any time, and the one shown up close. The file has them all.")
    title = say("PRCC with {outcome} over time", outcome=what)
    return Chart(
        id="over-time", title=title, figure=figure, summary=plain(summary), data=answer.frame_over_time, note=note
    )
