"""Requests go one after another, but a slow one does not hold up the rest."""

import threading

import pytest

from epiheed.dashboard.pages.site.turns import Turns

NEVER, A_MOMENT = 600, 0.2


def arrival(turns):
    """Set once another request has had its turn."""
    served = threading.Event()

    def serve():
        with turns.turn():
            served.set()

    threading.Thread(target=serve, daemon=True).start()
    return served


@pytest.mark.parametrize("turns", [Turns(4, head_start=NEVER), Turns(1, head_start=0)], ids=["head start", "no place"])
def test_the_next_begins_as_soon_as_the_one_before_is_over(turns):
    with turns.turn():
        served = arrival(turns)
        assert not served.wait(A_MOMENT)
    assert served.wait(30)


def test_others_pass_one_that_outlasts_its_head_start():
    turns = Turns(2)
    with turns.turn():
        assert all(served.wait(30) for served in [arrival(turns) for _ in range(5)])


def test_one_that_fails_gives_up_its_turn():
    turns = Turns(1, head_start=NEVER)
    with pytest.raises(ZeroDivisionError), turns.turn():
        raise ZeroDivisionError
    assert arrival(turns).wait(30)
