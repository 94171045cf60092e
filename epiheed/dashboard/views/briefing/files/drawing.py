"""A figure dict as static SVG, which needs no script and prints sharply.

It knows what the line charts, bars and maps of the pages use, and no more of Plotly.
"""

import re
from collections.abc import Iterator, Mapping
from html import unescape
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.charts.base import Trace, unpacked
from epiheed.dashboard.components.charts.contouring import outlines_above, path
from epiheed.dashboard.components.results import Figure
from epiheed.dashboard.components.ui.markup import element
from epiheed.dashboard.views.briefing.files.scales import AxisScale, across

_BELOW = {"top": -2, "middle": 4, "bottom": 11}
"""Pixels from a point down to the foot of its text."""
_DASHES = {"solid": "none", "dash": "6,4", "dot": "2,3"}


def drawing(figure: Figure, summary: str, width: int, height: int) -> list[Element]:
    """The legend, which is HTML so that long names wrap, and the plot."""
    traces, layout = figure["data"], figure["layout"]
    left, right = 58 if "title" in layout["yaxis"] else 42, width - max(layout["margin"]["r"], 24)
    left = layout["margin"]["l"] if "ticktext" in layout["yaxis"] else left
    top, bottom = 8, height - (38 if "title" in layout["xaxis"] else 20)
    x = AxisScale.of(layout["xaxis"], [across(trace) for trace in traces], (left, right))
    y = AxisScale.of(layout["yaxis"], [unpacked(trace["y"]) for trace in traces], (bottom, top))
    lines = [mark for before, trace in pairwise([{}, *traces]) for mark in _lines(trace, before, x, y)]
    shapes = [mark for shape in layout.get("shapes", ()) for mark in _shape(shape, x, y)]
    box = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    clipped = element("svg", *lines, *shapes, viewBox=" ".join(map(str, box.values())), **box)
    points = [mark for trace in traces for mark in _points(trace, x, y)]
    marks = [*_axes(x, y), clipped, *points]
    plot = element("svg", *marks, viewBox=f"0 0 {width} {height}", role="img", aria_label=summary, class_="drawn")
    keyed = sorted((t for t in traces if t.get("name") and t.get("showlegend", True)), key=lambda t: "legendrank" in t)
    legend = element("div", *(_key(trace, keyed[:i]) for i, trace in enumerate(keyed)), class_="legend")
    return [legend, plot] if layout.get("showlegend", True) else [plot]


def _words(text: str, tag: str = "tspan") -> list[Element | str]:
    """Plotly's text, in which anything that a user wrote is already escaped."""
    if found := re.fullmatch(r'(.*?)<span style="color:(#\w+)">(.*?)</span>(.*)', text, re.DOTALL):
        return [*_words(found[1]), element(tag, found[3], fill=found[2]), *_words(found[4])]
    pieces = re.split(r"</?sub>", re.sub(r"</?b>", "", text))
    return [element(tag, unescape(p), class_="sub") if i % 2 else unescape(p) for i, p in enumerate(pieces)]


def _text(text: str, x: float, y: float, anchor: str, **more: object) -> Element:
    return element("text", *_words(text), x=round(x, 1), y=round(y, 1), text_anchor=anchor, **more)


def _axes(x: AxisScale, y: AxisScale) -> Iterator[Element]:
    (left, right), (bottom, top) = x.pixels, y.pixels
    for place, label in y.ticks():
        if "ticktext" not in y.settings:
            yield element("path", d=f"M{left - 3} {place}H{right}", stroke=base.BASELINE if label == "0" else base.GRID)
        lines = label.split("<br>")
        for number, line in enumerate(lines):
            yield _text(line, left - 6, place + 4 + 11 * (number - (len(lines) - 1) / 2), "end")
    for place, label in x.ticks():
        yield element("path", d=f"M{place} {bottom}v4", stroke=base.BASELINE)
        yield _text(label, place, bottom + 16, "middle")
    if title := x.settings.get("title"):
        yield _text(title["text"], (left + right) / 2, bottom + 33, "middle")
    if title := y.settings.get("title"):
        yield _text(title["text"], -(top + bottom) / 2, 11, "middle", transform="rotate(-90)")


def _stroke(line: Mapping[str, Any]) -> dict[str, object]:
    dash = line.get("dash", "solid")
    dashes = _DASHES.get(dash, dash.replace("px", ""))
    return {"fill": "none", "stroke": line["color"], "stroke_width": 0.75 * line["width"], "stroke_dasharray": dashes}


