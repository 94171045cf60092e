"""Scenarios and their results in plain words."""

from epiheed.words import campaigns, formatting
from epiheed.words.templates import Sentence
from epiheed.words.text import titled
from model_core import digits, limits
from model_core.analysis import concern
from model_core.analysis.judgement.setting import is_adapted
from model_core.library.models import is_own, own_mark, paper_of, title_of
from model_core.library.presets import PRESETS, Preset
from model_core.model.declaration import PROTECTED_SHARE, Model, Parameter
from model_core.model.expressions import Values
from model_core.scenario import Change, Scenario, links, timeline
from model_core.scenario.by_phase import phase_of
from model_core.scenario.intervention import Reach, Scale, SetTo
from model_core.scenario.slider_terms import SliderTerms
from model_core.scenario.timeline import Period

_IN_PLACE = Sentence("{disease} in {place}")
RESTART = (
    "Dotted lines mark new periods. At a restart the numbers of people are replaced by fixed ones, so curves "
    "jump, and what a campaign had done to them until then is lost. Totals carry on."
)


def name_of(scenario: Scenario, most: int | None = None) -> str:
    """A preset's name does not pass for that of another place, or of another model, even when cut to `most` letters."""
    name = scenario.name or scenario.declaration.title
    if scenario.preset and scenario.name == PRESETS[scenario.preset].name and is_adapted(scenario):
        name = f"Adapted from {name}"
    return name[:most] + own_mark(scenario.declaration)


def setting_of(scenario: Scenario) -> str:
    """Its disease or its paper's setting, or else its model, whatever the scenario itself is called."""
    if not scenario.preset:
        return title_of(scenario.declaration)
    return PRESETS[scenario.preset].name + own_mark(scenario.declaration)


def counted_days(scenario: Scenario, period: Period | None = None) -> str:
    """The days over which a total counts: "by 8 Dec 2020", or "from 1 Jan to 1 Apr 2021"."""
    first, end = scenario.first_day, (period or scenario).end
    if not scenario.today:
        return f"by {formatting.day(end)}"
    return f"from {formatting.day(first, year=first.year != end.year)} to {formatting.day(end)}"


def when_of_number(scenario: Scenario, period: Period | None, day: float) -> str:
    """When an R_c holds: "at the start", "on campaign day 60 of period 2", "today"."""
    number, periods = digits.exact(day), timeline.periods(scenario)
    period = period or periods[0]
    if scenario.today and period == periods[0]:
        return f"after {formatting.counted(number, 'days')} at today's immunity" if day else "today"
    when = f"on campaign day {number}" if day else "at the start"
    return f"{when} of period {period.number}" if len(periods) > 1 else when


def origin(scenario: Scenario) -> str:
    """Where the model comes from. A scenario's own model never passes for a paper's, whatever its entries say."""
    model = scenario.declaration
    if is_own(model):
        return "The model is this scenario's own. It did not come with epiheed, and has not been checked."
    return f"The model is from {model.paper}." if model.paper else model.origin


def source_of(scenario: Scenario, parameter: Parameter, value: float) -> str:
    """Of a value in the setting. Nobody is credited with one that the user has replaced."""
    preset = PRESETS[scenario.preset] if scenario.preset else None
    if preset and (source := preset.source_of(parameter.name, value)):
        return source
    return source_of_default(scenario.declaration, parameter) if value == parameter.default else ""


def source_of_default(model: Model, parameter: Parameter) -> str:
    is_claim = is_own(model) and not parameter.source.startswith("Assumed")
    return f"Unchecked, as the model's own document has it: {parameter.source}" if is_claim else parameter.source


def baseline_assumes(setting: Scenario) -> str:
    """In one line. A setting that was fitted to a real outbreak holds the campaign that was under way in it."""
    model, segments = setting.declaration, timeline.segments(setting)
    if fit := setting.valid_fit:
        text = f"The baseline carries on as the reports of {formatting.dates(fit.first, fit.last)} went"
        if later := [phase.start for phase in setting.phases if fit.last < phase.start <= setting.end]:
            return f"{text}, but it is not “no campaign”: it has changes of its own from {formatting.day(later[0])}."
        if setting.walk and not setting.walk.is_estimated:
            return "The baseline spreads at the disease's own pace, and nobody takes more care as cases rise."
        if setting.walk and concern.acts(setting):
            then = "relax as they fall" if concern.wears_off(setting) else "keep it up until the outbreak is over"
            return f"{text}, with no new campaign. People take more care as cases rise (concern), and {then}."
        return f"{text}: people keep doing what they did then, and there is no new campaign."
    measures = {name: lever.measure for name, lever in model.levers.items() if lever.measure}
    included = dict.fromkeys(word for name, word in measures.items() if any(s.values[name] for s in segments))
    preset = PRESETS[setting.preset] if setting.preset else None
    is_as_named = not (model.paper or is_own(model) or is_adapted(setting))
    subject = preset.name if preset and is_as_named else "this setting"
    if included:
        return f"The baseline is not “no campaign”: it is {subject}, with its own {formatting.listed(list(included))}."
    return f"The baseline is {subject}, with {model.words['no_measures'] if measures else 'no slider moved'}."


