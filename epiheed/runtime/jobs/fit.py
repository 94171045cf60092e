"""The `fit` job."""

from collections.abc import Callable
from typing import Any

from model_core.fitting.fit import fit
from model_core.fitting.records import Request


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    return fit(Request.model_validate(task), progress).model_dump(mode="json")
