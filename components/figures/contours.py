"""Contour maps of R_c or an outcome."""

import math
from typing import Any

import numpy as np

from components.figures import base
from components.figures.base import Figure, Trace
from components.text import for_chart, titled
from model_core.analysis import outcomes
from model_core.analysis.maps import Axis, Map
from model_core.declaration import PROTECTED_SHARE

_DARK = "#1b2028"
_SEQUENTIAL = [[0, "#fff7e8"], [0.35, "#fdc980"], [0.7, "#e8853a"], [1, "#a8481a"]]


def contour_map(drawn: Map, control: Map) -> Figure:
    """`drawn` in colour, with the R_c = 1 line of `control` and the scenario's own place."""
    plane = drawn.plane
    what = for_chart(outcomes.label(plane.scenario.declaration, plane.outcome))
    shading = _diverging(drawn) if plane.outcome == outcomes.R_C else _sequential(drawn)
    where = "".join(f"{for_chart(a.label)}: %{{{letter}:.3~r}}<br>" for letter, a in (("x", plane.x), ("y", plane.y)))
    field = _contour(drawn) | shading | {"line": {"width": 0, "smoothing": 0}, "hoverongaps": False}
    field["hovertemplate"] = f"{where}<b>{what}: %{{z:{field.pop('digits')}}}</b><extra></extra>"
    field["colorbar"] |= {"thickness": 14, "outlinewidth": 0, "xpad": 6, "ypad": 0}
    here = {
        "type": "scatter",
        "mode": "markers",
        "name": "This scenario",
        "x": [plane.x.current],
        "y": [plane.y.current],
        "marker": {"size": 14, "color": "#ffffff", "line": {"color": _DARK, "width": 3}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    margin = {"l": 58, "r": 62, "t": 30, "b": 48, "autoexpand": False}  # or Plotly draws it all twice
    traces = [field, *_threshold(control), here]
    return base.figure(traces, xaxis=_axis(plane.x), yaxis=_axis(plane.y), margin=margin, showlegend=True)


def _contour(drawn: Map) -> Trace:
    # An unlimited R_c is drawn in the top colour.
    z = np.nan_to_num(drawn.z, nan=np.nan, posinf=max(2 * _highest(drawn), 100))
    return {"type": "contour", "x": base.packed(drawn.x), "y": base.packed(drawn.y), "z": base.packed(z)}


def _highest(drawn: Map) -> float:
    return float(drawn.z[np.isfinite(drawn.z)].max(initial=0))


def _diverging(drawn: Map) -> Trace:
    """Blue below 1 and orange above, with 1 always on the edge of a band."""
    top = min(max(math.ceil(_highest(drawn)), 2), 10)
    size, one = 0.25 if top <= 4 else 0.5, 1 / top
    scale = [[0, "#3f86cf"], [one, "#eef5fc"], [one, "#fff1dc"], [(1 + 2 * one) / 3, "#f7ad5c"], [1, "#b9501c"]]
    return {
        "colorscale": scale,
        "zmin": 0,
        "zmax": top,
        "contours": {"start": size, "end": top - size, "size": size},
        "colorbar": {"title": {"text": for_chart("R_c")}, "tick0": 0, "dtick": 1 if top > 2 else 0.5},
        "digits": ".2f",
    }


def _sequential(drawn: Map) -> Trace:
    large = _highest(drawn) >= 100
    colorbar = {"tickformat": "~s" if large else "~r"}
    return {"colorscale": _SEQUENTIAL, "ncontours": 14, "colorbar": colorbar, "digits": ",.0f" if large else ".3~r"}


def _threshold(control: Map) -> list[Trace]:
    if not ((control.z < 1).any() and (control.z >= 1).any()):
        return []
    line = {
        "name": for_chart("R_c = 1"),
        "contours": {"coloring": "none", "start": 1, "end": 1, "size": 1},
        "line": {"color": _DARK, "width": 2.5, "smoothing": 0},
        "hoverinfo": "skip",
    }
    # Plotly's own contour labels take longer to place than the whole map takes to draw.
    rows, columns = np.nonzero((control.z[1:] < 1) != (control.z[:-1] < 1))
    if not rows.size:
        rows, columns = np.nonzero((control.z[:, 1:] < 1) != (control.z[:, :-1] < 1))
    middle = np.hypot(rows / len(control.y) - 0.5, columns / len(control.x) - 0.6).argmin()
    label = {
        "type": "scatter",
        "mode": "text",
        "x": [float(control.x[columns[middle]])],
        "y": [float(control.y[rows[middle]])],
        "text": [f"<b>{line['name']}</b>"],
        "textposition": "bottom left",
        "textfont": {"size": 13, "color": _DARK},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [_contour(control) | line, label]


def _axis(axis: Axis) -> dict[str, Any]:
    ticks = {"tickformat": ".0%"} if axis.name == PROTECTED_SHARE else {}
    title = {"text": for_chart(titled(axis.label, axis.symbol)), "standoff": 8}
    return base.axis(title=title, range=list(axis.span), showgrid=False, ticks="outside", tickcolor=base.GRID, **ticks)
