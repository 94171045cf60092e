from dataclasses import replace

import pytest

from model_core.declaration import Flow
from model_core.expressions import ONE
from model_core.models import MODELS


def test_a_flow_to_an_undeclared_compartment_is_refused():
    with pytest.raises(TypeError, match="Nowhere"):
        replace(MODELS["awareness"], flows=(Flow("S", "Nowhere", ONE, "typo"),))


def test_a_model_must_start_with_its_susceptible():
    model = MODELS["education"]
    with pytest.raises(TypeError, match="must start"):
        replace(model, compartments=model.compartments[::-1])
