"""Scenarios and their results in plain words."""

from epiheed.words import campaigns, formatting
from epiheed.words.comparisons import ready_name
from epiheed.words.fits import place_shown
from epiheed.words.language import ENGLISH, current, speaking
from epiheed.words.slider_terms import SliderTerms
from epiheed.words.templates import LESSON_SCENARIO, Plural, Sentence, say, say_as, translated
from epiheed.words.text import titled
from model_core import limits
from model_core.analysis import concern
from model_core.analysis.judgement.setting import is_adapted
from model_core.analysis.stops import Alike
from model_core.library.models import is_own, paper_of
from model_core.library.presets import PRESETS, Preset
from model_core.model.declaration import PROTECTED_SHARE, Model, Parameter
from model_core.model.expressions import Values
from model_core.scenario import Change, Scenario, links, timeline
from model_core.scenario.by_phase import phase_of
from model_core.scenario.fitted import Fit
from model_core.scenario.intervention import Reach, Scale, SetTo
from model_core.scenario.timeline import Period

EDITED = " (edited)"
"""What a stored name gains once its scenario is no longer as it was."""
_IN_PLACE = Sentence("{disease} in {place}")
RESTART = Sentence(
    "Dotted lines mark new periods. At a restart the numbers of people are replaced by fixed ones, so curves "
    "jump, and what a campaign had done to them until then is lost. Totals carry on."
)
# Translators: a list such as "mask use at 0.5", as the cause in a headline. Add what it needs: "these changes (…)".
_AS_A_CAUSE = Plural("{changes} ", "{changes} ", "changes", changes=formatting.listed)
"""The space puts it in the catalogue, which leaves out a bare blank."""


def own_mark(model: Model) -> str:
    """What follows the name of a user's model, or of a scenario that has one."""
    return " " + say("(own model)") if is_own(model) else ""


def title_of(model: Model) -> str:
    return translated(model.title) + own_mark(model)


def name_of(scenario: Scenario, most: int | None = None) -> str:
    """A preset's name does not pass for that of another place, or of another model, even when cut to `most` letters."""
    name = _stored_name(scenario) or translated(scenario.declaration.title)
    if scenario.preset and scenario.name == PRESETS[scenario.preset].name and is_adapted(scenario):
        name = say("Adapted from {name}", name=name)
    return name[:most] + own_mark(scenario.declaration)


def _stored_name(scenario: Scenario) -> str:
    """In the reader's language if epiheed made it. A user's own stays as it is."""
    name, preset = scenario.name, PRESETS.get(scenario.preset or "")
    if name.endswith(EDITED):
        return say(
            "{name} (edited)", name=_stored_name(scenario.model_copy(update={"name": name.removesuffix(EDITED)}))
        )
    if any(name == one.name for one in PRESETS.values()):
        return translated(name)
    if (of_a_lesson := current().translation(name, LESSON_SCENARIO)) != name:
        return of_a_lesson
    if preset and preset.is_disease:
        with speaking(ENGLISH):
            lead = _IN_PLACE(disease=_disease_name(preset), place="")
        if name.startswith(lead):
            return _IN_PLACE(disease=_disease_name(preset), place=place_shown(name.removeprefix(lead)))
    return ready_name(scenario) or place_shown(name)


def setting_of(scenario: Scenario) -> str:
    """Its disease or its paper's setting, or else its model, whatever the scenario itself is called."""
    if not scenario.preset:
        return title_of(scenario.declaration)
    return translated(PRESETS[scenario.preset].name) + own_mark(scenario.declaration)


def counted_days(scenario: Scenario, period: Period | None = None) -> str:
    """The days over which a total counts: "by 8 Dec 2020", or "from 1 Jan to 1 Apr 2021"."""
    first, end = scenario.first_day, (period or scenario).end
    if not scenario.today:
        return say_as("days that are counted", "by {end}", end=formatting.day(end))
    start = formatting.day(first, year=first.year != end.year)
    return say_as("days that are counted", "from {start} to {end}", start=start, end=formatting.day(end))


