"""What a sensitivity analysis is asked, checked once for pages, commands and jobs alike."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

from model_core import limits
from model_core.analysis import concern, outcomes, reproduction
from model_core.analysis.sampling import USUAL_WIDTH, default_ranges
from model_core.errors import InputError, excerpt, unknown
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.model.expressions import Range
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import differs_between_phases, phase_value
from model_core.scenario.offered import offered
from model_core.scenario.targets import LeverFactor, LeverTarget, LeverValue, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import check_distinct, parse_target

PRCC, SOBOL, ELASTICITY = METHODS = ("prcc", "sobol", "elasticity")
SAMPLES, FEWEST_SAMPLES, SEED, LARGEST_SEED = 1000, 50, 1, 2**32 - 1


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    method: str
    outcome: str
    phase: int | None
    """None is the whole run, and for R_c the first phase."""
    day: float
    ranges: Mapping[str, Range]
    """Of each parameter that varies. Elasticities use only the names."""
    samples: int
    seed: int

    @lazy
    def targets(self) -> dict[Target, Range]:
        return {parse_target(name, self.scenario): span for name, span in self.ranges.items()}

    @property
    def period(self) -> Period | None:
        return None if self.phase is None else timeline.period(self.scenario, self.phase)

    @property
    def simulated(self) -> bool:
        """R_c needs a run only where its phase starts from what the days before it left."""
        period = timeline.period(self.scenario, self.phase)
        return self.outcome != outcomes.R_C or reproduction.follows_from_run(self.scenario.declaration, period)

    @property
    def base_samples(self) -> int:
        """Sobol's sequence is balanced only at a power of two."""
        return 1 << min((self.samples - 1).bit_length(), limits.SAMPLES.bit_length() - 1)

    @property
    def runs(self) -> int:
        count = len(self.ranges)
        return {PRCC: self.samples, SOBOL: self.base_samples * (count + 2), ELASTICITY: 4 * count + 1}[self.method]

    def to_dict(self) -> dict[str, Any]:
        plain = {field.name: getattr(self, field.name) for field in fields(self)}
        return plain | {"scenario": self.scenario.to_dict(), "ranges": [[n, *span] for n, span in self.ranges.items()]}

    @classmethod
    def from_dict(cls, plain: Mapping[str, Any]) -> Request:
        ranges = {name: (low, high) for name, low, high in plain["ranges"]}
        rest = {key: plain[key] for key in ("method", "phase", "day", "samples", "seed")}
        return ask(Scenario.from_dict(plain["scenario"]), plain["outcome"], vary=list(ranges), ranges=ranges, **rest)


def ask(
    scenario: Scenario,
    outcome: str = outcomes.R_C,
    *,
    method: str = PRCC,
    phase: int | None = None,
    day: float | None = None,
    vary: Sequence[str] | None = None,
    ranges: Mapping[str, Range] | None = None,
    samples: int = SAMPLES,
    seed: int = SEED,
) -> Request:
    """Without `vary`, every parameter that has a range varies. What cannot affect the answer is set to its default."""
    if method not in METHODS:
        raise InputError(unknown(Fact("sensitivity.a-method"), method, METHODS))
    outcomes.check_outcome(outcome, outcomes.names(scenario.declaration))
    if phase is not None:
        phase = timeline.period(scenario, phase).number
    day = scenario.declaration.r_c_day if day is None else reproduction.check_day(day)
    if not _is_whole(samples, FEWEST_SAMPLES, limits.SAMPLES):
        raise InputError(Fact("sensitivity.samples", least=FEWEST_SAMPLES, most=limits.SAMPLES, given=excerpt(samples)))
    if not _is_whole(seed, 0, LARGEST_SEED):
        raise InputError(Fact("sensitivity.seed", most=LARGEST_SEED, given=excerpt(seed)))
    spans = chosen_ranges(scenario, vary, ranges or {}, with_zeros=method == ELASTICITY)
    if method == ELASTICITY:
        samples, seed = SAMPLES, SEED
    elif samples < len(spans) + 10:
        raise InputError(Fact("sensitivity.too-few-samples", count=len(spans), least=len(spans) + 10, samples=samples))
    day = float(day) if outcome == outcomes.R_C else 0.0
    return Request(scenario, method, outcome, phase, day, spans, int(samples), int(seed))


