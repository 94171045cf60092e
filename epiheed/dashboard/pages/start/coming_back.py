"""Takes what was set on the other pages into the form, so that the form shows it and the next answer keeps it."""

import math
from collections.abc import Iterator

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import campaign_fields
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.start import earlier
from epiheed.dashboard.pages.start.answers import Carried, with_answer
from epiheed.dashboard.pages.start.outbreak import Outbreak
from model_core import formatting
from model_core.scenario import Scenario, edits


def entered(state: State, _origin: str) -> State:
    scenario, answers = state.scenario, earlier.of_this_outbreak(state)
    if not answers or answers[0].scenario == scenario:
        return state
    # After Back, the panel may hold an answer from before the latest.
    origin = next((one for one in answers if one.scenario.baseline == scenario.baseline), answers[0])
    outbreak, was_current = Outbreak(state), not staleness.changed(state)
    boxes = dict(_boxes(outbreak, origin.scenario)) | _campaign_boxes(scenario, origin.scenario)
    boxes["carried"] = _carried(outbreak, origin.scenario, has_new_profile="severity" in boxes)
    for name, text in boxes.items():
        state = with_answer(state, outbreak.disease, name, text)
    state = earlier.remembered(state, origin.panel)
    return staleness.tied(state, staleness.REPORTS, staleness.FORM) if was_current else state


def _boxes(outbreak: Outbreak, before: Scenario) -> Iterator[tuple[str, str]]:
    """The form's own questions, where another page has answered them anew."""
    now, preset = outbreak.state.scenario, outbreak.preset
    if now.population != before.population:
        yield "population", formatting.exact(now.population)
    if now.today and now.today != before.today:
        yield "today", str(now.today)
    if now.end != before.end:
        yield "ahead", str(math.ceil((now.end - outbreak.counted_after).days / 7))
    if not (preset and preset.id == now.preset):
        return
    if now.immune != before.immune:
        yield "vaccinated", f"{100 * (edits.setting_alone(now).immune or 0) / preset.vaccine['efficacy']:.4g}"
    for label, profile in preset.severities.items():
        if profile["parameters"].items() <= now.parameters.items() - before.parameters.items():
            yield "severity", label


def _campaign_boxes(now: Scenario, before: Scenario) -> dict[str, str]:
    """The form holds the first campaign. With none, it contacts nobody."""
    if not now.campaigns:
        return {"audience": "0"} if before.campaigns else {}
    earlier_texts = campaign_fields.texts(before.campaigns[0]) if before.campaigns else {}
    return dict(campaign_fields.texts(now.campaigns[0]).items() - earlier_texts.items())


def _carried(outbreak: Outbreak, before: Scenario, *, has_new_profile: bool) -> str:
    now, preset = outbreak.state.scenario, outbreak.preset
    own = outbreak.carried.parameters | dict(now.parameters.items() - before.parameters.items())
    if preset and has_new_profile:
        of_profiles = {name for profile in preset.severities.values() for name in profile["parameters"]}
        own = {name: value for name, value in own.items() if name not in of_profiles}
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
