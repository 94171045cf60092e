"""A sensitivity analysis in plain words."""

import re

from epiheed.words import formatting, sentences
from epiheed.words.outcomes import label_of
from epiheed.words.slider_terms import SliderTerms, terms_of
from epiheed.words.templates import Plural, Sentence, say
from epiheed.words.warnings import worded
from model_core.analysis import outcomes
from model_core.analysis.concern import can_vary
from model_core.model.declaration import Model
from model_core.scenario.offered import offered
from model_core.sensitivity.records import AT_LIMIT, AT_ZERO, NO_EFFECT, NOT_MONOTONIC, Answer, Influence
from model_core.sensitivity.request import ELASTICITY, PRCC, SOBOL, Request

METHODS = {
    PRCC: Sentence("Rank correlation (PRCC)"),
    SOBOL: Sentence("Share of variation (Sobol)"),
    ELASTICITY: Sentence("Effect of 1% (elasticity)"),
}
AXES = {
    PRCC: Sentence("← lowers it · raises it →"),
    SOBOL: Sentence("Share of the variation"),
    ELASTICITY: Sentence("% change for a 1% rise"),
}
MEANINGS = {
    PRCC: Sentence(
        "All the parameters vary at once. A bar near 1 or −1 means that the outcome steadily rises or falls with that "
        "one, once the others are allowed for. Whiskers are 95% intervals. The ranking depends on the ranges."
    ),
    SOBOL: Sentence(
        "A bar is the share of the outcome's variation that involves that parameter (total index), and a diamond the "
        "share due to it alone (first order). Whiskers are 95% intervals. The ranking depends on the ranges."
    ),
    ELASTICITY: Sentence(
        "Each parameter is nudged alone from its value in this scenario. A bar at −2 means that a 1% rise in it lowers "
        "the outcome by 2%. Larger changes need not follow in proportion."
    ),
}
_STALE = {
    "scenario": Sentence("the scenario"),
    "method": Sentence("the method"),
    "outcome": Sentence("the outcome"),
    "phase": Sentence("the period"),
    "day": Sentence("the campaign day"),
    "ranges": Sentence("the parameters or their ranges"),
    "samples": Sentence("the number of samples"),
    "seed": Sentence("the seed"),
}
_NOTES = {
    NO_EFFECT: Sentence("No effect"),
    AT_ZERO: Sentence("At 0"),
    AT_LIMIT: Sentence("At its limit"),
    NOT_MONOTONIC: Sentence("Not monotonic"),
}
_NOTED = {
    NO_EFFECT: Sentence("No effect on this outcome: {names}."),
    AT_ZERO: Sentence("At 0, where a percent change is no change: {names}."),
    AT_LIMIT: Sentence("At the highest value allowed, so measured from below: {names}."),
}


_NONE_CLEAR = Sentence("None of the parameters that were varied has a clear effect on {subject}.")
_TRY_MORE = Sentence("Try more samples, or other parameters.")
_NO_LEVER = Sentence("Within these ranges, nothing that staff can change has a clear effect.")
_IS_LEVER = Sentence("It is something that staff can change.")
_BEST_LEVER = Sentence("Of what staff can change, {lever} matters most: {how}.")
_AT_ZERO = Plural(
    "{levers} lever is at 0, where a percent change is no change, so it was not tested: choose PRCC for that.",
    "{levers} levers are at 0, where a percent change is no change, so they were not tested: choose PRCC for that.",
    "levers",
    levers=lambda names: str(len(names)),
)
_LEFT_OUT = Plural(
    "{levers} lever was not varied, so nothing is known of it here.",
    "{levers} levers were not varied, so nothing is known of them here.",
    "levers",
    **_AT_ZERO.formats,
)
_TURNED = Sentence("The file is for the rates, so it has the other sign for {levers}.")


def bare(name: str) -> str:
    return name.removeprefix("scale.")


def terms(request: Request, name: str) -> SliderTerms | None:
    """Those of its slider. An elasticity is for 1% of the rate, and so keeps to that."""
    return None if request.method == ELASTICITY else terms_of(request.scenario, bare(name))


def label(request: Request, name: str) -> str:
    """A factor on a parameter ranks as the parameter does, so it goes by the same name."""
    titles = sentences.slider_titles if terms(request, name) else sentences.parameter_titles
    return titles(request.scenario.declaration)[bare(name)]


def _is_turned(request: Request, name: str) -> bool:
    found = terms(request, name)
    return bool(found and found.is_reversed and request.method == PRCC)


def as_on_sliders(request: Request, answer: Answer) -> list[Influence]:
    """A rank correlation changes only its sign where a slider rises as its rate falls, as fatigue's weeks do."""

    def turned(one: Influence) -> Influence:
        ends = {"value": 0 - one.value, "low": 0 - one.high, "high": 0 - one.low}
        return one.model_copy(update=ends | {"over_time": [0 - value for value in one.over_time]})

    return [turned(one) if _is_turned(request, one.parameter) else one for one in answer.influences]


def is_lever(model: Model, name: str) -> bool:
    return bare(name) in model.levers


