"""The oldest browsers that work are listed in package.json, and all else must agree with that."""

import json
import re

import pytest

from app import app
from tests.servers import ROOT

OLDEST = dict(query.split(" >= ") for query in json.loads((ROOT / "package.json").read_text("utf-8"))["browserslist"])
NAMES = {"chrome": "Chrome", "edge": "Edge", "firefox": "Firefox", "safari": "Safari", "ios_saf": "iOS"}
SINCE = {"(height: 1dvh)": {"chrome": "108", "edge": "108", "firefox": "101", "safari": "15.4", "ios_saf": "15.4"}}
"""From MDN's compatibility data."""


def document(language):
    return app.server.test_client().get("/", headers={"Accept-Language": language}).text


def notice(language):
    return re.search(r'<p id="too-old".*?>(.*?)</p>', document(language))[1]


def versions_in(text):
    """The first version after each browser's name."""
    return {browser: re.search(rf"{name}\D+(\d+(\.\d+)?)", text)[1] for browser, name in NAMES.items()}


def test_the_notice_names_the_browsers_that_the_checks_hold_to_in_each_language():
    notices = {notice(language) for language in ("en", "fr", "es")}
    assert [versions_in(text) for text in notices] == [OLDEST] * 3


def test_the_notice_is_hidden_by_a_feature_that_came_with_just_those_versions():
    assert SINCE[re.search(r"@supports (.*?) { #too-old", document("en"))[1]] == OLDEST


@pytest.mark.parametrize(("page", "opening"), [("README.md", "It needs "), ("docs/reference/hosting.md", "# Browsers")])
def test_the_docs_name_the_same_browsers(page, opening):
    assert versions_in((ROOT / page).read_text("utf-8").split(opening)[1]) == OLDEST
