"""What a map shows, in words."""

import math
from typing import NamedTuple

import numpy as np

from epiheed.dashboard.views.maps.keys import settable
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import label_of
from epiheed.words.templates import Sentence
from model_core.analysis import maps, outcomes
from model_core.analysis.maps import Axis, Map, Plane
from model_core.analysis.runs import Run
from model_core.model.declaration import PROTECTED_SHARE
from model_core.scenario import timeline


class Verbs(NamedTuple):
    higher: str
    lower: str
    go: str
    keep: str


_TO_DO, _DOING = Verbs("raise", "lower", "go", "keep"), Verbs("raising", "lowering", "going", "keeping")
_SETS_BOTH = Sentence("Click the map to set both values.")
_SETS_ONE = Sentence("Click the map to set {lever}. The {share} follows from the days before, so it stays.")


def prompt(plane: Plane) -> str:
    first, *second = settable(plane)
    if second:
        return _SETS_BOTH()
    model = plane.scenario.declaration
    return _SETS_ONE(lever=sentences.in_a_sentence(first.label), share=model.words[PROTECTED_SHARE])


def _when(plane: Plane) -> str:
    scenario, periods = plane.scenario, timeline.periods(plane.scenario)
    period = f"period {plane.period.number}" if periods[1:] else ""
    if outcomes.is_total(plane.outcome):
        return sentences.counted_days(scenario, plane.period)
    if outcomes.is_peak(plane.outcome):
        return f"in {period}" if period else "after today" if scenario.today else "in the run"
    if scenario.today and plane.period == periods[0]:
        return sentences.when_of_number(scenario, plane.period, plane.day)
    day = f"after {formatting.counted(formatting.significant(plane.day, 4), 'days')}" if plane.day else "at the start"
    return f"{day} of {period}" if period else day


def title(plane: Plane) -> str:
    return f"{label_of(plane.scenario.declaration, plane.outcome)} {_when(plane)}"


def finding(drawn: Map) -> str:
    return _crossing(drawn) if drawn.plane.outcome == outcomes.R_C else _range(drawn)


def _value(axis: Axis, value: float) -> str:
    return f"{formatting.significant(100 * value)}%" if axis.name == PROTECTED_SHARE else formatting.significant(value)


def _move(axis: Axis, to: float, verbs: Verbs) -> str:
    if terms := axis.terms:
        if to == axis.current:
            return f"{verbs.keep} {terms.in_words(to)}"
        shown = terms.rounded(to, up=to > axis.current)
        after = terms.amount(shown) if math.isfinite(terms.number(axis.current)) else terms.in_words(shown)
        return terms.beside(f"{verbs.go} from {terms.in_words(axis.current)} to {after}", shown)
    verb, name = verbs.lower if to < axis.current else verbs.higher, sentences.in_a_sentence(axis.label)
    return f"{verb} {name} from {_value(axis, axis.current)} to {_value(axis, to)}"


def _crossing(drawn: Map) -> str:
    plane, found, now = drawn.plane, maps.crossing(drawn), drawn.plane.current
    on_the_day = f"{formatting.reproduction_number(now)} {_when(plane)}"
    state = f"R_c is {on_the_day}"
    if plane.scenario.today and plane.day:
        today = Run(plane.scenario).control_number(timeline.period(plane.scenario), 0)
        state = f"R_c is {formatting.reproduction_number(today)} today, and {on_the_day}"
    if not (found.by_both or found.by_x is not None or found.by_y is not None):
        return f"{state}, and nothing in view brings it {'below' if now >= 1 else 'up to'} 1."
    verbs = _TO_DO if now >= 1 else _DOING
    alone = [_move(axis, to, verbs) for axis, to in ((plane.x, found.by_x), (plane.y, found.by_y)) if to is not None]
    moves = ", or ".join(alone)
    if not alone and found.by_both:
        both = zip((plane.x, plane.y), found.by_both, strict=True)
        moves = " and ".join(_move(axis, to, verbs) for axis, to in both) + " together"
    if now >= 1:
        return f"{state}. To bring it below 1, {moves}."
    return f"{state}, so an outbreak shrinks. {formatting.capitalized(moves)} would bring it back to 1."


def _range(drawn: Map) -> str:
    plane = drawn.plane
    state = f"{title(plane)}: {formatting.people(plane.current)} in this scenario."
    if np.isnan(drawn.z).all():
        return state
    low, high = np.nanmin(drawn.z), np.nanmax(drawn.z)
    if formatting.people(low) == formatting.people(high):
        return f"{state} Nothing in view changes that."
    return f"{state} In view they run from {formatting.people(low)} to {formatting.people(high)}."


def note(drawn: Map) -> str:
    plane = drawn.plane
    notes = []
    if plane.outcome == outcomes.R_C:
        notes.append("Blue is below 1, where an outbreak shrinks; orange is above.")
    if np.isnan(drawn.z).any():
        notes.append("Blank parts would take a value out of its allowed range, or the model gives none there.")
    for axis, along in ((plane.x, 1), (plane.y, 0)):
        with np.errstate(invalid="ignore"):
            moves = np.abs(np.diff(drawn.z, axis=along)) > 1e-12 * np.abs(np.delete(drawn.z, 0, axis=along))
        if not moves.any():
            notes.append(f"{axis.label} makes no difference here.")
    return " ".join(notes)
