"""Following the reports takes all that it needs from a model's document."""

import json
import re
import tomllib

import numpy as np
import pytest
from scipy.integrate import odeint

import epiheed
from model_core.analysis import concern
from model_core.errors import InputError
from model_core.fitting.following.disease import Disease
from model_core.library.models import MODELS
from model_core.model.declaration import model_from
from model_core.model.transmission import transmission
from model_core.scenario import remodel
from tests.model_core.fitting.following.test_follow import STEADY, fitted, quantile
from tests.outbreaks import WAVE, weekly
from tests.promises.test_version_1 import FIXTURES

OUTBREAK = MODELS["outbreak"]
TWO_ROUTES = """
name = "two routes"
parameters = { close = { default = 0.2 }, far = { default = 0.1 }, gamma = { default = 0.2 }, f = { default = 0.01, unit = "share" } }
compartments = { S = { role = "susceptible" }, I = { role = "infected" }, R = { role = "recovered" }, V = { role = "recovered" } }
flows = [
  { from = "S", to = "I", rate = "(close + far) * I / N", counts = "infections" },
  { from = "I", to = "R", rate = "(1 - f) * gamma" },
  { from = "I", rate = "f * gamma", counts = "deaths" },
]
"""  # noqa: E501


def own(entries, **more):
    return {"model": entries, "start": "2027-01-01", "end": "2027-12-31", "population": 5e6} | more


def renamed(entries):
    """Every parameter, compartment, signal and term."""
    names = (*OUTBREAK.parameters, *OUTBREAK.names, *OUTBREAK.signals, *OUTBREAK.terms)
    new = {name: f"x{number}" for number, name in enumerate(names)}
    return json.loads(re.sub(r"\b\w+\b", lambda word: new.get(word[0], word[0]), json.dumps(entries)))


