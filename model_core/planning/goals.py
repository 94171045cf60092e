"""What a plan must achieve."""

import re
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from model_core import digits, typed
from model_core.analysis import outcomes, reproduction
from model_core.analysis.runs import Runs
from model_core.errors import InputError, quoted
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
            check_share(self.bed_share, "The share who need a bed")
            if self.outcome != PEAK_IN_HOSPITAL:
                raise InputError(f"A share who need a bed goes with a goal on {PEAK_IN_HOSPITAL}, not {self.outcome}.")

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


def check_share(share: float, what: str) -> float:
    if not 0 < share <= 1:
        raise InputError(f"{what} is {digits.exact(share)}; it must be above 0 and at most 1, like 0.9 or 90%.")
    return share


def read_limit(text: str, outcome: str) -> float:
    limit = typed.number(text, like="1") if outcome == outcomes.R_C else typed.people(text)
    if not 0 <= limit <= _LARGEST:
        raise InputError(f"The goal's number is {quoted(text.strip())}; it must be between 0 and 10¹⁵.")
    return limit


def parse(text: str, model: Model) -> Goal:
    """`OUTCOME<=NUMBER` or `OUTCOME<NUMBER`."""
    name, *rest = re.split(r"([<>=≤≥]+)", str(text))
    if len(rest) != 2 or not name.strip():
        raise InputError(
            f'{quoted(text)} is not a goal. Write one outcome and its limit, like "cumulative_deaths<=50000". '
            "In a shell, keep the quotes."
        )
    sign, number = rest
    if sign not in ("<", "<=", "≤"):
        raise InputError(f"A goal is an upper limit, so it takes <= or <, not {quoted(sign)}.")
    outcome = outcomes.check_outcome(name.strip(), outcomes.names(model))
    if not number.strip():
        raise InputError(f"The goal has no number after {sign}.")
    number = typed.with_decimal_point(number) if outcome == outcomes.R_C else number
    return Goal(outcome=outcome, limit=read_limit(number, outcome), strict=sign == "<")
