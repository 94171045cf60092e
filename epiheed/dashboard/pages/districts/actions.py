"""What the controls of Districts do. One that completes or changes the question also starts the job."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from pydantic import TypeAdapter, ValidationError

from epiheed.dashboard.components.panel import chosen
from epiheed.dashboard.components.panel.reading import opened
from epiheed.dashboard.components.state import Action, State, one_of
from epiheed.dashboard.pages.explore import campaign_actions
from epiheed.dashboard.pages.site.visit import NOT_UNDERSTOOD
from epiheed.dashboard.views.districts.keys import BUDGET, JOB, KEYS, POPULATIONS, REPORTS, Asked
from epiheed.dashboard.views.fit import other_files
from epiheed.use_cases.districts import alone, reports, together
from epiheed.words import formatting, sentences
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.errors import InputError, about
from model_core.fitting.today import DAYS_AHEAD
from model_core.scenario import Scenario, dated, edits, links

TODAY = Sentence("Today is")
_MOVED = Sentence(
    "The scenario was of another time, so its dates have moved to follow {today}, with those of any campaign.",
    today=formatting.day,
)
_NO_FILE = Sentence("Upload the districts' reports first.")
_GONE = Sentence("That district is no longer in the table.")
_NO_PEOPLE = Sentence("It must be a number of people, from 1 to {most}.", most=formatting.whole)
_TEXTS, _NUMBERS = TypeAdapter(dict[str, str]), TypeAdapter(dict[str, float | None])


def _start(state: State, *_: str) -> State:
    if not (asked := Asked(state)).file:
        raise InputError(_NO_FILE())
    return (asked if state.scenario.today else Asked(_brought_to(state, asked.dates[0]))).started()


def _if_changed(state: State) -> State:
    """A budget that cannot be spent yet does not stand in the way of an edit. The page says what it lacks."""
    asked = Asked(state)
    return asked.started() if asked.file and not (asked.answer or why_no_budget(state)) else JOB.cancel(state)


def why_no_budget(state: State) -> str:
    try:
        if budget := state[BUDGET]:
            together.check_budget(state.scenario, budget)
    except InputError as error:
        return str(error)
    return ""


def _read(state: State, slot: str, text: str) -> State:
    """A scenario with no today, or one long after the reports, is brought to the last of them."""
    state = other_files.keeping(state, one_of(slot, (REPORTS, POPULATIONS), say("a file")), text)
    today, file = state.scenario.today, Asked(state).file
    if slot == REPORTS and file and (not today or today - file.last > reports.LONGEST_SILENCE):
        state = _brought_to(state, file.last)
    return _if_changed(state)


def _brought_to(state: State, today: date) -> State:
    """The example that a first visit shows is no part of the question."""
    scenario = state.scenario
    if not scenario.today and scenario == edits.with_example_sliders(scenario.baseline):
        scenario = scenario.baseline
    if scenario.start <= today < scenario.end:
        return state.with_scenario(scenario.replace(today=today, end=together.dates(scenario, today, today)[1]))
    moved = state.with_scenario(dated.moved_to_today(scenario, today, DAYS_AHEAD))
    return moved.with_note(_MOVED(today=today)) if scenario.every_campaign or scenario.today else moved


def _today(state: State, _: str, text: str) -> State:
    """With no date it is that of the last report."""
    if not (file := Asked(state).file):
        raise InputError(_NO_FILE())
    with about(TODAY()):
        today = typed.calendar_date(text) if text.strip() else file.last
    return _if_changed(_brought_to(state, today))


def _disease(state: State, _: str, disease: str) -> State:
    """The dates and the campaigns stay."""
    before, preset = state.scenario, one_of(disease, sentences.diseases(), say("a disease"))
    dates = {"start": before.start, "today": before.today, "end": before.end} if before.today else {}
    after = Scenario.from_dict({"preset": preset, **dates})
    if after.declaration == before.declaration and before != edits.with_example_sliders(before.baseline):
        after = edits.with_intervention_of(after, before)
    return _if_changed(opened(state, after))


def _add_campaign(state: State, *_: str) -> State:
    """It starts after the districts' today, which may be later than the scenario's."""
    if (asked := Asked(state)).file:
        state = _brought_to(state, asked.dates[0])
    return _if_changed(campaign_actions.ACTIONS["add-campaign"](state, chosen.OWN, ""))


def _budget(state: State, _: str, text: str) -> State:
    return _if_changed(chosen.with_budget(state, BUDGET, text))


def _populations(state: State, _: str, text: str) -> State:
    """An empty box takes back what was typed in it."""
    asked, given = Asked(state), dict[str, float | None]()
    try:
        boxes = _TEXTS.validate_json(text)
    except ValidationError:
        raise InputError(NOT_UNDERSTOOD()) from None
    for region, box in boxes.items():
        with about(region):
            if box.strip():
                given[region] = _checked(typed.people(box))
            elif asked.typed.get(region):
                given[region] = None
    return _if_changed(asked.with_typed(given))


def _checked(people: float) -> float:
    fewest, most = limits.POPULATION
    if not fewest <= people <= most:
        raise InputError(_NO_PEOPLE(most=most))
    return people


def _match(state: State, _: str, text: str) -> State:
    try:
        return _if_changed(Asked(state).with_typed(_NUMBERS.validate_json(text)))
    except ValidationError:
        raise InputError(NOT_UNDERSTOOD()) from None


def _open(state: State, _: str, name: str) -> State:
    """The row's link, with the district's weekly reports, which no link holds."""
    asked = Asked(state)
    row = next((row for row in asked.answer.rows if row.region == name and row.query), None) if asked.answer else None
    if not row:
        raise InputError(_GONE())
    link, region = links.from_query(row.query), next(one for one in asked.regions() if one.name == name)
    own = {key.name: state.view[key.name] for key in KEYS if key.name in state.view}
    scenario = alone.with_reports(link.scenario, region).replace(note=state.scenario.note)
    return replace(state, scenario=scenario, view=own | link.other, page="")


ACTIONS: Mapping[str, Action] = {
    "districts-read": _read,
    "populations-read": _read,
    "file-remove": lambda state, slot, _: other_files.without(JOB.cancel(state), slot),
    "districts-disease": _disease,
    "districts-campaign": _add_campaign,
    "districts-start": _start,
    "districts-cancel": JOB.cancel,
    "districts-today": _today,
    "districts-budget": _budget,
    "districts-populations": _populations,
    "districts-match": _match,
    "districts-open": _open,
}
