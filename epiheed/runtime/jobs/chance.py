"""The `chance` job."""

from collections.abc import Callable
from typing import Any

from model_core import limits
from model_core.chance.tally import Request, counted


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    """The tally of each request, under its key."""
    requests = [Request.model_validate(request) for request in task["requests"]]
    runs, made = sum(request.chance.runs for request in requests), 0

    def count(more: int) -> None:
        nonlocal made
        made += more
        progress(made / runs, f"{made:,} of {runs:,} runs")

    events = limits.JOB_EVENTS // len(requests)
    return {request.key: counted(request, events, count).model_dump(mode="json") for request in requests}
