"""The kinds of job. Each takes and gives what JSON can hold."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from epiheed.runtime.jobs import helpers
from epiheed.use_cases import fitting
from epiheed.use_cases.districts import together
from model_core import limits
from model_core.chance import tally
from model_core.facts import Fact
from model_core.fitting import records as fit_records
from model_core.planning import answer
from model_core.planning import records as plan_records
from model_core.progress import Progress
from model_core.sensitivity import analysis
from model_core.sensitivity import request as sensitivity_request


def chance(task: Any, progress: Progress) -> Any:
    """The tally of each request, under its key."""
    requests = [tally.Request.model_validate(request) for request in task["requests"]]
    runs, made = sum(request.chance.runs for request in requests), 0

    def count(more: int) -> None:
        nonlocal made
        made += more
        progress(made / runs, Fact("jobs.runs-made", made=made, runs=runs))

    events = limits.JOB_EVENTS // len(requests)
    return {request.key: tally.counted(request, events, count).model_dump(mode="json") for request in requests}


def district(task: Any, _: Progress) -> Any:
    """One, for a helper of the job that follows them all."""
    return together.one(task)


def districts(task: Any, progress: Progress) -> Any:
    return follow_districts(together.Request.model_validate(task), progress).model_dump(
        mode="json", exclude_defaults=True
    )


def follow_districts(request: together.Request, progress: Progress) -> together.Districts:
    """On several cores."""
    return together.followed(request, progress, partial(helpers.shared, district.__name__, together.one))


def fit(task: Any, progress: Progress) -> Any:
    return fitting.fit(fit_records.Request.model_validate(task), progress).model_dump(mode="json")


def plan(task: Any, progress: Progress) -> Any:
    request = plan_records.Request.model_validate(task)
    return plan_records.Answer(request=request, plan=answer.plan(request, progress)).model_dump(mode="json")


def sensitivity(task: Any, progress: Progress) -> Any:
    request = sensitivity_request.Request.from_dict(task)
    return analysis.analyse(request, over_time=True, progress=progress).model_dump(mode="json")


KINDS: Mapping[str, Callable[[Any, Progress], Any]] = {
    job.__name__: job for job in (chance, district, districts, fit, plan, sensitivity)
}
