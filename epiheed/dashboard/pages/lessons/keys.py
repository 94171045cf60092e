"""Which lesson and step the link names, and the controls that move through them."""

from collections.abc import Mapping
from dataclasses import replace

from epiheed.dashboard.components.panel.reading import opened, read_form
from epiheed.dashboard.components.state import Action, State, ViewKey, flag, one_of
from epiheed.dashboard.pages.lessons.course import LESSONS, files
from epiheed.dashboard.pages.lessons.course.answers import Worked, read_prediction, worked
from epiheed.dashboard.pages.lessons.course.files import OWN
from epiheed.dashboard.pages.lessons.course.schema import Lesson, Step
from epiheed.words.templates import Plural, Sentence, say
from model_core import digits, typed
from model_core.errors import InputError, about
from model_core.scenario import Scenario, links

GLOSSARY = "glossary"
BROUGHT = "brought"
_NO_SUCH_STEP = Plural(
    "This lesson has {count} step, so there is no step {step}.",
    "This lesson has {count} steps, so there is no step {step}.",
    "count",
)

LESSON = ViewKey(
    "lesson",
    lambda text, _: text and one_of(text, [*LESSONS, GLOSSARY, OWN], say("a lesson")),
    lambda _: "",
    Sentence("The lesson"),
)
TEXT: ViewKey[Lesson | None] = ViewKey(
    "lesson.own", lambda text, _: files.unpacked(text), lambda _: None, Sentence("Your lesson")
)
STEP = ViewKey(
    "lesson.step", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, Sentence("The lesson's step")
)
GUESS: ViewKey[float | None] = ViewKey(
    "lesson.guess", lambda text, _: typed.number(text), lambda _: None, Sentence("A prediction")
)
REVEALED = flag("lesson.revealed", Sentence("Showing the answer"))
KEYS = (LESSON, STEP, GUESS, REVEALED, TEXT)


def link_to(base: str, lesson: Lesson | str, step: int = 1) -> str:
    """`lesson` may also be the glossary."""
    keys = {LESSON.name: lesson if isinstance(lesson, str) else lesson.id} | (
        {STEP.name: str(step)} if step > 1 else {}
    )
    if isinstance(lesson, Lesson) and lesson.id == OWN:
        keys[TEXT.name] = files.packed(lesson)
    return f"{base}lessons?{links.query(keys)}"


def lesson_of(state: State) -> Lesson:
    if not (lesson := state[TEXT] if state[LESSON] == OWN else LESSONS.get(state[LESSON])):
        raise InputError(say("No lesson is open. Start one from the list."))
    return lesson


def current(state: State) -> tuple[Worked, Step]:
    lesson = lesson_of(state)
    if state[STEP] > len(lesson.steps):
        raise InputError(_NO_SUCH_STEP(count=len(lesson.steps), step=state[STEP]))
    step = lesson.steps[state[STEP] - 1]
    if step.choices and state[GUESS] not in (None, *range(1, len(step.choices) + 1)):
        raise InputError(say("The prediction must be one of this step's {count} choices.", count=len(step.choices)))
    return Worked(lesson) if lesson.id == OWN else worked(lesson.id), step


def lesson_scenario(state: State) -> Scenario:
    work, step = current(state)
    return work.run(step.run).scenario


def is_open(state: State) -> bool:
    return state[LESSON] in LESSONS or (state[LESSON] == OWN and state[TEXT] is not None)


def step_link(state: State, base: str) -> str:
    """With the answer hidden."""
    return link_to(base, lesson_of(state), state[STEP])


def is_own(state: State) -> bool:
    return state.scenario.to_dict() != lesson_scenario(state).to_dict()


def onward(state: State) -> tuple[str, str, int | str]:
    """The label, key and value of the button that comes next."""
    lesson, number = lesson_of(state), state[STEP]
    later = [] if lesson.id == OWN else list(LESSONS)[list(LESSONS).index(lesson.id) + 1 :]
    if not state[REVEALED]:
        return say("Reveal"), "lesson-reveal", 1
    if number < len(lesson.steps):
        return say("Next step"), f"lesson.{lesson.id}", number + 1
    return (say("Next lesson"), f"lesson.{later[0]}", 1) if later else (say("Finish"), "lesson-list", "")


def prediction_form(state: State) -> str | None:
    """The key of the form that takes a number. It differs between steps, so that nothing typed is left in the next."""
    _, step = current(state)
    return None if state[REVEALED] or step.choices else f"lesson-number.{state[LESSON]}-{state[STEP]}"


def entered(state: State, origin: str) -> State:
    """A lesson replaces the scenario, so the tab keeps the way back to the one that was brought here."""
    if is_open(state):
        return state
    return state.keeping(BROUGHT, f"{origin}?{links.to_query(state.scenario, state.view)}")


def _list(state: State, _: str, part: str) -> State:
    """The list of lessons or the glossary, from any page."""
    view = {key: text for key, text in state.view.items() if key not in {view_key.name for view_key in KEYS}}
    return replace(state, page="lessons", view=view).with_view(LESSON, part)


def started(state: State, lesson: Lesson) -> State:
    """At the first step of a lesson of the user's own."""
    return _open(state.with_view(TEXT, files.packed(lesson)), OWN, "1")


def _open(state: State, lesson: str, number: str) -> State:
    own = {TEXT.name: state.view[TEXT.name]} if lesson == OWN and TEXT.name in state.view else {}

    def at_step(state: State) -> State:
        listed = _list(state, "", lesson)
        return replace(listed, view={**listed.view, **own}).with_view(STEP, number)

    moved = at_step(opened(state, lesson_scenario(at_step(state))))
    return replace(moved, page=state.page) if state.page == "present" else moved


def _reveal(state: State, *_: str) -> State:
    return state.with_view(REVEALED, 1)


def _predict_number(state: State, _: str, text: str) -> State:
    """An empty field reveals too, since a class may predict aloud."""
    work, step = current(state)
    guess = read_form(text, "guess")["guess"]
    if guess.strip() and step.answer:
        with about(say("Your prediction")):
            value = read_prediction(guess, work[step.answer].unit)
        state = state.with_view(GUESS, digits.exact(round(value, 12)))
    return _reveal(state)


ACTIONS: Mapping[str, Action] = {
    "lesson": _open,
    "lesson-list": _list,
    "lesson-choice": lambda state, _, choice: state.with_view(GUESS, choice),
    "lesson-number": _predict_number,
    "lesson-reveal": _reveal,
}
