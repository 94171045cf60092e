"""What comparing options costs, against one option with its range."""

from datetime import timedelta
from statistics import median

from benchmarks.measure import seconds, show
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning import options
from model_core.scenario import Scenario
from model_core.scenario.sources import load
from tests.papers.campaigns import CHECKED, campaign
from tests.promises.test_version_1 import FIXTURES

ASKED = [("psi", "visits", 1), ("c_m", "media", 0.05), ("c_m", "supplies", 2), ("alpha", "visits", 1)]
ASKED += [("vaccination", "supplies", 3)]


def five_options(setting: Scenario) -> list[dict[str, object]]:
    start = setting.first_day
    dates = {"start": start, "end": start + timedelta(41)}
    return [
        {"name": f"{lever} {channel}", "campaigns": [campaign(lever, channel, cost=cost, fixed_cost=500, **dates)]}
        for lever, channel, cost in ASKED
    ]


def fitted() -> Scenario:
    return load(FIXTURES / "followed-2.json").baseline


def afresh(scenario: Scenario, budget: float | None) -> None:
    options._sample.cache_clear()  # or every round after the first would only read its draws from memory
    options.compare(scenario, "cumulative_cases", budget, Uncertainty())


def ratios(setting: Scenario) -> None:
    each = five_options(setting)
    alone, five = [setting.replace(options=[option]) for option in each], [setting.replace(options=each)]

    def taken(scenarios: list[Scenario], budget: float | None = None) -> float:
        return seconds(lambda: [afresh(one, budget) for one in scenarios], 1)

    # They take turns, and are about as long as each other, so that the machine's changing load favours none.
    rounds = [(taken(alone) / len(alone), taken(five), taken(five, 0.3 * setting.population)) for _ in range(15)]
    one, all_five, with_mix = map(median, zip(*rounds, strict=True))
    show("one option with its range, on average", 1000 * one, "ms")
    show("five, with their break-evens, as a multiple", all_five / one, "×", most=5)
    show("five and the mix for a budget, as a multiple", with_mix / one, "×", most=20)


def run() -> None:
    print("Options, in a setting that was not fitted")
    ratios(load(CHECKED))
    print("Options, in one that followed reports")
    ratios(fitted())
