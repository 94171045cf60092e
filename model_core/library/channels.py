"""The ways to contact people, and how many of them changed in trials. `channels.toml` has the figures."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from model_core.model.expressions import Array, Range


@dataclass(frozen=True)
class Response:
    """Of those in the audience who do not do it yet, the share who begin. Its doubt is a beta distribution."""

    moved: float
    weight: float
    """The distribution's a + b."""
    basis: str

    def quantiles(self, levels: Array) -> Array:
        from scipy.special import betaincinv

        if self.moved in (0, 1):
            return np.full_like(levels, self.moved)
        return np.asarray(betaincinv(self.moved * self.weight, (1 - self.moved) * self.weight, levels))

    @property
    def range_95(self) -> Range:
        low, high = self.quantiles(np.array([0.025, 0.975])).tolist()
        return low, high


@dataclass(frozen=True)
class Channel:
    behaviour: Response
    vaccination: Response


CHANNELS: Mapping[str, Channel] = {
    name: Channel(**{kind: Response(**entries) for kind, entries in kinds.items()})
    for name, kinds in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
}
"""From the weakest to the strongest."""
*_, STRONGEST = CHANNELS
