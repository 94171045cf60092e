"""The scenario's campaigns and its options side by side, as they stand or for a budget."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from epiheed.dashboard.components.panel import chance, uncertain
from epiheed.dashboard.components.results import Finding, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore.keys import BUDGET
from epiheed.use_cases import options
from epiheed.words import campaigns, chances, effects
from epiheed.words import options as words
from epiheed.words.templates import Sentence
from epiheed.words.text import verbatim
from model_core import formatting
from model_core.analysis import outcomes
from model_core.chance.shares import Share
from model_core.chance.tally import Request
from model_core.errors import InputError
from model_core.planning.options import Comparison, Row

if TYPE_CHECKING:
    import pandas as pd

ID = "options"
Columns = dict[str, Callable[[Row], str]]

_TITLE = Sentence("Your options")
_OPTION, _AUDIENCE, _CONTACTS = Sentence("Option"), Sentence("Audience"), Sentence("Contacts")
_COST, _UNSPENT = Sentence("Cost"), Sentence("Unspent")
_AVERTED = Sentence("{noun} averted (95% range)", noun=formatting.capitalized)
_LOST = Sentence("Fatigue takes back")
_EACH = Sentence("Cost for each")
_BEST = Sentence("Best in")
_CHANCE = Sentence("Chance of {event}")
_NOTE = Sentence(
    "Each is set against the same scenario with no campaign. “Best in” is the share of draws in which it averts the "
    "most, under these assumptions."
)
_BY_CHANCE = Sentence(
    "With no campaign, that chance is {chance}. The counts are of one smooth run, which leaves out outbreaks that fade."
)
_IS = Sentence("“{option}” is {campaigns}.", campaigns=formatting.listed)
_IS_NOTHING = Sentence("“{option}” has no campaign.")
_MIX_IS = Sentence("The best mix is {campaigns}.", campaigns=formatting.listed)


def is_set_up(state: State) -> bool:
    return bool(state.scenario.options or (state[BUDGET] and state.scenario.campaigns))


def comparison(state: State) -> Comparison:
    return options.compare(state.scenario, state[BUDGET], _outcome(state), uncertain.source(state))


def _outcome(state: State) -> str | None:
    return chance.total(state.scenario) if state[chance.ON] else None


def requests(state: State) -> list[Request]:
    """For the runs by chance: with no campaign, and then each row's."""
    with suppress(InputError):  # `results` says why they cannot be compared
        if is_set_up(state):
            found = comparison(state)
            runs = (found.reference, *(row.run for row in found.rows))
            return [chance.request(state, run.scenario, found.outcome) for run in runs]
    return []


def results(state: State) -> Results:
    found, size = comparison(state), chance.threshold(state)
    columns, notes, frame = _columns(found), [*_of_the_mix(found), _NOTE()], {}
    if state[chance.ON] and (tallies := chance.tallies(state, requests(state))):
        without, *shares = (tally.more_than(size) for tally in tallies)
        frame = dict(zip((row.name for row in found.rows), shares, strict=True))
        event = chances.more_than(state.scenario, found.outcome, size)
        columns[_CHANCE(event=event)] = lambda row: _chance(frame[row.name], without)
        notes.append(_BY_CHANCE(chance=chances.percent(without)))

    def data() -> pd.DataFrame:
        numbers = options.frame(found)
        return numbers.assign(chance=[share.value for share in frame.values()]) if frame else numbers

    rows = [[verbatim(words.name_of(row.name)), *(cell(row) for cell in columns.values())] for row in found.rows]
    table = Table(id=ID, title=_TITLE(), head=[_OPTION(), *columns], rows=rows, note=" ".join(notes), data=data)
    finding = Finding(words.verdict(found), words.break_evens(found), verbatim=True)
    return Results(
        finding, options.warnings(found), cards=[table], notes={r.name: _described(r) for r in found.options}
    )


def _described(row: Row) -> str:
    """For the briefing, which has no editor to show it."""
    made = [campaigns.in_words(row.run.model, campaign) for campaign in row.campaigns]
    return _IS(option=words.name_of(row.name), campaigns=made) if made else _IS_NOTHING(option=row.name)


def _columns(found: Comparison) -> Columns:
    """Only those that have something to show."""
    columns: Columns = {}
    if budget := found.budget:
        columns[_AUDIENCE()] = lambda row: "; ".join(formatting.percent(one.audience) for one in row.campaigns)
    columns[_CONTACTS()] = lambda row: formatting.people(row.contacted)
    has_costs = any(row.cost is not None for row in found.rows)
    if has_costs:
        columns[_COST()] = lambda row: _money(row.cost)
    if budget:
        columns[_UNSPENT()] = lambda row: _money(round((budget - (row.cost or 0)) / budget, 6) * budget)
    columns[_AVERTED(noun=outcomes.noun(found.reference.model, found.outcome))] = _averted
    if any(row.lost_to_fatigue >= 0.5 for row in found.rows):
        columns[_LOST()] = lambda row: formatting.people(row.lost_to_fatigue)
    if has_costs:
        columns[_EACH()] = lambda row: _money(row.effect.cost_for_each)
    if found.options[1:]:
        columns[_BEST()] = lambda row: "" if row.best is None else f"{row.best:.0%}"
    return columns


def _money(amount: float | None) -> str:
    return "" if amount is None else formatting.significant(amount)


def _averted(row: Row) -> str:
    ends = row.effect.ranges.averted if row.effect.ranges else None
    return f"{formatting.people(row.effect.averted)} ({effects.in_words(ends, formatting.people)})"


def _chance(own: Share, without: Share) -> str:
    figure = chances.percent(own)
    return figure if own.differs_from(without) else f"{figure}, {chances.NO_CLEAR_DIFFERENCE}"


def _of_the_mix(found: Comparison) -> list[str]:
    mixed = [one for one in found.mix.campaigns if one.audience] if found.mix else []
    return [_MIX_IS(campaigns=[campaigns.undated(found.reference.model, one) for one in mixed])] if mixed else []
