"""The papers' results as tables. There are many rows, so each table is one piece of markup, not a component a cell."""

from collections import Counter
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.markup import element, markup, rich_markup
from epiheed.dashboard.components.ui.text import rich
from epiheed.use_cases.evidence.studies import Section, Study
from epiheed.use_cases.evidence.verdicts import Result, Verdict
from epiheed.words import formatting
from epiheed.words.text import plain
from model_core.scenario import links

MARKS = {Verdict.REPRODUCED: "✓", Verdict.DIFFERS: "✗", Verdict.NOT_REPRODUCIBLE: "?"}


def _tally(results: Iterable[Result]) -> Counter[Verdict]:
    return Counter(result.verdict for result in results)


def headline(studies: Iterable[Study]) -> str:
    tally = _tally(result for study in studies for result in study.results)
    return f"epiheed reproduces {tally[Verdict.REPRODUCED]} of the {tally.total()} results checked in its papers."


def score(study: Study) -> Node:
    """How one paper fares, as a tile."""
    tally = _tally(study.results)
    bar = [html.Span(className=verdict.name.lower(), style={"flexGrow": tally[verdict]}) for verdict in Verdict]
    rest = f"{tally[Verdict.DIFFERS]} differ; {tally[Verdict.NOT_REPRODUCIBLE]} not reproducible"
    return html.Div(
        [
            html.Div(study.name, className="label"),
            html.Div([f"{tally[Verdict.REPRODUCED]} of {tally.total()} ", html.Small("reproduced")], className="value"),
            html.Div(bar, className="score-bar", **inputs.attributes(aria_hidden="true")),
            html.Div(rest, className="detail"),
        ],
        className="tile",
    )


def paper(state: State, study: Study, verdict: Verdict | None) -> Node:
    """A paper's figures, errors and results; with a verdict, only the results that have it."""
    sections = [part for section in study.sections for part in _section(section, verdict)]
    nothing = element("p", f"No result of this paper has the verdict “{verdict}”. Choose another above.")
    return html.Section(
        [
            html.H2(study.name),
            html.P([f"{study.paper.authors} ({study.paper.year}), ", html.Cite(study.paper.title)], className="note"),
            blocks.fold(
                state,
                f"{study.key}-figures",
                "Open its figures in the dashboard",
                lambda: [_figure_links(study)],
                "figures",
            ),
            blocks.fold(
                state,
                f"{study.key}-errors",
                f"Its {len(study.errata)} errors and gaps, and what epiheed does about them",
                lambda: [_errata(study)],
            ),
            markup(f"{study.key}-results", element("div", *(sections or [nothing])), "results"),
        ],
        id=f"paper-{study.key}",
        className="card paper",
    )


def _figure_links(study: Study) -> Node:
    items = [html.Li(inputs.link(view.label, view.page, links.query(view.keys))) for view in study.views]
    return html.Ul(items, className="figure-links")


def _errata(study: Study) -> Node:
    rows = [[rich(erratum.printed), rich(erratum.remedy)] for erratum in study.errata]
    return blocks.table(["In the paper", "What epiheed does"], rows, f"Errors in the {study.name} paper", "errata")


def _section(section: Section, verdict: Verdict | None) -> list[Element]:
    rows = [_row(result) for result in section.results if verdict in (None, result.verdict)]
    if not rows:
        return []
    reproduced = f"{_tally(section.results)[Verdict.REPRODUCED]} of {len(section.results)} reproduced"
    head = [element("th", title, scope="col") for title in ("Result", "Printed", "Computed", "Verdict", "Reason")]
    parts = element("thead", element("tr", *head)), element("tbody", *rows)
    return [
        element("h3", *rich_markup(section.title), " ", element("small", reproduced)),
        element("p", *rich_markup(section.about), class_="note"),
        element("table", *parts, class_="table", aria_label=plain(section.title)),
    ]


def _row(result: Result) -> Element:
    mark = element("span", MARKS[result.verdict], aria_hidden="true")
    verdict = element(
        "span", mark, " ", formatting.capitalized(result.verdict), class_=f"verdict {result.verdict.name.lower()}"
    )
    return element(
        "tr",
        element("th", *rich_markup(result.label), scope="row"),
        element("td", result.printed.text, data_column="Printed"),
        element("td", result.computed.text, data_column="Computed"),
        element("td", verdict),
        element("td", *rich_markup(result.reason)),
    )
