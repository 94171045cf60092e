"""The colours and layout that all figures share. The style sheet recolours text and lines for a dark page."""

import re
from base64 import b64decode, b64encode
from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

import numpy as np

from epiheed.dashboard.components.results import Figure
from epiheed.words.language import ENGLISH, cached_for_each_language, current
from model_core.model.expressions import Array

Trace = dict[str, Any]

BASELINE, BASELINE_FILL = "#868e99", "rgba(134,142,153,0.16)"
SCENARIO, SECOND = "#2b7bd9", "#d9660b"
INK, GRID = "#434b57", "rgba(134,142,153,0.22)"
BAND = "rgba(230,159,0,0.11)"
# Okabe and Ito's colours, which colour-blind readers can tell apart; each has its own dashes as well.
LINES = (
    (SCENARIO, "solid"),
    (SECOND, "9px,4px"),
    ("#009e73", "3px,3px"),
    ("#cc79a7", "12px,3px,3px,3px"),
    ("#b58900", "16px,5px"),
    ("#56b4e9", "6px,6px"),
    ("#8f6bd1", "2px,5px"),
    ("#b0563c", "8px,3px,2px,3px,2px,3px"),
)
DASHED: dict[str, Any] = {"width": 1.5, "dash": "dash"}
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Noto Sans', sans-serif"


def packed(values: Array) -> dict[str, str]:
    """An array as Plotly takes it in binary. NaN leaves a gap."""
    # Single precision halves what is sent, and up to ten million still holds every digit that a tooltip shows.
    kind = "f4" if 1e-20 < np.fmax.reduce(np.abs(values), axis=None, initial=0) < 1e7 else "f8"
    array = np.ascontiguousarray(values, dtype=f"<{kind}")
    shape = {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else {}
    return {"dtype": kind, "bdata": b64encode(array.data).decode(), **shape}


def unpacked(values: Any) -> Array:
    """A packed or plain array. Dates become ordinals."""
    if isinstance(values, Mapping):
        shape = [int(size) for size in values.get("shape", "-1").split(",")]
        return np.frombuffer(b64decode(values["bdata"]), f"<{values['dtype']}").reshape(shape).astype(float)
    return np.array([date.fromisoformat(v).toordinal() if isinstance(v, str) else v for v in values], dtype=float)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


@cached_for_each_language(32)
def percent_format(english: str) -> str:
    """From a d3 format such as ".0%". Plotly's locales cannot space its sign, but "$" writes their currency instead."""
    return english if current() is ENGLISH else re.sub(r"^([+-]?)\$?", r"\1$", english)


def axis(**settings: Any) -> dict[str, Any]:
    for key in ("tickformat", "hoverformat"):
        if settings.get(key, "").endswith("%"):
            settings[key] = percent_format(settings[key])
    return {"fixedrange": True, "gridcolor": GRID, "zeroline": False, "linecolor": GRID, **settings}


def figure(traces: list[Trace], **layout: Any) -> Figure:
    shared = {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 48, "r": 12, "t": 28, "b": 40},
        "legend": {
            "orientation": "h",
            "traceorder": "normal",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        "hoverlabel": {"bgcolor": "#ffffff", "bordercolor": BASELINE, "font": {"color": INK}},
        "dragmode": False,
        "separators": current().decimal_mark + current().thousands_mark,
    }
    return {"data": traces, "layout": shared | layout}


def full_height(start: float | str, end: float | str, text: str, position: str) -> dict[str, Any]:
    """The place and label of a shape that runs from the bottom of a chart to its top."""
    label = {"text": text, "textposition": position, "textangle": 0, "font": {"size": 11}, "padding": 3}
    return {"yref": "paper", "y0": 0, "y1": 1, "x0": start, "x1": end, "layer": "below", "label": label}


def upright(x: float | str, text: str, text_side: Literal["before", "after"] = "after", **line: Any) -> dict[str, Any]:
    """A vertical reference line, as a shape."""
    shape = full_height(x, x, text, "end")
    shape["label"] |= {"xanchor": "left" if text_side == "after" else "right", "yanchor": "top"}
    return shape | {"type": "line", "line": {"color": BASELINE, **line}}


def level(y: float, text: str = "") -> dict[str, Any]:
    """A horizontal reference line, as a shape."""
    line = {"color": BASELINE, **DASHED}
    label = {"label": {"text": text, "textposition": "end", "font": {"size": 11}}} if text else {}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": line, **label}
