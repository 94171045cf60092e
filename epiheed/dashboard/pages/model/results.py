"""What the model says about a small outbreak, and how people move through it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from epiheed.dashboard.components.charts import run_charts
from epiheed.dashboard.components.diagram import notation
from epiheed.dashboard.components.diagram.drawing import diagram, ends_of, label_of
from epiheed.dashboard.components.panel import cautions
from epiheed.dashboard.components.panel.levers import period_shown
from epiheed.dashboard.components.results import Card, Chart, Finding, Results, Tile
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.model.keys import DAY, EDITOR, PHASE, SHOWN_DAY
from epiheed.dashboard.views.model import parameters, words
from epiheed.words import formatting, sentences
from model_core import limits
from model_core.analysis.flows import Snapshot, snapshot
from model_core.analysis.stability import DiseaseFree, disease_free_on
from model_core.model.declaration import PROTECTED_SHARE, Model
from model_core.scenario import timeline

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Explained(Results):
    free: DiseaseFree
    now: Snapshot | None
    """The day whose numbers take the place of the diagram's symbols."""


def results(state: State) -> Explained:
    model, period, day = state.scenario.declaration, period_shown(state, PHASE), state[DAY]
    free, now = disease_free_on(state.run, period, day), shown_day(state)
    baseline = disease_free_on(state.baseline, period, day) if state.scenario.has_intervention else None
    when = sentences.when_of_number(state.scenario, period, day)
    cards = [_flows(model, now), _parts(free, when), parameters.card(state.scenario)]
    has_number = not math.isnan(free.control_number)
    return Explained(
        Finding(words.finding(free, when), words.what_it_takes(free)) if has_number else Finding(words.NO_NUMBER()),
        cautions.of_setting(state),
        tiles=_tiles(free, baseline if baseline and baseline.control_number >= 0 else None) if has_number else [],
        cards=[*cards, course(state)] if EDITOR in state.open else cards,
        captions={
            "model-day-meaning": sentences.day_meaning(state.scenario, day),
            "model-date": f"{formatting.day(now.date)}, day {now.day}" if now else "Play, or choose a day",
            "model-restarts": _restarts(state) if now else "",
        },
        free=free,
        now=now,
    )


def course(state: State) -> Chart:
    series = f"daily_{state.scenario.declaration.headline}"
    curves = run_charts.against_baseline(state.run, state.baseline, series)
    return run_charts.series_chart("model-course", curves, state.scenario, series)


def shown_day(state: State) -> Snapshot | None:
    day = state[SHOWN_DAY]
    return None if day is None else snapshot(state.run, day)


def drawing(model: Model, now: Snapshot | None) -> Element | None:
    """None for a model whose diagram would take long to lay out, and could not be read."""
    if len(model.flows) > limits.DRAWN_FLOWS:
        return None
    return diagram(model, now.people, now.flows) if now else diagram(model)


def flow_rows(model: Model) -> list[tuple[str, ...]]:
    """Each flow's label, ends and rate."""
    return [(flow.label, *ends_of(model, flow), notation.as_text(notation.rate(model, flow))) for flow in model.flows]


def shares_of_r_c(free: DiseaseFree) -> dict[str, float | None]:
    """By compartment, the largest first; none if R_c is 0 or has no limit."""
    total = free.control_number
    parts = {} if math.isnan(total) else free.contributions
    names = sorted(parts, key=lambda name: -parts[name])
    return {name: parts[name] / total if 0 < total < math.inf else None for name in names}


def _tiles(free: DiseaseFree, baseline: DiseaseFree | None) -> list[Tile]:
    number = formatting.reproduction_number
    before: list[list[str]] = [[], [], [], []]
    if baseline:
        label, time = words.time_scale(baseline)
        time = time if label == words.time_scale(free)[0] else f"{time} ({label.lower()})"
        state, share = words.verdict(baseline)[0].lower(), words.share_needed(baseline)
        before = [[f"Baseline: {text}"] for text in (number(baseline.control_number), state, time, share)]
    growth = f"Growth rate {formatting.significant(free.growth_rate)} a day"
    needed, ends = "Immune share for R_c = 1", "The herd-immunity threshold"
    if free.model.protection:
        needed = f"{formatting.capitalized(free.model.words[PROTECTED_SHARE])} for R_c = 1"
        ends = f"R_c is {number(free.threshold.with_nobody)} at 0%, {number(free.threshold.with_everybody)} at 100%"
    verdict, meaning = words.verdict(free)
    return [
        Tile(
            "number",
            "Reproduction number (R_c)",
            number(free.control_number),
            ["People infected by one case", *before[0]],
        ),
        Tile("state", "Disease-free state", verdict, [meaning, *before[1]]),
        Tile("time", *words.time_scale(free), [growth, *before[2]]),
        Tile("needed", needed, formatting.capitalized(words.share_needed(free)), [ends, *before[3]]),
    ]


def _flows(model: Model, now: Snapshot | None) -> Card:
    def data() -> pd.DataFrame:
        frame = _frame(flow_rows(model), "flow", "from", "to", "rate")
        if not now:
            return frame
        sources = [now.people[flow.source] if flow.source else math.nan for flow in model.flows]
        return frame.assign(date=str(now.date), people_in_source=sources, people_a_day=now.flows)

    key = (
        "Each box shows its people at the end of the day, and each arrow how many a day are then moving along it "
        "(k is thousand, M million). Wider arrows carry more."
        if now
        else "Each arrow shows its rate for one person a day, and the equations below explain the symbols."
    )
    key += " Boxes with a heavy outline are infectious. A shaded tag leads to the box of its colour."
    title = "How people move through the model"
    if (drawn := drawing(model, now)) is None:
        key = f"There are {len(model.flows)} flows, and at most {limits.DRAWN_FLOWS} are drawn. The table has all."
    return Card(id="model-flows", title=title, data=data, note=key, drawing=drawn)


def _parts(free: DiseaseFree, when: str) -> Card:
    shares = shares_of_r_c(free)
    name, share = next(iter(shares.items()), (free.model.seed, None))
    largest = f"“{label_of(free.model, name)}”"
    if share is not None:
        note = f"The largest part, {formatting.percent(share)}, comes from {largest}."
    elif math.isnan(free.control_number):
        note = words.NO_NUMBER()
    elif free.control_number:
        note = f"R_c is unlimited, as {largest} stays infectious for good."
    else:
        note = "Nobody infects anybody with these values."
    rows = [(name, label_of(free.model, name), free.contributions[name], share) for name, share in shares.items()]
    columns = ("compartment", "label", "R_c", "share")
    return Card(id="model-parts", title=f"Where R_c comes from {when}", note=note, data=lambda: _frame(rows, *columns))


def _restarts(state: State) -> str:
    days = [
        formatting.day(period.start) for period in timeline.whole_periods(state.scenario) if period.restart is not None
    ]
    if not days:
        return ""
    when = formatting.listed(days) if len(days) <= 3 else f"{len(days)} dates"
    return f"This setting restarts from fixed numbers on {when}. Every box jumps then, but for the dead."


def _frame(rows: Sequence[Sequence[object]], *columns: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=list(columns))
