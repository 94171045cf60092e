"""A goal and its plan in plain words."""

from collections.abc import Callable

from epiheed.words import campaigns, chances, formatting, sentences
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import Plural, Sentence, say
from model_core.analysis import outcomes
from model_core.planning.goals import Goal
from model_core.planning.levers import AUDIENCE, REACH, is_audience, is_of_people, is_reach, lever
from model_core.planning.records import Answer, Check, Plan, Request
from model_core.scenario import Scenario, timeline
from model_core.scenario.campaigns import USUAL_DAYS
from model_core.scenario.targets import Audience
from model_core.scenario.varied import parse_target

_AUDIENCE = Sentence("the audience ({ask}, by {channel})")
_CONTACTING = Sentence("{campaign} ({people}, {dates})")
_BEDS = Plural("bed needed", "beds needed", "count")
_STALE = Plural(
    "The last plan is out of date: {parts} has changed since.",
    "The last plan is out of date: {parts} have changed since.",
    "parts",
    parts=formatting.listed,
)


class _Phrase(formatting.Noun):
    """What is counted, where that is no model's own word."""

    wording: Callable[[float], str]

    def form_for(self, count: float) -> str:
        return self.wording(count)


def _phrase(wording: Callable[[float], str]) -> _Phrase:
    phrase = _Phrase(wording(2), "")
    phrase.wording = wording
    return phrase


def number(value: float) -> str:
    """In full: an answer is already rounded to its safe side, and rounding it again could undo that."""
    return formatting.significant(value, 10)


def measure(goal: Goal, scenario: Scenario) -> str:
    if goal.bed_share:
        return say("beds needed at the peak")
    if goal.outcome == outcomes.R_C:
        day = goal.r_c_day(scenario)
        if scenario.today:
            return say("R_c {when}", when=sentences.when_of_number(scenario, goal.period(scenario), day))
        return say("R_c on campaign day {day}", day=number(day))
    return formatting.uncapitalized(label_of(scenario.declaration, goal.outcome))


def amount(goal: Goal, value: float | None) -> str:
    """With as many digits as it takes to show which side of the limit it is on."""
    if value is None:
        return say("unlimited")
    if goal.outcome != outcomes.R_C and value < 0.05 <= goal.limit:
        return "0"
    digits = next((n for n in range(3, 10) if goal.met(float(f"{value:.{n}g}")) == goal.met(value)), 10)
    return formatting.significant(value, digits)


def under(risk: float) -> str:
    """As a choice of how sure a plan must be."""
    if int(round(100 * risk, 1 if risk < 0.1 else 0)) in (8, 11, 18, *range(80, 90)):
        return say("Under an {risk} chance of more", risk=formatting.percent(risk))
    return say("Under a {risk} chance of more", risk=formatting.percent(risk))


def _things(goal: Goal, scenario: Scenario) -> formatting.Noun:
    return _phrase(lambda count: _BEDS(count=count)) if goal.bed_share else noun_of(scenario.declaration, goal.outcome)


def noun(goal: Goal, scenario: Scenario) -> formatting.Noun:
    """ "cases", "beds needed on the worst day"."""
    things = _things(goal, scenario)
    if not outcomes.is_peak(goal.outcome):
        return things
    return _phrase(lambda count: say("{things} on the worst day", things=things.form_for(count)))


def too_many(goal: Goal, scenario: Scenario) -> str:
    """ "more than 50 cases"."""
    count = formatting.counted(number(goal.limit), _things(goal, scenario))
    event = say("{count} or more", count=count) if goal.strict else say("more than {count}", count=count)
    return say("{event} on one day", event=event) if outcomes.is_peak(goal.outcome) else event


def in_period(what: str, period: int | None) -> str:
    return say("{what} in period {number}", what=what, number=period) if period else what


def _dated(what: str, goal: Goal, scenario: Scenario) -> str:
    if goal.outcome == outcomes.R_C:
        is_one_of_several = scenario.phases and not scenario.today
        return say("{what} of period {number}", what=what, number=goal.phase or 1) if is_one_of_several else what
    if outcomes.is_peak(goal.outcome):
        return in_period(what, goal.phase)
    return say("{what} {when}", what=what, when=sentences.counted_days(scenario, goal.period(scenario)))


def _goal(request: Request, scenario: Scenario) -> str:
    goal = request.goal
    if request.risk:
        event = _dated(too_many(goal, scenario), goal, scenario)
        return say("the chance of {event} under {risk}", event=event, risk=formatting.percent(request.risk))
    kept = Sentence("{outcome} below {limit}") if goal.strict else Sentence("{outcome} within {limit}")
    text = kept(outcome=_dated(measure(goal, scenario), goal, scenario), limit=number(goal.limit))
    if request.confidence:
        return say("{goal} in {share} of draws", goal=text, share=formatting.percent(request.confidence))
    return text


