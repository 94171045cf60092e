"""The map, and what it says."""

from dataclasses import replace

from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Chart, Finding, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.maps import shading, words
from epiheed.dashboard.views.maps.contours import contour_map, sketch
from epiheed.dashboard.views.maps.keys import DAY, plane_of
from epiheed.words import sentences
from epiheed.words.outcomes import label_of
from epiheed.words.text import plain
from model_core.analysis import judgement, maps, outcomes

STEPS_R_C, STEPS_OUTCOME = 50, 40


def results(state: State) -> Results:
    plane, coarse = plane_of(state), 2 if state.dragging else 1
    drawn = control = maps.draw(replace(plane, outcome=outcomes.R_C), STEPS_R_C // coarse + 1)
    if plane.outcome == outcomes.R_C:
        bands, what = shading.diverging(drawn.z), outcomes.R_C
    else:
        drawn = maps.draw(plane, STEPS_OUTCOME // coarse + 1)
        bands, what = shading.sequential(drawn.z), label_of(state.scenario.declaration, plane.outcome)
    sentence = words.finding(drawn)
    chart = Chart(
        id="map",
        title=words.title(plane),
        figure=contour_map(drawn, bands, control),
        sketch=lambda: sketch(drawn, bands, control),
        summary=plain(sentence),
        data=drawn.frame,
        prompt=words.prompt(plane),
        note=words.note(drawn),
        drawing=shading.key(bands, what),
    )
    meaning = sentences.day_meaning(state.scenario, state[DAY])
    return Results(
        Finding(sentence),
        cautions(state, lambda: judgement.of_map(plane)),
        cards=[chart],
        notes={"day-meaning": meaning},
    )
