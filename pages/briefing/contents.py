"""The parts that may follow a briefing's first page. Each takes another page's own results, so the two agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from components.panel import chance, cost, uncertain
from components.panel.levers import PERIOD
from components.results import Finding, Results
from components.state import Option, State, one_of
from components.words import sentences
from model_core import formatting, limits
from model_core.chance.tally import Question
from model_core.errors import InputError
from pages.compare import options as compare_options
from pages.compare import results as compare
from pages.explore import by_chance
from pages.explore import options as explore_options
from pages.explore import results as explore
from pages.fit import options as fit_options
from pages.fit import results as fit
from pages.maps import options as maps_options
from pages.maps import results as maps
from pages.plan import options as plan_options
from pages.plan import results as plan
from pages.sensitivity import options as sensitivity_options
from pages.tables import options as tables_options
from pages.tables import results as tables

_OTHER_PAGES = (
    PERIOD,
    cost.EACH,
    *uncertain.OPTIONS,
    *chance.OPTIONS,
    *explore_options.OPTIONS,
    *maps_options.OPTIONS,
    *tables_options.OPTIONS,
    *compare_options.OPTIONS,
    *fit_options.OPTIONS,
    *sensitivity_options.OPTIONS,
    *plan_options.OPTIONS,
)
KEEPS = (*fit_options.KEEPS, plan_options.JOB.key, chance.JOB.key)


@dataclass(frozen=True)
class Part:
    """One that follows the first page, if it is asked for."""

    name: str
    title: str
    page: str
    """The name of the page that it comes from."""
    find: Callable[[State], Results] | None = None
    wide: int = 0
    """How many of its first cards take the whole width. The others go two to a row."""
    is_set_up: Callable[[State], bool] = lambda _: False
    """Whether the user has made one of their own on its page, which counts as asking for it."""
    needs_setting_up: bool = False

    @property
    def key(self) -> str:
        return f"briefing.{self.name}"

    def is_offered(self, state: State) -> bool:
        return not self.needs_setting_up or self.is_set_up(state)

    def is_wanted(self, state: State) -> bool:
        asked = state.view.get(self.key)
        return self.is_offered(state) and (self.is_set_up(state) if asked is None else asked == "1")

    def results(self, state: State) -> Results:
        """A part that cannot be worked out says why, and the rest of the briefing stands."""
        assert self.find
        try:
            return self.find(state)
        except InputError as error:
            return Results(Finding.not_shown(error))


def _in_view(options: Sequence[Option[Any]]) -> Callable[[State], bool]:
    return lambda state: any(option.key in state.view for option in options)


def _has_comparison(state: State) -> bool:
    """The baseline against the scenario is no comparison of its own: the first page has that."""
    return any(not isinstance(held, str) for held in compare_options.all_held(state))


def _has_fit(state: State) -> bool:
    found = fit.shown(state)
    return bool(found and found.result)


def _has_plan(state: State) -> bool:
    return state.page == "plan" or _in_view(plan_options.OPTIONS)(state)


CHANCE = Part("chance", "Chance", "Explore", by_chance.results, 1, lambda s: s[chance.ON], needs_setting_up=True)
CHARTS = Part("charts", "More charts", "Explore", explore.results, 1, _in_view([explore_options.SERIES]))
STEPS = Part("table", "Percent changes", "Tables", tables.results, 0, _in_view(tables_options.OPTIONS))
MAP = Part("map", "Map", "Maps", maps.results, 1, _in_view(maps_options.OPTIONS))
COMPARISON = Part("comparison", "Comparison", "Compare", compare.results, 3, _has_comparison, needs_setting_up=True)
FIT = Part("fit", "Fit to reported data", "Fit", fit.against_reports, 0, _has_fit, needs_setting_up=True)
PLAN = Part("plan", "Plan", "Plan", plan.results, 0, _has_plan, needs_setting_up=True)
CODE = Part("code", "Commands and Python", "Briefing")
PARTS = (CHANCE, CHARTS, STEPS, MAP, COMPARISON, FIT, PLAN, CODE)
SWITCHES = {
    part.name: Option(part.key, lambda text, _: one_of(text, ("0", "1"), "on or off"), lambda _: "", part.title)
    for part in PARTS
}
OPTIONS = (*_OTHER_PAGES, *SWITCHES.values())
"""The parts of a link's view that a briefing depends on."""


def wanted(state: State) -> list[Part]:
    return [part for part in PARTS if part.is_wanted(state)]


def with_part(state: State, name: str) -> State:
    offered = [part.name for part in PARTS if part.is_offered(state)]
    return state.with_view(SWITCHES[one_of(name, offered, "a part that this briefing can have")], 1)


def chance_questions(state: State) -> list[Question]:
    """Those that the briefing needs answered."""
    if not state[chance.ON]:
        return []
    return [*by_chance.questions(state), *(compare.questions(state) if COMPARISON.is_set_up(state) else ())]


def with_long_work_done(state: State) -> State:
    """Where there is no browser to have started it as a job."""
    state = chance.made_here(state, chance_questions(state))
    return plan.with_plan_found(state) if PLAN.is_set_up(state) else state


def link(state: State) -> str | None:
    """To the scenario with its view; none if that is too long."""
    page = "plan" if state.page == "plan" else ""
    address = f"{state.public_base}{page}?{state.query(OPTIONS)}"
    return address if len(address) <= limits.LINK_CHARACTERS else None


def changes(state: State) -> list[str]:
    made = [formatting.capitalized(text) for text in sentences.intervention(state.scenario)]
    return made or ["Nothing: this scenario is the baseline."]
