"""Update: a newer file, or one typed count, moves the answer on."""

from dataclasses import replace

import dash
from pydantic import ValidationError

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel.reading import read_form
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State, one_of
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.fit import data_cards
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.fit import loaded, other_files
from epiheed.use_cases import updating
from epiheed.use_cases.reading import Reading
from epiheed.words import formatting, sentences
from epiheed.words.templates import Sentence, say
from epiheed.words.warnings import all_worded
from model_core import typed
from model_core.errors import InputError, about
from model_core.facts import Fact
from model_core.scenario import Scenario

_FIRST, _SECOND = _SLOTS = "update", "update-more"
_QUESTION = Sentence("Bring “{name}” up to date.")
_STAYS = Sentence(
    "Its reports run to {last}. The place, the disease, the campaigns and their costs all stay.", last=formatting.day
)
_NO_FIT = Sentence("There is nothing to update yet.")
_FIT_FIRST = Sentence(
    "An update moves on an answer that was fitted to reports. Open its link or its file, or make one."
)
_MY_OUTBREAK, _BACK = Sentence("Ask about my own outbreak"), Sentence("Keep the answer as it is")
_FILE, _UPLOAD = Sentence("A newer file"), Sentence("Upload the newer file")
_AS_BEFORE = Sentence("It is read as the last one was. Revised counts are used.")
_SECOND_FILE = Sentence("Add {noun} from a second file", noun=formatting.noun)
_ANYWAY, _UPDATE = Sentence("Use it all the same"), Sentence("Update")
_TYPED, _UP_TO = Sentence("Or one count"), Sentence("Up to and including")
_NEW = Sentence("New {noun} after {last}", noun=formatting.noun, last=formatting.day)
_NO_WEEKS = Sentence("This scenario came without its weekly counts, so it needs the whole file.")
_NO_COUNT = Sentence("Fill in a count of 0 or more.")
_OLD_FILE = Sentence("Upload the newer file first.")


def render(state: State) -> list[Node]:
    if not (fit := state.scenario.fit):
        start = inputs.page_link(_MY_OUTBREAK(), "start", kind="button primary")
        return [blocks.finding(Finding(_NO_FIT(), _FIT_FIRST())), inputs.row(start)]
    files = [one for slot in _SLOTS if (one := other_files.kept(state, slot))]
    upload = inputs.browser_button(_UPLOAD(), "otherFile", _argument(state, _FIRST), kind="" if files else "primary")
    from_a_file = [
        html.H2(_FILE()),
        inputs.row(upload, html.Span(_AS_BEFORE(), className="note"), kind="centred"),
        html.Div(_question(state), id="update-question", className="stack", role="status"),
        html.Div(
            [data_cards.loaded_card(state, one, None, folded=True) for one in files], id="files", className="stack"
        ),
    ]
    return [
        blocks.finding(
            Finding(_QUESTION(name=sentences.name_of(state.scenario)), _STAYS(last=fit.last), verbatim=True)
        ),
        html.Section(from_a_file, className="card stack"),
        html.Section([html.H2(_TYPED()), _counts(state)], id="typed-count", className="card stack"),
        inputs.row(inputs.page_link(_BACK(), "", kind="button")),
    ]


def _argument(state: State, slot: str) -> str:
    """A second file is searched for what the first lacks."""
    found = _readings(state, _FIRST) if slot == _SECOND else {}
    wanted = {name: answers for name, answers in updating.remembered(state.scenario).items() if name not in found}
    return other_files.argument(slot, "update", other_files.WANTED.dump_json(wanted, exclude_none=True))


def _readings(state: State, *slots: str) -> dict[str, Reading]:
    """Nothing while a file has a question."""
    found: dict[str, Reading] = {}
    for file in filter(None, (other_files.kept(state, slot) for slot in slots)):
        try:
            found |= other_files.READINGS.validate_json(file.source.found)
        except ValidationError:
            return {}
    wanted = updating.series_of(state.scenario)
    return {name: reading for name, reading in found.items() if name in wanted and reading.series}


