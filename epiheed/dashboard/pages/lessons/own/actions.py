"""The lesson that this browser is working on, and what its buttons do."""

import json
from collections.abc import Mapping
from dataclasses import replace

from epiheed.dashboard.components.panel.reading import read_form, uploaded
from epiheed.dashboard.components.state import Action, Download, State
from epiheed.dashboard.pages.lessons import keys
from epiheed.dashboard.pages.lessons.course import files
from epiheed.dashboard.pages.lessons.course.schema import Lesson
from epiheed.dashboard.pages.lessons.own import steps
from epiheed.words.templates import say
from model_core import limits, typed
from model_core.errors import InputError
from model_core.toml.reading import decoded

KEPT = "prefer.lesson"
"""It outlasts the tab."""


def kept_lesson(state: State) -> Lesson | None:
    return files.unpacked(state.kept[KEPT]) if KEPT in state.kept else None


def _existing(state: State) -> Lesson:
    if not (lesson := kept_lesson(state)):
        raise InputError(say("This browser has no lesson of your own. Add a step first."))
    return lesson


def _keeping(state: State, lesson: Lesson | None) -> State:
    if lesson is None:
        return state.keeping(KEPT, None)
    text = json.dumps(files.entries_of(lesson), ensure_ascii=False)
    if max(len(text.encode()), len(files.as_text(lesson).encode())) > limits.SCENARIO_FILE_BYTES:
        raise InputError(say("The lesson would be too large to open again. Save it as it is, and start another."))
    return state.keeping(KEPT, text)


def _add(state: State, _: str, text: str) -> State:
    form = {name: given.strip() for name, given in read_form(text, "question", "answer", "explanation").items()}
    if not (form["question"] and form["answer"]):
        raise InputError(say("Write the question first, and choose what its answer is."))
    lesson = steps.with_step(kept_lesson(state), state.scenario, form["question"], form["answer"], form["explanation"])
    return _keeping(state, lesson)


def _remove(state: State, _: str, number: str) -> State:
    lesson = _existing(state)
    return _keeping(state, steps.without_step(lesson, typed.whole_number(number, 1, len(lesson.steps)) - 1))


def _rename(state: State, _: str, title: str) -> State:
    entries = files.entries_of(_existing(state)) | {"title": title.strip() or steps.UNTITLED()}
    return _keeping(state, files.checked(entries))


def _adopt(state: State, *_: str) -> State:
    state = _keeping(state, files.checked(files.entries_of(keys.lesson_of(state))))
    view = {key: text for key, text in state.view.items() if not key.startswith(keys.LESSON.name)}
    return replace(state, view=view).with_note(say("The lesson is now under “Make your own lesson”."))


def _download(state: State, _: str) -> Download:
    lesson = _existing(state)
    return Download(lesson.title, "toml", files.as_text(lesson).encode())


ACTIONS: Mapping[str, Action] = {
    "my-lesson-add": _add,
    "my-lesson-remove": _remove,
    "my-lesson-title": _rename,
    "my-lesson-adopt": _adopt,
    "my-lesson-clear": lambda state, *_: _keeping(state, None),
    "lesson-mine": lambda state, *_: keys.started(state, _existing(state)),
    "lesson-file": lambda state, _, file: keys.started(state, files.from_text(decoded(uploaded(file)))),
}
DOWNLOADS = {"my-lesson": _download}
