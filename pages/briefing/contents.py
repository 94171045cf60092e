"""The parts of a briefing. Each takes another page's own results, so the two cannot disagree."""

from collections.abc import Callable
from dataclasses import dataclass

from components.panel import uncertain
from components.panel.levers import PERIOD
from components.results import Finding, Results
from components.state import State
from components.words import sentences
from model_core import formatting, limits
from model_core.errors import InputError
from pages.compare import options as compare_options
from pages.compare import results as compare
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

OPTIONS = (
    PERIOD,
    *uncertain.OPTIONS,
    *explore_options.OPTIONS,
    *maps_options.OPTIONS,
    *tables_options.OPTIONS,
    *compare_options.OPTIONS,
    *fit_options.OPTIONS,
    *sensitivity_options.OPTIONS,
    *plan_options.OPTIONS,
)
"""The parts of a link's view that a briefing depends on."""
KEEPS = (*fit_options.KEEPS, plan_options.JOB.key)


@dataclass(frozen=True)
class Part:
    title: str
    page: str
    """The name of the page that it comes from."""
    about: str
    find: Callable[[State], Results]
    wide: int = 0
    """How many of its first cards take the whole width. The others go two to a row."""
    is_there: Callable[[State], bool] = lambda _: True
    absent: str = ""
    """How to get one, if there is none."""

    def results(self, state: State) -> Results:
        """A part that cannot be worked out says why, and the rest of the briefing stands."""
        try:
            return self.find(state)
        except InputError as error:
            return Results(Finding.not_shown(error))


def _has_comparison(state: State) -> bool:
    """The baseline against the scenario is no comparison of its own: the first part has that."""
    return any(not isinstance(held, str) for held in compare_options.all_held(state))


def _has_fit(state: State) -> bool:
    found = fit.shown(state)
    return bool(found and found.result)


def _has_plan(state: State) -> bool:
    return state.page == "plan" or any(option.key in state.view for option in plan_options.OPTIONS)


STEPS = Part("Percent changes", "Tables", "Your table and its curves.", tables.results)
MAP = Part("Map", "Maps", "Your map, with this scenario marked on it.", maps.results, wide=1)
FIT = Part(
    "Fit to reported data",
    "Fit",
    "The fitted curve, its estimates and its warnings.",
    fit.against_reports,
    is_there=_has_fit,
    absent="Fit the scenario to data to include one.",
)
PLAN = Part(
    "Plan",
    "Plan",
    "Your goal, and what it takes to meet it.",
    plan.results,
    is_there=_has_plan,
    absent="Type your own goal on that page to include one.",
)
PARTS = (
    Part(
        "The outbreak", "Explore", "The finding, key figures and charts against the baseline.", explore.results, wide=1
    ),
    STEPS,
    MAP,
    Part(
        "Comparison",
        "Compare",
        "Your scenarios side by side, and what differs in their inputs.",
        compare.results,
        wide=3,
        is_there=_has_comparison,
        absent="Save and compare a scenario to include one.",
    ),
    FIT,
    PLAN,
)


def covered(state: State) -> list[Part]:
    return [part for part in PARTS if part.is_there(state)]


def with_plan_found(state: State) -> State:
    return plan.with_plan_found(state) if PLAN.is_there(state) else state


def link(state: State) -> str | None:
    """To the scenario with its view; none if that is too long."""
    page = "plan" if state.page == "plan" else ""
    address = f"{state.public_base}{page}?{state.query(OPTIONS)}"
    return address if len(address) <= limits.LINK_CHARACTERS else None


def changes(state: State) -> list[str]:
    made = [formatting.capitalized(text) for text in sentences.intervention(state.scenario)]
    return made or ["Nothing: this scenario is the baseline."]
