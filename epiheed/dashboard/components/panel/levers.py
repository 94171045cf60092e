"""The sliders, which edit the intervention: where each stands, and what that means."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from epiheed.dashboard.components.state import State, ViewKey
from epiheed.dashboard.components.ui.inputs import number_text
from epiheed.words import formatting, sentences
from epiheed.words.language import cached_for_each_language
from epiheed.words.slider_terms import SliderTerms, as_typed
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import Text, titled
from epiheed.words.ticks import round_step
from epiheed.words.warnings import worded
from model_core import typed
from model_core.analysis.judgement.levers import why_idle
from model_core.analysis.runs import Run
from model_core.analysis.stops import stops
from model_core.errors import InputError
from model_core.lazy import lazy
from model_core.model.declaration import Model, Parameter
from model_core.model.document import Everyday, Lever
from model_core.model.expressions import Range, Values
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import phase_of, phase_values
from model_core.scenario.offered import offered
from model_core.scenario.targets import LeverFactor, LeverValue, Target
from model_core.scenario.timeline import Period

ALL = "all"


def read_period(text: str, scenario: Scenario) -> Period:
    return timeline.period(scenario, typed.whole_number(text, 1, 999))


PERIOD: ViewKey[Period | None] = ViewKey(
    "period",
    lambda text, s: None if text == ALL else read_period(text, s),
    lambda _: None,
    Sentence("The sliders' period"),
    replaces=("map.phase", "model.phase"),
)


def period_shown(state: State, own: ViewKey[Period | None]) -> Period:
    """On a page that shows one period. Its `own` key is for when the sliders act on all."""
    return state[own] or state[PERIOD] or timeline.period(state.scenario)


_LARGEST_FACTOR = 3.0


@dataclass(frozen=True)
class _ByPeriod:
    """A parameter in each of the periods that the sliders act on."""

    parameter: Parameter
    values: list[float]
    baseline: list[float]

    @property
    def factors(self) -> set[float]:
        return {round(v / b, 12) if b else math.nan for v, b in zip(self.values, self.baseline, strict=True) if v or b}


@cached_for_each_language(32)
def choices(model: Model) -> Mapping[str, str]:
    """Every slider that a page can ask for, with its label: groups of levers, the levers, then other parameters."""
    groups = {"-".join(group.names): translated(group.label) for group in model.groups}
    return groups | sentences.slider_titles(model)


@dataclass(frozen=True)
class Slider:
    """A lever's slider as it stands: a value of one parameter, or a factor on the baseline of one or several."""

    target: Target
    label: str
    help: str
    readings: Sequence[_ByPeriod]
    span: Range
    meaning: Lever | None = None
    """What explains a value in words. A factor has none."""
    why_idle: Callable[[], str] = str
    """Why it cannot act, if it cannot. That takes a run, which an edit has no use for."""

    @property
    def name(self) -> str:
        return ",".join(self.target.names) + (f"@{self.target.phase}" if self.target.phase else "")

    @property
    def key(self) -> str:
        return f"{'value' if self.meaning else 'factor'}.{self.name}"

    @property
    def step(self) -> float:
        """Between the stops of a drag, each of which costs a run."""
        return (
            round_step((self.span[1] - self.span[0]) / 200)
            if self.meaning
            else max(round_step(self.span[1] / 150), 0.01)
        )

    @property
    def key_step(self) -> float:
        """Of an arrow key, which can reach the values in between."""
        return round_step((self.span[1] - self.span[0]) / 400) if self.meaning else 0.01

    @property
    def baseline(self) -> float:
        return self.readings[0].baseline[0] if self.meaning else 1.0

    @property
    def value(self) -> float | None:
        """None where the periods or parameters under it differ."""
        values = set(self.readings[0].values) if self.meaning else _factors(self.readings)
        return next(iter(values)) if len(values) == 1 and not any(map(math.isnan, values)) else None

    def hint(self, value: float | None) -> str:
        """With the slider at this value."""
        if idle := self.why_idle():
            return idle
        first = self.readings[0]
        if value is None:
            return say("Set one by one below") if self.readings[1:] else _each(first.values)
        if self.meaning:
            return _meaning(self.meaning, value) or translated(first.parameter.help)
        change = say("Baseline") if value == 1 else formatting.signed_percent(value - 1)
        if self.readings[1:]:
            return change
        return say("{label}: {value}", label=change, value=_each([each * value for each in first.baseline]))

    def typed(self, value: float) -> str:
        """In full if someone could have typed it. A fitted value has more digits than its box has room for."""
        return number_text(value, 6 if value == float(f"{value:.6g}") else 4)

    def texts(self, values: Sequence[float]) -> dict[str, list[Text]]:
        """Its box and its hint at these stops, for their frames."""
        return {f"box-{self.name}": list(map(self.typed, values)), f"hint-{self.name}": list(map(self.hint, values))}

    def target_value(self, value: float) -> float:
        """What the target is given with the slider here."""
        return value

    def runs(self, scenario: Scenario, values: Sequence[float]) -> Iterator[Run | None]:
        """At each of these values; none where it is not allowed."""
        return stops(scenario, self.target, list(map(self.target_value, values)))


