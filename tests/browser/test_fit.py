import numpy as np
import pytest

import epiheed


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
    assert "cases" not in user.page.url


def test_a_fit_to_the_practice_outbreak_can_be_cancelled(user):
    user.open("fit")
    user.press("Try a practice outbreak")
    assert "simulated, not reported" in user.text("#data")
    user.page.get_by_role("button", name="Fit", exact=True).click()
    user.press("Cancel")
    assert user.page.get_by_role("button", name="Fit", exact=True).is_visible()
    assert not user.page.locator("#estimates").count()
