"""Whatever is sent gives a screen or a named error. `Tab` holds the checks that every answer must pass."""

import json
from random import Random

import pytest

import app  # noqa: F401  (which registers the pages)
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui import blocks
from epiheed.dashboard.pages.site import registry
from model_core.errors import InputError
from model_core.scenario import links
from model_core.scenario.sources import load
from tests import callbacks
from tests.documents import CAUTIOUS, town
from tests.fuzz import junk
from tests.fuzz.tab import Tab
from tests.promises.test_version_1 import FIXTURES

SHORT = "preset=us-2020-first-wave&end=2020-03-15&change.1.start=2020-02-01&change.1.scale.psi=2"
DISEASE = "v=2&preset=covid-19&end=2027-03-01&change.1.start=2027-01-10&change.1.end=2027-02-10&change.1.reach.psi=0.2"
FITTED = links.to_query(load(FIXTURES / "fitted-2.json"))
FOLLOWED = links.to_query(load(FIXTURES / "followed-2.json"))
OPTIONS = (
    "v=3&preset=covid-19&today=2027-02-01&end=2027-04-01&campaigns=psi,visits,0.5,2027-02-08,2027-03-21,cost:1"
    "&option.1=Radio@c_m,media,0.8,2027-02-08,2027-03-21,cost:0.05&budget=90000&chosen=Radio"
)
BODY = json.dumps(
    {
        "page": "",
        "query": SHORT,
        "edits": [{"key": "factor.nu", "value": "2"}],
        "kept": {"data.1": ""},
        "slider": "value.nu",
        "charts": ["main-chart"],
        "name": "scenario.json",
    }
)
HEAD = json.dumps({"name": "a.csv", "folder": False, "given": {"column": "deaths", "kind": "new", "dates": "dmy"}})


@pytest.mark.parametrize("page", registry.pages())
def test_a_page_survives_someone_who_tries_everything(client, page):
    Tab(client, Random(page), page, SHORT).wander(6)


@pytest.mark.parametrize("page", ["", "tables", "plan"])
@pytest.mark.parametrize(
    "query",
    [DISEASE, FITTED, FOLLOWED, links.to_query(load(town(CAUTIOUS, end="2027-03-01")))],
    ids=["disease", "fitted", "followed", "own"],
)
def test_so_does_one_of_a_version_2_scenario(client, page, query):
    Tab(client, Random(page), page, query).wander(6)


@pytest.mark.parametrize("page", ["", "briefing", "present", "embed"])
def test_so_does_the_answer_for_options_and_a_budget(client, page):
    Tab(client, Random(page), page, OPTIONS).wander(8)


def test_every_key_of_the_view_takes_junk(client):
    for key, view_key in registry.view_keys().items():
        page = next((path for path, page in registry.pages().items() if view_key in page.view_keys), "")
        Tab(client, Random(key), page, SHORT).edit_the_address(key)


def test_every_action_takes_junk(client):
    for action in ["view", *registry.actions()]:
        Tab(client, Random(action), "nowhere", SHORT).misuse(action)
    for action in ("everyday", "immune", "severity", "preset", "change-size", "change-how"):
        Tab(client, Random(action), "nowhere", DISEASE).misuse(action)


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
    record["result"]["influences"][0]["value"] = 0.123
    reply = Tab(client, Random(0), "sensitivity", query, {"job.sensitivity": json.dumps(record)}).send()
    assert "The last result could not be read" in str(reply)


def junk_bodies(random, good, rest=""):
    yield from (b"", random.randbytes(300), b"[" * 100_000, b'{"query": "\\ud800", "name": "\\ud800"}')
    yield from (junk.document(random, good) + rest for _ in range(25))


def test_a_junk_upload_is_read_or_refused_in_words(client):
    for body in junk_bodies(Random("_read"), HEAD, "\ndate,deaths\n2020-03-01,4\n"):
        response = client.post("/_read", data=body)
        assert response.status_code == 200 or (response.status_code == 400 and response.json["error"]), body


@pytest.mark.parametrize("mailbox", ["page", "panel", "edit", "track", "frame", "file"])
def test_a_junk_question_is_answered_or_refused_in_words(client, mailbox, monkeypatch):
    monkeypatch.setitem(client.application.config, "TESTING", False)  # or what Dash cannot parse would be raised here
    before, after = callbacks.through(client).body(mailbox, "QUESTION").split(b'"QUESTION"')
    for question in junk_bodies(Random(mailbox), BODY):
        body = before + (question if isinstance(question, bytes) else question.encode(errors="replace")) + after
        response = client.post(f"/{callbacks.ROUTE}", data=body, content_type="application/json")
        assert response.status_code in (200, 204, 400), question
        if response.status_code == 200 and (fault := callbacks.read(mailbox, response.data).fault):
            assert fault["refused"], question


def test_a_fold_that_cannot_be_built_says_why_in_its_place():
    def content():
        raise InputError("The run overflows.")

    assert "The run overflows." in str(blocks.fold(State("", load("us-2020"), open={"part"}), "part", "More", content))
