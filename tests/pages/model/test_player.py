import io

import pandas as pd
import pytest

import epiheed
from model_core.analysis.flows import snapshot
from model_core.analysis.runs import Run
from model_core.library.presets import PRESETS
from tests.pages.screens import Shown


@pytest.mark.parametrize("preset", PRESETS)
def test_the_flows_account_for_how_each_compartment_changes(preset):
    run, day = Run(epiheed.load(preset)), 25
    flows = list(zip(run.model.flows, snapshot(run, day).flows, strict=True))
    for name in run.model.names:
        gained, lost = (sum(n for flow, n in flows if getattr(flow, end) == name) for end in ("target", "source"))
        before, after = run[name][[day - 2, day - 1]], run[name][[day + 2, day + 1]]
        slope = (after - before) @ [-1 / 12, 8 / 12]
        assert gained - lost == pytest.approx(slope, abs=0.005 * (gained + lost) + 0.001), name


def test_a_flow_takes_the_rate_in_force_on_its_day():
    def educated(day):
        shown = Shown(f"model?change.1.start=2020-02-01&change.1.scale.psi=2&model.play={day}")
        table = pd.read_csv(io.BytesIO(shown.download("model-flows.csv").content))
        row = table[table.flow == "education"].iloc[0]
        return row.date, round(row.people_a_day / row.people_in_source, 6)

    assert [educated(9), educated(10)] == [("2020-01-31", 0.0279), ("2020-02-01", 0.0558)]


@pytest.mark.parametrize(("day", "date"), [(0, "22 Jan 2020"), (321, "8 Dec 2020")])
def test_the_first_and_last_days_show_their_dates(day, date):
    shown = Shown(f"model?model.play={day}", folds=True)
    assert shown.text("model-date").strip() == f"{date}, day {day}"
    assert f"People on {date}" in shown.text("model-flows")


def test_a_day_after_the_run_is_named_as_a_problem():
    assert "model.play could not be used" in Shown("model?v=1&model.play=322").text("link-problems")


def test_playing_a_setting_with_restarts_says_why_the_boxes_jump():
    assert "on 6 Jul 2020 and 1 Oct 2020" in Shown("model?preset=us-2020&model.play=166").text("model-restarts")
    assert not Shown("model?preset=us-2020-first-wave&model.play=16").text("model-restarts").strip()
