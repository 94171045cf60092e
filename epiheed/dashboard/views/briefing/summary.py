"""The briefing's first page, which stands alone. The report prints it, and the workbook opens on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from epiheed.dashboard.components.charts import reported, run_charts
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.panel import chance, cost, uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Chart, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.briefing.contents import CHANCE
from epiheed.dashboard.views.explore.by_chance import SIZES
from epiheed.use_cases import answer
from epiheed.words import campaigns, chances, effects, sentences
from epiheed.words import fits as fit_words
from epiheed.words.warnings import all_worded
from model_core import formatting
from model_core.analysis import judgement, outcomes
from model_core.analysis.effect import Effect
from model_core.analysis.judgement import fits, luck
from model_core.errors import InputError
from model_core.model.declaration import SHARE
from model_core.model.expressions import Range
from model_core.scenario import Scenario, reach, timeline
from model_core.warning import Warning, each_once, warning

NO_FORECAST = "These are scenarios, not forecasts: they show what the model does under stated assumptions."
_CHANGES_IN_THE_QUESTION = 3


@dataclass(frozen=True)
class Summary:
    as_of: str
    question: str
    answer: str
    details: Sequence[str]
    """The answer's range, what is to come without it, and its cost."""
    effects: Sequence[Effect]
    chart: Chart
    assumed: Sequence[str]
    warnings: Sequence[Warning]
    trust: Sequence[str]


def summary(state: State) -> Summary:
    if not state[chance.ON]:
        return _by_equations(state)
    found = CHANCE.results(state)
    if isinstance(sizes := found.card(SIZES), Chart):
        return _by_chance(state, found, sizes)
    smooth = _by_equations(state)
    missing = warning("chance-not-in-briefing", reason=found.finding.detail)
    return replace(smooth, warnings=[*smooth.warnings, missing])


def _by_equations(state: State) -> Summary:
    run, baseline = state.run, state.baseline
    series, pair, no_range = _charted(state, answer.effects(run, baseline)[0].outcome), None, ""
    try:
        pair = uncertain.paired(state.with_view(uncertain.ON, 1), [series], ())
    except InputError as error:
        no_range = f"No range could be worked out. {error}"
    found = answer.effects(run, baseline, pair.samples if pair else ())
    details = [
        no_range or _range(state.scenario, found[0]),
        effects.lost_to_fatigue(run.model, found[0].outcome, answer.lost_to_fatigue(run, baseline, found[0].outcome)),
        effects.next_weeks(answer.next_weeks(baseline.scenario)) if pair else "",
        effects.ending(state.scenario, answer.ending(baseline)),
        cost.in_words(state, run, baseline),
    ]
    return Summary(
        as_of=_as_of(state),
        question=_question(state.scenario),
        answer=effects.headline(run, baseline),
        details=list(filter(None, details)),
        effects=found,
        chart=_chart(state, series, pair),
        assumed=list(_assumed(state.scenario)),
        warnings=cautions(state),
        trust=list(_trust(state, _what_the_range_holds(state))),
    )


def _by_chance(state: State, found: Results, sizes: Chart) -> Summary:
    """It has no ranges from the equations, as they leave out luck, which is most of the doubt."""
    scenario = state.scenario
    details = [found.finding.detail, found.notes["cost-note"], "The table is one smooth run, with no luck in it."]
    of_the_table = judgement.setting.warnings(scenario, scenario.declaration.key_figures)
    return Summary(
        as_of=_as_of(state),
        question=_question(scenario),
        answer=found.finding.sentence,
        details=list(filter(None, details)),
        effects=answer.effects(state.run, state.baseline),
        chart=sizes,
        assumed=list(_assumed(scenario)),
        warnings=each_once([*found.warnings, *of_the_table]),
        trust=list(_trust(state, chance.note(state))),
    )


def _as_of(state: State) -> str:
    scenario, run = state.scenario, state.baseline
    if not scenario.today:
        return f"Briefing on {formatting.dates(scenario.start, scenario.end)}"
    totals = outcomes.cases_and_deaths(run.model)
    if scenario.fit:  # a total that was not fitted is too rough to set beside real counts
        fitted = {outcomes.count_of(one.output) for one in scenario.fit.series}
        totals = tuple(total for total in totals if outcomes.count_of(total) in fitted)
    counts = [formatting.counted(formatting.people(run.by_today(n)), outcomes.noun(run.model, n)) for n in totals]
    so_far = f", when the model has had {formatting.listed(counts)}" if counts else ""
    return f"Briefing as of {formatting.day(scenario.today)}{so_far}. The figures count only the days after that."


def _question(scenario: Scenario) -> str:
    made, days = sentences.intervention(scenario), sentences.counted_days(scenario)
    if not made:
        return f"With no further campaign, what does the outbreak come to {days}?"
    what = (
        formatting.listed(made)
        if len(made) <= _CHANGES_IN_THE_QUESTION
        else f"the {len(made)} changes on the next page"
    )
    return f"What difference would {what} make, {days}?"


def _range(scenario: Scenario, found: Effect) -> str:
    if scenario.has_intervention or not (found.ranges and found.ranges.value):
        return effects.range_averted(scenario, found)
    noun = outcomes.noun(scenario.declaration, found.outcome)
    return f"The 95% range is {effects.in_words(found.ranges.value, formatting.people)} {noun}."


