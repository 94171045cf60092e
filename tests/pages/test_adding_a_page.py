"""The example in docs/reference/architecture.md does what the text there promises."""

import re

import dash
import pytest

from tests.pages.screens import Shown, frame
from tests.servers import ROOT


@pytest.fixture(autouse=True)
def _beds():
    text = (ROOT / "docs/reference/architecture.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], {"__name__": "epiheed.dashboard.pages.beds.page"})
    yield
    del dash.page_registry["epiheed.dashboard.pages.beds.page"]


def test_the_page_answers_and_has_a_link_a_download_and_frames():
    shown = Shown("beds", ("factor.psi", "1.1"), ("view.beds.log", "1"))
    assert shown.text("finding").strip() == "At most 62,700 people are in hospital."  # as on Explore
    assert shown.query == "v=1&preset=us-2020&scale.psi=1.1&beds.log=1"
    assert shown.figures[0]["layout"]["yaxis"]["type"] == "log"
    assert shown.download("beds.csv").content.startswith(b"date,")
    assert "62,700" in frame("beds", ("factor.psi", "1.1"))["texts"]["finding"]
