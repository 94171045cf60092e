"""Contour maps of R_c or an outcome."""

from typing import Any

import numpy as np
from contourpy import LineType, contour_generator

from epiheed.dashboard.components.charts import base, contouring, slider_axis
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.results import Field, Figure
from epiheed.dashboard.views.maps.shading import Shading, highest, key
from epiheed.dashboard.views.maps.words import axis_label
from epiheed.words.outcomes import label_of
from epiheed.words.slider_terms import SliderTerms
from epiheed.words.templates import say, translated
from epiheed.words.text import for_chart, titled
from model_core.analysis import outcomes
from model_core.analysis.maps import Axis, Map
from model_core.model.declaration import PROTECTED_SHARE, Model
from model_core.model.expressions import Array
from model_core.scenario.targets import LeverValue

_DARK = "#1b2028"


def contour_map(drawn: Map, shading: Shading, control: Map) -> Figure:
    """`drawn` in colour, with the R_c = 1 line of `control` and the scenario's own place."""
    plane, model = drawn.plane, drawn.plane.scenario.declaration
    here = {
        "type": "scatter",
        "mode": "markers",
        "name": say("This scenario"),
        "x": [plane.x.current],
        "y": [plane.y.current],
        "marker": {"size": 14, "color": "#ffffff", "line": {"color": _DARK, "width": 3}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    margin = {"l": 58, "r": 18, "t": 30, "b": 48, "autoexpand": False}  # or Plotly draws it all twice
    traces = [_contours(drawn, shading), *_threshold(control), here]
    return base.figure(traces, xaxis=_axis(model, plane.x), yaxis=_axis(model, plane.y), margin=margin, showlegend=True)


def field(drawn: Map, shading: Shading, control: Map) -> Field:
    """The same map for a drag, in which Plotly would be too slow."""
    points, plane = _line_at_one(control), drawn.plane
    line = "" if points is None else contouring.path(points[:, 0], points[:, 1], digits=".4g")
    bands = drawn.z / shading.size - shading.first
    return Field(plane.x.span, plane.y.span, bands, shading.colours, line, key(shading))


def _line_at_one(control: Map) -> Array | None:
    """Its points, with NaN between its stretches."""
    tracer: Any = contour_generator(control.x, control.y, _limited(control.z), line_type=LineType.ChunkCombinedNan)
    points: Array | None = tracer.lines(1)[0][0]
    return points


def _contours(drawn: Map, shading: Shading) -> Trace:
    plane, edges, is_r_c = drawn.plane, shading.edges, drawn.plane.outcome == outcomes.R_C
    model = plane.scenario.declaration
    what = for_chart(label_of(model, plane.outcome))
    where = "".join(_hover_line(model, axis, index) for index, axis in enumerate((plane.x, plane.y)))
    large = highest(drawn.z) >= 100
    digits = ".2f" if is_r_c else ",.0f" if large else ".3~r"
    figure = _hovered(what, "z", digits)
    return {
        "type": "contour",
        "x": base.packed(drawn.x),
        "y": base.packed(drawn.y),
        "z": base.packed(_limited(drawn.z)),
        "contours": {"start": edges[1], "end": edges[-1] + shading.size / 100, "size": shading.size},
        # Plotly spreads a scale evenly over the bands, so each gets exactly its own colour.
        "colorscale": [[i / (len(edges) - 1), colour] for i, colour in enumerate(shading.colours)],
        "line": {"width": 0, "smoothing": 0},
        "hoverongaps": False,
        **_as_on_sliders(drawn),
        "hovertemplate": f"{where}<b>{figure}</b><extra></extra>",
        "showscale": False,  # but for a downloaded image, which lacks the page's key
        "colorbar": {"thickness": 14, "outlinewidth": 0, "ypad": 0, "tickformat": ",~r"},
    }


def _hover_line(model: Model, axis: Axis, index: int) -> str:
    if axis.terms:
        return f"{for_chart(translated(axis.terms.everyday.label))} %{{customdata[{index}]}}<br>"
    digits = base.percent_format(".0%") if axis.name == PROTECTED_SHARE else ".3~r"
    return _hovered(for_chart(axis_label(model, axis)), "xy"[index], digits) + "<br>"


def _hovered(label: str, field: str, digits: str) -> str:
    value = f"%{{{field}:{digits}}}"
    return say("{label}: {value}", label=label, value=value)


def _as_on_sliders(drawn: Map) -> Trace:
    """Each point's place on the two sliders, for its tooltip."""
    axes = ((drawn.plane.x, drawn.x), (drawn.plane.y, drawn.y))
    if not any(axis.terms for axis, _ in axes):
        return {}
    across, up = (
        list(map(SliderTerms.of(axis.terms).amount, values.tolist())) if axis.terms else [""] * len(values)
        for axis, values in axes
    )
    return {"customdata": [[(x, y) for x in across] for y in up]}


def _limited(z: Array) -> Array:
    """An unlimited R_c is drawn in the top colour."""
    return np.where(z == np.inf, max(2 * highest(z), 100), z)


def _threshold(control: Map) -> list[Trace]:
    """Traced here: a second contour, and Plotly's own labels, would each take longer than the map."""
    if (points := _line_at_one(control)) is None:
        return []
    (x, y), name = points.T, for_chart("R_c = 1")
    across, up = (np.interp(at, axis.span, (0, 1)) for at, axis in ((x, control.plane.x), (y, control.plane.y)))
    middle = np.nanargmin(np.hypot(across - 0.6, up - 0.5))
    # The label goes below the line and clear of it, where there is room.
    rises = np.nansum(np.diff(across) * np.diff(up)) > 0
    right, above = across[middle] < (0.8 if rises else 0.2), up[middle] < 0.1
    side = f"{'top' if above else 'bottom'} {'right' if right else 'left'}"
    at_x = x[middle] + (0.005 if right else -0.005) * np.ptp(control.x)
    at_y = y[middle] + (0.015 if above else -0.015) * np.ptp(control.y)
    shared = {"type": "scatter", "hoverinfo": "skip"}
    line = {"mode": "lines", "name": name, "line": {"color": _DARK, "width": 2.5}}
    label = {"mode": "text", "text": [f"<b>{name}</b>"], "textposition": side, "textfont": {"size": 13, "color": _DARK}}
    return [
        shared | line | {"x": base.packed(x), "y": base.packed(y)},
        shared | label | {"x": [float(at_x)], "y": [float(at_y)], "showlegend": False},
    ]


def _axis(model: Model, axis: Axis) -> dict[str, Any]:
    symbol = model.parameter(axis.target.names[0]).symbol if isinstance(axis.target, LeverValue) else ""
    labels: dict[str, Any] = {"title": {"text": for_chart(titled(axis_label(model, axis), symbol)), "standoff": 8}}
    if axis.terms:
        labels = slider_axis.settings(SliderTerms.of(axis.terms), axis.span)
    elif axis.name == PROTECTED_SHARE:
        labels["tickformat"] = ".0%"
    return base.axis(range=list(axis.span), showgrid=False, ticks="outside", tickcolor=base.GRID, **labels)