def _lines(trace: Trace, before: Trace, x: AxisScale, y: AxisScale) -> Iterator[Element]:
    if trace["type"] == "contour":
        yield from _contours(trace, x, y)
    elif trace["type"] == "bar":
        yield from _bars(trace, x, y)
    elif trace["mode"] == "lines":
        xs, ys = x(across(trace)), y(unpacked(trace["y"]))
        if "fill" in trace:
            zero = y.pixels[0] if y.settings.get("type") == "log" else y.at(0)
            floor = y(unpacked(before["y"])) if trace["fill"] == "tonexty" else np.full(len(ys), zero)
            both = np.isfinite(ys) & np.isfinite(floor)
            outline = path(np.r_[xs[both], xs[both][::-1]], np.r_[ys[both], floor[both][::-1]])
            yield element("path", d=outline, fill=trace["fillcolor"])
        if trace["line"]["width"]:
            yield element("path", d=path(xs, ys), **_stroke(trace["line"]))


def _bars(trace: Trace, x: AxisScale, y: AxisScale) -> Iterator[Element]:
    """They lie on their sides, with their figures at their ends."""
    for length, row, colour, text in zip(trace["x"], trace["y"], trace["marker"]["color"], trace["text"], strict=True):
        top, bottom = (y.at(row + side * trace["width"] / 2) for side in (1, -1))
        yield element("path", d=f"M{x.at(0)} {top}H{x.at(length)}V{bottom}H{x.at(0)}z", fill=colour)
        shift, anchor = (4, "start") if length >= 0 else (-4, "end")
        yield _text(text, x.at(length) + shift, y.at(row) + 4, anchor)


def _points(trace: Trace, x: AxisScale, y: AxisScale) -> Iterator[Element]:
    if trace.get("mode") not in ("markers", "text"):
        return
    for left, top in zip(x(across(trace)), y(unpacked(trace["y"])), strict=True):
        if x.pixels[0] - 1 <= left <= x.pixels[1] + 1 and y.pixels[1] - 1 <= top <= y.pixels[0] + 1:
            if trace["mode"] == "text":
                level, side = trace["textposition"].split()
                shift, anchor = (4, "start") if side == "right" else (-4, "end")
                look = {"class_": "strong"} if level != "middle" else {}
                yield _text(trace["text"][0], left + shift, top + _BELOW[level], anchor, **look)
            else:
                yield _marker(trace["marker"], left, top)


def _marker(marker: Mapping[str, Any], x: float, y: float) -> Element:
    symbol, r, edge = marker.get("symbol", ""), round(0.35 * marker["size"], 1), marker.get("line")
    fill = "none" if symbol.endswith("open") else marker["color"]
    paint = {"fill": fill, "stroke": (edge or marker)["color"], "stroke_width": 2 if edge else 0.8}
    if symbol.startswith("diamond"):
        return element("path", d=f"M{x - r:.1f} {y:.1f}l{r} -{r} {r} {r} -{r} {r}z", **paint)
    return element("circle", cx=f"{x:.1f}", cy=f"{y:.1f}", r=r, **paint)


def _shape(shape: Mapping[str, Any], x: AxisScale, y: AxisScale) -> Iterator[Element]:
    level = shape.get("xref") == "paper"
    left, right = x.pixels if level else (x.at(shape["x0"]), x.at(shape["x1"]))
    bottom, top = (y.at(shape["y0"]),) * 2 if level else y.pixels
    if not np.isfinite(top):  # a level of 0 on a log axis
        return
    if shape["type"] == "rect":
        yield element("path", d=f"M{left} {top}H{right}V{bottom}H{left}z", fill=shape["fillcolor"])
    else:
        yield element("path", d=f"M{left} {top}L{right} {bottom}", **_stroke(shape["line"]))
    if text := shape.get("label", {}).get("text"):
        shift, anchor = (-3, "end") if shape["label"].get("xanchor") == "right" else (3, "start")
        yield _text(text, right - 2, top - 4, "end") if level else _text(text, left + shift, top + 10, anchor)


def _contours(trace: Trace, x: AxisScale, y: AxisScale) -> Iterator[Element]:
    colours, levels = [colour for _, colour in trace["colorscale"]], trace["contours"]
    edges = [-1.0, *(levels["start"] + i * levels["size"] for i in range(len(colours) - 1))]
    outlines = outlines_above(x(across(trace)), y(unpacked(trace["y"])), unpacked(trace["z"]), edges)
    for rings, colour in zip(outlines, colours, strict=True):
        yield element("path", d="".join(path(*ring.T) for ring in rings), fill=colour, fill_rule="evenodd")


def _key(trace: Trace, earlier: list[Trace]) -> Element:
    """A band is as dark as it looks on top of the earlier ones of its colour."""
    if "marker" in trace:
        sample = _marker(trace["marker"], 12, 6)
    elif trace["line"]["width"]:
        sample = element("path", d="M0 6H24", **_stroke(trace["line"]))
    else:
        layers = [band for band in (*earlier, trace) if band.get("fillcolor") == trace["fillcolor"]]
        sample = element("g", *(element("rect", width=24, height=12, fill=band["fillcolor"]) for band in layers))
    return element("span", element("svg", sample, width=24, height=12), *_words(trace["name"], "sub"))
