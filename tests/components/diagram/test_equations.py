import math
from types import SimpleNamespace

import numpy as np
import pytest

from components.diagram.equations import equations
from model_core.library.models import MODELS
from tests.papers.reference import PAPERS


def read(nodes, known):
    """The value of MathML as a reader would take it: neighbours multiply, and brackets group."""
    terms, factors = [], []
    for node in nodes:
        if node.text == ")":
            break
        if node.text in ("+", "−"):
            terms += [math.prod(factors)] if factors else []
            factors = [-1] if node.text == "−" else []
        elif node.text == "(":
            factors.append(read(nodes, known))
        elif node.tag == "mfrac":
            factors.append(read(iter(node[0]), known) / read(iter(node[1]), known))
        elif node.tag == "mrow":
            factors.append(read(iter(node), known))
        else:
            factors.append(float(node.text) if node.tag == "mn" else known["_".join(node.itertext())])
    return sum(terms) + math.prod(factors)


@pytest.mark.parametrize("name", PAPERS)
def test_the_typeset_equations_have_the_values_of_the_papers(name):
    random, model, paper = np.random.default_rng(3), MODELS[name], PAPERS[name]
    values = {key: random.uniform(0.05, 0.45) for key in paper.DEFAULTS}
    state = dict(zip(paper.STATE, random.uniform(1, 100, len(paper.STATE)), strict=True))
    known = state | {model.parameters[key].symbol: value for key, value in values.items()}
    *changes, force, living = (line[2] for line in equations(model).iter("math"))
    known["N"] = read(iter(living), known)
    known["λ"] = read(iter(force), known)
    expected = paper.equations(list(state.values()), SimpleNamespace(**values))[:-3]
    assert [read(iter(change), known) for change in changes] == pytest.approx(expected)
