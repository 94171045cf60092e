import io
import json
import re
from datetime import timedelta
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import openpyxl
import pandas as pd
import pytest

import epiheed
from epiheed.dashboard.views.districts.keys import JOB, Asked
from epiheed.dashboard.views.fit import other_files
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.runtime import jobs
from epiheed.runtime.jobs import Status, kinds
from epiheed.use_cases.districts import together
from epiheed.use_cases.districts.together import Districts
from epiheed.use_cases.reading import read
from epiheed.words.language import speaking
from model_core.data.form import Choices
from model_core.scenario import links
from tests import outbreaks
from tests.languages import escaped, made_up, marked
from tests.outbreaks import LAST_REPORT
from tests.pages.screens import Shown
from tests.pages.test_update import after, uploading

FORMULA, MARKUP = "=SUM(A1)", "<img src=x onerror=alert(1)> R_c"
REPORTS = outbreaks.districts_csv(4).replace("District 1", FORMULA).replace("District 2", MARKUP)
WITHOUT_PEOPLE = pd.read_csv(io.StringIO(REPORTS)).drop(columns="population").to_csv(index=False)
DATES = {"start": "2025-04-01", "today": str(LAST_REPORT), "end": "2025-09-29"}
SCENARIO = epiheed.load(outbreaks.with_options() | DATES)


@pytest.fixture(scope="module", autouse=True)
def _jobs_are_done_at_once():
    results = []

    def start(kind, task, _):
        results.append(kinds.KINDS[kind](json.loads(json.dumps(task)), lambda *_: None))
        return str(len(results))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jobs, "start", start)
        patch.setattr(jobs, "status", lambda job: Status(state="done", result=results[int(job) - 1]))
        yield


def done(shown, *edits, **more):
    """After these edits, and the request that then collects the job."""
    edited = after(shown, *edits)
    assert edited.refusals == ""
    return after(edited, notes=edited.state.notes, **more)


def with_file(address, text):
    empty = Shown(address)
    return done(empty, uploading(empty, text, "Upload the districts' reports"))


@pytest.fixture(scope="module")
def followed():
    return done(with_file(f"districts?{links.to_query(SCENARIO)}", REPORTS), ("districts-budget", "200,000"))


