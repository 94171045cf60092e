"""The parts that may follow a briefing's first page. Each takes another page's own results, so the two agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from epiheed.dashboard.components.panel import chance, channels, chosen, cost, uncertain
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.results import Finding, Results
from epiheed.dashboard.components.state import SETTING_NAME, State, ViewKey, one_of
from epiheed.dashboard.views.compare import keys as compare_keys
from epiheed.dashboard.views.compare import results as compare
from epiheed.dashboard.views.districts import keys as district_keys
from epiheed.dashboard.views.districts import results as districts
from epiheed.dashboard.views.explore import by_chance, by_equations, options
from epiheed.dashboard.views.explore import keys as explore_keys
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.fit import keys as fit_keys
from epiheed.dashboard.views.fit import results as fit
from epiheed.dashboard.views.maps import keys as maps_keys
from epiheed.dashboard.views.maps import results as maps
from epiheed.dashboard.views.plan import keys as plan_keys
from epiheed.dashboard.views.plan import results as plan
from epiheed.dashboard.views.sensitivity import keys as sensitivity_keys
from epiheed.dashboard.views.tables import keys as tables_keys
from epiheed.dashboard.views.tables import results as tables
from epiheed.words import formatting, sentences
from epiheed.words import options as option_words
from epiheed.words.templates import Sentence, say, say_as
from model_core import limits
from model_core.chance.tally import Request
from model_core.errors import InputError

_OTHER_PAGES = (
    SETTING_NAME,
    PERIOD,
    cost.EACH,
    *uncertain.KEYS,
    *chance.KEYS,
    *explore_keys.KEYS,
    *maps_keys.KEYS,
    *tables_keys.KEYS,
    *compare_keys.KEYS,
    *fit_keys.KEYS,
    *sensitivity_keys.KEYS,
    *plan_keys.KEYS,
    *district_keys.KEYS,
)
KEEPS = (*fit_keys.KEEPS, plan_keys.JOB.key, chance.JOB.key, *district_keys.KEEPS)


@dataclass(frozen=True)
class Part:
    """One that follows the first page, if it is asked for."""

    name: str
    title: Sentence
    page: Sentence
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


class _ThePlan(Sentence):
    """The noun, where the page's name is a verb."""

    def translated(self, values: object) -> str:
        return say_as("the one found", "Plan")


def _in_view(view_keys: Sequence[ViewKey[Any]]) -> Callable[[State], bool]:
    return lambda state: any(view_key.name in state.view for view_key in view_keys)


def _has_comparison(state: State) -> bool:
    """The baseline against the scenario is no comparison of its own: the first page has that."""
    return any(not isinstance(held, str) for held in compare_keys.all_held(state))


def _has_fit(state: State) -> bool:
    found = fit.shown(state)
    return bool(found and found.result)


def _has_campaigns(state: State) -> bool:
    return bool(state.scenario.every_campaign)


def _has_districts(state: State) -> bool:
    return district_keys.Asked(state).answer is not None


def _has_plan(state: State) -> bool:
    return state.page == "plan" or _in_view(plan_keys.KEYS)(state)


def _of_the_chosen(find: Callable[[State], Results]) -> Callable[[State], Results]:
    return lambda state: find(chosen.focused(state))


def _options(state: State) -> Results:
    found = chosen.comparison(state)
    finding = Finding(option_words.verdict(found), option_words.break_evens(found), verbatim=True)
    table = options.table(state)
    return Results(finding, cards=[replace(table, note=f"{options.HOW_TO_READ()} {table.note}".strip())])


_EXPLORE = Sentence("Explore")
CHANCE = Part(
    "chance",
    Sentence("Chance"),
    _EXPLORE,
    _of_the_chosen(by_chance.results),
    1,
    lambda s: s[chance.ON],
    needs_setting_up=True,
)
OPTIONS = Part("options", Sentence("Options"), _EXPLORE, _options, 1, chosen.is_a_choice, needs_setting_up=True)
CHANNELS = Part(
    "channels", Sentence("What trials measured"), _EXPLORE, channels.results, 1, _has_campaigns, needs_setting_up=True
)
CHARTS = Part(
    "charts",
    Sentence("More charts"),
    _EXPLORE,
    _of_the_chosen(by_equations.results),
    1,
    _in_view([explore_keys.SERIES]),
)
STEPS = Part("table", Sentence("Percent changes"), Sentence("Tables"), tables.results, 0, _in_view(tables_keys.KEYS))
MAP = Part("map", Sentence("Map"), Sentence("Maps"), maps.results, 1, _in_view(maps_keys.KEYS))
COMPARISON = Part(
    "comparison",
    Sentence("Comparison"),
    Sentence("Compare"),
    compare.results,
    3,
    _has_comparison,
    needs_setting_up=True,
)
FIT = Part(
    "fit", Sentence("Fit to reported data"), Sentence("Fit"), fit.against_reports, 0, _has_fit, needs_setting_up=True
)
PLAN = Part("plan", _ThePlan("Plan"), Sentence("Plan"), plan.results, 0, _has_plan, needs_setting_up=True)
DISTRICTS = Part(
    "districts",
    Sentence("Districts"),
    Sentence("Districts"),
    districts.results,
    1,
    _has_districts,
    needs_setting_up=True,
)
CODE = Part("code", Sentence("Commands and Python"), Sentence("Briefing"))
PARTS = (DISTRICTS, OPTIONS, CHANCE, CHANNELS, CHARTS, STEPS, MAP, COMPARISON, FIT, PLAN, CODE)
SWITCHES = {
    part.name: ViewKey(part.key, lambda text, _: one_of(text, ("0", "1"), say("on or off")), lambda _: "", part.title)
    for part in PARTS
}
KEYS = (*_OTHER_PAGES, *SWITCHES.values())
"""The parts of a link's view that a briefing depends on."""


def wanted(state: State) -> list[Part]:
    return [part for part in PARTS if part.is_wanted(state)]


def with_part(state: State, name: str) -> State:
    offered = [part.name for part in PARTS if part.is_offered(state)]
    return state.with_view(SWITCHES[one_of(name, offered, say("a part that this briefing can have"))], 1)


def chance_requests(state: State) -> list[Request]:
    """Those that the briefing needs answered."""
    if not state[chance.ON]:
        return []
    compared = compare.requests(state) if COMPARISON.is_set_up(state) else ()
    return [*explore.chance_requests(state), *compared]


def with_long_work_done(state: State) -> State:
    """Where there is no browser to have started it as a job."""
    state = chance.made_here(state, chance_requests(state))
    return plan.with_plan_found(state) if PLAN.is_set_up(state) else state


def link(state: State) -> str | None:
    """To the scenario with its view; none if that is too long."""
    page = "plan" if state.page == "plan" else ""
    address = f"{state.public_base}{page}?{state.query(KEYS)}"
    return address if len(address) <= limits.LINK_CHARACTERS else None


def changes(state: State) -> list[str]:
    made = [formatting.capitalized(text) for text in sentences.intervention(chosen.focused(state).scenario)]
    return made or [say("Nothing: this scenario is the baseline.")]
