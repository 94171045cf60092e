"""The weekly reports of the last few fits that a tab has held. They go with every request, but into no address."""

import json
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256

from pydantic import TypeAdapter, ValidationError

from model_core import packing
from model_core.errors import InputError
from model_core.scenario.fitted import Fit, Reports

KEY = "reports"
_REMEMBERED = 12
"""Back, or the Compare page, may return to an earlier fit."""
_BY_FIT, _ONE = TypeAdapter(dict[str, str]), TypeAdapter(dict[str, Reports])


def _name(fit: Fit) -> str:
    return sha256(fit.model_dump_json(exclude={"reports"}).encode()).hexdigest()[:16]


def _all(kept: Mapping[str, str]) -> dict[str, str]:
    with suppress(ValidationError):
        return _BY_FIT.validate_json(kept.get(KEY, "{}"))
    return {}


def find(kept: Mapping[str, str], fit: Fit) -> Reports:
    """None if they were never here, or cannot be read. The pages then say that the scenario has no reports."""
    with suppress(KeyError, InputError, ValidationError):
        return _ONE.validate_json(packing.unpacked(_all(kept)[_name(fit)]))["reports"]
    return ()


def adding(kept: Mapping[str, str], fit: Fit) -> str:
    """The text to keep, with this fit's reports as the latest."""
    others = [entry for entry in _all(kept).items() if entry[0] != _name(fit)][1 - _REMEMBERED :]
    reports = packing.tightly_packed(fit.model_dump(mode="json", include={"reports"}))
    return json.dumps(dict(others) | {_name(fit): reports})
