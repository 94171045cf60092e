import numpy as np
import pytest

import epiheed
from tests import outbreaks
from tests.faults.tabs import LONG, Tab
from tests.servers import running_server


def test_a_spreadsheet_is_read_with_a_question_answered_and_then_fitted_and_used(user, tmp_path):
    truth = epiheed.load("rivers-2020").replace(parameters={"beta_c": 0.75}, end="2020-10-12")
    run = epiheed.simulate(truth)
    rows = run[run.date.dt.day <= 12]  # so that no date shows which number is the month
    lines = [
        f"{day:%d/%m/%Y};Rivers;{round(count)};SECRET"
        for day, count in zip(rows.date, rows.cumulative_admissions, strict=True)
    ]
    (path := tmp_path / "cases.csv").write_text("\n".join(["Weekly report", "", "Date;State;Total cases;Note", *lines]))

    user.open("fit?v=1&preset=rivers-2020")
    user.upload("Upload a file", path)
    assert not user.page.locator("#setup .card").count()
    user.field("Dates are written").click()
    user.page.locator("[role=option][value=dmy]").click()
    user.until(lambda: user.page.locator("#fit-setup").count())
    assert user.settle().csv("What was read").value.tolist() == rows.cumulative_admissions.round().tolist()
    assert "SECRET" not in user.page.evaluate("JSON.stringify({...sessionStorage, ...localStorage})")

    user.press("Fit")
    user.visit("Explore")  # the rest of the app stays live, and shows the data
    assert user.curve("chart-1", 0) == rows.cumulative_admissions.round().tolist()
    user.visit("Fit")
    user.until(lambda: user.page.locator("#estimates").count())
    user.press("Use this scenario")
    fitted = epiheed.simulate(user.page.url).cumulative_admissions[: len(run)]
    assert np.abs(fitted - run.cumulative_admissions).max() < 0.01 * run.cumulative_admissions.max()
    assert epiheed.load(user.page.url).parameters["beta_c"] == pytest.approx(0.75, rel=0.03)
    assert user.keys["today"] == "2020-10-12"
    assert not [count for count in rows.cumulative_admissions.round()[-20:] if f":{count:.0f}," in user.keys["fit"]]


def test_a_second_series_is_the_files_next_column_and_reaches_the_briefing(user, tmp_path):
    (path := tmp_path / "town.csv").write_text(
        "Week commencing,New cases,Deaths\n2020-03-02,24,1\n2020-03-09,52,2\n2020-03-16,92,5\n2020-03-23,80,4\n"
    )
    user.open("fit?v=1&preset=us-2020-first-wave")
    user.upload("Upload a file", path)
    assert "No deaths are loaded" in user.text("#fit-cautions")
    assert user.csv("What was read").date[0] == "2020-03-08"
    user.press("Another series from this file")
    user.until(lambda: user.field("Counts are in").count() == 2)
    assert [field.input_value() for field in user.field("Counts are in").all()] == ["New cases", "Deaths"]

    user.page.get_by_role("link", name="Briefing").click()
    user.settle().download("Download the report").save_as(report := tmp_path / "briefing.html")
    user.page.goto(report.as_uri())
    assert "131,000 deaths" in user.page.locator(".lead").first.inner_text()
    assert user.page.locator(".legend").first.inner_text().split() == [
        "Reported,",
        "as",
        "a",
        "daily",
        "average",
        "Baseline",
        "Scenario",
        "95%",
    ]


def test_a_fit_to_the_practice_outbreak_can_be_cancelled(visitor):
    with running_server({"EPIHEED_WORKERS": "1", "EPIHEED_JOBS": "1"}) as server:
        user = visitor(server.url).open("fit?v=1")
        user.press("Try a practice outbreak")
        assert "simulated, not reported" in user.text("#data")
        Tab(server).start(LONG)  # the fit waits behind it, or it could end before Cancel is pressed
        fit = user.page.get_by_role("button", name="Fit", exact=True)
        fit.click()
        user.until(lambda: "Waiting, with 1 ahead" in user.text("#fit-job"))
        user.press("Cancel")
        assert fit.is_visible()
        assert not user.page.locator("#estimates").count()


