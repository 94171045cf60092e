import html
import io
import re

import openpyxl
import pytest

import epiheed
from tests import outbreaks
from tests.model_core.planning.test_options import MASKS, VISITS
from tests.pages.explore.test_options import BUDGET, MINE, address
from tests.pages.screens import Shown, two_digits
from tests.pages.start.test_start import MEASLES, SHOW, TOWN, upload
from tests.papers.campaigns import CHECKED

TRICKY = "=HYPERLINK(1) <b>R_c</b> {0} &amp;"


def first_page(shown):
    report = shown.download("briefing.html").content.decode()
    return report.partition('class="first-page"')[2].partition('class="signature"')[0]


def in_words(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup.partition(">")[2])).split())


def summary_sheet(shown):
    return openpyxl.load_workbook(io.BytesIO(shown.download("briefing.xlsx").content))["Summary"]


def test_it_opens_with_the_totals_of_the_file_also_from_a_link_alone():
    text = outbreaks.town_csv()
    answer = Shown("start?", *TOWN, upload(text), upload(text, "total deaths", "2"), SHOW)
    cases, deaths = (int(cell) for cell in text.splitlines()[-1].split(",")[-2:])
    said = in_words(first_page(Shown(f"briefing?{answer.query}")))
    assert said.startswith(f"COVID-19 in Marlow Reported by 30 Jun 2025: {cases:,} cases and {deaths:,} deaths.")
    assert re.search(r"would also avert about \d+ deaths \(\d+ to \d+\)", said)


def test_the_cases_so_far_that_were_typed_open_the_memo_and_fill_in_the_form_but_a_models_own_count_never_does():
    sent = Shown("start?", *MEASLES, ("answer.vaccinated", "80"), SHOW)
    assert "Reported by 5 Mar 2025: 40 cases." in in_words(first_page(Shown(f"briefing?{sent.query}")))
    assert Shown(f"start?{sent.query}").control("answer.cases", "box")["value"] == "40"
    assert Shown(f"start?{sent.query}", SHOW).scenario == sent.scenario
    assert "Reported" not in in_words(first_page(Shown(address(MINE, "briefing"))))


def test_it_has_the_decision_in_order_and_each_cost_for_a_case_has_its_range():
    shown = Shown(address(MINE, "briefing", BUDGET), ("note", " Radio first. "))
    page, table = first_page(shown), epiheed.compare(MINE, 300_000)
    headings = ["The question", "Recommendation", "The answer", "What was assumed", "How far to trust it"]
    assert (re.findall("<h2.*?>(.*?)</h2>", page), page.count('class="drawn"')) == (headings, 1)
    assert "With 300,000 to spend, which option would avert the most cases" in in_words(page)
    assert Shown(address(MINE, view=BUDGET)).results.finding.sentence in in_words(page)
    for row in table.itertuples():
        each, low, high = (two_digits(row.cost / count) for count in (row.averted, row.high, row.low))
        assert f"{each} ({low} to {high})" in in_words(page)
    assert shown.scenario.note == "Radio first."


def test_the_workbook_opens_with_the_options_unrounded():
    rows = {row[0]: row[2:] for row in summary_sheet(Shown(address(MINE, "briefing", BUDGET))).values}
    for name, row in zip(
        ("Your campaign", "Radio", "Best mix"), epiheed.compare(MINE, 300_000).itertuples(), strict=True
    ):
        assert rows[name] == pytest.approx((row.cost, row.averted, row.low, row.high))


def test_a_note_and_an_options_name_stay_text_in_the_memo_and_the_workbook():
    entries = CHECKED | {"campaigns": [VISITS], "options": [{"name": TRICKY, "campaigns": [MASKS]}]}
    shown = Shown(address(entries, "briefing"), ("note", f"{TRICKY}\nA second line"), ("view.chosen", TRICKY))
    report = shown.download("briefing.html").content.decode()
    assert ("<b>R" in report, "R<sub>c</sub>&lt;" in report) == (False, False)
    assert f"Recommendation {TRICKY} A second line The answer Under these assumptions, “{TRICKY}”" in in_words(
        first_page(shown)
    )
    cells = [cell for row in summary_sheet(shown).iter_rows() for cell in row if str(cell.value).startswith("=")]
    assert [(cell.value, cell.data_type) for cell in cells] == [(f"{TRICKY}\nA second line", "s"), (TRICKY, "s")]


def test_a_note_that_is_too_long_is_refused_and_stays_in_its_box():
    shown = Shown(address(MINE, "briefing"), ("note", "a" * 601))
    assert "601 characters. The memo has room for 600" in shown.refusals
    assert (shown.scenario.note, shown.control("note", "box")["value"]) == ("", "a" * 601)
