"""The answer to a request, in a form that JSON can hold."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from model_core.warning import Warning

if TYPE_CHECKING:
    import pandas as pd

NO_EFFECT, AT_ZERO, AT_LIMIT, NOT_MONOTONIC = "no effect", "at 0", "at its limit", "not monotonic"


class Influence(BaseModel):
    parameter: str
    value: float = 0
    """The PRCC, the total Sobol index or the elasticity."""
    low: float = 0
    high: float = 0
    """The 95% interval. An elasticity has no sampling error, so both ends are its value."""
    more: dict[str, float] = {}
    """The method's own columns."""
    note: str = ""
    over_time: list[float] = []

    @property
    def clear(self) -> bool:
        """Whether it can be told from 0."""
        return self.low > 0 or self.high < 0


class Answer(BaseModel):
    request: dict[str, Any]
    influences: list[Influence]
    """The largest first."""
    times: list[int] = []
    """Of `over_time`: campaign days for R_c, or else days of the run."""
    obstacle: Warning | None = None
    """Why nothing can be ranked, if that is so. Every influence is then 0."""
    warnings: list[Warning] = []

    def noted(self, note: str) -> list[str]:
        return [influence.parameter for influence in self.influences if influence.note == note]

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        first = {"parameter", "value", "low", "high"}
        return pd.DataFrame([{**e.model_dump(include=first), **e.more, "note": e.note} for e in self.influences])

    def frame_over_time(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            {"day": self.times, **{influence.parameter: influence.over_time for influence in self.influences}}
        )
