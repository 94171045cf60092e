"""Campaigns in words: what one is, whom it moves, and what that rests on."""

from collections.abc import Iterator, Sequence

from epiheed.words import formatting
from epiheed.words.templates import Format, Plural, Sentence, translated
from model_core.library.presets import PRESETS
from model_core.scenario import Campaign, Scenario, campaigns

CHANNELS = {
    "media": Sentence("Radio, adverts, texts"),
    "visits": Sentence("Door to door, meetings"),
    "supplies": Sentence("In person, with supplies"),
}
AS_AN_OPTION = {"media": Sentence("Radio"), "visits": Sentence("Visits"), "supplies": Sentence("Supplies")}
IN_A_WORD = {"media": Sentence("media"), "visits": Sentence("visits"), "supplies": Sentence("supplies")}
CONTACTING = {
    "media": Sentence("radio or texts to {audience} of people", audience=formatting.percent),
    "visits": Sentence("visiting {audience} of people", audience=formatting.percent),
    "supplies": Sentence("bringing supplies to {audience} of people", audience=formatting.percent),
}
_ASKING = {
    "media": Sentence("asking {audience} of people by radio or text to {ask}"),
    "visits": Sentence("visiting {audience} of people to ask them to {ask}"),
    "supplies": Sentence("bringing supplies to {audience} of people and asking them to {ask}"),
}
_TAKE_UP = Sentence("take up {measure}")


def in_a_hundred(share: float) -> str:
    return formatting.significant(100 * share, 2)


_WILL_DO_IT = Sentence(
    "Of those who do not do it yet, about {moved} in 100 will ({low} to {high}).", moved=in_a_hundred
)
_DOSES = Sentence("That is about {doses} people vaccinated.", doses=formatting.about)

_MOVED = Sentence("Of 100 people contacted who do not do it yet, {each}.", each=formatting.listed)
_FROM_TRIALS = Sentence("{channel} move {moved} to {ask}", moved=in_a_hundred)
_FROM_SURVEY = Sentence("{channel} move {moved} to {ask} (your own figure)", moved=in_a_hundred)
_STRENGTH = Sentence("Those who {asks} do so in {strength} of their contacts.", strength=formatting.percent)
_STRENGTH_WHEN_ILL = Sentence(
    "Those who are moved to {asks} do so {strength} of the time.", strength=formatting.percent
)
_CALIBRATED = Sentence(
    "That was set to match one trial of masks against COVID-19, and is borrowed for other measures and diseases."
)
_ASSUMED = Sentence("That is assumed: no trial measured it.")
_PROTECTS = Plural(
    "The vaccine protects {strength} of those who have it, after {days} day.",
    "The vaccine protects {strength} of those who have it, after {days} days.",
    "days",
    strength=formatting.percent,
)
_PROTECTS_AT_ONCE = Sentence(
    "The vaccine protects {strength} of those who have it, at once.", strength=formatting.percent
)
_NO_FATIGUE = Sentence("This model has no fatigue, so nobody gives up.")
LIMITS = Sentence(
    "Audiences are independent of each other. Nobody can be singled out, such as patients' households, and no campaign "
    "backfires."
)


def ask(scenario: Scenario, lever: str) -> str:
    """ "wear a mask", in the words of the disease if it has its own."""
    model, own = scenario.declaration, PRESETS[scenario.preset].asks if scenario.preset else {}
    declared = model.levers[lever]
    measure = translated(declared.measure) or formatting.uncapitalized(translated(model.parameters[lever].label))
    return translated(own.get(lever) or declared.asks) or _TAKE_UP(measure=measure)


def asks(scenario: Scenario) -> dict[str, str]:
    """As choices, by lever."""
    return {lever: formatting.capitalized(ask(scenario, lever)) for lever in scenario.declaration.campaign_levers}


def undated(scenario: Scenario, campaign: Campaign, percent: Format = formatting.percent) -> str:
    """ "visiting 60% of people to ask them to take precautions"."""
    return _ASKING[campaign.channel](audience=percent(campaign.audience), ask=ask(scenario, campaign.lever))


def in_words(scenario: Scenario, campaign: Campaign) -> str:
    return f"{undated(scenario, campaign)} ({formatting.dates(campaign.start, campaign.end)})"


def whom_it_moves(scenario: Scenario, campaign: Campaign) -> str:
    told = will_do_it(scenario, campaign)
    if not campaigns.vaccinates(scenario, campaign.lever):
        return told
    return f"{told} {_DOSES(doses=campaigns.outlay(scenario, [campaign]).doses)}"


def will_do_it(scenario: Scenario, campaign: Campaign) -> str:
    response = campaigns.response(scenario, campaign)
    low, high = response.range_95
    return _WILL_DO_IT(moved=response.moved, low=round(100 * low), high=round(100 * high))


def assumptions(scenario: Scenario, some: Sequence[Campaign]) -> Iterator[str]:
    """What these campaigns' effects rest on: whom they move, and how far."""
    model = scenario.declaration
    asked_by: dict[tuple[str, float, bool], list[str]] = {}
    for one in some:
        key = one.channel, campaigns.response(scenario, one).moved, one.moved is None
        asked_by.setdefault(key, []).append(one.lever)
    yield _MOVED(
        each=[
            (_FROM_TRIALS if is_usual else _FROM_SURVEY)(
                channel=IN_A_WORD[channel](), moved=moved, ask=_any_of(scenario, levers)
            )
            for (channel, moved, is_usual), levers in asked_by.items()
        ]
    )
    alike: dict[bool, dict[float, list[str]]] = {}
    for lever in dict.fromkeys(one.lever for one in some):
        strength = campaigns.strength(scenario, lever)
        if campaigns.vaccinates(scenario, lever):
            days = campaigns.delay(scenario, lever).days
            yield (_PROTECTS if days else _PROTECTS_AT_ONCE)(strength=strength, days=days)
        else:
            alike.setdefault(model.levers[lever].calibrated, {}).setdefault(strength, []).append(lever)
    for is_calibrated, by_strength in alike.items():
        told = [
            (_STRENGTH_WHEN_ILL if any(model.levers[name].averts for name in levers) else _STRENGTH)(
                asks=_any_of(scenario, levers), strength=strength
            )
            for strength, levers in by_strength.items()
        ]
        yield " ".join([*told, (_CALIBRATED if is_calibrated else _ASSUMED)()])
    provisos = (model.levers[lever].proviso for lever in dict.fromkeys(one.lever for one in some))
    yield from map(translated, filter(None, provisos))
    if alike and not model.fatigue:
        yield _NO_FATIGUE()
    yield LIMITS()


def _any_of(scenario: Scenario, levers: Sequence[str]) -> str:
    return formatting.listed([ask(scenario, lever) for lever in dict.fromkeys(levers)], "or")
