"""A model's document as a scenario: from a file, in a link, and from an operator's folder."""

import json
import zlib
from base64 import urlsafe_b64encode

import pytest

import epiheed
from model_core.errors import InputError
from model_core.library.models import DOCUMENTS, MODELS
from model_core.scenario import files, folder, link_keys, links, model_files
from tests.documents import CAUTIOUS, GROUPS, SIR, town
from tests.pages.screens import Shown

EVERYDAY = (
    '[levers.beta.everyday]\nlabel = "a"\nsays = "{}"\nshown = "100 * beta"\nvalue = "shown / 10"\nslider = [0, 9]'
)


def problems(text):
    with pytest.raises(InputError) as refused:
        model_files.scenario_of(text)
    return {problem.line: problem.message for problem in refused.value.problems}


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.mark.parametrize("name", ["model.toml", "model.toml.txt"])
def test_a_models_file_is_a_scenario_on_placeholders(tmp_path, name):
    (tmp_path / name).write_text(SIR, "utf-16")
    assert epiheed.load(tmp_path / name) == epiheed.load(town(SIR))


def test_its_setting_replaces_the_placeholders_and_a_start_brings_a_year():
    text = SIR + "[setting]\nstart = 1978-01-21\npopulation = 763\nset = { beta = 1 }"
    assert model_files.scenario_of(text) == epiheed.load(
        town(SIR, start="1978-01-21", end="1979-01-20", population=763, set={"beta": 1})
    )
    assert "placeholders: 10 first cases in I. " in str(model_files.placeholders(text))


def test_a_shipped_document_is_the_shipped_model_until_an_entry_changes():
    text = DOCUMENTS[MODELS["seir"]]
    assert model_files.scenario_of(text + "\n# a remark").model == "seir"
    assert model_files.scenario_of(text.replace("0.25", "0.26")).version == 2


def test_faults_of_form_and_of_sense_are_listed_together_each_with_its_line_and_a_cure():
    slips = {
        "default = 0.4": "defualt = 0.4",
        '"immune"': '"imune"',
        "I / N": "I / n0",
        'to = "R"': 'to = "Q"',
        "1 / ill_days": "1 // 5",
    }
    text = SIR
    for old, new in slips.items():
        text = text.replace(old, new)
    found = problems(text)
    assert list(found) == [line_of(text, new) for new in slips.values()]
    with pytest.raises(InputError) as refused:
        model_files.scenario_of(text)
    for cure in ("Did you mean “default”?", "add n0 = { default", "Choose from S, I, R", "where it needs a number"):
        assert cure in str(refused.value)


@pytest.mark.parametrize(
    ("added", "blamed", "cause"),
    [
        ("[setting]\nend = 2027-06-01\npopulation = -4", "population = -4", "must be between"),
        ("[setting.initial]\nI = 1\nX = 4", "X = 4", "not a compartment"),
        ('[setting]\npreset = "measles"', "[setting]", "no other model or preset"),
        ("[levers]\nbeta = {}\nbetta = {}", "betta", "Did you mean beta"),
        ('[terms]\nS = { formula = "1" }', "S = { formula", "name of two things"),
        ('[[flows]]\nfrom = "R"', '[[flows]]\nfrom = "R"', "Flow 3's rate is missing"),
        ('[words]\ninfections = "cases"\ninfectons = "cases"', "infectons", "Did you mean infections"),
        ('[terms]\nx = { formula = "1", label = "" }', "x = {", "label is empty"),
        (EVERYDAY, "[levers.beta.everyday]", "must undo each other"),
        ('[signals]\nworry = "I"', "worry", "like worry = { change"),
    ],
)
def test_a_problem_is_on_the_line_of_its_entry(added, blamed, cause):
    assert cause in problems(SIR + added)[line_of(SIR + added, blamed)]


def test_every_default_out_of_range_is_named_at_once():
    text = SIR.replace("= 0.4", "= -1").replace("= 5", "= 0")
    assert list(problems(text)) == [line_of(text, "beta ="), line_of(text, "ill_days =")]


@pytest.mark.parametrize("preset", ["covid-19", "us-2020", "rivers-2020", "awareness-demo", "sir"])
def test_even_the_largest_shipped_model_still_fits_a_link_once_it_is_edited(preset):
    scenario = epiheed.load(preset)
    edited = scenario.replace(model=scenario.declaration.entries | {"title": "Édité"})
    assert epiheed.load(epiheed.link(edited)) == files.from_json(files.to_json(edited).encode()) == edited


def test_a_link_that_was_cut_or_unpacks_to_too_much_says_so():
    whole = link_keys.to_keys(epiheed.load(town(GROUPS)))
    huge = "z." + urlsafe_b64encode(zlib.compress(b" " * 2**26)).decode()
    for model, cause in ((whole["model"][:-9], "cut short"), ("z.é", "damaged"), (huge, "larger than 1 MiB")):
        assert cause in str(links.from_query(links.query(whole | {"model": model})).problems[0])


@pytest.fixture
def library(tmp_path):
    def add(**contents):
        for name, text in contents.items():
            path = tmp_path / ("presets" if text.startswith("{") else "models") / name
            path.parent.mkdir(exist_ok=True)
            path.with_suffix(".json" if text.startswith("{") else ".toml").write_text(text)
        folder.add_from(tmp_path)

    yield add
    folder.add_from(None)


def test_an_operators_models_and_presets_are_offered_and_then_stand_without_the_folder(library):
    library(
        worried=CAUTIOUS.replace('"sir"', '"cautious"'),
        kano=json.dumps({"preset": "measles", "population": 4e6}),
        school=json.dumps(town(SIR, model="cautious", name="Our school", population=800)),
    )
    assert epiheed.presets().values.tolist()[-3:] == [
        ["worried", "cautious", "cautious"],
        ["kano", "outbreak", "kano"],
        ["school", "cautious", "Our school"],
    ]
    assert "Our school" in str(Shown("?").control("preset", "select")["data"])
    chosen = Shown("?", ("preset", "school"), ("value.beta", "0.3"))
    ways = [
        epiheed.load("school").set(beta=0.3),
        {"preset": "school", "set": {"beta": 0.3}},
        "preset=school&set.beta=0.3",
    ]
    assert [epiheed.load(way) for way in ways] == [chosen.scenario] * 3
    kano = epiheed.link("kano")
    folder.add_from(None)
    assert epiheed.rc(chosen.answer["link"]).R_c[0] == pytest.approx(0.3 * 5)
    assert (epiheed.load(kano).preset, epiheed.load(kano).population) == ("measles", 4e6)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("mine", SIR, "Another model has the name “sir”"),
        ("measles", '{"preset": "ebola"}', "The name measles is taken"),
        ("my town", '{"preset": "ebola"}', "Rename it"),
        ("mine", SIR.replace("beta * I", "b * I"), "Line 16: Flow 1: “b” is not"),
    ],
    ids=range(4),
)
def test_a_file_of_the_operators_that_will_not_do_is_named(library, name, text, cause):
    with pytest.raises(InputError, match=f"{name}.(toml|json): .*{cause}"):
        library(**{name: text})
