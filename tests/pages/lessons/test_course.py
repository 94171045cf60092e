"""The prose of a lesson is written once and its figures are computed, so each claim in it is held to them here."""

import re

import numpy as np
import pytest
from pydantic import ValidationError

from epiheed.dashboard.pages.lessons.course import GLOSSARY, LESSONS
from epiheed.dashboard.pages.lessons.course.answers import worked
from epiheed.dashboard.pages.lessons.course.schema import Lesson


class Figures:
    def __init__(self, lesson):
        self.work = worked(lesson)

    def __getattr__(self, name):
        return self.work[name.removesuffix("_day")].day if name.endswith("_day") else self.work[name].value

    @property
    def right(self):
        return [s.choices[self.work.right_choice(s)].label for s in self.work.lesson.steps if s.choices]


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_a_lesson_types_no_number_into_its_prose_and_uses_known_terms(lesson):
    assert not [text for text in lesson.prose if re.search(r"\d", text)]
    assert set(lesson.terms) <= set(GLOSSARY)
    assert 3 <= len(lesson.steps) <= 4


def test_the_prose_on_reproduction_numbers_is_true():
    f = Figures("reproduction")
    assert f.right == ["More than twice as many", "No, however long it runs"]
    assert f.first > f.later > 1 > f.settled == pytest.approx(0.6974, abs=1e-4)
    assert f.at_turn_day == f.turn_day < f.peak_day
    weak = f.work.run("weak")
    assert weak["R_t"][-1] < 1 < f.weak_settled
    assert weak["cumulative_infections"][-1] > weak.scenario.population / 2


def test_the_prose_on_education_is_true():
    f = Figures("education")
    assert f.cut == pytest.approx(1 - 44_400 / 132_000, abs=0.01)  # as the paper prints them
    assert f.cut > 3 * f.faster
    assert 0 < f.more_share - f.share < 0.05
    assert f.more_turn_day < f.turn_day
    base, more = f.work.run("base"), f.work.run("more")
    growing = slice(1, f.more_turn_day)
    assert (np.diff(base["daily_infections"][growing] / more["daily_infections"][growing]) > 0).all()
    assert f.right == ["The first month, when there are few cases"]
    assert f.early_cut > f.late_cut > 0
    assert base.peak("daily_deaths").date.month == 4
    assert base["protected_share"][70] > 0.5  # on 1 April


def test_the_prose_on_low_and_high_fatigue_is_true():
    f = Figures("stamina")
    assert f.right == ["Shrink", "No"]
    psi, start = -np.log(0.6) / 30, {"low": 0, "high": 0, "low_ahead": 0.8, "high_ahead": 0.8}
    for name, first in start.items():
        nu = np.log(2) / (7 * (26 if name.startswith("low") else 2))
        share = psi / (psi + nu) + (first - psi / (psi + nu)) * np.exp(-60 * (psi + nu))
        assert getattr(f, name) == pytest.approx(1.46 * (1 - 0.7 * share), rel=1e-3)
    assert f.at_first < 1 < f.high_ahead == pytest.approx(f.high, abs=0.02)
    assert (f.faster, f.high_cut < f.low_cut / 2) == (pytest.approx(0.2), True)
    assert f.high_cut * f.high_cases > f.low_cut * f.low_cases


def test_the_prose_on_fatigue_is_true():
    f = Figures("fatigue")
    assert f.right == ["More than double", "Shrinking"]
    assert f.autumn_share > f.last_share == pytest.approx(0.0249 / (0.0249 + 0.0461), abs=0.005)
    assert 0.9 < f.rested_number < 1 < f.last_number
    assert f.rested_deaths < f.deaths < f.tired_deaths
    assert f.work.run("rested")["daily_deaths"][-1] < f.daily / 3


def test_the_prose_on_masks_is_true():
    f = Figures("masks")
    assert f.right == ["Sensitization"]
    assert 0 < f.mask_cut < 0.05
    assert f.mask_number > 2
    assert f.mask_peak < f.peak
    assert f.mask_peak_day > f.peak_day
    care = f.work.run("care")
    assert care.control_number(care.periods[0], 120) < f.care_number < f.care_first
    assert care["protected_share"][0] == 0
    assert 2 * (f.mask_cut + f.care_cut) < f.both_cut == pytest.approx(0.98, abs=0.005)  # the paper's −98%


