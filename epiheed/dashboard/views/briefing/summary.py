"""The briefing's first page, which stands alone. The report prints it, and the workbook opens on it.

With campaigns it is a memo: the question, the user's recommendation, the options and one chart.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from epiheed.dashboard.components.charts import reported, run_charts
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.panel import chance, chosen, cost, uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Card, Chart, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.briefing.contents import CHANCE
from epiheed.dashboard.views.explore import answer as answer_view
from epiheed.dashboard.views.explore import options, trust
from epiheed.dashboard.views.explore.by_chance import SIZES
from epiheed.use_cases import answer
from epiheed.words import answer as answer_words
from epiheed.words import effects, formatting, sentences
from epiheed.words import fits as fit_words
from epiheed.words import options as option_words
from epiheed.words.language import ENGLISH, current
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Sentence, say
from model_core.analysis import judgement, outcomes
from model_core.analysis.effect import Effect
from model_core.errors import InputError
from model_core.fitting import recent
from model_core.model.expressions import Range
from model_core.scenario import Scenario
from model_core.warning import Warning, each_once, warning

_CHANGES_IN_THE_QUESTION = 3
_REPORTED = Sentence("Reported by {last}: {counts}.", last=formatting.day, counts=formatting.listed)
_AS_OF = Sentence("The figures count only the days after {today}.", today=formatting.day)
_WHICH = Sentence("Which option would avert the most {noun} {days}?")
_WHICH_FOR = Sentence(
    "With {budget} to spend, which option would avert the most {noun} {days}?",
    budget=lambda amount: formatting.significant(amount, 12),
)
_SHADED = Sentence("The light band holds 95% of the draws for “{name}”, and the dark one 50%.")


@dataclass(frozen=True)
class Summary:
    title: str
    as_of: str
    question: str
    answer: str
    details: Sequence[str]
    """The answer's range, what is to come without it, and its cost."""
    effects: Sequence[Effect]
    chart: Card | None
    assumed: Sequence[str]
    warnings: Sequence[Warning]
    """All of them. Those that are always true are also among `trust`, and are shown only there."""
    trust: Sequence[str]
    recommendation: str = ""
    options: Table | None = None
    """With it, the first page is a memo, which leaves the `effects` and the rest to the second."""
    heading: Card | None = None
    outlook: str = ""
    also_assumed: Sequence[str] = ()
    further_warnings: Sequence[Warning] = ()
    """Those that concern only the other `effects`."""


def summary(state: State) -> Summary:
    found, by_chance = _by_equations(state), state[chance.ON]
    if by_chance:
        runs = CHANCE.results(state)
        if isinstance(sizes := runs.card(SIZES), Chart):
            found = _by_chance(state, found, runs, sizes)
        else:
            missing = warning("chance-not-in-briefing", reason=runs.finding.detail)
            found, by_chance = replace(found, warnings=[*found.warnings, missing]), False
    state = state.with_view(chance.ON, int(by_chance))
    if chosen.has_campaigns(state.scenario):
        found = _as_memo(state, found)
    return replace(found, trust=[*found.trust, *trust.limits(state, [*found.warnings, *found.further_warnings])])


def _by_equations(given: State) -> Summary:
    state = chosen.focused(given)
    run, baseline = state.run, state.baseline
    series, pair, no_range = _charted(state, answer.effects(run, baseline)[0].outcome), None, ""
    try:
        pair = uncertain.paired(state.with_view(uncertain.ON, 1), [series], ())
    except InputError as error:
        no_range = say("No range could be worked out. {problem}", problem=error)
    found = answer.effects(run, baseline, pair.samples if pair else ())
    outlook = effects.next_weeks(answer.next_weeks(baseline.scenario)) if pair else ""
    details = [
        no_range or _range(state.scenario, found[0]),
        outlook,
        effects.ending(state.scenario, answer.ending(baseline)),
        cost.in_words(state, run, baseline),
    ]
    return Summary(
        title=sentences.name_of(state.scenario),
        as_of=_as_of(state.scenario),
        question=_question(state.scenario),
        answer=effects.headline(run, baseline),
        details=list(filter(None, details)),
        effects=found,
        chart=_chart(state, series, pair),
        assumed=trust.assumed(given.scenario),
        warnings=cautions(state),
        trust=[],
        recommendation=state.scenario.note,
        outlook=outlook,
    )


