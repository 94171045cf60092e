"""The map, and what it says: for the page, and at every stop of a slider."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from epiheed.dashboard.components.panel import tracks
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Card, Chart, Field, Finding, Frames, Results, Track
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.inputs import key_of
from epiheed.dashboard.views.maps import contours, shading, words
from epiheed.dashboard.views.maps.keys import DAY, DAY_BOX, OUTCOME, day_span, planes
from epiheed.words import sentences
from epiheed.words.text import plain
from model_core.analysis import judgement, maps
from model_core.analysis.maps import Map, Plane
from model_core.analysis.outcomes import R_C
from model_core.analysis.runs import Run

ID = "map"
_FIELDS_IN_FULL = 4
"""A track that has no more than these is as fine as the page."""


class _Mapped(NamedTuple):
    drawn: Map
    control: Map
    """Of R_c, whose line is drawn over any outcome."""
    sentence: str


def results(state: State) -> Results:
    run = Run(state.scenario)
    ((drawn, control, sentence),) = _mapped(*_through(state, [run]))
    bands, texts = shading.of(drawn), _in_words(drawn, sentence, words.note(drawn))
    chart = Chart(
        **vars(texts.cards[0]) | {"drawing": shading.key(bands)},
        figure=contours.contour_map(drawn, bands, control),
        summary=plain(sentence),
    )
    warnings = cautions(state, lambda: judgement.of_map(drawn.plane))
    return Results(texts.finding, warnings, cards=[chart], notes=texts.notes)


def track(state: State, key: str, _in_view: Collection[str]) -> Track | None:
    if key != key_of(DAY):
        return tracks.of_slider(state, key, lambda runs: [_frames(*_through(state, list(runs)))])
    days = range(day_span(state)[1] + 1)
    frames = _frames(*(plane.on_days(days) for (plane,) in _through(state, [Run(state.scenario)])))
    frames.texts[DAY_BOX] = list(map(str, days))
    return Track(list(days), frames)


def points_for(outcome: str, *, is_fine: bool = True) -> int:
    """Along each axis. Any outcome but R_c takes a run for each point."""
    fine, coarse = (51, 26) if outcome == R_C else (41, 15)
    return fine if is_fine else coarse


def _through(state: State, runs: Sequence[Run]) -> tuple[list[Plane], list[Plane]]:
    """The planes of the colours, and those of R_c."""
    controls = list(map(planes(state, R_C), runs))
    return controls if state[OUTCOME] == R_C else list(map(planes(state, state[OUTCOME]), runs)), controls


def _mapped(coloured: Sequence[Plane], controls: Sequence[Plane]) -> list[_Mapped]:
    def drawn(some: Sequence[Plane]) -> list[tuple[maps.Stack, list[Map]]]:
        stacks = maps.stacked(some)
        is_fine = sum(len(set(stack.fields)) for stack in stacks) <= _FIELDS_IN_FULL
        points = points_for(some[0].outcome, is_fine=is_fine)
        return [(stack, stack.draw(points)) for stack in stacks]

    shown = drawn(coloured)
    of_r_c = shown if coloured[0].outcome == R_C else drawn(controls)
    findings = (sentence for stack, each in shown for sentence in words.findings(stack, each))
    colours, lines = ([one for _, each in stacks for one in each] for stacks in (shown, of_r_c))
    return list(map(_Mapped, colours, lines, findings))


def _in_words(drawn: Map, sentence: str, note: str) -> Results:
    plane = drawn.plane
    card = Card(id=ID, title=words.title(plane), data=drawn.frame, prompt=words.prompt(plane), note=note)
    meaning = sentences.day_meaning(plane.scenario, int(plane.day))
    return Results(Finding(sentence), cards=[card], notes={"day-meaning": meaning})


def _frames(coloured: Sequence[Plane], controls: Sequence[Plane]) -> Frames:
    frames, painted = Frames(), dict[tuple[int, int], tuple[Field, str]]()
    for drawn, control, sentence in _mapped(coloured, controls) if coloured else ():
        if (arrays := (id(drawn.z), id(control.z))) not in painted:
            painted[arrays] = contours.field(drawn, shading.of(drawn), control), words.note(drawn)
        field, note = painted[arrays]
        frames.add(Frames.one(_in_words(drawn, sentence, note).texts, {}))
        frames.add(Frames(maps={ID: [(field, drawn.plane.x.current, drawn.plane.y.current)]}))
    return frames
