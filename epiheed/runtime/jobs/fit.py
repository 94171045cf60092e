"""The `fit` job."""

from collections.abc import Callable
from typing import Any

from model_core.fitting.fit import fit
from model_core.fitting.following.follow import follow
from model_core.fitting.records import FOLLOW, Request
from model_core.scenario import Scenario


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    request = Request.model_validate(task)
    if request.method != FOLLOW:
        return fit(request, progress).model_dump(mode="json")
    given, dates = Scenario.from_dict(request.scenario), request.model_dump(include={"since", "until"})
    return follow(given, request.observed, **dates, track_record=True, progress=progress).model_dump(mode="json")
