"""The parts of a briefing. Each is made of another page's own blocks, so the two cannot disagree."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from components.elements import Component, html
from components.state import Node, Page, State
from components.ui import background, blocks
from components.words import sentences
from components.words.text import rich
from model_core import formatting, limits
from model_core.errors import InputError
from model_core.planning import answer
from model_core.planning.records import Answer
from model_core.scenario import links
from pages.compare import page as compare
from pages.explore import page as explore
from pages.fit import page as fit
from pages.maps import page as maps
from pages.plan import options as plan_view
from pages.plan import page as plan
from pages.tables import page as tables


@dataclass(frozen=True)
class Part:
    title: str
    page: Page
    about: str
    ids: Sequence[str]
    """Of the page's blocks that go into the briefing, after its finding."""
    is_there: Callable[[State], bool] = lambda _: True
    absent: str = ""
    """How to get one, if there is none."""

    def content(self, state: State) -> list[Node]:
        """A part that cannot be worked out says why, and the rest of the briefing stands."""
        try:
            found = dict(_by_id(self.page.render(state)))
        except InputError as error:
            return [html.P(f"This cannot be shown. {error}", className="notice")]
        lead, *details = (node["props"]["children"] for node in found["finding"]["props"]["children"] if node)
        chosen: list[Node] = [found[id] for id in self.ids if id in found]
        if self is OUTBREAK:
            chosen.append(html.Div([found[f"chart-{number}"] for number in range(1, 5)], className="grid"))
        return [html.P(lead, className="lead"), *map(html.P, details), *chosen]


def _by_id(node: Any) -> Iterator[tuple[str, Component]]:
    """Unlike `blocks.descendants`, it leaves folds shut."""
    if isinstance(node, list | tuple):
        for child in node:
            yield from _by_id(child)
    elif isinstance(node, blocks.Section):
        yield from _by_id(node.content())
    elif isinstance(node, Component):
        if isinstance(id := node["props"].get("id"), str):
            yield id, node
        yield from _by_id(node["props"].get("children"))


def _has_comparison(state: State) -> bool:
    """The baseline against the scenario is no comparison of its own: the first part has that."""
    return any(not isinstance(state[slot], str) for slot in compare.SLOTS)


def _has_fit(state: State) -> bool:
    found = fit.shown(state)
    return bool(found and found.result)


def _has_plan(state: State) -> bool:
    return state.page == plan.PAGE.path or any(option.key in state.view for option in plan.PAGE.options)


OUTBREAK = Part(
    "The outbreak",
    explore.PAGE,
    "The finding, key figures and charts against the baseline.",
    ("key-figures", "main-chart", "put-off", "bands-note", "restarts"),
)
STEPS = Part("Percent changes", tables.PAGE, "Your table and its curves.", ("table-notes", "tables", "table-help"))
PLAN = Part(
    "Plan",
    plan.PAGE,
    "Your goal, and what it takes to meet it.",
    ("plan-warnings", "plan-charts", "plan-spending"),
    _has_plan,
    "Type your own goal on that page to include one.",
)
PARTS = (
    OUTBREAK,
    STEPS,
    Part("Map", maps.PAGE, "Your map, with this scenario marked on it.", ("map", "day-meaning")),
    Part(
        "Comparison",
        compare.PAGE,
        "Your scenarios side by side, and what differs in their inputs.",
        ("compare-cautions", "compared", "compared-outcomes", "compared-inputs"),
        _has_comparison,
        "Save and compare a scenario to include one.",
    ),
    Part(
        "Fit to reported data",
        fit.PAGE,
        "The fitted curve, its estimates and its warnings.",
        ("fitted",),
        _has_fit,
        "Fit the scenario to data to include one.",
    ),
    PLAN,
)


def covered(state: State) -> list[Part]:
    return [part for part in PARTS if part.is_there(state)]


def with_plan_found(state: State) -> State:
    """Works out a slow plan here and now, where there is no browser to have run it as a job."""
    if not PLAN.is_there(state):
        return state
    try:
        request = plan_view.request(state)
    except plan_view.IncompleteError:  # its part says what is missing
        return state
    result = Answer(request=request, plan=answer.plan(request)).model_dump(mode="json")
    return state.keeping(plan.PLAN.key, background.Record(result=result).model_dump_json())


def query(state: State) -> str:
    return links.to_query(state.scenario, state.view)


def link(state: State) -> str | None:
    """To the scenario with its view; none if that is too long."""
    page = plan.PAGE.path * (state.page == plan.PAGE.path)
    address = f"{state.public_base}{page}?{query(state)}"
    return address if len(address) <= limits.LINK_CHARACTERS else None


def changes(state: State) -> list[str]:
    made = [formatting.capitalized(text) for text in sentences.intervention(state.scenario)]
    return made or ["Nothing: this scenario is the baseline."]


def bullets(texts: Sequence[str]) -> Component:
    return html.Ul([html.Li(rich(text)) for text in texts])
