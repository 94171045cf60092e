"""A fitted link in a browser that has nothing else, with and without its weekly reports."""

import json
from base64 import b64encode
from urllib.parse import quote

import pytest

import epiheed
from epiheed.dashboard.components.charts.base import unpacked
from epiheed.dashboard.pages.site import registry
from model_core.library.presets import PRESETS
from model_core.scenario import links
from tests import outbreaks
from tests.pages.screens import Shown
from tests.pages.start.test_start import SHOW, TOWN, upload
from tests.promises.test_version_1 import FIXTURES, fixture

FILE = fixture("reports-3.json")
WHOLE = epiheed.load(FILE)
SENT = WHOLE.without_counts
BARE, WITH_REPORTS = links.to_query(WHOLE), links.to_query(WHOLE, reports=True)
CASES = FILE["fit"]["reports"][0]
IN_THE_RUN = [count for day, count in zip(CASES["dates"], CASES["values"], strict=True) if day >= FILE["start"]]
OPEN_FILE = ("file", b64encode((FIXTURES / "reports-3.json").read_bytes()).decode())
TICK, UNTICK = ("share-reports", "1"), ("share-reports", "0")


def dots(shown):
    traces = (trace for trace in shown.figures[0]["data"] if trace.get("name") == "Reported")
    return [count for trace in traces for count in unpacked(trace["y"]).tolist()]


def box(shown, name):
    return shown.control(f"answer.{name}", "box")["value"]


def test_a_file_draws_its_reports_and_saves_them_again_but_puts_them_in_no_link():
    shown = Shown("fit?v=1", OPEN_FILE)
    assert dots(shown) == IN_THE_RUN
    assert json.loads(shown.download("scenario.json").content)["fit"]["reports"] == FILE["fit"]["reports"]
    assert (shown.answer["sharesReports"], "reports=" in shown.answer["link"]) == (False, False)


@pytest.mark.parametrize("is_ticked", [False, True])
def test_the_links_in_the_briefing_its_recipes_and_the_embed_snippet_follow_the_box(is_ticked):
    opened = Shown("fit?v=1", OPEN_FILE, TICK, *([] if is_ticked else [UNTICK]))
    kept, query = opened.answer["store"], opened.query
    report = Shown(f"briefing?{query}&briefing.code=1", kept=kept).download("briefing.html").content.decode()
    snippet = Shown(f"present?{query}&present.show=setup", kept=kept, folds=True).text()
    for text in (query, report, snippet):
        assert text.count("reports=z3.") == text.count("fit=z3.") * is_ticked
        assert "fit=z3." in text


def test_a_link_that_came_with_reports_keeps_them_but_a_new_file_is_not_shared_unasked():
    assert Shown(f"start?{WITH_REPORTS}", ("answer.audience", "30"), SHOW).answer["sharesReports"] is True
    anew = Shown(f"start?{WITH_REPORTS}", upload(outbreaks.weekly_csv(outbreaks.ENDING), "new cases"), SHOW)
    assert (anew.answer["sharesReports"], "reports=" in anew.query) == (False, False)


def test_a_saved_scenario_has_the_reports_and_the_comparison_does_not():
    shown = Shown("compare?v=1", OPEN_FILE, ("save", '{"name": "Plan A"}'), ("save", '{"name": "Plan A"}'))
    (saved,) = (text for key, text in shown.answer["store"].items() if key.startswith("saved."))
    assert json.loads(saved)["fit"]["reports"] == FILE["fit"]["reports"]
    assert ("reports:z3" in shown.query, "already being compared" in shown.text("notes")) == (False, True)


@pytest.mark.parametrize(("query", "drawn"), [(BARE, []), (WITH_REPORTS, IN_THE_RUN)], ids=["bare", "with reports"])
def test_the_fit_page_shows_the_scenarios_own_fit_and_says_its_track_record_once(query, drawn):
    shown = Shown(f"fit?{query}")
    assert [card.id for card in shown.results.cards] == ["fit-1", "fit-2", "fit-spread", "track-record"]
    assert dots(shown) == drawn
    assert shown.text().count("the same projection of four weeks") == 1
    assert ("Last week × 4" in shown.text("fitted"), "Fit the scenario" in shown.text()) == (bool(drawn), bool(drawn))


def test_an_answer_is_drawn_over_its_own_reports_though_the_tab_has_loaded_others():
    kept = Shown("start?", *TOWN, upload(outbreaks.weekly_csv(outbreaks.ENDING), "new cases")).answer["store"]
    report = Shown(f"?{WITH_REPORTS}", kept=kept)
    assert dots(report) == IN_THE_RUN


