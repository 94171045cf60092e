"""Exports, validated by libSBML and run by libRoadRunner."""

import libsbml
import numpy as np
import pytest
import roadrunner

import epiheed
from model_core.library.presets import PRESETS
from tests.documents import CAUTIOUS, GROUPS, INFECTION, RECOVERY, SEASONAL, SIR, flow, model, town, with_rate
from tests.pages.screens import Shown
from tests.papers.campaigns import CHECKED, campaign
from tests.promises.test_version_1 import FIXTURES

CAMPAIGNS = [
    {"start": "2027-01-02", "end": "2027-01-02", "scale": {"R_0": 3}},
    {"start": "2027-02-10", "end": "2027-03-20", "reach": {"psi": 0.3}, "set": {"c_m": 0.4}},
    {"start": "2027-12-31", "set": {"theta": 1}},
]
FIRST_DATE = {"start": "2027-01-01", "end": "2027-01-01"}
SCENARIOS = {preset: preset for preset in PRESETS} | {
    "restarts under a campaign": "preset=us-2020&scale.psi=1.1&change.1.start=2020-07-06&change.1.scale.nu=2",
    "campaigns from today": {"preset": "covid-19", "today": "2027-01-25", "set": {"kappa": 1}, "changes": CAMPAIGNS},
    "audiences": CHECKED
    | {"campaigns": [campaign(lever, "supplies") for lever in ("psi", "c_m", "alpha", "vaccination")]},
    "followed reports": FIXTURES / "followed-2.json",
    "seasons": town(SEASONAL),
    "a signal through a restart": town(CAUTIOUS, phases=[{"start": "2027-06-01", "restart": {"I": 50}}]),
    "an empty group": town(GROUPS, initial={"I_y": 10, "cumulative_funerals": 7}),
    "a compartment that runs dry": model([INFECTION, RECOVERY, flow("S", "R", "min(3000 / S, 20)", "doses")]),
    "a root of one that runs dry": model([flow("S", "I", "beta * I / N * S ^ 0.5", "infections"), RECOVERY]),
    "a power of water that clears": model(
        [flow("S", "I", "B ^ 1.5 / (3e4 + B ^ 1.5)", "infections"), flow("I", "R", 1)], {"B": "I - 3 * B"}, {"I": 1000}
    ),
    "a reach on the first date": {"preset": "measles", "changes": [{**FIRST_DATE, "reach": {"vaccination": 0.9}}]},
    "every function": with_rate(
        "max(lambda, 1e-7) * exp(-t / 900) * (2 + sin(t / 9)) / log(9 + S ^ 0.5)", 1, **{"lambda": 0.2}
    ),
}


def errors_in(path):
    """Of any severity. Units are not checked, as a model's document does not give them."""
    document = libsbml.readSBMLFromFile(str(path))
    for kind in (libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, libsbml.LIBSBML_CAT_MODELING_PRACTICE):
        document.setConsistencyChecks(kind, False)
    document.checkConsistency()
    found = [document.getError(i).getMessage() for i in range(document.getNumErrors())]
    whole = libsbml.readSBMLFromFile(str(path))
    whole.checkConsistency()
    assert (whole.getLevel(), whole.getNumErrors(libsbml.LIBSBML_SEV_ERROR)) == (3, 0)
    return found


@pytest.mark.parametrize("source", SCENARIOS.values(), ids=SCENARIOS)
def test_an_export_is_valid_and_runs_elsewhere_as_it_does_here(source, tmp_path):
    path, ours = epiheed.export(source, tmp_path / "scenario.xml"), epiheed.simulate(source)
    assert errors_in(path) == []
    model = epiheed.load(source).declaration
    names = [*model.index, *(["in_hospital"] if model.in_hospital else [])]
    runner = roadrunner.RoadRunner(str(path))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-12
    theirs = np.array(runner.simulate(0, len(ours) - 1, len(ours), names)).T
    assert [n for n, s in zip(names, theirs, strict=True) if not abs(s - ours[n]).max() <= 1e-5 * ours[n].max()] == []


def test_names_stay_text_and_the_notes_say_when_it_starts_and_whose_it_is(tmp_path):
    entries = town(SIR.replace("default = 0.4", 'default = 0.4, label = "<b>&\\u0001β"'), name='"Kano" </model>')
    path = epiheed.export(entries, tmp_path / "a.xml")
    document = libsbml.readSBMLFromFile(str(path))
    model = document.getModel()
    assert (errors_in(path), model.getName()) == ([], '"Kano" </model> (own model)')
    assert model.getParameter("beta").getName() == "<b>&?β"
    assert "days from 2027-01-01" in model.getNotesString()
    assert "has not been checked" in model.getNotesString()


def test_the_button_gives_the_same_file_as_the_function(tmp_path):
    shown = Shown("?preset=us-2020&scale.psi=1.1", folds=True)
    assert "Export as SBML" in shown.text("file")
    assert shown.download("scenario.xml").content == epiheed.export(shown.scenario, tmp_path / "a.xml").read_bytes()


@pytest.mark.parametrize(("name", "cause"), [("scenario.json", "must end in .xml"), ("no/a.xml", "cannot be written")])
def test_a_file_that_will_not_do_is_refused(tmp_path, name, cause):
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.export("sir", tmp_path / name)
    assert list(tmp_path.iterdir()) == []