def test_a_disease_follows_reports_from_any_time_with_a_fan_its_spread_and_a_track_record(user, tmp_path):
    (path := tmp_path / "cases.csv").write_text(outbreaks.weekly_csv(outbreaks.WAVE))
    user.open("fit?v=2&preset=covid-19&population=500000")
    user.upload("Upload a file", path)
    assert user.field("Method").input_value() == "Follow the latest reports"
    user.press("Fit")
    user.until(lambda: user.page.locator("#track-record").count())
    assert "reported cases in the four weeks to 28 Jul 2025" in user.settle().finding
    assert "scenario from here" in user.text("#fit-1-plot")
    spread = user.csv("Reproduction number over the fitted weeks")
    assert (spread.date.iloc[0], spread.date.iloc[-1]) == ("2025-05-05", "2025-06-30")
    assert user.csv("Track record: cases in the next four weeks").reported.iloc[-1] == sum(outbreaks.WAVE[-4:])
    user.press("Use this scenario")
    user.visit("Explore")
    assert user.text("#main-chart-title") == "Weekly cases"
    user.unfold("How far to trust it")
    assert "Made at 8 earlier dates" in user.text("#trust")


def test_questions_about_a_file_are_answered_from_previews_and_end_in_a_line_to_check(user, tmp_path):
    (path := tmp_path / "bulletin.csv").write_text("Epi week,Cholera,<b>Measles</b>\n1,0,4\n2,1,9\n3,0,2\n")
    user.open("fit?v=2&preset=measles")
    user.upload("Upload a file", path)
    user.page.locator("button.preview", has_text="<b>Measles</b>").click()
    user.field("Year or date of the first report").fill("2026")
    user.page.keyboard.press("Enter")
    iso = user.page.locator("button.preview", has_text="ISO weeks")
    assert "15 cases (“<b>Measles</b>”), in the weeks ending 4 Jan to 18 Jan 2026" in iso.inner_text()
    iso.click()
    user.until(lambda: user.page.locator("#fit-setup").count())
    assert user.settle().text(".read-summary").endswith("4 Jan to 18 Jan 2026, from 3 of the file's 3 rows.")
    assert user.csv("What was read").values.tolist() == [["2026-01-04", 4], ["2026-01-11", 9], ["2026-01-18", 2]]


def test_a_list_of_cases_is_shown_filtered_and_pointed_at_and_no_name_is_kept(user, tmp_path):
    rows = [f"{k},SECRET {k},{20 + k},{1 + k % 2},ward {k},2026-01-{13 + k % 3},2026-02-01" for k in range(4000)]
    (path := tmp_path / "list.csv").write_text("\n".join(["id,Surname,age,status,<b>bed</b>,onset,seen", *rows]))
    user.open("fit?v=2&preset=measles")
    user.upload("Upload a file", path)
    user.until(lambda: user.page.locator(".first-rows table").count())
    assert user.text(".read-summary").startswith("4,000 cases by “onset”")
    assert "<b>bed</b>" in user.text(".first-rows")
    user.choose("Only rows where", "status=2")
    user.page.keyboard.press("Escape")
    user.choose("Dates are in", "seen")
    user.until(lambda: user.text(".read-summary").startswith("2,000 cases by “seen”"))
    assert user.page.locator(".first-rows th.used").all_text_contents() == ["Filterstatus", "Dateseen"]
    assert "SECRET" not in user.text("main")
    kept = user.page.evaluate("JSON.stringify({...sessionStorage, ...localStorage})")
    assert not any(text in kept for text in ("SECRET", "ward 1"))

    user.choose("Each row", "Holds counts")
    user.choose("Counts are in", "status")
    user.unfold("Several columns")
    user.choose("Add another column to the counts", "age")
    user.until(lambda: user.field("Counts are in").input_value() == "status + age")