def row_label(scenario: Scenario, found: Effect) -> str:
    name = outcomes.noun if outcomes.is_total(found.outcome) else outcomes.label
    return formatting.capitalized(name(scenario.declaration, found.outcome))


def row_range(scenario: Scenario, found: Effect) -> Range | None:
    """Of what is averted, or of the baseline where nothing is changed."""
    if not found.ranges:
        return None
    return found.ranges.averted if scenario.has_intervention else found.ranges.value


def _charted(state: State, lead: str) -> str:
    """The daily count of the answer's first figure, unless only another has reports. Followed reports are weekly."""
    if state.scenario.walk:
        return run_charts.main_series(state.scenario)
    daily = [f"daily_{outcomes.count_of(lead)}", *outcomes.daily(state.scenario.declaration)]
    return next((series for series in daily if reported.dots(state, series)), daily[0])


def _chart(state: State, series: str, pair: Pair | None) -> Chart:
    """The scenario's bands alone, so that the two curves stay clear on paper."""
    before, after = run_charts.against_baseline(state.run, state.baseline, series, pair)
    curves = [replace(before, bands=()), replace(after, bands=after.bands if state.scenario.walk else after.bands[:1])]
    dots = reported.dots(state, series)
    chart = run_charts.series_chart("summary", curves, state.scenario, series, dots=dots)
    notes = ["The shaded dates are those of a change."] if state.scenario.changes else []
    if state.scenario.fit and not reported.observed(state):
        notes.append("The reports are not drawn, since the scenario came without them.")
    return replace(chart, note=" ".join(filter(None, [*notes, chart.note])))


def _assumed(scenario: Scenario) -> Iterator[str]:
    model, setting, fit = scenario.declaration, scenario.baseline, scenario.valid_fit
    yield sentences.baseline_assumes(setting)
    immune = (
        f", {formatting.percent(scenario.immune)} of them immune on {formatting.day(scenario.start)}"
        if scenario.immune
        else ""
    )
    yield f"There are {formatting.people(scenario.population, 15)} people{immune}. All mix alike."
    values = timeline.values_on(scenario, scenario.first_day, ())
    if scenario.every_campaign:
        yield " ".join(campaigns.assumptions(scenario, scenario.every_campaign))
    if any(any(reach.shares_reached(scenario, change)) for change in scenario.changes):
        yield "“Reached” means that people change what they do, and not just that they hear a message."
    levers = [model.levers[name] for name in scenario.changed if name in model.levers]
    rests_on = [name for lever in levers for name in lever.assumes or lever.needs if name in model.parameters]
    if model.fatigue and any(campaign.lever not in model.vaccinating for campaign in scenario.campaigns):
        rests_on.append(model.fatigue)
    if stated := [_value(scenario, name, float(values[name])) for name in dict.fromkeys(rests_on)]:
        yield f"The effect rests on {formatting.listed(stated)}."
    shares = (
        [f"{formatting.percent(one.fraction)} of {outcomes.noun(model, one.output)}" for one in fit.series]
        if fit
        else []
    )
    facts = [f"the reports hold {formatting.listed(shares)}"] if shares else []
    facts += [_value(scenario, name, float(values[name]), "is") for name in model.severity if len(model.severity) == 1]
    if facts:
        yield formatting.capitalized(f"{', and '.join(facts)}.")


def _value(scenario: Scenario, name: str, value: float, verb: str = "at") -> str:
    model = scenario.declaration
    shown = formatting.percent(value) if model.parameters[name].unit == SHARE else formatting.significant(value)
    everyday = sentences.in_everyday_terms(model, name, timeline.values_on(scenario, scenario.first_day, ()))
    return everyday or f"the {sentences.levers_named(model, (name,))} {verb} {shown}"


def _trust(state: State, allowed_for: str) -> Iterator[str]:
    """`allowed_for` says what doubt the answer's range or its runs hold."""
    scenario, fit = state.scenario, state.scenario.valid_fit
    if fit and fit.walk:
        yield f"{fits.implied(state.baseline, fit.last).in_words} {fit_words.track_record(scenario)}".strip()
    elif fit:
        misses = fit_words.misses(scenario.declaration, ((one.output, one.miss) for one in fit.series))
        implied = fits.implied(state.baseline, fit.last).in_words
        yield f"{fit_words.method(fit.method)} Over the fitted dates the model is off by {misses}. {implied}"
        yield " ".join(all_worded(each_once([fits.CONSTANT_RATES, fits.horizon(scenario)])))
    elif scenario.today and not scenario.fit:
        yield (
            "No reports were fitted, so the pace of the outbreak is assumed. Real ones slow as people take care: trust "
            "the direction of the effect more than its size."
        )
    if not state[chance.ON] and (infected := luck.few_infected(state.run)) is not None:
        yield f"{chances.few(scenario, infected)}, and these figures leave it out."
    yield allowed_for
    if scenario.has_intervention:
        yield effects.without_concern(scenario, answer.without_concern(state.baseline)(state.run)) or effects.ASSUMED
    yield NO_FORECAST


def _what_the_range_holds(state: State) -> str:
    source = f"only what is assumed ({uncertain.described(state)})"
    if uncertain.fit(state):
        source = "the noise in the reports"
        if state.scenario.walk:
            source += " and for spread changing from week to week"
    wrong = "the model" if effects.doubt(state.scenario) else "the model, or the campaign's effect,"
    return f"The range allows for {source}. It does not allow for {wrong} being wrong."
