"""Whatever is sent gives a screen or a named error. `Tab` holds the checks that every answer must pass."""

import json
from random import Random

import pytest
from components.elements import Window

from components.ui import blocks
from model_core.errors import InputError
from pages import PAGES
from pages.site.address import OPTIONS
from pages.site.screen import ACTIONS
from tests.fuzz import junk
from tests.fuzz.tab import Tab

SHORT = "preset=us-2020-first-wave&end=2020-03-15&change.1.start=2020-02-01&change.1.scale.psi=2"
BODY = json.dumps({"page": "", "query": SHORT, "edits": [{"key": "factor.nu", "value": "2"}], "kept": {"data.1": ""}})
HEAD = json.dumps({"name": "a.csv", "folder": False, "given": {"column": "deaths", "kind": "new", "dates": "dmy"}})


@pytest.mark.parametrize("page", PAGES)
def test_a_page_survives_someone_who_tries_everything(client, page):
    Tab(client, Random(page), page, SHORT).wander(6)


def test_every_key_of_the_view_takes_junk(client):
    for key, option in OPTIONS.items():
        page = next((path for path, page in PAGES.items() if option in page.options), "")
        Tab(client, Random(key), page, SHORT).edit_the_address(key)


def test_every_action_takes_junk(client):
    for action in ACTIONS:
        Tab(client, Random(action), "nowhere", SHORT).misuse(action)


@pytest.mark.parametrize("page", ["", "fit", "compare", "plan", "sensitivity"])
def test_damaged_storage_is_survived(client, used, page):
    for seed in range(8):
        Tab(client, Random(seed), page, *used[page]).damage_the_storage()


@pytest.mark.parametrize(("values", "fraction"), [([1e308, 1e308], 1), ([5, 9], 1e-320)])
def test_reports_too_large_to_add_up_are_not_drawn(client, values, fraction):
    series = {"label": "Absurd", "kind": "new", "dates": ["2020-02-01", "2020-02-02"], "values": values}
    kept = {"data.1": json.dumps({"series": series, "output": "daily_deaths", "fraction": fraction})}
    assert "Absurd" not in str(Tab(client, Random(0), "", SHORT, kept).send()["regions"])


def test_a_plan_can_start_from_a_lever_that_is_all_but_zero(client):
    reply = Tab(client, Random(0), "plan", "preset=us-2020-first-wave&end=2020-03-15&scale.psi=1e-320").send()
    assert "plan-course" in str(reply["regions"])


def test_a_result_with_one_number_changed_is_not_shown(client, used):
    query, kept = used["sensitivity"]
    record = json.loads(kept["job.sensitivity"])
    assert "could not be read" not in str(Tab(client, Random(0), "sensitivity", query, kept).send())
    record["result"]["effects"][0]["value"] = 0.123
    reply = Tab(client, Random(0), "sensitivity", query, {"job.sensitivity": json.dumps(record)}).send()
    assert "The last result could not be read" in str(reply)


@pytest.mark.parametrize(
    ("route", "good", "rest"),
    [("_screen", BODY, ""), ("_download/scenario.json", BODY, ""), ("_read", HEAD, "\ndate,deaths\n2020-03-01,4\n")],
)
def test_a_junk_body_is_answered_or_refused_in_words(client, route, good, rest):
    random = Random(route)
    bodies = [b"", random.randbytes(300), b"[" * 100_000, b'{"query": "\\ud800", "name": "\\ud800"}']
    for body in [*bodies, *(junk.document(random, good) + rest for _ in range(25))]:
        response = client.post(f"/{route}", data=body)
        assert response.status_code == 200 or (response.status_code == 400 and response.json["error"]), body


@pytest.mark.parametrize("deferred", [lambda c: blocks.Fold("part", "More", c), lambda c: blocks.Section("part", c)])
def test_a_deferred_part_that_cannot_be_built_says_why_in_its_place(deferred):
    def content():
        raise InputError("The run overflows.")

    assert "The run overflows." in str(deferred(content).built(Window(open={"part"})))