def lever_label(scenario: Scenario, name: str) -> str:
    model = scenario.declaration
    if is_audience(name):
        asked, channel = name.removeprefix(AUDIENCE).split(".")
        return _AUDIENCE(channel=campaigns.IN_A_WORD[channel](), ask=campaigns.ask(scenario, asked))
    if is_reach(name):
        return say("the reach of {lever}", lever=sentences.lever_word(model, name.removeprefix(REACH)))
    return sentences.levers_named(model, parse_target(name, scenario, timeline.period(scenario).number).names)


def setting(name: str, value: float) -> str:
    if is_of_people(name):
        return formatting.with_percent_sign(number(100 * value))
    return f"× {number(value)}" if name.startswith("scale.") else number(value)


def on_slider(scenario: Scenario, name: str, value: float) -> str:
    """As `setting`, but in the slider's terms, with the rate beside them."""
    terms = terms_of(scenario, name.partition("@")[0])
    return terms.beside(terms.amount(value), value) if terms else setting(name, value)


def _moved(scenario: Scenario, name: str, value: float, current: float, *, safer_above: bool | None = None) -> str:
    """A threshold in a slider's terms is rounded to its safe side."""
    if terms := terms_of(scenario, name.partition("@")[0]):
        shown = value if safer_above is None else terms.rounded(value, up=safer_above)
        return terms.beside(terms.in_words(shown), value)
    if is_reach(name):
        people = formatting.counted(formatting.people(value * scenario.population), "people")
        word = sentences.lever_word(scenario.declaration, name.removeprefix(REACH))
        return say("{lever} reaching {share} ({people})", lever=word, share=setting(name, value), people=people)
    label, new = lever_label(scenario, name), setting(name, value)
    made = f"{label} {new}" if name.startswith("scale.") else say("{lever} at {value}", lever=label, value=new)
    if not (value and value != current and (change := sentences.relative(value, current))):
        return made
    if value >= 10 * current:
        return say("{made} (about {times} times as much)", made=made, times=formatting.significant(value / current, 2))
    return say("{made} (about {change})", made=made, change=change)


def _as_campaign(answer: Answer, scenario: Scenario, name: str) -> str:
    """ "visiting 60% of people to ask them to wear a mask (600,000 people, 8 Feb – 21 Mar 2027)"."""
    request, audience = answer.request, answer.plan.levers[name]
    target = lever(scenario, name, request.goal.phase, request.since, request.days).target
    assert isinstance(target, Audience)
    campaign = target.campaign.but(audience=audience)
    return _CONTACTING(
        campaign=campaigns.undated(scenario, campaign, lambda share: setting(name, share)),
        people=formatting.counted(formatting.people(audience * scenario.population), "people"),
        dates=formatting.duration(campaign.days)
        if answer.plan.start
        else formatting.dates(campaign.start, campaign.end),
    )


def _is_safer_above(answer: Answer, name: str) -> bool | None:
    """None where the lever's value is no threshold."""
    request, plan = answer.request, answer.plan
    if plan.status != "found" or plan.start or plan.levers[name] == plan.current[name]:
        return None
    is_raised = plan.levers[name] > plan.current[name]
    was_met = request.question == "bearable" and plan.before is not None and request.goal.met(plan.before)
    return is_raised != bool(was_met)


def _adds_to(scenario: Scenario, plan: Plan) -> bool:
    """Whether the plan rests on changes that it does not name. A value for a lever replaces that lever's own."""
    kept = set(scenario.campaigns) & set(Scenario.from_dict(plan.scenario).campaigns)
    return bool(scenario.changes or kept or set(scenario.names) - plan.levers.keys())


def _made(answer: Answer, scenario: Scenario, names: list[str]) -> str:
    """A campaign names its own dates. Those of the other levers follow them all."""
    request, plan = answer.request, answer.plan
    others = [name for name in names if not is_audience(name)]
    made = formatting.listed(
        [_as_campaign(answer, scenario, name) for name in names if is_audience(name)]
        + [_moved(scenario, n, plan.levers[n], plan.current[n], safer_above=_is_safer_above(answer, n)) for n in others]
    )
    if not others:
        return made
    if not plan.start:
        made = in_period(made, request.goal.phase)
    if request.since and not plan.start:
        made = say("{made} from {day}", made=made, day=formatting.day(request.since))
    has_a_reach = any(map(is_reach, plan.levers))
    if (plan.start or has_a_reach) and (days := request.days or (USUAL_DAYS if has_a_reach else None)):
        made = say("{made} for {duration}", made=made, duration=formatting.duration(days))
    return made


