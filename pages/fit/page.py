"""Fit: read reported counts, and calibrate the scenario to them."""

from datetime import date, timedelta
from typing import Any

from pydantic import ValidationError

from components.elements import html
from components.panel import uncertain
from components.panel.reading import about, opened
from components.panel.sidebar import own_place_form
from components.state import Download, Node, Option, Page, State, one_of
from components.ui import background, blocks, inputs, ranges
from model_core import formatting, typed
from model_core.analysis.outcomes import count_of
from model_core.data.template import TEMPLATE
from model_core.errors import InputError
from model_core.fitting import defaults, link
from model_core.fitting.records import Request, Result
from model_core.model.expressions import Range
from model_core.scenario import Scenario, campaigns
from model_core.scenario.targets import Target
from pages.fit import data_cards, loaded
from pages.fit import results as fit_results

FIT = background.Calculation("fit")
_UNSEEN = timedelta(14)
"""How long before its first report an outbreak is proposed to start."""
METHODS = {"least-squares": "Least squares, as in the papers", "negative-binomial": "Negative binomial, on new counts"}


def _read_free(text: str, scenario: Scenario) -> tuple[str, ...]:
    if not text:
        raise InputError("Keep at least one: add the new one first, then remove the old.")
    names = tuple(dict.fromkeys(text.split(";")))
    for name in names:
        Target.in_setting_of(scenario, name)
    return names


def _date(key: str, label: str) -> Option[date | None]:
    return Option(key, lambda text, _: typed.calendar_date(text) if text else None, lambda _: None, label)


FREE: Option[tuple[str, ...]] = Option("fit.free", _read_free, lambda _: (), "The values to estimate")
BOUNDS: Option[dict[str, Range]] = Option("fit.bounds", lambda text, _: ranges.read(text), lambda _: {}, "The bounds")
SINCE, UNTIL = _date("fit.since", "The fit's first date"), _date("fit.until", "The fit's last date")
METHOD = Option(
    "fit.method", lambda t, _: one_of(t, METHODS, "a method"), lambda _: "least-squares", "The fit's method"
)
SEED = Option("fit.seed", lambda text, _: typed.whole_number(text, 0, 2**32 - 1), lambda _: 1, "The fit's seed")


def _bounds(state: State) -> dict[str, Range]:
    """Of each value to estimate."""
    observed = list(loaded.observed(state).values())
    free = state[FREE] or (defaults.default_free(state.scenario, observed, state[UNTIL]) if observed else ())
    return {name: state[BOUNDS].get(name) or defaults.default_bounds(state.scenario, name) for name in free}


def _task(state: State) -> dict[str, Any]:
    if not (observed := list(loaded.observed(state).values())[: loaded.MOST]):
        raise InputError("Load some reported data first.")
    options = {"since": state[SINCE], "until": state[UNTIL], "method": state[METHOD], "seed": state[SEED]}
    request = {"scenario": state.scenario.to_dict(), "observed": observed, "free": _bounds(state), **options}
    return Request.model_validate(request).model_dump(mode="json")


def _result(state: State) -> Result | None:
    try:
        return Result.model_validate(FIT.record(state).result)
    except ValidationError:
        return None


def _evidence(state: State) -> dict[str, Any]:
    """What a result's charts rest on, apart from the scenario."""
    return {key: entry for key, entry in _task(state).items() if key in ("observed", "since", "until")}


def shown(state: State) -> fit_results.Shown | None:
    """The last fit if it is of the data now loaded, or else the scenario as it stands."""
    if not (observed := list(loaded.observed(state).values())):
        return None
    result = _result(state) if FIT.record(state).question == background.digest(_evidence(state)) else None
    scenario = Scenario.from_dict(result.scenario) if result else state.scenario
    return fit_results.Shown(scenario, observed, state[SINCE], state[UNTIL], result)


def render(state: State) -> list[Node]:
    sources, found = loaded.all_loaded(state), shown(state)
    result = found.result if found else None
    sentence = "Load reported counts to see how well this scenario matches them, and to fit it to them."
    if found:
        sentence = fit_results.finding(result, found) if result else "Check what was read, then fit the scenario to it."
    data = [data_cards.sources(first=not sources), *(data_cards.loaded_card(one, state.run.model) for one in sources)]
    return [
        blocks.finding(sentence),
        html.Div(_results(state, found) if found and result else None, id="fitted", className="stack"),
        html.Div(data, id="data", className="stack"),
        html.Div(_setup(state, found) if found else None, id="setup", className="stack"),
    ]


def _charts(found: fit_results.Shown, prefix: str) -> list[Node]:
    try:
        pairs = fit_results.charts(found)
    except InputError as error:
        return [html.P(str(error), className="notice caution")]
    return [
        html.Div(
            [
                blocks.chart_card(f"{prefix}-{i}", fit, height=280),
                blocks.chart_card(f"{prefix}-residuals-{i}", left, height=280),
            ],
            className="grid",
        )
        for i, (fit, left) in enumerate(pairs, 1)
    ]