def _question(state: State) -> list[Node]:
    if not (readings := _readings(state, *_SLOTS)):
        return []
    try:
        doubts = updating.doubts(state.whole_scenario, readings)
    except InputError as refusal:
        return [html.P(str(refusal), className="notice caution")]
    lacking = [one.noun for name, one in updating.series_of(state.scenario).items() if name not in readings]
    second = [
        inputs.browser_button(_SECOND_FILE(noun=noun), "otherFile", _argument(state, _SECOND)) for noun in lacking
    ]
    go_on = inputs.button(_ANYWAY() if doubts else _UPDATE(), "update-confirm")
    return [blocks.notices("update-doubts", all_worded(doubts)), inputs.row(*second[:1], go_on)]


def _counts(state: State) -> Node:
    if not state.reports:
        return blocks.small_print(_NO_WEEKS())
    day = updating.next_report(state.scenario)
    # The date is in each name, so that the boxes are empty again the week after.
    boxes = [inputs.field(f"update-count-{day}", name, "", label) for name, label in _labels(state).items()]
    date_box = inputs.field(f"update-count-{day}", "day", day, _UP_TO(), inputProps={"type": "date"})
    return inputs.form("update-count", _UPDATE(), *boxes, date_box, kind="row even bottom")


def _labels(state: State) -> dict[str, str]:
    return {
        name: formatting.capitalized(formatting.noun(one.noun))
        if one.stored and one.stored.series.kind == "current"
        else _NEW(noun=one.noun, last=one.last_stored)
        for name, one in updating.series_of(state.whole_scenario).items()
    }


def _read(state: State, slot: str, text: str) -> State:
    """A file that leaves nothing to ask is used at once."""
    state = other_files.without(state, _SECOND) if one_of(slot, _SLOTS, say("a file")) == _FIRST else state
    state = other_files.keeping(state, slot, text)
    try:
        is_clear = (readings := _readings(state, *_SLOTS)) and not updating.doubts(state.whole_scenario, readings)
    except InputError:  # the page says why
        return state
    return _moved_on(state, readings) if is_clear else state


def _confirmed(state: State, *_: str) -> State:
    if not (readings := _readings(state, *_SLOTS)):
        raise InputError(_OLD_FILE())
    return _moved_on(state, readings)


def _typed(state: State, _: str, text: str) -> State:
    labels = _labels(state)
    form, counts = read_form(text, "day", *labels), {}
    with about(_UP_TO()):
        day = typed.calendar_date(form["day"])
    for number, (name, label) in enumerate(labels.items()):
        with about(label):
            if form[name].strip():
                counts[name] = typed.people(form[name])
            if counts.get(name, 0 if number else -1) < 0:
                raise InputError(_NO_COUNT())
    return _moved_on(state, updating.typed_counts(state.whole_scenario, day, counts))


def _moved_on(state: State, readings: updating.Readings) -> State:
    """To the new answer. It holds its own reports, so those that the tab had loaded go."""
    updated = updating.update(state.whole_scenario, readings, confirm=True)
    notes = (note for reading in readings.values() for note in reading.notes)
    afresh = [note for note in notes if getattr(note, "fact", None) == Fact("read-afresh")]
    told = " ".join([*updated.told, *afresh[:1], *all_worded(updated.result.notes)])
    state = loaded.without_series(other_files.without(state, *_SLOTS))
    return replace(state, scenario=Scenario.from_dict(updated.result.scenario), page="", notes=(told,))


PAGE = Page(
    name=Sentence("Update"),
    render=render,
    actions={"update-read": _read, "update-confirm": _confirmed, "update-count": _typed},
    keeps=(other_files.FILE + _FIRST, reported.SERIES, loaded.SOURCE),
    entered=lambda state, _: other_files.without(state, *_SLOTS),
    sidebar=False,
    place="none",
)
dash.register_page(__name__, path="/update", title="epiheed", order=15, layout=layout_of(PAGE), page=PAGE)
