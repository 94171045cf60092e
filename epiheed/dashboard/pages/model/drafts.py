"""The text in the model's editor, and what its buttons do. The model in force changes only when a text is sound."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from hashlib import sha256

from pydantic import BaseModel, ValidationError

from epiheed.dashboard.components.panel.reading import opened, read_form, uploaded
from epiheed.dashboard.components.state import Action, State
from epiheed.dashboard.pages.model.results import results
from epiheed.words.templates import say
from model_core.analysis import outcomes
from model_core.errors import InputError, Problem
from model_core.facts import Fact
from model_core.model import slips
from model_core.scenario import Scenario, model_files, remodel
from model_core.toml.lines import blamed_by_line
from model_core.toml.reading import decoded, with_plain_lines
from model_core.toml.writing import with_rates

KEPT = "model.texts"
_MOST_TEXTS = 8


class Draft(BaseModel):
    text: str
    problems: list[tuple[int | None, Fact]] = []
    """Each with its line, if it has one."""


class Texts(BaseModel):
    """The tab keeps these, since a scenario holds a model's entries, but not its comments or its mistakes.

    Each is under a digest of the model that was in force with it, so that Back brings it back.
    """

    applied: dict[str, str] = {}
    refused: dict[str, Draft] = {}
    afresh: int = 0
    """How often a button has replaced the text, and with it whatever was being typed."""


def texts_of(state: State) -> Texts:
    try:
        return Texts.model_validate_json(state.kept.get(KEPT, ""))
    except ValidationError:
        return Texts()


def draft_of(state: State) -> Draft:
    return texts_of(state).refused.get(_digest(state)) or Draft(text=_last_good(state))


def _last_good(state: State) -> str:
    return texts_of(state).applied.get(_digest(state)) or model_files.document_of(state.scenario.declaration)


def _last_setting(state: State) -> Mapping[str, object]:
    try:
        return model_files.read(_last_good(state))[1]
    except InputError:  # what the tab keeps may be damaged, and that is no fault of the new text
        return {}


def _digest(state: State) -> str:
    return sha256(state.scenario.declaration.text.encode()).hexdigest()[:16]


def _keeping(state: State, draft: Draft, *, afresh: bool) -> State:
    texts, digest = texts_of(state), _digest(state)
    texts.refused = {digest: draft} if draft.problems else {}
    if not draft.problems:
        others = [pair for pair in texts.applied.items() if pair[0] != digest]
        texts.applied = dict([*others[1 - _MOST_TEXTS :], (digest, draft.text)])
    texts.afresh += afresh
    return state.keeping(KEPT, texts.model_dump_json())


def _tried(state: State, text: str, put_in_force: Callable[[], State], *, afresh: bool) -> State:
    """A model is sound once it has been run, with the scenario's changes and without, and has given its R_c."""
    try:
        changed = put_in_force()
        with blamed_by_line(text):
            trial = replace(changed, view={})
            for run in (trial.baseline, trial.run):
                run[outcomes.R_T]
            results(trial)
    except InputError as error:
        problems = list(dict.fromkeys((problem.line, Fact.of(problem.fact)) for problem in error.problems))
        return _keeping(state, Draft(text=text, problems=problems), afresh=afresh)
    return _keeping(changed, Draft(text=text), afresh=afresh)


def _apply(state: State, _: str, form: str) -> State:
    return _applied(state, with_plain_lines(read_form(form, "text")["text"]), afresh=False)


def _correct(state: State, _: str, form: str) -> State:
    """Each rate that was a total becomes one for each person."""
    text = with_plain_lines(read_form(form, "text")["text"])
    with suppress(InputError):  # applying the text then lists its problems
        text = with_rates(text, slips.total_rates(model_files.read(text)[0]))
    return _applied(state, text, afresh=True)


def _applied(state: State, text: str, *, afresh: bool) -> State:
    """The scenario stays, as far as it fits the new model. Of a setting in the text, only what has been edited acts."""

    def edited() -> State:
        (model, stated), before = model_files.read(text), _last_setting(state)
        setting = {name: entry for name, entry in stated.items() if entry != before.get(name)}
        with blamed_by_line(text), _in_the_panel(setting):
            scenario, notes = remodel.with_model(state.scenario, model, setting)
        return replace(state, scenario=scenario, notes=(*state.notes, *map(str, notes)))

    return _tried(state, text, edited, afresh=afresh)


@contextmanager
def _in_the_panel(setting: Mapping[str, object]) -> Iterator[None]:
    """For a scenario that the new model refuses: the fault lies in the document's setting, or else in the panel."""
    try:
        yield
    except InputError as error:
        problems = []
        for problem in error.problems:
            if own := tuple((model_files.SETTING, *place) for place in problem.blame if place and place[0] in setting):
                problems.append(Problem(problem.fact, own))
            else:
                fact = Fact("model.scenario-does-not-suit", problem=problem.fact)
                problems.append(Problem(fact, tuple(("parameters", at[-1]) for at in problem.blame if at[1:])))
        raise InputError(*problems) from None


def _open_file(state: State, _: str, file: str) -> State:
    """As on the command line, a file is a scenario of its own."""
    text = decoded(uploaded(file))
    if text.lstrip().startswith("{"):
        raise InputError(say("That is no model's TOML file. To open a scenario, use “Scenario file” in the panel."))

    def from_file() -> State:
        note = f"{model_files.placeholders(text) or ''} " + say("Back returns to the scenario that you had.")
        return opened(state, model_files.scenario_of(text)).with_note(note.strip())

    return _tried(state, text, from_file, afresh=True)


def _start_over(state: State, _: str, preset: str) -> State:
    """From a preset, or with none from the last good text."""
    if not preset:
        return _keeping(state, Draft(text=_last_good(state)), afresh=True)
    state = opened(state, Scenario.from_dict({"preset": preset}))
    return _keeping(state, Draft(text=model_files.document_of(state.scenario.declaration)), afresh=True)


ACTIONS: Mapping[str, Action] = {
    "model-apply": _apply,
    "model-correct": _correct,
    "model-file": _open_file,
    "model-afresh": _start_over,
}
