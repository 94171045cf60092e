"""A lever's values as its slider gives them: 30 for an education rate of 0.0119 a day."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date
from typing import Self

from frozendict import frozendict

from model_core import digits
from model_core.model.declaration import Parameter
from model_core.model.document import SHOWN, Everyday
from model_core.model.expressions import Values
from model_core.model.program import value_of
from model_core.scenario import timeline
from model_core.scenario.schema import Entries


@dataclass(frozen=True)
class SliderTerms:
    """A `value` is the parameter's, as links and files hold it. A `number` is the slider's."""

    parameter: Parameter
    everyday: Everyday
    others: Values
    """Those that the terms depend on."""

    @classmethod
    def among(cls, parameter: Parameter, everyday: Everyday, values: Values) -> Self:
        """Equal for any two scenarios in which the slider means the same."""
        names = {*everyday.shown.names, *everyday.value.names} - {SHOWN, parameter.name}
        return cls(parameter, everyday, frozendict({name: float(values[name]) for name in names}))

    def number(self, value: float) -> float:
        return self.everyday.number({**self.others, self.parameter.name: value})

    def value(self, number: float) -> float:
        return self.everyday.parameter_value(number, self.others)

    @property
    def is_reversed(self) -> bool:
        """Whether the parameter falls as the slider's number rises."""
        low, high = self.everyday.slider
        return self.value(low) > self.value(high)

    def rounded(self, value: float, *, up: bool) -> float:
        """The nearest value above or below that the slider's three figures give, so that a threshold stays crossed."""
        exact = value_of(self.everyday.shown, {**self.others, self.parameter.name: value})
        if not math.isfinite(exact):
            return value
        return self.value(digits.rounded(float(f"{exact:.6g}"), 3, up=up != self.is_reversed))


def terms_of(scenario: Entries, name: str, when: date | None = None) -> SliderTerms | None:
    """None for a parameter that has no everyday terms, and for any other name, such as that of a factor."""
    model = scenario.declaration
    if not (everyday := model.everyday(name)):
        return None
    values = timeline.values_on(scenario, when or scenario.first_day, ())
    return SliderTerms.among(model.parameters[name], everyday, values)
