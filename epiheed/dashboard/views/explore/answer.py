"""What Explore finds for a scenario with campaigns: two sentences, two charts and the table of options.

Each row is set against the same scenario with no campaign, and the sentences are about the chosen one.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from epiheed.dashboard.components.panel import chance, chosen
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Finding, Framer, Frames, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import answer_charts, by_chance, by_equations, options
from epiheed.dashboard.views.explore.answer_charts import AVERTED, HEADING, Rows
from epiheed.use_cases import answer
from epiheed.use_cases import options as compared
from epiheed.words import answer as words
from epiheed.words import updates
from model_core.analysis import judgement
from model_core.analysis.effect import effect
from model_core.analysis.runs import Run
from model_core.planning.options import Row, row_of
from model_core.scenario.campaigns import with_campaigns
from model_core.scenario.targets import OtherCampaigns

DETAILS = "details"
"""The id of the fold that has the further outcomes."""
OTHER_CHANGES, CARRYING_ON = "other-changes", "carrying-on"


def results(state: State) -> Results:
    if state[chance.ON]:
        return _by_chance(state)
    if state.dragging:
        return _while_held(state)
    found, name = chosen.comparison(state), chosen.name(state)
    rows = {row.name: row for row in found.rows}
    charts = answer_charts.charts(state, found.reference, {n: row.run for n, row in rows.items()}, name, found.outcome)
    return replace(
        _in_words(state, rows[name], found.reference),
        warnings=cautions(state, lambda: compared.warnings(found)),
        cards=[*charts, options.table(state)],
    )


def details(state: State, first: Results) -> Results:
    """Its deaths, hospital and reproduction number, with the warnings that concern only those."""
    found = (by_chance.results if state[chance.ON] else by_equations.results)(chosen.focused(state))
    cards = [card for card in found.cards if not first.card(card.id)]
    return replace(found, warnings=judgement.not_among(found.warnings, first.warnings), cards=cards)


def _by_chance(state: State) -> Results:
    found = by_chance.results(chosen.focused(state))
    if state.dragging:
        return Results(found.finding, cards=found.cards[:2])
    of_options = compared.warnings(chosen.comparison(state)) if state.scenario.options else []
    warnings = [*found.warnings, *judgement.not_among(of_options, found.warnings)]
    return Results(found.finding, warnings, cards=[*found.cards[:2], options.table(state)])


def _in_words(state: State, row: Row, reference: Run) -> Results:
    others = words.of_other_changes(reference.model, effect(reference, state.baseline, row.effect.outcome))
    is_ending = row.effect.is_too_small and answer.ending(state.baseline) is not None
    lead = words.averted(row, has_options=bool(state.scenario.options))
    finding = Finding(lead, words.in_proportion(row, is_ending=is_ending), verbatim=True)
    return Results(
        finding, notes={CARRYING_ON: updates.carrying_on(row.run.scenario, row.effect.outcome), OTHER_CHANGES: others}
    )


class _Held:
    """Reads the chosen row's run at any stop of a slider. That takes no draws, so it has no ranges."""

    def __init__(self, state: State) -> None:
        self.state, self.name, self.total = state, chosen.name(state), chosen.outcome(state)
        self._reference, self._lineup = Run(state.scenario.without_campaigns), chosen.lined_up(state)
        self._unmoved = {name: Run(with_campaigns(state.scenario, some)) for name, some in self._lineup.items()}
        self._lost = answer.lost_to_fatigue(self._reference, self.total)
        self._cells = options.cells(state, list(self._lineup))

    def runs(self, run: Run) -> tuple[Run, Rows]:
        """With no campaign, and each row's. A campaign's own sliders move no other row."""
        reference = answer.without_campaigns(run, self._reference)

        def other(name: str) -> Run:
            is_unmoved = reference is self._reference
            return self._unmoved[name] if is_unmoved else run.varied({OtherCampaigns(campaigns=self._lineup[name]): 0})

        return reference, {name: run if name == self.name else other(name) for name in self._lineup}

    def in_words(self, run: Run, reference: Run) -> Results:
        row = replace(row_of(self.name, run, reference, self.total), lost_to_fatigue=self._lost(run))
        return replace(_in_words(self.state, row, reference), captions=self._cells(row))


def _while_held(state: State) -> Results:
    held, run = _Held(state), chosen.focused(state).run
    reference, rows = held.runs(run)
    return replace(
        held.in_words(run, reference), cards=answer_charts.charts(state, reference, rows, held.name, held.total)
    )


def frames(state: State, in_view: Collection[str]) -> Framer:
    held = _Held(state)
    folded = by_equations.frames(chosen.focused(state), in_view) if DETAILS in state.open else None

    def frame(run: Run) -> Frames:
        reference, rows = held.runs(run)
        curves = {
            HEADING: answer_charts.heading_curves(reference, rows, held.name),
            AVERTED: answer_charts.averted_curves(reference, rows, held.total),
        }
        own = Frames.one(held.in_words(run, reference).texts, curves)
        (more,) = folded([run]) if folded else [Frames()]
        return Frames(more.texts | own.texts, more.lines | own.lines)

    return partial(map, frame)
