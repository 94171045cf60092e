import json
import subprocess
import sys
from base64 import b64encode

import pytest

import epiheed
from epiheed.dashboard.pages.lessons.course import LESSONS, files
from epiheed.dashboard.pages.lessons.course.answers import Worked
from epiheed.dashboard.pages.lessons.own.actions import kept_lesson
from model_core.errors import InputError
from model_core.scenario import links
from tests.documents import SIR, town
from tests.pages.screens import Shown
from tests.papers import outbreak
from tests.servers import ROOT, environment

MORE_EDUCATION = "preset=us-2020&scale.psi=1.1"


def added(query, answer, question="How many?", to=None, explanation=""):
    form = json.dumps({"question": question, "answer": answer, "explanation": explanation})
    return Shown(f"lessons?{query}", ("my-lesson-add", form), kept=to and to.state.kept, folds=True)


def link_of(shown):
    (link,) = [n["props"]["data-value"] for n in shown.components if n["props"].get("data-do") == "copy"]
    return link.removeprefix("http://host/")


def answers(lesson):
    return [Worked(lesson)[step.answer].value for step in lesson.steps]


def test_a_student_gets_the_scenario_and_the_question_by_link_and_the_answer_is_computed():
    teacher = added(MORE_EDUCATION, "change.cumulative_deaths", "How far do <b>{deaths}</b> fall?", explanation="Why}")
    student = Shown(link_of(teacher))
    assert student.scenario == epiheed.load(MORE_EDUCATION)
    assert "How far do <b>{deaths}</b> fall?" in student.text("lesson-step")
    assert "178,000" not in student.text() + teacher.state.kept["prefer.lesson"]
    revealed = Shown(link_of(teacher), ("lesson-number", json.dumps({"guess": "10"}))).text("lesson-answer")
    assert "Answer: 38%" in revealed  # Iboi et al., Table 5: from 285,100 to 178,000
    assert "178,000 with the changes, and 286,000 in the baseline. That is a fall of 38%. Why}" in revealed


def test_totals_and_peaks_count_from_today_as_on_the_pages():
    query = "v=2&preset=covid-19&today=2027-04-01&set.c_m=0.3"
    shown = added(query, "peak_daily_cases", to=added(query, "cumulative_cases"))
    cases = outbreak.solve(epiheed.load(query).to_dict())["cumulative_cases"][90:]
    assert answers(kept_lesson(shown.state)) == pytest.approx(
        [cases[-1] - cases[0], max(cases[1:] - cases[:-1])], rel=1e-4
    )


def test_steps_of_different_models_go_through_a_file_a_presentation_and_removal():
    own = links.to_query(epiheed.load(town(SIR, set={"beta": 0.6})))
    teacher = added("preset=seir", "R_c", to=added(own, "change.R_c", to=added(MORE_EDUCATION, "cumulative_deaths")))
    assert answers(kept_lesson(teacher.state))[1:] == pytest.approx([0.5, 2])
    upload = ("lesson-file", b64encode(teacher.download("my-lesson.toml").content).decode())
    student = Shown("lessons?", upload, ("page", "present"), ("lesson.own", "2"), ("lesson-reveal", "1"))
    assert (student.state.page, student.scenario) == ("present", epiheed.load(own))
    assert "That is a rise of 50%" in student.text()
    left = kept_lesson(Shown("lessons?", ("my-lesson-remove", "2"), kept=teacher.state.kept).state)
    assert (list(left.runs), answers(left)[1]) == (["base1", "run1", "run3"], pytest.approx(2))


def test_a_lesson_from_a_file_can_be_worked_on_and_its_setting_stays_out_of_new_steps():
    upload = (
        "lesson-file",
        b64encode((ROOT / "epiheed/dashboard/pages/lessons/course/lessons/herd.toml").read_bytes()).decode(),
    )
    shown = added(links.to_query(epiheed.load(town(SIR))), "R_c", to=Shown("lessons?", upload, ("my-lesson-adopt", "")))
    assert answers(kept_lesson(shown.state)) == pytest.approx([*answers(LESSONS["herd"]), 2])


