"""Each stop of a drag on Maps must show the map that letting go there gives."""

import re

import numpy as np
import pytest

from epiheed.dashboard.components.charts import base
from model_core.scenario import links
from model_core.scenario.sources import load
from tests.pages.screens import Shown, entry, levels, track
from tests.pages.site.test_frames import squeezed
from tests.promises.test_version_1 import FIXTURES

DAY = "view.map.day"
WAVE = "preset=us-2020-first-wave"
DATED = "change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2"
MASKS = "v=3&preset=covid-19&campaigns=c_m,supplies,0.6,2027-02-01,2027-02-28"
FITTED = links.to_query(load(FIXTURES / "followed-2.json").baseline)


@pytest.mark.parametrize(
    ("address", "slider"),
    [
        ("maps?", "everyday.psi"),
        ("maps?", "everyday.c_m"),
        ("maps?", DAY),
        ("maps?", "everyday.nu"),
        ("present?v=2&preset=covid-19&set.psi=0.01&present.from=maps", "everyday.nu"),
        ("maps?preset=us-2020&map.phase=2", "factor.psi"),
        (f"maps?preset=us-2020&{DATED}", DAY),
        ("maps?preset=us-2020&period=3&map.x=protected_share", "value.nu@3"),
        ("maps?preset=awareness-demo&map.x=c&map.y=r", "value.theta"),  # with a blank part
        (f"maps?{WAVE}&map.outcome=cumulative_deaths", "value.nu"),
        (f"maps?{WAVE}&map.outcome=cumulative_deaths", DAY),
        (f"maps?{MASKS}", "campaign.own.0.audience"),
        (f"maps?{MASKS}", "campaign.own.0.weeks"),
        (f"maps?{MASKS}", DAY),
        (f"maps?{FITTED}", "everyday.c_m"),
    ],
)
def test_a_stop_has_the_headline_the_field_and_the_marker_of_the_release(address, slider):
    found = track(address, slider, ["map"])
    shown, count = found["maps"]["map"], len(found["values"])
    fields = levels(shown).reshape(-1, shown["points"], shown["points"]) / 128
    for stop in (0, count // 3, count - 1):
        released = Shown(address, (slider, str(found["values"][stop])))
        assert released.refusals == ""
        texts = {name: entry(column, stop) for name, column in found["texts"].items()}
        for name in texts.keys() & released.live.keys() - ({"map-note"} if released.state.is_projected else set()):
            assert squeezed(texts[name]) == "".join(released.live[name].split()), name

        (contours, *_, marker), (number, x, y) = released.figures[0]["data"], shown["stops"][stop]
        assert [[x], [y]] == [marker["x"], marker["y"]]
        assert entry(shown["colours"], number) == [colour for _, colour in contours["colorscale"]]
        z, bands = base.unpacked(contours["z"]), contours["contours"]
        common = np.gcd(len(z) - 1, shown["points"] - 1)
        own, theirs = (each[:: (len(each) - 1) // common, :: (len(each) - 1) // common] for each in (fields[number], z))
        assert own == pytest.approx((theirs - bands["start"]) / bands["size"] + 1, abs=0.005, nan_ok=True)


def test_the_line_of_each_stop_is_where_masks_bring_r_c_to_1():
    """With no other route, R_c is R_0 (1 − use × efficacy), so the line is a hyperbola."""
    address = "maps?preset=rivers-2020&set.c_m=0&map.x=c_m&map.y=epsilon_m"
    found = track(address, "value.rho_s", ["map"])
    for stop in (0, len(found["values"]) // 3):
        unmasked = Shown(address, ("value.rho_s", str(found["values"][stop]))).state.run
        number, *_ = found["maps"]["map"]["stops"][stop]
        use, efficacy = np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", found["maps"]["map"]["fields"][number]["line"])).T
        expected = 1 - 1 / unmasked.control_number(unmasked.periods[0], 0)
        assert use.astype(float) * efficacy.astype(float) == pytest.approx(expected, abs=0.002)


def test_a_slider_on_an_axis_sends_one_field_as_fine_as_the_pages():
    shown = track("maps?", "everyday.omega", ["map"])["maps"]["map"]
    assert (len(shown["fields"]), shown["points"]) == (1, 51)
    assert len({y for _, _, y in shown["stops"]}) == len(shown["stops"])
