import io
import re
from datetime import timedelta

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from epiheed.dashboard.components.panel import uncertain
from epiheed.words import formatting
from model_core.scenario import links
from model_core.scenario.fitted import Spread
from tests.pages.screens import Shown, frame

FIT = Spread(
    names=("beta", "initial.I_s"),
    bounds=((0, 4), (0.01, 1e4)),
    scales=("linear", "log"),
    centre=(0.6, 100),
    covariance=((0.01**2, -1e-4), (-1e-4, 0.04)),
    anchors=(("cumulative_infections", 30),),
)
IN_A_LINK = "beta:0.6:0:4:linear;initial.I_s:100:0.01:10000:log;cumulative_infections:30;0.0001,-0.0001,0.04"
FITTED = "?preset=awareness-demo&bands=1&" + links.query({"bands.fit": IN_A_LINK})


@pytest.mark.parametrize(
    ("page", "card"), [("", "main-chart"), ("tables", "table-1"), ("compare", "compared-outcomes")]
)
def test_intervals_show_and_download_and_the_seed_in_the_link_fixes_them(page, card):
    def numbers(seed):
        shown = Shown(f"{page}?preset=us-2020-first-wave&scale.psi=1.1&bands=1&bands.seed={seed}&compare.as=percent")
        assert not re.search(r"\bnan\b", shown.text())
        assert "400 draws" in shown.text("bands-note")
        assert all(go.Figure(figure) for figure in shown.figures)
        return pd.read_csv(io.BytesIO(shown.download(f"{card}.csv").content))

    first = numbers(1)
    low, high = (first.filter(regex=end).to_numpy() for end in ("low", "high"))
    assert low.size
    assert (low <= high).all()
    assert first.equals(numbers(1))
    assert not first.equals(numbers(2))


def test_bands_wait_for_the_end_of_a_drag():
    held, released = frame("?bands=1", ("factor.psi", "1.1"), charts=["main-chart"]), Shown("?scale.psi=1.1&bands=1")
    assert [len(figure["data"]) for figure in (held["figures"]["main-chart"], released.figures[0])] == [2, 10]
    assert held["texts"]["finding-detail"] == "The interval follows when the slider is let go."
    assert re.search(r"deaths change by −[\d,]+ to −[\d,]+", released.text("finding"))


def test_a_fit_in_the_link_gives_the_draws_until_its_estimates_are_changed():
    shown = Shown(FITTED)
    assert shown.state[uncertain.FIT] == FIT
    low, high = map(float, re.search(r"95%, start: ([\d.]+) to ([\d.]+)", shown.text("key-figures")).groups())
    expected = 2.5194 * 0.7 * (1 + np.array([-1.96, 1.96]) * 0.01 / 0.6)  # R_c is in proportion to beta
    assert [low, high] == pytest.approx(expected, abs=0.015)
    assert "draws from the fit" in shown.text("bands-note")
    assert "The fit is not used" in Shown(FITTED, ("parameter.beta", "0.7")).text("bands-note")


def test_a_range_can_be_edited_but_not_beyond_what_is_allowed():
    assert "bands.ranges=omega:0.85:" in Shown("?preset=us-2020-first-wave", ("bands-range.low.omega", "0,85")).query
    assert "it can go up to 1" in Shown("?preset=us-2020-first-wave", ("bands-range.high.omega", "2")).refusals


def test_around_a_fit_a_value_and_the_factor_that_gives_it_have_the_same_interval():
    as_value, as_factor = (Shown(f"{FITTED}&{key}").text("finding") for key in ("set.beta=0.48", "scale.beta=0.8"))
    assert as_value.partition("In 95%")[2] == as_factor.partition("In 95%")[2] != ""
    assert "taken as exact" not in Shown(f"{FITTED}&set.beta=0.48").text("bands-note")
    assert "(education rate) is taken as exact" in Shown("?preset=us-2020-first-wave&set.psi=0.03&bands=1").text()


@pytest.mark.parametrize(("output", "warned"), [("cumulative_admissions", True), ("cumulative_deaths", False)])
def test_deaths_that_were_not_fitted_come_with_a_caution(output, warned):
    fit = f"beta:0.8:0:4:linear;{output}:50;1e-6"
    shown = Shown(f"?preset=us-2020-first-wave&parameters.beta=0.8&{links.query({'bands.fit': fit})}")
    assert ("death rates that were not fitted" in shown.text("cautions")) == warned
    report = Shown(f"briefing?{shown.query}").download("briefing.html").content
    assert (b"death rates that were not fitted" in report) == warned


def test_a_saved_scenario_opens_with_its_fit_and_takes_it_along_when_deleted():
    kept = Shown(f"compare{FITTED}", ("save", '{"name": "Town"}')).answer["store"]
    id = next(key for key in kept if key.startswith("saved.")).removeprefix("saved.")
    assert Shown("compare", ("saved-open", id), kept=kept).state[uncertain.FIT] == FIT
    assert Shown("compare", ("saved-delete", id), kept=kept).answer["store"] == dict.fromkeys(kept)


def test_after_a_fit_a_plan_starts_the_day_after_the_last_report_unless_told_otherwise():
    fit = IN_A_LINK.replace("infections:30", "infections:9")
    address = f"plan?preset=awareness-demo&{links.query({'bands.fit': fit})}"
    shown = Shown(address)
    assert f"from {formatting.day(shown.scenario.start + timedelta(10))}" in shown.text("finding")
    assert "runs from the first day" in Shown(address, ("view.plan.since", str(shown.scenario.start))).text("finding")
