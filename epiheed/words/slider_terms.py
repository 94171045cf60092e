"""A lever's values in its slider's words: "30%" for an education rate of 0.0119 a day."""

from __future__ import annotations

import math
from datetime import date

from epiheed.words import formatting
from epiheed.words.language import current
from epiheed.words.templates import Sentence, say, translated
from model_core import typed
from model_core.errors import InputError, about
from model_core.model.declaration import SHARE
from model_core.model.document import Everyday
from model_core.scenario import slider_terms as unworded
from model_core.scenario.schema import Entries

NEVER = Sentence("never")
"""In place of a time without end, such as that in which half give up where there is no fatigue."""


class SliderTerms(unworded.SliderTerms):
    """The core's, worded."""

    @classmethod
    def of(cls, terms: unworded.SliderTerms) -> SliderTerms:
        """From those that a result of the core holds."""
        return cls(terms.parameter, terms.everyday, terms.others)

    @property
    def label(self) -> str:
        return translated(self.everyday.label)

    @property
    def unit(self) -> str:
        """ "%", "weeks"."""
        return formatting.noun(self.everyday.unit)

    def typed(self, value: float) -> str:
        """As a box shows it, with no unit."""
        return as_typed(self.number(value))

    def amount(self, value: float) -> str:
        """ "30%", "8 weeks", "never"."""
        return amount(self.everyday, number) if math.isfinite(number := self.number(value)) else NEVER()

    def in_words(self, value: float) -> str:
        """ "education reaching 30% a month", "no fatigue"."""
        if math.isfinite(number := self.number(value)):
            return in_words(self.everyday, number)
        return say("no {fatigue}", fatigue=formatting.uncapitalized(self.label.partition(":")[0].strip()))

    def rate(self, value: float) -> str:
        """ "ψ = 0.0119 a day"."""
        symbol, rate = self.parameter.symbol, formatting.significant(value)
        if self.parameter.unit == "per day":
            return say("{symbol} = {rate} a day", symbol=symbol, rate=rate)
        return f"{symbol} = {rate}"

    def beside(self, words: str, value: float) -> str:
        """The words, and then the rate. A share needs none."""
        return words if self.parameter.unit == SHARE else f"{words} ({self.rate(value)})"

    def read_number(self, text: str) -> float:
        """What was typed in its box, in the reader's language or in English."""
        terms, words = self.everyday, text.strip().lower()
        with about(self.label):
            bare = words.removesuffix(self.unit if words.endswith(self.unit) else terms.unit)
            number = math.inf if words in (NEVER(), NEVER.text) else typed.number(bare, typed.example(*terms.slider))
            least, most = self.parameter.allowed
            if not least <= self.value(number) <= most:
                given, (low, high) = formatting.quoted(text), (amount(terms, end) for end in terms.slider)
                raise InputError(
                    say(
                        "{given} is out of range. The slider runs from {low} to {high}.",
                        given=given,
                        low=low,
                        high=high,
                    )
                )
        return number

    def read(self, text: str) -> float:
        return self.value(self.read_number(text))


def amount(everyday: Everyday, number: float) -> str:
    """A number on the slider: "20%", "8 weeks"."""
    shown = formatting.significant(number)
    return formatting.with_percent_sign(shown) if everyday.unit == "%" else formatting.counted(shown, everyday.unit)


def in_words(everyday: Everyday, number: float) -> str:
    return translated(everyday.says).replace("{}", amount(everyday, number))


def as_typed(number: float) -> str:
    return NEVER() if math.isinf(number) else formatting.significant(number).replace(current().thousands_mark, "")


def terms_of(scenario: Entries, name: str, when: date | None = None) -> SliderTerms | None:
    """None for a parameter that has no everyday terms, and for any other name, such as that of a factor."""
    terms = unworded.terms_of(scenario, name, when)
    return SliderTerms.of(terms) if terms else None
