import pytest

from epiheed.dashboard.views.tables.keys import BY
from epiheed.words.language import speaking
from tests.languages import made_up
from tests.pages.screens import Shown


@pytest.mark.parametrize(("steps", "text"), [("10,-20", "10, -20"), ("2.5,10", "2,5; 10"), ("2.5", "2,5;")])
def test_with_a_decimal_comma_the_box_of_steps_reads_back_as_the_same_steps(steps, text):
    with speaking(made_up()):
        shown = Shown(f"tables?v=1&table.by={steps}")
        assert shown.control("view.table.by", "box")["value"] == text
        assert BY.read(text, shown.scenario) == shown.state[BY]
