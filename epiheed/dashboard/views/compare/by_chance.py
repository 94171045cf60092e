"""The compared scenarios by chance: a sentence, a table of chances, and the spread of their sizes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import chance as charts
from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.results import Finding, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.compare import comparison
from epiheed.dashboard.views.compare.comparison import COMMON_TOTAL, Comparison, Entry
from epiheed.words import chances, formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say
from epiheed.words.text import Text
from model_core.analysis.judgement import luck
from model_core.chance.shares import Share
from model_core.chance.tally import Request, Tally
from model_core.warning import Warning, each_once, warning

if TYPE_CHECKING:
    import pandas as pd

_BY_EQUATIONS = Sentence("The chart over time and the table of outcomes are from the equations, with no luck in them.")
Shares = dict[int, Share]
"""By slot."""


def total(state: State, compared: Comparison) -> str:
    """The panel's own, if every scenario's model has it."""
    return name if (name := chance.total(state.scenario)) in compared.series else COMMON_TOTAL


def requests(state: State, compared: Comparison) -> list[Request]:
    return [chance.request(state, entry.run.scenario, total(state, compared)) for entry in compared.entries]


def results(state: State, compared: Comparison) -> Results:
    """They have no cards while the runs wait for a job."""
    if not (found := chance.tallies(state, requests(state, compared))):
        return Results(Finding(chance.waiting(state)))
    tallies = {entry.slot: tally for entry, tally in zip(compared.entries, found, strict=True)}
    counted, size, day = total(state, compared), chance.threshold(state), state[chance.DAY]
    event = chances.more_than(compared.reference.run.scenario, counted, size)
    large = {slot: tally.more_than(size) for slot, tally in tallies.items()}
    within = (entry.slot for entry in compared.entries if day <= entry.run.scenario.end)
    over = {slot: tallies[slot].over_by(day) for slot in within}
    rows = {formatting.capitalized(event): large, say("Over by {day}", day=formatting.day(day)): over}
    styled = [(compared.reference, None), *((entry, i) for i, entry in enumerate(compared.others))]
    sizes = [charts.Sizes(entry.name, np.array(tallies[entry.slot].sizes), style) for entry, style in styled]
    return Results(
        _finding(compared, event, large),
        _warnings(state, compared, tallies),
        cards=[
            _table(compared, rows),
            charts.sizes("chance-sizes", sizes, noun_of(compared.model, counted), size),
        ],
        notes={"chance-note": f"{chance.note(state)} {_BY_EQUATIONS}"},
    )


def _finding(compared: Comparison, event: str, shares: Shares) -> Finding:
    lowest = min((shares[entry.slot] for entry in compared.others or compared.entries), key=lambda share: share.value)
    error = chances.sampling(lowest, shares[compared.reference.slot], *shares.values())
    return Finding(_sentence(compared, event, shares, lowest), error, verbatim=True)


def _sentence(compared: Comparison, event: str, shares: Shares, lowest: Share) -> str:
    """It names a lowest only among those that can be told apart."""

    def of(entry: Entry) -> str:
        return say("{chance} in “{name}”", chance=chances.percent(shares[entry.slot]), name=entry.name)

    blanks = {"event": event, "theirs": of(compared.reference)}
    if not compared.others:
        return say("The chance of {event} is {theirs}.", **blanks)
    level = [entry for entry in compared.others if not shares[entry.slot].differs_from(lowest)]
    blanks["lowest"] = formatting.listed(map(of, level))
    if compared.unlike:
        return say("The chance of {event} is {lowest}, against {theirs}, but these are not like for like.", **blanks)
    if not lowest.differs_from(shares[compared.reference.slot]):
        return say("The chance of {event} is {lowest}, against {theirs}: no clear difference.", **blanks)
    sentence = say("The chance of {event} is {lowest}, against {theirs}.", **blanks)
    return " ".join([sentence, say("These runs cannot tell which of the former is lowest.")]) if level[1:] else sentence


def _warnings(state: State, compared: Comparison, tallies: dict[int, Tally]) -> list[Warning]:
    """One of a kind is enough."""
    size, counted, by_code = chance.threshold(state), total(state, compared), dict[str, Warning]()
    for entry in compared.entries:
        tally = tallies[entry.slot]
        undecided = luck.undecided(entry.run.scenario, counted, size, tally.undecided(size).value)
        left_out = luck.left_out(len(tally.sizes), state[chance.RUNS])
        for found in each_once([*luck.warnings(entry.run), undecided, left_out]):
            by_code.setdefault(found.code, warning("of-scenarios", names=[entry.name], warning=found))
    return list(by_code.values())


def _table(compared: Comparison, rows: dict[str, Shares]) -> Table:
    def cell(entry: Entry, shares: Shares) -> Text:
        if not (share := shares.get(entry.slot)):
            return say("after its end")
        reference = shares.get(compared.reference.slot)
        is_unclear = reference and entry is not compared.reference and not share.differs_from(reference)
        error = say("{range}; no clear difference", range=chances.error(share)) if is_unclear else chances.error(share)
        return [(chances.percent(share), ""), (error, "same")]

    def data() -> pd.DataFrame:
        import pandas as pd

        names = {entry.slot: entry.name for entry in compared.entries}
        lines = [
            (names[slot], label, share.value, *share.interval, share.runs)
            for label, shares in rows.items()
            for slot, share in shares.items()
        ]
        return pd.DataFrame(lines, columns=["scenario", "event", "chance", "chance_low", "chance_high", "runs"])

    return Table(
        id="compared-chances",
        title=say("Chances"),
        head=comparison.heads(compared, say("Event")),
        rows=[[label, *(cell(entry, shares) for entry in compared.entries)] for label, shares in rows.items()],
        note=" ".join([say("Under each chance is the 95% range of its sampling error."), chances.OVER()]),
        data=data,
    )
