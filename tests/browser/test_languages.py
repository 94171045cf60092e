import re

import pytest

import epiheed
from epiheed.words.language import named, speaking
from epiheed.words.templates import say, translated
from scripts import catalogues
from tests import languages
from tests.browser.test_my_outbreak import fits_a_sheet
from tests.servers import ROOT, running_server

CASES = ROOT / "docs/guide/example-cases.csv"
PHONE, DESK = {"width": 390, "height": 844}, {"width": 1366, "height": 768}
ENGLISH = re.compile(r"\b(the|and|with|from|of|to|is|by|would|cases|deaths|weeks?|Jan|Feb|Apr|May|Jun|Jul)\b")
FROM_THE_FILE = ("example-cases.csv", "week ending", "new cases")

WORDS = """() => [
    document.title,
    ...document.body.innerText.split("\\n"),
    ...[...document.querySelectorAll("svg text")].map((text) => text.textContent),
    ...[...document.querySelectorAll("input[type=text]")].map((box) => box.value),
    ...["aria-label", "aria-valuetext", "placeholder", "title"].flatMap((name) =>
        [...document.querySelectorAll(`[${name}]`)].map((element) => element.getAttribute(name))),
]"""
CUT_OFF = """() => {
    const isSeen = (element) => element.checkVisibility() && element.getBoundingClientRect().width > 2;
    const clips = (element) => element.matches("input, button") || getComputedStyle(element).overflowX === "hidden";
    const overflows = (element) => element.clientWidth && element.scrollWidth > element.clientWidth + 1;
    const isTiny = (element) => element.matches("input") && parseFloat(getComputedStyle(element).fontSize) < 11;
    const boxes = [...document.querySelectorAll("body :not(svg *, [type=checkbox])")]
        .filter((element) => isSeen(element) && (element.value || element.placeholder || element.textContent))
        .filter((element) => (clips(element) && overflows(element)) || isTiny(element));
    const labels = [...document.querySelectorAll("svg.main-svg text")].filter((text) => {
        const [own, chart] = [text, text.closest("svg")].map((element) => element.getBoundingClientRect());
        return own.width && (own.left < chart.left - 1 || own.right > chart.right + 1);
    });
    const page = document.documentElement.scrollWidth > innerWidth ? ["the page"] : [];
    return [...page, ...[...boxes, ...labels].map((element) => element.value || element.textContent || element.id)];
}"""


@pytest.fixture(scope="module")
def polyglot(tmp_path_factory):
    """A server that has the made-up language too, as an operator would add one."""
    library = tmp_path_factory.mktemp("library")
    catalogues.write(languages.made_up_catalogue(), library / "locales" / languages.CODE / "LC_MESSAGES/epiheed.po")
    with running_server({"EPIHEED_WORKERS": "1", "EPIHEED_LIBRARY_DIR": str(library)}) as running:
        yield running


def english_in(user, code):
    texts = user.page.evaluate(WORDS)
    if code == languages.CODE:
        return languages.escaped(texts, (*languages.CITED, *FROM_THE_FILE, "BG"))
    own = re.compile("|".join(map(re.escape, (*languages.CITED, *FROM_THE_FILE))))
    return [text for text in texts if ENGLISH.search(own.sub("", text))]


def check(user, code):
    assert english_in(user, code) == []
    for size in (PHONE, DESK) if code != languages.CODE else ():
        user.page.set_viewport_size(size)
        user.page.wait_for_timeout(400)  # Plotly follows a new size a moment later
        assert user.settle().page.evaluate(CUT_OFF) == []


@pytest.mark.parametrize(("code", "browser_language"), [("fr", "fr-CD"), ("es", "es-419"), (languages.CODE, "bg")])
def test_a_file_becomes_a_printed_memo_with_no_english_and_nothing_cut_off(visitor, polyglot, code, browser_language):
    user = visitor(polyglot.url, locale=browser_language)
    user.page.add_init_script("window.print = () => (top.printed = document.documentElement.outerHTML)")
    with speaking(languages.made_up() if code == languages.CODE else named(code)):
        user.open("start").press(translated("Measles (85% vaccinated)").partition(" (")[0])
        user.type(say("Name of the place"), "Ж")
        user.type(say("People who live there"), "21 492")
        user.type(say("Share vaccinated"), "80,5")
        user.upload(say("Upload a file"), CASES)
        user.type(say("Cost for each contact"), "0,5")
        check(user, code)
        user.press(say("Show the answer"))
        user.press(say("Add an option"))
        check(user, code)
        scenario = epiheed.load(user.page.url)
        assert (scenario.population, scenario.campaigns[0].cost) == (21_492, 0.5)

        before = user.finding
        user.grab(say("Audience"))(30)
        user.until(lambda: user.finding != before)
        assert english_in(user, code) == []
        assert not re.search(r"\d\.\d|\d,\d{3}\b", user.text("#finding"))
        user.release()

        user.visit(say("Briefing"))
        check(user, code)
        user.press(say("Print the memo"))
    user.page.wait_for_function("() => window.printed")
    printed = user.page.evaluate("printed")
    user.page.goto("about:blank")
    user.page.set_content(printed)
    assert (user.page.get_attribute("html", "lang"), fits_a_sheet(user)) == (code, True)
    assert english_in(user, code) == []
    assert user.page.pdf(format="A4").count(b"/Type /Page\n") == 1


def test_the_switch_overrides_the_browser_and_the_link_carries_its_choice(user):
    user.open("?v=1&preset=us-2020-first-wave&set.psi=0.03")
    user.page.locator(".languages summary").click()
    assert "model-made" in user.text(".languages")
    with user.page.expect_event("load"):
        user.page.get_by_role("button", name="Français").click()
    user.settle().visit("Tableaux")
    assert (user.keys["lang"], user.keys["set.psi"]) == ("fr", "0.03")
    user.press("Copier le lien")
    assert "Lien copié" in user.messages
    assert "lang=fr" in user.page.evaluate("navigator.clipboard.readText()")
    user.back()
    with user.page.expect_event("load"):
        user.page.evaluate("history.back()")
    assert ("lang" in user.settle().keys, user.finding.split()[0]) == (False, "With")
