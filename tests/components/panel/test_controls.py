from base64 import b64encode

import pytest

from tests.pages.screens import Shown

OVERFLOWING = "preset=awareness-2024&end=2030-01-01&" + "&".join(
    f"parameters.{name}={value}" for name, value in {"a": 1, "e": 0, "delta_a": 0, "lambda_a": 0}.items()
)


def test_the_key_figures_are_those_of_the_first_wave_with_a_tenth_more_education():
    figures = Shown("?preset=us-2020-first-wave&scale.psi=1.1").text("key-figures")
    for expected in ("43,200−67%", "Baseline: 131,000", "611−66%", "1,810 on 28 Apr", "Baseline: 5.09 → 1.47"):
        assert expected in figures


def test_the_group_slider_scales_all_four_sensitization_rates():
    shown = Shown("?preset=rivers-2020", ("factor.alpha_1,alpha_2,alpha_3,alpha_4", "2"))
    assert shown.scenario.factors == {"alpha_1": 2, "alpha_2": 2, "alpha_3": 2, "alpha_4": 2}
    assert shown.control("value.alpha_1", "box")["value"] == "0.0162"
    assert "all four sensitization rates × 2" in shown.text("finding")


def test_a_slider_over_unequal_changes_shows_no_single_number():
    shown = Shown("?preset=us-2020", ("value.psi@2", "0.1"))
    assert shown.control("factor.psi", "box")["value"] == ""
    assert "0.0279 · 0.1 · 0.0249" in shown.text("hint-psi")


def test_a_slider_grows_to_hold_a_typed_value():
    assert Shown("?preset=us-2020-first-wave", ("value.psi", "0.75")).control("value.psi", "slider")["max"] == 0.75


def test_a_parameter_changed_from_a_map_gets_a_slider():
    shown = Shown("maps?preset=awareness-demo", ("point", "0.5 1.2000000476837158"))
    assert shown.control("value.beta", "slider")["value"] == 1.2


@pytest.mark.parametrize(
    ("query", "lever", "reason"),
    [
        ("preset=rivers-2020&set.c_m=0", "epsilon_m", "No effect while mask use is 0."),
        ("preset=rivers-2020&set.alpha_1=0", "epsilon_s", "No effect while the sensitized share is 0."),
        ("preset=us-2020-first-wave&initial.I_us=0", "psi", "No effect: nobody is infected."),
        ("preset=us-2020-first-wave", "psi", "Half of the unwilling are reached in 25 days"),
    ],
)
def test_a_lever_says_what_it_means_or_why_it_cannot_act(query, lever, reason):
    assert Shown(f"?{query}").text(f"hint-{lever}").strip() == reason


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("factor.omega", "1.2", "Education efficacy (omega) is 1.08"),
        ("factor.psi", "lots", "“lots” is not a number"),
        ("population", "2", "more than the population of 2"),
        ("population", "250.000", "could mean two things"),
        ("end", "2019-01-01", "must be after the start"),
        ("view.table.by", "ten", "“ten” is not a number"),
        ("file", b64encode(b"{").decode(), "not valid JSON at line 1"),
        ("preset", "/etc/passwd", "is not a preset"),
    ],
)
def test_a_refused_edit_names_its_cause_and_changes_nothing(key, value, reason):
    shown = Shown("?v=1&preset=us-2020&scale.psi=1.1", (key, value))
    assert reason in shown.refusals
    assert shown.query == "v=1&preset=us-2020&scale.psi=1.1"


def test_an_edit_that_overflows_is_refused_and_a_link_that_does_keeps_its_controls():
    edited = Shown(f"?{OVERFLOWING}", ("parameter.lambda_n", "5"))
    assert "overflows" in edited.refusals
    assert "lambda_n" not in edited.query
    linked = Shown(f"?{OVERFLOWING}&parameters.lambda_n=5")
    assert "overflows" in linked.text("finding")
    assert linked.control("value.theta", "slider")["value"] == 0.5


def test_a_view_that_no_longer_fits_the_scenario_is_dropped_with_a_note():
    shown = Shown("maps?preset=us-2020&map.phase=3", ("end", "2020-08-01"))
    assert "The map's period is back at its default" in shown.text("notes")
    assert "map.phase" not in shown.query


def test_links_use_the_public_address(monkeypatch):
    monkeypatch.setenv("EPIHEED_PUBLIC_URL", "https://example.org/epiheed")
    assert (
        Shown("maps?scale.psi=1.1").answer["link"]
        == "https://example.org/epiheed/maps?v=1&preset=us-2020&scale.psi=1.1"
    )


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        # The paper's threshold is 90%; recomputed, 89.6%.
        ("preset=us-2020-first-wave&map.x=protected_share&map.day=0", "raise willing share from 0.934% to 89.7%"),
        # R_c is 2.5194 × (1 − θ) × β / 0.6, which is 1 at θ = 0.6031 or β = 0.3402.
        ("preset=awareness-demo", "raise awareness from 0.3 to 0.604, or lower transmission rate from 0.6 to 0.34"),
        ("preset=us-2020&map.x=delta_cu&map.y=gamma_cu", "nothing in view brings it below 1"),
        ("preset=awareness-2024", "nothing in view brings it up to 1"),
        ("preset=rivers-2020", "together"),
    ],
)
def test_a_map_says_what_it_takes_to_cross_the_line(query, sentence):
    assert sentence in Shown(f"maps?{query}").text("finding")


def test_a_table_explains_a_lever_or_a_baseline_at_zero():
    assert "any percentage of 0 is 0" in Shown("tables?preset=us-2020&set.psi=0").text("finding")
    assert "there is no percentage" in Shown("tables?preset=us-2020-first-wave&initial.I_us=0").text("table-1")


def test_a_note_outlasts_a_redraw_but_not_the_next_edit():
    notes = Shown("", ("named-map", "c_m,epsilon_m")).answer["notes"]
    assert "belongs to another model" in Shown("maps", notes=notes).text("notes")
    assert Shown("maps", ("reset", ""), notes=notes).answer["notes"] == ()
