import io

import pandas as pd
import pytest

from tests.pages.screens import Shown

CLOSED = "preset=awareness-demo&set.a=0&set.e=0"


@pytest.mark.parametrize(
    ("query", "phrases"),
    [
        ("preset=us-2020-first-wave&model.day=0&initial.S_e=0", ["is 5.13 at the start", "doubles", "89.6% brings"]),
        ("preset=us-2020&model.phase=2&model.day=3000", ["is 0.89", "of period 2", "halves", "74.4%", "Stable"]),
        ("preset=us-2020&set.omega=0.5", ["no share brings", "even at 100% it is 2.57"]),
        ("preset=awareness-2024", ["none is needed", "no disease-free state", "Infected people keep arriving: 3,030"]),
        (f"{CLOSED}&set.theta=0.60308", ["is 1.00", "neither grows nor shrinks", "On the edge"]),
        (f"{CLOSED}&set.theta=1", ["is 0.00", "halves", "Nobody infects anybody"]),
        ("preset=rivers-2020&set.phi_a2=0", ["is unlimited", "doubles", "stays infectious for good"]),
        ("preset=us-2020&set.beta=0.1&set.gamma_cu=0&set.delta_cu=0", ["some never recover"]),
        ("preset=us-2020&set.beta=0.05&set.omega=0&set.eta_ae=10", ["a larger share raises", "At most"]),
    ],
)
def test_the_answer_is_given_in_words(query, phrases):
    shown = Shown(f"model?v=1&{query}")
    assert shown.text("link-problems").strip() == ""
    assert [phrase for phrase in phrases if phrase not in shown.text()] == []


def test_the_parameter_table_gives_each_stretch_of_dates_its_value_and_baseline():
    shown = Shown("model?v=1&preset=us-2020&change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2")
    assert [node["props"]["children"] for node in shown.components if node["type"] == "Mark"] == ["0.0558"]
    table = pd.read_csv(io.BytesIO(shown.download("model-parameters.csv").content))
    psi = table[table.parameter == "psi"]
    assert list(psi.start) == ["2020-01-22", "2020-04-01", "2020-05-13", "2020-07-06", "2020-10-01"]
    assert list(psi.value) == [0.0279, 0.0558, 0.0279, 0.0781, 0.0249]
    assert list(psi.baseline) == [0.0279, 0.0279, 0.0279, 0.0781, 0.0249]


def test_the_paper_is_not_credited_with_an_assumed_value():
    assert "This setting's own value. Default 2.32" in Shown("model?preset=awareness-demo").text("model-parameters")
