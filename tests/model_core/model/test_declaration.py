import re
import tomllib

import pytest

import epiheed
from model_core.errors import InputError
from model_core.model.declaration import model_from
from tests.documents import GROUPS, SIR
from tests.servers import ROOT


def test_a_bare_document_gets_sliders_a_map_and_ranges_that_keep_a_divisor_above_0():
    model = model_from(tomllib.loads(SIR))
    assert (list(model.levers), model.maps[0].x, model.maps[0].y) == (["beta", "ill_days"], "beta", "ill_days")
    assert (model.seed, model.totals, model.in_hospital) == ("I", ("cumulative_infections",), ())
    assert model.parameters["beta"].allowed[0] == 0 < model.parameters["ill_days"].allowed[0]


def test_any_name_can_be_counted():
    assert model_from(tomllib.loads(GROUPS)).totals == ("cumulative_infections", "cumulative_funerals")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('to = "R"', 'to = "Nowhere"', "Flow 2: “Nowhere” is not a compartment"),
        ('to = "R"', 'to = "I"', "Flow 2 moves nobody"),
        ("beta * I", "betta * I", "Flow 1: “betta” is not a parameter.*Did you mean beta"),
        ("beta * I", "beta * * I", r"Flow 1's rate: .* has “\*”"),
        ('S = { role = "susceptible" }', 'X = { role = "immune" }\nS = { role = "susceptible" }', "first compartment"),
        ('"immune"', '"gone"', "compartments.R.role is “gone”; it must be 'susceptible'"),
        ('"infected"', '"immune"', "No compartment has the role infected"),
        ('counts = "infections"', "", 'No flow has counts = "infections"'),
        ('rate = "1 / ill_days"', 'rate = "1"\ncounts = "infections"', "those in I are infected already"),
        ("[parameters]", "[parameters]\nN = { default = 1 }", "N is a name that epiheed uses"),
        ("[parameters]", "[parameters]\nR = { default = 1 }", "R is the name of two things"),
        ("[parameters]", '[parameters]\n"a.b" = { default = 1 }', "cannot be a name"),
        ("default = 5", "default = 0", "above 0, as the model divides by it"),
        ("default = 0.4", "default = -1", "beta.default is -1; it must be between 0"),
        ("default = 0.4", "default = 2, unit = 'share'", "between 0 and 1"),
        ("default = 0.4", "default = 0.4, slider = [1, 0]", "must rise"),
        ("default = 0.4", "defualt = 0.4", "is not an entry that a model has"),
        ('name = "sir"', 'name = "sir"\nin_hospital = ["H"]', "in_hospital: “H” is not a compartment"),
        ('name = "sir"', 'name = "sir"\nheadline = "deaths"', "headline: “deaths” is not counted"),
        ("[compartments]", '[terms]\nloop = { formula = "loop + 1" }\n[compartments]', "or an earlier term"),
        ('name = "sir"', f'name = "sir"\norigin = "{"x" * 100_000}"', "the limit is 100,000"),
    ],
    ids=lambda given: given[:25],
)
def test_a_mistake_in_a_document_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        model_from(tomllib.loads(SIR.replace(old, new)))


def test_several_mistakes_are_named_at_once():
    with pytest.raises(InputError) as refused:
        model_from(tomllib.loads(SIR.replace("beta * I", "b * I").replace('to = "R"', 'to = "X"')))
    assert len(refused.value.problems) == 2


def test_the_manuals_model_runs_as_written(tmp_path, monkeypatch, capsys):
    manual = (ROOT / "docs/reference/writing-models.md").read_text("utf-8")
    document, program, follow = re.findall(r"```\w+\n(.*?)```", manual, re.DOTALL)
    assert follow in (ROOT / "model_core/library/models/outbreak.toml").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cautious.toml").write_text(document)
    exec(program)
    assert epiheed.rc(capsys.readouterr().out).R_c[0] == pytest.approx(2)
