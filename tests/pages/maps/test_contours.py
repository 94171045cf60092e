from itertools import pairwise

import numpy as np
import pytest

import epiheed
from epiheed.dashboard.components.charts.base import unpacked
from epiheed.dashboard.views.maps import shading
from epiheed.dashboard.views.maps.contours import contour_map
from model_core.analysis import maps


def test_the_line_is_drawn_where_masks_bring_r_c_to_one():
    scenario = epiheed.load("rivers-2020")
    drawn = maps.draw(maps.plane(scenario, "c_m", "epsilon_m"), 51)
    _, line, *_ = contour_map(drawn, shading.diverging(drawn.z), drawn)["data"]
    # Masks multiply R_c by 1 − c_m·ε_m, so the line is a hyperbola.
    without = epiheed.rc(scenario.set(c_m=0)).R_c[0]
    assert unpacked(line["x"]) * unpacked(line["y"]) == pytest.approx(1 - 1 / without, abs=1e-5)


@pytest.mark.parametrize("top", [0, 0.6, 2.3, 4.5, 80, np.inf])
def test_one_is_the_edge_between_the_blue_bands_and_the_orange(top):
    bands = shading.diverging(np.array([0, top]))
    assert 1 in bands.edges
    for edge, colour in zip(bands.edges, bands.colours, strict=True):
        red, _, blue = bytes.fromhex(colour[1:])
        assert (blue > red) == (edge < 1)


def test_a_map_that_is_all_far_below_one_has_many_bands_and_all_are_blue():
    colours = shading.diverging(np.array([0, 0.2])).colours
    assert len(colours) >= 7
    assert all(bytes.fromhex(colour[1:])[2] > bytes.fromhex(colour[1:])[0] for colour in colours)


@pytest.mark.parametrize("values", [[0, 0], [1.4, 15_400_000], [286_429, 286_429], [1e-12, 3e-12], [0.5, np.nan, 7]])
def test_the_bands_of_an_outcome_cover_it_and_have_different_labels(values):
    bands = shading.sequential(np.array(values, dtype=float), "Deaths")
    assert bands.edges[0] <= np.nanmin(values) <= np.nanmax(values) <= bands.edges[-1] + bands.size
    assert 2 <= len(bands.edges) <= 16
    assert all(shading.short(a) != shading.short(b) for a, b in pairwise(bands.edges))
