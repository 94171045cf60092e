"""What the controls of campaigns and options do."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from epiheed.dashboard.components.panel import campaign_fields, chosen
from epiheed.dashboard.components.panel.campaign_fields import FIELDS
from epiheed.dashboard.components.panel.campaign_sliders import DAYS_LATER, START
from epiheed.dashboard.components.panel.chosen import BUDGET, CHOSEN, OWN
from epiheed.dashboard.components.state import Action, State, editing, one_of
from epiheed.words.options import made_up_name, name_of, named_after
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.errors import InputError, about
from model_core.library.channels import CHANNELS
from model_core.scenario import Campaign, Option, Scenario, campaigns, reach
from model_core.scenario.offered import offered

_NOW_AN_OPTION = Sentence("Your earlier campaign is now the option “{name}”.", name=name_of)


def _index(text: str, among: Sequence[object]) -> int:
    if text not in map(str, range(len(among))):
        raise InputError(say("That campaign or option is no longer there."))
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


def _edit(state: State, key: str, text: str) -> State:
    scenario, (owner, place, name) = state.scenario, [*key.split(".", 2), "", ""][:3]
    if name == DAYS_LATER:
        name, text = START, str(scenario.first_day + timedelta(typed.whole_number(text, -limits.DAYS, limits.DAYS)))
    field, some = FIELDS[one_of(name, FIELDS, say("a part of a campaign"))], _campaigns(scenario, owner)
    index = _index(place, some)
    with about(field.label):
        edited = campaign_fields.with_field(some[index], name, field.read(text))
    before, some[index] = some[index], campaign_fields.without_idle_doses(scenario, edited)
    state = state.with_scenario(_with_campaigns(scenario, owner, some))
    if owner == OWN or index or edited.channel == before.channel:
        return state
    # A name that epiheed gave must not outlast its channel.
    is_given = named_after(scenario.options[int(owner)].name) == before.channel
    return _rename(state, owner, _new_name(scenario, some)) if is_given else state


def _rename(state: State, key: str, text: str) -> State:
    """The option is chosen by its name. One that epiheed gave stays in English if it is only typed again as shown."""
    options = state.scenario.options
    before = options[_index(key, options)].name
    name, was_chosen = before if text.strip() == name_of(before) else text.strip(), state[CHOSEN] == before
    state = state.with_scenario(_with_option(state.scenario, key, name=name))
    return state.with_view(CHOSEN, name) if was_chosen else state


def _new_campaign(scenario: Scenario, beside: Sequence[Campaign]) -> Campaign:
    """It asks for something that the others do not, on the dates of the last of them."""
    levers = offered(scenario, scenario.declaration.campaign_levers)
    if not levers:
        raise InputError(say("This model has no lever for a campaign."))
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


def _new_name(scenario: Scenario, some: Sequence[Campaign]) -> str:
    """After the first campaign's channel."""
    return made_up_name(some[0].channel, [option.name for option in scenario.options])


def _add_option(state: State, *_: str) -> State:
    """It asks the same as the first campaign, by a channel that none has yet. Its costs are for the user to give."""
    scenario, every = state.scenario, state.scenario.every_campaign
    first = every[0] if every else _new_campaign(scenario, ())
    channel = next((name for name in CHANNELS if all(name != other.channel for other in every)), first.channel)
    new = campaigns.usual(scenario, first.lever, channel).but(audience=first.audience, start=first.start, end=first.end)
    option = {"name": _new_name(scenario, [new]), "campaigns": [new]}
    return state.with_scenario(scenario.replace(options=[*scenario.options, option])).with_view(CHOSEN, option["name"])


def _with_first_chosen(state: State, scenario: Scenario) -> State:
    return state.with_scenario(scenario).with_view(CHOSEN, CHOSEN.default(scenario))


def _other_options(scenario: Scenario, key: str) -> Sequence[Option]:
    index = _index(key, scenario.options)
    return scenario.options[:index] + scenario.options[index + 1 :]


def _remove_option(state: State, key: str, _: str) -> State:
    return _with_first_chosen(state, state.scenario.replace(options=_other_options(state.scenario, key)))


def _using(state: State, some: Sequence[Campaign], others: Sequence[Option]) -> State:
    """The scenario's own campaigns join the `others`, so that nothing is lost."""
    scenario = state.scenario
    if not scenario.campaigns:
        return _with_first_chosen(state, scenario.replace(campaigns=some, options=others))
    name = _new_name(scenario, scenario.campaigns)
    earlier = {"name": name, "campaigns": scenario.campaigns}
    state = _with_first_chosen(state, scenario.replace(campaigns=some, options=[*others, earlier]))
    return state.with_note(_NOW_AN_OPTION(name=name))


def _use_option(state: State, key: str, _: str) -> State:
    return _using(state, _campaigns(state.scenario, key), _other_options(state.scenario, key))


def _use_mix(state: State, *_: str) -> State:
    if not (mix := chosen.comparison(state).mix):
        raise InputError(say("There is no mix without a budget."))
    return _using(state, [campaign for campaign in mix.campaigns if campaign.audience], state.scenario.options)


ACTIONS: Mapping[str, Action] = {
    "campaign": _edit,
    "add-campaign": editing(_add),
    "remove-campaign": editing(_remove),
    "add-option": _add_option,
    "option-name": _rename,
    "remove-option": _remove_option,
    "use-option": _use_option,
    "use-mix": _use_mix,
    "budget": lambda state, _, text: chosen.with_budget(state, BUDGET, text),
}
