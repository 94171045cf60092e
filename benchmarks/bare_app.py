"""The least that Dash can do: a slider, and a callback that returns a ready-made figure like Explore's."""

import dash_mantine_components as dmc
from dash import Dash, Input, Output, _dash_renderer, dcc, html

from components.charts import run_charts
from model_core.analysis.runs import Run
from model_core.scenario.sources import load

_dash_renderer._set_react_version("19.2.4")  # type: ignore[no-untyped-call]
_us = load("us-2020")
FIGURES = [
    run_charts.against_baseline(Run(_us.scale(psi=1 + n / 100)), Run(_us), "daily_deaths").figure for n in range(7)
]

app = Dash(__name__, include_assets_files=False)
slider = dmc.Slider(id="slider", value=100, max=200, updatemode="drag", label=None, thumbLabel="Education rate", w=306)
graph = dcc.Graph(id="graph", config={"displayModeBar": False}, style={"width": 950, "height": 300})
app.layout = dmc.MantineProvider([slider, html.Div(graph, id="main-chart")])
app.callback(Output("graph", "figure"), Input("slider", "value"))(lambda value: FIGURES[value % len(FIGURES)])
server = app.server
server.add_url_rule("/healthz", view_func=lambda: "ok")