def test_the_prose_on_targeting_is_true():
    f = Figures("targeting")
    assert f.right == [
        "People not yet infected",
        "People just infected, not yet infectious",
        "Only people not yet infected",
    ]
    assert f.s < f.e < min(f.a, f.i)
    assert f.se < f.si < min(f.sa, 1.2 * f.se)
    assert f.work.run("base").segments[0].values["eta_s"] < 1
    assert f.s_first > f.infected_first
    assert f.s_later < f.infected_later


def test_the_prose_on_fitting_is_true():
    f = Figures("fitting")
    assert f.right == ["Double or more", "Those two, and a new fatigue rate from June"]
    assert f.spring_miss < 0.02
    spring, onward = f.work.fit("spring"), f.work.fit("onward")
    assert spring.scenario.parameters["beta"] == pytest.approx(0.8084, rel=0.03)  # which made the reports
    assert spring.scenario.parameters == onward.scenario.parameters
    assert spring.high[-1] < 1.2 * spring.low[-1]
    assert f.work.run("spring").peak("daily_deaths").date < spring.scenario.end
    assert f.work.run("onward")["daily_deaths"][-1] < 50
    assert f.reported > 1.5 * onward.high.sum()
    assert f.changed_miss < 0.15 < 0.3 < f.longer_miss


def test_the_prose_on_herd_immunity_is_true():
    f = Figures("herd")
    assert f.right == ["Less than a tenth as many"]
    assert f.immune < f.threshold == pytest.approx(1 - 1 / 12)
    assert f.threshold < f.high_immune < f.threshold + 0.02
    assert f.high_number < 1 < f.number
    assert f.work.run("high")["S_u"][-1] > 0.98 * f.work.run("high")["S_u"][0] > 2000
    assert f.late_cut > 0.8
    assert f.late_number == pytest.approx(f.number / 2)
    assert f.late_number < 1.1
    assert f.work.run("late")["S_u"][-1] > 0.75 * f.work.run("late")["S_u"][59]


def test_the_prose_on_concern_is_true():
    f = Figures("concern")
    assert f.right == ["Still many", "No, it is near one again"]
    assert f.work.run("base")["daily_cases"][172] < 1  # on 22 June
    concerned = f.work.run("concerned")
    assert concerned["S_u"][-1] > 0.75 * concerned.scenario.population
    assert concerned["R_t"][120:] == pytest.approx(1, abs=0.3)
    assert (f.late_number, f.masked_number) == pytest.approx((1, 1), abs=0.05)
    assert f.first_cut == pytest.approx(0.25)
    assert f.masked_last < 0.8 * f.own_last
    assert f.masked_cut > 0.2


def test_the_prose_on_cholera_is_true():
    f = Figures("water")
    assert f.cases == pytest.approx(f.dry_cases, rel=0.01)
    assert (f.peak < f.dry_peak, f.peak_day > f.dry_peak_day) == (True, True)
    assert 1 < f.soap_number < f.number == pytest.approx(2)
    assert f.work.run("soap")["daily_cases"].argmax() > f.peak_day
    assert f.work.run("soap")["water"].max() < f.work.run("base")["water"].max()
    assert (f.care_cut, f.care_cases) == (pytest.approx(0.45, abs=0.001), pytest.approx(f.cases, rel=0.002))
    assert f.right == ["About as many", "Care at once"]


def test_the_right_choice_follows_the_model_and_not_the_file():
    entries = LESSONS["reproduction"].model_dump()
    entries["runs"]["weak"]["scenario"] = {"set": {"omega": 0.99}}
    work = type(worked("reproduction"))(Lesson.model_validate(entries))
    assert work.right_choice(work.lesson.steps[2]) == 0


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ({"run": "bsae"}, "not a run of this lesson"),
        ({"explanation": "{nothing}"}, "not a figure of this lesson"),
        ({"answer": None}, "needs an `answer`"),
        ({"choices": [{"label": "a", "below": 2}, {"label": "b", "below": 1}, {"label": "c"}]}, "rising order"),
    ],
)
def test_a_mistake_in_a_file_is_named(mistake, cause):
    entries = LESSONS["reproduction"].model_dump()
    entries["steps"][0].update(mistake)
    with pytest.raises(ValidationError, match=cause):
        Lesson.model_validate(entries)


def test_what_the_lesson_on_chance_says_in_words_is_true():
    value = {name: worked("chance")[name].value for name in LESSONS["chance"].figures}
    assert 0 < value["faded"] == 20 - value["grew"] < 20
    assert value["middling"] < 0.05 < min(value["small"], value["large"])
    assert value["vaccinated"] < value["outbreak"] / 2
    assert abs(value["other_outbreak"] - value["outbreak"]) < abs(value["other_grew"] - value["grew"]) / 20 / 3
