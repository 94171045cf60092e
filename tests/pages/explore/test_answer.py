"""The answer screen. Its expected values are SciPy's, in tests/papers/campaigns.py."""

import re
from datetime import date

import numpy as np
import pytest

import epiheed
from epiheed.dashboard.components.charts.base import unpacked
from model_core.analysis.effect import Effect, Ranges
from tests import outbreaks
from tests.model_core.planning.test_options import MASKS, RADIO, THREE, VISITS
from tests.pages.explore.test_options import BUDGET, MINE, address
from tests.pages.screens import Shown, entry, frame, track, two_digits
from tests.pages.site.test_frames import marked, squeezed
from tests.pages.site.test_frames import unpacked as played
from tests.pages.start.test_projected import briefing, walked
from tests.papers.campaigns import CHECKED, averted, campaign


@pytest.fixture(scope="module")
def fitted():
    return walked(outbreaks.WAVE)


def test_a_campaign_has_two_charts_and_its_own_sliders_and_a_first_visit_keeps_its_five():
    answer, first_visit = Shown(address(MINE)), Shown("?")
    assert marked(answer, "data-chart") == ["heading", "averted"]
    own = [f"campaign.own.0.{name}" for name in ("audience", "later", "weeks")]
    assert marked(answer, "data-slider") == [*own, "everyday.nu"]
    assert [answer.control(key, "slider")["value"] for key in own] == [50, 6, 6]
    assert marked(first_visit, "data-slider") == [f"everyday.{n}" for n in ("psi", "nu", "alpha", "theta", "c_m")]


def test_each_option_has_a_line_from_today_that_ends_at_what_it_averts_and_the_chosen_one_has_the_range():
    shown = Shown(address(MINE), ("view.chosen", "Radio"))
    low, high, _, _, own, radio, *names = shown.figures[1]["data"]
    ends = [unpacked(line["y"])[[0, -1]] for line in (own, radio)]
    expected = [[0, averted(CHECKED | {"campaigns": [one]})] for one in (MASKS, RADIO)]
    assert (own["x0"], np.array(ends)) == ("2027-02-01", pytest.approx(np.array(expected), rel=0.01))
    assert [name["text"][0].rpartition("> ")[2] for name in names] == ["Radio", "Your campaign"]
    row = epiheed.compare(MINE).iloc[1]
    assert [unpacked(edge["y"])[-1] for edge in (low, high)] == pytest.approx([row.low, row.high], rel=1e-4)
    said = (
        f"“Radio” would avert about {two_digits(row.averted)} cases ({two_digits(row.low)} to {two_digits(row.high)})"
    )
    assert said in shown.text("finding")
    assert shown.control("campaign.0.0.channel", "select")["value"] == "media"


def test_with_a_budget_the_sentence_the_row_and_the_box_all_have_the_audience_that_it_pays_for():
    shown = Shown(address(THREE, view=BUDGET), ("view.chosen", "Visits"))
    assert shown.text("finding").startswith("“Visits” would avert about 480 cases")  # of 484.6
    row = [one.name for one in shown.scenario.options].index("Visits") + bool(shown.scenario.campaigns)
    assert (shown.live[f"options-{row}-1"].split()[0], shown.live[f"options-{row}-4"]) == ("480", "30%")
    (key,) = (key for key in marked(shown, "data-slider") if key.endswith("audience"))
    assert (shown.control(key, "box")["value"], shown.control(key, "box")["disabled"]) == ("30", True)


def test_beside_a_map_the_panel_has_the_campaign_that_the_map_is_of():
    shown = Shown(address(MINE, "maps", f"{BUDGET}&chosen=Radio"))
    assert shown.control("campaign.own.0.audience", "box")["value"] == "50"
    assert Shown(f"maps?{shown.query}", ("campaign.own.0.audience", "40")).scenario.options == shown.scenario.options


