"""Takes what was set on the other pages into the form, so that the form shows it and the next answer keeps it."""

import math
from collections.abc import Iterator

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import cost
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.start import earlier
from epiheed.dashboard.pages.start.answers import Carried, with_answer
from epiheed.dashboard.pages.start.outbreak import Outbreak
from model_core import formatting
from model_core.scenario import Change, Scenario, edits


def entered(state: State, _origin: str) -> State:
    scenario, price = state.scenario, state[cost.EACH]
    answers = earlier.of_this_outbreak(state)
    if not answers or (answers[0].scenario, answers[0].cost) == (scenario, price):
        return state
    # After Back, the panel may hold an answer from before the latest.
    origin = next((one for one in answers if one.scenario.baseline == scenario.baseline), answers[0])
    campaign = next((one.campaign for one in answers if one.campaign in scenario.changes), None)
    outbreak, was_current = Outbreak(state), not staleness.changed(state)
    boxes = dict(_boxes(outbreak, origin.scenario))
    if price != origin.cost:
        boxes["cost"] = formatting.exact(price) if price else ""
    boxes["carried"] = _carried(outbreak, origin.scenario, campaign, has_new_profile="severity" in boxes)
    for name, text in boxes.items():
        state = with_answer(state, outbreak.disease, name, text)
    state = earlier.remembered(state, price, campaign, origin.panel)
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


def _carried(outbreak: Outbreak, before: Scenario, campaign: Change | None, *, has_new_profile: bool) -> str:
    now, preset = outbreak.state.scenario, outbreak.preset
    own = outbreak.carried.parameters | dict(now.parameters.items() - before.parameters.items())
    if preset and has_new_profile:
        of_profiles = {name for profile in preset.severities.values() for name in profile["parameters"]}
        own = {name: value for name, value in own.items() if name not in of_profiles}
    changes = tuple(change for change in now.changes if change != campaign)
    if not (own or now.parts or changes):
        return ""
    carried = Carried(
        model=now.declaration.name,
        sliders=edits.slider_numbers(now),
        factors=dict(now.factors),
        changes=changes,
        holds_the_campaign=bool(changes and not campaign),
        disease=now.preset if now.preset and now.preset in outbreak.diseases else outbreak.disease,
        parameters=own,
    )
    return carried.model_dump_json(by_alias=True)
