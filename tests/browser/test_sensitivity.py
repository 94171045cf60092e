def test_a_ranking_shows_on_arrival_and_a_long_one_is_run_goes_stale_and_is_cancelled(user):
    user.open("sensitivity?v=1&preset=us-2020-first-wave&sens.outcome=cumulative_deaths")
    assert "matters most to total deaths" in user.text("#finding")
    user.unfold("Parameters and ranges")
    user.press("Only what staff can change")
    assert "3 of" in user.text("#sensitivity-ranges-title")

    user.type("Samples", "8000")
    user.press("Run")
    user.until(lambda: "From 8,000 runs" in user.text("#finding"))
    user.type("Samples", "200000")
    assert "changed the number of samples" in user.text("#sensitivity-stale")
    user.page.get_by_role("button", name="Run again", exact=True).click()
    user.press("Cancel")
    assert "From 8,000 runs" in user.text("#finding")
    assert "sens.samples=200000" in user.page.url
