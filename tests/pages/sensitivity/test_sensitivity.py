import plotly.graph_objects as go
import pytest

from epiheed.api.ranking import sensitivity
from epiheed.dashboard.components.ui.background import Record
from epiheed.dashboard.views.sensitivity.keys import request_of
from epiheed.runtime.jobs import kinds
from tests.pages.screens import Shown, frame

US = "sensitivity?preset=us-2020&sens.vary=beta,psi,omega,gamma_cu"


def test_a_link_shows_the_commands_numbers_with_levers_set_apart():
    shown = Shown(US)
    levers, others = shown.figures[0]["data"]
    expected = sensitivity("us-2020", vary="scale.beta,scale.psi,scale.omega,gamma_cu").set_index("parameter").value
    assert others["x"] == pytest.approx([expected["scale.beta"]], abs=1e-12)
    assert sorted(levers["x"]) == pytest.approx(sorted(expected[["scale.psi", "scale.omega"]]), abs=1e-12)
    assert "pattern" in others["marker"]
    assert "★ Education rate (ψ)" in shown.figures[0]["layout"]["yaxis"]["ticktext"]
    assert "No effect on this outcome" in shown.text("tornado-note")


@pytest.mark.parametrize("method", ["sobol", "elasticity"])
def test_each_other_method_draws_its_charts_and_table(method):
    shown = Shown(f"{US}&sens.method={method}", folds=True)
    assert len([go.Figure(figure) for figure in shown.figures]) == 2
    assert "matters most" in shown.text("finding")
    assert "No effect" in shown.text("sensitivity-table")


def test_every_choice_travels_in_the_link():
    choices = {"outcome": "cumulative_deaths", "phase": "2", "samples": "80", "seed": "7", "show": "psi"}
    edits = [*((f"view.sens.{key}", text) for key, text in choices.items()), ("sens-range.high.scale.psi", "3")]
    edited = Shown(US, *edits)
    opened = Shown(f"sensitivity?{edited.query}")
    assert edited.refusals == ""
    assert len(opened.state.view) == 7
    assert opened.figures == edited.figures != Shown(US).figures


def test_a_range_beyond_what_is_allowed_is_refused():
    assert "at most 1.1133" in Shown(US, ("sens-range.high.scale.omega", "2")).refusals


def test_a_drag_gets_a_rough_result_that_says_so():
    assert "A rough result from 128 runs" in frame(US)["texts"]["finding-detail"]


def test_ranges_that_sobol_cannot_use_leave_the_controls_that_mend_them():
    shown = Shown("sensitivity?preset=awareness-demo&sens.method=sobol&sens.ranges=c:0:1;r:0:1", folds=True)
    assert "Narrow those ranges" in shown.text("finding")
    assert shown.control("sens-range.high.c", "box")["value"] == "1"


def test_a_long_calculation_waits_for_its_button_and_says_why_it_is_stale():
    address = f"{US}&sens.method=sobol&sens.outcome=cumulative_deaths&sens.samples=64"
    waiting = Shown(address)
    assert "384 runs. Press Run" in waiting.text("finding")
    result = kinds.sensitivity(request_of(waiting.state).to_dict(), lambda *_: None)
    kept = {"job.sensitivity": Record(result=result).model_dump_json()}
    assert Shown(address, kept=kept).text("sensitivity-stale").strip() == ""
    stale = Shown(f"{address}&sens.seed=2&scale.psi=2", kept=kept)
    assert "you have changed the scenario and the seed" in stale.text("sensitivity-stale")
    assert stale.figures == Shown(address, kept=kept).figures
