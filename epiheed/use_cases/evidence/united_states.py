"""Iboi et al. 2021: education and fatigue in the United States."""

from collections.abc import Iterator
from datetime import date
from functools import partial

import numpy as np

from epiheed.use_cases.evidence import errata, rankings, verdicts
from epiheed.use_cases.evidence.studies import (
    Section,
    Study,
    View,
    at_start,
    on_map,
    on_page,
    side_by_side,
    stability_theorem,
)
from epiheed.use_cases.evidence.verdicts import Result
from epiheed.words import formatting
from model_core.analysis.runs import Run
from model_core.analysis.stability import disease_free_on
from model_core.scenario import Scenario
from model_core.scenario.timeline import Period

Step = tuple[str, int]
"""A lever, and the percent by which it is raised."""

_BASELINE: Step = ("psi", 0)
_LEVERS = {"psi": "Education", "nu": "Fatigue"}

# Tables 5 and 6: total deaths at the end of each period, and peak daily deaths within it.
_TABLES = {
    _BASELINE: ((132_000, 205_600, 285_100), (1_829, 1_505, 2_808)),
    ("psi", 10): ((44_400, 105_300, 178_000), (617, 1_103, 2_359)),
    ("psi", 20): ((17_210, 69_160, 136_200), (248, 962, 1_867)),
    ("psi", 30): ((7_676, 53_060, 115_200), (115, 887, 1_526)),
    ("psi", 40): ((3_835, 44_410, 102_200), (58, 836, 1_268)),
    ("nu", 10): ((144_100, 228_800, 325_700), (1_955, 1_657, 4_451)),
    ("nu", 20): ((157_400, 253_200, 370_300), (2_094, 1_860, 5_953)),
    ("nu", 30): ((169_100, 280_600, 420_400), (2_247, 2_139, 7_771)),
    ("nu", 40): ((184_200, 313_200, 478_300), (2_412, 2_513, 9_935)),
}
# Section 3.4: the same two outcomes as percent falls (education) or rises (fatigue), and each peak's month and day.
_PERCENTS = {
    ("psi", 10): ((66.4, 48.8, 37.6), (66.3, 26.7, 16)),
    ("psi", 40): ((97.1, 78.4, 64.2), (96.8, 44.5, 54.8)),
    ("nu", 10): ((9.2, 11.3, 14.2), (6.9, 10.1, 58.5)),
    ("nu", 40): ((39.5, 52.3, 67.8), (31.9, 67, 254)),
}
_PEAK_DATES = {
    _BASELINE: ((4, 28), (8, 3), (12, 8)),
    ("psi", 10): ((4, 20), (7, 31), (12, 8)),
    ("psi", 40): ((4, 7), (7, 24), (12, 8)),
    ("nu", 10): ((5, 1), (8, 3), (12, 8)),
    ("nu", 40): ((5, 3), (8, 23), (12, 8)),
}
_THRESHOLDS = (90, 76, 51)

_TOTAL, _PEAK = "cumulative_deaths", "peak_daily_deaths"
_UNPRINTED_START = "It depends on the period's starting state, which the paper does not print."


def _name(step: Step) -> str:
    return f"{_LEVERS[step[0]]} +{step[1]}%" if step[1] else "Baseline"


def _raised(scenario: Scenario, step: Step) -> Scenario:
    lever, percent = step
    return scenario.scale(**{lever: (100 + percent) / 100}) if percent else scenario


def _when(outcome: str, period: Period) -> str:
    return f"by {formatting.day(period.end, year=False)}" if outcome == _TOTAL else f"in period {period.number}"


def _table(scenario: Scenario, outcome: str, title: str, about: str) -> Section:
    def results() -> Iterator[Result]:
        for step, (totals, peaks) in _TABLES.items():
            run = Run(_raised(scenario, step))
            for period, printed in zip(run.periods, totals if outcome == _TOTAL else peaks, strict=True):
                label = f"{_name(step)}, {_when(outcome, period)}"
                yield verdicts.count(label, printed, run.outcome(outcome, period), if_differs=_UNPRINTED_START)

    return Section(title, list(results()), about)


_totals = partial(
    _table,
    outcome=_TOTAL,
    title="Tables 5 and 6, total deaths",
    about="The paper prints no starting states. Those used here were fitted to reported deaths, with the printed "
    "rates held and without looking at these tables.",
)
_peaks = partial(
    _table,
    outcome=_PEAK,
    title="Tables 5 and 6, peak daily deaths",
    about="Period 1 runs from 22 January to 5 July 2020, period 2 to 30 September, and period 3 to 8 December.",
)


def _percent_changes(scenario: Scenario) -> Section:
    baseline, results = Run(scenario), []
    for step, printed_changes in _PERCENTS.items():
        run = Run(_raised(scenario, step))
        direction, sign = ("fall", -1) if step[0] == "psi" else ("rise", 1)
        for outcome, noun, changes in zip((_TOTAL, _PEAK), ("total", "peak daily"), printed_changes, strict=True):
            for period, printed in zip(run.periods, changes, strict=True):
                change = 100 * sign * (run.outcome(outcome, period) / baseline.outcome(outcome, period) - 1)
                label = f"{_name(step)}, {direction} in {noun} deaths {_when(outcome, period)}"
                results.append(verdicts.percentage(label, printed, change, if_differs=_UNPRINTED_START))
    return Section("Section 3.4, changes from the baseline", results)


