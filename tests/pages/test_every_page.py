import re
from collections import Counter

import dash
import plotly.graph_objects as go
import pytest

import epiheed
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.downloads import file_name
from model_core.library.presets import PRESETS
from model_core.scenario import links
from tests.documents import CAUTIOUS, GROUPS, ONE_PARAMETER, SEASONAL, SIR, town
from tests.pages.screens import Shown
from tests.servers import ROOT

AWKWARD = {
    "nobody infected": "preset=us-2020-first-wave&initial.I_us=0",
    "full protection": "preset=us-2020-first-wave&set.omega=1&set.nu=0&initial.S_e=330999990",
    "full awareness": "preset=awareness-demo&parameters.theta=1&log=1",
    "nobody susceptible": "preset=rivers-2020&population=10&initial.I_1=9",
    "levers at 0": "preset=us-2020-first-wave&parameters.psi=0&parameters.nu=0&parameters.omega=0",
    "nobody recovers": "preset=rivers-2020&parameters.phi_a2=0",
    "ends before a phase": "preset=us-2020&end=2020-03-01&scale.psi=1.1",
    "nearly all immune": "preset=measles&immune=0.9999&set.nu=0&set.psi=10",
    "a dated reach": "preset=ebola&change.1.start=2027-03-01&change.1.end=2027-03-28&change.1.reach.vaccination=0.3",
    "today in a later phase": "preset=us-2020&today=2020-08-01&scale.psi=1.1",
    "today is the eve of the end": "preset=measles&today=2027-12-30&set.c_m=0.5&cost=2",
    "what if we had": "preset=covid-19&today=2027-02-01&change.1.start=2027-01-20&change.1.set.c_m=0.5&cost=2&bands=1",
    "one day": "preset=us-2020&end=2020-01-23",
    "dated changes": "preset=us-2020&change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2",
}
OWN = {"SIR": SIR, "two groups": GROUPS, "seasonal": SEASONAL, "with a signal": CAUTIOUS, "one slider": ONE_PARAMETER}
QUERIES = {preset: f"preset={preset}" for preset in PRESETS} | AWKWARD
QUERIES |= {name: links.to_query(epiheed.load(town(document))) for name, document in OWN.items()}
QUERIES |= {"first visit": links.to_query(links.first_visit(), {"bands": "1"})}


@pytest.mark.parametrize("page", registry.pages())
@pytest.mark.parametrize("case", QUERIES)
def test_a_page_has_valid_figures_unique_ids_and_no_nan_in_its_text(page, case):
    shown = Shown(f"{page}?v=1&{QUERIES[case]}", folds=True)
    assert shown.text("link-problems").strip() == ""
    assert not re.search(r"\b(nan|inf|infinity|None)\b|NaN|cannot be (shown|worked out|used)", shown.text())
    for figure in shown.figures:
        go.Figure(figure)
    ids = Counter(str(node["props"]["id"]) for node in shown.components if "id" in node["props"])
    assert max(ids.values()) == 1, ids.most_common(1)


@pytest.mark.parametrize("page", ["", "maps", "tables"])
def test_every_chart_and_table_downloads_as_csv(page):
    shown = Shown(f"{page}?scale.psi=1.1")
    cards = shown.results.cards
    assert len(cards) == {"": 5, "maps": 1, "tables": 4}[page]
    for card in cards:
        file = shown.download(f"{card.id}.csv")
        assert re.fullmatch(r"united-states-2020-three-periods-[\w-]+\.csv", file_name(file))
        assert len(file.content.splitlines()) > 15


def test_an_unknown_page_says_so_and_keeps_the_scenario():
    shown = Shown("nowhere?scale.psi=1.1")
    assert "There is no page called “nowhere”" in shown.text("finding")
    assert shown.scenario.factors == {"psi": 1.1}


@pytest.mark.parametrize("page", registry.pages())
def test_every_download_that_a_page_offers_gives_a_file(page):
    shown = Shown(f"{page}?preset=us-2020-first-wave&end=2020-03-15&scale.psi=1.1", folds=True)
    for node in shown.components:
        if node["props"].get("data-do") == "download":
            assert shown.download(node["props"]["data-value"]).content


def test_each_folder_with_a_page_is_registered_with_dash():
    folders = {
        f"epiheed.dashboard.pages.{path.parent.name}.page"
        for path in (ROOT / "epiheed/dashboard/pages").glob("*/page.py")
    }
    assert set(dash.page_registry) == {*folders, "epiheed.dashboard.pages.not_found_404"}
