"""Whether the order of the districts holds against what was then reported.

    python -m benchmarks.district_order FILE DISEASE

The file has a row for each region and week, with its population and its new `cases`. At every fourth week the regions
are ranked by the cases to come for each head, and by the last week alone. Each order gets Spearman's correlation with
that of the reports. A region that has no answer is ranked by its last week in both.
"""

import sys
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from scipy.stats import spearmanr

import epiheed
from epiheed.api.regions import read_regions
from epiheed.use_cases.districts import alone
from epiheed.use_cases.districts.reports import Region
from model_core.fitting.following.weeks import total_between
from model_core.fitting.projection import project
from model_core.model.expressions import Array

WEEKS = (4, 13)
_EVERY, _FIRST = 4, 3


def _reported(region: Region, after: date, weeks: int) -> float:
    assert region.series
    return total_between(region.series, after, after + timedelta(weeks=weeks))


def _projected(disease: str, region: Region, today: date, weeks: int) -> float:
    try:
        fitted = alone.fitted(epiheed.load(disease), region, today, today + timedelta(weeks=weeks))
    except epiheed.InputError:  # it has had no case
        return weeks * _reported(region, today - timedelta(7), 1)
    return project(fitted, weeks)[0].total()[1]


def correlations(disease: str, regions: Sequence[Region], weeks: int, every: int = _EVERY) -> Array:
    """`[date, order]`: for the projection's order, and for the last week's."""
    people = np.array([region.population for region in regions])

    def by_date() -> Iterator[list[float]]:
        assert regions[0].series
        for today in regions[0].series.dates[_FIRST:-weeks:every]:
            came = np.array([_reported(region, today, weeks) for region in regions])
            last_week = np.array([_reported(region, today - timedelta(7), 1) for region in regions])
            if came.any() and last_week.any():
                said = np.array([_projected(disease, region, today, weeks) for region in regions])
                yield [spearmanr(order / people, came / people).statistic for order in (said, last_week)]

    return np.array(list(by_date()))


def main(file: Path, disease: str) -> None:
    regions = read_regions(file, column="cases", kind="new")[1]
    print("Weeks  Dates  Projection  Last week  Difference (95%)         Better, worse")
    for weeks in WEEKS:
        own, naive = correlations(disease, regions, weeks).T
        gain, margin = (own - naive).mean(), 1.96 * (own - naive).std(ddof=1) / np.sqrt(len(own))
        difference = f"{gain:+.3f} ({gain - margin:+.3f} to {gain + margin:+.3f})"
        wins = f"{(own > naive + 1e-9).sum()}, {(own < naive - 1e-9).sum()}"
        print(f"{weeks:>5}  {len(own):>5}  {own.mean():>10.3f}  {naive.mean():>9.3f}  {difference}  {wins}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2])
