"""The trials of campaigns, entered on their countries' reports: `python -m benchmarks.trials FILE... [--write]`.

A file has `country`, `date`, `cumulative_cases` and `cumulative_deaths`, or the weekly columns of
`benchmarks.projections`. The project ships none. `--write` stores the fitted settings for the Evidence page.
"""

import argparse
import json
from collections.abc import Sequence
from datetime import date, timedelta

import pandas as pd

import epiheed
from epiheed.use_cases.evidence.trials import SETTINGS, TRIALS, Trial
from model_core.data.series import Series
from model_core.scenario import Scenario, timeline


def reports(files: Sequence[pd.DataFrame], country: str) -> list[Series]:
    """Its cases and its deaths, from the first file that has the country."""
    for file in files:
        is_daily = "country" in file
        rows = (
            file[file.country == country] if is_daily else file[(file.place == country) & (file.disease == "covid-19")]
        )
        if len(rows):
            dates = tuple(map(date.fromisoformat, rows["date" if is_daily else "week_ending"]))
            columns = ("cumulative_cases", "cumulative_deaths") if is_daily else ("cases", "deaths")
            kind = "cumulative" if is_daily else "new"
            return [
                Series(label=name, dates=dates, values=tuple(map(float, rows[name])), kind=kind) for name in columns
            ]
    raise SystemExit(f"No file has reports of {country}.")


def setting(trial: Trial, series: Sequence[Series], start: date) -> Scenario:
    """As it was fitted on the eve of a start, without the record of the fit or the totals so far.

    Its outlook becomes further phases.
    """
    given = {"preset": "covid-19", "population": trial.population}
    fitted = epiheed.load(epiheed.fit(given, series, until=start - timedelta(1)).scenario)
    initial = {name: count for name, count in fitted.initial.items() if name not in fitted.declaration.totals}
    weeks = (one for one in timeline.with_outlook(fitted, timeline.segments(fitted)) if one.start >= start)
    ahead = [{"start": one.start, "parameters": {"R_0": round(float(one.values["R_0"]), 4)}} for one in weeks]
    return fitted.replace(fit=None, initial=initial, phases=[*fitted.phases, *ahead], name=f"COVID-19, {trial.country}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--write", action="store_true")
    asked = parser.parse_args()
    files, stored = [pd.read_csv(name) for name in asked.files], {}
    for trial in TRIALS:
        settings = [setting(trial, reports(files, trial.country), start) for start in trial.audiences]
        stored[trial.key] = [one.to_dict() for one in settings]
        for one in settings:
            fall = trial.fall(one)
            outside = "  OUTSIDE" if trial.is_outside(fall) else ""
            print(f"{trial.key:<14}{one.first_day}{fall:>8.2%}  measured {trial.measured} {trial.interval}{outside}")
    if asked.write:
        lines = (f'"{key}": [\n' + ",\n".join(map(json.dumps, some)) + "\n]" for key, some in stored.items())
        SETTINGS.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
