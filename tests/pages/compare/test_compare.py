import io
import json

import pandas as pd
import plotly.graph_objects as go
import pytest

from epiheed.words.language import speaking
from epiheed.words.sentences import name_of
from model_core.analysis.comparisons import READY_MADE
from tests.languages import made_up, marked
from tests.pages.screens import Shown


def table(shown, card):
    return pd.read_csv(io.BytesIO(shown.download(f"{card}.csv").content))


def save(name):
    return "save", json.dumps({"name": name})


def test_masks_against_sensitization_gives_the_recomputed_cases_and_travels_in_one_link():
    link = Shown("compare", ("compare-ready", "masks-or-sensitization")).query
    shown = Shown(f"compare?{link}")
    cases = table(shown, "compared-outcomes").query("outcome == 'cumulative_admissions'").set_index("scenario")
    assert cases.value.tolist()[:3] == pytest.approx([456_368, 449_584, 278_115], rel=1e-4)
    assert cases.percent["Both"] == pytest.approx(-97.9, abs=0.05)
    assert table(shown, "compared-inputs").iloc[0].tolist() == ["Mask use (c_m)", 0, 0.5, 0, 0.5]
    assert shown.text("finding").startswith("“Both” has the lowest total reported cases")


def test_targeting_the_exposed_does_most_of_the_pairs_and_the_asymptomatic_least():
    shown = Shown("compare", ("compare-ready", "whom-to-target"))
    cases = table(shown, "compared-outcomes").query("outcome == 'cumulative_admissions'").set_index("scenario").value
    pairs = cases.filter(like="Susceptible")
    assert (pairs.idxmin(), pairs.idxmax()) == ("Susceptible and exposed", "Susceptible and without symptoms")
    assert cases["Everyone"] / cases["As fitted"] == pytest.approx(0.005, abs=0.0005)


@pytest.mark.parametrize(("mode", "last"), [("difference", 286_429 - 177_716), ("percent", 100 * 108_713 / 177_716)])
def test_differences_are_from_the_chosen_reference(mode, last):
    shown = Shown(f"compare?scale.psi=1.1&compare.to=2&compare.as={mode}")
    assert table(shown, "compared")[f"cumulative_deaths_{mode} (Baseline)"].iloc[-1] == pytest.approx(last, rel=1e-4)


@pytest.mark.parametrize("mode", ["value", "difference", "percent"])
def test_scenarios_of_other_models_and_dates_are_drawn_with_a_caution(mode):
    others = "compare.3=preset:rivers-2020&compare.4=preset:awareness-demo;start:2030-01-01;end:2030-06-01"
    shown = Shown(f"compare?{others}&compare.as={mode}", folds=True)
    assert "different models, populations and dates" in shown.text("compare-cautions")
    assert len(go.Figure(shown.figures[0]).data) == 4
    assert "nan" not in shown.text().lower().split()


def test_a_bad_entry_in_a_link_is_named_and_the_others_load():
    shown = Shown("compare?compare.3=preset:us-2020;set.omega:7&compare.4=preset:us-2020;name:Fine")
    assert "compare.3" in shown.text("link-problems")
    assert "Fine" in shown.text("entries")


def test_that_safari_may_delete_saved_scenarios_is_said_beside_export_once_there_are_any():
    assert "Safari" not in Shown("compare").text("saved")
    after_export = Shown("compare", save("Plan")).text("saved").split("Export all")[1]
    assert after_export.strip().startswith("Safari may delete these after seven days")


def test_saving_never_overwrites_and_a_seventh_is_saved_but_not_compared():
    edits = [edit for n in range(5) for edit in (("factor.psi", f"1.{n}"), save("Plan"))]
    shown = Shown("compare", *edits)
    names = [
        json.loads(text)["name"] for key, text in sorted(shown.answer["store"].items()) if key.startswith("saved.")
    ]
    assert names == ["Plan", "Plan (2)", "Plan (3)", "Plan (4)", "Plan (5)"]
    assert "first remove one of the six" in shown.text("notes")


def test_removing_an_entry_keeps_the_reference_and_another_preset_keeps_the_comparison():
    shown = Shown(
        "compare?compare.3=preset:us-2020;name:Kept&compare.to=3", ("compare-remove", "1"), ("preset", "rivers-2020")
    )
    assert "Kept (reference)" in shown.text("compared-outcomes")


def test_the_finding_ranks_neither_ties_nor_different_places():
    tied = Shown("compare?scale.psi=1.1&compare.4=preset:us-2020;scale.psi:1.05", ("save", '{"name": "Copy"}'))
    assert tied.text("finding").startswith("“This scenario” and “Copy” have the lowest total deaths: 178,000 (−38%)")
    unlike = Shown("compare?compare.2=preset:rivers-2020").text("finding")
    assert "not like for like" in unlike
    assert "%" not in unlike


def test_a_ready_made_name_is_translated_where_it_is_shown_but_the_same_name_in_another_setting_is_not():
    scenarios = [scenario for made in READY_MADE.values() for scenario in made.scenarios]
    with speaking(made_up()):
        assert list(map(name_of, scenarios)) == [marked(scenario.name) for scenario in scenarios]
        assert name_of(Shown("compare").scenario.replace(name="Both")) == "Both"
