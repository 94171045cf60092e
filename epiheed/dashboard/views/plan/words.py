"""A goal and its plan in plain words."""

from epiheed.words import campaigns, chances, formatting, sentences
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence
from model_core.analysis import outcomes
from model_core.planning.goals import Goal
from model_core.planning.levers import AUDIENCE, REACH, is_audience, is_of_people, is_reach, lever
from model_core.planning.records import Answer, Plan, Request
from model_core.scenario import Scenario, timeline
from model_core.scenario.campaigns import USUAL_DAYS
from model_core.scenario.slider_terms import terms_of
from model_core.scenario.targets import Audience
from model_core.scenario.varied import parse_target

_AUDIENCE = Sentence("the audience ({ask}, by {channel})")
_CONTACTING = Sentence("{campaign} ({people}, {dates})")


def number(value: float) -> str:
    """In full: an answer is already rounded to its safe side, and rounding it again could undo that."""
    return formatting.significant(value, 10)


def measure(goal: Goal, scenario: Scenario) -> str:
    if goal.bed_share:
        return "beds needed at the peak"
    if goal.outcome == outcomes.R_C:
        day = goal.r_c_day(scenario)
        if scenario.today:
            return f"R_c {sentences.when_of_number(scenario, goal.period(scenario), day)}"
        return f"R_c on campaign day {number(day)}"
    return formatting.uncapitalized(label_of(scenario.declaration, goal.outcome))


def amount(goal: Goal, value: float | None) -> str:
    """With as many digits as it takes to show which side of the limit it is on."""
    if value is None:
        return "unlimited"
    if goal.outcome != outcomes.R_C and value < 0.05 <= goal.limit:
        return "0"
    digits = next((n for n in range(3, 10) if goal.met(float(f"{value:.{n}g}")) == goal.met(value)), 10)
    return formatting.significant(value, digits)


def under(risk: float) -> str:
    """ "under a 10% chance"."""
    shown = formatting.percent(risk)
    return f"under {'an' if shown.startswith(('8', '11', '18')) else 'a'} {shown} chance"


def too_many(goal: Goal, scenario: Scenario) -> str:
    """ "more than 50 cases"."""
    noun = "beds needed" if goal.bed_share else noun_of(scenario.declaration, goal.outcome)
    when = " on one day" if outcomes.is_peak(goal.outcome) else ""
    count = formatting.counted(number(goal.limit), noun)
    return f"{count} or more{when}" if goal.strict else f"more than {count}{when}"


def _goal(request: Request, scenario: Scenario) -> str:
    goal = request.goal
    period = goal.period(scenario)
    if goal.outcome == outcomes.R_C:
        when = f" of period {goal.phase or 1}" if scenario.phases and not scenario.today else ""
    elif outcomes.is_peak(goal.outcome):
        when = f" in period {goal.phase}" if period else ""
    else:
        when = f" {sentences.counted_days(scenario, period)}"
    if request.risk:
        return f"the chance of {too_many(goal, scenario)}{when} under {formatting.percent(request.risk)}"
    draws = f" in {formatting.percent(request.confidence)} of draws" if request.confidence else ""
    return f"{measure(goal, scenario)}{when} {'below' if goal.strict else 'within'} {number(goal.limit)}{draws}"


def lever_label(scenario: Scenario, name: str) -> str:
    model = scenario.declaration
    if is_audience(name):
        asked, channel = name.removeprefix(AUDIENCE).split(".")
        return _AUDIENCE(channel=campaigns.IN_A_WORD[channel](), ask=campaigns.ask(scenario, asked))
    if is_reach(name):
        return f"the reach of {sentences.lever_word(model, name.removeprefix(REACH))}"
    return sentences.levers_named(model, parse_target(name, scenario, timeline.period(scenario).number).names)


def setting(name: str, value: float) -> str:
    if is_of_people(name):
        return f"{number(100 * value)}%"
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
        return f"{word} reaching {setting(name, value)} ({people})"
    change = sentences.relative(value, current) if value != current else ""
    label, new = lever_label(scenario, name), setting(name, value)
    joined = f"{label} {new}" if name.startswith("scale.") else f"{label} at {new}"
    change = (
        f"{formatting.significant(value / current, 2)} times as much" if change and value >= 10 * current else change
    )
    return f"{joined} (about {change})" if change and value else joined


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
    if request.goal.phase and not plan.start:
        made += f" in period {request.goal.phase}"
    if request.since and not plan.start:
        made += f" from {formatting.day(request.since)}"
    if plan.start or any(map(is_reach, plan.levers)):
        days = request.days or (USUAL_DAYS if any(map(is_reach, plan.levers)) else None)
        made += f" for {formatting.duration(days)}" if days else ""
    return made


