from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epiheed
from model_core.errors import InputError
from tests.papers import campaigns as scipy
from tests.papers.campaigns import CHECKED, campaign

RADIO = campaign("c_m", "media", cost=0.05, fixed_cost=5000)
VISITS = campaign("psi", "visits", cost=1)
MASKS = campaign("c_m", "supplies", cost=2, fixed_cost=20_000)
COLUMNS = ["option", "contacted", "cost", "averted", "low", "high", "lost_to_fatigue", "cost_per_averted", "best"]


def with_options(**named):
    return CHECKED | {"options": [{"name": name, "campaigns": some} for name, some in named.items()]}


THREE = with_options(Radio=[RADIO], Visits=[VISITS], Masks=[MASKS])


def compared(entries, budget=None, **more):
    return epiheed.compare(entries, budget, **more).set_index("option")


def audiences(row):
    return [float(text) for text in row.audiences.split(";")]


def test_a_budget_gives_its_check_values():
    table = compared(THREE, 300_000)
    assert table.index.tolist() == ["Radio", "Visits", "Masks", "mix"]
    assert table.audiences[:3].tolist() == ["1", "0.3", "0.14"]
    assert audiences(table.loc["mix"]) == pytest.approx([1, 0, 0.1125], rel=0.005)
    assert table.averted.tolist() == pytest.approx([930, 485, 615, 1402], rel=0.005)
    assert table.unspent.tolist() == pytest.approx([245_000, 0, 0, 0], abs=0.01)
    assert np.isnan(table.best["mix"])


def test_visits_would_match_radio_if_they_moved_23_in_100():
    table = compared(THREE, 300_000)
    assert round(100 * table.moved_to_match["Visits"]) == 23
    assert "if its visits moved 23 in 100, in place of the 12 assumed" in table.attrs["warnings"][0]
    matching = MASKS | {"audience": 0.14, "moved": table.moved_to_match["Masks"]}
    assert scipy.averted(CHECKED | {"campaigns": [matching]}) == pytest.approx(930, rel=0.005)


def test_the_break_even_pays_for_the_further_doses():
    shots = campaign("vaccination", "visits", cost=1, dose_cost=5)
    moved = compared(with_options(Radio=[RADIO], Shots=[shots]), 150_000).moved_to_match["Shots"]
    matching = shots | {"moved": moved, "audience": 150_000 / (1e6 * (1 + 5 * moved))}
    assert scipy.averted(CHECKED | {"campaigns": [matching]}) == pytest.approx(930, rel=0.01)


def test_an_option_that_cannot_match_has_no_break_even():
    table = compared(with_options(Radio=[RADIO], Dear=[VISITS | {"cost": 100}]), 300_000)
    assert np.isnan(table.moved_to_match["Dear"])
    assert "could not match" in table.attrs["warnings"][0]


def test_without_a_budget_each_row_is_as_it_was_given():
    frame = epiheed.compare(with_options(Masks=[MASKS], Unpriced=[campaign()]) | {"campaigns": [RADIO]})
    assert list(frame) == COLUMNS
    table = frame.set_index("option")
    assert table.averted.to_dict() == pytest.approx({"current": 466, "Masks": 2176, "Unpriced": 806}, rel=0.005)
    assert table.cost.tolist() == pytest.approx([30_000, 1_020_000, np.nan], nan_ok=True)
    masks = table.loc["Masks"]
    assert (masks.lost_to_fatigue, masks.cost_per_averted) == pytest.approx((616, 1_020_000 / 2176), rel=0.005)
    assert ((table.low < table.averted) & (table.averted < table.high)).all()


def test_two_sizes_of_one_campaign_are_compared_exactly_and_two_channels_are_not():
    sizes = compared(with_options(Small=[campaign(audience=0.4)], Large=[campaign()]))
    assert sizes.best.tolist() == [0, 1]
    assert "would match" not in sizes.attrs["warnings"][0]
    channels = compared(with_options(Radio=[campaign(channel="media")], Visits=[campaign()]))
    rng = np.random.default_rng(1)
    expected = np.mean(rng.beta(0.07 * 15, 0.93 * 15, 10**5) > rng.beta(0.12 * 20, 0.88 * 20, 10**5))
    assert channels.best.tolist() == pytest.approx([expected, 1 - expected], abs=0.05)


def test_options_within_5_percent_share_their_draws_and_are_called_about_the_same():
    table = compared(with_options(Masks=[campaign("c_m")], Care=[campaign("psi")], Small=[campaign(audience=0.1)]))
    assert table.best.tolist() == pytest.approx([0.5, 0.5, 0], abs=0.05)
    assert "“Masks” and “Care” avert about the same" in table.attrs["warnings"][0]


def test_sliders_are_in_both_sides_of_the_comparison():
    entries = CHECKED | {"set": {"c_m": 0.4}, "campaigns": [VISITS]}
    assert compared(entries).averted["current"] == pytest.approx(scipy.averted(entries), rel=0.005)


def test_a_budget_scales_an_options_audiences_by_one_factor_and_stops_at_the_most():
    both = [VISITS | {"audience": 0.1, "most": 0.15}, MASKS | {"audience": 0.05}]
    assert audiences(compared(with_options(Both=both), 260_000).loc["Both"]) == [0.12, 0.06]
    assert audiences(compared(with_options(Both=both), 570_000).loc["Both"]) == [0.15, 0.2]


def test_the_mix_runs_a_campaign_that_two_options_have_only_once():
    capped = VISITS | {"audience": 0.1, "most": 0.2}
    table = compared(with_options(Small=[capped], Large=[capped | {"audience": 0.2}]), 10**6)
    assert audiences(table.loc["mix"]) == [0.2, 0]