def _peak_dates(scenario: Scenario) -> Section:
    results = []
    for step, days in _PEAK_DATES.items():
        run = Run(_raised(scenario, step))
        for period, (month, day) in zip(run.periods, days, strict=True):
            computed = run.peak("daily_deaths", period).date
            assert computed is not None
            note = "Deaths are still rising as the period ends." if computed == period.end else ""
            label, printed = f"{_name(step)}, period {period.number}", date(2020, month, day)
            results.append(verdicts.calendar_date(label, printed, computed, note, if_differs=_UNPRINTED_START))
    return Section("Section 3.4, dates of peak daily deaths", results)


def _thresholds(scenario: Scenario) -> Section:
    run, results = Run(scenario), []
    for period, printed in zip(run.periods, _THRESHOLDS, strict=True):
        threshold = disease_free_on(run, period, 0).threshold
        assert threshold.share is not None
        long_run = run.control_number(period, 10_000)
        note = f"R_c is {threshold.with_nobody:.4f} with nobody willing, and {long_run:.4f} in the long run."
        label = f"Willing share that brings R_c to 1 in period {period.number}"
        results.append(verdicts.percentage(label, printed, 100 * threshold.share, note))
    return Section("Figure 6, thresholds", results)


def _claims(scenario: Scenario) -> Section:
    run, faster = Run(scenario), Run(scenario.scale(psi=2))
    results = []
    for period in run.periods:
        before, after = run.control_number(period, 60), faster.control_number(period, 60)
        evidence = f"Doubling the rate takes R_c from {before:.2f} to {after:.2f}. Campaign day 60 is assumed."
        label = f"Faster education lowers R_c in period {period.number} (Figure 5)"
        results.append(verdicts.claim(label, after < before, evidence))
    useless, perfect = (at_start(scenario.set(omega=omega)).with_share(0).control_number for omega in (0, 1))
    shares = [at_start(scenario).with_share(share) for share in np.linspace(0, 1, 21)]
    results += [
        verdicts.claim(
            "Efficacy has no effect on R_c while nobody is willing",
            bool(np.isclose(useless, perfect)),
            f"R_c is {useless:.4f} at no efficacy, and {perfect:.4f} at full efficacy.",
        ),
        stability_theorem("Theorem 3.1", shares, "willing shares"),
    ]
    return Section("Claims in words", results)


def _fit(scenario: Scenario) -> Section:
    phases = [{"start": phase.start.isoformat(), "parameters": dict(phase.parameters)} for phase in scenario.phases]
    carried_over = verdicts.count(
        "Total deaths by 8 Dec as one continuous run",
        _TABLES[_BASELINE][0][-1],
        Run(scenario.replace(phases=phases)).outcome(_TOTAL),
        if_differs="The printed figure needs the state to restart in each period, which the paper does not say.",
    )
    estimates = verdicts.not_reproducible(
        "The rates fitted to each period",
        "12 estimates",
        "The paper gives neither the starting states nor the bounds of its fits. The estimates are used as printed.",
    )
    return Section("Figure 3 and Table 4, the fit", [carried_over, estimates])


def _figures(scenario: Scenario) -> list[View]:
    views = [
        on_map(f"Figure {number}{panel}: {subject}, period {phase}", scenario, x=x, y="omega", day=day, phase=phase)
        for number, subject, x, day in (
            (5, "R_c by education rate and efficacy", "psi", 60),
            (6, "R_c by willing share and efficacy", "protected_share", 0),
        )
        for phase, panel in enumerate("abc", 1)
    ]
    for number, lever in ((7, "psi"), (8, "nu")):
        steps = [(lever, percent) for percent in range(0, 50, 10)]
        runs = [_raised(scenario, step).replace(name=_name(step)) for step in steps]
        for panel, noun, series in (("a", "total", _TOTAL), ("b", "daily", "daily_deaths")):
            label = f"Figure {number}{panel}: {noun} deaths with more {_LEVERS[lever].lower()}"
            views.append(side_by_side(label, runs, series))
    free = ";".join(f"{name}@{phase}" for phase in (1, 2, 3) for name in ("beta", "psi", "nu", "omega"))
    fit = on_page(
        "Figure 3: the fit, once you load reported deaths",
        "fit",
        scenario,
        {"fit.free": free, "fit.until": str(scenario.end)},
    )
    return [fit, *rankings.us_views(scenario), *views]


STUDY = Study(
    key="us",
    name="United States",
    preset="us-2020",
    checks=(_totals, _peaks, _percent_changes, _peak_dates, _thresholds, rankings.us_signs, _claims, _fit),
    figures=_figures,
    errata=errata.UNITED_STATES,
)
