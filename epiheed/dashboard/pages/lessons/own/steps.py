"""Adds a scenario to a lesson as a step, and takes one out. The lesson says what to read, and never holds a result.

A step's prose is written in the language that the teacher is using, as the question is.
"""

from collections.abc import Mapping
from itertools import count
from typing import Any

from epiheed.dashboard.components.state import one_of
from epiheed.dashboard.pages.lessons.course import files
from epiheed.dashboard.pages.lessons.course.answers import Worked
from epiheed.dashboard.pages.lessons.course.schema import MOST_STEPS, Lesson, blanks_in
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import label_of, labels_of
from epiheed.words.templates import Sentence, say
from model_core.analysis import outcomes
from model_core.errors import InputError
from model_core.scenario import Scenario, link_keys

UNTITLED = Sentence("My lesson")
_CHANGE = "change."


def answers_for(scenario: Scenario) -> dict[str, str]:
    """What a step can ask for: each outcome, and with an intervention its change from the baseline."""
    model = scenario.declaration
    labels = labels_of(model, list(dict.fromkeys((*model.key_figures, *outcomes.names(model)))))
    changes = {
        _CHANGE + name: say("{outcome}: percent change from the baseline", outcome=label)
        for name, label in labels.items()
    }
    return (changes if scenario.has_intervention else {}) | labels


def with_step(lesson: Lesson | None, scenario: Scenario, question: str, asked: str, explanation: str) -> Lesson:
    if lesson and len(lesson.steps) == MOST_STEPS:
        raise InputError(
            say(
                "A lesson has at most {most} steps. Remove one, or save this lesson and start another.", most=MOST_STEPS
            )
        )
    entries = _standing_alone(lesson)
    outcome = one_of(asked, answers_for(scenario), say("an answer that this scenario has")).removeprefix(_CHANGE)
    taken = {*entries["runs"], *entries["figures"]}
    number = next(n for n in count(1) if taken.isdisjoint(f"{kind}{n}" for kind in ("run", "base", "change")))
    run, base, change = (f"{kind}{number}" for kind in ("run", "base", "change"))
    reading, series = _reading(scenario, outcome)
    what, when = label_of(scenario.declaration, outcome), _when(scenario, outcome)
    setup, found = _as_prose(_described(scenario)), Sentence("{outcome} {when}: {figure}.")
    chart: dict[str, Any] = {"series": series, "runs": [run]}
    if scenario.has_intervention:
        entries["runs"][base] = {"label": say("Baseline"), "scenario": _entries(scenario.baseline)}
        entries["figures"][base] = {"run": base, **reading}
        chart |= {"baseline": base, "preview": True}
        found = Sentence("{outcome} {when}: {figure} with the changes, and {baseline} in the baseline.")
    told = [found(outcome=_as_prose(what), when=_as_prose(when), figure=f"{{{run}}}", baseline=f"{{{base}}}")]
    entries["runs"][run] = {"label": say("Scenario"), "scenario": _entries(scenario)}
    entries["figures"][run] = {"run": run, **reading}
    step = {"title": what, "run": run, "setup": setup, "question": _as_prose(question), "answer": run, "chart": chart}
    if asked.startswith(_CHANGE):
        work = Worked(files.checked(entries | {"steps": [step | {"explanation": ""}]}))
        falls = work[run].value <= work[base].value
        entries["figures"][change] = {"run": run, **reading, "against": base, "by": "cut" if falls else "rise"}
        step["answer"] = change
        compared = Sentence("That is a fall of {change}.") if falls else Sentence("That is a rise of {change}.")
        told.append(compared(change=f"{{{change}}}"))
    entries["steps"].append(step | {"explanation": " ".join([*told, _as_prose(explanation)]).strip()})
    made = files.checked(entries)
    Worked(made).filled(made.steps[-1].explanation)  # which refuses an answer that cannot be worked out
    return made


def without_step(lesson: Lesson, index: int) -> Lesson | None:
    """The runs and figures that only it used go with it."""
    if not (steps := lesson.steps[:index] + lesson.steps[index + 1 :]):
        return None
    left = lesson.model_copy(update={"steps": steps})
    blanks = {blank for text in left.prose for blank in blanks_in(text)}
    used = {name for step in steps for name in (step.answer, *(choice.figure for choice in step.choices))}
    used |= {name for name in lesson.figures if blanks & {name, f"{name}_day", f"{name}_date"}}
    for name, figure in reversed(lesson.figures.items()):
        used |= {figure.against} if name in used else set()
    figures = {name: figure for name, figure in lesson.figures.items() if name in used}
    runs = {name for step in steps for name in (step.run, step.chart.baseline, *step.chart.runs)}
    runs |= {figure.run for figure in figures.values()}
    return left.model_copy(update={"figures": figures, "runs": {n: r for n, r in lesson.runs.items() if n in runs}})


def _standing_alone(lesson: Lesson | None) -> dict[str, Any]:
    """Its entries, with the shared setting written into each run, since a new step has a setting of its own."""
    empty: dict[str, Any] = {"title": UNTITLED(), "runs": {}, "figures": {}, "steps": []}
    entries = files.entries_of(lesson) if lesson else empty
    setting = entries.pop("setting", {})
    for run in entries["runs"].values():
        run["scenario"] = setting | run.get("scenario", {})
    return entries


def _reading(scenario: Scenario, outcome: str) -> tuple[Mapping[str, Any], str]:
    """The entries of a figure that reads an outcome, and the series that shows it."""
    if outcome == outcomes.R_C:
        return {"of": outcome, "on": scenario.declaration.r_c_day}, outcome
    series = outcomes.series_of(outcome)
    return {"of": series, "on": "peak" if outcomes.is_peak(outcome) else "end"}, series


def _when(scenario: Scenario, outcome: str) -> str:
    if outcome == outcomes.R_C:
        return sentences.when_of_number(scenario, None, scenario.declaration.r_c_day)
    return sentences.counted_days(scenario)


def _described(scenario: Scenario) -> str:
    people = formatting.counted(formatting.people(scenario.population), "people")
    dates, changes = formatting.dates(scenario.start, scenario.end), formatting.listed(sentences.intervention(scenario))
    setting = say("{name}: {people}, {dates}.", name=sentences.name_of(scenario), people=people, dates=dates)
    return " ".join([setting, say("What changes: {changes}.", changes=changes)]) if changes else setting


def _as_prose(text: str) -> str:
    """In a lesson's prose, braces name figures."""
    return text.replace("{", "{{").replace("}", "}}")


def _entries(scenario: Scenario) -> dict[str, Any]:
    return {"version": scenario.version} | link_keys.own_entries(scenario)