@pytest.mark.parametrize(
    ("query", "answer", "question", "cause"),
    [
        ("preset=sir", "R_c", " ", "Write the question first"),
        ("preset=sir", "change.R_c", "?", "not an answer that this scenario has"),
        ("preset=sir&initial.I=0&set.beta=1", "change.cumulative_infections", "?", "has no percentage"),
    ],
)
def test_a_step_that_has_no_question_or_no_answer_is_not_added(query, answer, question, cause):
    shown = added(query, answer, question)
    assert (cause in shown.refusals, shown.state.kept) == (True, {})


def test_a_fall_that_an_edited_file_turns_into_a_rise_has_its_sign():
    text = added("preset=sir&set.beta=0.3", "change.R_c").download("my-lesson.toml").content.decode()
    assert str(Worked(files.from_text(text.replace("beta = 0.3", "beta = 0.6")))["change1"]) == "−50%"


def test_a_stored_lesson_that_cannot_be_read_is_not_overwritten():
    shown = added("preset=sir", "R_c", to=Shown("lessons?", kept={"prefer.lesson": "{"}))
    assert (shown.state.kept, "cannot be read" in shown.text("my-lesson")) == ({"prefer.lesson": "{"}, True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            'of = "cumulative_cases" }',
            'of = "cumulative_case" }',
            r"Line \d+: figures.cases: .*Did you mean cumulative_cases",
        ),
        ('"R_c", on = 60', '"S_u", on = 600', "days 0 to 364"),
        ('"R_c", on = 60', '"R_c", on = 60, phase = 2', "phase must be 1 to 1"),
        ('series = "daily_cases"', 'series = "daily"', "not a series to chart"),
        ("immune = 0.93", "immune = 93", r"Line \d+: The immune share is 93"),
        ("It has {high_cases}", "It has {high_cases", r"Line \d+: .*brace with no partner"),
        ('run = "late"', 'run = "later"', r"(Line \d+: “later” is not a run.*){4}"),
        ("on = 60", "on = 1.5", "late_number.on: “1.5” is no whole day"),
        ("[[steps]]", "[[step]]", "Did you mean “steps”"),
        ("minutes =", "minuts =", "Did you mean “minutes”"),
        ("[runs]", '[reports]\nrun = "base"\nseries = "daily_deaths"\nseed = 1\n[runs]', "cannot travel in a link"),
    ],
)
def test_a_mistake_in_a_lessons_file_is_named_before_any_class_meets_it(old, new, cause):
    with pytest.raises(InputError, match=cause):
        files.from_text(
            (ROOT / "epiheed/dashboard/pages/lessons/course/lessons/herd.toml").read_text("utf-8").replace(old, new)
        )


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_a_shipped_lesson_passes_the_same_checks_and_survives_its_file(lesson):
    assert files.from_text(files.as_text(lesson), lesson.id) == lesson


def test_the_dashboard_offers_what_is_in_the_operators_folder(tmp_path):
    own = SIR.replace('"sir"', '"ours"')
    lesson = files.as_text(kept_lesson(added("preset=sir", "R_c").state)).replace('preset = "sir"', 'preset = "town"')
    for path, text in (("models/town.toml", own), ("lessons/first.toml", lesson)):
        (tmp_path / path).parent.mkdir()
        (tmp_path / path).write_text(text, "utf-8")
    show = "from tests.pages.screens import Shown; print(ascii(Shown('lessons?lesson=first&lesson.revealed=1').text()))"
    variables = environment({"EPIHEED_LIBRARY_DIR": str(tmp_path), "EPIHEED_CACHE_DIR": str(tmp_path / "cache")})
    assert "Answer: 2.00" in subprocess.check_output([sys.executable, "-c", show], cwd=ROOT, env=variables, text=True)
