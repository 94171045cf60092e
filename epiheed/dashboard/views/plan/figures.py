"""An outcome against what is done about it: a lever's value, a start date or a cost."""

from collections.abc import Sequence
from typing import Any

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.results import Figure
from epiheed.words.text import for_chart

Point = tuple[float | str, float]


def goal_line(limit: float, text: str) -> dict[str, Any]:
    line = base.level(limit, text)
    return line | {"line": line["line"] | {"color": base.SECOND}}


def trade_off(
    curve: Sequence[Point],
    now: Point | None,
    plan: Point | None,
    limit: float,
    x: dict[str, Any],
    titles: Sequence[str],
) -> Figure:
    """`x` holds the settings of the horizontal axis, and `titles` the words for both."""
    traces = [_trace("Tried", curve, mode="lines", showlegend=False, line={"color": base.SCENARIO, "width": 2.5})]
    for name, point, colour, symbol in (("Now", now, base.BASELINE, "circle"), ("Plan", plan, base.SECOND, "diamond")):
        if point:
            marker = {"size": 12, "color": colour, "symbol": symbol}
            traces.append(_trace(name, [point], mode="markers", marker=marker, cliponaxis=False))
    marked = max([limit, *(point[1] for point in (now, plan) if point)])
    top = max(marked, min(max((y for _, y in curve), default=0), 2 * marked)) * 1.08 or 1
    across, up = ({"text": for_chart(title), "standoff": 8} for title in titles)
    return base.figure(
        traces,
        xaxis=base.axis(title=across, showgrid=False, showline=True, automargin=True, **x),
        yaxis=base.axis(
            title=up, range=[0, top], tickformat="~s" if top >= 1e4 else ",~r", hoverformat=",.4~r", automargin=True
        ),
        shapes=[goal_line(limit, "goal")],
        hovermode="closest",
        showlegend=True,
    )


def _trace(name: str, points: Sequence[Point], **style: Any) -> Trace:
    return {"type": "scatter", "name": name, "x": [x for x, _ in points], "y": [y for _, y in points], **style}
