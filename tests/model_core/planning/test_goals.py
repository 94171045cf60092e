import random

import pytest

from model_core.analysis import outcomes
from model_core.errors import InputError
from model_core.library.models import MODELS
from model_core.planning.goals import parse

MODEL = MODELS["education"]
OUTCOMES = outcomes.names(MODEL)


@pytest.mark.parametrize(
    ("text", "outcome", "limit", "strict"),
    [
        ("cumulative_deaths<=50000", "cumulative_deaths", 50_000, False),
        (" peak_in_hospital ≤ 50,000 ", "peak_in_hospital", 50_000, False),
        ("cumulative_infections<1e6", "cumulative_infections", 1_000_000, True),
        ("R_c < 1,250", "R_c", 1.25, True),
    ],
)
def test_a_goal_is_read_as_people_write_it(text, outcome, limit, strict):
    goal = parse(text, MODEL)
    assert (goal.outcome, goal.limit, goal.strict) == (outcome, limit, strict)
    assert goal.met(limit) != strict


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("cumulative_deaths", "keep the quotes"),
        ("<=5", "is not a goal"),
        ("0<R_c<1", "one outcome"),
        ("R_c>=1", "upper limit"),
        ("cumulative_death<=5", "Did you mean cumulative_deaths"),
        ("R_c<", "no number"),
        ("R_c<nan", "not a number"),
        ("R_c<-1", "between 0"),
    ],
)
def test_a_bad_goal_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, MODEL)


def test_any_damaged_goal_is_either_sound_or_refused():
    rng, read = random.Random(5), 0
    pieces = [*"<>=≤ ,.-+e%09\0\n٣\ud800", "1e999", "inf", "R_c", ""]
    for _ in range(3000):
        letters = list(f"{rng.choice(OUTCOMES)}<={rng.uniform(0, 1e5):.2f}")
        for _ in range(rng.randrange(1, 4)):
            letters[rng.randrange(len(letters))] = rng.choice(pieces)
        try:
            goal = parse("".join(letters), MODEL)
        except InputError as error:
            str(error).encode()
            continue
        read += 1
        assert goal.outcome in OUTCOMES
        assert 0 <= goal.limit <= 1e15
    assert read > 30
