"""The weekly reports of the last few fits that a tab has held. They go with every request, but into no address."""

import json
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256

from pydantic import TypeAdapter, ValidationError

from model_core import packing
from model_core.errors import InputError
from model_core.scenario import Scenario, link_keys
from model_core.scenario.fitted import Counts, Fit

KEY = "reports"
_REMEMBERED = 12
"""Back, or the Compare page, may return to an earlier fit."""
_BY_FIT = TypeAdapter(dict[str, str])


def _name(fit: Fit) -> str:
    return sha256(fit.model_dump_json(exclude={"reports"}).encode()).hexdigest()[:16]


def _all(kept: Mapping[str, str]) -> dict[str, str]:
    with suppress(ValidationError):
        return _BY_FIT.validate_json(kept.get(KEY, "{}"))
    return {}


def find(kept: Mapping[str, str], fit: Fit) -> Counts:
    """None if they were never here, or cannot be read. The pages then say that the scenario has no reports."""
    with suppress(KeyError, InputError, ValidationError):
        return Counts.model_validate_json(packing.unpacked(_all(kept)[_name(fit)]))
    return Counts()


def adding(kept: Mapping[str, str], fitted: Scenario) -> str:
    """The text to keep, with this scenario's counts as the latest."""
    assert fitted.fit
    name = _name(fitted.fit)
    others = [entry for entry in _all(kept).items() if entry[0] != name][1 - _REMEMBERED :]
    return json.dumps(dict(others) | {name: link_keys.packed_counts(fitted)})
