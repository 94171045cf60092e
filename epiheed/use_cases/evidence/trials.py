"""Three trials of campaigns, each entered as a user would enter it, beside the fall in cases that it measured.

`trials.json` holds the settings that following each country's reports gave on the eve of each start. It holds none of
the reports, which are Johns Hopkins CSSE's (CC BY 4.0). `python -m benchmarks.trials` makes it again.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from model_core.analysis.runs import Run
from model_core.lazy import lazy
from model_core.model.expressions import Range
from model_core.scenario import Scenario

SETTINGS = Path(__file__).with_suffix(".json")


@dataclass(frozen=True, kw_only=True)
class Trial:
    key: str
    country: str
    population: int
    lever: str
    channel: str
    audiences: Mapping[date, float]
    """By the campaign's first day."""
    days: int
    counted: tuple[int, int]
    """The first and the last day on which cases count, where the campaign's first is day 1."""
    measured: float | None
    """The fall in cases. None if none was found."""
    interval: Range | None
    set_the_strength: bool = False

    def entered(self, setting: Scenario) -> Scenario:
        """From the day after the setting's today."""
        start = setting.first_day
        dates = {"start": start, "end": start + timedelta(self.days - 1)}
        campaign = {"lever": self.lever, "channel": self.channel, "audience": self.audiences[start], **dates}
        return setting.replace(end=start + timedelta(self.counted[1] - 1), campaigns=[campaign])

    def fall(self, setting: Scenario) -> float:
        scenario = self.entered(setting)
        rows = slice(scenario.past_rows + self.counted[0] - 1, None)
        with_it, without = (float(Run(one)["daily_cases"][rows].sum()) for one in (scenario, scenario.baseline))
        return 1 - with_it / without

    @lazy
    def settings(self) -> list[Scenario]:
        return [Scenario.from_dict(entries) for entries in json.loads(SETTINGS.read_bytes())[self.key]]

    @lazy
    def falls(self) -> list[float]:
        """At each start."""
        return [self.fall(setting) for setting in self.settings]

    def is_outside(self, fall: float) -> bool:
        return self.interval is not None and not self.interval[0] <= fall <= self.interval[1]


TRIALS = (
    Trial(
        key="abaluck",
        country="Bangladesh",
        population=164_700_000,
        lever="c_m",
        channel="supplies",
        audiences={date(2020, 11, 16): 1, date(2020, 12, 14): 1, date(2021, 1, 11): 1},
        days=56,
        counted=(1, 63),
        measured=0.095,
        interval=(0, 0.18),
        set_the_strength=True,
    ),
    # It ran before Thanksgiving and before Christmas, and counted two weeks after each. The middle start is assumed.
    Trial(
        key="breza",
        country="US",
        population=331_000_000,
        lever="theta",
        channel="media",
        audiences={date(2020, 11, 14): 0.26, date(2020, 11, 30): 0.38, date(2020, 12, 17): 0.5},
        days=14,
        counted=(15, 28),
        measured=0.035,
        interval=(0.007, 0.062),
    ),
    # About 460 of 3,292 practices passed the website on. The four weeks in which they did so are assumed.
    Trial(
        key="germ-defence",
        country="United Kingdom",
        population=67_900_000,
        lever="psi",
        channel="media",
        audiences={date(2020, 11, 8): 0.14, date(2020, 11, 22): 0.14, date(2020, 12, 6): 0.14},
        days=28,
        counted=(1, 119),
        measured=None,
        interval=None,
    ),
)
