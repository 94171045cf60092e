"""Whatever is typed as a formula, a model or a lesson is read rightly, or refused in words."""

import math
import re
import tomllib
from contextlib import suppress
from random import Random

import numpy as np
import pytest

import epiheed
from epiheed.dashboard.pages.lessons.course import LESSONS, files
from model_core import limits
from model_core.errors import InputError
from model_core.library.models import DOCUMENTS, MODELS
from model_core.model.parser import parse
from model_core.model.program import value_of
from model_core.scenario import model_files
from model_core.toml.lines import lines_of
from tests.documents import CAUTIOUS, GROUPS, with_rate
from tests.fuzz import junk
from tests.pages.screens import Shown

PIECES = [
    *"+-*/^(),.[]{}=#'\"\\ \n",
    *[
        "I",
        "R",
        "N",
        "t",
        "beta",
        "exp(",
        "log(",
        "min(",
        "sin(",
        "0",
        "1",
        "2.5",
        "1e308",
        "1e-320",
        "**",
        "[[flows]]",
        "nan",
    ],
]
PIECES += [*junk.ODD, "'" * 3, '"""', "__import__", "true", "2027-02-30", "07:32:00"]


def formula(random, depth, names="x"):
    """Its text, which Python can read too once ^ is **."""
    if not depth or random.random() < 0.15:
        return random.choice([*names.split(), "0.0", "1.0", "2.0", "0.25", "1e1"])
    left, right = (formula(random, depth - 1, names) for _ in range(2))
    shapes = [f"{left} {sign} {right}" for sign in "+-*/^"] * 2
    shapes += [f"({left})", f"-{left}", f"{random.choice(['exp', 'log', 'sin', 'cos'])}({left})"]
    return random.choice([*shapes, f"{random.choice(['min', 'max'])}({left}, {right})"])


def mutated(random, text):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text))
        text = text[:at] + random.choice([*PIECES, "", "", ""]) + text[at + random.choice([0, 1, 1, 3, 30]) :]
    return text


def test_a_random_formula_has_the_value_that_python_gives_it():
    random, compared = Random(1), 0
    for text in (formula(random, 4) for _ in range(1500)):
        with suppress(ArithmeticError, ValueError, TypeError):
            expected = eval(text.replace("^", "**"), {**vars(math), "x": 1.7})
            if isinstance(expected, float) and abs(expected) < 1e9:
                assert value_of(parse(text), {"x": 1.7}) == pytest.approx(expected, rel=1e-6, abs=1e-9), text
                compared += 1
    assert compared > 700


def test_a_damaged_formula_is_read_or_refused():
    random, refused = Random(2), 0
    for _ in range(4000):
        try:
            parse(mutated(random, formula(random, 3) + " " * 40))
        except InputError:
            refused += 1
    assert 1000 < refused < 4000


@pytest.mark.parametrize("text", [CAUTIOUS, GROUPS, DOCUMENTS[MODELS["seir"]]], ids=["cautious", "groups", "seir"])
def test_a_damaged_document_is_read_or_refused_at_a_line_that_it_has(text):
    random, blamed = Random(text), 0
    for damaged in (mutated(random, text) for _ in range(400)):
        with suppress(ValueError):
            assert tomllib.loads(damaged).keys() == {place[0] for place in lines_of(damaged)}
        try:
            model_files.scenario_of(damaged)
        except InputError as error:
            lines = [problem.line for problem in error.problems if problem.line]
            blamed += bool(lines)
            assert all(1 <= line <= damaged.count("\n") + 1 for line in lines), damaged
    assert blamed > 200


def test_a_model_with_any_entry_replaced_by_junk_is_read_or_refused():
    random, read = Random(3), 0
    for _ in range(150):
        with suppress(InputError):
            scenario = epiheed.load({"preset": "covid-19", "model": junk.entry(random, MODELS["outbreak"].entries)})
            read += (
                model_files.read(model_files.document_of(scenario.declaration))[0].names == scenario.declaration.names
            )
    assert 5 < read < 100


def test_a_random_rate_keeps_everybody_or_is_refused_with_its_flow_and_day(monkeypatch):
    monkeypatch.setattr(limits, "SLOW_STEPS", 5000)
    random, outcomes = Random(4), set()
    for rate in (formula(random, 3, "I R t N") for _ in range(30)):
        try:
            run = epiheed.simulate(with_rate(rate, flow=1) | {"end": "2027-02-01"})
        except InputError as error:
            outcomes.add(bool(re.match(r"On \d+ \w+ 2027, .*flow \d", str(error))) or str(error))
        else:
            np.testing.assert_allclose(run.S + run.I + run.R, 1e5, rtol=1e-6, err_msg=rate)
            outcomes.add("solved")
    assert outcomes == {True, "solved"}


def test_a_lesson_with_any_entry_replaced_by_junk_is_taught_or_refused():
    random, good, taught = Random(5), files.entries_of(LESSONS["herd"]), 0
    for _ in range(150):
        with suppress(InputError):
            text = files.packed(files.checked(junk.entry(random, good)))
            shown = Shown(f"lessons?lesson=own&lesson.revealed=1&lesson.step={random.randint(1, 2)}&lesson.own={text}")
            taught += "Answer: " in shown.text()
    assert taught > 10