class _Tree(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()
        self.handle_data, self.handle_endtag = self.builder.data, self.builder.end

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        if tag in ("input", "img"):
            self.builder.end(tag)


def rows(shown):
    """As a browser would parse them."""
    body, tree = next(node["props"] for node in shown.components if node["props"].get("id") == "district-rows"), _Tree()
    tree.feed(f"<tbody>{body['data-markup']}</tbody>")
    return tree.builder.close()


def names(shown):
    return [next(row.itertext()) for row in rows(shown)]


def test_the_page_gives_the_table_that_the_function_does(followed, tmp_path):
    (tmp_path / "reports.csv").write_text(REPORTS)
    expected, shown = (
        epiheed.districts(SCENARIO, tmp_path / "reports.csv", budget=200_000),
        followed.results.card("districts").data(),
    )
    pd.testing.assert_frame_equal(shown.drop(columns="link"), expected.drop(columns="link"))
    assert names(followed) == expected.region.tolist()
    assert all(name in followed.text("finding") for name in expected.region[expected.chosen])
    assert "ranked the districts better than the projection did, both over 4 weeks and over the 13" in followed.text(
        "order-tested"
    )
    assert len(rows(followed).findall(".//svg")) == 4


def test_a_heading_sorts_the_rows_with_counts_taken_for_each_head(followed):
    table = followed.results.card("districts").data()
    by_head = table.region[(table.last_week / table.population).argsort()].tolist()
    assert names(after(followed, ("view.districts.sort", "last_week"))) == by_head
    assert names(after(followed, ("view.districts.sort", "-last_week"))) == by_head[::-1]


def test_a_row_opens_that_districts_own_answer_with_its_reports_and_the_table_is_still_there(followed):
    row = followed.results.card("districts").data().set_index("region").loc[MARKUP]
    opened = after(followed, ("districts-open", MARKUP))
    compared = opened.results.card("options").data().set_index("option")
    assert (opened.state.page, opened.scenario) == ("", epiheed.load(row.link))
    assert compared.averted[opened.state.view.get("chosen", "current")] == row.averted
    assert opened.state.reports[0].values[-1] == row.last_week
    assert names(after(opened, ("page", "districts"))) == names(followed)


def test_a_changed_campaign_takes_the_table_away_until_they_are_followed_again(followed):
    changed = after(followed, ("campaign.own.0.audience", "70"))
    assert (changed.results.cards, "have changed" in changed.text("finding")) == ((), True)
    assert done(changed, ("districts-start", "")).results.cards


def test_names_stay_text_on_the_page_in_the_workbook_and_in_the_memo(followed):
    assert rows(followed).find(".//img") is None
    assert f"'{FORMULA}," in followed.download("districts.csv").content.decode()
    briefing = after(followed, ("page", "briefing"), ("note", "Start in the north."))
    for workbook in (followed.download("all-districts.xlsx"), briefing.download("briefing.xlsx")):
        first_column = next(openpyxl.load_workbook(io.BytesIO(workbook.content))["Districts"].columns)
        assert {(FORMULA, "s"), (MARKUP, "s")} <= {(cell.value, cell.data_type) for cell in first_column}
    memo = briefing.download("briefing.html").content.decode().split("</section>")[0]
    assert ("<img" in memo, "&lt;img src=x onerror=alert(1)&gt; R_c" in memo) == (False, True)
    assert all(text in memo for text in ("<h1>Cholera in 4 districts", "Start in the north.", "With 200,000 to spend"))


def test_populations_come_from_a_second_file_are_asked_about_or_are_typed():
    lacking = with_file(f"districts?{links.to_query(SCENARIO)}", WITHOUT_PEOPLE)
    assert len(rows(lacking).findall(".//input")) == 4
    listed = done(lacking, uploading(lacking, "name,people\nDISTRICT 3,30000\nDistrikt 4,40000", "Upload populations"))
    (yes, _) = rows(listed).findall(".//button[@data-edit='districts-match']")
    assert listed.results.card("districts").data().population.dropna().tolist() == [30_000]
    typed = ("districts-populations", json.dumps({FORMULA: "10 000", MARKUP: ""}))
    table = done(listed, ("districts-match", yes.get("data-value")), typed).results.card("districts").data()
    assert table.set_index("region").population.dropna().to_dict() == {
        "District 3": 30_000,
        "District 4": 40_000,
        FORMULA: 10_000,
    }
    assert "District 3: " in after(listed, ("districts-populations", '{"District 3": "0"}')).refusals


def test_a_first_visit_needs_only_the_file_and_its_campaign_starts_after_the_reports():
    shown = done(with_file("districts?", REPORTS), ("districts-campaign", ""), ("districts-disease", "cholera"))
    assert (shown.scenario.preset, shown.scenario.values, "Cholera in 4" in shown.text("districts-title")) == (
        "cholera",
        {},
        True,
    )
    assert (shown.scenario.today, shown.scenario.campaigns[0].start) == (LAST_REPORT, LAST_REPORT + timedelta(7))
    assert shown.results.card("districts").data().averted.min() > 0
    priceless = after(shown, ("districts-budget", "5000"))
    assert "needs a cost" in priceless.text("budget-problem")


def test_an_earlier_today_holds_reports_back_until_all_are_asked_for(followed):
    earlier = done(followed, ("districts-today", "2025-06-16"))
    assert ("not used" in earlier.text("cautions"), earlier.scenario.campaigns) == (True, SCENARIO.campaigns)
    assert done(earlier, ("districts-today", "")).text("finding") == followed.text("finding")


def test_counts_that_rise_in_every_district_are_asked_about():
    text = "district,date,cases\n" + "".join(
        f"{name},2025-06-{7 * week + 2:02},{week + 1}0\n" for name in "AB" for week in range(4)
    )
    asked = with_file("districts?", text)
    assert ("only rise" in asked.text("problem-districts"), asked.results.cards) == (True, ())


@pytest.mark.parametrize("region", [None, "District 3"])
def test_my_outbreak_hands_over_its_disease_and_campaign_and_offers_its_file(region):
    source = Source(name="all.csv", reading=read(REPORTS.encode(), Choices(region=region)))
    form = [("answer.disease", "measles"), ("answer.vaccinated", "50"), ("data-read.1", source.model_dump_json())]
    shown = Shown("start?", *form, ("answer.cost", "2"), ("all-regions", ""))
    assert (shown.state.page, "Use “all.csv”" in shown.text("files")) == ("districts", True)
    scenario = done(shown, uploading(shown, REPORTS, "Upload the districts' reports")).scenario
    assert (scenario.preset, scenario.immune, scenario.today) == ("measles", pytest.approx(0.485), LAST_REPORT)
    assert (scenario.campaigns[0].cost, 0 < (scenario.campaigns[0].start - LAST_REPORT).days <= 7) == (2, True)


def test_a_rows_warning_is_on_the_page_and_the_memo_points_to_it_in_the_report():
    with_a_gap = "\n".join(line for line in REPORTS.splitlines() if not re.match("District 3.*06-23", line))
    shown = with_file(f"districts?{links.to_query(SCENARIO)}", with_a_gap)
    memo, _, report = (
        after(shown, ("page", "briefing")).download("briefing.html").content.decode().partition("</section>")
    )
    assert "no report for 17 Jun" in rows(shown).findtext(".//details/p")
    assert ("See its note" in memo, "no report for 17 Jun" in report) == (True, True)


def test_what_the_tab_keeps_of_the_files_and_the_job_is_worded_when_it_is_drawn():
    earlier = f"districts?{links.to_query(SCENARIO)}"
    shown = done(with_file(earlier, WITHOUT_PEOPLE), ("districts-populations", json.dumps({MARKUP: "90,000"})))
    shown = done(shown, ("districts-today", "2025-06-23"))
    english = shown.download("districts.csv")
    with speaking(made_up()):
        asked = Asked(shown.state)
        said = [str(row.problem or "") for row in asked.answer.rows] + asked.answer.cautions
        said += [text for row in asked.answer.rows for text in row.told]
        summary = other_files.kept(shown.state, "districts").source.reading.summary
        assert shown.download("districts.csv") == english
    assert (escaped(said), len(set(said)) > 2) == ([], True)
    assert summary.startswith(f"4 {marked('regions, read alike')}")


def test_a_result_that_an_earlier_release_kept_as_text_still_opens(followed):
    kept = JOB.record(followed.state).result
    rows = [{"region": "North", "population": None, "problem": "Why not.", "notes": ["A note."]}]
    found = Districts.model_validate(
        {name: value for name, value in kept.items() if name not in ("warnings", "notes")}
        | {"rows": rows, "cautions": ["For all."]}
    )
    assert (together.note(found.rows[0], found), found.cautions) == ("Why not. A note.", ["For all."])
