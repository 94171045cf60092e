"""My outbreak: from a disease, a place, its reports and a campaign to the answer."""

from dataclasses import replace
from typing import Any

import dash

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_fields, channels
from epiheed.dashboard.components.results import Finding, Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.fit import data_cards
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.pages.start import answers, coming_back, earlier
from epiheed.dashboard.pages.start.answers import FIELDS
from epiheed.dashboard.pages.start.outbreak import Outbreak, needs_an_answer
from epiheed.dashboard.views.fit import charts, loaded
from epiheed.use_cases.reading import ONLY_RISE
from epiheed.words import campaigns, formatting, sentences
from epiheed.words import fits as fit_words
from epiheed.words.options import name_of
from epiheed.words.reading.names import of_series
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import verbatim
from model_core.analysis import outcomes
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.library.presets import PRESETS

_QUESTION = Sentence("What would a campaign avert in my place, from today on?")
_UNUSED = Sentence("Your reports run to {last}. Those after today will not be used.", last=formatting.day)
_CARRIED = Sentence("The answer keeps what you set on the other pages: {things}.", things=formatting.listed)
_AFRESH = Sentence("This starts afresh, without the scenario that you came from. Back returns to that.")
_OWN_NUMBER = Sentence("{parameter} at {value}", parameter=sentences.in_a_sentence, value=formatting.significant)
_AUDIENCE = Sentence("The audience is the share of all people whom you contact.")
_FITTED = Sentence("This answer was fitted to reports up to {last}.", last=formatting.day)
_FITTED_TO = Sentence(
    "This answer was fitted to {totals}, reported by {last}.", totals=formatting.listed, last=formatting.day
)
_WITH_REPORTS = Sentence("The weekly reports came with it, so no file is needed.")
_WITHOUT_REPORTS = Sentence("You can change the campaign without a file. A new fit needs the reports.")
_OTHER_FILE = Sentence("The file below will be fitted afresh. Remove it to keep the fit of the answer that you opened.")
_CHECK = Sentence("{file}: {summary} Check or remove")
_FROM_FILE = Sentence("The population is taken from your file.")
_FILE_DIFFERS = Sentence(
    "Your file gives a population of {population}. Empty the box to use that.", population=formatting.whole
)
_ALL_REGIONS = Sentence("See all of this file's regions side by side")
_WHICH_VIRUS = Sentence("Which virus?")
_NOT_FOR = Sentence("The model is not for diseases carried by mosquitoes, or for mpox in sexual networks.")
_PLACEHOLDERS = Sentence(
    "It starts from placeholders. Afterwards, give your own numbers under “Population and the disease”."
)
_PROTECTS = Sentence(
    "The vaccine is taken to protect {efficacy} of those who had it. Source: {source}.",
    efficacy=formatting.percent,
    source=translated,
)
_NO_VACCINE = Sentence("{source}. Count as immune only those who have had this virus.", source=translated)
_IMMUNE = Sentence("Share immune")
_NOTE = Sentence("your recommendation")
_OPTION = Sentence("the option “{name}”")


def results(state: State) -> Results:
    """The charts of what was read, for their downloads."""
    observed = reported.loaded(Outbreak(state).for_data)
    return Results(Finding(_QUESTION()), cards=[charts.as_read(slot, one.series) for slot, one in observed.items()])


def render(state: State) -> list[Node]:
    outbreak = Outbreak(state)
    steps = {
        say("The disease"): _disease(outbreak),
        say("The place"): _place(outbreak),
        say("The outbreak so far"): _so_far(outbreak),
        say("The campaign"): _campaign(outbreak),
    }
    cards = [
        html.Section([html.H2([html.Span(str(number), className="step"), title]), *content], className="card stack")
        for number, (title, content) in enumerate(steps.items(), 1)
    ]
    return [
        blocks.finding(Finding(_QUESTION())),
        *cards,
        html.Div(_carried(outbreak), id="carried"),
        inputs.row(inputs.button(say("Show the answer"), "show-answer", kind="primary")),
    ]


def _box(outbreak: Outbreak, name: str, value: object, **look: Any) -> Node:
    text = inputs.number_text(value, 12) if isinstance(value, float) else "" if value is None else str(value)
    has_no_vaccine = name == "vaccinated" and outbreak.preset and not outbreak.preset.vaccine["efficacy"]
    field = replace(FIELDS[name], label=_IMMUNE()) if has_no_vaccine else FIELDS[name]
    return campaign_fields.box(f"answer.{name}", field, text, _refused(outbreak), **look)


