"""The text in the model's editor, and what its buttons do. The model in force changes only when a text is sound."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256

from pydantic import BaseModel, ValidationError

from components.panel.reading import opened, read_form, uploaded
from components.state import Action, State
from model_core.analysis import outcomes
from model_core.errors import InputError, Problem
from model_core.scenario import Scenario, model_files, remodel
from model_core.toml.lines import blamed_by_line
from model_core.toml.reading import decoded, with_plain_lines
from pages.model.results import results

DRAFT = "model.draft"


class Draft(BaseModel):
    """The tab keeps it, since a scenario holds a model's entries, but not its comments or its mistakes."""

    text: str
    beside: str = ""
    """A digest of the model that was in force with this text. Beside any other, that model's document shows."""
    problems: list[tuple[int | None, str]] = []
    """Each with its line, if it has one."""
    afresh: int = 0
    """How often a button has replaced the text, and with it whatever was being typed."""


def draft_of(state: State) -> Draft:
    try:
        kept = Draft.model_validate_json(state.kept.get(DRAFT, ""))
    except ValidationError:
        kept = Draft(text="")
    if kept.beside == _digest(state):
        return kept
    return Draft(text=model_files.document_of(state.scenario.declaration), afresh=kept.afresh)


def _digest(state: State) -> str:
    return sha256(state.scenario.declaration.text.encode()).hexdigest()[:16]


def _keeping(state: State, draft: Draft) -> State:
    return state.keeping(DRAFT, draft.model_copy(update={"beside": _digest(state)}).model_dump_json())


def _tried(state: State, draft: Draft, put_in_force: Callable[[], State]) -> State:
    """A model is sound once it has been run, with the scenario's changes and without, and has given its R_c."""
    try:
        changed = put_in_force()
        with blamed_by_line(draft.text):
            trial = replace(changed, view={})
            for run in (trial.baseline, trial.run):
                run[outcomes.R_T]
            results(trial)
    except InputError as error:
        problems = list(dict.fromkeys((problem.line, problem.message) for problem in error.problems))
        return _keeping(state, draft.model_copy(update={"problems": problems}))
    return _keeping(changed, draft)


def _apply(state: State, _: str, form: str) -> State:
    """The scenario stays, as far as it fits the new model."""
    text = with_plain_lines(read_form(form, "text")["text"])

    def edited() -> State:
        model, setting = model_files.read(text)
        with blamed_by_line(text), _in_the_panel(setting):
            scenario, notes = remodel.with_model(state.scenario, model, setting)
        return replace(state, scenario=scenario, notes=(*state.notes, *notes))

    return _tried(state, Draft(text=text, afresh=draft_of(state).afresh), edited)


@contextmanager
def _in_the_panel(setting: Mapping[str, object]) -> Iterator[None]:
    """For a scenario that the new model refuses: the fault lies in the document's setting, or else in the panel."""
    try:
        yield
    except InputError as error:
        problems = []
        for problem in error.problems:
            if own := tuple((model_files.SETTING, *place) for place in problem.blame if place and place[0] in setting):
                problems.append(Problem(problem.message, own))
            else:
                message = f"The scenario does not suit this model. {problem.message} Change it in the panel first."
                problems.append(Problem(message, tuple(("parameters", at[-1]) for at in problem.blame if at[1:])))
        raise InputError(*problems) from None


def _open_file(state: State, _: str, file: str) -> State:
    """As on the command line, a file is a scenario of its own."""
    text = decoded(uploaded(file))
    if text.lstrip().startswith("{"):
        raise InputError("That is no model's TOML file. To open a scenario, use “Scenario file” in the panel.")

    def from_file() -> State:
        note = f"{model_files.placeholders_in(text)} Back returns to the scenario that you had."
        return opened(state, model_files.scenario_of(text)).with_note(note.strip())

    return _tried(state, Draft(text=text, afresh=draft_of(state).afresh + 1), from_file)


def _start_over(state: State, _: str, preset: str) -> State:
    """From a preset, or with none from the model in force."""
    afresh = draft_of(state).afresh + 1
    state = opened(state, Scenario.from_dict({"preset": preset})) if preset else state
    return _keeping(state, Draft(text=model_files.document_of(state.scenario.declaration), afresh=afresh))


ACTIONS: Mapping[str, Action] = {"model-apply": _apply, "model-file": _open_file, "model-afresh": _start_over}
