"""What an update found: how the last projection did, and why the answer moved."""

from __future__ import annotations

from epiheed.words import effects, formatting
from epiheed.words.options import name_of
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence
from model_core.analysis.effect import Effect
from model_core.fitting import looking_back
from model_core.scenario import Scenario
from model_core.scenario.fitted import LookedBack, Side
from model_core.scenario.intervention import CURRENT

SIDES: dict[Side, Sentence] = {
    "below": Sentence("below the range"),
    "within": Sentence("within the range"),
    "above": Sentence("above the range"),
}
_LOOKING_BACK = Sentence("Looking back")
_IN_BRIEF: dict[Side, Sentence] = {
    "below": Sentence("The last projection ran high"),
    "within": Sentence("The last projection held"),
    "above": Sentence("The last projection ran low"),
}
_SAID = Sentence("For the week to {day}, the projection was {count} ({range}).", day=formatting.day)
_CAME = Sentence("Reported: {reported}, which is {side}.", reported=lambda count: formatting.people(count, 15))
_FELL = Sentence("The reports were {side}.")
_HELD = Sentence("Its range has held the reports in {held} of the last {count} weeks.")
_NOT_THE_CAMPAIGN = Sentence(
    "A campaign's effect is smaller than the noise in reports, so no rise or fall shows whether it works."
)
_ROUGH = dict.fromkeys(("before", "now", "carried"), formatting.about)
_TO_COME = Sentence("The {noun} to come have gone from about {before} to {now}.", **_ROUGH)
_AVERTED = Sentence("The {noun} averted have gone from about {before} to {now}.", **_ROUGH)
_AVERTED_BY = Sentence("The {noun} averted by “{name}” have gone from about {before} to {now}.", **_ROUGH)
_STAYS = Sentence("The {noun} averted stay at about {now}.", **_ROUGH)
_FEWER_DAYS = Sentence("With fewer of the campaign's days left, the last fit would now say {carried}.", **_ROUGH)
_LATER_DAYS = Sentence("For the days that now count, the last fit would say {carried}.", **_ROUGH)
_RAISED = Sentence("The new reports raise the {noun} to come from {before} to {now}.", **_ROUGH)
_LOWERED = Sentence("The new reports lower the {noun} to come from {before} to {now}.", **_ROUGH)
_REPORTS = Sentence("The rest comes from the new reports.")
_AS_BEFORE = Sentence("The new reports leave the {noun} to come at about {now}.", **_ROUGH)
_CARRYING_ON = Sentence("This counts only the campaign's days after {today}.", today=formatting.day)
_EXPECTED = Sentence("Before it began, the whole campaign was expected to avert about {count} ({range}).")


def projected(week: LookedBack) -> tuple[str, str]:
    """The median, and the range."""
    return formatting.about(week.median), effects.people_range((week.low, week.high))


def last_projection(scenario: Scenario) -> str:
    """Nothing before the first update."""
    if not (scenario.fit and scenario.looking_back):
        return ""
    week, noun = scenario.looking_back[-1], noun_of(scenario.declaration, scenario.fit.series[0].output)
    median, ends = projected(week)
    told = [_SAID(day=week.week_ending, count=formatting.counted(median, noun), range=ends)]
    if week.side:
        side = SIDES[week.side]()
        told.append(_FELL(side=side) if week.reported is None else _CAME(reported=week.reported, side=side))
    return " ".join(told)


def in_brief(scenario: Scenario) -> str:
    side = scenario.looking_back[-1].side
    return _IN_BRIEF[side]() if side else _LOOKING_BACK()


def record(scenario: Scenario) -> str:
    sides = [week.side for week in scenario.looking_back if week.side]
    return _HELD(held=sides.count("within"), count=len(sides)) if sides[1:] else ""


def not_the_campaign(scenario: Scenario) -> str:
    return _NOT_THE_CAMPAIGN() if looking_back.have_begun(scenario, scenario.every_campaign) else ""


def why_it_moved(scenario: Scenario, option: str | None, before: Effect, carried: Effect, now: Effect) -> str:
    """`carried` is what the last fit says of the days that now count. `option` is the row that these are of."""
    noun = noun_of(scenario.declaration, now.outcome)
    if not (option or scenario.has_intervention):
        if not (_differ(before.baseline, now.baseline) or _differ(carried.baseline, now.baseline)):
            return _AS_BEFORE(noun=noun, now=now.baseline)
        told = [_TO_COME(noun=noun, before=before.baseline, now=now.baseline), _LATER_DAYS(carried=carried.baseline)]
        return " ".join([*told, _REPORTS()] if _differ(carried.baseline, now.baseline) else told)
    sentence = _AVERTED if option in (None, CURRENT) else _AVERTED_BY
    sentence = sentence if _differ(before.averted, now.averted) else _STAYS
    told = [sentence(noun=noun, name=name_of(option or ""), before=before.averted, now=now.averted)]
    if _differ(before.averted, carried.averted):
        has_lost_days = any(one.start < now.first and one.end >= before.first for one in scenario.every_campaign)
        told.append((_FEWER_DAYS if has_lost_days else _LATER_DAYS)(carried=carried.averted))
    sentence = _RAISED if now.baseline > carried.baseline else _LOWERED
    sentence = sentence if _differ(carried.baseline, now.baseline) else _AS_BEFORE
    return " ".join([*told, sentence(noun=noun, before=carried.baseline, now=now.baseline)])


def _differ(one: float, other: float) -> bool:
    return formatting.about(one) != formatting.about(other)


def carrying_on(scenario: Scenario, outcome: str) -> str:
    """Beside the answer for campaigns that have begun, which shrinks from week to week."""
    if not (scenario.today and looking_back.have_begun(scenario, scenario.campaigns)):
        return ""
    if not (whole := looking_back.expected(scenario, outcome)):
        return _CARRYING_ON(today=scenario.today)
    count = formatting.counted(formatting.about(whole.value), noun_of(scenario.declaration, outcome))
    ends = effects.people_range((whole.low, whole.high))
    return f"{_CARRYING_ON(today=scenario.today)} {_EXPECTED(count=count, range=ends)}"
