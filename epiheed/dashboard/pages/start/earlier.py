"""The answers that this tab has given, against which it can tell what the user then set on the other pages."""

from contextlib import suppress

from pydantic import BaseModel, TypeAdapter, ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.state import State
from model_core.scenario import Scenario, links

KEY = "start.earlier"
_REMEMBERED = 12


class Earlier(BaseModel):
    outbreak: str
    query: str
    """Its scenario."""
    panel: str | None
    """The setting that it was made from, if that came from the panel, where the answer has since taken its place."""

    @property
    def scenario(self) -> Scenario:
        return links.from_query(self.query).scenario


_LIST = TypeAdapter(list[Earlier])


def _all(state: State) -> list[Earlier]:
    with suppress(ValidationError):
        return _LIST.validate_json(state.kept.get(KEY, "[]"))
    return []


def of_this_outbreak(state: State) -> list[Earlier]:
    """Those that the scenario in the panel may have come from, the latest first."""
    outbreak = staleness.outbreak_of(state.scenario)
    return [one for one in reversed(_all(state)) if one.outbreak == outbreak]


def remembered(state: State, panel: str | None) -> State:
    """With the scenario in the panel as the latest."""
    outbreak, query = staleness.outbreak_of(state.scenario), links.to_query(state.scenario)
    latest = Earlier(outbreak=outbreak, query=query, panel=panel)
    kept = [*(one for one in _all(state) if one != latest), latest][-_REMEMBERED:]
    return state.keeping(KEY, _LIST.dump_json(kept).decode())
