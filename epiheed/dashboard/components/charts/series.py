"""Time series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Literal

import numpy as np

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.results import Curve, Figure
from epiheed.words.templates import Plural, say, say_as
from epiheed.words.text import escaped
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline

Unit = Literal["people", "share", "number", "level"]
"""A `number` is a reproduction number, and a `level` that of a signal."""

_DAY = 86_400_000
_LOG_DECADES = 7
_NAME_LETTERS, _NAME_HEIGHT = 16, 0.085
_SINGLE_RUNS = Plural("{count} single run", "{count} single runs", "count")
ROOM_FOR_BANDS = 4.0
"""Times the highest line."""


@dataclass(frozen=True)
class Dots:
    """Reported counts, which need not be daily."""

    name: str
    dates: Sequence[date]
    values: Array
    hollow: bool = False


def time_series(
    curves: Sequence[Curve],
    scenario: Scenario,
    unit: Unit = "people",
    *,
    log: bool = False,
    signed: bool = False,
    dots: Sequence[Dots] = (),
    room: float = ROOM_FOR_BANDS,
) -> Figure:
    """The curves over the scenario's restarts and dated changes. `log` needs a value above 0 somewhere.

    `signed` curves are differences, drawn around 0.
    """
    drawn = np.concatenate([*_lines(curves), *(reported.values for reported in dots)])
    reach = np.inf if log else band_reach(curves, room)
    edges = (edge.clip(-reach, reach) for curve in curves for band in curve.bands for edge in (band.low, band.high))
    y = _value_axis(np.concatenate([drawn, *edges]), unit, log, signed)
    x = _date_axis(min(c.start for c in curves), max(c.start + timedelta(len(c.values) - 1) for c in curves))
    shapes = [*_bands(scenario), *_phase_lines(scenario), *_today(scenario), *_horizon(scenario)]
    shapes += [base.level(1)] if unit == "number" and not signed else []
    traces = [trace for curve in curves for place in range(len(curve.bands)) for trace in _band(curve, place, log)]
    if len(curves) > 2 or any(curve.samples for curve in curves):  # the note says what the bands are, in less room
        traces = [trace | {"showlegend": False} for trace in traces]
    traces += [trace for curve in curves for trace in _samples(curve, log)]
    traces += [*(_dots(reported, log) for reported in dots), *(_trace(curve, log) for curve in curves)]
    return base.figure(traces, xaxis=x, yaxis=y, shapes=shapes, hovermode="x unified", showlegend=True)


def band_reach(curves: Sequence[Curve], room: float = ROOM_FOR_BANDS) -> float:
    """How far a linear axis stretches for bands. Beyond it they would flatten the curves themselves."""
    return room * max(float(np.abs(line[np.isfinite(line)]).max(initial=0)) for line in _lines(curves)) or np.inf


def _lines(curves: Sequence[Curve]) -> list[Array]:
    return [line for curve in curves for line in (curve.values, *curve.samples)]


def reports(dots: Sequence[Dots]) -> Figure:
    """Reported counts or residuals by themselves, over their own dates."""
    values = np.concatenate([reported.values for reported in dots])
    y = _value_axis(values, "people", log=False, signed=bool((values < 0).any())) | {
        "zeroline": True,
        "zerolinecolor": base.BASELINE,
    }
    x = _date_axis(min(d.dates[0] for d in dots) - timeline.ONE_DAY, max(d.dates[-1] for d in dots) + timeline.ONE_DAY)
    return base.figure([_dots(d, False) for d in dots], xaxis=x, yaxis=y, hovermode="x unified", showlegend=True)


def _value_axis(values: Array, unit: Unit, log: bool, signed: bool) -> dict[str, Any]:
    values = values[np.isfinite(values)]
    top = float(np.abs(values).max(initial=0))
    digits, ticks = {
        "people": (",.0f" if top >= 100 else ".3~r", "~s" if top >= 1e4 else ",~r"),
        "share": (".1%", ".2~%" if log or top < 0.1 else ",.0%"),
        "number": (".2f", "~g"),
        "level": (".3~g", "~g"),
    }[unit]
    is_negative_level = unit == "level" and not log and values.min(initial=0) < 0
    scale = _around_zero(values) if signed or is_negative_level else _y_range(values, top, unit, log)
    # On a log axis, d3 would label a tenth of a person "100m".
    return base.axis(tickformat="" if log and unit == "people" else ticks, hoverformat=digits, **scale)


def _date_axis(first: date, last: date) -> dict[str, Any]:
    """Dates are text with no time zone, so no browser can shift them."""
    ticks = {"ticks": "outside", "tickcolor": base.GRID, "tickangle": 0, "tickformatstops": _DATE_TICKS}
    span = [str(first), str(last)]
    return base.axis(type="date", range=span, hoverformat="%-d %b %Y", showgrid=False, showline=True, **ticks)


_DATE_TICKS = [
    {"dtickrange": [None, 27 * _DAY], "value": "%-d %b\n%Y"},
    {"dtickrange": [27 * _DAY, "M11"], "value": "%b\n%Y"},
    {"dtickrange": ["M11", None], "value": "%Y"},
]


def _around_zero(values: Array) -> dict[str, Any]:
    low, high = float(values.min(initial=0)), float(values.max(initial=0))
    margin = 0.05 * (high - low) or 1
    return {"type": "linear", "range": [low - margin, high + margin]}


def _y_range(values: Array, top: float, unit: Unit, log: bool) -> dict[str, Any]:
    if not log:
        return {
            "type": "linear",
            "range": [0, {"share": 1.02, "number": max(top, 1) * 1.1}.get(unit) or top * 1.06 or 1],
        }
    high = math.log10(top)
    low = min(max(math.log10(values[values > 0].min()), high - _LOG_DECADES), high - 1)
    return {"type": "log", "range": [low, high + 0.04 * (high - low)], "dtick": 1 if high - low > 2 else "D2"}


def named_at_their_ends(figure: Figure, curves: Sequence[Curve]) -> Figure:
    """In place of a legend. Names that would overlap are moved apart."""
    layout, names = figure["layout"], []
    low, high = layout["yaxis"]["range"]
    ordered = sorted(curves, key=lambda curve: curve.values[-1])
    gap, heights = _NAME_HEIGHT * (high - low), list[float]()
    for place, curve in enumerate(ordered):
        highest = high - gap * (len(ordered) - place - 0.5)
        heights.append(min(max(float(curve.values[-1]), heights[-1] + gap if heights else low + gap / 2), highest))
        name = curve.name if len(curve.name) <= _NAME_LETTERS else f"{curve.name[: _NAME_LETTERS - 1]}…"
        look = {"textposition": "middle right", "cliponaxis": False, "hoverinfo": "skip", "showlegend": False}
        text = f' <span style="color:{pen(curve.style)["color"]}">●</span> {escaped(name)}'
        at = {"x": layout["xaxis"]["range"][1:], "y": heights[-1:]}
        names.append({"type": "scatter", "mode": "text", "text": [text], **at, **look})
    margin = layout["margin"] | {"t": 8, "r": 26 + 7 * min(max(len(curve.name) for curve in curves), _NAME_LETTERS)}
    return {"data": [*figure["data"], *names], "layout": layout | {"margin": margin, "showlegend": False}}


def _trace(curve: Curve, log: bool) -> Trace:
    drawn = np.isfinite(curve.values) & (curve.values > 0 if log else True)
    trace: Trace = {
        "type": "scatter",
        "mode": "lines",
        "name": escaped(curve.name),
        "x0": str(curve.start),
        "dx": _DAY,
        "y": base.packed(np.where(drawn, curve.values, np.nan)),
        "line": pen(curve.style),
        **_marked(curve, "line"),
    }
    filled = curve.style is None and not curve.bands
    return trace | {"fill": "tozeroy", "fillcolor": base.BASELINE_FILL} if filled else trace


def _samples(curve: Curve, log: bool) -> list[Trace]:
    thin = {"color": base.translucent(pen(curve.style)["color"], 0.55), "width": 1}
    look = {"line": thin, "hoverinfo": "skip", "name": _SINGLE_RUNS(count=len(curve.samples)), "legendrank": 1500}
    return [
        _trace(Curve("", curve.start, values), log) | look | {"showlegend": number == 0}
        for number, values in enumerate(curve.samples)
    ]


def pen(style: int | None) -> dict[str, Any]:
    """How a curve of this style is drawn."""
    if style is None:
        return {"color": base.BASELINE, "width": 1.5}
    colour, dash = base.LINES[style % len(base.LINES)]
    return {"color": colour, "width": 2.5, "dash": dash}


def _marked(curve: Curve, part: str) -> dict[str, str]:
    """By this name the style sheet hides a trace while frames are drawn in its place. The baseline's bands stay."""
    is_hidden = curve.follows and (curve.style is not None or part == "line")
    return {"uid": f"follows-{curve.style}-{part}"} if is_hidden else {}


