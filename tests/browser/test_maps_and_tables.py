import re

import pytest

from model_core.library.presets import PRESETS


def test_every_page_draws_every_preset_without_an_error(user):
    user.open("?v=1")
    for preset in PRESETS.values():
        user.choose("Setting", preset.name)
        for title in ("Maps", "Tables", "Explore"):
            user.visit(title)
            assert user.page.title().startswith(f"{title} · {preset.name}")
            assert user.keys["preset"] == preset.id
            assert user.page.locator(".js-plotly-plot .trace, .js-plotly-plot .contour").count()
            assert not re.search(r"NaN|\bnan\b|\binf\b|Infinity|undefined|cannot be shown", user.text("body"))


@pytest.mark.parametrize("preset", ["rivers-2020", "awareness-demo"])
def test_the_other_pages_draw_the_other_models_without_an_error(user, preset):
    user.open(f"compare?v=1&preset={preset}")
    for title in ("Fit", "Sensitivity", "Plan", "Model", "Briefing", "Present"):
        user.visit(title)
        assert user.settle().page.title().startswith(f"{title} · {PRESETS[preset].name}")
        assert not re.search(r"NaN|\bnan\b|\binf\b|Infinity|undefined|cannot be", user.text("body"))


def test_the_mask_map_is_one_click_from_the_us_scenario_and_back_returns(user):
    user.open("?v=1&preset=us-2020&scale.psi=1.1")
    user.press("Mask use × mask efficacy")
    assert user.plotted("map", "plot._fullLayout.xaxis.title.text") == "Mask use (c<sub>m</sub>)"
    assert user.finding.startswith("Rc is 2.43 at the start")
    user.back()
    assert "178,000 deaths" in user.finding


def test_a_click_on_the_map_sets_both_levers_to_the_point_that_its_tooltip_described(user):
    user.open("maps?v=1&preset=us-2020&map.phase=3")
    where = user.point_at("map", 0.1, 0.8)
    promised = user.plotted("map", "plot._hoverdata[0].z")
    user.page.mouse.click(*where)
    user.settle()
    assert user.field("Education rate (ψ)").input_value() == "0.1"
    assert user.field("Education efficacy (ω)").input_value() == "0.8"
    assert user.finding.startswith(f"Rc is {promised:.2f} after 60 days of period 3")
    assert user.plotted("map", "[plot._fullData.at(-1).x[0], plot._fullData.at(-1).y[0]]") == [0.1, 0.8]

    user.choose("Colour shows", "Total deaths")
    grid = user.csv("Total deaths by 8 Dec 2020")
    assert list(grid) == ["psi", "omega", "cumulative_deaths"]
    assert grid.cumulative_deaths.min() > 206_150  # what the first two periods leave


@pytest.mark.parametrize("view", ["", "preset=rivers-2020", "map.outcome=cumulative_deaths&map.phase=3"])
def test_the_key_has_the_colours_that_the_map_is_drawn_in(user, view):
    user.open(f"maps?{view}")
    bands = user.plotted(
        "map", "[...plot.querySelectorAll('.contourbg path, .contourfill path')].map(p => p.style.fill)"
    )
    key = user.page.locator(".colour-key > div > span").evaluate_all(
        "(all) => all.map((band) => getComputedStyle(band).borderTopColor)"
    )
    assert len(bands) >= 7
    assert bands == key[: len(bands)]  # the map may not reach the last


def test_tables_follow_the_sliders_and_mark_a_step_out_of_range(user):
    user.open("tables?v=1&preset=us-2020-first-wave")
    assert user.csv("Total deaths").value.tolist() == pytest.approx([132_000, 44_400, 17_210, 7_676, 3_835], rel=0.05)
    user.choose("Vary", "Education efficacy")
    assert user.text("#table-1 table").count("Out of range") == 3
    user.type("Education efficacy (ω)", "0.7")
    assert "Out of range" not in user.text("#table-1")
    user.choose("Together with", "Fatigue rate")
    assert user.keys["table.vary"] == "omega,nu"
    assert user.field("Together with").input_value() == ""
