"""The least that Dash can do: pages with the dashboard's own charts, ready made, and a box that swaps Explore's."""

import dash
import dash_mantine_components as dmc
from dash import Dash, Input, Output, _dash_renderer, dcc, html

from epiheed.dashboard.components.results import Chart, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.maps import results as maps
from epiheed.dashboard.views.tables import results as tables
from model_core.scenario import links

_FIRST = links.first_visit()
_SIZES = {
    "main-chart": (948, 300),
    "by-lever": (948, 204),
    "map": (680, 430),
    "curves-1": (453, 260),
    "curves-2": (453, 260),
}
"""As in the dashboard at 1366 × 768."""


def graphs(found: Results) -> list[html.Div]:
    def graph(chart: Chart) -> html.Div:
        width, height = _SIZES.get(chart.id, (453, 250))
        size = {"width": width, "height": height}
        drawn = dcc.Graph(
            f"{chart.id}-graph", figure=chart.figure, responsive=True, config={"displayModeBar": False}, style=size
        )
        return html.Div(drawn, id=chart.id)

    return [graph(card) for card in found.cards if isinstance(card, Chart)]


_EDITED = [graphs(explore.results(State("", _FIRST.set(psi=0.007 + n / 2000)))) for n in range(7)]

_dash_renderer._set_react_version("19.2.4")
app = Dash(__name__, use_pages=True, pages_folder="", include_assets_files=False, suppress_callback_exceptions=True)
box = dmc.TextInput(id="box", debounce=True, **{"aria-label": "Education: reached in a month"})
wrapped = {"display": "flex", "flexWrap": "wrap", "width": 960}
dash.register_page("explore", path="/", name="Explore", layout=[box, html.Div(_EDITED[0], id="charts", style=wrapped)])
dash.register_page("maps", name="Maps", layout=html.Div(graphs(maps.results(State("maps", _FIRST)))))
dash.register_page("tables", name="Tables", layout=html.Div(graphs(tables.results(State("tables", _FIRST)))))
tabs = html.Nav([dcc.Link(page["name"], href=page["path"]) for page in dash.page_registry.values()])
app.layout = dmc.MantineProvider([tabs, dash.page_container])


@app.callback(Output("charts", "children"), Input("box", "value"), prevent_initial_call=True)
def edited(text: str) -> list[html.Div]:
    return _EDITED[int(text) % len(_EDITED)]


server = app.server
server.add_url_rule("/healthz", view_func=lambda: "ok")
