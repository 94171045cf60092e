"""Every page in another language: nothing escapes translation, and no number, file or link changes with it."""

import io
import json
import re
from html import unescape

import openpyxl
import pytest
from typer.testing import CliRunner

import epiheed
from app import app
from epiheed.cli import commands
from epiheed.dashboard.pages.lessons.course import LESSONS
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.views import address
from epiheed.words.language import ENGLISH, LANGUAGES, named, speaking
from model_core.scenario import links
from tests import callbacks, outbreaks
from tests.languages import CITED, escaped, made_up, texts_of
from tests.pages.screens import Shown, track
from tests.pages.start.test_start import SHOW, upload

OPTIONS = links.to_query(epiheed.load(outbreaks.with_options() | {"options": []}), {"bands": "1"})
QUERIES = {
    "a first visit": "",
    "a campaign": OPTIONS,
    "a paper's setting": "v=1&preset=us-2020&scale.psi=1.1&change.1.start=2020-04-01&change.1.scale.nu=2",
    "a disease by chance": "v=2&preset=ebola&set.c=0.3&chance=1&chance.runs=200",
    "deaths with a caveat": "v=2&preset=measles&set.vaccination=0.01&chart=daily_deaths&bands=1",
    "a damaged link": "v=1&preset=rivers-2020&set.alpha_1=77&end=9&map.x=9",
}
LINK_KEYS = ("end", "set.alpha_1", "map.x", "psi", "not-found")
"""Messages name these as they are typed."""
PAGES = [page for page in registry.pages() if page != "evidence"]
ANSWERED = [
    ("answer.disease", "cholera"),
    ("answer.place", "Ж"),
    ("answer.population", "500 000"),
    upload(outbreaks.weekly_csv(outbreaks.WAVE[:12]), "new cases"),
    ("answer.cost", "0,5"),
    SHOW,
    ("add-option", ""),
]


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("case", QUERIES)
def test_no_word_escapes_translation_and_none_stays_for_the_next_reader(page, case):
    with speaking(made_up()):
        marked = list(texts_of(Shown(f"{page}?{QUERIES[case]}", folds=True)))
    english = " ".join(texts_of(Shown(f"{page}?{QUERIES[case]}", folds=True)))
    assert escaped(marked, (*CITED, *LINK_KEYS)) == []
    assert re.findall("[а-я\u202f]+", english) == []


@pytest.mark.parametrize("lesson", LESSONS)
def test_no_word_of_a_lesson_escapes_translation(lesson):
    with speaking(made_up()):
        for step in range(1, len(LESSONS[lesson].steps) + 1):
            shown = Shown(f"lessons?lesson={lesson}&lesson.step={step}&lesson.revealed=1", folds=True)
            assert escaped(texts_of(shown), CITED) == []


def test_evidence_says_in_the_readers_language_that_it_is_in_english():
    with speaking(named("fr")):
        shown = Shown("evidence")
    assert shown.text("page").strip().startswith("Cette page n’existe qu’en anglais")
    assert shown.text("finding") == Shown("evidence").text("finding")


@pytest.fixture(scope="module")
def answers():
    """The same steps, from a file to an answer with an option, in each language."""
    found = {}
    for code in ("en", "fr", "es"):
        with speaking(named(code)):
            found[code] = Shown(f"start?lang={code}", *ANSWERED, folds=True)
    return found


def test_the_same_steps_give_the_same_link_and_scenario_file_in_every_language(answers):
    assert {shown.refusals for shown in answers.values()} == {""}
    assert all(f"&lang={code}" in shown.query for code, shown in answers.items())
    assert len({shown.query.replace(f"&lang={code}", "") for code, shown in answers.items()}) == 1
    assert len({shown.state.whole_scenario.model_dump_json() for shown in answers.values()}) == 1
    assert answers["fr"].scenario.campaigns[0].cost == 0.5


@pytest.mark.parametrize("page", ["", "maps", "tables", "compare", "plan", "fit", "model", "evidence"])
def test_the_curves_and_the_files_for_programs_are_the_same_in_every_language(answers, page):
    curves, files = [], []
    for code, answered in answers.items():
        with speaking(named(code)):
            shown = Shown(f"{page}?{answered.query}", folds=True, kept=answered.state.kept)
            curves.append([trace.get("y") for figure in shown.figures for trace in figure["data"]])
            offered = [n["props"]["data-value"] for n in shown.components if n["props"].get("data-do") == "download"]
            downloads = (shown.download(name) for name in offered)
            files.append([file.content for file in downloads if file.extension in ("csv", "json", "toml", "xml")])
    numbers = [[ys for ys in each if not (ys and isinstance(ys, list) and isinstance(ys[0], str))] for each in curves]
    assert numbers[0] == numbers[1] == numbers[2]
    assert files[0] == files[1] == files[2]
    assert files[0]


def test_the_answer_has_the_same_figures_in_every_language(answers):
    def figures(text):
        return sorted(re.findall(r"\d+", re.sub(r"(?<=\d)[.,\u202f](?=\d)", "", text)))

    english, french, spanish = (figures(shown.text("finding")) for shown in answers.values())
    assert english == french == spanish
    assert len(english) > 4


