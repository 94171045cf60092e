"""The briefing as a workbook: a summary, its inputs, the daily series and the numbers behind each later part."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from epiheed.dashboard.components.charts import looking_back, track_record
from epiheed.dashboard.components.panel import chosen
from epiheed.dashboard.components.results import Card, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.briefing import contents
from epiheed.dashboard.views.briefing.files.workbook import Heading, Sheet, workbook
from epiheed.dashboard.views.briefing.printed import NO_LINK
from epiheed.dashboard.views.briefing.summary import Summary, row_label, row_range, summary
from epiheed.dashboard.views.compare import inputs_table
from epiheed.dashboard.views.explore import options
from epiheed.dashboard.views.explore.trust import NO_FORECAST
from epiheed.dashboard.views.model import parameters
from epiheed.words import formatting, sentences
from epiheed.words.options import name_of
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.text import plain, titled
from epiheed.words.warnings import all_worded, worded
from model_core.analysis import judgement, outcomes
from model_core.library.models import title_of
from model_core.scenario import Scenario, timeline

_COLUMNS = {"change_percent": "Step (%)", "percent": "Difference (%)", "rmse": "Typical error"}
_COLUMNS["naive_rmse"] = "Typical error of the naive projection"
_NAMING = ("outcome", "parameter", "lever", "varied")
"""The columns whose cells are the product's names for things. Any other text may be a user's."""
_NUMBER = re.compile(r"[\d,]+(\.\d+)?")

Found = dict[contents.Part, Results]


def sheets(state: State, version: str) -> bytes:
    shown = chosen.focused(state)
    scenario, daily = shown.scenario, []
    for name, run in (("Daily, scenario", shown.run), ("Daily, baseline", shown.baseline)):
        frame = run.frame()
        daily.append(Sheet(name, [_label(scenario, c) for c in frame.columns], list(frame.itertuples(index=False))))
    # Programs read these sheets, so the table and the map are there whether or not the report has them.
    parts = [part for part in contents.PARTS if part.find and part is not contents.CHARTS and part.is_offered(state)]
    found, first = {part: part.results(state) for part in parts}, summary(state)
    leading = [_summary(state, first), _about(state, first, found, version), _inputs(scenario), _people(scenario)]
    if contents.FIT not in found and (record := track_record.table(state)):
        leading.append(_card(scenario, contents.FIT, record))
    if weeks := looking_back.table(state):
        leading.append(replace(_card(scenario, contents.FIT, weeks), name="Looking back"))
    return workbook([*leading, *daily, *_cards(scenario, found)])


def _summary(state: State, first: Summary) -> Sheet:
    scenario = chosen.focused(state).scenario

    def said(label: str, texts: Iterable[str]) -> list[tuple[object, ...]]:
        return [(label, text, *[None] * 4) for text in texts if text]

    figures = [
        (row_label(scenario, one), one.baseline, one.value, one.averted, *(row_range(scenario, one) or (None, None)))
        for one in first.effects
    ]
    of = "Averted" if scenario.has_intervention else "Baseline"
    rows = [
        *said("When", [first.as_of]),
        *said("The question", [plain(first.question)]),
        *said("Recommendation", [first.recommendation]),
        *said("The answer", [first.answer, *first.details]),
        *said("Warning", all_worded(judgement.to_mend([*first.warnings, *first.further_warnings]))),
        *(_options(state) if first.options else []),
        (None,) * 6,
        Heading(("Outcome", "Baseline", "Scenario", "Averted", f"{of}, 95% low", f"{of}, 95% high")),
        *figures,
        (None,) * 6,
        *said("Assumed", map(plain, [*first.assumed, *first.also_assumed])),
        *said("How far to trust it", first.trust),
    ]
    return Sheet("Summary", ("Summary", sentences.name_of(scenario), "", "", "", ""), rows)


def _options(state: State) -> Iterator[tuple[object, ...]]:
    found = chosen.comparison(state)
    averted = f"{formatting.capitalized(noun_of(found.reference.model, found.outcome))} averted"
    yield (None,) * 6
    yield Heading(("Option", "What it is", "Cost", averted, "95% low", "95% high"))
    for row in found.rows:
        ends = (row.effect.ranges and row.effect.ranges.averted) or (None, None)
        yield name_of(row.name), options.described(row), row.cost, row.effect.averted, *ends


def _about(state: State, first: Summary, found: Found, version: str) -> Sheet:
    scenario = state.scenario
    told = [*first.warnings, *first.further_warnings]
    more = ((part, one) for part, results in found.items() for one in results.warnings if one not in told)
    rows: list[tuple[str, object]] = [
        ("Name", sentences.name_of(scenario)),
        ("Model", title_of(scenario.declaration)),
        ("Start", scenario.start),
        ("End", scenario.end),
        ("Population", scenario.population),
        *([("Today", scenario.today)] if scenario.today else []),
        ("Baseline", sentences.baseline_assumes(state.baseline.scenario)),
        *(("Changed", plain(text)) for text in contents.changes(state)),
        *(("Caution", text) for text in (NO_FORECAST, *all_worded(told))),
        *((f"Caution, {part.page}", plain(worded(one))) for part, one in more),
        ("Source", sentences.origin(scenario)),
        ("Made with", f"epiheed {version}"),
        ("Link", contents.link(state) or NO_LINK),
    ]
    return Sheet("About", ("Briefing", ""), rows)


def _inputs(scenario: Scenario) -> Sheet:
    rows = [
        (plain(titled(p.label, p.symbol)), span.start, span.end, span.value, span.baseline, p.unit)
        for p, spans in parameters.spans(scenario).items()
        for span in spans
    ]
    return Sheet("Inputs", ("Parameter", "From", "To", "Scenario", "Baseline", "Unit"), rows)


def _people(scenario: Scenario) -> Sheet:
    starts = {scenario.start: scenario.starting} | {p.start: p.restart for p in timeline.whole_periods(scenario)[1:]}
    rows = [(day, *timeline.full_state(scenario, given).values()) for day, given in starts.items() if given is not None]
    return Sheet("Starting numbers", ("Date", *(_label(scenario, n) for n in scenario.declaration.names)), rows)


def _cards(scenario: Scenario, found: Found) -> Iterator[Sheet]:
    for part, results in found.items():
        cards = results.cards
        for i, card in enumerate(cards):
            if all(card.data is not earlier.data for earlier in cards[:i]):  # a fit and its residuals share theirs
                yield _card(scenario, part, card)


def _card(scenario: Scenario, part: contents.Part, card: Card) -> Sheet:
    frame = card.data()
    head, rows = [str(column) for column in frame.columns], list(frame.itertuples(index=False))
    if card.id == inputs_table.ID:  # headed by users' names, and already in words
        cells = [[float(c.replace(",", "")) if _NUMBER.fullmatch(c) else plain(c) for c in row] for row in rows]
        return Sheet("Compared inputs", ["Input", *head[1:]], cells)
    named = [[_label(scenario, c) if h in _NAMING else c for h, c in zip(head, row, strict=True)] for row in rows]
    kind = ("Curves" if "date" in head else "Table") if part is contents.STEPS else part.page
    name = part.title if part is contents.MAP else f"{kind}, {formatting.uncapitalized(plain(card.title))}"
    if part in (contents.CHANCE, contents.OPTIONS, contents.CHANNELS, contents.DISTRICTS):
        name = card.id.capitalize().replace("-", ", ")
    return Sheet(name, [_label(scenario, title) for title in head], named)


def _label(scenario: Scenario, column: str) -> str:
    """The plain words for a CSV file's name, such as `psi@2` or `daily_deaths (Baseline)`."""
    model, (name, space, rest) = scenario.declaration, column.partition(" ")
    name, _, phase = name.partition("@")
    bare = name.removeprefix("scale.").removeprefix("initial.")
    series, _, measure = bare.rpartition("_")
    known = (*outcomes.series_names(model), *outcomes.weekly(model), *outcomes.names(model))
    if all(one in model.parameters for one in bare.split(",")):
        words = sentences.parameter_titles(model).get(bare) or sentences.levers_named(model, tuple(bare.split(",")))
        words = f"Factor on {formatting.uncapitalized(words)}" if name.startswith("scale.") else words
    elif bare in known:
        words = label_of(model, bare)
        words = f"{words}, at the start" if name.startswith("initial.") else words
    elif series in known:
        words = f"{label_of(model, series)}, {measure}"
    else:
        words = _COLUMNS.get(name, name.replace("_", " "))
    if phase:
        words += f", period {phase}"
    return plain(formatting.capitalized(words)) + space + rest
