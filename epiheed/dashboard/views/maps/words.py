"""What a map shows, in words."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from epiheed.dashboard.views.maps.keys import settable
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import label_of
from epiheed.words.slider_terms import SliderTerms
from epiheed.words.templates import Sentence, say, translated
from model_core.analysis import outcomes
from model_core.analysis.crossings import Crossing, crossings
from model_core.analysis.maps import Axis, Map, Plane, Stack
from model_core.model.declaration import PROTECTED_SHARE, Model
from model_core.scenario import timeline
from model_core.scenario.targets import InitialCount, LeverFactor, ProtectedShare


class Moves(NamedTuple):
    higher: Sentence
    lower: Sentence
    go: Sentence
    keep: Sentence


_TO_DO = Moves(
    Sentence("raise {lever} from {before} to {after}"),
    Sentence("lower {lever} from {before} to {after}"),
    Sentence("go from {before} to {after}"),
    Sentence("keep {setting}"),
)
_DOING = Moves(
    Sentence("raising {lever} from {before} to {after}"),
    Sentence("lowering {lever} from {before} to {after}"),
    Sentence("going from {before} to {after}"),
    Sentence("keeping {setting}"),
)
_SETS_BOTH = Sentence("Click the map to set both values.")
_SETS_ONE = Sentence("Click the map to set {lever}. The {share} follows from the days before, so it stays.")


def axis_label(model: Model, axis: Axis) -> str:
    if isinstance(axis.target, ProtectedShare):
        return formatting.capitalized(translated(model.words[PROTECTED_SHARE]))
    if isinstance(axis.target, InitialCount):
        return say("{compartment} at the start", compartment=axis.target.names[0])
    labels = [translated(model.parameter(name).label) for name in axis.target.names]
    if isinstance(axis.target, LeverFactor):
        return say("Factor on {lever}", lever=formatting.listed(map(formatting.uncapitalized, labels)))
    return labels[0]


def prompt(plane: Plane) -> str:
    first, *second = settable(plane)
    if second:
        return _SETS_BOTH()
    model = plane.scenario.declaration
    lever = sentences.in_a_sentence(axis_label(model, first))
    return _SETS_ONE(lever=lever, share=translated(model.words[PROTECTED_SHARE]))


def _when(plane: Plane) -> str:
    scenario, periods, number = plane.scenario, timeline.periods(plane.scenario), plane.period.number
    if outcomes.is_total(plane.outcome):
        return sentences.counted_days(scenario, plane.period)
    if outcomes.is_peak(plane.outcome):
        if periods[1:]:
            return say("in period {number}", number=number)
        return say("after today") if scenario.today else say("in the run")
    if scenario.today and plane.period == periods[0]:
        return sentences.when_of_number(scenario, plane.period, plane.day)
    if not plane.day:
        return say("at the start of period {number}", number=number) if periods[1:] else say("at the start")
    days = formatting.counted(formatting.significant(plane.day, 4), "days")
    if periods[1:]:
        return say("after {days} of period {number}", days=days, number=number)
    return say("after {days}", days=days)


def title(plane: Plane) -> str:
    return say("{outcome} {when}", outcome=label_of(plane.scenario.declaration, plane.outcome), when=_when(plane))


def findings(stack: Stack, drawn: Sequence[Map]) -> Iterator[str]:
    """For each of its maps."""
    if stack.planes[0].outcome != outcomes.R_C:
        return map(_range, drawn)
    return map(_crossing, stack.planes, crossings(stack, drawn))


def _value(axis: Axis, value: float) -> str:
    if axis.name == PROTECTED_SHARE:
        return formatting.with_percent_sign(formatting.significant(100 * value))
    return formatting.significant(value)


def _move(model: Model, axis: Axis, to: float, moves: Moves) -> str:
    if axis.terms:
        terms = SliderTerms.of(axis.terms)
        if to == axis.current:
            return moves.keep(setting=terms.in_words(to))
        shown = terms.rounded(to, up=to > axis.current)
        after = terms.amount(shown) if math.isfinite(terms.number(axis.current)) else terms.in_words(shown)
        return terms.beside(moves.go(before=terms.in_words(axis.current), after=after), shown)
    move, lever = moves.lower if to < axis.current else moves.higher, sentences.in_a_sentence(axis_label(model, axis))
    return move(lever=lever, before=_value(axis, axis.current), after=_value(axis, to))


def _crossing(plane: Plane, found: Crossing) -> str:
    now = plane.current
    on_the_day = {"value": formatting.reproduction_number(now), "when": _when(plane)}
    state = say("R_c is {value} {when}", **on_the_day)
    if plane.scenario.today and plane.day:
        today = formatting.reproduction_number(plane.run.control_number(timeline.period(plane.scenario), 0))
        state = say("R_c is {today} today, and {value} {when}", today=today, **on_the_day)
    move = partial(_move, plane.scenario.declaration, moves=_TO_DO if now >= 1 else _DOING)
    alone = [move(axis, to) for axis, to in ((plane.x, found.by_x), (plane.y, found.by_y)) if to is not None]
    if alone:
        moves = say("{one}, or {other}", one=alone[0], other=alone[1]) if alone[1:] else alone[0]
    elif found.by_both:
        one, other = map(move, (plane.x, plane.y), found.by_both)
        moves = say("{one} and {other} together", one=one, other=other)
    elif now >= 1:
        return say("{r_c_is}, and nothing in view brings it below 1.", r_c_is=state)
    else:
        return say("{r_c_is}, and nothing in view brings it up to 1.", r_c_is=state)
    if now >= 1:
        return say("{r_c_is}. To bring it below 1, {moves}.", r_c_is=state, moves=moves)
    moves = formatting.capitalized(moves)
    return say("{r_c_is}, so an outbreak shrinks. {moves} would bring it back to 1.", r_c_is=state, moves=moves)


def _range(drawn: Map) -> str:
    plane = drawn.plane
    state = say("{outcome}: {count} in this scenario.", outcome=title(plane), count=formatting.people(plane.current))
    if np.isnan(drawn.z).all():
        return state
    low, high = formatting.people(np.nanmin(drawn.z)), formatting.people(np.nanmax(drawn.z))
    if low == high:
        return " ".join([state, say("Nothing in view changes that.")])
    return " ".join([state, say("In view they run from {low} to {high}.", low=low, high=high)])


def note(drawn: Map) -> str:
    plane = drawn.plane
    notes = []
    if plane.outcome == outcomes.R_C:
        notes.append(say("Blue is below 1, where an outbreak shrinks; orange is above."))
    if np.isnan(drawn.z).any():
        notes.append(say("Blank parts would take a value out of its allowed range, or the model gives none there."))
    for axis, along in ((plane.x, 1), (plane.y, 0)):
        with np.errstate(invalid="ignore"):
            moves = np.abs(np.diff(drawn.z, axis=along)) > 1e-12 * np.abs(np.delete(drawn.z, 0, axis=along))
        if not moves.any():
            notes.append(say("{lever} makes no difference here.", lever=axis_label(plane.scenario.declaration, axis)))
    return " ".join(notes)
