import re

import plotly.graph_objects as go
import pytest

from epiheed.dashboard.pages.lessons.course import LESSONS, files
from epiheed.dashboard.pages.lessons.course.answers import worked
from epiheed.dashboard.pages.lessons.keys import link_to
from epiheed.words.language import speaking
from epiheed.words.text import plain
from tests.languages import made_up, marked
from tests.pages.screens import Shown

STEPS = [(lesson.id, number) for lesson in LESSONS.values() for number in range(1, len(lesson.steps) + 1)]


@pytest.mark.parametrize(("lesson", "number"), STEPS)
def test_a_step_sets_its_scenario_and_keeps_its_answer_until_the_reveal(lesson, number):
    work, step = worked(lesson), LESSONS[lesson].steps[number - 1]
    explanation = plain(work.filled(step.explanation))
    asked = Shown("lessons", (f"lesson.{lesson}", str(number)), folds=True)
    assert asked.scenario.to_dict() == work.run(step.run).scenario.to_dict()
    assert explanation not in asked.text()
    assert not step.answer or not re.search(rf"(?<![\d.]){re.escape(str(work[step.answer]))}", asked.text("page"))
    assert len(asked.results.cards) == step.chart.preview
    assert step.chart.page or all(len(figure["data"]) == 1 for figure in asked.figures)

    told = Shown(f"lessons?{asked.query}", ("lesson-reveal", ""), folds=True)
    assert explanation in told.text("lesson-answer")
    assert not told.text("lesson-scenario").strip()
    assert not re.search(r"\bnan\b|NaN|[{}]", told.text())
    assert len(told.results.cards) == (len(step.chart.runs) + bool(step.chart.baseline) if step.chart.page else 1)
    for figure in told.figures:
        go.Figure(figure)


def predicted(text):
    return Shown("lessons", ("lesson.education", "1"), ("lesson-number.x", f'{{"guess": "{text}"}}'))


@pytest.mark.parametrize("text", ["12,5", "12.5 %"])
def test_a_typed_prediction_is_shown_beside_the_answer(text):
    assert re.search(r"Answer: 67%\s+You predicted 12", predicted(text).text("lesson-answer"))


@pytest.mark.parametrize(("text", "cause"), [("lots", "is not a number"), ("-5", "no minus sign")])
def test_a_prediction_that_cannot_be_read_reveals_nothing(text, cause):
    shown = predicted(text)
    assert cause in shown.refusals
    assert "Answer:" not in shown.text()


@pytest.mark.parametrize(("choice", "verdict"), [("1", "You predicted “Masks”."), ("2", "You predicted that.")])
def test_a_choice_is_judged_and_the_next_step_starts_afresh(choice, verdict):
    shown = Shown("lessons", ("lesson.masks", "2"), ("lesson-choice", choice), ("lesson-reveal", ""))
    assert verdict in shown.text("lesson-answer")
    assert Shown(f"lessons?{shown.query}", ("lesson.masks", "3")).query.endswith("&lesson=masks&lesson.step=3")


def test_a_link_that_names_only_a_step_opens_its_scenario_and_any_other_keeps_its_own():
    assert Shown("lessons?lesson=masks&lesson.step=2").query == Shown("lessons", ("lesson.masks", "2")).query
    assert Shown("lessons?lesson=masks&scale.psi=1.1").scenario.factors == {"psi": 1.1}
    assert "no step 9" in Shown("lessons?lesson=masks&lesson.step=9").text("finding")


def test_a_scenario_of_your_own_is_drawn_too_and_leaves_the_answer_alone():
    shown = Shown("lessons", ("lesson.education", "1"), ("factor.psi", "1.3"), ("lesson-reveal", ""))
    assert "Answer: 67%" in shown.text("lesson-answer")
    assert "a scenario of your own" in shown.text("lesson-scenario")
    assert shown.figures[0]["data"][-1]["name"] == "Your scenario"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("lesson=mask", "is not a lesson"),
        ("lesson=masks&lesson.step=7", "there is no step 7"),
        ("lesson=masks&lesson.step=2&lesson.guess=3", "one of this step's 2 choices"),
    ],
)
def test_a_bad_link_says_what_is_wrong(query, cause):
    assert cause in Shown(f"lessons?{query}").text()


