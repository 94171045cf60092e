"""The briefing as a page to read and print."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import track_record
from epiheed.dashboard.components.panel import about
from epiheed.dashboard.components.state import State, as_shipped
from epiheed.dashboard.components.ui.markup import element
from epiheed.dashboard.views.briefing import contents, recipes
from epiheed.dashboard.views.briefing.files.document import bullets, card, document, notices, paragraphs, results, table
from epiheed.dashboard.views.briefing.summary import Summary, row_label, row_range, summary
from epiheed.dashboard.views.model import parameters, words
from epiheed.words import effects, sentences
from epiheed.words.text import titled
from epiheed.words.warnings import all_worded
from model_core import formatting
from model_core.analysis.effect import Effect
from model_core.model.declaration import Model
from model_core.scenario import Scenario
from model_core.warning import Warning

NO_LINK = "This scenario is too large for a link. Share it as a file, which the dashboard saves and opens."
_ROOM = {"roomy": 1850, "full": 2550}
"""Characters that the first page holds on one sheet at each size of print. With more, it is dense."""
_LINK_IN_FULL = 400
"""Characters. Nobody would type a longer one from paper."""


def report(state: State, version: str) -> bytes:
    scenario, found = state.scenario, summary(state)
    body = [_first_page(scenario, found, staleness.caution(state))]
    if not contents.FIT.is_wanted(state) and (record := track_record.table(state)):
        body.append(_together("How the projection has done so far", card(record)))
    for part in contents.wanted(state):
        body += [_heading(part.title), *(_code(state) if part is contents.CODE else _part(state, part, found))]
    body += [
        _together("What was changed", bullets(contents.changes(state)), *_setting(scenario)),
        _heading("The model's assumptions and limits"),
        _assumptions(scenario.declaration),
        _together("Sources", *_sources(state, version)),
    ]
    return document(f"Briefing: {sentences.name_of(scenario)}", body)


def _first_page(scenario: Scenario, found: Summary, stale: Warning | None) -> Element:
    """That an answer is `stale` is said before it. The other warnings follow it."""
    warnings = [one for one in found.warnings if one != stale]
    texts = (
        found.question,
        found.answer,
        *found.details,
        found.chart.note,
        *found.assumed,
        *all_worded(found.warnings),
        *found.trust,
    )
    size = next((name for name, room in _ROOM.items() if sum(map(len, texts)) <= room), "dense")
    return element(
        "section",
        element("h1", sentences.name_of(scenario)),
        *paragraphs([found.as_of], "note"),
        _heading("The question"),
        *paragraphs([found.question]),
        _heading("The answer"),
        *paragraphs(all_worded([stale] if stale else []), "alert"),
        *paragraphs([found.answer], "lead"),
        *paragraphs([" ".join(found.details)]),
        *paragraphs(["Read the warnings below before you use these figures."] if warnings else [], "alert"),
        _figures(scenario, found.effects),
        card(found.chart),
        _heading("What was assumed"),
        bullets(found.assumed),
        _heading("How far to trust it"),
        *notices(warnings),
        bullets(found.trust),
        class_=f"first-page {size}",
    )


def _figures(scenario: Scenario, found: Sequence[Effect]) -> Element:
    is_changed, has_ranges = scenario.has_intervention, any(row_range(scenario, one) for one in found)

    def cells(one: Effect) -> list[str]:
        shown = effects.rounded(one)
        changed = [shown.value, formatting.people(-shown.difference, shown.digits)] if is_changed else []
        span = [effects.in_words(row_range(scenario, one), formatting.people)] if has_ranges else []
        return [row_label(scenario, one), shown.baseline, *changed, *span]

    head = ["Baseline", "Scenario", "Averted", "95% range, averted"] if is_changed else ["Baseline", "95% range"]
    return table(["Outcome", *(head if has_ranges else head[:-1])], map(cells, found), "figures")


def _part(state: State, part: contents.Part, first: Summary) -> list[Element]:
    """Without the warnings that the first page has given."""
    found = part.results(state)
    warnings = [one for one in found.warnings if one not in first.warnings]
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
            titled(parameter.label, parameter.symbol),
            formatting.dates(span.start, span.end),
            formatting.significant(span.baseline, 4),
            parameters.shown(scenario, parameter, span.value),
            parameter.unit,
        ]
        for parameter, spans in parameters.spans(scenario).items()
        for span in spans
        if span.value != span.baseline
    ]
    changed = [table(["Parameter", "When", "Baseline", "Scenario", "Unit"], rows)] if rows else []
    if not scenario.preset:
        return changed
    preset, own = as_shipped(scenario.preset).scenario, scenario.baseline
    entries = {"start": "start date", "end": "end date", "population": "population", "initial": "starting numbers"}
    edited = [entry for key, entry in entries.items() if getattr(own, key) != getattr(preset, key)]
    fitted = own.walk.replaced if own.walk else {}
    if own.immune != preset.immune:
        edited.append("immune share")
    if own.phases != preset.phases:
        edited.append("fitted rates" if fitted else "later periods")
    edited += [
        f"{sentences.in_a_sentence(own.declaration.parameters[key].label)} ({formatting.significant(value, 4)})"
        for key, value in own.parameters.items()
        if value != preset.parameters.get(key, own.declaration.defaults[key]) and key not in fitted
    ]
    text = f"The setting began as “{preset.name}”. It has its own {formatting.listed(edited)}."
    return [*changed, *paragraphs([text] if edited else [])]


def _sources(state: State, version: str) -> list[Element]:
    link = contents.link(state)
    shown = link if link and len(link) <= _LINK_IN_FULL else "this link"
    where: list[Element | str] = (
        ["Open it at ", element("a", shown, href=link, target="_blank", class_="link")] if link else [NO_LINK]
    )
    return [
        *paragraphs(about.sources(state.baseline)),
        element("p", f"Made with epiheed {version}. ", *where),
    ]
