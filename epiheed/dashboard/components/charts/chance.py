"""Charts of runs by chance: their course, the spread of their sizes, and when they are over."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from epiheed.dashboard.components.charts import base, run_charts
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.charts.series import Dots, pen, time_series
from epiheed.dashboard.components.results import Band, Chart, Curve
from epiheed.words import chances, formatting
from epiheed.words.templates import say
from epiheed.words.text import escaped, for_chart, plain
from epiheed.words.ticks import short
from model_core.chance.shares import Share
from model_core.chance.tally import RUNS_IN_BANDS, Tally
from model_core.model.expressions import Array
from model_core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_BARS = 30


class Sizes(NamedTuple):
    name: str
    values: Array
    """One for each run."""
    style: int | None
    """As that of a `Curve`."""


def curve(name: str, tally: Tally, style: int | None) -> Curve:
    """The middle run of each day, with its bands. The baseline has only the wider, and no single runs."""
    lowest, low, middle, high, highest = np.array(tally.quantiles, float)
    bands = [Band(formatting.percent(0.95), lowest, highest), Band(formatting.percent(0.5), low, high)]
    if style is None:
        return Curve(name, tally.start, middle, None, bands[:1])
    return Curve(name, tally.start, middle, style, bands, samples=list(np.array(tally.samples, float)))


def course(
    id: str, curves: Sequence[Curve], scenario: Scenario, series: str, runs: int, *, log: bool, dots: Sequence[Dots]
) -> Chart:
    chart = run_charts.series_chart(id, curves, scenario, series, log=log, dots=dots, after_today=True)
    if runs > RUNS_IN_BANDS:
        note = say(
            "Each thin line is one way that it could go. On each day, the thick line is the median, and the dark and "
            "light bands hold 50% and 95% of the first {count} runs.",
            count=formatting.whole(RUNS_IN_BANDS),
        )
    else:
        note = say(
            "Each thin line is one way that it could go. On each day, the thick line is the median, and the dark and "
            "light bands hold 50% and 95% of the runs."
        )
    return replace(chart, note=f"{note} {chart.note}".strip())


def sizes(id: str, each: Sequence[Sizes], noun: str, threshold: float) -> Chart:
    """A histogram in outline, so that one can be seen through another."""
    values = np.concatenate([one.values for one in each])
    # On an even scale, the runs that faded out would be a sliver beside a few huge ones.
    is_log = values.max() > _BARS * (max(threshold, values.min(), 5) + 1)
    edges = _log_edges(values, threshold) if is_log else _edges(values, threshold)
    place: Callable[[Array], Array] = np.log1p if is_log else np.asarray
    shares = [np.histogram(one.values, edges)[0] / len(one.values) for one in each]
    traces = [_outline(one, place(edges), heights) for one, heights in zip(each, shares, strict=True)]
    shown, mark = formatting.people(threshold, 15), float(place(np.array(int(threshold) + 0.5)))
    ticks = "~s" if edges[-1] >= 1e4 and edges[-1] < 2 * (edges[-1] - edges[0]) else ",.0f"
    label = formatting.capitalized(say("{things}, on a log scale", things=noun) if is_log else noun)
    across = {
        "title": {"text": for_chart(label), "standoff": 6},
        **(_log_ticks(edges) if is_log else {"tickformat": ticks}),
    }
    up = {"title": {"text": say("Share of runs"), "standoff": 6}, "tickformat": ".0%", "hoverformat": ".1%"}
    figure = base.figure(
        traces,
        xaxis=base.axis(
            range=place(edges[[0, -1]]).tolist(), showgrid=False, showline=True, hoverformat=",.0f", **across
        ),
        yaxis=base.axis(range=[0, 1.08 * float(np.max(shares))], automargin=True, **up),
        shapes=[base.upright(mark, shown, **base.DASHED)] if edges[0] <= threshold < edges[-1] else [],
        hovermode=False if is_log else "x unified",
        showlegend=True,
    )

    def data() -> pd.DataFrame:
        import pandas as pd

        columns = [(f"share_of_runs ({one.name})", heights) for one, heights in zip(each, shares, strict=True)]
        return pd.DataFrame(dict([("from", edges[:-1] + 0.5), ("to", edges[1:] - 0.5), *columns]))

    title = say("How big it gets")
    told = (_told(one.name, Share.of(one.values > threshold)) for one in each)
    what = say("The share of runs with more than {count}.", count=plain(formatting.counted(shown, noun)))
    summary = " ".join([f"{title}.", what, *told])
    return Chart(id=id, title=title, figure=figure, summary=summary, data=data)


def _told(name: str, share: Share) -> str:
    return say("{label}: {value}", label=name, value=chances.percent(share)) + "."


def _edges(values: Array, threshold: float) -> Array:
    """Between whole numbers, so that all bars hold as many of them. None holds runs on both sides of the threshold."""
    low, high = values.min(), values.max()
    width, anchor = np.ceil((high - low + 1) / _BARS), np.clip(np.floor(threshold), low - 1, high) + 0.5
    steps = np.arange(np.floor((low - anchor) / width), np.ceil((high - anchor) / width) + 1)
    return np.asarray(np.maximum(anchor + width * steps, -0.5))


def _log_edges(values: Array, threshold: float) -> Array:
    """As `_edges`, but each bar is wider than the last by one factor."""
    factor, anchor = (values.max() + 1) ** (1.5 / _BARS), np.floor(threshold) + 1
    edges = np.unique(np.rint(anchor * factor ** np.arange(-_BARS, _BARS + 1)).clip(1)) - 0.5
    edges = np.concatenate([[-0.5], edges])
    first, last = np.searchsorted(edges, [values.min(), values.max()])
    return edges[first - 1 : last + 1]


def _log_ticks(edges: Array) -> dict[str, Any]:
    counts = [count for count in (0, *(10**power for power in range(13))) if edges[0] < count < edges[-1]]
    return {"tickvals": np.log1p(counts).tolist(), "ticktext": list(map(short, counts))}


def _outline(sizes: Sizes, edges: Array, heights: Array) -> Trace:
    line = pen(sizes.style)
    return {
        "type": "scatter",
        "mode": "lines",
        "name": escaped(sizes.name),
        "x": np.repeat(edges, 2).tolist(),
        "y": [0, *np.repeat(heights, 2).tolist(), 0],
        "line": line | {"width": min(line["width"], 2)},
        "fill": "tozeroy",
        "fillcolor": base.translucent(line["color"], 0.2),
    }


def endings(id: str, each: Sequence[tuple[str, Tally, int | None]], scenario: Scenario, day: date) -> Chart:
    """For each name, tally and style: the share of runs that are over by each date."""
    rows = np.arange(scenario.days + 1)

    def over(tally: Tally) -> Array:
        return np.searchsorted(np.sort(np.array(tally.ended, float)), rows, side="right") / len(tally.ended)

    curves = [Curve(name, scenario.start, over(tally), style) for name, tally, style in each]
    figure = time_series(curves, scenario, "share")
    figure["layout"]["shapes"].append(base.upright(str(day), "", **base.DASHED))

    def data() -> pd.DataFrame:
        import pandas as pd

        columns = {f"share_over ({line.name})": line.values for line in curves}
        return pd.DataFrame({"date": np.datetime64(scenario.start) + rows, **columns})

    title = say("The chance that it is over")
    told = (_told(name, tally.over_by(day)) for name, tally, _ in each)
    summary = " ".join([say("The chance that it is over by {day}.", day=formatting.day(day)), *told])
    return Chart(id=id, title=title, figure=figure, summary=summary, data=data, note=chances.OVER())
