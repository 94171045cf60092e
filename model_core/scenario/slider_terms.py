"""A lever's values as its slider gives them: "30%" for an education rate of 0.0119 a day."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date

from model_core import digits, formatting, typed
from model_core.errors import InputError, about, quoted
from model_core.model.declaration import SHARE, Parameter
from model_core.model.document import Everyday
from model_core.model.expressions import Values
from model_core.model.program import value_of
from model_core.scenario import timeline
from model_core.scenario.schema import Entries

NEVER = "never"
"""In place of a time without end, such as that in which half give up where there is no fatigue."""


@dataclass(frozen=True, eq=False)
class SliderTerms:
    """A `value` is the parameter's, as links and files hold it. A `number` is the slider's."""

    parameter: Parameter
    everyday: Everyday
    others: Values
    """Every parameter, as the terms may depend on others."""

    def number(self, value: float) -> float:
        return self.everyday.number({**self.others, self.parameter.name: value})

    def value(self, number: float) -> float:
        return self.everyday.parameter_value(number, self.others)

    @property
    def is_reversed(self) -> bool:
        """Whether the parameter falls as the slider's number rises."""
        low, high = self.everyday.slider
        return self.value(low) > self.value(high)

    # TRANSITIONAL: all the methods below but `rounded` are in epiheed.words.slider_terms, with `as_typed` and `NEVER`.
    def typed(self, value: float) -> str:
        """As a box shows it, with no unit."""
        return as_typed(self.number(value))

    def amount(self, value: float) -> str:
        """ "30%", "8 weeks", "never"."""
        return self.everyday.amount(number) if math.isfinite(number := self.number(value)) else NEVER

    def in_words(self, value: float) -> str:
        """ "education reaching 30% a month", "no fatigue"."""
        if math.isfinite(number := self.number(value)):
            return self.everyday.in_words(number)
        return f"no {formatting.uncapitalized(self.everyday.label.partition(':')[0])}"

    def rate(self, value: float) -> str:
        """ "ψ = 0.0119 a day"."""
        unit = " a day" if self.parameter.unit == "per day" else ""
        return f"{self.parameter.symbol} = {formatting.significant(value)}{unit}"

    def beside(self, words: str, value: float) -> str:
        """The words, and then the rate. A share needs none."""
        return words if self.parameter.unit == SHARE else f"{words} ({self.rate(value)})"

    def rounded(self, value: float, *, up: bool) -> float:
        """The nearest value above or below that the slider's three figures give, so that a threshold stays crossed."""
        exact = value_of(self.everyday.shown, {**self.others, self.parameter.name: value})
        if not math.isfinite(exact):
            return value
        return self.value(digits.rounded(float(f"{exact:.6g}"), 3, up=up != self.is_reversed))

    def read_number(self, text: str) -> float:
        """What was typed in its box."""
        terms, words = self.everyday, text.strip().lower()
        with about(terms.label):
            example = typed.example(*terms.slider)
            number = math.inf if words == NEVER else typed.number(words.removesuffix(terms.unit), example)
            low, high = self.parameter.allowed
            if not low <= self.value(number) <= high:
                usual = " to ".join(map(terms.amount, terms.slider))
                raise InputError(f"{quoted(text)} is out of range. The slider runs from {usual}.")
        return number

    def read(self, text: str) -> float:
        return self.value(self.read_number(text))


def as_typed(number: float) -> str:
    return NEVER if math.isinf(number) else formatting.significant(number).replace(",", "")


def terms_of(scenario: Entries, name: str, when: date | None = None) -> SliderTerms | None:
    """None for a parameter that has no everyday terms, and for any other name, such as that of a factor."""
    model = scenario.declaration
    if not (everyday := model.everyday(name)):
        return None
    return SliderTerms(model.parameters[name], everyday, timeline.values_on(scenario, when or scenario.first_day, ()))
