"""The briefing as a workbook: a summary, its inputs, the daily series and the numbers behind each later part."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from epiheed.dashboard.components.charts import looking_back, track_record
from epiheed.dashboard.components.panel import chosen
from epiheed.dashboard.components.results import Card, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.briefing import columns, contents
from epiheed.dashboard.views.briefing.files.workbook import Heading, Sheet, workbook
from epiheed.dashboard.views.briefing.printed import NO_LINK
from epiheed.dashboard.views.briefing.summary import Summary, row_label, row_range, summary, translation_note
from epiheed.dashboard.views.compare import inputs_table
from epiheed.dashboard.views.explore import options
from epiheed.dashboard.views.explore.trust import NO_FORECAST
from epiheed.dashboard.views.model import parameters
from epiheed.words import formatting, sentences
from epiheed.words.language import ENGLISH, speaking
from epiheed.words.options import name_of
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import plain, titled
from epiheed.words.warnings import all_worded, worded
from model_core.analysis import judgement
from model_core.scenario import Scenario, timeline

_NAMES = {
    "chance-runs": Sentence("Chance, runs"),
    "chance-sizes": Sentence("Chance, sizes"),
    "chance-endings": Sentence("Chance, endings"),
}
_NUMBER = re.compile(r"[\d,]+(\.\d+)?")

Found = dict[contents.Part, Results]


def sheets(state: State, version: str) -> bytes:
    shown = chosen.focused(state)
    scenario, daily = shown.scenario, []
    for name, run in ((say("Daily, scenario"), shown.run), (say("Daily, baseline"), shown.baseline)):
        daily.append(Sheet(name, *columns.worded(scenario, run.frame())))
    # Programs read these sheets, so the table and the map are there whether or not the report has them.
    parts = [part for part in contents.PARTS if part.find and part is not contents.CHARTS and part.is_offered(state)]
    found, first = {part: part.results(state) for part in parts}, summary(state)
    leading = [_summary(state, first), _about(state, first, found, version), _inputs(scenario), _people(scenario)]
    if contents.FIT not in found and (record := track_record.table(state)):
        leading.append(_card(scenario, contents.FIT, record))
    if weeks := looking_back.table(state):
        leading.append(replace(_card(scenario, contents.FIT, weeks), name=say("Looking back")))
    return workbook([*leading, *daily, *_cards(scenario, found)])


def _summary(state: State, first: Summary) -> Sheet:
    scenario = chosen.focused(state).scenario

    def said(label: str, texts: Iterable[str]) -> list[tuple[object, ...]]:
        return [(label, text, *[None] * 4) for text in texts if text]

    figures = [
        (row_label(scenario, one), one.baseline, one.value, one.averted, *(row_range(scenario, one) or (None, None)))
        for one in first.effects
    ]
    of = say("Averted") if scenario.has_intervention else say("Baseline")
    ends = say("{figure}, 95% low", figure=of), say("{figure}, 95% high", figure=of)
    rows = [
        *said(say("When"), [first.as_of]),
        *said(say("The question"), [plain(first.question)]),
        *said(say("Recommendation"), [first.recommendation]),
        *said(say("The answer"), [first.answer, *first.details]),
        *said(say("Warning"), all_worded(judgement.to_mend([*first.warnings, *first.further_warnings]))),
        *(_options(state) if first.options else []),
        (None,) * 6,
        Heading((say("Outcome"), say("Baseline"), say("Scenario"), say("Averted"), *ends)),
        *figures,
        (None,) * 6,
        *said(say("Assumed"), map(plain, [*first.assumed, *first.also_assumed])),
        *said(say("How far to trust it"), first.trust),
    ]
    return Sheet(say("Summary"), (say("Summary"), sentences.name_of(scenario), "", "", "", ""), rows)


def _options(state: State) -> Iterator[tuple[object, ...]]:
    found = chosen.comparison(state)
    averted = formatting.capitalized(say("{things} averted", things=noun_of(found.reference.model, found.outcome)))
    yield (None,) * 6
    yield Heading((say("Option"), say("What it is"), say("Cost"), averted, say("95% low"), say("95% high")))
    for row in found.rows:
        ends = (row.effect.ranges and row.effect.ranges.averted) or (None, None)
        yield name_of(row.name), options.described(row), row.cost, row.effect.averted, *ends


def _about(state: State, first: Summary, found: Found, version: str) -> Sheet:
    scenario = state.scenario
    told = [*first.warnings, *first.further_warnings]
    more = ((part, one) for part, results in found.items() for one in results.warnings if one not in told)
    rows: list[tuple[str, object]] = [
        (say("Name"), sentences.name_of(scenario)),
        (say("Model"), sentences.title_of(scenario.declaration)),
        (say("Start"), scenario.start),
        (say("End"), scenario.end),
        (say("Population"), scenario.population),
        *([(say("Today"), scenario.today)] if scenario.today else []),
        (say("Baseline"), sentences.baseline_assumes(state.baseline.scenario)),
        *((say("Changed"), plain(text)) for text in contents.changes(state)),
        *((say("Caution"), text) for text in (NO_FORECAST(), *all_worded(told))),
        *((say("Caution, {page}", page=part.page), plain(worded(one))) for part, one in more),
        (say("Source"), sentences.origin(scenario)),
        (say("Made with"), f"epiheed {version}"),
        (say("Link"), contents.link(state) or NO_LINK()),
        *((say("Translation"), text) for text in translation_note()),
    ]
    return Sheet(say("About"), (say("Briefing"), ""), rows)


def _inputs(scenario: Scenario) -> Sheet:
    rows = [
        (
            plain(titled(translated(p.label), p.symbol)),
            span.start,
            span.end,
            span.value,
            span.baseline,
            translated(p.unit),
        )
        for p, spans in parameters.spans(scenario).items()
        for span in spans
    ]
    return Sheet(
        say("Inputs"), (say("Parameter"), say("From"), say("To"), say("Scenario"), say("Baseline"), say("Unit")), rows
    )


def _people(scenario: Scenario) -> Sheet:
    starts = {scenario.start: scenario.starting} | {p.start: p.restart for p in timeline.whole_periods(scenario)[1:]}
    rows = [(day, *timeline.full_state(scenario, given).values()) for day, given in starts.items() if given is not None]
    return Sheet(
        say("Starting numbers"), (say("Date"), *(columns.label(scenario, n) for n in scenario.declaration.names)), rows
    )


def _cards(scenario: Scenario, found: Found) -> Iterator[Sheet]:
    for part, results in found.items():
        cards = results.cards
        for i, card in enumerate(cards):
            if all(card.data is not earlier.data for earlier in cards[:i]):  # a fit and its residuals share theirs
                yield _card(scenario, part, card)


def _card(scenario: Scenario, part: contents.Part, card: Card) -> Sheet:
    if card.id == inputs_table.ID:
        return _compared_inputs(card)
    frame = card.data()
    if part in (contents.MAP, contents.CHANCE, contents.OPTIONS, contents.DISTRICTS):
        name = _NAMES.get(card.id, part.title)()
    elif part is contents.CHANNELS:
        name = say("Channels")
    else:
        kind = (say("Curves") if "date" in frame else say("Table")) if part is contents.STEPS else part.page()
        name = f"{kind}, {formatting.uncapitalized(plain(card.title))}"
    return Sheet(name, *columns.worded(scenario, frame))


def _compared_inputs(card: Card) -> Sheet:
    """Headed by users' names, and already in words. Its numbers are those of the CSV file."""
    frame = card.data()
    with speaking(ENGLISH):
        exported = card.data()
    rows = [
        [
            float(cell.replace(",", "")) if _NUMBER.fullmatch(cell) else plain(words)
            for cell, words in zip(*row, strict=True)
        ]
        for row in zip(exported.to_numpy(), frame.to_numpy(), strict=True)
    ]
    return Sheet(say("Compared inputs"), [say("Input"), *frame.columns[1:]], rows)