def test_a_fit_has_its_fan_unless_the_link_turns_it_off():
    def has_fan(query):
        return any("high-0" in trace.get("uid", "") for trace in Shown(f"?{query}").figures[0]["data"])

    query = links.to_query(SENT.without_campaigns)
    assert (has_fan(query), has_fan(f"{query}&bands=0")) == (True, False)


@pytest.mark.parametrize("address", [(f"start?{BARE}",), (f"fit?{BARE}", ("page", "start"))], ids=["direct", "header"])
def test_my_outbreak_is_filled_in(address):
    shown = Shown(*address)
    expected = {"place": "Upper Marlow District", "population": "500,000", "today": "2025-06-30", "ahead": "13"}
    expected |= {"audience": "50", "begins": "2025-07-07", "weeks": "6", "cost": "1.2"}
    assert {name: box(shown, name) for name in expected} == expected
    assert "fitted to 2,833 cases and 49 deaths" in shown.text("came-with")
    assert "the option “Free masks”" in shown.text("carried")
    assert Shown(*address, SHOW).scenario == SENT


def test_the_share_vaccinated_the_age_profile_and_own_numbers_come_back_and_the_fit_stays():
    label = list(PRESETS["covid-19"].severities)[-1]
    form = [*TOWN, ("answer.vaccinated", "83.5"), ("answer.severity", label)]
    file, today = upload(outbreaks.weekly_csv(outbreaks.WAVE), "new cases"), ("answer.today", "2025-06-18")
    first = Shown("start?", *form, file, today, ("answer.ahead", "20"), SHOW)
    sent = Shown(f"?{first.query}", ("parameter.stay_days", "9"), ("page", "start"), SHOW, kept=first.answer["store"])
    shown = Shown(f"start?{sent.query}")
    assert [box(shown, name) for name in ("vaccinated", "today", "ahead")] == ["83.5", "2025-06-18", "20"]
    assert shown.control("answer.severity", "select")["value"] == label
    assert "at 9" in shown.text("carried")
    assert Shown(f"start?{sent.query}", SHOW).scenario == sent.scenario


def test_another_campaign_keeps_the_fit_the_options_and_the_note_without_any_file():
    scenario = Shown(f"start?{BARE}", ("answer.audience", "30"), SHOW).scenario
    assert scenario == SENT.replace(campaigns=[SENT.campaigns[0].but(audience=0.3)])


@pytest.mark.parametrize(
    "edit", [("answer.population", "400000"), ("answer.vaccinated", "5"), ("answer.today", "2025-06-16")]
)
def test_a_change_that_needs_a_new_fit_takes_the_links_reports_or_asks_for_them(edit):
    refused = Shown(f"start?{BARE}", edit, SHOW)
    assert (refused.scenario, "Upload them" in refused.refusals) == (SENT, True)
    anew = Shown(f"start?{WITH_REPORTS}", edit, SHOW).state.whole_scenario
    assert anew.valid_fit.setting != SENT.fit.setting
    assert (anew.fit.reports, anew.options, anew.note) == (WHOLE.fit.reports, SENT.options, SENT.note)


@pytest.mark.parametrize("name", ["fitted-2.json", "followed-2.json", "few-2.json"])
def test_a_fit_of_version_2_shows_on_the_fit_page_and_stays_through_my_outbreak(name):
    sent = epiheed.load(FIXTURES / name)
    assert Shown(f"fit?{links.to_query(sent)}").results.is_fitted
    assert Shown(f"start?{links.to_query(sent)}", ("answer.audience", "30"), SHOW).scenario.baseline == sent.baseline


@pytest.mark.parametrize(
    "query",
    [
        "v=2&preset=measles&popul%20ation=21492&table.vary=p%20si,nu",
        quote("v=2&preset=measles&population=21492&table.vary=psi,nu", safe=""),
        "v=2&preset=measles&population=21492&table.vary=psi,nu).",
    ],
)
def test_a_page_says_that_it_mended_a_link_and_writes_the_whole_one(query):
    shown = Shown(f"tables?{query}")
    assert shown.query == "v=2&preset=measles&population=21492&table.vary=psi,nu"
    assert ("mended" in shown.text("notes"), shown.text("link-problems").strip()) == (True, "")


def test_a_page_names_a_misspelt_key_of_a_view():
    assert "Did you mean “table.vary”?" in Shown("tables?v=1&table.vray=psi").text("link-problems")


def test_the_links_reports_can_be_fitted_by_another_method():
    assert "Values to estimate" in str(Shown(f"fit?{WITH_REPORTS}&fit.method=least-squares").components)


def test_a_command_takes_no_key_of_any_view_for_a_near_miss():
    for key in registry.view_keys():
        assert [links.from_query(f"v=1&{key}={text}&preset=sir").problems for text in ("", "1")] == [(), ()], key
