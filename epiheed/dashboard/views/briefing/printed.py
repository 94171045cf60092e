"""The briefing as a page to read and print."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import looking_back, track_record
from epiheed.dashboard.components.panel import about, chosen
from epiheed.dashboard.components.results import Table
from epiheed.dashboard.components.state import State, as_shipped
from epiheed.dashboard.components.ui.markup import element
from epiheed.dashboard.views.briefing import contents, districts, recipes
from epiheed.dashboard.views.briefing.files.document import (
    WIDE,
    bullets,
    card,
    document,
    notices,
    paragraphs,
    results,
    table,
)
from epiheed.dashboard.views.briefing.summary import Summary, row_label, row_range, summary, translation_note
from epiheed.dashboard.views.districts.keys import Asked
from epiheed.dashboard.views.districts.results import table as district_table
from epiheed.dashboard.views.model import parameters, words
from epiheed.words import effects, formatting, sentences
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import titled, verbatim
from epiheed.words.warnings import all_worded
from model_core.analysis import judgement
from model_core.analysis.effect import Effect
from model_core.fitting import recent
from model_core.model.declaration import Model
from model_core.scenario import Scenario
from model_core.warning import Warning

NO_LINK = Sentence("This scenario is too large for a link. Share it as a file, which the dashboard saves and opens.")
_MEMO_CHART = (700, 160)
_SHEET, _HEADINGS, _SIGNATURE, _LINE, _CHARACTER = 925, 230, 40, 18, 0.16
"""In pixels of height: a Letter sheet, which is shorter than A4, and what the first page's parts take at full size."""
_ZOOMS = [percent / 100 for percent in range(100, 50, -2)]
_SIGNED, _DATE = Sentence("Signed"), Sentence("Date")
_MADE_WITH, _TITLE = Sentence("Made with epiheed {version}."), Sentence("Briefing: {name}")
_LINK_IN_FULL = 400
"""Characters. Nobody would type a longer one from paper."""


def report(state: State, version: str) -> bytes:
    """Where the scenario is only a disease and its campaigns, the districts are all that there is to tell."""
    scenario = chosen.focused(state).scenario
    has_outbreak = bool(scenario.fit or recent.cases_so_far(scenario))
    own = _of_the_districts(state, leads=not has_outbreak)
    if own and not has_outbreak:
        sources = _together(say("Sources"), *paragraphs([sentences.origin(scenario), _MADE_WITH(version=version)]))
        body = [*own, _heading(say("The model's assumptions and limits")), _assumptions(scenario.declaration), sources]
        return document(_TITLE(name=own[0].findtext("h1")), body)
    found = summary(state)
    body = [_first_page(scenario, found, staleness.caution(state)), *own, *_after_the_memo(scenario, found)]
    if not contents.FIT.is_wanted(state) and (record := track_record.table(state)):
        body.append(_together(say("How the projection has done so far"), card(record)))
    if weeks := looking_back.table(state):
        body.append(_together(say("From update to update"), card(weeks)))
    for part in (part for part in contents.wanted(state) if part is not contents.DISTRICTS):
        body += [_heading(part.title()), *(_code(state) if part is contents.CODE else _part(state, part, found))]
    body += [
        _together(say("What was changed"), bullets(contents.changes(state)), *_setting(scenario)),
        _heading(say("The model's assumptions and limits")),
        _assumptions(scenario.declaration),
        _together(say("Sources"), *_sources(state, version)),
    ]
    return document(_TITLE(name=sentences.name_of(scenario)), body)


def _of_the_districts(state: State, *, leads: bool) -> list[Element]:
    """A memo of their own, and the whole table if that has no room for all the rows or their notes."""
    if not (contents.DISTRICTS.is_wanted(state) and (found := Asked(state).answer)):
        return []
    memo = _first_page(state.scenario, districts.summary(state, found), None, leads=leads)
    whole = district_table(state, found)
    if not (found.rows[districts.IN_THE_MEMO :] or any(row.notes for row in found.rows)):
        return [memo]
    return [memo, _heading(whole.title), _options(whole)]


def _first_page(scenario: Scenario, found: Summary, stale: Warning | None, *, leads: bool = True) -> Element:
    """That an answer is `stale` is said before it. The other warnings follow it."""
    warnings = [one for one in judgement.to_mend(found.warnings) if one != stale]
    recommended = [_heading(say("Recommendation")), *paragraphs([verbatim(found.recommendation)], "recommendation")]
    signature = element("p", element("span", _SIGNED()), element("span", _DATE()), class_="signature")
    assumed = [_heading(say("What was assumed")), bullets(found.assumed)]
    trusted = [_heading(say("How far to trust it")), bullets(map(verbatim, found.trust))]
    as_written = verbatim if found.options else str  # a memo's sentences hold the options' names
    page = element(
        "section",
        element("h1", found.title),
        *paragraphs([found.as_of], "as-of"),
        _heading(say("The question")),
        *paragraphs([found.question]),
        *(recommended if found.recommendation else []),
        _heading(say("The answer")),
        *paragraphs(all_worded([stale] if stale else []), "alert"),
        *paragraphs([as_written(found.answer)], "lead"),
        *paragraphs([as_written(" ".join(found.details))]),
        *notices(warnings),
        _options(found.options) if found.options else _figures(scenario, found.effects),
        *([card(replace(found.chart, note=""), _MEMO_CHART if found.options else WIDE)] if found.chart else []),
        *paragraphs([as_written(found.chart.note)] if found.chart and found.chart.note else [], "note"),
        element("div", *assumed, *trusted, class_="columns"),
        *([signature] if found.options or found.recommendation else []),
        *paragraphs(translation_note() if leads else [], "note"),
        class_="first-page",
    )
    page.set("style", f"--zoom: {_zoom(page, found):.2f}")
    return page


