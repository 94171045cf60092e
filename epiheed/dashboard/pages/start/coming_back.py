"""Takes what a link or the other pages have set into the form, so that it shows, and the next answer keeps it."""

from collections.abc import Iterator

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import campaign_fields
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.start import earlier
from epiheed.dashboard.pages.start.answers import Carried, emptied, with_answer
from epiheed.dashboard.pages.start.outbreak import PANEL, Outbreak
from epiheed.words.templates import Sentence
from model_core import digits
from model_core.errors import InputError
from model_core.fitting import recent
from model_core.library.presets import PRESETS, Preset
from model_core.scenario import Scenario, edits, links

_NOT_FILLED_IN = Sentence("The form could not be filled in from the scenario. {reason}")


def filled_in(state: State) -> State:
    """For an outbreak that was not answered here, such as one from a link, the form that would give it."""
    scenario, preset = state.scenario, PRESETS.get(state.scenario.preset or "")
    is_fitted = scenario.fit and (scenario.walk or not preset or preset.is_disease)
    if earlier.of_this_outbreak(state):
        return state
    try:
        if not (is_fitted or recent.cases_so_far(scenario)):
            return state
        return _as_answered(state, Outbreak(state).own_disease)
    except InputError as error:
        return state.with_note(_NOT_FILLED_IN(reason=str(error)))


def _as_answered(state: State, disease: str) -> State:
    state = with_answer(emptied(state), disease, "disease", disease)
    state = earlier.remembered(state, links.to_query(edits.setting_alone(state.scenario)) if disease == PANEL else None)
    # Each round needs the answers before it: the weeks ahead count from the campaign's first day.
    for boxes in (_place_boxes, _campaign_of, _later_boxes):
        for name, text in boxes(Outbreak(state)).items():
            state = with_answer(state, disease, name, text)
    return state


def _place_boxes(outbreak: Outbreak) -> dict[str, str]:
    scenario, preset = outbreak.state.scenario, outbreak.preset
    own = edits.setting_alone(scenario)
    boxes = {"place": outbreak.place_in(scenario), "population": digits.exact(scenario.population)}
    if cases := recent.cases_so_far(scenario):
        boxes |= {"cases": str(cases), "today": str(scenario.today)}
    elif scenario.today not in (None, outbreak.today):  # an empty box follows any newer reports
        boxes["today"] = str(scenario.today)
    if preset:
        boxes["vaccinated"] = _vaccinated(own, preset)
        for label, profile in preset.severities.items():
            if profile["parameters"].items() <= own.parameters.items():
                boxes["severity"] = label
    return boxes


def _campaign_of(outbreak: Outbreak) -> dict[str, str]:
    campaigns = outbreak.state.scenario.campaigns
    return campaign_fields.texts(campaigns[0]) if campaigns else {"audience": "0"}


def _later_boxes(outbreak: Outbreak) -> dict[str, str]:
    scenario = outbreak.state.scenario
    own = outbreak.disease_values(scenario).items() - outbreak.disease_values(outbreak.setting()).items()
    return {"ahead": str(max(outbreak.weeks_until(scenario.end), 1)), "carried": _carried(outbreak, dict(own))}


def _vaccinated(setting: Scenario, preset: Preset) -> str:
    return f"{100 * (setting.immune or 0) / preset.protected_for_each:.8g}"


def entered(state: State, _origin: str) -> State:
    scenario, answers = state.scenario, earlier.of_this_outbreak(state)
    if not answers or answers[0].scenario == scenario:
        return state
    # After Back, the panel may hold an answer from before the latest.
    origin = next((one for one in answers if one.scenario.baseline == scenario.baseline), answers[0])
    outbreak, was_current = Outbreak(state), not staleness.changed(state)
    boxes = dict(_boxes(outbreak, origin.scenario)) | _campaign_boxes(scenario, origin.scenario)
    boxes["carried"] = _carried(outbreak, _own_numbers(outbreak, origin.scenario, has_new_profile="severity" in boxes))
    for name, text in boxes.items():
        state = with_answer(state, outbreak.disease, name, text)
    state = earlier.remembered(state, origin.panel)
    return staleness.tied(state, staleness.REPORTS, staleness.FORM) if was_current else state


def _boxes(outbreak: Outbreak, before: Scenario) -> Iterator[tuple[str, str]]:
    """The form's own questions, where another page has answered them anew."""
    now, preset = outbreak.state.scenario, outbreak.preset
    if now.population != before.population:
        yield "population", digits.exact(now.population)
    if now.today and now.today != before.today:
        yield "today", str(now.today)
    if now.end != before.end:
        yield "ahead", str(outbreak.weeks_until(now.end))
    if not (preset and preset.id == now.preset):
        return
    if now.immune != before.immune:
        yield "vaccinated", _vaccinated(edits.setting_alone(now), preset)
    for label, profile in preset.severities.items():
        if profile["parameters"].items() <= now.parameters.items() - before.parameters.items():
            yield "severity", label


def _campaign_boxes(now: Scenario, before: Scenario) -> dict[str, str]:
    """The form holds the first campaign. With none, it contacts nobody."""
    if not now.campaigns:
        return {"audience": "0"} if before.campaigns else {}
    earlier_texts = campaign_fields.texts(before.campaigns[0]) if before.campaigns else {}
    return dict(campaign_fields.texts(now.campaigns[0]).items() - earlier_texts.items())


def _own_numbers(outbreak: Outbreak, before: Scenario, *, has_new_profile: bool) -> dict[str, float]:
    now, preset = outbreak.state.scenario, outbreak.preset
    own = outbreak.carried.parameters | dict(now.parameters.items() - before.parameters.items())
    if preset and has_new_profile:
        of_profiles = {name for profile in preset.severities.values() for name in profile["parameters"]}
        own = {name: value for name, value in own.items() if name not in of_profiles}
    return own


def _carried(outbreak: Outbreak, own: dict[str, float]) -> str:
    """`own` are the user's own numbers for the disease."""
    now = outbreak.state.scenario
    if not (own or now.parts or now.changes or now.campaigns[1:] or now.options or now.note):
        return ""
    carried = Carried(
        model=now.declaration.name,
        sliders=edits.slider_numbers(now),
        factors=dict(now.factors),
        changes=now.changes,
        campaigns=now.campaigns[1:],
        options=now.options,
        note=now.note,
        disease=now.preset if now.preset and now.preset in outbreak.diseases else outbreak.disease,
        parameters=own,
    )
    return carried.model_dump_json(by_alias=True)