@pytest.mark.parametrize("disease", ["covid-19", "influenza", "measles", "ebola"])
def test_with_every_part_renamed_the_outbreak_model_gives_its_own_projection(disease):
    shipped = epiheed.load({"preset": disease, "population": 5e6})
    kept = {key: entry for key, entry in shipped.to_dict().items() if key not in ("preset", "name")}
    series = weekly(WAVE[:11]), weekly([count // 20 for count in WAVE[:11]], "deaths")
    other = fitted(*series, place=renamed(kept | {"model": OUTBREAK.entries | {"name": "mine"}}))
    assert not set(other.declaration.parameters) & set(OUTBREAK.parameters)
    expected = epiheed.project(fitted(*series, place=shipped), 13).value
    assert epiheed.project(other, 13).value.tolist() == pytest.approx(expected.tolist(), rel=0.02)
    assert concern.acts(other)


def test_seir_finds_the_reproduction_number_and_the_course_that_scipy_gives():
    def change(state, _):
        s, e, i, _ = state
        return [-(new := 0.27 * s * i / 5e6), new - 0.25 * e, 0.25 * e - 0.2 * i, new]

    counts = np.diff(odeint(change, [5e6 - 400, 180, 220, 0], np.arange(0, 99, 7))[:, 3]).round()
    result = epiheed.fit({"preset": "seir", "population": 5e6}, weekly(counts[:10]), method="follow")
    assert result.estimates["R_t"].value == pytest.approx(0.27 / 0.2, rel=0.03)
    assert quantile(result.scenario, output="infections") == pytest.approx(counts[10:], rel=0.15)


@pytest.mark.parametrize("preset", ["sir", "seir", "us-2020", "rivers-2020", "awareness-demo"])
def test_the_other_models_follow_when_asked_and_keep_their_usual_method(preset):
    place = {"preset": preset, "population": max(epiheed.load(preset).population, 3e7)}
    scenario = fitted(weekly(STEADY), place=place, method="follow", track_record=True)
    table = epiheed.project(epiheed.link(scenario))
    assert table.value[table["quantile"] == 0.5].tolist() == pytest.approx([400] * 4, rel=0.15)
    assert len(scenario.fit.track_record.trials) == 4
    assert fitted(weekly(STEADY), place=scenario).walk
    assert (
        epiheed.fit(epiheed.load(place).replace(start="2025-04-01", end="2025-07-01", phases=[]), weekly(STEADY)).method
        == "least-squares"
    )


def test_a_papers_model_matches_deaths_to_cases_by_all_its_death_rates_together():
    series = weekly(STEADY), weekly([count // 10 for count in STEADY], "deaths")
    scenario = fitted(*series, place={"preset": "us-2020-first-wave"}, method="follow")
    assert list(scenario.walk.steps)[1].startswith("delta_us,delta_es")
    assert quantile(scenario, output="deaths")[:2] == pytest.approx([40, 40], rel=0.1)


def test_a_model_with_no_one_parameter_of_transmission_is_given_a_factor_and_says_so():
    series = weekly(STEADY, "infections"), weekly([count // 10 for count in STEADY], "deaths")
    result = epiheed.fit(own(tomllib.loads(TWO_ROUTES)), series, method="follow")
    scenario = epiheed.load(result.scenario)
    assert result.notes == (
        "No one parameter multiplies all of this model's transmission, so the fit has added one: transmission.",
    )
    assert scenario.parameters["transmission"] == pytest.approx(0.2 / 0.3, rel=0.03)
    assert (list(scenario.walk.steps), result.estimates["f"].value) == (
        ["transmission", "f"],
        pytest.approx(0.1, rel=0.1),
    )
    assert scenario.initial["R"] == pytest.approx(sum(STEADY[:2]), rel=0.01)
    assert fitted(*series, place=scenario).replace(end=scenario.end) == scenario


def test_what_is_derived_agrees_with_the_closed_forms():
    disease = Disease(epiheed.load({"preset": "covid-19", "initial": {}}))
    assert disease.responding_days == pytest.approx(3 + 2 + 0.5 * 3, rel=1e-4)
    assert [disease.each_infection(count) for count in ("cases", "admissions", "deaths")] == pytest.approx(
        [0.6, 0.6 * 0.09, 0.6 * 0.0155], rel=1e-4
    )
    assert (disease.severity, disease.can_infect) == (("fatality",), ["E", "P", "A", "I", "Q"])
    growing = Disease(epiheed.load({"preset": "seir", "initial": {}})).growing(0.1)
    assert growing == pytest.approx({"E": 1 / 0.35, "I": 0.25 / 0.35 / 0.3})
    assert [transmission(MODELS[name]) for name in ("sir", "education", "sensitization")] == ["beta", "beta", "beta_c"]


def test_a_model_in_which_nobody_recovers_is_refused_with_the_cause():
    with pytest.raises(InputError, match="never stops infecting"):
        fitted(weekly(STEADY), place={"preset": "sir", "parameters": {"gamma": 0}}, method="follow")


@pytest.mark.parametrize(
    "follow", [{"transmission": "S_u"}, {"response": OUTBREAK.entries["follow"]["response"] | {"signal": "nu"}}]
)
def test_a_declaration_that_names_the_wrong_thing_is_refused(follow):
    with pytest.raises(InputError, match=r"follow\..*(S_u|nu)"):
        model_from(OUTBREAK.entries | {"follow": follow})


def edited(old, new):
    assert old in OUTBREAK.text
    return json.loads(OUTBREAK.text.replace(old, new))


@pytest.mark.parametrize(
    "edit", [('"Immune"', '"Safe"'), ('"slider":[0,50]', '"slider":[0,40]'), ('"1 / stay_days"', '"1/stay_days"')]
)
def test_changing_a_label_or_a_lever_keeps_the_fit_and_its_projection(edit):
    for scenario in (fitted(weekly(WAVE)), epiheed.load(FIXTURES / "followed-2.json")):
        by_editor, notes = remodel.with_model(scenario, model_from(edited(*edit)), {})
        assert notes == []
        for other in (by_editor, scenario.replace(model=edited(*edit))):
            assert epiheed.project(other).equals(epiheed.project(scenario))


def test_an_older_fit_of_a_users_model_is_kept_too():
    """Its digest is of the whole document, as version 2 took it."""
    scenario = fitted(
        weekly(STEADY),
        place=own(
            tomllib.loads(TWO_ROUTES), start="2025-04-01", end="2025-07-01", today="2025-06-30", initial={"I": 200}
        ),
    )
    digest = scenario._digest(scenario.model.entries, scenario.fit.last)
    stored = scenario.replace(fit=scenario.fit.model_copy(update={"setting": digest}))
    assert stored.valid_fit
    assert remodel.with_model(stored, model_from(stored.model.entries | {"title": "Mine"}), {})[0].valid_fit


def test_changing_an_equation_leaves_the_fit_out_of_date_and_the_next_starts_from_the_disease():
    model = model_from(edited("max(gap, 0) / 28", "max(gap, 0) / 14"))
    scenario, _ = remodel.with_model(fitted(weekly(WAVE)), model, {})
    assert not scenario.valid_fit
    afresh = fitted(weekly(WAVE), place={"preset": "covid-19", "population": 5e6, "model": model.entries})
    assert quantile(fitted(weekly(WAVE), place=scenario)).tolist() == quantile(afresh).tolist()


def test_renaming_what_was_fitted_gives_the_disease_its_own_values_back():
    scenario, notes = remodel.with_model(fitted(weekly(WAVE)), model_from(edited("kappa", "k")), {})
    assert (scenario.fit, scenario.phases, scenario.parameters["R_0"]) == (None, (), 2.5)
    assert "The record of the fit no longer holds, so fit the reports again." in map(str, notes)