def _results(state: State, found: fit_results.Shown) -> list[Node]:
    assert found.result is not None
    use: Node = inputs.button("Use this scenario", "fit-use", kind="primary")
    text = "It replaces the scenario in the panel, on every page and in the link."
    if state.scenario == found.scenario:
        use, text = None, "The fitted scenario is in the panel, on every page and in the link."
    labels = [one.series.label for one in found.observed]
    return [
        inputs.row(use, html.Span(text, className="note"), id="use-fit", kind="centred"),
        blocks.notices("fit-warnings", found.result.warnings),
        *_charts(found, "fit"),
        html.Div([fit_results.estimates(found.result), fit_results.backtest(found.result, labels)], className="grid"),
    ]


def _setup(state: State, found: fit_results.Shown) -> list[Node]:
    if elsewhere := _elsewhere(state, found):
        return [html.Section([html.H2("Your place and time"), *elsewhere], id="fit-elsewhere", className="card stack")]
    scenario, bounds = state.scenario, _bounds(state)
    labels = defaults.free_choices(scenario)
    labels |= {name: defaults.free_label(scenario, Target.in_setting_of(scenario, name)) for name in bounds}
    dates = inputs.row(
        inputs.date_box(SINCE, state[SINCE], "Fit from"),
        inputs.date_box(UNTIL, state[UNTIL], "Fit until"),
        html.P(
            "Leave these empty to fit everything. Reports after the last date are held back to test the fit.",
            className="note wide",
        ),
        kind="even bottom",
    )
    cautions = [
        "The last fit was to other data or dates, so it is not shown. Fit again."
        * bool(_result(state) and not found.result),
        "The panel's changes count as what really happened. Press Reset there to fit without them."
        * scenario.has_intervention,
        "No deaths are loaded, so the death rates stay those of the setting. If your file has deaths, press "
        "“Another series from this file”."
        * (scenario.declaration.headline == "deaths" and all(count_of(o.output) != "deaths" for o in found.observed)),
    ]
    card = [
        html.H2("Fit the scenario"),
        blocks.notices("fit-cautions", cautions, "info"),
        inputs.multiple(FREE, list(bounds), labels, "Values to estimate", searchable=True, separator=";"),
        dates,
        blocks.Fold("fit-more", "Bounds, periods and method", lambda: _more(state, bounds, labels), "numbers"),
        FIT.controls(state, "Fit again" if found.result else "Fit"),
    ]
    return [
        html.Section(card, id="fit-setup", className="card stack"),
        *(() if found.result else _charts(found, "now")),
    ]


def _elsewhere(state: State, found: fit_results.Shown) -> list[Node]:
    """Data from another time is most likely from another place too."""
    scenario, series = state.scenario, found.observed[0].series
    first = next((day for day, value in zip(series.dates, series.values, strict=True) if value), series.dates[0])
    if scenario.start <= series.dates[-1] and first <= scenario.end:
        return []
    text = (
        f"The reports run {formatting.dates(series.dates[0], series.dates[-1])}, and the scenario "
        f"{formatting.dates(scenario.start, scenario.end)}. Move it to your place and time first."
    )
    return [html.P(text, className="notice caution"), own_place_form(scenario, "fit-place", first - _UNSEEN)]


def _more(state: State, bounds: dict[str, Range], labels: dict[str, str]) -> list[Node]:
    starts = ", ".join(str(phase.start) for phase in state.scenario.phases)
    restarts = any(phase.restart is not None for phase in state.scenario.phases)
    return [
        ranges.editor("fit-bound", bounds, labels),
        inputs.row(
            inputs.box(
                "fit-phases", starts, "New periods begin on", placeholder="2020-07-06, 2020-10-01", className="wide"
            ),
            inputs.select(METHOD, state[METHOD], METHODS, "Method", className="wide"),
            inputs.box(SEED, str(state[SEED]), "Seed"),
            kind="even",
        ),
        html.P("Each period can have its own values. The same seed gives the same fit.", className="note"),
        html.Div(inputs.button("Run without restarts", "no-restarts") if restarts else None),
    ]


def _phases(state: State, _: str, text: str) -> State:
    with about("New periods"):
        starts = {typed.calendar_date(piece) for piece in text.replace(",", " ").replace(";", " ").split()}
    return state.with_scenario(campaigns.with_phase_starts(state.scenario, starts))


def _use(state: State, *_: str) -> State:
    if not (result := _result(state)):
        raise InputError("There is no fit to use.")
    return opened(state, Scenario.from_dict(result.scenario)).with_view(uncertain.FIT, link.written(result.spread))


PAGE = Page(
    path="fit",
    title="Fit",
    render=render,
    options=(FREE, BOUNDS, SINCE, UNTIL, METHOD, SEED),
    actions={
        **loaded.ACTIONS,
        "fit-start": lambda state, *_: FIT.start(state, _task(state), _evidence(state)),
        "fit-cancel": FIT.cancel,
        "fit-use": _use,
        "fit-phases": _phases,
        "fit-bound": lambda state, key, text: state.with_view(
            BOUNDS, ranges.edited(state[BOUNDS], _bounds(state), key, text)
        ),
    },
    downloads={"template": lambda *_: Download("Data template", "csv", TEMPLATE.encode())},
    keeps=(loaded.SERIES, loaded.SOURCE, FIT.key),
)