def _refused(outbreak: Outbreak) -> campaign_fields.Refused:
    return {f"answer.{name}": refusal for name, refusal in outbreak.answers.refused.items()}


def _chips(label: str, chosen: str | None, choices: dict[str, str]) -> Node:
    """Each chooses a disease."""
    chips = [
        inputs.button(
            text,
            "answer.disease",
            value,
            kind="chip chosen" if value == chosen else "chip",
            aria_pressed=str(value == chosen).lower(),
        )
        for value, text in choices.items()
    ]
    return html.Div(chips, className="row", role="group", **inputs.attributes(aria_label=label))


def _disease(outbreak: Outbreak) -> list[Node]:
    preset, viruses = outbreak.preset, None
    diseases = {id: name for id, name in outbreak.diseases.items() if id not in PRESETS or not PRESETS[id].form_of}
    if preset and preset.viruses:
        choice = _chips(_WHICH_VIRUS(), preset.id, {id: translated(name) for id, name in preset.viruses.items()})
        viruses = inputs.row(html.Span(_WHICH_VIRUS()), choice, id="viruses", kind="centred")
    notes = [_PLACEHOLDERS()] if outbreak.disease == "other" else []
    return [
        _chips(str(FIELDS["disease"].label), (preset and preset.form_of) or outbreak.disease, diseases),
        viruses,
        blocks.small_print(" ".join([*notes, _NOT_FOR()]) if preset else ""),
    ]


def _place(outbreak: Outbreak) -> list[Node]:
    preset = outbreak.preset
    severities = {label: translated(label) for label in preset.severities} if preset else {}
    ages = inputs.select(
        "answer.severity", outbreak.severity, severities, str(FIELDS["severity"].label), placeholder=say("Choose")
    )
    boxes = inputs.row(
        _box(outbreak, "place", outbreak.place),
        _box(outbreak, "population", outbreak.population),
        _box(outbreak, "vaccinated", 100.0 * outbreak.vaccinated) if preset else None,
        ages if severities else None,
        kind="even",
    )
    if not preset:
        return [
            boxes,
            _whose_population(outbreak),
            blocks.small_print(say("The model keeps the rates of the panel's first period, and has no restarts.")),
        ]
    efficacy, source = preset.vaccine["efficacy"], preset.vaccine["source"]
    return [
        boxes,
        _whose_population(outbreak),
        blocks.small_print(_PROTECTS(efficacy=efficacy, source=source) if efficacy else _NO_VACCINE(source=source)),
    ]


def _whose_population(outbreak: Outbreak) -> Node:
    typed, read = outbreak.answers.population, outbreak.in_the_file.population
    if not read or typed == read:
        return None
    return html.P(_FILE_DIFFERS(population=read) if typed else _FROM_FILE(), id="whose-population", className="note")


def _so_far(outbreak: Outbreak) -> list[Node]:
    files = loaded.all_loaded(outbreak.for_data)
    upload = data_cards.upload_button(first=not files, reads="both")
    boxes = inputs.row(
        html.Div(
            [upload, _add_deaths(outbreak) if files else html.Span(say("or give just the number:"), className="note")],
            className="row centred wide",
        ),
        None if files else _box(outbreak, "cases", outbreak.answers.cases),
        _box(outbreak, "today", outbreak.today),
        kind="even bottom",
    )
    today = say("Today is the last day that has happened. Reports after it are not fitted.")
    return [
        html.Div(_came_with(outbreak), id="came-with"),
        boxes,
        html.Div([_file(outbreak, one) for one in files], id="files", className="stack"),
        _all_regions(outbreak.state),
        _unused_reports(outbreak) or blocks.small_print(today if files else data_cards.WHAT_IS_KEPT()),
    ]


def _all_regions(state: State) -> Node:
    button = inputs.button(_ALL_REGIONS(), "all-regions", kind="quiet") if loaded.with_regions(state) else None
    return html.Div(button, id="all-regions")


def _came_with(outbreak: Outbreak) -> Node:
    """What the answer in the panel already holds of the reports."""
    state, fit = outbreak.state, outbreak.state.scenario.fit
    if not (fit and earlier.of_this_outbreak(state)):
        return None
    if loaded.all_loaded(state) and not staleness.is_made_here(state):
        return html.P(_OTHER_FILE(), className="notice info")
    if not outbreak.fitted:
        return None
    totals = fit_words.reported_totals(state.scenario.declaration, ((one.output, one.reported) for one in fit.series))
    fitted = _FITTED_TO(totals=totals, last=fit.last) if totals else _FITTED(last=fit.last)
    return html.P(f"{fitted} {_WITH_REPORTS() if state.reports else _WITHOUT_REPORTS()}", className="notice info")