class _Stop(NamedTuple):
    box: str
    rate: float
    hint: str


@cached_for_each_language(64)  # they are the same for a whole class, wherever its other sliders stand
def _stops_in(terms: SliderTerms, numbers: tuple[float, ...]) -> list[_Stop]:
    return [_Stop(as_typed(number), rate := terms.value(number), terms.rate(rate)) for number in numbers]


@dataclass(frozen=True, kw_only=True)
class EverydaySlider(Slider):
    """One whose numbers are in everyday terms, such as the share reached in a month. The rate follows in its hint."""

    terms: SliderTerms

    @property
    def key(self) -> str:
        return f"everyday.{self.name}"

    @property
    def step(self) -> float:
        return round_step((self.span[1] - self.span[0]) / 100)

    @property
    def key_step(self) -> float:
        return self.step

    @property
    def baseline(self) -> float:
        return self.terms.number(self.readings[0].baseline[0])

    @property
    def value(self) -> float | None:
        rate = super().value
        return None if rate is None else self.terms.number(rate)

    def hint(self, value: float | None) -> str:
        if value is None:
            return super().hint(value)
        return self.why_idle() or self.terms.rate(self.target_value(value))

    def typed(self, value: float) -> str:
        return as_typed(value)

    def target_value(self, value: float) -> float:
        known = self._known_values.get(self.typed(value))
        return self.terms.value(value) if known is None else known

    def texts(self, values: Sequence[float]) -> dict[str, list[Text]]:
        found, idle = self._stops(values), self.why_idle()
        return {f"box-{self.name}": [s.box for s in found], f"hint-{self.name}": [idle or s.hint for s in found]}

    def runs(self, scenario: Scenario, values: Sequence[float]) -> Iterator[Run | None]:
        return stops(scenario, self.target, [stop.rate for stop in self._stops(values)])

    def _stops(self, values: Sequence[float]) -> list[_Stop]:
        known = {box: _Stop(box, rate, self.terms.rate(rate)) for box, rate in self._known_values.items()}
        return [known.get(stop.box, stop) for stop in _stops_in(self.terms, tuple(values))]

    @lazy
    def _known_values(self) -> dict[str, float]:
        """The present value and the baseline's, by what the box shows for each, which may have fewer digits."""
        reading = self.readings[0]
        return {self.terms.typed(value): value for value in (reading.values[0], reading.baseline[0])}


def sliders(state: State, only: Sequence[str] | None = None) -> list[Slider]:
    """Those that the panel always shows, or `only` some of `choices`."""
    run, scenario, model, period = state.run, state.scenario, state.scenario.declaration, state[PERIOD]
    periods, phase = ([period], period.number) if period else (run.periods, None)
    now, before = ([phase_values(s, p) for p in periods] for s in (scenario, scenario.baseline))

    def reading(parameter: Parameter) -> _ByPeriod:
        return _ByPeriod(parameter, *([float(values[parameter.name]) for values in each] for each in (now, before)))

    groups = {"-".join(group.names): group for group in model.groups}

    def slider(name: str) -> Slider:
        if group := groups.get(name):
            return _factor_slider(translated(group.label), [reading(model.parameters[n]) for n in group.names], phase)
        lever, parameter = model.levers.get(name) or Lever(name=name), model.parameters[name]
        found, idle = reading(parameter), cache(partial(_why_idle, lever, run))
        if len(set(found.baseline)) > 1:
            return _factor_slider(titled(translated(parameter.label), parameter.symbol), [found], phase, idle)
        plain = _value_slider(lever, found, phase, idle)
        return _in_everyday_terms(plain, lever.everyday, now[0]) if lever.everyday else plain

    if only is not None:
        return list(map(slider, only))
    whole = [scenario, *(change for change in scenario.changes if phase_of(scenario, change))]
    others = dict.fromkeys(n for layer in whole for n in layer.names if n not in model.levers)
    in_view = [name for name in offered(scenario, model.levers) if not model.levers[name].folded]
    return [slider(name) for name in (*groups, *in_view, *others)]


