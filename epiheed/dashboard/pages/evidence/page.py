"""Evidence: every result of the papers, computed again beside the printed one."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Download, Node, Page, State, ViewKey, one_of
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.evidence import papers, trials
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.use_cases.evidence import STUDIES, frame
from epiheed.use_cases.evidence.studies import Study
from epiheed.use_cases.evidence.verdicts import RULES, Verdict
from epiheed.words import formatting
from epiheed.words.language import ENGLISH, current, speaking
from epiheed.words.templates import Sentence, say
from model_core import spreadsheets

_ALL = "all"
_PAPERS = {_ALL: "All papers"} | {key: study.name for key, study in STUDIES.items()}
_VERDICTS = {verdict.replace(" ", "-"): verdict for verdict in Verdict}
_VERDICT_LABELS = {_ALL: "All"} | {key: formatting.capitalized(verdict) for key, verdict in _VERDICTS.items()}

PAPER = ViewKey(
    "evidence.paper", lambda text, _: one_of(text, _PAPERS, "a paper"), lambda _: _ALL, Sentence("The paper")
)
VERDICT = ViewKey(
    "evidence.verdict",
    lambda text, _: one_of(text, _VERDICT_LABELS, "a verdict"),
    lambda _: _ALL,
    Sentence("The verdict"),
)


def _chosen(state: State) -> list[Study]:
    return [study for key, study in STUDIES.items() if state[PAPER] in (_ALL, key)]


def render(state: State) -> list[Node]:
    if current() is ENGLISH:
        return _in_english(state)
    notice = html.P(say("This page is in English only, as are the papers that it checks."), className="notice info")
    with speaking(ENGLISH):
        return [notice, html.Div(_in_english(state), lang=ENGLISH.code, className="page")]


def _in_english(state: State) -> list[Node]:
    detail = (
        "Each is computed here from the paper's own values, whatever your scenario, and nothing is tuned to make it "
        "agree. Agreement shows that a model is the paper's, not that it predicts well."
    )
    filters = inputs.row(
        inputs.segmented(PAPER, state[PAPER], _PAPERS, "Paper", size="xs"),
        inputs.segmented(VERDICT, state[VERDICT], _VERDICT_LABELS, "Verdict", size="xs"),
        inputs.browser_button("Download CSV", "download", "evidence.csv", name="Download CSV of the results shown"),
        id="evidence-filters",
        kind="centred",
    )
    sections = [papers.paper(state, study, _VERDICTS.get(state[VERDICT])) for study in _chosen(state)]
    return [
        blocks.finding(Finding(papers.headline(STUDIES.values()), detail)),
        html.Div([papers.score(study) for study in STUDIES.values()], id="scores", className="tiles"),
        blocks.note("evidence-rules", RULES),
        html.Div(trials.section() if state[PAPER] == _ALL else None, id="campaign-trials"),
        filters,
        html.Div(sections, id="papers", className="stack"),
    ]


@speaking(ENGLISH)
def _download(state: State, _: str) -> Download:
    text = spreadsheets.to_csv(frame(_chosen(state), _VERDICTS.get(state[VERDICT])))
    return Download("epiheed evidence", "csv", text.encode("utf-8-sig"))  # Excel needs the mark to read Greek letters


PAGE = Page(
    name=Sentence("Evidence"),
    render=render,
    view_keys=(PAPER, VERDICT),
    downloads={"evidence": _download},
    sidebar=False,
)
dash.register_page(__name__, path="/evidence", title="epiheed", order=10, layout=layout_of(PAGE), page=PAGE)