def subject(request: Request) -> str:
    """ "R_c on campaign day 60", "total deaths by 8 Dec 2020"."""
    scenario, period = request.scenario, request.period
    if request.outcome == outcomes.R_C:
        return f"R_c {sentences.when_of_number(scenario, period, request.day)}"
    name = formatting.uncapitalized(label_of(scenario.declaration, request.outcome))
    if outcomes.is_total(request.outcome):
        return f"{name} {sentences.counted_days(scenario, period)}"
    return say("{outcome} in period {number}", outcome=name, number=period.number) if period else name


def finding(request: Request, answer: Answer) -> tuple[str, str]:
    """The sentence, and a line on what staff can do."""
    model, clear = request.scenario.declaration, [one for one in as_on_sliders(request, answer) if one.clear]
    if answer.obstacle:
        return worded(answer.obstacle), say("Choose another outcome or other parameters, or change the scenario.")
    if not clear:
        return _NONE_CLEAR(subject=subject(request)), f"{_untested(request, answer)} {_TRY_MORE()}".strip()

    def said(influence: Influence) -> tuple[str, str]:
        return _named(request, [influence.parameter]), _how(request, influence)

    name, how = said(clear[0])
    equals = [said(influence)[0] for influence in clear[1:] if abs(abs(influence.value / clear[0].value) - 1) < 1e-6]
    sentence = say(
        "{name} matters most to {subject}: {how}.", name=formatting.capitalized(name), subject=subject(request), how=how
    )
    tie = say("It is level with {names}.", names=formatting.listed(equals)) + " " if equals else ""
    lever = next((influence for influence in clear if is_lever(model, influence.parameter)), None)
    if lever is None:
        return sentence, tie + (_untested(request, answer) or _NO_LEVER())
    name, how = said(lever)
    which = _IS_LEVER() if lever is clear[0] else _BEST_LEVER(lever=name, how=how)
    return sentence, f"{tie}{which} {_untested(request, answer)}".strip()


def _untested(request: Request, answer: Answer) -> str:
    """The levers of which the ranking can say nothing."""
    scenario, varied = request.scenario, {bare(name) for name in request.ranges}
    levers = [name for name in offered(scenario, scenario.declaration.levers) if can_vary(scenario, name)]
    if at_zero := [name for name in levers if name in map(bare, answer.noted(AT_ZERO))]:
        return _AT_ZERO(levers=at_zero)
    left_out = [name for name in levers if name not in varied]
    return _LEFT_OUT(levers=left_out) if left_out else ""


def _how(request: Request, influence: Influence) -> str:
    if request.method == SOBOL:
        if influence.value > 0.99:
            return say("it has a part in nearly all of the variation")
        return say("it has a part in {share} of the variation", share=formatting.percent(influence.value))
    if request.method == ELASTICITY:
        size = formatting.significant(abs(influence.value), 2)
        if influence.value > 0:
            return say("1% more gives {size}% more", size=size)
        return say("1% more gives {size}% less", size=size)
    size = formatting.fixed(abs(influence.value), 2)
    if influence.value > 0:
        return say("the higher it is, the higher the outcome (PRCC +{size})", size=size)
    return say("the higher it is, the lower the outcome (PRCC −{size})", size=size)


def _named(request: Request, names: list[str]) -> str:
    def named(name: str) -> str:
        if found := terms(request, name):  # "fatigue (half give up within)"
            return sentences.in_a_sentence(re.sub(r"\s?: ", ", ", found.label, count=1))
        return sentences.in_a_sentence(request.scenario.declaration.parameters[bare(name)].label)

    return formatting.listed(list(map(named, names)))


def note_on(influence: Influence) -> str:
    if influence.note in _NOTES:
        return _NOTES[influence.note]()
    return "" if influence.clear else say("May be 0")


def notes(request: Request, answer: Answer) -> str:
    """On the parameters whose figure needs explaining."""
    found = [said(names=_named(request, answer.noted(note))) for note, said in _NOTED.items() if answer.noted(note)]
    model = request.scenario.declaration
    idle_lever = any(is_lever(model, name) for name in answer.noted(NO_EFFECT))
    if idle_lever and request.outcome == outcomes.R_C and not request.day:
        found.append(say("Rates of behaviour change act on R_c only after campaign day 0."))
    if turned := [one.parameter for one in answer.influences if one.value and _is_turned(request, one.parameter)]:
        found.append(_TURNED(levers=_named(request, turned)))
    return " ".join(found)


def why_stale(answered: Request, asked: Request) -> str:
    before, now = answered.to_dict(), asked.to_dict()
    changed = [key for key in _STALE if before[key] != now[key]]
    # Default ranges follow the scenario, and only R_c has a campaign day.
    implied = {"ranges"} if "scenario" in changed else set()
    implied |= {"day"} if "outcome" in changed else set()
    what = formatting.listed([_STALE[key] for key in changed if key not in implied])
    return say("This result is out of date: you have changed {what} since. Run it again.", what=what) if what else ""


def rounded(value: float) -> str:
    return formatting.fixed(round(value, 3) + 0.0, 3).replace("-", formatting.MINUS) if value else "0"