def slider_keyed(state: State, key: str) -> Slider | None:
    """The lever whose controls have this key, if any has."""
    name = key.partition(".")[2].partition("@")[0].replace(",", "-")
    found = sliders(state, [name]) if name in choices(state.scenario.declaration) else []
    return next((slider for slider in found if slider.key == key), None)


def _value_slider(lever: Lever, found: _ByPeriod, phase: int | None, idle: Callable[[], str]) -> Slider:
    parameter, ends = found.parameter, (*found.parameter.slider, *found.values, *found.baseline)
    label = titled(translated(parameter.label), parameter.symbol)
    help = translated(parameter.help)
    if parameter.unit:
        help += " " + say("Unit: {unit}.", unit=translated(parameter.unit))
    return Slider(LeverValue((parameter.name,), phase), label, help, [found], (min(ends), max(ends)), lever, idle)


def _in_everyday_terms(plain: Slider, terms: Everyday, values: Values) -> Slider:
    marks = (
        say("“{mark}”: {source}", mark=translated(one.label), source=translated(one.source)) for one in terms.marks
    )
    about = " ".join([translated(plain.readings[0].parameter.help), *marks])
    own = {"label": translated(terms.label), "help": about, "span": terms.slider}
    slider = EverydaySlider(**vars(plain) | own, terms=SliderTerms.among(plain.readings[0].parameter, terms, values))
    beyond = [math.ceil(n) for n in (slider.value, slider.baseline) if n is not None and math.isfinite(n)]
    return replace(slider, span=(terms.slider[0], max([terms.slider[1], *beyond])))


def _factor_slider(label: str, readings: list[_ByPeriod], phase: int | None, idle: Callable[[], str] = str) -> Slider:
    room = [found.parameter.allowed[1] / max(found.baseline) for found in readings if max(found.baseline)]
    why_idle = idle if room else lambda: say("No effect: the baseline is 0, and so is any multiple of it.")
    top = min([_LARGEST_FACTOR if readings[1:] else 2.0, *(math.floor(100 * most) / 100 for most in room)])
    about = "" if readings[1:] else translated(readings[0].parameter.help)
    help = (about + " " + say("This is a factor on the baseline: 1.1, or +10%, is a tenth more.")).strip()
    target = LeverFactor(tuple(found.parameter.name for found in readings), phase)
    slider = Slider(target, label, help, readings, (0.0, top), why_idle=why_idle)
    return replace(slider, span=(0.0, max(top, slider.value or 0)))


def _factors(readings: Sequence[_ByPeriod]) -> set[float]:
    return set().union(*(found.factors for found in readings)) or {1.0}


def _each(values: Sequence[float]) -> str:
    shown = [formatting.significant(value) for value in values[:4]]
    return say("{values} by period", values=" · ".join([*shown, "…"] if values[4:] else shown))


def _meaning(lever: Lever, value: float) -> str:
    if "{half_time}" in lever.meaning and value < 1e-9:
        return say("At 0 nobody changes")
    words = {"percent": formatting.percent(value), "rest": formatting.percent(1 - value)}
    words["half_time"] = formatting.duration(math.log(2) / value) if value else ""
    meaning = translated(lever.meaning)
    return formatting.capitalized(re.sub(r"\{(\w+)\}", lambda blank: words.get(blank[1], blank[0]), meaning))


def _why_idle(lever: Lever, run: Run) -> str:
    """Why the lever cannot act in this scenario, if it cannot."""
    try:
        reason = why_idle(run, lever.name)
    except InputError:  # the page says why it cannot be run, and the sliders are the way out
        return ""
    return worded(reason) if reason else ""