def _band(curve: Curve, place: int, log: bool) -> list[Trace]:
    """Bands lie on top of each other, so a narrower one shows darker."""
    band, colour = curve.bands[place], pen(curve.style)["color"]
    edge = {
        "type": "scatter",
        "mode": "lines",
        "line": {"width": 0},
        "x0": str(curve.start),
        "dx": _DAY,
        "hoverinfo": "skip",
    }
    low, high = (
        np.maximum(np.nan_to_num(v, nan=np.nan, posinf=np.nan), 1e-30) if log else v for v in (band.low, band.high)
    )
    fill = {"fill": "tonexty", "fillcolor": base.translucent(colour, 0.17), "name": band.name, "legendrank": 2000}
    return [
        edge | {"y": base.packed(low), "showlegend": False, **_marked(curve, f"low-{place}")},
        edge
        | {
            "y": base.packed(high),
            "showlegend": curve.style is not None or (curve.follows and not place),
            **fill,
            **_marked(curve, f"high-{place}"),
        },
    ]


def _dots(dots: Dots, log: bool) -> Trace:
    marker = {"size": 5, "color": base.SECOND, "symbol": "diamond-open" if dots.hollow else "circle"}
    values = np.where(dots.values > 0, dots.values, np.nan) if log else dots.values
    x = [str(day) for day in dots.dates]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": escaped(dots.name),
        "x": x,
        "y": base.packed(values),
        "marker": marker,
    }