def when_of_number(scenario: Scenario, period: Period | None, day: float) -> str:
    """When an R_c holds: "at the start", "on campaign day 60 of period 2", "today"."""
    number, periods = formatting.general(day, 15), timeline.periods(scenario)
    period = period or periods[0]
    if scenario.today and period == periods[0]:
        return say("after {days} at today's immunity", days=formatting.counted(number, "days")) if day else say("today")
    if len(periods) == 1:
        return say("on campaign day {day}", day=number) if day else say("at the start")
    if day:
        return say("on campaign day {day} of period {period}", day=number, period=period.number)
    return say("at the start of period {period}", period=period.number)


def origin(scenario: Scenario) -> str:
    """Where the model comes from. A scenario's own model never passes for a paper's, whatever its entries say."""
    model = scenario.declaration
    if is_own(model):
        return say("The model is this scenario's own. It did not come with epiheed, and has not been checked.")
    if model.paper:
        return say("The model is from {authors} ({year}), “{title}”.", **dict(model.paper))
    return translated(model.origin)


def source_of(scenario: Scenario, parameter: Parameter, value: float) -> str:
    """Of a value in the setting. Nobody is credited with one that the user has replaced."""
    preset = PRESETS[scenario.preset] if scenario.preset else None
    if preset and (source := preset.source_of(parameter.name, value)):
        return translated(source)
    return source_of_default(scenario.declaration, parameter) if value == parameter.default else ""


def source_of_default(model: Model, parameter: Parameter) -> str:
    source = translated(parameter.source)
    is_claim = is_own(model) and not parameter.source.startswith("Assumed")
    return say("Unchecked, as the model's own document has it: {source}", source=source) if is_claim else source


def baseline_assumes(setting: Scenario) -> str:
    """In one line. A setting that was fitted to a real outbreak holds the campaign that was under way in it."""
    if fit := setting.valid_fit:
        return _fitted_baseline_assumes(setting, fit)
    model, segments = setting.declaration, timeline.segments(setting)
    measures = {name: translated(lever.measure) for name, lever in model.levers.items() if lever.measure}
    included = dict.fromkeys(word for name, word in measures.items() if any(s.values[name] for s in segments))
    preset = PRESETS[setting.preset] if setting.preset else None
    is_as_named = not (model.paper or is_own(model) or is_adapted(setting))
    subject = translated(preset.name) if preset and is_as_named else say("this setting")
    if included:
        return say(
            "The baseline is not “no campaign”: it is {setting}, with its own {measures}.",
            setting=subject,
            measures=formatting.listed(included),
        )
    if not measures:
        return say("The baseline is {setting}, with no slider moved.", setting=subject)
    nothing = translated(model.words["no_measures"])
    return say("The baseline is {setting}, with {no_campaign}.", setting=subject, no_campaign=nothing)


def _fitted_baseline_assumes(setting: Scenario, fit: Fit) -> str:
    dates = formatting.dates(fit.first, fit.last)
    if later := [phase.start for phase in setting.phases if fit.last < phase.start <= setting.end]:
        return say(
            "The baseline carries on as the reports of {dates} went, but it is not “no campaign”: it has changes of "
            "its own from {day}.",
            dates=dates,
            day=formatting.day(later[0]),
        )
    if setting.walk and not setting.walk.is_estimated:
        return say("The baseline spreads at the disease's own pace, and nobody takes more care as cases rise.")
    if not (setting.walk and concern.acts(setting)):
        return say(
            "The baseline carries on as the reports of {dates} went: people keep doing what they did then, and there "
            "is no new campaign.",
            dates=dates,
        )
    then = (
        say("People take more care as cases rise (concern), and relax as they fall.")
        if concern.wears_off(setting)
        else say("People take more care as cases rise (concern), and keep it up until the outbreak is over.")
    )
    carries_on = say("The baseline carries on as the reports of {dates} went, with no new campaign.", dates=dates)
    return f"{carries_on} {then}"


