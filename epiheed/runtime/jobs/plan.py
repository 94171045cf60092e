"""The `plan` job."""

from collections.abc import Callable
from typing import Any

from model_core.planning.answer import plan
from model_core.planning.records import Answer, Request


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    request = Request.model_validate(task)
    return Answer(request=request, plan=plan(request, progress)).model_dump(mode="json")
