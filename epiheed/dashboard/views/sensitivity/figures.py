"""The tornado, the scatter and the lines of a sensitivity analysis."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.results import Figure
from epiheed.words.templates import say
from epiheed.words.text import for_chart
from model_core.model.expressions import Array
from model_core.sensitivity.records import Influence

_ROW_HEIGHT, _MARGINS = 34, 84
_LABEL_CHARACTERS = 30


@dataclass(frozen=True)
class Bar:
    label: str
    influence: Influence
    lever: bool


def tornado_height(figure: Figure) -> int:
    return _MARGINS + _ROW_HEIGHT * max(len(figure["layout"]["yaxis"]["tickvals"]), 3)


def tornado(bars: Sequence[Bar], title: str, span: tuple[float, float] | None, *, is_wide: bool) -> Figure:
    """Levers are solid, with a mark by their names; the rest are hatched."""
    styles = {
        True: ("★ " + say("Staff can change"), {"color": base.SCENARIO}),
        False: (say("Staff cannot"), {"color": base.BASELINE, "pattern": {"shape": "/", "size": 5, "solidity": 0.45}}),
    }
    traces: list[Trace] = []
    for lever, (name, marker) in styles.items():
        if not (rows := {row: bar.influence for row, bar in enumerate(bars) if bar.lever == lever}):
            continue
        influences = list(rows.values())
        whiskers = {
            "array": [influence.high - influence.value for influence in influences],
            "arrayminus": [influence.value - influence.low for influence in influences],
            "visible": any(influence.high > influence.low for influence in influences),
            "color": base.SECOND,
            "thickness": 1.5,
            "width": 3,
        }
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": name,
                "x": [influence.value for influence in influences],
                "y": list(rows),
                "width": 0.6,
                "marker": marker,
                "error_x": whiskers,
                "hovertext": [for_chart(bars[row].label) for row in rows],
                "hovertemplate": _hover("%{hovertext}"),
            }
        )
    if alone := [bar.influence.more["first_order"] for bar in bars if "first_order" in bar.influence.more]:
        diamond = {"symbol": "diamond", "size": 9, "color": "#ffffff", "line": {"color": base.INK, "width": 1.5}}
        traces.append(
            _points(np.array(alone), np.arange(len(bars), dtype=float), diamond)
            | {"name": say("On its own"), "hovertemplate": _hover(say("On its own"))}
        )
    starred = [f"★ {bar.label}" if bar.lever else bar.label for bar in bars]
    labels = [
        "<br>".join(map(for_chart, [label] if is_wide else textwrap.wrap(label, _LABEL_CHARACTERS)))
        for label in starred
    ]
    return base.figure(
        traces,
        barmode="overlay",
        showlegend=not is_wide or bool(alone),
        xaxis=base.axis(title=_title(title), range=span, zeroline=True, zerolinecolor=base.BASELINE),
        yaxis=base.axis(
            tickvals=list(range(len(bars))),
            ticktext=labels,
            range=[len(bars) - 0.5, -0.5],
            showgrid=False,
            automargin=True,
            tickfont={"size": 11},
            ticklabelstandoff=6,
        ),
    )


def scatter(x: Array, y: Array, across: str, up: str, *, joined: bool, log: bool) -> Figure:
    """Draws with their running median, or one `joined` curve."""
    line = {"mode": "lines", "line": {"color": base.SECOND, "width": 2.5}}
    if joined:
        traces = [_points(x, y, {}) | line | {"name": say("With all else held")}]
    else:
        traces = [_points(x, y, {"size": 5, "color": base.translucent(base.SCENARIO, 0.45)}) | {"name": say("One run")}]
        if len(x) >= 40:
            groups = np.array_split(np.argsort(x), 8)
            middles = (np.array([np.median(values[group]) for group in groups]) for values in (x, y))
            traces.append(_points(next(middles), next(middles), {}) | line | {"name": say("Median")})
    scale = {"type": "log", "dtick": 1} if log else {"rangemode": "tozero"}
    return base.figure(
        traces,
        showlegend=True,
        xaxis=base.axis(title=_title(across)),
        yaxis=base.axis(title=_title(up), automargin=True, **scale),
    )


def over_time(times: Sequence[int | str], lines: Mapping[str, Sequence[float]], across: str) -> Figure:
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": for_chart(label),
            "x": list(times),
            "y": list(values),
            "line": {"color": colour, "dash": dash, "width": 2},
            "hovertemplate": "%{y:.2f}",
        }
        for (label, values), (colour, dash) in zip(lines.items(), base.LINES, strict=False)
    ]
    figure = base.figure(
        traces,
        showlegend=True,
        hovermode="x unified",
        xaxis=base.axis(title=_title(across)),
        yaxis=base.axis(title=_title(say("PRCC")), range=[-1.05, 1.05], zeroline=True, zerolinecolor=base.BASELINE),
    )
    figure["layout"]["legend"] |= {"font": {"size": 11}}
    return figure


def _hover(label: str) -> str:
    return say("{label}: {value}", label=label, value="%{x:.3~g}") + "<extra></extra>"


def _points(x: Array, y: Array, marker: Mapping[str, object]) -> Trace:
    # Translators: the two numbers of a point on a chart. Where decimals have a comma, put a semicolon between them.
    hover = say("{x}, {y}", x="%{x:.3~g}", y="%{y:,.3~r}") + "<extra></extra>"
    shown = {"x": base.packed(x), "y": base.packed(y), "marker": marker, "hovertemplate": hover}
    return {"type": "scatter", "mode": "markers", **shown}


def _title(text: str) -> dict[str, object]:
    return {"text": for_chart(text), "standoff": 6, "font": {"size": 12}}