def finding(answer: Answer, scenario: Scenario) -> str:
    request, plan = answer.request, answer.plan
    changed = [name for name, value in plan.levers.items() if value != plan.current[name]]
    made = _made(answer, scenario, changed or list(plan.levers))
    if changed and not plan.start and _adds_to(scenario, plan):
        made = say("{made}, on top of your scenario's own changes", made=made)
    return _finding(answer, scenario, changed)(
        goal=_goal(request, scenario),
        made=made,
        levers=formatting.listed([lever_label(scenario, name) for name in plan.levers]),
        best=chances.percent(plan.check.missed(request.goal)[1]) if plan.check else amount(request.goal, plan.achieved),
        day=plan.start and formatting.day(plan.start),
        cost=formatting.significant(plan.cost or 0),
    )


def _finding(answer: Answer, scenario: Scenario, changed: list[str]) -> Sentence:
    request, plan = answer.request, answer.plan
    if plan.status == "already met":
        return Sentence("The goal is already met: this scenario keeps {goal}.")
    if plan.status == "always met":
        return Sentence("Any allowed value of {levers} keeps {goal}.")
    if plan.status == "unreachable":
        return _out_of_reach(answer, is_changed=bool(changed))
    if plan.start and _adds_to(scenario, plan):
        return Sentence("To keep {goal}, start {made} by {day}, on top of your scenario's own changes.")
    if plan.start:
        return Sentence("To keep {goal}, start {made} by {day}.")
    if plan.cost is not None and any(plan.current[name] for name in changed if is_audience(name)):
        return Sentence("The cheapest mix that keeps {goal} costs {cost} more than now: {made}.")
    if plan.cost is not None:
        return Sentence("The cheapest mix that keeps {goal} costs {cost}: {made}.")
    if request.question == "bearable":
        return Sentence("The furthest that can be borne, keeping {goal}, is {made}.")
    return Sentence("To keep {goal}, it takes {made}.")


def _out_of_reach(answer: Answer, *, is_changed: bool) -> Sentence:
    request, plan = answer.request, answer.plan
    is_close = plan.check and request.risk and plan.check.missed(request.goal)[1].interval[0] < request.risk
    if is_close and plan.start:
        return Sentence(
            "It is too close to call whether {levers} can keep {goal}. "
            "The chance is {best} with {made}, starting on {day}."
        )
    if is_close:
        return Sentence("It is too close to call whether {levers} can keep {goal}. The chance is {best} with {made}.")
    if plan.start:
        return Sentence("No start date for {made} keeps {goal}. The best is {best}, from {day}.")
    if is_changed:
        return Sentence("Changing {levers} cannot keep {goal}. The best that can be had is {best}, with {made}.")
    return Sentence("Changing {levers} cannot keep {goal}. The best that can be had is {best}, as it is now.")


def check(answer: Answer, scenario: Scenario) -> str:
    """What the run of the answer gave."""
    request, plan = answer.request, answer.plan
    text = _by_chance(plan.check, request.goal) if plan.check else _by_simulation(answer, scenario)
    is_dated = request.since or request.goal.phase or plan.start or all(map(is_audience, plan.levers))
    if is_dated or plan.status == "already met":
        return text
    if scenario.today:
        start = say("The change runs from the day after today, {day}.", day=formatting.day(scenario.first_day))
    else:
        start = say("The change runs from the first day, {day}.", day=formatting.day(scenario.first_day))
    return f"{start} {text}"


def _by_chance(runs: Check, goal: Goal) -> str:
    before, after = runs.missed(goal)
    if runs.before == runs.after:
        told = say("Checked on new runs: the chance is {after}.", after=chances.percent(after))
    else:
        compared = chances.compared(after, before, say("your scenario"))
        told = say("Checked on new runs: the chance {compared}.", compared=compared)
    return f"{told} {chances.sampling(after, before)}"


def _by_simulation(answer: Answer, scenario: Scenario) -> str:
    goal, plan = answer.request.goal, answer.plan
    if plan.status == "already met":
        told = Sentence("{outcome} {after}")
    elif plan.status == "always met":
        told = Sentence("{outcome} {after} at worst, against {before} as it is now")
    else:
        told = Sentence("{outcome} {after}, against {before} as it is now")
    result = told(outcome=measure(goal, scenario), after=amount(goal, plan.achieved), before=amount(goal, plan.before))
    text = say("Checked by simulation: {result}.", result=result)
    if plan.holds_in is not None:
        holds = say("The goal holds in {share} of the draws.", share=formatting.percent(plan.holds_in))
        return f"{text} {holds}"
    if answer.request.question == "bearable" and (plan.before is None or not goal.met(plan.before)):
        return say("Checked by simulation: {result}, which is already too much.", result=result)
    return text


def why_stale(then: Request, now: Request) -> str:
    parts = {
        say("the scenario"): ("scenario",),
        say("the goal"): ("goal",),
        say("the question"): ("question", "since", "size", "days"),
        say("the choice of levers"): ("levers",),
        say("the pricing"): ("prices",),
        say("the uncertainty"): ("confidence", "uncertainty", "risk", "chance"),
    }
    changed = [part for part, keys in parts.items() if any(getattr(then, key) != getattr(now, key) for key in keys)]
    return _STALE(parts=changed) if changed else ""