def finding(answer: Answer, scenario: Scenario) -> str:
    request, plan = answer.request, answer.plan
    goal = _goal(request, scenario)
    changed = [name for name, value in plan.levers.items() if value != plan.current[name]]
    made = _made(answer, scenario, changed or list(plan.levers))
    also = ", on top of your scenario's own changes" if _adds_to(scenario, plan) else ""
    if changed and not plan.start:
        made += also
    named = formatting.listed([lever_label(scenario, name) for name in plan.levers])
    if plan.status == "already met":
        return f"The goal is already met: this scenario keeps {goal}."
    if plan.status == "always met":
        return f"Any allowed value of {named} keeps {goal}."
    if plan.status == "unreachable":
        best = (
            chances.percent(plan.check.missed(request.goal)[1]) if plan.check else amount(request.goal, plan.achieved)
        )
        if plan.check and request.risk and plan.check.missed(request.goal)[1].interval[0] < request.risk:
            when = f", starting on {formatting.day(plan.start)}" if plan.start else ""
            return f"It is too close to call whether {named} can keep {goal}. The chance is {best} with {made}{when}."
        if plan.start:
            return f"No start date for {made} keeps {goal}. The best is {best}, from {formatting.day(plan.start)}."
        how = f"with {made}" if changed else "as it is now"
        return f"Changing {named} cannot keep {goal}. The best that can be had is {best}, {how}."
    if plan.start:
        return f"To keep {goal}, start {made} by {formatting.day(plan.start)}{also}."
    if plan.cost is not None:
        more = " more than now" if any(plan.current[name] for name in changed if is_audience(name)) else ""
        return f"The cheapest mix that keeps {goal} costs {formatting.significant(plan.cost)}{more}: {made}."
    if request.question == "bearable":
        return f"The furthest that can be borne, keeping {goal}, is {made}."
    return f"To keep {goal}, it takes {made}."


def check(answer: Answer, scenario: Scenario) -> str:
    """What the run of the answer gave."""
    goal, plan = answer.request.goal, answer.plan
    text = f"Checked by simulation: {measure(goal, scenario)} {amount(goal, plan.achieved)}"
    if plan.check:
        before, after = plan.check.missed(goal)
        is_changed = plan.check.before != plan.check.after
        told = chances.compared(after, before, "your scenario") if is_changed else f"is {chances.percent(after)}"
        text = f"Checked on new runs: the chance {told}. {chances.sampling(after, before)}"
    elif plan.status != "already met":
        text += " at worst" if plan.status == "always met" else ""
        text += f", against {amount(goal, plan.before)} as it is now"
    is_dated = answer.request.since or goal.phase or plan.start or all(map(is_audience, plan.levers))
    if not (is_dated or plan.status == "already met"):
        first = "the day after today" if scenario.today else "the first day"
        text = f"The change runs from {first}, {formatting.day(scenario.first_day)}. {text}"
    if plan.check:
        return text
    if plan.holds_in is not None:
        return f"{text}. The goal holds in {formatting.percent(plan.holds_in)} of the draws."
    missed = plan.before is None or not goal.met(plan.before)
    return text + (", which is already too much." if missed and answer.request.question == "bearable" else ".")


def why_stale(then: Request, now: Request) -> str:
    parts = {
        "the scenario": ("scenario",),
        "the goal": ("goal",),
        "the question": ("question", "since", "size", "days"),
        "the choice of levers": ("levers",),
        "the pricing": ("prices",),
        "the uncertainty": ("confidence", "uncertainty", "risk", "chance"),
    }
    changed = [part for part, keys in parts.items() if any(getattr(then, key) != getattr(now, key) for key in keys)]
    verb = "have" if changed[1:] else "has"
    return f"The last plan is out of date: {formatting.listed(changed)} {verb} changed since." if changed else ""