def restart_note(scenario: Scenario) -> str:
    return RESTART() if any(period.restart is not None for period in timeline.whole_periods(scenario)) else ""


def period_name(period: Period) -> str:
    return say("Period {number}: {dates}", number=period.number, dates=formatting.dates(period.start, period.end))


def parameter_titles(model: Model) -> dict[str, str]:
    return {one.name: titled(translated(one.label), one.symbol) for one in model.levers_first}


def slider_titles(model: Model) -> dict[str, str]:
    """The same, but a lever with everyday terms goes by its slider's name. Its values must then be in those terms."""
    everyday = {name: lever.everyday for name, lever in model.levers.items() if lever.everyday}
    return parameter_titles(model) | {name: translated(terms.label) for name, terms in everyday.items()}


def target_label(model: Model, name: str) -> str:
    """The plain label of `NAME` or `scale.NAME`."""
    title = parameter_titles(model)[name.removeprefix("scale.")]
    return say("Factor on {lever}", lever=formatting.uncapitalized(title)) if name.startswith("scale.") else title


def in_a_sentence(label: str) -> str:
    """ "Sensitization rate, exposed" as "sensitization rate (exposed)", so that lists of labels can be read."""
    main, _, detail = formatting.uncapitalized(translated(label)).partition(", ")
    return f"{main} ({detail})" if detail else main


def levers_named(model: Model, names: tuple[str, ...]) -> str:
    for group in model.groups:
        if set(names) == set(group.names):
            return formatting.uncapitalized(translated(group.label))
    return formatting.listed([in_a_sentence(model.parameters[name].label) for name in names])


def lever_word(model: Model, name: str) -> str:
    """ "education", if the lever is the only one of its kind; or else "fatigue rate"."""
    measures = {other: lever.measure for other, lever in model.levers.items()}
    word = measures.get(name)
    return translated(word) if word and list(measures.values()).count(word) == 1 else levers_named(model, (name,))


def in_everyday_terms(model: Model, name: str, values: Values) -> str:
    """ "20% wearing masks". Nothing if the lever has no such terms."""
    terms = model.everyday(name)
    return SliderTerms(model.parameters[name], terms, values).in_words(float(values[name])) if terms else ""


def _settings_made(scenario: Scenario, layer: Scenario | Change) -> list[str]:
    """ "education rate +10%", "mask use at 0.5"."""
    model, values, factors = scenario.declaration, layer.numbers(SetTo), layer.numbers(Scale)
    known = timeline.values_on(scenario, layer.start) | dict(values) if values else {}
    together: dict[float, list[str]] = {}
    for name, factor in factors.items():
        together.setdefault(factor, []).append(name)
    return [
        *(
            in_everyday_terms(model, name, known)
            or say("{lever} at {value}", lever=levers_named(model, (name,)), value=formatting.significant(value, 4))
            for name, value in values.items()
        ),
        *(f"{levers_named(model, tuple(names))} {_factor(factor)}" for factor, names in together.items()),
    ]


def _factor(factor: float) -> str:
    return (
        f"× {formatting.significant(factor)}" if factor >= 2 or factor == 1 else formatting.signed_percent(factor - 1)
    )


def change_in_words(scenario: Scenario, change: Change) -> str:
    model = scenario.declaration
    reached = [
        say("{lever} reaching {share}", lever=lever_word(model, name), share=formatting.percent(share))
        for name, share in change.numbers(Reach).items()
    ]
    what = formatting.listed([*reached, *_settings_made(scenario, change)]) or say("no change")
    if period := phase_of(scenario, change):
        return say("{changes} in period {period}", changes=what, period=period.number)
    if change.end:
        return f"{what} ({formatting.dates(change.start, change.end)})"
    return say("{changes} from {day}", changes=what, day=formatting.day(change.start))


