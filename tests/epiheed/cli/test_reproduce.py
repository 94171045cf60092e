import io
import sys

import pandas as pd

from epiheed.cli import reproduce


def test_the_command_judges_all_three_papers_and_reports_the_known_differences(capsys):
    reproduce()
    rows = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert list(rows) == ["paper", "figure", "printed", "computed", "verdict", "reason"]
    assert len(rows) >= 70
    assert rows.paper.nunique() == 3
    assert rows.figure.str.startswith("Tables 5 and 6").sum() == 54
    assert not rows.duplicated(["paper", "figure"]).any()
    assert rows.reason.notna().all()
    assert list(rows.computed.isna()) == list(rows.verdict == "not reproducible")
    for printed in ("2.4538", "9935", "0.1770189273"):
        assert list(rows.verdict[rows.printed == printed]) == ["differs"]


def test_a_terminal_gets_sentences_that_fit_its_width(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    reproduce()
    text = capsys.readouterr().out
    assert "Printed 9,935, computed 5,997.8." in text
    assert max(map(len, text.splitlines())) <= 80