def _by_chance(state: State, smooth: Summary, found: Results, sizes: Chart) -> Summary:
    """It has no ranges from the equations, as they leave out luck, which is most of the doubt."""
    scenario = chosen.focused(state).scenario
    details = [found.finding.detail, found.notes["cost-note"], say("The table is one smooth run, with no luck in it.")]
    return replace(
        smooth,
        answer=found.finding.sentence,
        details=list(filter(None, details)),
        effects=[replace(one, ranges=None) for one in smooth.effects],
        chart=sizes,
        warnings=each_once([*found.warnings, *judgement.setting.warnings(scenario, scenario.declaration.key_figures)]),
    )


def _as_memo(state: State, general: Summary) -> Summary:
    """With the answer screen's own sentences, chart and warnings."""
    by_chance, compared = state[chance.ON], chosen.comparison(state)
    found = answer_view.results(state if by_chance else state.with_view(uncertain.ON, 1))
    has_rivals = bool(compared.options[1:])
    missing = [one for one in general.warnings if one.code == "chance-not-in-briefing"]
    warnings = [*found.warnings, *missing]
    further = judgement.not_among(general.warnings, warnings)
    told = general.details if by_chance else [found.finding.detail, *found.notes.values()]
    if not (by_chance or judgement.to_mend(further) or state.scenario.without_campaigns.has_intervention):
        model, totals = state.scenario.declaration, outcomes.cases_and_deaths(state.scenario.declaration)
        others = [one for one in general.effects if one.outcome in totals and one.outcome != compared.outcome]
        told = [*told, *(answer_words.also(model, one) for one in others)]
    shaded = option_words.name_of(chosen.name(state))
    first = [found.finding.sentence] if has_rivals else []
    return replace(
        general,
        question=_choice(state, compared.outcome) if has_rivals else general.question,
        answer=option_words.order(compared) if has_rivals else found.finding.sentence,
        details=list(filter(None, [*first, *told, chosen.why_no_budget(state)])),
        options=options.table(state, in_full=True),
        chart=found.cards[1] if by_chance else replace(found.cards[1], note=_SHADED(name=shaded)),
        heading=found.cards[0],
        warnings=warnings,
        further_warnings=further,
        also_assumed=list(trust.also_assumed(chosen.focused(state).scenario)),
        trust=list(filter(None, [option_words.break_evens(compared, most=1)])),
    )


def _as_of(scenario: Scenario) -> str:
    """The counts are those that were reported, and never the model's own."""
    if not scenario.today:
        return say("Briefing on {dates}", dates=formatting.dates(scenario.start, scenario.end))
    fit, as_of = scenario.fit, _AS_OF(today=scenario.today)
    totals = (
        {one.output: one.reported for one in fit.series}
        if fit
        else {recent.total_so_far(scenario): recent.cases_so_far(scenario)}
    )
    counts = fit_words.reported_totals(scenario.declaration, totals.items())
    return f"{_REPORTED(last=fit.last if fit else scenario.today, counts=counts)} {as_of}" if counts else as_of


def _choice(state: State, outcome: str) -> str:
    blanks = {
        "noun": noun_of(state.scenario.declaration, outcome),
        "days": sentences.counted_days(state.scenario),
    }
    return _WHICH_FOR(budget=budget, **blanks) if (budget := chosen.budget(state)) else _WHICH(**blanks)


def _question(scenario: Scenario) -> str:
    made, days = sentences.intervention(scenario), sentences.counted_days(scenario)
    if not made:
        return say("With no further campaign, what does the outbreak come to {days}?", days=days)
    if len(made) > _CHANGES_IN_THE_QUESTION:
        return say(
            "What difference would the {count} changes on the next page make, {days}?", count=len(made), days=days
        )
    return say("What difference would {changes} make, {days}?", changes=formatting.listed(made), days=days)


def _range(scenario: Scenario, found: Effect) -> str:
    if scenario.has_intervention or not (found.ranges and found.ranges.value):
        return effects.range_averted(scenario, found)
    noun = noun_of(scenario.declaration, found.outcome)
    return say("The 95% range is {range} {things}.", range=effects.people_range(found.ranges.value), things=noun)


def translation_note() -> list[str]:
    """None in English."""
    return [] if current() is ENGLISH else [say("Translated from English by an AI model.")]


def row_label(scenario: Scenario, found: Effect) -> str:
    name = noun_of if outcomes.is_total(found.outcome) else label_of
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
    notes = [say("The shaded dates are those of a change.")] if state.scenario.changes else []
    if state.scenario.fit and not reported.observed(state):
        notes.append(say("The reports are not drawn, since the link or the file did not include them."))
    return replace(chart, note=" ".join(filter(None, [*notes, chart.note])))