def _phase_lines(scenario: Scenario) -> list[dict[str, Any]]:
    fitted_weeks = scenario.walk.starts if scenario.walk else ()
    later = [period for period in timeline.whole_periods(scenario)[1:] if period.start not in fitted_weeks]
    lines = []
    for period in later:
        text = say_as("on a chart", "restart") if period.restart is not None and len(later) <= 4 else ""
        lines.append(base.upright(str(period.start), text, width=1, dash="dot"))
    return lines


def _today(scenario: Scenario) -> list[dict[str, Any]]:
    return [base.upright(str(scenario.today), say("today"), text_side="before", width=2)] if scenario.today else []


def _horizon(scenario: Scenario) -> list[dict[str, Any]]:
    if not scenario.fit or scenario.end <= (day := scenario.fit.projected_until):
        return []
    return [base.upright(str(day), say("scenario from here"), **base.DASHED)]


def _bands(scenario: Scenario) -> list[dict[str, Any]]:
    """A band starts a day early, because the first day of a change or a campaign is that which ends on its date."""
    spans = [(change.start, change.end or scenario.end, str(n)) for n, change in enumerate(scenario.changes, 1)]
    spans += dict.fromkeys((one.start, one.end, "") for one in scenario.campaigns if one.audience)
    bands = []
    for first, last, label in spans:
        start, end = max(first - timeline.ONE_DAY, scenario.start), min(last, scenario.end)
        if start < end:
            place = "bottom left" if scenario.today and not label else "top left"  # clear of the word "today"
            shape = base.full_height(str(start), str(end), label or say("campaign"), place)
            bands.append(shape | {"type": "rect", "fillcolor": base.BAND, "line": {"width": 0}})
    return bands