def test_what_the_tab_kept_in_one_language_is_drawn_in_the_next(answers):
    for page in ("", "start", "fit", "update"):
        with speaking(made_up()):
            shown = Shown(f"{page}?{answers['en'].query}", folds=True, kept=answers["en"].state.kept)
        assert escaped(texts_of(shown), (*CITED, "town.csv", "new cases", "date")) == []


@pytest.mark.parametrize(
    ("query", "slider"), [("v=1&preset=us-2020-first-wave", "value.psi"), (OPTIONS, "campaign.own.0.audience")]
)
def test_every_frame_of_a_drag_is_translated_and_has_the_languages_numbers(query, slider):
    with speaking(made_up()):
        columns = track(f"?{query}", slider)["texts"].values()
        texts = json.dumps([text for column in columns for text in column if text], ensure_ascii=False)
    assert escaped([texts], ("change", "better", "worse", "sub")) == []
    assert not re.search(r"\d\.\d", texts)


def test_the_briefing_and_the_workbook_are_translated_and_hold_the_same_numbers(answers, tmp_path, monkeypatch):
    monkeypatch.setitem(LANGUAGES, "bg", made_up())
    scenario = answers["en"].state.whole_scenario
    report = epiheed.report(scenario, tmp_path / "a.html", add="charts,table,map", lang="bg").read_text("utf-8")
    assert '<html lang="bg"' in report
    text = re.sub(r"<(style|script|code|pre)\b.*?</\1>", "", report, flags=re.DOTALL)
    assert escaped(map(unescape, re.split("<[^>]*>", text)), (*CITED, "psi")) == []

    def cells(code):
        file = epiheed.report(scenario, tmp_path / "a.xlsx", lang=code)
        book = openpyxl.load_workbook(io.BytesIO(file.read_bytes()))
        return [book.sheetnames, *(row for sheet in book for row in sheet.iter_rows(values_only=True))]

    english, marked = ([cell for row in cells(code) for cell in row] for code in ("en", "bg"))
    assert [c for c in english if isinstance(c, int | float)] == [c for c in marked if isinstance(c, int | float)]
    assert escaped([cell for cell in marked if isinstance(cell, str)], (*CITED, "psi")) == []


@pytest.mark.parametrize(
    ("path", "browser", "expected"),
    [
        ("/", "", "en"),
        ("/", "fr-CD,fr;q=0.9,en;q=0.8", "fr"),
        ("/maps", "de,es-419;q=0.7,en;q=0.3", "es"),
        ("/", "fr;q=0,de", "en"),
        ("/?v=1&lang=es", "fr", "es"),
        ("/?v=1&amp;lang=es.", "fr", "es"),
        ("/?lang=FR-ca", "es", "fr"),
        ("/?lang=en", "fr", "en"),
        ("/?lang=de", "fr", "fr"),
    ],
)
def test_the_link_chooses_the_language_and_otherwise_the_browser_does(path, browser, expected):
    response = app.server.test_client().get(path, headers={"Accept-Language": browser})
    assert f'<html lang="{expected}">' in response.text
    assert "Accept-Language" in response.vary


def test_one_server_gives_each_reader_their_own_language_and_tells_caches_so():
    client = app.server.test_client()
    server = callbacks.through(client)
    for code, word in (("fr", "Cartes"), ("en", "Maps"), ("es", "Mapas"), ("fr", "Cartes")):
        header = client.get("/_dash-layout", headers={"Accept-Language": code})
        assert (f'"{word}"' in header.text, "Accept-Language" in header.vary) == (True, True)
        answer = server.ask("page", {"page": "maps", "query": f"v=1&lang={code}"}).answer
        assert (answer["title"].split()[0], answer["query"].split("&")[-1]) == (word, f"lang={code}")


def test_a_language_that_there_is_not_is_named_and_a_language_alone_is_a_first_visit():
    assert "“de” is not a language that epiheed has. Choose from en, es, fr." in Shown("?lang=de").text("link-problems")
    assert Shown("?lang=fr").scenario == Shown("?").scenario
    assert "lang=fr" in Shown("maps?v=1&map.day=5&lang=fr", ("clear-view", "")).query


def test_a_number_in_a_link_means_the_same_to_every_reader():
    query = "v=3&preset=measles&population=21,492&cost=1,500&chance.runs=2,000&set.psi=1,250"
    query += "&campaigns=c_m,visits,0.5,2027-02-01,2027-02-28,cost:1.125"
    for one in (ENGLISH, named("fr"), named("es")):
        with speaking(one):
            state, problems = address.read("", query, registry.view_keys())
            views = [state[registry.view_keys()[key]] for key in ("cost", "chance.runs")]
        scenario = state.scenario
        assert (problems, views) == ([], [1.5, 2000])
        assert (scenario.population, scenario.values["psi"], scenario.campaigns[0].cost) == (21_492, 1.25, 1.125)


def test_the_command_writes_a_briefing_in_the_language_of_its_flag_or_else_of_its_link(tmp_path):
    def written(link, *flags):
        result = CliRunner().invoke(commands, ["report", link, "-o", str(tmp_path / "a.html"), *flags])
        return result.exception or re.search('<html lang="(..)"', (tmp_path / "a.html").read_text("utf-8"))[1]

    link = "v=2&preset=measles"
    found = [written(link), written(f"{link}&lang=es"), written(f"{link}&lang=es", "--lang", "fr")]
    assert found == ["en", "es", "fr"]
    assert "Choose from en, es, fr." in str(written(link, "--lang", "de"))
