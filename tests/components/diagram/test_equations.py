import math
from types import SimpleNamespace

import numpy as np
import pytest

from epiheed.dashboard.components.diagram.equations import equations
from model_core.library.models import MODELS
from tests.papers import outbreak
from tests.papers.reference import PAPERS
from tests.papers.textbook import TEXTBOOK


def flat(node):
    """A row's signs and symbols as they appear, one after another."""
    return [part for child in node for part in flat(child)] if node.tag == "mrow" else [node]


def value(node, known):
    return read(iter(flat(node)), known)[0]


def read(nodes, known):
    """The values of MathML as a reader would take it: neighbours multiply, brackets group, and commas part."""
    values, terms, factors = [], [], []
    for node in nodes:
        if node.text == ")":
            break
        if node.text in ("+", "−", ","):
            terms += [math.prod(factors)] if factors else []
            factors = [-1] if node.text == "−" else []
            if node.text == ",":
                values, terms = [*values, sum(terms)], []
        elif node.text in ("min", "max"):
            next(nodes)
            factors.append({"min": min, "max": max}[node.text](read(nodes, known)))
        elif node.text == "(":
            factors += read(nodes, known)
        elif node.tag in ("mfrac", "msup"):
            first, second = (value(part, known) for part in node)
            factors.append(first / second if node.tag == "mfrac" else first**second)
        elif node.text not in ("·", "×"):
            factors.append(float(node.text.replace(",", "")) if node.tag == "mn" else known["_".join(node.itertext())])
    return [*values, sum(terms) + math.prod(factors)]


@pytest.mark.parametrize("name", MODELS)
def test_the_typeset_equations_have_the_values_of_the_transcribed_ones(name):
    random, model, transcribed = np.random.default_rng(3), MODELS[name], (PAPERS | TEXTBOOK).get(name, outbreak)
    values = {key: random.uniform(0.05, 0.45) for key in transcribed.DEFAULTS}
    symbols = [*model.names, *(signal.symbol for signal in model.signals.values())]
    state = dict(zip(symbols, random.uniform(1, 100, len(symbols)), strict=True))
    known = state | {model.parameters[key].symbol: number for key, number in values.items()}
    lines = list(equations(model).iter("math"))
    for left, _, right in (lines[-1], *lines[len(state) : -1]):
        known["_".join(left.itertext())] = value(right, known)
    expected = transcribed.equations(list(state.values()), SimpleNamespace(**values))[: len(state)]
    assert [value(right, known) for *_, right in lines[: len(state)]] == pytest.approx(expected)