def test_a_new_option_is_chosen_and_its_name_follows_its_channel_until_the_user_gives_one():
    def names(*edits):
        shown = Shown(address(CHECKED | {"campaigns": [VISITS]}), ("add-option", ""), *edits)
        assert not shown.answer["notes"]
        return [option.name for option in shown.scenario.options], shown.state.view.get("chosen")

    supplies = ("campaign.0.0.channel", "supplies")
    assert names() == (["Radio"], "Radio")
    assert names(supplies) == (["Supplies"], "Supplies")
    assert names(("option-name.0", "Ours"), supplies) == (["Ours"], "Ours")
    assert names(("remove-option.0", "")) == ([], None)


@pytest.mark.parametrize(
    ("view", "slider", "value"),
    [
        ("", "campaign.own.0.audience", 83),
        ("", "campaign.own.0.later", 20),
        ("&chosen=Radio", "campaign.0.0.weeks", 3),
        (f"{BUDGET}&chosen=Radio", "campaign.0.0.weeks", 9),
        ("&chosen=Radio&set.psi=0.01", "everyday.nu", 3),
    ],
)
def test_a_drag_shows_what_letting_go_does_but_for_the_ranges(view, slider, value):
    at, charts = address(MINE, view=view), ["heading", "averted"]
    found, released = track(at, slider, charts), Shown(at, (slider, str(value)))
    stop = found["values"].index(value)
    on_track = {name: entry(column, stop) for name, column in found["texts"].items()}

    def without_ranges(text):
        return re.sub(r"\(.*?\)", "", squeezed(text))

    assert released.live["finding"] != Shown(at).live["finding"]
    for texts in (on_track, frame(at, (slider, str(value)))["texts"]):
        names = texts.keys() & released.live.keys()
        assert len(names) >= 9
        assert {n: without_ranges(texts[n]) for n in names} == {n: without_ranges(released.live[n]) for n in names}
    for chart, figure in zip(charts, released.figures, strict=True):
        drawn = [unpacked(trace["y"]) for trace in figure["data"] if trace.get("uid", "").endswith("line")]
        if BUDGET in view and chart == "averted":
            drawn.pop()  # the mix takes a search, so its line waits for the release
        for line, expected in zip(found["charts"][chart], drawn, strict=True):
            assert played(line)[stop] == pytest.approx(expected, rel=0.002, abs=1e-3)


def test_a_later_start_keeps_the_length():
    (moved,) = Shown(address(MINE), ("campaign.own.0.later", "20")).scenario.campaigns
    assert (moved.start, moved.end) == (date(2027, 2, 22), date(2027, 4, 4))


@pytest.mark.parametrize(
    ("value", "ends", "is_too_small"),
    [(99.6, (-3, 0), True), (90, (-30, 10), True), (90, (-30, 2), False), (110, (2, 30), False), (99, None, False)],
)
def test_an_effect_of_nobody_or_one_that_could_as_well_be_harm_is_too_small_to_tell(value, ends, is_too_small):
    found = Effect("cumulative_cases", date.min, date.max, 100, value, Ranges(None, ends, None))
    assert found.is_too_small == is_too_small


def test_an_effect_too_small_to_tell_is_called_that_and_has_no_cost_for_each_case():
    shown = Shown(address(CHECKED | {"campaigns": [campaign("psi", "media", 0.0002, cost=1)]}))
    assert "too small to tell from nothing" in shown.text("finding")
    assert (shown.live["options-0-2"], shown.live["options-0-3"]) == ("200", "")


def test_no_count_of_people_has_a_fraction():
    small = {"preset": "measles", "population": 900, "immune": 0.9, "today": "2027-02-01", "end": "2027-05-02"}
    shown = Shown(address(small | {"campaigns": [campaign("vaccination", "supplies")]}), folds=True)
    counts = [
        text for name, text in shown.live.items() if name.startswith(("finding", "options", "cumulative", "peak"))
    ]
    assert re.findall(r"\d\.\d+(?![\d%])", " ".join(counts)) == []