def _add_deaths(outbreak: Outbreak) -> Node:
    counts = {outcomes.count_of(one.output) for one in outbreak.observed}
    if "deaths" in counts or not counts or "deaths" not in outbreak.base.declaration.counts:
        return None
    return inputs.browser_button(say("Add deaths from a second file"), "dataFile", "deaths", kind="quiet")


def _unused_reports(outbreak: Outbreak) -> Node:
    if not outbreak.unused_reports:
        return None
    use = inputs.button(say("Use them all"), "answer.today")
    return html.P([f"{_UNUSED(last=outbreak.last_report)} ", use], id="unused-reports", className="notice caution")


def _file(outbreak: Outbreak, file: loaded.Loaded) -> Node:
    """A further series from the same file is folded away, behind the line to check it by."""
    state, reading = outbreak.for_data, file.source.reading
    if not file.observed:
        return data_cards.loaded_card(state, file, None)
    chart = charts.as_read(file.slot, file.observed.series)
    if (
        reading
        and not (reading.disagreement or needs_an_answer(file))
        and loaded.of_file(state, file.source)[0] != file
    ):
        title = verbatim(_CHECK(file=file.source.title, summary=reading.summary))
        return blocks.fold(state, f"file-{file.slot}", title, lambda: [data_cards.loaded_card(state, file, chart)])
    question = _which_kind(file, file.observed.series) if needs_an_answer(file) else None
    return html.Div([question, data_cards.loaded_card(state, file, chart, folded=True)], className="stack")


def _which_kind(file: loaded.Loaded, series: Series) -> Node:
    last, added = (formatting.significant(count, 12) for count in (series.values[-1], sum(series.values)))
    kinds = {
        "cumulative": say("A running total: {count} so far", count=last),
        "new": say("New each time: {count} so far", count=added),
    }
    question = ONLY_RISE(label=of_series(series.label))
    key = f"data-choice.{file.slot}.kind.asked"
    return inputs.row(inputs.select(key, None, kinds, question, placeholder=say("Choose"), error=True))


def _campaign(outbreak: Outbreak) -> list[Node]:
    if not (campaign := outbreak.campaign):
        return [blocks.small_print(say("This model has no lever for a campaign. Use the sliders afterwards."))]
    state, hint = outbreak.for_data, f"{_AUDIENCE()} {campaigns.will_do_it(outbreak.base, campaign)}"
    return [
        html.Div(campaign_fields.controls(state, campaign, "answer", _refused(outbreak), hint=hint), id="campaign"),
        channels.fold(state),
        inputs.row(_box(outbreak, "ahead", outbreak.ahead, w=180)),
    ]


def _carried(outbreak: Outbreak) -> Node:
    """All that the answer will hold beyond the boxes above."""
    carried, model = outbreak.carried, outbreak.base.declaration
    try:
        things = sentences.intervention(outbreak.with_carried(outbreak.base))
        things += [_OPTION(name=name_of(option.name)) for option in carried.options]
        things += [_NOTE()] if carried.note else []
        things += [
            _OWN_NUMBER(parameter=model.parameter(name).label, value=value)
            for name, value in carried.parameters.items()
        ]
    except InputError as error:
        things = [str(error)]
    if "carried" in outbreak.answers.refused:
        things = [outbreak.answers.refused["carried"][1]]
    if not things:
        is_from_elsewhere = outbreak.state.scenario.today and not earlier.of_this_outbreak(outbreak.state)
        return blocks.small_print(_AFRESH()) if is_from_elsewhere else None
    leave = inputs.button(say("Leave these out"), "answer.carried")
    return html.P([f"{_CARRIED(things=things)} ", leave], className="notice info")


PAGE = Page(
    name=Sentence("My outbreak"),
    render=render,
    results=results,
    actions={
        "answer": lambda state, name, text: answers.with_answer(state, Outbreak(state).disease, name, text),
        "all-regions": lambda state, *_: Outbreak(state).in_all_regions(),
        "show-answer": lambda state, *_: Outbreak(state).answered(),
    },
    keeps=(answers.KEY, earlier.KEY, reported.SERIES, loaded.SOURCE),
    prepared=coming_back.filled_in,
    entered=coming_back.entered,
    sidebar=False,
    place="tab",
)
dash.register_page(__name__, path="/start", title="epiheed", order=1, layout=layout_of(PAGE), page=PAGE)
