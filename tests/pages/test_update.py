import json
from datetime import timedelta

import pytest

import epiheed
from epiheed.dashboard.views.fit import other_files
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.words.language import speaking
from model_core.scenario import links
from tests import outbreaks
from tests.languages import made_up, marked
from tests.outbreaks import LAST_REPORT, WAVE
from tests.pages.screens import Shown, two_digits
from tests.pages.start.test_start import SHOW, TOWN, upload

LINES = outbreaks.weekly_csv(WAVE[:14]).splitlines(keepends=True)
OLD, LAST_FITTED = "".join(LINES[:13]), LAST_REPORT - timedelta(weeks=2)
ANSWERED = (
    "start?",
    *TOWN,
    upload(OLD, "new cases"),
    ("answer.cost", "2"),
    SHOW,
    ("add-option", ""),
    ("page", "update"),
)


def uploading(shown, text, name="Upload the newer file"):
    """As the browser does: the button says what the file is for, and the server's reading comes back in an edit."""
    button = next(node["props"] for node in shown.components if node["props"].get("children") == name)
    argument = json.loads(button["data-value"])
    source = Source(name="new.csv", purpose=argument["purpose"], task=argument["task"])
    return f"{source.purpose}-read.{argument['slot']}", other_files.read(text.encode(), source).model_dump_json()


def typing(count, day=LAST_FITTED + timedelta(7)):
    return "update-count", json.dumps({"cases": count, "day": str(day)})


@pytest.fixture(scope="module")
def waiting():
    return Shown(*ANSWERED)


def after(shown, *edits, **more):
    return Shown(f"{shown.state.page}?{shown.query}", *edits, kept=shown.state.kept, **more)


def test_a_newer_file_leads_straight_to_the_answer_that_the_function_gives(waiting, tmp_path):
    (tmp_path / "new.csv").write_text("".join(LINES))
    shown, expected = (
        after(waiting, uploading(waiting, "".join(LINES))),
        epiheed.update(waiting.state.whole_scenario, tmp_path / "new.csv"),
    )
    assert (shown.state.page, shown.state.whole_scenario) == ("", epiheed.load(expected.scenario))
    assert shown.text("notes").strip() == " ".join(expected.notes)
    assert (shown.text("stale").strip(), shown.state.view["chosen"]) == ("", "Radio")
    assert "30 Jun 2025" in shown.text("reports-to")


def test_one_typed_count_gives_what_a_file_with_that_week_does(waiting):
    by_file = after(waiting, uploading(waiting, "".join(LINES[:14])))
    assert after(waiting, typing(str(WAVE[12]))).state.whole_scenario == by_file.state.whole_scenario


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (typing(""), "count of 0 or more"),
        (typing("-4"), "count of 0 or more"),
        (typing("5", LAST_FITTED), "must be after"),
        (typing("5", LAST_FITTED + timedelta(372)), "over four weeks"),
    ],
)
def test_a_count_that_cannot_be_used_changes_nothing(waiting, edit, why):
    shown = after(waiting, edit)
    assert (why in shown.refusals, shown.scenario, shown.state.page) == (True, waiting.scenario, "update")


def test_an_older_file_is_asked_about_and_leaves_the_answer_and_its_reports_alone(waiting):
    asked = after(waiting, uploading(waiting, "".join(LINES[:10])))
    assert "older file" in asked.text("update-question")
    back = after(asked, ("page", ""))
    assert (back.state.whole_scenario, back.text("stale").strip()) == (waiting.state.whole_scenario, "")
    assert after(asked, ("update-confirm", "")).scenario.today == LAST_REPORT - timedelta(weeks=5)


def test_the_answer_of_a_running_campaign_has_what_was_expected_beside_it_until_the_campaign_is_changed(waiting):
    whole = epiheed.compare(waiting.scenario).averted[0]
    shown = after(waiting, uploading(waiting, "".join(LINES)), ("view.chosen", "current"))
    assert f"expected to avert about {two_digits(whole)} cases" in shown.text("carrying-on")
    assert "expected" in after(shown, ("campaign.own.0.cost", "3")).text("carrying-on")
    assert "expected" not in after(shown, ("campaign.own.0.audience", "70")).text("carrying-on")
    assert (
        f"expected to avert about {two_digits(whole)} cases"
        in after(shown, ("page", "briefing")).download("briefing.html").content.decode()
    )


def test_the_weeks_looked_back_at_show_their_counts_only_in_the_tab_that_has_them(waiting):
    shown = after(waiting, uploading(waiting, "".join(LINES)), folds=True)
    assert shown.results.card("looking-back").data().reported.tolist() == WAVE[12:14]
    assert [week.reported for week in links.from_query(shown.query).scenario.looking_back] == [None, None]
    elsewhere = Shown(f"?{shown.query}", folds=True)
    assert "within the range" in elsewhere.text("looking-back")
    assert "needs the whole file" in after(elsewhere, ("page", "update")).text("typed-count")


def test_my_outbreak_then_holds_the_updated_answer_and_not_the_older_file(waiting):
    updated = after(waiting, uploading(waiting, "".join(LINES)))
    again = after(updated, ("page", "start"), SHOW)
    assert (again.refusals, again.state.whole_scenario) == ("", updated.state.whole_scenario)


def test_the_answer_that_back_leads_to_is_not_called_out_of_date(waiting):
    updated = after(waiting, uploading(waiting, "".join(LINES)))
    before = Shown(f"?{waiting.query}", kept=updated.state.kept)
    assert (before.text("stale").strip(), before.state.reports) == ("", waiting.state.reports)


def test_a_file_of_another_layout_is_said_to_be_read_afresh_in_the_readers_language(waiting):
    edit = uploading(waiting, "".join(LINES).replace("new cases", "cases reported"))
    with speaking(made_up()):
        assert marked("guessed afresh") in after(waiting, edit).text("notes")
