import json

import pytest

import epiheed


def test_a_campaign_of_two_changes_is_built_shared_and_opened_elsewhere(user, visitor):
    user.open("?v=1&preset=us-2020-first-wave")
    user.press("Double education for six weeks")
    user.type("First day of change 1", "2020-04-01")
    assert user.field("Last day of change 1").input_value() == "2020-05-12"
    user.press("A gathering for three days")
    user.drag("Move change 2 in time", 40)
    user.type("Size of change 2", "1,5")
    user.press("Copy link")

    reader = visitor().open(user.page.evaluate("navigator.clipboard.readText()"))
    assert reader.controls == user.controls
    start, end = (reader.field(f"{which} day of change 2").input_value() for which in ("First", "Last"))
    assert start > "2020-03-10"
    changes = [
        {"start": "2020-04-01", "end": "2020-05-12", "scale": {"psi": 2}},
        {"start": start, "end": end, "scale": {"beta": 1.5}},
    ]
    expected = epiheed.simulate({"preset": "us-2020-first-wave", "changes": changes}).daily_deaths
    assert reader.curve("main-chart") == pytest.approx(expected.tolist())
    assert reader.plotted("main-chart", "plot.layout.shapes.map((shape) => shape.x1)") == ["2020-05-12", end]

    reader.press("Remove change 1")
    assert reader.keys["change.1.scale.beta"] == "1.5"


def test_saved_scenarios_survive_a_reload_and_unreadable_ones_are_reported_and_kept(user, visitor, tmp_path):
    unreadable = {"epiheed.saved.1": '{"version": 1, "pre', "epiheed.saved.2": '{"version": 99, "preset": "us-2020"}'}
    user.open("compare?scale.psi=1.1")
    user.page.evaluate("(entries) => Object.assign(localStorage, entries) && null", unreadable)
    user.type("Name for this scenario", "<b>More</b> a_b; x=1&y")
    user.page.reload()
    shelf = user.settle().text("#saved")
    assert "<b>More</b> a_b; x=1&y" in shelf
    assert "not valid JSON" in shelf
    assert "from a newer epiheed" in shelf
    assert unreadable.items() <= user.page.evaluate("({...localStorage})").items()
    assert "<b>More</b> a_b; x=1&y" in user.page.locator("#compared .legend").text_content()

    user.download("Export all").save_as(path := tmp_path / "all.json")
    assert len(json.loads(path.read_text())["scenarios"]) == 3
    reader = visitor().open(user.page.url)
    assert reader.text("#compared-outcomes") == user.text("#compared-outcomes")
    reader.upload("Import a file", path)
    assert "Imported 1 of the file's 3." in reader.text("#notes")
    reader.page.on("dialog", lambda dialog: dialog.accept())
    reader.press("Delete <b>More")
    assert "Nothing is saved yet" in reader.text("#saved")
