"""The fit's keys in the link, the task that they add up to, and what the page's controls do."""

from collections.abc import Mapping
from datetime import date
from typing import Any, cast

from pydantic import ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.panel.reading import opened
from epiheed.dashboard.components.state import Action, State, ViewKey, one_of
from epiheed.dashboard.components.ui import background, ranges
from epiheed.dashboard.views.fit import loaded
from epiheed.use_cases import fitting
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.errors import InputError, about
from model_core.fitting import defaults, today
from model_core.fitting.following import follow
from model_core.fitting.records import Request, Result
from model_core.model.expressions import Range
from model_core.scenario import Scenario, dated, edits
from model_core.scenario.fitted import FOLLOW, Method
from model_core.scenario.varied import setting_target
from model_core.warning import Warning

JOB = background.Calculation("fit")
METHODS = {
    FOLLOW: Sentence("Follow the latest reports"),
    "least-squares": Sentence("Least squares, as in the papers"),
    "negative-binomial": Sentence("Negative binomial, on new counts"),
}


def _read_free(text: str, scenario: Scenario) -> tuple[str, ...]:
    if not text:
        raise InputError(say("Keep at least one: add the new one first, then remove the old."))
    names = tuple(dict.fromkeys(text.split(";")))
    for name in names:
        setting_target(name, scenario)
    return names


def _date(key: str, label: Sentence) -> ViewKey[date | None]:
    return ViewKey(key, lambda text, _: typed.calendar_date(text) if text else None, lambda _: None, label)


FREE: ViewKey[tuple[str, ...]] = ViewKey("fit.free", _read_free, lambda _: (), Sentence("The values to estimate"))
BOUNDS: ViewKey[dict[str, Range]] = ViewKey(
    "fit.bounds", lambda text, _: ranges.read(text), lambda _: {}, Sentence("The bounds")
)
SINCE, UNTIL = _date("fit.since", Sentence("The fit's first date")), _date("fit.until", Sentence("The fit's last date"))
METHOD: ViewKey[Method | None] = ViewKey(
    "fit.method",
    lambda text, _: cast(Method, one_of(text, METHODS, say("a method"))),
    lambda _: None,
    Sentence("The fit's method"),
)
SEED = ViewKey(
    "fit.seed", lambda text, _: typed.whole_number(text, 0, 2**32 - 1), lambda _: 1, Sentence("The fit's seed")
)
KEYS = (FREE, BOUNDS, SINCE, UNTIL, METHOD, SEED)


def until(state: State) -> date | None:
    return today.until(state.scenario, state[UNTIL])


def has_free(state: State) -> bool:
    """Whether the user has chosen what to estimate, or its bounds."""
    return bool(state[FREE]) or bool(state[BOUNDS])


def method(state: State) -> Method:
    """The one that was chosen, or else the model's own."""
    observed = list(reported.observed(state).values())
    return fitting.method_for(state.scenario, observed, state[METHOD], has_free=has_free(state))[0]


def obstacle(state: State) -> Warning | None:
    return follow.obstacle(list(reported.observed(state).values()))


def bounds_of(state: State) -> dict[str, Range]:
    """Of each value to estimate."""
    observed = list(reported.observed(state).values())
    setting = edits.setting_alone(state.scenario)
    free = state[FREE] or (defaults.default_free(setting, observed, until(state)) if observed else ())
    return {name: state[BOUNDS].get(name) or defaults.default_bounds(setting, name) for name in free}


def task_of(state: State) -> dict[str, Any]:
    if not (observed := list(reported.observed(state).values())[: limits.FITTED_SERIES]):
        raise InputError(say("Load some reported data first."))
    request = Request(
        scenario=state.scenario.to_dict(),
        observed=observed,
        method=state[METHOD],
        since=state[SINCE],
        until=until(state),
        seed=state[SEED],
        track_record=True,
        from_today=True,
    )
    if method(state) != FOLLOW and has_free(state):  # the link keeps them while they do not apply
        bounds = bounds_of(state)
        request = request.model_copy(update={"free": tuple(bounds), "bounds": bounds})
    return request.model_dump(mode="json")


def last_result(state: State) -> Result | None:
    try:
        return Result.model_validate(JOB.record(state).result)
    except ValidationError:
        return None


def evidence_of(state: State) -> dict[str, Any]:
    """What a result's charts rest on, apart from the scenario."""
    return {key: entry for key, entry in task_of(state).items() if key in ("observed", "since", "until")}


def _phases(state: State, _: str, text: str) -> State:
    with about(say("New periods")):
        starts = {typed.calendar_date(piece) for piece in text.replace(",", " ").replace(";", " ").split()}
    return state.with_scenario(dated.with_phase_starts(state.scenario, starts))


def _start(state: State, *_: str) -> State:
    loaded.check_together(state)
    return JOB.start(state, task_of(state), evidence_of(state))


def _use(state: State, *_: str) -> State:
    if not (result := last_result(state)):
        raise InputError(say("There is no fit to use."))
    scenario = Scenario.from_dict(result.scenario)
    return staleness.tied(opened(state, state.with_scenario(scenario).scenario), staleness.REPORTS)


ACTIONS: Mapping[str, Action] = {
    **loaded.ACTIONS,
    "fit-start": _start,
    "fit-cancel": JOB.cancel,
    "fit-use": _use,
    "fit-phases": _phases,
    "fit-bound": lambda state, key, text: state.with_view(
        BOUNDS, ranges.edited(state.scenario, state[BOUNDS], bounds_of(state), key, text)
    ),
}
KEEPS = (reported.SERIES, loaded.SOURCE, JOB.key)
