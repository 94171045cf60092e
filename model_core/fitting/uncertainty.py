"""Where draws come from. They change the setting, so a scenario and its baseline share them, run for run."""

from typing import Annotated

import numpy as np
from pydantic import Field

from model_core import limits
from model_core.analysis import sampling
from model_core.analysis.outcomes import series_names
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import Frozen, Number
from model_core.fitting import spread, walk
from model_core.fitting.defaults import allowed_bounds, current_value
from model_core.library.channels import CHANNELS
from model_core.model.declaration import Model
from model_core.model.expressions import Array, Range
from model_core.scenario import Scenario
from model_core.scenario.fitted import RandomWalk, Spread
from model_core.scenario.targets import (
    AroundEstimate,
    CampaignStrength,
    Draws,
    Moved,
    SettingFactor,
    SettingTarget,
    Strength,
    Target,
)
from model_core.scenario.varied import setting_target

DRAWS = 400
STRENGTHS = (0.2, 1.8)
"""The 95% range of how well a campaign works, against what is assumed. It is that of twice a beta(2, 2).

Trials leave about as much doubt: Breza et al. (2021) found 3.5% fewer infections, from 0.7% to 6.2%.
"""


class Uncertainty(Frozen):
    """Where the draws come from: a fit, if it is of the scenario's setting, and else ranges."""

    width: Annotated[float, Field(gt=0, le=1)] | None = 0.05
    """As in `sampling.default_ranges`."""
    ranges: dict[str, tuple[Number, Number]] = Field(default_factory=dict)
    """Those that the user has edited."""
    fit: Spread | None = None
    """For a scenario that holds no fit of its own."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 1
    count: Annotated[int, Field(ge=1, le=limits.SAMPLES)] = DRAWS

    def fit_of(self, scenario: Scenario) -> Spread | RandomWalk | None:
        """The fit, while the setting still holds its estimates."""
        if scenario.fit and not scenario.valid_fit:
            return None
        if scenario.walk:
            return scenario.walk
        fit = scenario.fit.spread if scenario.fit else self.fit
        setting = scenario.baseline.without_today
        if fit is None or any(output not in series_names(setting.declaration) for output, _ in fit.anchors):
            return None
        try:
            targets = [setting_target(name, setting) for name in fit.names]
        except InputError:
            return None
        pairs = zip(targets, fit.centre, strict=True)
        held = all(
            isinstance(t, SettingFactor) or np.isclose(current_value(setting, t), value, 1e-5, 0) for t, value in pairs
        )
        return fit if held else None

    def stated_ranges(self, scenario: Scenario) -> dict[str, Range]:
        defaults = sampling.default_ranges(scenario.baseline.without_today, self.width)
        return {name: self.ranges.get(name, span) for name, span in defaults.items()}

    def draws(self, scenario: Scenario, setting_seed: int | None = None) -> Draws:
        """All are allowed in the baseline. The intervention may take some out of range: see `batch.allowed`.

        Each draw also has its own response to any campaign. From a today on, the sliders' strength varies too.
        With a `setting_seed`, those stay as they are and the outbreak's own draws are others.
        """
        of_sliders: Draws = {Strength(): _strengths(self._levels(1))} if scenario.today else {}
        own = self if setting_seed is None else self.model_copy(update={"seed": setting_seed})
        return {**of_sliders, **own._of_setting(scenario), **self._of_campaigns(scenario.declaration)}

    def _of_campaigns(self, model: Model) -> Draws:
        """They are the same whichever campaigns there are, so that options and plans can share them."""
        if not model.campaign_levers:
            return {}
        draws: dict[Target, Array] = {Moved(channel=name): self._levels(2, i) for i, name in enumerate(CHANNELS)}
        calibrated = tuple(name for name in model.campaign_levers if model.levers[name].calibrated)
        draws[CampaignStrength(levers=calibrated)] = _strengths(self._levels(1))
        for name in model.campaign_levers:
            if name not in (*calibrated, *model.vaccinating):
                draws[CampaignStrength(levers=(name,))] = _strengths(self._levels(3, *name.encode()))
        return draws

    def _levels(self, *stream: int) -> Array:
        """Evenly spread between 0 and 1, in an order of the stream's own."""
        return np.asarray(sampling.stratified(1, self.count, np.random.default_rng([self.seed, *stream]))[0])

    def _of_setting(self, scenario: Scenario) -> Draws:
        setting, fit = scenario.baseline.without_today, self.fit_of(scenario)
        if isinstance(fit, RandomWalk):
            assert scenario.fit
            return walk.draws(setting, fit, scenario.fit.last, self.count, self.seed)
        if fit:
            drawn = zip(spread.draws(setting, fit, self.count, self.seed).items(), fit.centre, strict=True)
            return {_around(target, centre): values for (target, values), centre in drawn}
        ranges = {setting_target(name, setting): span for name, span in self.stated_ranges(setting).items()}
        if not ranges:
            raise InputError(Fact("fitting.nothing-uncertain"))
        for target, (_, high) in ranges.items():
            if high > (most := allowed_bounds(setting, target)[1]) * (1 + 1e-9):
                label = setting.declaration.parameters[target.names[0]].title
                raise InputError(Fact("fitting.range-too-high", parameter=label, high=high, most=most))
        return sampling.latin_hypercube(setting, ranges, self.count, self.seed)


def _strengths(levels: Array) -> Array:
    """The quantiles of twice a beta(2, 2)."""
    return 1 + 2 * np.sin(np.arcsin(2 * levels - 1) / 3)


def _around(target: Target, centre: float) -> Target:
    """The fitted scenario holds its factors already, so their draws lie around 1."""
    estimate = 1 if isinstance(target, SettingFactor) else centre
    if isinstance(target, SettingTarget) and estimate:
        return AroundEstimate(target.names, target.phase, fitted=target, estimate=estimate)
    return target