def test_the_welcome_leads_to_the_glossary_with_the_scenario_kept():
    shown = Shown("?scale.psi=1.1", ("lesson-list", "glossary"))
    assert "Campaign day" in shown.text("glossary")
    assert shown.scenario.factors == {"psi": 1.1}


def test_a_presented_step_hides_its_answer_goes_on_in_place_and_leaves_to_the_lesson():
    step = Shown("lessons", ("lesson.education", "1"), ("page", "present"))
    assert "By what percentage do deaths fall?" in step.text("stage")
    assert "67%" not in step.text()
    told = Shown(f"present?{step.query}", ("lesson-reveal", ""))
    assert "Answer: 67%" in told.text("stage")
    go.Figure(told.figures[0])
    later = Shown(f"present?{told.query}", ("lesson.masks", "2"), ("present-show.qr", ""))
    assert later.text("present-link").strip() == "http://host/lessons?lesson=masks&lesson.step=2"
    left = Shown(f"present?{later.query}", ("present-leave", ""), ("present-leave", ""))
    assert (left.answer["page"], left.query) == ("lessons", Shown("lessons", ("lesson.masks", "2")).query)


def test_from_explore_a_lessons_scenario_is_presented_with_the_sliders_that_it_moved():
    shown = Shown("lessons", ("lesson.masks", "2"), ("page", ""), ("page", "present"))
    assert shown.control("value.epsilon_s", "slider")["value"] == 0.5


def test_a_step_with_several_runs_opens_them_all_on_compare():
    told = Shown("lessons", ("lesson.education", "3"), ("lesson-reveal", ""))
    [link] = [node["props"]["href"] for node in told.components if node["props"].get("children") == "Open in Compare"]
    assert Shown(link.removeprefix("./")).text("finding").startswith("“First month” has the lowest")


def test_the_list_leads_back_to_the_scenario_that_was_brought_to_it():
    arrived = Shown("maps?scale.psi=1.3", ("page", "lessons"))
    assert not arrived.text("lesson-brought").strip()
    done = Shown(f"lessons?{arrived.query}", ("lesson.masks", "1"), ("lesson-list", ""), kept=arrived.answer["store"])
    assert "./maps?v=1&preset=us-2020&scale.psi=1.3" in [node["props"].get("href") for node in done.components]


@pytest.mark.parametrize(("text", "stored"), [("0,5", "0.005"), ("12,5\u00a0%", "0.125")])
def test_a_prediction_with_a_decimal_comma_is_stored_with_a_point(text, stored):
    with speaking(made_up()):
        assert predicted(text).state.view["lesson.guess"] == stored


def test_a_shipped_lesson_is_translated_and_a_teachers_copy_keeps_its_words_but_not_its_number_marks():
    lesson = LESSONS["stamina"]
    own = link_to("", files.checked(files.entries_of(lesson)))
    assert "Rc is 0.86, so the ring" in Shown(f"{link_to('', lesson)}&lesson.revealed=1").text("lesson-answer")
    with speaking(made_up()):
        shipped, copied = (Shown(f"{link}&lesson.revealed=1").text() for link in (link_to("", lesson), own))
    assert marked("is 0,86, so the ring") in shipped
    assert "Rc is 0,86, so the ring" in copied
    assert (marked(lesson.title) in shipped, lesson.title in copied) == (True, True)


def test_the_link_to_compare_differs_by_language_only_in_the_names_of_its_runs():
    def link():
        shown = Shown("lessons?lesson=masks&lesson.step=3&lesson.revealed=1")
        return next(href for n in shown.components if (href := n["props"].get("href", "")).startswith("./compare?"))

    english = link()
    with speaking(made_up()):
        in_its_words = link()
    assert in_its_words != english
    assert re.sub("name[:=][^;&]*", "", in_its_words) == re.sub("name[:=][^;&]*", "", english)


def test_the_glossary_follows_the_readers_alphabet():
    with speaking(made_up()):
        text = Shown("lessons?lesson=glossary").text("glossary")
    assert text.index(marked("Sobol index")) < text.index(marked("Compartment"))