def test_the_mix_is_as_good_as_the_best_of_a_grid_by_scipy():
    """The fixed cost makes it a poor buy to fill the campaigns in order of their price."""
    some = [RADIO | {"fixed_cost": 140_000, "most": 0.9}, VISITS | {"cost": 0.5, "most": 0.5}, MASKS | {"cost": 1.6}]
    mix = compared(with_options(All=some), 300_000).loc["mix"]
    for radio, visits in product((0, 0.9), (0, 0.2, 0.5)):
        left = 300_000 - (185_000 if radio else 0) - 500_000 * visits
        sizes = radio, visits, max(left - 20_000, 0) / 1.6e6
        if left >= 0:
            tried = [one | {"audience": size} for one, size in zip(some, sizes, strict=True)]
            assert mix.averted >= 0.995 * scipy.averted(CHECKED | {"campaigns": tried})


@st.composite
def priced_campaign(draw):
    lever, most = draw(st.sampled_from(["psi", "c_m", "alpha", "vaccination"])), draw(st.sampled_from([0.3, 1]))
    costs = {"cost": draw(st.sampled_from([0, 0.05, 1 / 3, 7])), "fixed_cost": draw(st.sampled_from([0, 5000, 90_000]))}
    costs |= {"dose_cost": 3} if lever == "vaccination" else {}
    channel, audience = draw(st.sampled_from(["media", "visits", "supplies"])), draw(st.sampled_from([0, 0.01, 0.3]))
    return campaign(
        lever, channel, audience, most=most, **costs, start=draw(st.sampled_from(["2027-01-20", "2027-02-08"]))
    )


@settings(max_examples=25)
@given(st.lists(st.lists(priced_campaign(), max_size=2), min_size=1, max_size=3), st.floats(1, 3e6))
def test_a_budget_is_never_overspent_and_the_mix_is_no_worse_than_any_one_option(options, budget):
    table = compared(with_options(**{f"Option {n}": some for n, some in enumerate(options)}), budget)
    assert (table.cost <= budget).all()
    assert (table.averted["mix"] >= table.averted).all()
    if every := [one for some in options for one in some]:
        assert all(0 <= size <= one["most"] for size, one in zip(audiences(table.loc["mix"]), every, strict=True))


def test_a_campaign_that_outlasts_the_run_has_no_cost_for_each_case():
    table = compared(CHECKED | {"campaigns": [VISITS | {"end": "2027-06-30"}]})
    assert np.isnan(table.cost_per_averted["current"])
    assert any("runs on after 2 May 2027" in warning for warning in table.attrs["warnings"])


def test_another_outcome_can_be_named_and_a_link_brings_its_budget():
    deaths = compared(f"{epiheed.link(THREE)}&budget=300000", outcome="cumulative_deaths")
    assert deaths.audiences["Visits"] == "0.3"
    assert 0 < deaths.averted["Visits"] < 0.0155 * 485


@pytest.mark.parametrize(
    ("entries", "asked", "named"),
    [
        (CHECKED, {}, "no campaigns and no options"),
        (with_options(Radio=[RADIO], Free=[campaign()]), {"budget": 100}, "Give one in “Free”"),
        (THREE, {"budget": -5}, "The budget is -5"),
        (THREE, {"budget": float("nan")}, "The budget is nan"),
        (THREE, {"budget": "lots"}, "must be a number"),
        (THREE, {"outcome": "R_c"}, "R_c"),
    ],
)
def test_what_cannot_be_compared_is_refused_by_name(entries, asked, named):
    with pytest.raises(InputError, match=named):
        epiheed.compare(entries, **asked)


def test_a_plan_finds_the_audience_that_scipy_confirms():
    plan = epiheed.plan(CHECKED, "audience.psi.visits", "cumulative_cases<=51860", since="2027-02-08")
    assert plan.levers == {"audience.psi.visits": 0.6}
    assert (plan.scenario["campaigns"], plan.scenario.get("changes", [])) == ([campaign(audience=0.6)], [])
    assert scipy.cases(plan.scenario) <= 51_860 < scipy.cases(CHECKED | {"campaigns": [campaign(audience=0.59)]})


def test_a_plan_resizes_the_scenarios_own_campaign_within_its_most():
    own = VISITS | {"audience": 0.2, "most": 0.55}
    plan = epiheed.plan(CHECKED | {"campaigns": [own]}, "audience.psi.visits", "cumulative_cases<=51860")
    assert (plan.feasible, plan.scenario["campaigns"]) == (False, [own | {"audience": 0.55}])
    assert "by supplies" in plan.warnings[0]


def test_a_plan_says_when_its_goal_is_beyond_any_real_campaign():
    plan = epiheed.plan(CHECKED, "audience.psi.visits", "cumulative_cases<=26000")
    assert not plan.feasible
    assert "beyond any real campaign" in plan.warnings[0]


def test_the_cheapest_mix_can_use_two_channels_of_one_lever():
    costs = {"audience.c_m.media": (0.05, "person"), "audience.c_m.supplies": (2, "person")}
    plan = epiheed.plan(CHECKED, list(costs), f"cumulative_cases<={52_822 - 1402}", costs=costs, since="2027-02-08")
    assert list(plan.levers.values()) == pytest.approx([1, 0.1125], rel=0.02)


def test_the_latest_start_moves_a_whole_campaign():
    plan = epiheed.plan(CHECKED, "audience.c_m.supplies", f"cumulative_cases<={52_822 - 2170}", size=0.5)
    assert plan.scenario["campaigns"] == [campaign("c_m", "supplies")]