def usual_name(scenario: Scenario, name: str) -> str:
    """A parameter that differs between phases has no one value, so a factor on it varies."""
    return f"scale.{name}" if differs_between_phases(scenario, name) else name


def chosen_ranges(
    scenario: Scenario, vary: Sequence[str] | None, given: Mapping[str, Range], *, with_zeros: bool = False
) -> dict[str, Range]:
    usual = default_ranges(scenario)
    spans = {parsed(scenario, name): span for name, span in given.items()}
    if vary is None:
        every = offered(scenario, scenario.declaration.parameters)
        names = [usual_name(scenario, name) for name in every] if with_zeros else usual
        names = [name for name in names if concern.can_vary(scenario, name.removeprefix("scale."))]
        targets = []
        for target in (parsed(scenario, name) for name in dict.fromkeys([*names, *given])):
            targets += [other for other in spans if set(other.names) & set(target.names)] or [target]
        targets = list(dict.fromkeys(targets))
    else:
        targets = [parsed(scenario, name) for name in dict.fromkeys(vary)]
    if not targets:
        raise InputError(Fact("sensitivity.none-varies"))
    if unused := [str(target) for target in spans if target not in targets]:
        raise InputError(Fact("sensitivity.unused-range", names=unused))
    check_distinct(targets)
    return {
        str(t): checked_range(scenario, t, spans[t]) if t in spans else usual.get(str(t)) or _around(scenario, t)
        for t in targets
    }


def parsed(scenario: Scenario, name: str) -> Target:
    target = parse_target(name, scenario)
    if not isinstance(target, LeverTarget):
        raise InputError(Fact("sensitivity.starting-state", name=excerpt(name)))
    return target


def checked_range(scenario: Scenario, target: Target, span: Range) -> Range:
    title = scenario.declaration.parameters[target.names[0]].title
    try:
        low, high = map(float, span)
    except (TypeError, ValueError):
        raise InputError(Fact("sensitivity.not-a-range", title=title)) from None
    most = _most(scenario, target)
    least = scenario.declaration.parameters[target.names[0]].allowed[0] if isinstance(target, LeverValue) else 0
    if not (least <= low < high <= most and math.isfinite(high)):
        is_factor = isinstance(target, LeverFactor)
        what = Fact("sensitivity.factor-on", title=title) if is_factor else Fact("sensitivity.parameter", title=title)
        if math.isfinite(most):
            raise InputError(Fact("sensitivity.range-within", what=what, low=low, high=high, least=least, most=most))
        raise InputError(Fact("sensitivity.range-from", what=what, low=low, high=high, least=least))
    return low, high


def value_of(scenario: Scenario, name: str, phase: int | None) -> float:
    """In one phase, or the largest in any."""
    periods = timeline.periods(scenario) if phase is None else [timeline.period(scenario, phase)]
    return max(phase_value(scenario, name, period) for period in periods)


def _most(scenario: Scenario, target: Target) -> float:
    tops = {name: scenario.declaration.parameters[name].allowed[1] for name in target.names}
    if isinstance(target, LeverValue):
        return min(tops.values())
    values = {name: value_of(scenario, name, target.phase) for name in tops}
    return min((tops[name] / value for name, value in values.items() if value), default=math.inf)


def _around(scenario: Scenario, target: Target) -> Range:
    """Half the value to either side; at 0, where that is no range, the slider's."""
    name = target.names[0]
    centre = 1.0 if isinstance(target, LeverFactor) else value_of(scenario, name, target.phase)
    if not centre:
        return scenario.declaration.parameters[name].slider
    return centre * (1 - USUAL_WIDTH), min(centre * (1 + USUAL_WIDTH), _most(scenario, target))


def _is_whole(value: int, least: int, most: int) -> bool:
    return isinstance(value, Integral) and least <= value <= most
