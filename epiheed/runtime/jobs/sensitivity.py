"""The `sensitivity` job."""

from collections.abc import Callable
from typing import Any

from model_core.sensitivity.analysis import analyse
from model_core.sensitivity.request import Request


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    return analyse(Request.from_dict(task), over_time=True, progress=progress).model_dump(mode="json")
