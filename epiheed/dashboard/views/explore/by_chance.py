"""What Explore finds with chance switched on: will it take off, how big could it get, and when is it over?"""

import numpy as np

from epiheed.dashboard.components.charts import base, reported
from epiheed.dashboard.components.charts import chance as charts
from epiheed.dashboard.components.panel import chance, cost
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.results import Card, Finding, Results, Tile
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore.key_figures import control_number
from epiheed.dashboard.views.explore.keys import CHANCE_SERIES, LOG, NO_DATA
from epiheed.words import chances, effects, formatting, sentences
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import say
from model_core.analysis import judgement, outcomes
from model_core.analysis.judgement import luck
from model_core.analysis.stops import Alike
from model_core.chance.shares import Share, quantile
from model_core.chance.tally import Request, Tally
from model_core.warning import Warning, each_once

SIZES = "chance-sizes"
_BAD_LUCK = 0.95


def requests(state: State) -> list[Request]:
    """The scenario's, and then its baseline's."""
    scenario, series = state.scenario, state[CHANCE_SERIES]
    return [chance.request(state, one, chance.total(scenario), series) for one in (scenario, scenario.baseline)]


def results(state: State) -> Results:
    """They have no cards while the runs wait for a job."""
    scenario, total, size = state.scenario, chance.total(state.scenario), chance.threshold(state)
    captions = sentences.change_headings(scenario)
    if not (found := chance.tallies(state, requests(state))):
        return Results(Finding(chance.waiting(state)), captions=captions)
    own, baseline = found

    def judged() -> list[Warning]:
        undecided = luck.undecided(scenario, total, size, own.undecided(size).value)
        left_out = luck.left_out(len(own.sizes), state[chance.RUNS])
        return each_once([*judgement.of_chance(state.run, [total], state.baseline), undecided, left_out])

    notes = {
        "baseline-note": sentences.baseline_assumes(state.baseline.scenario),
        "cost-note": cost.in_words(state, state.run, state.baseline, by_chance=True),
        "bands-note": chance.note(state),
        "restarts": sentences.restart_note(scenario),
    }
    tiles, cards = _tiles(state, own, baseline), _charts(state, own, baseline)
    return Results(_finding(state, own, baseline), cautions(state, judged), tiles, cards, notes, captions)


def _finding(state: State, own: Tally, baseline: Tally) -> Finding:
    scenario, size, day = state.scenario, chance.threshold(state), state[chance.DAY]
    event = chances.more_than(scenario, chance.total(scenario), size)
    large, over = (own.more_than(size), baseline.more_than(size)), (own.over_by(day), baseline.over_by(day))
    ending = chances.compared(*over) if scenario.has_intervention else chances.stands_at(over[0])
    typical = chances.typical(scenario, chance.total(scenario), size, np.array(own.sizes), np.array(baseline.sizes))
    is_over = say("The chance that it is over by {day} {compared}.", day=formatting.day(day), compared=ending)
    detail = f"{typical} {is_over} {chances.sampling(*large, *over)}"
    return Finding(chances.headline(scenario, event, *large), detail, sentences.invitation(scenario))


def _tiles(state: State, own: Tally, baseline: Tally) -> list[Tile]:
    scenario, total = state.scenario, chance.total(state.scenario)
    size, day = chance.threshold(state), state[chance.DAY]

    def tile(id: str, label: str, figure: str, error: str, before: str, *, is_clear: bool) -> Tile:
        unclear = f", {chances.NO_CLEAR_DIFFERENCE}" if figure != before and not is_clear else ""
        details = [say("Sampling range: {range}", range=error), say("Baseline: {figure}", figure=before) + unclear]
        return Tile(id, label, figure, details)

    def of_chance(id: str, label: str, share: Share, reference: Share) -> Tile:
        figure, before = chances.percent(share), chances.percent(reference)
        return tile(id, label, figure, chances.error(share), before, is_clear=share.differs_from(reference))

    bad, reference = (quantile(np.array(tally.sizes), _BAD_LUCK) for tally in (own, baseline))
    figure, low, high, before = map(formatting.people, (*bad, reference.value))
    noun, period = noun_of(state.run.model, total), state[PERIOD] or state.run.periods[0]
    large = formatting.capitalized(chances.more_than(scenario, total, size))
    error = effects.between(low, high) if low != high else say("too narrow to show")
    over, most = say("Over by {day}", day=formatting.day(day)), say("Most {things}, 19 times in 20", things=noun)
    return [
        of_chance("chance-large", large, own.more_than(size), baseline.more_than(size)),
        of_chance("chance-over", over, own.over_by(day), baseline.over_by(day)),
        tile("chance-bad", most, figure, error, before, is_clear=bad.differs_from(reference)),
        control_number(state.baseline, period)(Alike([state.run])).first,
    ]


def _charts(state: State, own: Tally, baseline: Tally) -> list[Card]:
    scenario, series, total = state.scenario, state[CHANCE_SERIES], chance.total(state.scenario)
    size, noun = chance.threshold(state), noun_of(state.run.model, total)
    each: list[tuple[str, Tally, int | None]] = (
        [(say("Baseline"), baseline, None), (say("Scenario"), own, 0)]
        if scenario.has_intervention
        else [(say("Baseline"), own, 0)]
    )
    is_from_today = scenario.today and outcomes.is_total(series)
    dots = [] if state[NO_DATA] or is_from_today else reported.dots(state, series)
    curves = [charts.curve(*one) for one in each]
    course = charts.course("chance-runs", curves, scenario, series, len(own.sizes), log=state[LOG], dots=dots)
    if series == total and not state[LOG]:
        course.figure["layout"]["shapes"].append(base.level(size, formatting.people(size, 15)))
    sizes = [charts.Sizes(name, np.array(tally.sizes), style) for name, tally, style in each]
    return [
        course,
        charts.sizes(SIZES, sizes, noun, size),
        charts.endings("chance-endings", each, scenario, state[chance.DAY]),
    ]
