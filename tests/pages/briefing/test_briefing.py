import io
import re
import shlex
from datetime import datetime
from html import escape, unescape
from urllib.parse import quote

import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import epiheed
from epiheed.cli import commands
from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.ui import background
from epiheed.dashboard.pages.site.downloads import file_name
from epiheed.dashboard.views.briefing.files.drawing import drawing
from epiheed.dashboard.views.briefing.files.workbook import Sheet, workbook
from epiheed.dashboard.views.fit import keys as fit
from epiheed.dashboard.views.plan.charts import trade_off_figure
from epiheed.runtime.jobs import kinds
from epiheed.words.language import speaking
from epiheed.words.warnings import all_worded
from model_core.analysis import comparisons
from tests.documents import SIR, town
from tests.languages import CODE, escaped, made_up, marked
from tests.pages.screens import Shown

WAVE = "v=1&preset=us-2020-first-wave&scale.psi=1.1"
VIEW = "&map.x=nu&map.y=psi&map.day=30&table.vary=nu&table.by=-10,25&sens.samples=64&sens.vary=psi,nu&plan.limit=20000"


def book(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def test_the_report_stands_alone_and_has_the_finding_but_no_internal_name(tmp_path):
    text = epiheed.report("v=1&preset=us-2020&scale.psi=1.1", tmp_path / "a.html").read_text(encoding="utf-8")
    assert "With education rate +10%, there are 178,000 deaths" in text
    assert f"epiheed {epiheed.__version__}" in text
    assert re.findall(r'<h2 class="part">(.*?)<', text) == [
        *("The question", "The answer", "What was assumed", "How far to trust it"),
        *("What was changed", "The model's assumptions and limits", "Sources"),
    ]
    assert not re.search(r"<script|<button|<img|src=|url\(|@import|\bnan\b", text)
    words = re.sub(r"<style.*</style>|<a .*?</a>|<[^>]*>", " ", text, flags=re.DOTALL)
    assert not re.search(r"\w_\w|\b(psi|omega|None)\b", words)


def test_a_marker_halfway_along_both_axes_is_drawn_in_the_middle_of_the_plot():
    figure = trade_off_figure([(0, 0), (4, 1)], (2, 0.54), None, 1, {"range": [0, 4]}, ("Across", "Up"))
    _, plot = drawing(figure, "", 400, 200)
    box, dot = plot.find("svg").attrib, plot.find("circle").attrib
    assert float(dot["cx"]) == pytest.approx(float(box["x"]) + float(box["width"]) / 2)
    assert float(dot["cy"]) == pytest.approx(float(box["y"]) + float(box["height"]) / 2)


def test_the_workbook_has_real_dates_and_unrounded_numbers(tmp_path):
    sheets = book(epiheed.report("v=1&preset=us-2020&scale.psi=1.1", tmp_path / "a.xlsx").read_bytes())
    head, first, *_, last = sheets["Daily, scenario"].values
    assert first[0] == datetime(2020, 1, 22)
    assert last[head.index("Total deaths")] == pytest.approx(177716, abs=1)
    assert not [cell.value for sheet in sheets for cell in sheet[1] if "_" in (cell.value or "")]


@pytest.mark.parametrize("name", ["=1+1", "<b>a</b> \"b\" 'c' & 東京 مدينة x_y"])
def test_a_name_stays_text_in_the_page_chart_report_file_name_csv_and_workbook(name):
    other = comparisons.packed(epiheed.load(WAVE).replace(name=name))
    query = f"{WAVE}&name={quote(name)}&{comparisons.SLOTS[2]}={quote(other)}"
    shown = Shown(f"briefing?{query}")
    assert name in shown.text("finding")
    report = shown.download("briefing.html")
    text, written = report.content.decode(), escape(name, quote=False)
    assert f"<h1>{written}</h1>" in text
    assert f"</svg>{written}</span>" in text  # the chart's legend
    assert "<b>" not in text
    assert re.fullmatch(r"[\w-]+\.html", file_name(report))
    sheets = book(shown.download("briefing.xlsx").content)
    assert sheets["About"]["B2"].value == sheets["Compared inputs"]["D1"].value == name
    assert {cell.data_type for sheet in sheets for row in sheet for cell in row} <= {"s", "n", "d"}
    csv = pd.read_csv(io.BytesIO(Shown(f"compare?{query}").download("compared-outcomes.csv").content))
    assert csv.scenario.iloc[-1] == "'" * name.startswith("=") + name


@pytest.mark.parametrize("word", ["a\x01b\x0bc\ufffe", "😷" * 20], ids=["control characters", "emoji"])
def test_whatever_a_models_words_the_workbook_opens(word, tmp_path):
    entries = town(SIR)
    entries["model"]["words"] = {"infections": word}
    sheets = book(epiheed.report(entries, tmp_path / "a.xlsx").read_bytes())
    assert any(word[0] in name.partition(", ")[2] for name in sheets.sheetnames)
    assert sheets.worksheets[-1].max_row > 1


def test_each_sheet_gets_a_name_of_its_own_that_excel_allows():
    wanted = ["a\x00b", "A b", "a b 2", "[:]", "History", "x" + "😷" * 20, "Deaths\xa0: 5\xa0%"]
    names = book(workbook(Sheet(name, ["head"], []) for name in wanted)).sheetnames
    assert names == ["a b", "A b 2", "a b 2 2", "2", "History 2", "x" + "😷" * 13, "Deaths 5\xa0%"]


def test_a_fit_is_covered_only_once_there_is_one():
    start = Shown("fit?preset=us-2020-first-wave&fit.free=beta", ("data-practice", "")).state
    assert b"Fit to reported data" not in Shown(f"briefing?{WAVE}", kept=start.kept).download("briefing.html").content
    result = kinds.fit(fit.task_of(start), lambda *_: None)
    record = background.Record(question=staleness.digest(fit.evidence_of(start)), result=result)
    shown = Shown(f"briefing?{WAVE}", kept={**start.kept, fit.JOB.key: record.model_dump_json()})
    text = shown.download("briefing.html").content.decode()
    assert "The fitted model is off by about" in text
    assert "Use this scenario" not in text
    assert book(shown.download("briefing.xlsx").content)["Fit, estimates"]["B2"].value == pytest.approx(
        result["estimates"]["beta"]["value"]
    )


def test_a_link_with_a_slow_plan_has_it_worked_out_and_its_lines_run(tmp_path):
    query = f"{WAVE}&plan.ask=cheapest&plan.levers=psi&plan.costs=psi:500&plan.limit=20000"
    assert "What the mix costs" in epiheed.report(query, tmp_path / "a.html").read_text(encoding="utf-8")
    printed, plan = reproduced(Shown(f"briefing?{query}", folds=True), 5)
    assert pd.read_csv(io.StringIO(printed)).cost[0] == pytest.approx(plan.cost)


def reproduced(shown, number):
    """What the command prints, and what the Python lines leave in `result`."""
    ran = CliRunner().invoke(commands, shlex.split(shown.text(f"recipe-{number}-command"))[1:], catch_exceptions=False)
    assert ran.exit_code == 0, ran.output
    names = {}
    exec(shown.text(f"recipe-{number}-python"), names)
    return ran.stdout, names.get("result")


@pytest.mark.parametrize(
    ("number", "page", "column"), [(2, "maps", "R_c"), (3, "tables", "value"), (4, "sensitivity", "value")]
)
def test_the_command_and_the_python_lines_give_the_numbers_on_the_page(number, page, column):
    printed, result = reproduced(Shown(f"briefing?{WAVE}{VIEW}", folds=True), number)
    assert list(pd.read_csv(io.StringIO(printed))[column]) == pytest.approx(list(result[column]), nan_ok=True)
    card = Shown(f"{page}?{WAVE}{VIEW}").results.cards[0]
    if page == "tables":
        result = result[result.outcome == "cumulative_deaths"]
    assert list(result[column]) == pytest.approx(list(card.data()[column]), nan_ok=True)


def test_the_lines_for_the_scenario_the_plan_and_the_briefing_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = Shown(f"briefing?{WAVE}{VIEW}", folds=True)
    printed, days = reproduced(shown, 1)
    assert len(printed.splitlines()) == len(days) + 1 == shown.scenario.days + 2
    printed, plan = reproduced(shown, 5)
    assert pd.read_csv(io.StringIO(printed)).achieved[0] == pytest.approx(plan.achieved)
    assert plan.achieved == pytest.approx(20000, rel=0.01)
    reproduced(shown, 6)
    assert (tmp_path / "briefing.html").read_bytes() == shown.download("briefing.html").content
    assert "goal: 20,000" in (tmp_path / "briefing.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "file", "cause"),
    [(WAVE, "a.pdf", "must end in"), (WAVE, "no/a.html", "cannot be written"), (f"{WAVE}&map.x=no", "a.html", "map.x")],
)
def test_a_report_that_cannot_be_made_says_why(tmp_path, source, file, cause):
    with pytest.raises(epiheed.InputError, match=cause):
        epiheed.report(source, tmp_path / file)


@pytest.mark.parametrize("extension", ["html", "xlsx"])
def test_every_warning_of_a_plan_reaches_both_the_page_and_the_briefing(extension):
    query = "v=1&preset=us-2020&plan.limit=1000&plan.since=2020-06-01"
    page = Shown(f"plan?{query}")
    content = Shown(f"briefing?{query}").download(f"briefing.{extension}").content
    text = unescape(content.decode()) if extension == "html" else str([list(sheet.values) for sheet in book(content)])
    assert "The goal is lost before anything can change" in " ".join(all_worded(page.results.warnings))
    for warning in all_worded(page.results.warnings):
        assert warning in page.text()
        assert warning in text


@pytest.mark.parametrize(
    ("view", "add", "parts"),
    [
        ("", "", []),
        ("", "map, code", ["Map", "Commands and Python"]),
        ("&table.vary=nu", "", ["Percent changes"]),
        ("&table.vary=nu&briefing.table=0&briefing.charts=1", "", ["More charts"]),
    ],
)
def test_a_part_follows_the_first_page_only_if_it_is_asked_for(tmp_path, view, add, parts):
    text = epiheed.report(WAVE + view, tmp_path / "a.html", add=add).read_text(encoding="utf-8")
    assert re.findall(r'<h2 class="part">(.*?)<', text)[4:-3] == parts
    assert text.partition("How far to trust it")[0].count('class="drawn"') == 1


def test_the_preview_is_the_report():
    shown = Shown(f"briefing?{WAVE}", ("view.briefing.map", "1"))
    (preview,) = (node["props"] for node in shown.components if node["type"] == "Iframe")
    assert preview["srcDoc"] == shown.download("briefing.html").content.decode()
    assert "allow-scripts" not in preview["sandbox"]


def test_a_report_in_another_language_is_marked_as_such_and_says_once_who_translated_it():
    shown, note = Shown(f"briefing?{WAVE}&briefing.code=1"), "Translated from English by an AI model."
    english = shown.download("briefing.html").content.decode()
    with speaking(made_up()):
        other = shown.download("briefing.html").content.decode()
    assert (note in english, "--lang" in english, other.count(marked(note))) == (False, False, 1)
    assert 'counter(page) " of " counter(pages)' in english
    assert all(text in other for text in (f'<html lang="{CODE}"', f"--lang {CODE}", f'(page) "{marked(" of ")}" count'))


def test_a_workbook_in_another_language_has_its_words_and_the_same_numbers_and_dates():
    other = comparisons.packed(epiheed.load(WAVE).replace(population=345678912).scale(nu=1.5))
    shown = Shown(f"briefing?{WAVE}{VIEW}&{comparisons.SLOTS[2]}={quote(other)}")
    english = book(shown.download("briefing.xlsx").content)
    with speaking(made_up()):
        sheets = book(shown.download("briefing.xlsx").content)

    def figures(sheet):
        return [cell for row in sheet.values for cell in row if not isinstance(cell, str | None)]

    assert list(map(figures, sheets)) == list(map(figures, english))
    assert 345678912 in figures(sheets[marked("Compared inputs")])
    heads = [cell.value or "" for sheet in sheets for cell in sheet[1]]
    assert not escaped([*sheets.sheetnames, *heads], ("Rc", "Rt"))
