import pytest

EDUCATION = "Education rate (ψ)"


def test_typed_values_are_read_as_meant_or_refused_without_loss(user):
    user.open("?v=1&preset=us-2020-first-wave")
    user.type(EDUCATION, "0.006")
    assert user.keys["set.psi"] == "0.006"
    user.type("Fatigue rate (ν)", "0.00123")
    assert user.keys["set.nu"] == "0.00123"
    user.type("Education efficacy (ω)", "0,25")
    assert user.keys["set.omega"] == "0.25"
    assert user.page.get_by_role("slider", name="Education efficacy").get_attribute("aria-valuenow") == "0.25"

    before = user.keys
    user.type("Education efficacy (ω)", "25")
    assert "Education efficacy (omega) is 25; it must be between 0 and 1." in user.messages
    assert (user.keys, user.field("Education efficacy (ω)").input_value()) == (before, "0.25")

    user.press("Reset")
    assert user.keys == {"v": "1", "preset": "us-2020-first-wave"}
    assert user.field(EDUCATION).input_value() == "0.0279"
    assert user.messages == ""


def test_with_several_periods_a_slider_scales_all_or_sets_one(user):
    user.open("?v=1")
    user.type(EDUCATION, "+10%")
    assert user.keys["scale.psi"] == "1.1"
    assert "178,000 deaths" in user.finding

    user.press("Back to the baseline: Education rate")
    user.choose("Sliders act on", "Period 3")
    assert user.field(EDUCATION).input_value() == "0.0249"
    user.type(EDUCATION, "0.05")
    daily = user.csv("Daily deaths").set_index("date")
    scenario, baseline = daily["daily_deaths (Scenario)"], daily["daily_deaths (Baseline)"]
    assert (scenario[:"2020-09-30"] == baseline[:"2020-09-30"]).all()
    assert scenario["2020-12-08"] < baseline["2020-12-08"] / 2


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "America/Los_Angeles"])
def test_the_peak_has_one_date_in_the_caption_the_tooltip_and_the_csv_in_any_time_zone(visitor, zone):
    user = visitor(timezone_id=zone).open("?v=1&preset=us-2020-first-wave")
    assert "on 28 Apr 2020" in user.text("#key-figures")
    user.point_at("main-chart", "2020-04-28", 1000)
    tooltip = user.page.locator("#main-chart .hoverlayer").text_content()
    assert "28 Apr 2020" in tooltip
    assert "1,813" in tooltip
    assert user.plotted("main-chart", "plot._hoverdata[0].y") == max(user.curve("main-chart"))
    assert user.csv("Daily deaths").set_index("date")["daily_deaths (Scenario)"].idxmax() == "2020-04-28"

    user.unfold("Dates")
    user.type("Start", "2021-10-01")  # 97 days before the peak, now across a change of clocks
    assert "on 6 Jan 2022" in user.text("#key-figures")
    assert user.field("End").input_value() == "2022-03-15"


def test_zeros_do_not_blank_a_log_axis(user):
    user.open("?v=1&preset=awareness-demo&set.theta=1")
    user.page.get_by_role("switch", name="Log scale").click()
    user.settle()
    assert user.keys["log"] == "1"
    low, high = user.plotted("main-chart", "plot._fullLayout.yaxis.range")
    assert low < 3 < high
    assert user.page.locator("#main-chart .scatterlayer path.js-line").count() >= 1
    assert "no place for 0" in user.text("#main-chart")

    user.press("Make this the baseline")
    assert user.plotted("main-chart", "plot._fullLayout.yaxis.type") == "linear"
    assert "no value above 0" in user.text("#main-chart")


def test_the_folded_controls_edit_the_setting(user):
    user.open("?v=1&preset=rivers-2020")
    user.unfold("Population and all other parameters")
    user.type("Population", "50,000")
    assert user.keys["population"] == "50000"
    user.type("With symptoms, unsensitized (I1)", "60000")
    assert "more than the population of 50,000" in user.messages
    user.type("Transmission rate (βc)", "0.5")
    assert user.keys["parameters.beta_c"] == "0.5"
    assert user.finding.startswith("The baseline has")

    user.choose("Setting", "Rivers State 2020, mean of both fits")
    assert user.keys == {"v": "1", "preset": "rivers-2020"}
    assert user.field("Population").input_value() == "7,300,000"


def test_any_compartment_can_be_charted_and_downloaded_as_an_image(user):
    user.open("?v=1")
    user.choose("Series to chart", "Susceptible, willing")
    assert user.curve("main-chart")[0] == 3_092_000
    image = user.download("Download PNG: Susceptible, willing")
    assert image.suggested_filename == "susceptible-willing.png"
    assert image.path().read_bytes().startswith(b"\x89PNG")
    user.unfold("Show as a table")
    assert "3,092,000" in user.text("#main-chart-numbers")
