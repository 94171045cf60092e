"""Whatever was done on the way, My outbreak answers for the form as it stands."""

import random

import pytest

import epiheed
from tests import outbreaks
from tests.pages.screens import Shown
from tests.pages.start.test_inputs import DEATHS, NEWER, OLDER, upload
from tests.pages.start.test_start import SHOW

BOTH = "date,new cases,deaths\n" + "".join(f"{row},{n % 3}\n" for n, row in enumerate(OLDER.splitlines()[1:]))
FILES = {"older": OLDER, "newer": NEWER, "both": BOTH}
DISEASES = {"COVID-19": "covid-19", "Measles": "measles", "Ebola": "ebola"}


def given(user, button, text, folder):
    (file := folder / "reports.csv").write_text(text)
    user.upload(button, file)
    while (choice := user.page.get_by_label("only rise")).count():
        choice.first.click()
        user.page.get_by_role("option", name="New each time").click()
        user.settle()


class Walk:
    """Drives the page, and keeps its own account of what the form should hold."""

    def __init__(self, user, folder, seed):
        self.user, self.folder, self.random = user, folder, random.Random(seed)
        self.disease, self.vaccinated, self.audience, self.file, self.has_deaths = "covid-19", {}, "50", None, False

    def upload(self):
        self.file, self.has_deaths = self.random.choice([name for name in FILES if name != self.file]), False
        given(self.user, "Upload a", FILES[self.file], self.folder)

    def add_deaths(self):
        if self.file in ("older", "newer") and not self.has_deaths:
            given(self.user, "Add deaths from a second file", DEATHS, self.folder)
            self.has_deaths = True

    def remove(self):
        for _ in range(bool(self.file) + self.has_deaths):
            self.user.press("Remove reports.csv")
        self.file, self.has_deaths = None, False

    def change_disease(self):
        label = self.random.choice(list(DISEASES))
        self.user.press(label)
        self.disease = DISEASES[label]

    def type(self):
        self.vaccinated[self.disease], self.audience = (str(self.random.randrange(5, 60)) for _ in range(2))
        self.user.type("Share vaccinated", self.vaccinated[self.disease])
        self.user.type("Audience", self.audience)

    def reload(self):
        self.user.page.reload()
        self.user.settle()

    def answer_and_go_back(self):
        self.user.press("Show the answer")
        assert (self.user.messages, epiheed.load(self.user.page.url)) == ("", self.afresh())
        assert "out of date" not in self.user.text("#page")
        self.random.choice([self.user.back, lambda: self.user.visit("My outbreak")])()

    def afresh(self):
        boxes = {"disease": self.disease, "population": "400000", "cases": "30", "audience": self.audience}
        boxes["vaccinated"] = self.vaccinated.get(self.disease, "")
        files = [upload(FILES[self.file], "1", column="new cases")] if self.file else []
        if self.file == "both" or self.has_deaths:
            files.append(upload(DEATHS if self.has_deaths else BOTH, "2", column="deaths", adds="deaths"))
        return Shown("start?", *((f"answer.{name}", text) for name, text in boxes.items()), *files, SHOW).scenario


@pytest.mark.parametrize("seed", range(2))
def test_after_any_walk_the_answer_is_that_of_the_same_form_filled_in_afresh(user, tmp_path, seed):
    user.open("start").press("COVID-19")
    user.type("People who live there", "400000")
    user.type("Cases so far", "30")
    walk = Walk(user, tmp_path, seed)
    steps = [*[walk.upload] * 3, *[walk.add_deaths, walk.change_disease] * 2, walk.remove, walk.type, walk.reload]
    steps += [walk.answer_and_go_back] * 4
    for step in [*walk.random.sample(steps, len(steps)), walk.answer_and_go_back]:
        step()


def test_a_file_that_was_saved_again_can_still_be_read_in_another_way_and_its_deaths_follow(user, tmp_path):
    (file := tmp_path / "weeks.csv").write_text("Year,Epi week,Cases,Deaths\n2026,1,9,2\n2026,2,4,1\n")
    user.open("start").upload("Upload a file", file)
    file.write_text("saved again, with more in it than before")
    user.page.locator("button.preview", has_text="ISO weeks").click()
    user.until(lambda: user.text("#files").count("4 Jan to 11 Jan 2026") == 2)
    user.unfold("Change how it is read")
    user.choose("Weeks are", "MMWR")
    user.until(lambda: "3 deaths, in the weeks ending 10 Jan to 17 Jan 2026" in user.text("#files"))
    assert not user.messages


def test_a_file_of_cases_is_not_added_as_deaths(user, tmp_path):
    given(user.open("start"), "Upload a file", NEWER, tmp_path)
    given(user, "Add deaths from a second file", OLDER, tmp_path)
    assert "No deaths were found" in user.messages
    assert user.page.locator("#files .loaded").count() == 1
    user.errors.clear()  # the browser logs the refused request


def test_an_audience_that_is_refused_as_the_button_is_pressed_stops_the_answer(user):
    user.open("start").type("People who live there", "400000")
    user.type("Cases so far", "30")
    user.field("Audience").fill("150")
    user.press("Show the answer")
    assert "/start" in user.page.url
    assert user.field("Audience").input_value() == "150"
    assert "must be from 0% to 100%" in user.messages


def test_the_buttons_in_the_forms_notices_do_what_they_say(user, tmp_path):
    user.open("start").type("People who live there", "400000")
    given(user, "Upload a file", NEWER, tmp_path)
    user.type("Today is", "2025-06-02")
    user.press("Use them all")
    user.press("Show the answer")
    answer = epiheed.load(user.page.url)
    assert answer.today == outbreaks.LAST_REPORT
    user.unfold("Behaviour and uncertainty")
    user.drag("Masks", 60)
    user.visit("My outbreak")
    assert "wearing masks" in user.text("#carried")
    user.press("Leave these out")
    user.press("Show the answer")
    assert epiheed.load(user.page.url) == answer
