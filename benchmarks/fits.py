"""Times the papers' fits, and measures how often the 95% intervals cover the truth.

    python benchmarks/fits.py papers FOLDER     # FOLDER holds us-2020.csv, rivers-2020.csv and uganda-2020.csv
    python benchmarks/fits.py coverage --outbreaks 200

It exits with 1 if a figure misses its mark.
"""

import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np
import pandas as pd
import typer

import epiheed
from epiheed.use_cases.fitting import fit
from epiheed.words.warnings import all_worded
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.fitting.records import Observed, Request
from model_core.fitting.reports import kind_of
from model_core.scenario import Scenario
from model_core.solver import warm_up

SECONDS = 15
COVERAGE = (0.88, 0.99)
commands = typer.Typer(add_completion=False, help=__doc__)


@dataclass(frozen=True)
class Case:
    title: str
    scenario: Scenario
    file: str
    column: str
    output: str
    free: str
    until: str | None = None
    mark: float | None = None
    """The RMSE to reach, with half a unit of its last printed digit."""


def cases() -> list[Case]:
    us = epiheed.load("us-2020")
    continuous = us.replace(phases=[phase.model_copy(update={"restart": None}) for phase in us.phases])
    phases = [{"start": day} for day in ("2020-06-05", "2020-08-01", "2020-09-25")]
    uganda = epiheed.load("awareness-demo").replace(
        name="Uganda 2020", population=45_700_000, end="2020-12-31", parameters={"a": 0, "e": 0}
    )
    deaths = ("us-2020.csv", "cumulative_deaths", "cumulative_deaths")
    rivers = ("rivers-2020.csv", "cumulative_cases", "cumulative_admissions")
    active = ("rivers-2020.csv", "active_cases", "in_hospital")
    ugandan = ("uganda-2020.csv", "cumulative_cases", "cumulative_admissions")
    seven = "beta_c c_m alpha_1 alpha_2 alpha_3 alpha_4 initial.I_1"
    each_period = " ".join(f"{name}@{k}" for k in (1, 2, 3) for name in ("beta", "psi", "nu"))
    each_phase = "theta@1 theta@2 theta@3 theta@4 initial.I_s"
    return [
        Case("US first wave", epiheed.load("us-2020-first-wave"), *deaths, "beta psi nu omega", "2020-07-05", 2621.5),
        Case("Rivers cases", epiheed.load("rivers-2020-cases"), *rivers, seven, "2020-06-24", 16.15),
        Case("Rivers active", epiheed.load("rivers-2020-active"), *active, seven, "2020-06-24", 16.95),
        Case("US continuous", continuous, *deaths, f"{each_period} initial.I_us", "2020-12-08"),
        Case("Uganda, one phase", uganda, *ugandan, "theta initial.I_s"),
        Case("Uganda, four phases", uganda.replace(phases=phases), *ugandan, each_phase),
    ]


@commands.command()
def papers(folder: Annotated[Path, typer.Argument(exists=True, file_okay=False)]) -> None:
    """The fits in docs/methods/fitting.md."""
    warm_up()
    rows = []
    for case in cases():
        table = pd.read_csv(folder / case.file)
        values = tuple(map(float, table[case.column]))
        series = Series(label=case.column, kind=kind_of(case.output), dates=tuple(table["date"]), values=values)
        request = Request(
            scenario=case.scenario.to_dict(),
            observed=(Observed(series=series, output=case.output),),
            free=case.free.split(),
            until=case.until,
        )
        began = time.perf_counter()
        result = fit(request)
        seconds = time.perf_counter() - began
        print(case.title)
        for name, estimate in result.estimates.items():
            print(f"  {name} = {estimate.value:.4g} ({estimate.low:.3g} to {estimate.high:.3g})")
        print(*(f"  {warning}\n" for warning in all_worded(result.warnings)), sep="")
        met = seconds < SECONDS and result.rmse <= (case.mark or result.rmse_before[0])
        rows.append((case.title, result.rmse_before[0], result.rmse, case.mark, seconds, met))
    _finish(pd.DataFrame(rows, columns=["fit", "rmse_before", "rmse", "mark", "seconds", "met"]))


@commands.command()
def coverage(outbreaks: int = 200, seed: int = 1) -> None:
    """Fits running totals of negative-binomial daily counts (k = 10), starting from wrong values."""
    studies = (
        ("us-2020-first-wave", 165, "deaths", {"beta": 0.8084, "psi": 0.0279}),
        ("rivers-2020", 150, "admissions", {"beta_c": 0.8348, "alpha_1": 0.0081}),
    )
    rng, rows = np.random.default_rng(seed), []
    for preset, days, count, truth in studies:
        run = Run(epiheed.load(preset))
        dates = tuple(run.date(row) for row in range(days + 1))
        mean, first = run[f"daily_{count}"][: days + 1], run[f"cumulative_{count}"][0]
        wrong = run.scenario.replace(parameters={name: 1.3 * value for name, value in truth.items()})
        totals = first + rng.negative_binomial(10, 10 / (10 + mean), (outbreaks, days + 1)).cumsum(axis=1)
        for method in ("least-squares", "negative-binomial"):
            covered = dict.fromkeys(truth, 0)
            for number, total in enumerate(totals):
                series = Series(label=count, kind="cumulative", dates=dates, values=total.tolist())
                observed = (Observed(series=series, output=f"cumulative_{count}"),)
                free = tuple(truth)
                result = fit(
                    Request(scenario=wrong.to_dict(), observed=observed, free=free, method=method, seed=number)
                )
                for name, estimate in result.estimates.items():
                    covered[name] += estimate.low <= truth[name] <= estimate.high
            rows += [(preset, method, name, hits / outbreaks) for name, hits in covered.items()]
    table = pd.DataFrame(rows, columns=["setting", "method", "parameter", "covered"])
    _finish(table.assign(met=table["covered"].between(*COVERAGE)))


def _finish(table: pd.DataFrame) -> None:
    print(table.to_string(index=False, na_rep="", float_format="{:,.3f}".format))
    sys.exit(0 if table["met"].all() else 1)


if __name__ == "__main__":
    commands()