def restart_note(scenario: Scenario) -> str:
    return RESTART if any(period.restart is not None for period in timeline.whole_periods(scenario)) else ""


def period_name(period: Period) -> str:
    return f"Period {period.number}: {formatting.dates(period.start, period.end)}"


def parameter_titles(model: Model) -> dict[str, str]:
    return {parameter.name: titled(parameter.label, parameter.symbol) for parameter in model.levers_first}


def slider_titles(model: Model) -> dict[str, str]:
    """The same, but a lever with everyday terms goes by its slider's name. Its values must then be in those terms."""
    everyday = {name: lever.everyday for name, lever in model.levers.items() if lever.everyday}
    return parameter_titles(model) | {name: terms.label for name, terms in everyday.items()}


def target_label(model: Model, name: str) -> str:
    """The plain label of `NAME` or `scale.NAME`."""
    title = parameter_titles(model)[name.removeprefix("scale.")]
    return f"Factor on {formatting.uncapitalized(title)}" if name.startswith("scale.") else title


def in_a_sentence(label: str) -> str:
    """ "Sensitization rate, exposed" as "sensitization rate (exposed)", so that lists of labels can be read."""
    main, _, detail = formatting.uncapitalized(label).partition(", ")
    return f"{main} ({detail})" if detail else main


def levers_named(model: Model, names: tuple[str, ...]) -> str:
    for group in model.groups:
        if set(names) == set(group.names):
            return formatting.uncapitalized(group.label)
    return formatting.listed([in_a_sentence(model.parameters[name].label) for name in names])


def lever_word(model: Model, name: str) -> str:
    """ "education", if the lever is the only one of its kind; or else "fatigue rate"."""
    measures = {other: lever.measure for other, lever in model.levers.items()}
    word = measures.get(name)
    return word if word and list(measures.values()).count(word) == 1 else levers_named(model, (name,))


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
            or f"{levers_named(model, (name,))} at {formatting.significant(value, 4)}"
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
        f"{lever_word(model, name)} reaching {formatting.percent(n)}" for name, n in change.numbers(Reach).items()
    ]
    what = formatting.listed([*reached, *_settings_made(scenario, change)]) or "no change"
    if period := phase_of(scenario, change):
        return f"{what} in period {period.number}"
    when = f"({formatting.dates(change.start, change.end)})" if change.end else f"from {formatting.day(change.start)}"
    return f"{what} {when}"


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
    """The intervention in its own words, if they are few."""
    if scenario.campaigns and not scenario.without_campaigns.has_intervention:
        first, *others = scenario.campaigns
        return "these campaigns" if others else campaigns.undated(scenario, first)
    made = intervention(scenario) if len(scenario.values) + len(scenario.changes) <= 3 else []
    if made and len(", ".join(made)) <= 75:
        return formatting.listed(made)
    example = links.first_visit()  # a drag asks at every stop, and the values alone are far quicker to compare
    return "this example campaign" if scenario.values == example.values and scenario == example else "these changes"


def invitation(scenario: Scenario) -> str:
    """What follows the headline on screen."""
    return "" if scenario.has_intervention else "Move a slider to see what a campaign would change."


def day_meaning(scenario: Scenario, day: int) -> str:
    model = scenario.declaration
    if scenario.today:
        return "Day 0 is today. A later day gives a campaign time to work, but adds no immunity from new infections."
    if not (model.split or model.reaching):
        return "In this model behaviour changes at once, so the day matters only if there are dated changes."
    if not day:
        first = "the paper's R_c" if paper_of(model) else "R_c"
        start = f"the starting {model.words[PROTECTED_SHARE]}" if model.split else "the starting population"
        return f"Day 0 is {first}, with {start}. A later day gives a campaign time to work."
    meaning = (
        f"R_c if the outbreak began after people had been changing their behaviour for {formatting.duration(day)}."
    )
    return f"{meaning} Day 0 is the paper's." if paper_of(model) else meaning


def change_headings(scenario: Scenario) -> dict[str, str]:
    """In the order of the changes. Each is under its name for a frame, as it follows the slider that moves it."""
    words = (formatting.capitalized(change_in_words(scenario, change)) for change in scenario.changes)
    return {f"change-{index}-words": text for index, text in enumerate(words)}


def name_in(scenario: Scenario, place: str) -> str:
    """For its disease in a place: "Measles in Gaines County". A setting that is no disease's takes the place's name."""
    preset = PRESETS.get(scenario.preset or "")
    if not (preset and preset.is_disease and not is_own(scenario.declaration)):
        return formatting.capitalized(place)[: limits.NAME_CHARACTERS]
    return _IN_PLACE(disease=_disease_name(preset), place=place)[: limits.NAME_CHARACTERS]


def _disease_name(preset: Preset) -> str:
    """Without what stands in brackets, unless only that tells it from another form of the disease."""
    return preset.name if preset.form_of else preset.name.partition(" (")[0]


def diseases() -> dict[str, str]:
    """As choices, by preset."""
    return {id: _disease_name(preset) for id, preset in PRESETS.items() if preset.is_disease}