def _zoom(page: Element, found: Summary) -> float:
    """The largest at which it prints on one sheet. Lines also hold more as it shrinks, and the chart keeps its size."""
    texts = ["".join(part.itertext()) for part in page.iter() if part.tag in ("h1", "p", "li", "small")]
    rows = 2 * len(found.options.rows) if found.options else len(found.effects) + 1
    lines = rows + found.recommendation.count("\n") + len(page.findall(".//p")) / 2 + len(page.findall(".//li")) / 4
    fixed, running = _HEADINGS + _SIGNATURE + _LINE * lines, _CHARACTER * sum(map(len, texts))
    room = _SHEET - ((_MEMO_CHART if found.options else WIDE)[1] if found.chart else 0)
    return next((zoom for zoom in _ZOOMS if zoom * fixed + zoom**2 * running <= room), _ZOOMS[-1])


def _options(options: Table) -> Element:
    return element("div", table(options.head, options.rows, "figures options"), *paragraphs([options.note], "note"))


def _after_the_memo(scenario: Scenario, found: Summary) -> list[Element]:
    """What the memo has no room for."""
    if not (found.options and found.heading):
        return []
    body = [*paragraphs([found.outlook]), card(found.heading), _figures(scenario, found.effects)]
    body += notices(judgement.to_mend(found.further_warnings))
    return [_together(say("Where it is heading"), *body), _together(say("Also assumed"), bullets(found.also_assumed))]


def _figures(scenario: Scenario, found: Sequence[Effect]) -> Element:
    is_changed, has_ranges = scenario.has_intervention, any(row_range(scenario, one) for one in found)

    def cells(one: Effect) -> list[str]:
        shown = effects.rounded(one)
        changed = [shown.value, formatting.people(-shown.difference, shown.digits)] if is_changed else []
        span = [effects.people_range(row_range(scenario, one))] if has_ranges else []
        return [row_label(scenario, one), shown.baseline, *changed, *span]

    head = (
        [say("Baseline"), say("Scenario"), say("Averted"), say("95% range, averted")]
        if is_changed
        else [say("Baseline"), say("95% range")]
    )
    return table([say("Outcome"), *(head if has_ranges else head[:-1])], map(cells, found), "figures")


def _part(state: State, part: contents.Part, first: Summary) -> list[Element]:
    """Without the warnings that the first page has given."""
    found = part.results(state)
    warnings = judgement.not_among(found.warnings, [*first.warnings, *first.further_warnings])
    return results(replace(found, warnings=warnings), part.wide)


def _code(state: State) -> Iterator[Element]:
    for recipe in recipes.recipes(state):
        lines = (element("pre", text) for text in (recipe.command, recipe.python) if text)
        yield element("section", element("h3", recipe.title), *paragraphs([recipe.note], "note"), *lines, class_="card")


def _heading(title: str) -> Element:
    return element("h2", title, class_="part")


def _together(title: str, *body: Element) -> Element:
    """A short part, which is not broken across pages."""
    return element("div", _heading(title), *body, class_="together")


def _assumptions(model: Model) -> Element:
    lists = words.assumptions(model).items()
    sections = (element("section", element("h3", title), bullets(points), class_="card") for title, points in lists)
    return element("div", *sections, class_="model-words")


def _setting(scenario: Scenario) -> list[Element]:
    """The values that differ from the baseline's, and how the setting departs from its preset."""
    rows = [
        [
            titled(translated(parameter.label), parameter.symbol),
            formatting.dates(span.start, span.end),
            formatting.significant(span.baseline, 4),
            parameters.shown(scenario, parameter, span.value),
            translated(parameter.unit),
        ]
        for parameter, spans in parameters.spans(scenario).items()
        for span in spans
        if span.value != span.baseline
    ]
    changed = (
        [table([say("Parameter"), say("When"), say("Baseline"), say("Scenario"), say("Unit")], rows)] if rows else []
    )
    if not scenario.preset:
        return changed
    preset, own = as_shipped(scenario.preset).scenario, scenario.baseline
    entries = {
        "start": say("start date"),
        "end": say("end date"),
        "population": say("population"),
        "initial": say("starting numbers"),
    }
    edited = [entry for key, entry in entries.items() if getattr(own, key) != getattr(preset, key)]
    fitted = own.walk.replaced if own.walk else {}
    if own.immune != preset.immune:
        edited.append(say("immune share"))
    if own.phases != preset.phases:
        edited.append(say("fitted rates") if fitted else say("later periods"))
    edited += [
        f"{sentences.in_a_sentence(own.declaration.parameters[key].label)} ({formatting.significant(value, 4)})"
        for key, value in own.parameters.items()
        if value != preset.parameters.get(key, own.declaration.defaults[key]) and key not in fitted
    ]
    text = say(
        "The setting began as “{name}”. It has its own {entries}.",
        name=translated(preset.name),
        entries=formatting.listed(edited),
    )
    return [*changed, *paragraphs([text] if edited else [])]


def _sources(state: State, version: str) -> list[Element]:
    link = contents.link(state)
    shown = link if link and len(link) <= _LINK_IN_FULL else say("this link")
    before, after = say("Open it at {link}", link="\0").split("\0")
    where: list[Element | str] = (
        [before, element("a", shown, href=link, target="_blank", class_="link"), after] if link else [NO_LINK()]
    )
    return [
        *paragraphs(about.sources(state.baseline)),
        element("p", _MADE_WITH(version=version) + " ", *where),
    ]
