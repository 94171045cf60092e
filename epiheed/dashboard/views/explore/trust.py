"""What a result assumes, and how far to trust it. These always hold, so they are no warnings."""

from collections.abc import Iterator, Sequence

from epiheed.dashboard.components.panel import chance, chosen, uncertain
from epiheed.dashboard.components.state import State
from epiheed.use_cases import answer
from epiheed.words import campaigns, chances, effects, formatting, sentences, updates
from epiheed.words import fits as fit_words
from epiheed.words.options import name_of
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.warnings import all_worded
from model_core.analysis import judgement
from model_core.analysis.judgement import fits, luck
from model_core.library.presets import PRESETS
from model_core.model.declaration import SHARE
from model_core.scenario import Scenario, reach, timeline
from model_core.warning import Warning, each_once

NO_FORECAST = Sentence("These are scenarios, not forecasts: they show what the model does under stated assumptions.")
_AT, _IS = Sentence("the {parameter} at {value}"), Sentence("the {parameter} is {value}")


def assumed(scenario: Scenario) -> list[str]:
    """What the answer rests on most. With campaigns, `also_assumed` is apart, as a memo has no room for it."""
    baseline = sentences.baseline_assumes(scenario.baseline)
    if scenario.preset and (disease := PRESETS[scenario.preset].assumes):
        baseline = f"{translated(disease)} {baseline}"
    if scenario.every_campaign:
        return [baseline, *campaigns.assumptions(scenario, scenario.every_campaign)]
    return [baseline, *also_assumed(scenario)]


def also_assumed(scenario: Scenario) -> Iterator[str]:
    model, fit = scenario.declaration, scenario.valid_fit
    people = formatting.people(scenario.population, 15)
    if scenario.immune:
        immune, day = formatting.percent(scenario.immune), formatting.day(scenario.start)
        yield say(
            "There are {count} people, {share} of them immune on {day}. All mix alike.",
            count=people,
            share=immune,
            day=day,
        )
    else:
        yield say("There are {count} people. All mix alike.", count=people)
    values = timeline.values_on(scenario, scenario.first_day, ())
    if any(any(reach.shares_reached(scenario, change)) for change in scenario.changes):
        yield say("“Reached” means that people change what they do, and not just that they hear a message.")
    levers = [model.levers[name] for name in scenario.changed if name in model.levers]
    in_campaigns = {campaign.lever for campaign in scenario.every_campaign}
    rests_on = [name for lever in levers for name in lever.assumes or lever.needs if name in model.parameters]
    if model.fatigue and any(campaign.lever not in model.vaccinating for campaign in scenario.campaigns):
        rests_on.append(model.fatigue)
    if stated := [_value(scenario, name, float(values[name]), _AT) for name in dict.fromkeys(rests_on)]:
        yield say("The effect rests on {values}.", values=formatting.listed(stated))
    yield from (translated(lever.proviso) for lever in levers if lever.proviso and lever.name not in in_campaigns)
    shares = [
        say("{share} of {things}", share=formatting.percent(one.fraction), things=noun_of(model, one.output))
        for one in (fit.series if fit else ())
    ]
    facts = [say("the reports hold {shares}", shares=formatting.listed(shares))] if shares else []
    facts += [_value(scenario, name, float(values[name]), _IS) for name in model.severity if len(model.severity) == 1]
    if facts:
        both = say("{one_fact}, and {another}", one_fact=facts[0], another=facts[1]) if facts[1:] else facts[0]
        yield formatting.capitalized(f"{both}.")


def _value(scenario: Scenario, name: str, value: float, sentence: Sentence) -> str:
    model = scenario.declaration
    shown = formatting.percent(value) if model.parameters[name].unit == SHARE else formatting.significant(value)
    everyday = sentences.in_everyday_terms(model, name, timeline.values_on(scenario, scenario.first_day, ()))
    return everyday or sentence(parameter=sentences.levers_named(model, (name,)), value=shown)


def limits(state: State, judged: Sequence[Warning], *, has_range: bool = True) -> list[str]:
    """`judged` are the result's warnings, of which those that are always true belong here."""
    option = name_of(chosen.name(state)) if state.scenario.options else ""
    has_campaigns, state = chosen.has_campaigns(state.scenario), chosen.focused(state)
    scenario = state.scenario
    told = list(_of_the_fit(state, tells_horizon=has_campaigns))
    told += [f"{updates.last_projection(state.whole_scenario)} {updates.record(scenario)}".strip()]
    told += [updates.not_the_campaign(scenario)]
    if has_campaigns:  # elsewhere it follows the headline
        told.append(effects.ending(scenario, answer.ending(state.baseline)))
    if state[chance.ON]:
        told.append(chance.note(state))
    elif (infected := luck.few_infected(state.run)) is not None:
        told.append(
            say("{luck_matters}, and these figures leave it out.", luck_matters=chances.few(scenario, infected))
        )
    if has_range and not state[chance.ON]:
        told.append(_what_the_range_holds(state))
    if scenario.has_intervention:
        reference = answer.without_campaigns(state.run, state.baseline) if has_campaigns else state.baseline
        undamped = answer.without_concern(state.run, reference)
        told.append(effects.without_concern(scenario, undamped, option) or effects.ASSUMED())
    return list(filter(None, [*told, *all_worded(judgement.always_true(judged)), NO_FORECAST()]))


def _of_the_fit(state: State, *, tells_horizon: bool) -> Iterator[str]:
    """`tells_horizon` where no chart's note does."""
    scenario, fit = state.scenario, state.scenario.valid_fit
    if fit and fit.walk:
        yield f"{fits.implied(state.baseline, fit.last).fact} {fit_words.track_record(scenario)}".strip()
        yield from all_worded(each_once([fits.horizon(scenario)] if tells_horizon else []))
    elif fit:
        misses = fit_words.misses(scenario.declaration, ((one.output, one.miss) for one in fit.series))
        implied = fits.implied(state.baseline, fit.last).fact
        off = say("Over the fitted dates the model is off by {misses}.", misses=misses)
        yield f"{fit_words.method(fit.method)} {off} {implied}"
        yield " ".join(all_worded(each_once([fits.CONSTANT_RATES, fits.horizon(scenario)])))
    elif scenario.today and not scenario.fit:
        yield say(
            "No reports were fitted, so the pace of the outbreak is assumed. Real ones slow as people take care: trust "
            "the direction of the effect more than its size."
        )


def _what_the_range_holds(state: State) -> str:
    if not uncertain.fit(state):
        source = say("only what is assumed ({ranges})", ranges=uncertain.described(state))
    elif state.scenario.walk:
        source = say("the noise in the reports and spread changing from week to week")
    else:
        source = say("the noise in the reports")
    if doubt := effects.doubt(state.scenario):
        return say(
            "The range allows for {source}, and for {doubt}. It does not allow for the model being wrong.",
            source=source,
            doubt=doubt,
        )
    return say(
        "The range allows for {source}. It does not allow for the model, or the campaign's effect, being wrong.",
        source=source,
    )
