"""What the controls of the editor of campaigns and options do."""

from collections.abc import Mapping, Sequence
from itertools import count

from epiheed.dashboard.components.panel import campaign_fields
from epiheed.dashboard.components.panel.campaign_fields import FIELDS
from epiheed.dashboard.components.state import Action, State, editing, one_of
from epiheed.dashboard.pages.explore.campaign_editor import OWN
from epiheed.dashboard.views.explore import options
from epiheed.dashboard.views.explore.keys import BUDGET
from epiheed.words.templates import Sentence
from model_core import formatting, typed
from model_core.errors import InputError, about
from model_core.library.channels import CHANNELS
from model_core.scenario import Campaign, Option, Scenario, campaigns, reach

_NEW_NAME = Sentence("Option {number}")
_NOW_AN_OPTION = Sentence("Your earlier campaign is now the option “{name}”.")


def _index(text: str, among: Sequence[object]) -> int:
    if text not in map(str, range(len(among))):
        raise InputError("That campaign or option is no longer there.")
    return int(text)


def _campaigns(scenario: Scenario, owner: str) -> list[Campaign]:
    return list((scenario if owner == OWN else scenario.options[_index(owner, scenario.options)]).campaigns)


def _with_campaigns(scenario: Scenario, owner: str, some: Sequence[Campaign]) -> Scenario:
    return scenario.replace(campaigns=some) if owner == OWN else _with_option(scenario, owner, campaigns=some)


def _with_option(scenario: Scenario, key: str, **entries: object) -> Scenario:
    listed: list[object] = list(scenario.options)
    index = _index(key, listed)
    listed[index] = dict(scenario.options[index]) | entries
    return scenario.replace(options=listed)


def _edit(scenario: Scenario, key: str, text: str) -> Scenario:
    owner, place, name = [*key.split(".", 2), "", ""][:3]
    field, some = FIELDS[one_of(name, FIELDS, "a part of a campaign")], _campaigns(scenario, owner)
    index = _index(place, some)
    with about(field.label):
        edited = campaign_fields.with_field(some[index], name, field.read(text))
    some[index] = campaign_fields.without_idle_doses(scenario, edited)
    return _with_campaigns(scenario, owner, some)


def _new_campaign(scenario: Scenario, beside: Sequence[Campaign]) -> Campaign:
    """It asks for something that the others do not, on the dates of the last of them."""
    levers = scenario.declaration.campaign_levers
    if not levers:
        raise InputError("This model has no lever for a campaign.")
    lever = next((name for name in levers if all(name != other.lever for other in beside)), levers[0])
    start = min(reach.next_monday(scenario.today), scenario.end) if scenario.today else scenario.start
    new = campaigns.usual(scenario, lever, start=start)
    return new.but(start=beside[-1].start, end=beside[-1].end) if beside else new


def _add(scenario: Scenario, owner: str, _: str) -> Scenario:
    some = _campaigns(scenario, owner)
    return _with_campaigns(scenario, owner, [*some, _new_campaign(scenario, some)])


def _remove(scenario: Scenario, key: str, _: str) -> Scenario:
    owner, _, place = key.partition(".")
    some = _campaigns(scenario, owner)
    del some[_index(place, some)]
    return _with_campaigns(scenario, owner, some)


def _new_name(options: Sequence[Option]) -> str:
    names = (_NEW_NAME(number=number) for number in count(len(options) + 1))
    return next(name for name in names if all(name != option.name for option in options))


def _add_option(scenario: Scenario, *_: str) -> Scenario:
    """It asks the same as the first campaign, by a channel that none has yet. Its costs are for the user to give."""
    every = scenario.every_campaign
    first = every[0] if every else _new_campaign(scenario, ())
    channel = next((name for name in CHANNELS if all(name != other.channel for other in every)), first.channel)
    new = campaigns.usual(scenario, first.lever, channel).but(audience=first.audience, start=first.start, end=first.end)
    return scenario.replace(options=[*scenario.options, {"name": _new_name(scenario.options), "campaigns": [new]}])


def _remove_option(scenario: Scenario, key: str, _: str) -> Scenario:
    index = _index(key, scenario.options)
    return scenario.replace(options=scenario.options[:index] + scenario.options[index + 1 :])


def _using(state: State, some: Sequence[Campaign], others: Sequence[Option]) -> State:
    """The scenario's own campaigns join the `others`, so that nothing is lost."""
    scenario, name = state.scenario, _new_name(state.scenario.options)
    earlier = [{"name": name, "campaigns": scenario.campaigns}] if scenario.campaigns else []
    state = state.with_scenario(scenario.replace(campaigns=some, options=[*others, *earlier]))
    return state.with_note(_NOW_AN_OPTION(name=name)) if earlier else state


def _use_option(state: State, key: str, _: str) -> State:
    return _using(state, _campaigns(state.scenario, key), _remove_option(state.scenario, key, "").options)


def _use_mix(state: State, *_: str) -> State:
    if not (mix := options.comparison(state).mix):
        raise InputError("There is no mix without a budget.")
    return _using(state, [campaign for campaign in mix.campaigns if campaign.audience], state.scenario.options)


def _budget(state: State, _: str, text: str) -> State:
    with about(BUDGET.label):
        return state.with_view(BUDGET, formatting.exact(typed.money(text)) if text.strip() else "")


ACTIONS: Mapping[str, Action] = {
    "campaign": editing(_edit),
    "add-campaign": editing(_add),
    "remove-campaign": editing(_remove),
    "add-option": editing(_add_option),
    "option-name": editing(lambda scenario, key, text: _with_option(scenario, key, name=text.strip())),
    "remove-option": editing(_remove_option),
    "use-option": _use_option,
    "use-mix": _use_mix,
    "budget": _budget,
}
