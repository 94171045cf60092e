import io
import re

import pandas as pd
import pytest

import epiheed
from epiheed.use_cases.evidence import STUDIES
from tests.pages.screens import Shown


def tables(shown):
    return "".join(node["props"].get("data-markup", "") for node in shown.components)


def test_the_page_answers_first_and_shows_every_row_of_the_command():
    shown, rows = Shown("evidence"), epiheed.reproduce()
    assert f"{(rows.verdict == 'reproduced').sum()} of the {len(rows)} results" in shown.text("finding")
    assert tables(shown).count('scope="row"') == len(rows)
    assert tables(shown).count("</span> Differs") == (rows.verdict == "differs").sum()
    assert not re.search(r"\b(nan|inf|None)\b|\w_\w", re.sub("<[^>]*>", " ", tables(shown)))


def test_the_filters_travel_in_the_link_and_narrow_the_tables_and_the_file():
    query = Shown("evidence", ("view.evidence.paper", "rivers"), ("view.evidence.verdict", "differs")).query
    shown = Shown(f"evidence?{query}")
    assert "2.4538" in tables(shown)
    assert "2.3261" not in tables(shown)
    assert "9,935" not in tables(shown)
    file = pd.read_csv(io.BytesIO(shown.download("evidence.csv").content))
    assert set(file.verdict) == {"differs"}
    assert file.paper.str.contains("Rivers").all()
    assert len(file) == tables(shown).count('scope="row"')


def test_a_bad_filter_is_named_and_the_rest_loads():
    shown = Shown("evidence?evidence.verdict=maybe&evidence.paper=us")
    assert "evidence.verdict" in shown.text("link-problems")
    assert "9,935" in tables(shown)


def test_the_users_scenario_changes_no_result():
    assert tables(Shown("evidence?preset=us-2020&scale.psi=2")) == tables(Shown("evidence"))


@pytest.mark.parametrize(
    ("paper", "figures"),
    [
        ("us", "3 4 5a 5b 5c 6a 6b 6c 7a 7b 8a 8b"),
        ("rivers", "2 3 4a 4b 5 6 Table_4"),
        ("awareness", "4.1 4.2 4.3 4.4 4.5 4.6 Table_1"),
    ],
)
def test_every_simulated_figure_has_a_link_that_draws_it_with_no_problem(paper, figures):
    page = Shown(f"evidence?evidence.paper={paper}", folds=True)
    anchors = [node["props"] for node in page.components if "data-open" in node["props"]]
    assert {
        view.label.partition(":")[0].removeprefix("Figure ").replace(" ", "_") for view in STUDIES[paper].views
    } == set(figures.split())
    for anchor, view in zip(anchors, STUDIES[paper].views, strict=True):
        shown = Shown(anchor["href"].removeprefix("./"))
        assert shown.text("link-problems").strip() == "", view.label
        if view.page == "fit":  # a link holds no data
            assert "Load reported counts" in shown.text("finding")
        else:
            assert shown.figures, view.label
        prefixes = ("map.", "compare.", "chart", "sens.", "fit.")
        chosen = {key: text for key, text in view.keys.items() if key.startswith(prefixes)}
        assert shown.state.view == chosen
