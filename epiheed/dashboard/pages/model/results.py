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
from epiheed.words.templates import say, translated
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
            "model-date": _date(now),
            "model-restarts": _restarts(state) if now else "",
        },
        free=free,
        now=now,
    )


def _date(now: Snapshot | None) -> str:
    return say("{date}, day {day}", date=formatting.day(now.date), day=now.day) if now else say("Play, or choose a day")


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
    return [
        (notation.name_of(flow), *ends_of(model, flow), notation.as_text(notation.rate(model, flow)))
        for flow in model.flows
    ]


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
        time = time if label == words.time_scale(free)[0] else f"{time} ({formatting.uncapitalized(label)})"
        state, share = formatting.uncapitalized(words.verdict(baseline)[0]), words.share_needed(baseline)
        texts = (number(baseline.control_number), state, time, share)
        before = [[say("Baseline: {value}", value=text)] for text in texts]
    growth = say("Growth rate {rate} a day", rate=formatting.significant(free.growth_rate))
    needed, ends = say("Immune share for R_c = 1"), say("The herd-immunity threshold")
    if free.model.protection:
        protected = formatting.capitalized(translated(free.model.words[PROTECTED_SHARE]))
        nobody, everybody = number(free.threshold.with_nobody), number(free.threshold.with_everybody)
        needed = say("{share} for R_c = 1", share=protected)
        ends = say("R_c is {nobody} at 0%, {everybody} at 100%", nobody=nobody, everybody=everybody)
    verdict, meaning = words.verdict(free)
    return [
        Tile(
            "number",
            say("Reproduction number (R_c)"),
            number(free.control_number),
            [say("People infected by one case"), *before[0]],
        ),
        Tile("state", say("Disease-free state"), verdict, [meaning, *before[1]]),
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
        say(
            "Each box shows its people at the end of the day, and each arrow how many a day are then moving along it "
            "(k is thousand, M million). Wider arrows carry more."
        )
        if now
        else say("Each arrow shows its rate for one person a day, and the equations below explain the symbols.")
    )
    key += " " + say("Boxes with a heavy outline are infectious. A shaded tag leads to the box of its colour.")
    title = say("How people move through the model")
    if (drawn := drawing(model, now)) is None:
        key = say(
            "There are {count} flows, and at most {most} are drawn. The table has all.",
            count=len(model.flows),
            most=limits.DRAWN_FLOWS,
        )
    return Card(id="model-flows", title=title, data=data, note=key, drawing=drawn)


def _parts(free: DiseaseFree, when: str) -> Card:
    shares = shares_of_r_c(free)
    name, share = next(iter(shares.items()), (free.model.seed, None))
    largest = label_of(free.model, name)
    if share is not None:
        note = say("The largest part, {share}, comes from “{group}”.", share=formatting.percent(share), group=largest)
    elif math.isnan(free.control_number):
        note = words.NO_NUMBER()
    elif free.control_number:
        note = say("R_c is unlimited, as “{group}” stays infectious for good.", group=largest)
    else:
        note = say("Nobody infects anybody with these values.")
    rows = [(name, label_of(free.model, name), free.contributions[name], share) for name, share in shares.items()]
    columns = ("compartment", "label", "R_c", "share")
    title = say("Where R_c comes from {when}", when=when)
    return Card(id="model-parts", title=title, note=note, data=lambda: _frame(rows, *columns))


def _restarts(state: State) -> str:
    days = [
        formatting.day(period.start) for period in timeline.whole_periods(state.scenario) if period.restart is not None
    ]
    if not days:
        return ""
    if len(days) > 3:
        return say(
            "This setting restarts from fixed numbers on {count} dates. Every box jumps then, but for the dead.",
            count=len(days),
        )
    return say(
        "This setting restarts from fixed numbers on {days}. Every box jumps then, but for the dead.",
        days=formatting.listed(days),
    )


def _frame(rows: Sequence[Sequence[object]], *columns: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=list(columns))
