"""What Explore finds. Present, Embed and the briefing take the same."""

from collections.abc import Collection

from epiheed.dashboard.components.panel import chance, chosen
from epiheed.dashboard.components.results import Finding, Framer, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import answer, by_chance, by_equations, options
from model_core.chance.tally import Request
from model_core.solver.events import TooManyEventsError

START_CHANCE = "explore-chance"
"""The key of the action that makes the runs in a job."""


def results(state: State) -> Results:
    try:
        if chosen.has_campaigns(state.scenario):
            return answer.results(state)
        return (by_chance.results if state[chance.ON] else by_equations.results)(state)
    except TooManyEventsError as error:  # the controls stay, as they are the way out
        return Results(Finding.not_shown(error))


def frames(state: State, in_view: Collection[str]) -> Framer | None:
    if state[chance.ON]:
        return None
    return (answer.frames if chosen.has_campaigns(state.scenario) else by_equations.frames)(state, in_view)


def chance_requests(state: State) -> list[Request]:
    return [*by_chance.requests(chosen.focused(state)), *options.requests(state)] if state[chance.ON] else []


def lacks_runs(state: State, found: Results) -> bool:
    """Whether they wait for a job."""
    return state[chance.ON] and not (found.cards and chance.tallies(state, chance_requests(state)) is not None)
