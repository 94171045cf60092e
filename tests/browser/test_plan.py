import epiheed


def test_a_goal_is_typed_and_a_priced_mix_is_found_and_opened(user):
    user.open("plan?v=1&preset=us-2020-first-wave")
    user.type("At most", "50,000")
    assert "education rate at 0.0303" in user.text("#finding")

    user.page.get_by_text("Cheapest mix", exact=True).click()
    user.settle()
    user.type("Cost: Education rate (ψ)", "5000")
    user.type("Cost: Education efficacy (ω)", "9000")
    user.press("Find the plan")
    user.until(lambda: user.page.locator("#plan-spending").count())
    user.page.get_by_role("link", name="Open this plan as a scenario").click()
    user.until(lambda: "/plan" not in user.page.url)
    assert 49_000 < epiheed.simulate(user.settle().page.url).cumulative_deaths.iloc[-1] <= 50_000
