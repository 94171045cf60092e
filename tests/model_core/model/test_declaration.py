from dataclasses import replace

import pytest

from model_core.library.models import MODELS
from model_core.model.declaration import Flow
from model_core.model.expressions import ONE


def test_a_flow_to_an_undeclared_compartment_is_refused():
    with pytest.raises(TypeError, match="Nowhere"):
        replace(MODELS["awareness"], flows=(Flow("S", "Nowhere", ONE, "typo"),))


def test_a_model_must_start_with_its_susceptible():
    model = MODELS["education"]
    with pytest.raises(TypeError, match="must start"):
        replace(model, compartments=model.compartments[::-1])
