"""The table of a scenario's campaigns and its options, as they stand or for a budget."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from epiheed.dashboard.components.panel import chance, chosen
from epiheed.dashboard.components.results import Table, cell_name
from epiheed.dashboard.components.state import State
from epiheed.use_cases import options
from epiheed.words import answer, campaigns, chances, effects, formatting
from epiheed.words import options as words
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence
from epiheed.words.text import Text
from model_core.chance.shares import Share
from model_core.chance.tally import Request
from model_core.planning.options import Row

if TYPE_CHECKING:
    import pandas as pd

ID = "options"
Columns = dict[str, Callable[[Row], Text]]

_TITLE = Sentence("Options")
_OPTION, _AUDIENCE, _CONTACTS, _COST = Sentence("Option"), Sentence("Audience"), Sentence("Contacts"), Sentence("Cost")
_AVERTED = Sentence("{averted} (95%)", averted=formatting.capitalized)
_EACH = Sentence("Per {thing}")
_BEST = Sentence("Best in")
_CHANCE = Sentence("Chance of {event}")
_WITHOUT = Sentence("With no campaign, that chance is {chance}.")
_SMOOTH = Sentence("The counts are of one smooth run, which leaves out outbreaks that fade.")
_NO_CAMPAIGN = Sentence("No campaign")
HOW_TO_READ = Sentence(
    "Each is set against the same scenario with no campaign. “Best in” is the share of draws in which it averts the "
    "most, under these assumptions."
)


def requests(state: State) -> list[Request]:
    """For the runs by chance: with no campaign, and then each row's."""
    if not chosen.is_a_choice(state):
        return []
    found = chosen.comparison(state)
    runs = (found.reference, *(row.run for row in found.rows))
    return [chance.request(state, run.scenario, found.outcome) for run in runs]


def table(state: State, *, in_full: bool = False) -> Table:
    """`in_full` it says what each row is, and gives the cost for each case its range."""
    found, size = chosen.comparison(state), chance.threshold(state)
    columns, note, shares = _columns(state, in_full), _SMOOTH() if state[chance.ON] else "", list[Share]()
    if found.options[1:]:
        columns[_BEST()] = _best
    if state[chance.ON] and (tallies := chance.tallies(state, requests(state))):
        without, *shares = (tally.more_than(size) for tally in tallies)
        by_name = dict(zip((row.name for row in found.rows), shares, strict=True))
        event = chances.more_than(state.scenario, found.outcome, size)
        columns[_CHANCE(event=event)] = lambda row: _chance(by_name[row.name], without)
        note = f"{_WITHOUT(chance=chances.percent(without))} {note}"

    def data() -> pd.DataFrame:
        numbers = options.frame(found)
        return numbers.assign(chance=[share.value for share in shares]) if shares else numbers

    def name(row: Row) -> Text:
        return [(words.name_of(row.name), ""), *([(described(row), "same")] if in_full else [])]

    rows: list[list[Text]] = [[name(row), *(cell(row) for cell in columns.values())] for row in found.rows]
    return Table(id=ID, title=_TITLE(), head=[_OPTION(), *columns], rows=rows, note=note, data=data)


def cells(state: State, names: Sequence[str]) -> Callable[[Row], Mapping[str, str]]:
    """For a frame: those of one row that need no draws, by the names of their `live` elements."""
    columns = _columns(state, in_full=False).values()

    def of_row(row: Row) -> dict[str, str]:
        place = names.index(row.name)
        return {cell_name(ID, place, column): str(cell(row)) for column, cell in enumerate(columns, 1)}

    return of_row


def described(row: Row) -> str:
    made = [campaigns.in_words(row.run.scenario, campaign) for campaign in row.campaigns if campaign.audience]
    return formatting.capitalized(formatting.listed(made)) if made else _NO_CAMPAIGN()


def _columns(state: State, in_full: bool) -> Columns:
    scenario = state.scenario
    noun = noun_of(scenario.declaration, chosen.outcome(state))

    def cost_for_each(row: Row) -> Text:
        figure = answer.cost_for_each(row.effect)
        return [(figure, ""), (answer.range_of_cost(row.effect), "same")] if in_full else figure

    columns: Columns = {_AVERTED(averted=effects.averted(noun)): lambda row: answer.in_a_cell(row.effect)}
    if any(one.has_cost for one in scenario.every_campaign):
        columns[_COST()] = lambda row: "" if row.cost is None else formatting.significant(row.cost)
        columns[_EACH(thing=formatting.singular(noun))] = cost_for_each
    if chosen.budget(state) and not in_full:
        columns[_AUDIENCE()] = _audiences
    else:
        columns[_CONTACTS()] = lambda row: formatting.people(row.contacted)
    return columns


def _best(row: Row) -> str:
    return "" if row.best is None else formatting.whole_percent(row.best)


def _audiences(row: Row) -> str:
    return " + ".join(formatting.percent(one.audience) for one in row.campaigns if one.audience) or formatting.percent(
        0
    )


def _chance(own: Share, without: Share) -> str:
    figure = chances.percent(own)
    return figure if own.differs_from(without) else f"{figure}, {chances.NO_CLEAR_DIFFERENCE}"
