"""Chromium stands in for older browsers, with what they lack taken away."""

from tests.browser.test_drag import EDUCATION, WAVE, moved
from tests.servers import ROOT

CASES = ROOT / "docs/guide/example-cases.csv"
LIKE_THE_OLDEST = """
    delete String.prototype.toWellFormed;
    delete Array.prototype.findLast;
    delete window.DecompressionStream;
    for (const name of Object.keys(Element.prototype)) if (name.startsWith("aria")) delete Element.prototype[name];
"""
NOTE_CLICKS = """() => {
    const { click } = HTMLElement.prototype;
    window.clicked = [];
    HTMLElement.prototype.click = function () {
        clicked.push([this.localName, this.isConnected]);
        click.call(this);
    };
}"""


def test_in_the_oldest_browsers_a_drag_shows_frames_and_an_upload_outlasts_it(user):
    user.page.add_init_script(LIKE_THE_OLDEST)
    user.open(f"fit?{WAVE}")
    user.upload("Upload a file", CASES)
    user.visit("Explore")
    assert user.text("nav [aria-current=page]") == "Explore"
    moved(user, user.grab(EDUCATION), -4)
    user.until(lambda: user.page.locator("#main-chart [data-played]").count())
    user.release()
    assert "set.psi" in user.keys
    user.visit("Fit")
    assert CASES.name in user.text("#page")


def test_half_a_surrogate_pair_in_storage_does_not_stop_the_page(user):
    user.page.add_init_script(LIKE_THE_OLDEST + 'localStorage["epiheed.saved.1"] = String.fromCharCode(0xd800);')
    assert "A saved scenario cannot be opened" in user.open("compare").text("#saved")


def test_a_fault_in_the_scripts_is_shown_and_logged_and_not_taken_for_empty_storage(user):
    user.open("compare")
    user.page.evaluate("""() => {
        const { fromEntries } = Object;
        Object.fromEntries = () => ((Object.fromEntries = fromEntries), null.missing);
        dispatchEvent(new StorageEvent("storage", { key: "epiheed.saved.1" }));
    }""")
    assert "The page failed in this browser (TypeError" in user.settle().messages
    assert "missing" in user.errors.pop()
    user.press("Try again")
    assert user.messages == ""


def test_the_file_input_and_a_downloads_link_are_in_the_page_when_clicked(user):
    user.open(f"fit?{WAVE}")
    user.page.evaluate(NOTE_CLICKS)
    user.upload("Upload a file", CASES)
    user.visit("Explore")
    user.download("Download PNG")
    assert user.page.evaluate("clicked") == [["input", True], ["a", True]]


def test_only_a_browser_that_is_too_old_is_told_so_and_that_takes_no_script(visitor):
    def without_dvh(route):
        response = route.fetch()
        route.fulfill(response=response, body=response.text().replace("1dvh", "1unknown"))

    reader = visitor(java_script_enabled=False, locale="fr")
    reader.page.goto(reader.url)
    notice = reader.page.get_by_text("Ce navigateur est trop ancien")
    assert (notice.count(), notice.is_visible()) == (1, False)
    reader.page.route(reader.url, without_dvh)
    reader.page.reload()
    assert notice.is_visible()
