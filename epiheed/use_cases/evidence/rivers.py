"""Nwankwo, Ukwajunor and Egonmwan 2024: sensitization and masks in Rivers State."""

from collections.abc import Mapping
from datetime import date
from functools import partial

import numpy as np

from epiheed.use_cases.evidence import errata, rankings, verdicts
from epiheed.use_cases.evidence.studies import (
    Section,
    Study,
    View,
    at_start,
    on_chart,
    on_map,
    on_page,
    side_by_side,
    stability_theorem,
)
from epiheed.words import formatting
from model_core.analysis.comparisons import READY_MADE
from model_core.analysis.runs import Run
from model_core.scenario import Scenario

_CASES = "cumulative_admissions"
_HORIZON = 200
_ASSUMED = f"The paper gives no last day, so day {_HORIZON} is assumed."
_UNPRINTED_START = "The paper prints no starting state either."
_LAST_FITTED_DAY = date(2020, 6, 24)
_REPORTED_BY_DAY_150 = 2_048  # Nigeria Centre for Disease Control

# Relative susceptibility and infectiousness when sensitized; the mask efficacy and use that are then needed.
_MASKS_NEEDED = {"weak": (0.9, 85, 90), "strong": (0.1, 70, 75)}

_NEITHER: dict[str, float] = {"c_m": 0, "epsilon_s": 1, "rho_s": 1}
_MASKS = _NEITHER | {"c_m": 0.5}
_SENSITIZATION: dict[str, float] = {"c_m": 0, "epsilon_s": 0.5, "rho_s": 0.5}
_BOTH = _SENSITIZATION | {"c_m": 0.5}


def _cases(scenario: Scenario, day: int = _HORIZON) -> float:
    return float(Run(scenario)[_CASES][day])


def _column(preset: str) -> Scenario:
    return Scenario.from_dict({"preset": preset})


def _reproduction_numbers(scenario: Scenario) -> Section:
    a, b = (at_start(_column(preset)).control_number for preset in ("rivers-2020-cases", "rivers-2020-active"))
    averaged = f"The mean of the other two columns' R_c is {(a + b) / 2:.4f}; this is R_c of the mean parameters."
    results = [
        verdicts.reproduction_number("R_c of column A, fitted to reported cases", "2.3261", a),
        verdicts.reproduction_number("R_c of column B, fitted to active cases", "2.5815", b),
        verdicts.reproduction_number(
            "R_c of column C, their mean", "2.4538", at_start(scenario).control_number, if_differs=averaged
        ),
    ]
    return Section("Table 3, reproduction numbers", results)


def _masks_needed(scenario: Scenario) -> Section:
    results = []
    for strength, (relative, efficacy, use) in _MASKS_NEEDED.items():
        sensitized = scenario.set(epsilon_s=relative, rho_s=relative)
        needed = 1 - 1 / at_start(sensitized.set(c_m=0)).control_number
        there = at_start(sensitized.set(epsilon_m=efficacy / 100, c_m=use / 100)).control_number
        label = f"Mask efficacy × use needed with {strength} sensitization, ε_s = ρ_s = {relative}"
        note = f"The paper reads {efficacy}% efficacy and {use}% use off its map; R_c there is {there:.2f}."
        results.append(verdicts.percentage(label, efficacy * use / 100, 100 * needed, note))
    return Section("Figure 3, thresholds", results, "R_c depends on masks only through efficacy times use.")


def _baseline(scenario: Scenario) -> Section:
    overshoot = f"By day 150 the model has {_cases(scenario, 150):,.0f}; {_REPORTED_BY_DAY_150:,} were reported."
    peak = int(Run(scenario)["in_hospital"].argmax())
    results = [
        verdicts.count(
            "Reported cases", 8_183, _cases(scenario), _ASSUMED, if_differs=f"{_UNPRINTED_START} {overshoot}"
        ),
        verdicts.day_number(
            "Peak of active cases", 140, peak, "It depends on the starting state, which is not printed."
        ),
    ]
    return Section("Figure 4, the baseline", results)


def _targeting(scenario: Scenario) -> Section:
    groups = {"exposed": "alpha_2", "without symptoms": "alpha_3", "with symptoms": "alpha_4"}
    cases = {group: _cases(scenario.scale(alpha_1=2, **{rate: 2})) for group, rate in groups.items()}
    best, *_, worst = sorted(cases, key=cases.__getitem__)
    everyone = _cases(scenario.scale(alpha_1=2, alpha_2=2, alpha_3=2, alpha_4=2))
    counts = formatting.listed([f"{count:,.0f} ({group})" for group, count in cases.items()])
    evidence = f"Doubling each pair's rates leaves {counts} reported cases. {_ASSUMED}"
    fall = 100 * (1 - everyone / _cases(scenario))
    results = [
        verdicts.statement("Best group to target with the susceptible", "exposed", best, evidence),
        verdicts.statement("Worst group to target with the susceptible", "without symptoms", worst, evidence),
        verdicts.percentage("Fall in reported cases with all four rates doubled", 99, fall, _ASSUMED),
    ]
    return Section("Figure 5, whom to target", results, "The paper does not say by how much a pair's rates are raised.")


