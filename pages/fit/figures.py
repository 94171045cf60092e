"""A model's curve through reported counts."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from components.charts import base
from components.charts.base import Trace
from components.charts.series import Dots, reports
from components.results import Figure
from model_core.fitting.curves import Curve
from model_core.model.expressions import Array


def fit_figure(curve: Curve, name: str) -> Figure:
    parts = (("Reported", slice(curve.fitted), False), ("Held back", slice(curve.fitted, None), True))
    figure = reports(
        [Dots(label, curve.dates[p], curve.reported[p], hollow) for label, p, hollow in parts if curve.dates[p]]
    )
    if (curve.high > curve.low).any():
        fill = {"fill": "tonexty", "fillcolor": base.translucent(base.SCENARIO, 0.25), "legendrank": 2000}
        figure["data"][:0] = [
            _line(curve.dates, curve.low, "", line={"width": 0}, showlegend=False, hoverinfo="skip"),
            _line(curve.dates, curve.high, "95%", line={"width": 0}, hoverinfo="skip", **fill),
        ]
    figure["data"].append(_line(curve.dates, curve.model, name, line={"color": base.SCENARIO, "width": 2.5}))
    if curve.fitted and len(curve.naive):
        dashed = {"color": base.BASELINE, "width": 2, "dash": "dash"}
        figure["data"].append(_line(curve.dates[curve.fitted :], curve.naive, "Naive", line=dashed))
    # The reports stay readable even where the model is far above them.
    top = float(np.max(curve.reported))
    span = figure["layout"]["yaxis"]["range"]
    span[1] = max(span[1], 1.06 * min(float(curve.high.max()), 6 * max(top, 1)))
    return figure


def _line(dates: Sequence[date], values: Array, name: str, **style: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": list(map(str, dates)),
        "y": base.packed(values),
    } | style