def test_todays_reproduction_number_has_one_range_on_explore_in_the_briefing_and_on_fit(fitted):
    latest, details = fitted.scenario.fit.estimates["R_t"], Shown(f"?{fitted.query}", folds=True)
    ends = f"{latest.low:.2f} to {latest.high:.2f}"
    assert (details.live["R_c-value"], re.findall("95%.*", details.live["R_c"])) == (
        f"{latest.value:.2f}",
        [f"95%: {ends}"],
    )
    for text in (details.text("trust"), briefing(fitted), Shown(f"fit?{fitted.query}").text()):
        assert f"reproduction number was {latest.value:.2f} ({ends})" in text


def test_an_ordinary_answer_has_no_warning_and_each_of_the_commands_notes_is_told_once_where_it_belongs():
    shown = Shown(f"?{walked(outbreaks.WAVE[:14]).query}", folds=True)
    of_deaths, put_off = epiheed.simulate(shown.scenario).attrs["warnings"]
    assert shown.text("cautions").strip() == ""
    assert of_deaths in shown.text("detail-warnings")
    assert put_off in shown.text("trust")
    assert (shown.text().count(of_deaths), shown.text().count(put_off)) == (1, 1)


def test_a_warning_about_an_option_that_is_not_chosen_is_still_shown():
    late = RADIO | {"start": "2027-06-01", "end": "2027-06-30"}
    shown = Shown(address(MINE | {"options": [{"name": "Late", "campaigns": [late]}]}))
    assert "things to know" in shown.text("things-to-know")
    assert "“Late”: Campaign 1: no effect: it is outside the run" in shown.text("cautions")


def test_an_outbreak_that_is_still_rising_on_the_last_day_warns_on_the_first_screen():
    early = {"preset": "covid-19", "today": "2027-01-10", "end": "2027-02-07"}
    shown = Shown(address(early | {"campaigns": [campaign(start="2027-01-11", end="2027-01-31")]}))
    assert "The peak in daily cases comes after the run's last day" in shown.text("things-to-know")


def test_the_warning_of_placeholders_goes_once_the_user_gives_a_number_of_their_own():
    other = address({"preset": "other", "campaigns": [VISITS]})
    mended = Shown(other, ("parameter.latent_days", "9"), folds=True)
    assert "placeholders" in Shown(other).text("cautions")
    assert ("placeholders" in mended.text("cautions"), "placeholders" in mended.text("trust")) == (False, True)


SMALL = {"preset": "measles", "population": 3000, "immune": 0.85, "end": "2027-06-30"}


@pytest.mark.parametrize("page", ["present", "embed"])
@pytest.mark.parametrize(
    ("entries", "view"),
    [
        (MINE, f"{BUDGET}&chosen=Radio"),
        (CHECKED | {"set": {"c_m": 0.2}}, "&bands=1"),
        (SMALL | {"set": {"c_m": 0.5}}, "&chance=1&chance.runs=200"),
        (SMALL | {"campaigns": [campaign("vaccination", "supplies")]}, "&chance=1&chance.runs=200"),
    ],
)
def test_present_and_embed_show_explores_answer_and_link_back_to_it(page, entries, view):
    explore, staged = Shown(address(entries, view=view)), Shown(address(entries, page, view))
    assert staged.text("finding") == explore.text("finding")
    assert set(marked(staged, "data-chart")) <= set(marked(explore, "data-chart")) != set()
    if page == "embed":
        (link,) = marked(staged, "href")
        assert Shown(link.removeprefix("./")).text("finding") == explore.text("finding")


def test_a_presented_campaign_has_its_own_sliders_and_steps_through_its_charts_and_its_table():
    at, step = address(MINE, "present"), ("present-chart", "")
    assert marked(Shown(at), "data-slider") == [f"campaign.own.0.{name}" for name in ("audience", "later", "weeks")]
    shown = [Shown(at, *[step] * count).results.cards[0].id for count in range(4)]
    assert shown == ["averted", "heading", "options", "averted"]
