import numpy as np
import pytest

from model_core.analysis import maps
from model_core.analysis.crossings import Crossing, crossings
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.scenario.sources import load
from model_core.scenario.varied import assigned

US, RIVERS, DEMO = load("us-2020"), load("rivers-2020"), load("awareness-demo")
BUSY = US.scale(psi=1.2).replace(changes=[{"start": "2020-07-20", "end": "2020-08-20", "scale": {"psi": 2}}])
CONTINUOUS = US.replace(phases=[{"start": "2020-04-01", "parameters": {"beta": 0.4}}])


def crossing(plane):
    return crossings(*maps.stacked([plane]), [maps.draw(plane)])[0]


@pytest.mark.parametrize("outcome", ["R_c", "cumulative_deaths", "peak_in_hospital"])
@pytest.mark.parametrize(
    ("scenario", "x", "y", "phase"),
    [
        (US, "psi", "omega", 1),
        (BUSY, "psi", "scale.nu", 2),
        (US, "protected_share", "omega", 3),
        (US, "initial.I_us", "protected_share", 1),
        (CONTINUOUS, "initial.S_e", "psi", 2),
        (CONTINUOUS, "nu", "psi", 2),
        (RIVERS, "c_m", "scale.alpha_1,alpha_2", 1),
        (DEMO, "protected_share", "beta", 1),
    ],
)
def test_a_point_of_a_map_is_the_scenario_with_those_levers(scenario, x, y, phase, outcome):
    drawn = maps.draw(plane := maps.plane(scenario, x, y, phase=phase, day=30, outcome=outcome), 4)
    for i, j in [(0, 3), (1, 2), (3, 0)]:
        run = Run(assigned(scenario, {plane.x.target: drawn.x[i], plane.y.target: drawn.y[j]}))
        period = run.periods[phase - 1]
        expected = run.control_number(period, 30) if outcome == "R_c" else run.outcome(outcome, period)
        assert drawn.z[j, i] == pytest.approx(expected, rel=1e-10)
    assert plane.at(plane.x.current, plane.y.current) == pytest.approx(plane.current, rel=1e-10)


def test_the_education_rate_matters_to_r_c_only_after_some_campaign_days():
    def spread(**options):
        return np.ptp(maps.draw(maps.plane(US, "psi", "omega", **options), 5).z[-1])

    assert spread(day=0) < 1e-12
    assert spread() == spread(day=60) > 5


def test_a_pair_that_is_not_allowed_has_no_value():
    drawn = maps.draw(maps.plane(DEMO, "c", "r"), 3)
    assert (np.isnan(drawn.z) == (drawn.x + drawn.y[:, None] > 1)).all()


def test_an_axis_stretches_to_hold_the_scenario():
    assert maps.plane(US.set(psi=4), "psi", "omega").x.span == (0, 5)


@pytest.mark.parametrize(("phase", "share"), [(1, 0.896), (2, 0.744), (3, 0.501)])
def test_the_line_is_crossed_at_the_known_willing_share(phase, share):
    plane = maps.plane(US, "protected_share", "omega", phase=phase, day=0)
    found = crossing(plane)
    assert found.by_x == pytest.approx(share, abs=0.0011)
    assert (plane.at(found.by_x, plane.y.current) < 1) != (plane.current < 1)


@pytest.mark.parametrize("scenario", [US, US.scale(psi=0.3), BUSY])
def test_the_nearest_crossing_is_that_of_a_search_of_the_whole_axis(scenario):
    plane = maps.plane(scenario, "psi", "nu")
    rates = np.linspace(*plane.x.span, 20_001)
    crossed = rates[(plane.at(rates, plane.y.current) < 1) != (plane.current < 1)]
    nearest = crossed[np.abs(crossed - plane.x.current).argmin()]
    assert crossing(plane).by_x == pytest.approx(nearest, rel=0.005, abs=np.ptp(plane.x.span) / 2000)


@pytest.mark.parametrize("x", ["psi", "initial.S_e"])
@pytest.mark.parametrize("scenario", [US, BUSY, CONTINUOUS])
def test_the_planes_of_many_days_are_those_of_each_day_alone(scenario, x):
    days = [0, 1, 12, 13, 14, 45, 300]
    stacks = maps.stacked(maps.plane(scenario, x, "omega").on_days(days))
    for day, drawn in zip(days, (one for stack in stacks for one in stack.draw(3)), strict=True):
        alone = maps.draw(maps.plane(scenario, x, "omega", day=day), 3)
        assert drawn.z == pytest.approx(alone.z, rel=1e-12, nan_ok=True)
        assert drawn.plane.current == pytest.approx(alone.plane.current, rel=1e-12)


def test_masks_cross_the_line_only_with_both_use_and_efficacy():
    found = crossing(maps.plane(RIVERS.set(epsilon_s=0.9, rho_s=0.9), "c_m", "epsilon_m"))
    assert (found.by_x, found.by_y) == (None, None)
    assert 0.726 < found.by_both[0] * found.by_both[1] < 0.74


def test_nothing_crosses_the_line_where_neither_axis_affects_r_c():
    assert crossing(maps.plane(RIVERS, "phi_h", "delta_3")) == Crossing(None, None, None)


@pytest.mark.parametrize(
    ("x", "y", "options", "cause"),
    [
        ("psi", "scale.psi", {}, "same thing"),
        ("psi@1", "omega@2", {}, "one phase"),
        ("psi@1", "omega", {"phase": 2}, "one phase"),
        ("psi", "omega", {"phase": 0}, "phases 1 to 3"),
        ("psi", "omega", {"day": -1}, "campaign day"),
        ("psi", "omega", {"outcome": "deaths"}, "not an outcome"),
    ],
)
def test_a_map_that_makes_no_sense_is_refused(x, y, options, cause):
    with pytest.raises(InputError, match=cause):
        maps.plane(US, x, y, **options)
