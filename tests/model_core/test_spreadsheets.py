import pandas as pd

from model_core.spreadsheets import to_csv


def test_csv_has_full_numbers_plain_dates_and_empty_cells():
    frame = pd.DataFrame({"date": pd.to_datetime(["2020-04-28"]), "a": [0.1 + 0.2], "b": [-2.0], "c": [float("nan")]})
    assert to_csv(frame) == "date,a,b,c\n2020-04-28,0.30000000000000004,-2,\n"


def test_text_cannot_become_a_formula():
    assert to_csv(pd.DataFrame({"=name": ["=1+1", "plain"]})) == "'=name\n'=1+1\nplain\n"
