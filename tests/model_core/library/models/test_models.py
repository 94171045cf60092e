import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from scipy.optimize import brentq

import model_core
from model_core.library.models import MODELS
from tests.documents import SIR


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_parameter_is_described_and_its_ranges_nest(model):
    for p in model.parameters.values():
        assert all([p.label, p.symbol, p.unit, p.help, p.source])
        assert p.allowed[0] <= p.slider[0] <= p.default <= p.slider[1] <= p.allowed[1]
        assert not p.sampling or p.allowed[0] <= p.sampling[0] < p.sampling[1] <= p.allowed[1]
    assert len({p.label for p in model.parameters.values()}) == len(model.parameters)


USE = """
from model_core.analysis import maps, runs, tables
from model_core.scenario.sources import load

scenario = load("?v=1&preset=town&scale.beta=1.5")
table = tables.percent_table(runs.Run(scenario), ["beta"], [10])
print(table.given.frame().S.iloc[-1], maps.draw(maps.plane(scenario, "beta", "ill_days"), 3).z[2, 1])
"""


def test_another_model_needs_only_its_file_and_a_preset(tmp_path):
    core = tmp_path / "model_core"
    shutil.copytree(Path(model_core.__file__).parent, core, ignore=shutil.ignore_patterns("__pycache__"))
    (core / "library" / "models" / "sir.toml").write_text(SIR)
    town = {"model": "sir", "start": "2020-01-01", "end": "2021-01-01", "population": 1e6, "initial": {"I": 1}}
    (core / "library" / "presets" / "town.json").write_text(json.dumps({"order": 99, "about": "", "scenario": town}))
    escaped, number = map(float, subprocess.check_output([sys.executable, "-c", USE], cwd=tmp_path).split())
    final_size = brentq(lambda s: s - (1 - 1e-6) * math.exp(-3 * (1 - s)), 0, 0.5)
    assert escaped == pytest.approx(1e6 * final_size, rel=1e-5)
    assert number == pytest.approx(0.4 * 10)
