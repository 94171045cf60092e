"""How much of the effect comes from each lever."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.results import Card, Chart, Figure, Table
from epiheed.words import effects, formatting, sentences
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Plural, Sentence, say
from epiheed.words.text import for_chart, plain
from model_core.analysis import shapley
from model_core.analysis.effect import effect
from model_core.analysis.runs import Run
from model_core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

ID = "by-lever"
_ROW_HEIGHT, _MARGINS, _LABEL_CHARACTERS = 36, 60, 22
_OTHERS = Plural("{count} other change", "{count} other changes", "count")
_NOTE = Sentence(
    "Levers overlap, so each bar is what its lever adds on average over every order of bringing them in (its Shapley "
    "value). The bars add up to the whole effect. They follow from the reach and efficacy assumed, and measure nothing."
)


def charts(run: Run, baseline: Run) -> list[Card]:
    """None unless there are several levers to share the effect."""
    scenario, model, total = run.scenario, run.model, f"cumulative_{run.model.headline}"
    if len(shapley.levers_of(scenario)) < 2:
        return []
    averted, whole = (
        formatting.capitalized(effects.averted(noun_of(model, total))),
        effect(run, baseline, total).averted,
    )
    title, ranked = say("{averted} by each lever", averted=averted), list[tuple[shapley.Names, float]]()

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([(",".join(lever), count) for lever, count in ranked], columns=["lever", "averted"])

    try:
        ranked += sorted(shapley.averted_by_lever(scenario, total).items(), key=lambda item: -item[1])
    except InputError as error:
        why = say("The effect cannot be shared out, as some of these levers cannot be run without the others.")
        return [Table(id=ID, title=title, head=(), rows=(), data=data, note=f"{why} {error}")]
    bars = [(formatting.capitalized(_label(run, lever)), count) for lever, count in ranked]
    told = (say("{label}: {value}", label=label, value=formatting.people(count)) for label, count in bars)
    summary, figure = plain(f"{'. '.join([title, *told])}."), _figure(bars, whole, averted)
    return [Chart(id=ID, title=title, figure=figure, summary=summary, data=data, note=_NOTE())]


def height(card: Card | None) -> int:
    return _MARGINS + _ROW_HEIGHT * len(card.figure["data"][0]["x"]) if isinstance(card, Chart) else 0


def _label(run: Run, lever: shapley.Names) -> str:
    if len(lever) > 2:
        return _OTHERS(count=len(lever))
    return formatting.listed([sentences.lever_word(run.model, name) for name in lever])


def _figure(bars: list[tuple[str, float]], whole: float, across: str) -> Figure:
    counts, rows = [count for _, count in bars], list(range(len(bars)))[::-1]
    low, high = min(0, *counts), max(0, *counts)
    some_add = low <= -0.05  # parts of a whole then mean little
    texts = [
        formatting.people(count) + (f" ({formatting.percent(count / whole)})" if whole >= 1 and not some_add else "")
        for count in counts
    ]
    room = 0.6 * (high - low) or 1
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": counts,
        "y": rows,
        "width": 0.6,
        "marker": {"color": [base.SCENARIO if count >= 0 else base.SECOND for count in counts]},
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    labels = ["<br>".join(map(for_chart, textwrap.wrap(label, _LABEL_CHARACTERS, max_lines=2))) for label, _ in bars]
    across = say("{averted}; below 0, added", averted=across) if some_add else across
    title = {"text": for_chart(across), "standoff": 6}
    span = [low - room if some_add else 0, high + room]
    return base.figure(
        [trace],
        margin={"l": 20 + 6 * min(max(len(label) for label, _ in bars), _LABEL_CHARACTERS), "r": 12, "t": 8, "b": 44},
        showlegend=False,
        xaxis=base.axis(title=title, range=span, zeroline=True, zerolinecolor=base.BASELINE),
        yaxis=base.axis(tickvals=rows, ticktext=labels, range=[-0.5, len(bars) - 0.5], showgrid=False, automargin=True),
    )