def _masks_or_sensitization(scenario: Scenario) -> Section:
    def cases(values: Mapping[str, float]) -> float:
        return _cases(scenario.set(**values))

    def fall(name: str, values: Mapping[str, float], printed: float) -> verdicts.Result:
        by_day = 100 * (1 - Run(scenario.set(**values))[_CASES] / Run(scenario.set(**_NEITHER))[_CASES])
        # Early on the gap is still opening, so only the days after its widest are searched.
        widest = int(by_day.argmax())
        nearest = widest + int(np.abs(by_day[widest:] - printed).argmin())
        hint = f"The fall is {by_day[nearest]:.0f}% on day {nearest}."
        label = f"Fall in reported cases with {name}"
        return verdicts.percentage(label, printed, float(by_day[_HORIZON]), _ASSUMED, if_differs=hint)

    totals = {
        "neither": (_NEITHER, 931_600),
        "masks alone": (_MASKS, 762_600),
        "sensitization alone": (_SENSITIZATION, 297_200),
    }
    results = [
        *(
            verdicts.count(f"Reported cases with {name}", printed, cases(values), _ASSUMED, if_differs=_UNPRINTED_START)
            for name, (values, printed) in totals.items()
        ),
        fall("masks alone", _MASKS, 18),
        fall("sensitization alone", _SENSITIZATION, 68),
        fall("both", _BOTH, 98),
        verdicts.claim(
            "Sensitization alone does more than masks alone",
            cases(_SENSITIZATION) < cases(_MASKS),
            f"{cases(_SENSITIZATION):,.0f} reported cases against {cases(_MASKS):,.0f}. {_ASSUMED}",
        ),
    ]
    about = "Masks are worn by half of people. Sensitization halves both susceptibility and infectiousness."
    return Section("Figure 6, masks or sensitization", results, about)


def _fit(scenario: Scenario) -> Section:
    row = (_LAST_FITTED_DAY - scenario.start).days
    by_cases, by_active = Run(_column("rivers-2020-cases")), Run(_column("rivers-2020-active"))
    fitted = "The number first infected was fitted to these reports, so this is no independent check."
    deaths = float(Run(scenario)["cumulative_deaths"][row])
    results = [
        verdicts.count("Reported cases by 24 Jun, column A", 930, float(by_cases[_CASES][row]), fitted),
        verdicts.count("Active cases on 24 Jun, column B", 441, float(by_active["in_hospital"][row]), fitted),
        verdicts.count("Deaths by 24 Jun, column C", 35, deaths, "Nothing was fitted to deaths, here or in the paper."),
        verdicts.not_reproducible(
            "The rates fitted in columns A and B",
            "12 estimates",
            "The paper gives neither the starting state nor the bounds of its fits. The estimates are used as printed.",
        ),
    ]
    return Section("Figure 2, the fit", results, "The printed counts are the reports that the paper quotes for 2020.")


def _claims(scenario: Scenario) -> Section:
    run = Run(scenario)
    compartments = np.array([run[name] for name in run.model.names])
    living = compartments.sum(axis=0)
    shares = [at_start(scenario).with_share(share) for share in np.linspace(0, 1, 21)]
    results = [
        verdicts.claim(
            "Theorem 3.1 and Lemma 3.2: no compartment is negative, and the population never grows",
            bool(compartments.min() >= 0 and living.max() <= living[0] * (1 + 1e-12)),
            f"Checked on each of the baseline's {scenario.days} days; it ends with {living[-1]:,.0f} people of "
            f"{living[0]:,.0f}.",
        ),
        stability_theorem("Lemma 3.3", shares, "sensitized shares"),
    ]
    return Section("Claims in words", results)


def _figures(scenario: Scenario) -> list[View]:
    maps = [
        on_map(
            f"Figure 3: R_c by mask use and efficacy, {strength} sensitization",
            scenario.set(epsilon_s=relative, rho_s=relative),
            x="c_m",
            y="epsilon_m",
        )
        for strength, (relative, *_) in _MASKS_NEEDED.items()
    ]
    fit = {"fit.free": "beta_c;c_m;alpha_1;alpha_2;alpha_3;alpha_4", "fit.until": str(_LAST_FITTED_DAY)}
    return [
        on_page("Figure 2: the fit, once you load reported cases", "fit", _column("rivers-2020-cases"), fit),
        on_page("Figure 2: the fit, once you load active cases", "fit", _column("rivers-2020-active"), fit),
        *maps,
        on_chart("Figure 4a: total reported cases", scenario, _CASES),
        on_chart("Figure 4b: active cases", scenario, "in_hospital"),
        side_by_side("Figure 5: whom to target", READY_MADE["whom-to-target"].scenarios, _CASES),
        side_by_side("Figure 6: masks, sensitization or both", READY_MADE["masks-or-sensitization"].scenarios, _CASES),
        *rankings.rivers_views(scenario),
    ]


STUDY = Study(
    key="rivers",
    name="Rivers State",
    preset="rivers-2020",
    checks=(
        _reproduction_numbers,
        _masks_needed,
        _baseline,
        _targeting,
        _masks_or_sensitization,
        *(partial(rankings.rivers_column, outcome=outcome) for outcome in rankings.RIVERS_COLUMNS),
        _claims,
        _fit,
    ),
    figures=_figures,
    errata=errata.RIVERS,
)
