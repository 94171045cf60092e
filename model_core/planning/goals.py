"""What a plan must achieve."""

import re
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from model_core import typed
from model_core.analysis import outcomes, reproduction
from model_core.analysis.runs import Runs
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.fields import Frozen, Number
from model_core.model.declaration import IN_HOSPITAL, Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.schema import Entries
from model_core.scenario.timeline import Period

PEAK_IN_HOSPITAL = f"peak_{IN_HOSPITAL}"
_LARGEST = 1e15


class Goal(Frozen):
    outcome: str
    limit: Annotated[Number, Field(ge=0, le=_LARGEST)]
    strict: bool = False
    day: Number | None = None
    """The campaign day of R_c; by default that of the model's own map."""
    phase: int | None = None
    bed_share: Number | None = None
    """The share of `in_hospital` who need a bed. With it, the limit and the outcome count beds."""

    def check(self, scenario: Scenario) -> None:
        outcomes.check_outcome(self.outcome, outcomes.names(scenario.declaration))
        self.period(scenario)
        if self.day is not None:
            reproduction.check_day(self.day)
        if self.bed_share is not None:
            check_share(self.bed_share, Fact("planning.bed-share"))
            if self.outcome != PEAK_IN_HOSPITAL:
                raise InputError(Fact("planning.takes-no-bed-share", wanted=PEAK_IN_HOSPITAL, given=self.outcome))

    def period(self, scenario: Entries) -> Period | None:
        return None if self.phase is None else timeline.period(scenario, self.phase)

    def r_c_day(self, scenario: Entries) -> float:
        return scenario.declaration.r_c_day if self.day is None else self.day

    def read(self, runs: Runs) -> Array:
        """What the limit applies to, for each run."""
        period = self.period(runs.scenario)
        if self.outcome == outcomes.R_C:
            return runs.control_number(period or timeline.period(runs.scenario), self.r_c_day(runs.scenario))
        return runs.outcome(self.outcome, period) * (self.bed_share or 1)

    def met(self, values: Any) -> NDArray[np.bool_]:
        return np.asarray(values < self.limit if self.strict else values <= self.limit)


def check_share(share: float, what: Fact | None = None) -> float:
    if 0 < share <= 1:
        return share
    if what is None:
        raise InputError(Fact("planning.share-out-of-range", share=share))
    raise InputError(Fact("planning.named-share-out-of-range", what=what, share=share))


def read_limit(text: str, outcome: str) -> float:
    limit = typed.number(text, like=1) if outcome == outcomes.R_C else typed.people(text)
    if not 0 <= limit <= _LARGEST:
        raise InputError(Fact("planning.limit-out-of-range", given=excerpt(text.strip())))
    return limit


def parse(text: str, model: Model) -> Goal:
    """`OUTCOME<=NUMBER` or `OUTCOME<NUMBER`."""
    name, *rest = re.split(r"([<>=≤≥]+)", str(text))
    if len(rest) != 2 or not name.strip():
        raise InputError(Fact("planning.no-goal", given=excerpt(text)))
    sign, number = rest
    if sign not in ("<", "<=", "≤"):
        raise InputError(Fact("planning.no-upper-limit", sign=excerpt(sign)))
    outcome = outcomes.check_outcome(name.strip(), outcomes.names(model))
    if not number.strip():
        raise InputError(Fact("planning.no-limit", sign=sign))
    number = typed.with_decimal_point(number) if outcome == outcomes.R_C else number
    return Goal(outcome=outcome, limit=read_limit(number, outcome), strict=sign == "<")