def intervention(scenario: Scenario) -> list[str]:
    return [
        *(campaigns.in_words(scenario, campaign) for campaign in scenario.campaigns),
        *_settings_made(scenario, scenario),
        *(change_in_words(scenario, change) for change in scenario.changes),
    ]


def relative(value: float, reference: float) -> str:
    """The percent change, or nothing where there is none to give."""
    return formatting.signed_percent(value / reference - 1) if 1e-9 < reference < float("inf") > value else ""


def cause(scenario: Scenario) -> str:
    """The intervention in its own words, if they are few. It may be singular or plural."""
    if scenario.campaigns and not scenario.without_campaigns.has_intervention:
        first, *others = scenario.campaigns
        return say("these campaigns") if others else campaigns.undated(scenario, first)
    made = intervention(scenario) if _has_few_changes(scenario) else []
    if made and len(", ".join(made)) <= 75:
        return _AS_A_CAUSE(changes=made).rstrip()
    return say("this example campaign") if scenario == links.first_visit() else say("these changes")


def causes(runs: Alike) -> list[str]:
    """Where the lever's number cannot matter, their scenarios need not be made."""
    first = runs.first.scenario
    may_be_example = len(first.values.items() - links.first_visit().values.items()) <= 1
    if _has_few_changes(first) or may_be_example:
        return [cause(run.scenario) for run in runs.runs]
    return [cause(first)] * len(runs)


def _has_few_changes(scenario: Scenario) -> bool:
    return len(scenario.values) + len(scenario.changes) <= 3


def invitation(scenario: Scenario) -> str:
    """What follows the headline on screen."""
    return "" if scenario.has_intervention else say("Move a slider to see what a campaign would change.")


def day_meaning(scenario: Scenario, day: int) -> str:
    model = scenario.declaration
    if scenario.today:
        return say(
            "Day 0 is today. A later day gives a campaign time to work, but adds no immunity from new infections."
        )
    if not (model.split or model.reaching):
        return say("In this model behaviour changes at once, so the day matters only if there are dated changes.")
    if not day:
        start = (
            say("the starting {share}", share=translated(model.words[PROTECTED_SHARE]))
            if model.split
            else say("the starting population")
        )
        if paper_of(model):
            return say(
                "Day 0 is the paper's R_c, with {start}. A later day gives a campaign time to work.", start=start
            )
        return say("Day 0 is R_c, with {start}. A later day gives a campaign time to work.", start=start)
    meaning = say(
        "R_c if the outbreak began after people had been changing their behaviour for {duration}.",
        duration=formatting.duration(day),
    )
    return " ".join([meaning, say("Day 0 is the paper's.")]) if paper_of(model) else meaning


def change_headings(scenario: Scenario) -> dict[str, str]:
    """In the order of the changes. Each is under its name for a frame, as it follows the slider that moves it."""
    words = (formatting.capitalized(change_in_words(scenario, change)) for change in scenario.changes)
    return {f"change-{index}-words": text for index, text in enumerate(words)}


def name_in(scenario: Scenario, place: str) -> str:
    """`disease_in` as a name to be stored, and so in English. `name_of` shows it in the reader's language."""
    with speaking(ENGLISH):
        return disease_in(scenario, place)[: limits.NAME_CHARACTERS]


def disease_in(scenario: Scenario, place: str) -> str:
    """ "Measles in Gaines County". A setting that is no disease's takes the place's name."""
    preset = PRESETS.get(scenario.preset or "")
    if not (preset and preset.is_disease and not is_own(scenario.declaration)):
        return formatting.capitalized(place)
    return _IN_PLACE(disease=_disease_name(preset), place=place)


def _disease_name(preset: Preset) -> str:
    """Without what stands in brackets, unless only that tells it from another form of the disease."""
    name = translated(preset.name)
    return name if preset.form_of else name.partition(" (")[0]


def diseases() -> dict[str, str]:
    """As choices, by preset."""
    return {id: _disease_name(preset) for id, preset in PRESETS.items() if preset.is_disease}
