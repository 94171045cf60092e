import re

import pytest

from tests.pages.screens import Shown
from tests.pages.start.test_start import SHOW, upload
from tests.servers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_tutorial_quotes_what_its_steps_give():
    cases = upload((ROOT / "docs/guide/example-cases.csv").read_text("utf-8"), "new cases")
    answers = {"disease": "measles", "population": "60,000", "vaccinated": "80", "lever": "vaccination"}
    shown = Shown("start?", *((f"answer.{name}", text) for name, text in answers.items()), cases, SHOW)
    assert f"> {shown.results.finding.sentence}" in (ROOT / "docs/guide/tutorial.md").read_text("utf-8")
