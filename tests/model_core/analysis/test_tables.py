import numpy as np
import pytest

from model_core.analysis.runs import Run
from model_core.analysis.tables import percent_table
from model_core.errors import InputError
from model_core.scenario.sources import load

US, RIVERS = load("us-2020"), load("rivers-2020")
NUMBERS = ["value", "difference", "percent"]


def rows(scenario, vary, by, outcome="cumulative_deaths"):
    frame = percent_table(Run(scenario), vary, by).frame()
    return frame[frame.outcome == outcome]


def test_each_step_is_compared_with_the_scenario_as_given():
    last = rows(US.scale(psi=1.1), ["psi"], [100 * (1.4 / 1.1 - 1)]).iloc[2::3]
    assert list(last.value.round()) == [177_716, 101_178]
    assert list(last.difference) == pytest.approx([0, 101_178 - 177_716], abs=1)
    assert list(last.percent.round(1)) == [0, -43.1]


def test_zero_comes_first_and_each_step_once():
    assert list(rows(RIVERS, ["c_m"], [20, 0, -10, 20]).change_percent) == [0, 20, -10]


def test_a_group_of_levers_is_scaled_together():
    alphas = [f"alpha_{n}" for n in (1, 2, 3, 4)]
    doubled = rows(RIVERS.replace(end="2020-10-11"), alphas, [100], "cumulative_admissions").iloc[1]
    assert round(doubled.percent, 1) == -99.5


@pytest.mark.parametrize("step", [20, -150])
def test_a_step_out_of_range_has_a_note_and_no_value(step):
    frame = rows(US, ["omega"], [step, 10]).set_index("change_percent")
    assert frame.loc[step, NUMBERS].isna().all(axis=None)
    assert frame.loc[step].note.str.contains("Out of range.*omega").all()
    assert frame.loc[10, NUMBERS].notna().all(axis=None)


def test_a_step_that_overflows_is_out_of_range():
    growing = load("awareness-demo").set(lambda_n=0.5, a=1, e=0)
    assert "overflows" in rows(growing, ["lambda_n"], [900]).note.iloc[1]


@pytest.mark.parametrize(
    ("scenario", "outcome", "note"),
    [
        (RIVERS.set(c_m=0), "cumulative_deaths", "(c_m) is 0"),
        (RIVERS.replace(initial={}), "cumulative_deaths", "no percentage"),
        (RIVERS.set(c_m=1, epsilon_m=1), "R_c", "no percentage"),
        (RIVERS.set(phi_a2=0), "R_c", "no limit"),
    ],
)
def test_a_zero_or_an_endless_number_is_explained(scenario, outcome, note):
    frame = percent_table(Run(scenario), ["c_m"], [-10]).frame()
    assert note in frame[frame.outcome == outcome].note.iloc[1]
    assert not np.isinf(frame[NUMBERS]).any(axis=None)
    assert (frame.note[frame[NUMBERS].isna().any(axis=1)] != "").all()


@pytest.mark.parametrize(
    ("vary", "by"), [([], [10]), (["pis"], [10]), (["psi", "psi"], [10]), (["psi"], [np.nan]), (["psi"], range(1, 52))]
)
def test_a_table_that_makes_no_sense_is_refused(vary, by):
    with pytest.raises(InputError):
        percent_table(Run(US), vary, by)
