"""Nwaokolo and Nwaokolo 2024: an awareness programme."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from epiheed.use_cases.evidence import errata, verdicts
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
from model_core.analysis.runs import Run
from model_core.model.expressions import Values
from model_core.scenario import Scenario
from model_core.sensitivity.analysis import analyse
from model_core.sensitivity.request import ELASTICITY, ask

_LEVELS = (0, 0.5, 1)
_INDICES = {
    "theta": 1,
    "rho": -0.002355539430,
    "g": 0.000006985,
    "omega_s": 0.0008695024863,
    "lambda_s": -0.01869475738,
    "delta_s": -0.8634607790,
    "c": 1.975810560e-7,
    "beta": 1,
    "r": -0.002355737013,
    "alpha": -4.301119581e-8,
    "delta_h": -0.000006179769507,
    "lambda_h": -7.625835576e-7,
    "b": 1,
    "omega_a": 0.03385191078,
    "lambda_a": -0.0003177934483,
    "delta_a": -0.03108848950,
    "q": -0.002445562630,
    "lambda_n": -0.05115168531,
}
_NOTES = {
    "theta": "The index is −θ/(1 − θ), so it is never positive. The paper gives no θ; 0.5 is assumed.",
    "lambda_s": "The rate is not printed. It is inferred from this index's ratio to that of δ_s.",
}


def _printed_formula(values: Values) -> float:
    """The paper's own R_e, errors and all."""
    v = {name: float(value) for name, value in values.items()}
    k1 = (1 - v["c"] - v["r"]) * v["rho"]
    k2 = v["omega_a"] + v["lambda_a"] + v["delta_a"]
    k3 = v["omega_s"] + v["lambda_s"] + v["delta_s"]
    k4 = v["lambda_h"] + v["delta_h"] + v["alpha"]
    others = v["b"] * (k3 * v["c"] * v["g"] * v["rho"] + k1 * (v["g"] * v["omega_s"] + k4)) * k2
    without_symptoms = v["r"] * v["rho"] * k3 * (v["b"] * v["g"] * v["omega_a"] + k4 * v["q"])
    return (others + without_symptoms) * (1 - v["theta"]) * v["beta"] / ((v["lambda_n"] + k1) * k2 * k3 * k4)


def _reproduction_number(scenario: Scenario) -> Section:
    unaware = at_start(scenario.set(theta=0, beta=1))
    why = (
        "The paper gives θ and β only as ranges; θ = 0 and β = 1 are assumed. Its own formula, uncorrected, then "
        f"gives {_printed_formula(unaware.values):.4f}."
    )
    result = verdicts.reproduction_number("R_0", "0.1770189273", unaware.control_number, if_differs=why)
    return Section("Table 1, reproduction number", [result])


def _indices(scenario: Scenario) -> Section:
    effects = analyse(ask(scenario, method=ELASTICITY, day=0)).influences
    corrected = {effect.parameter: effect.value for effect in effects}
    step, results = 1e-4, []  # for the printed formula, which is no model
    for name, printed in _INDICES.items():
        lower, higher = (at_start(scenario.scale(**{name: math.exp(change)})) for change in (-step, step))
        uncorrected = math.log(_printed_formula(higher.values) / _printed_formula(lower.values)) / (2 * step)
        note = f"The paper's own formula gives {formatting.significant(uncorrected)}. {_NOTES.get(name, '')}"
        parameter = scenario.declaration.parameters[name]
        results.append(
            verdicts.index(f"{parameter.label} ({parameter.symbol})", printed, corrected[name], note.strip())
        )
    about = "An index is the percent change in R_c for a 1% rise in a parameter, here in the corrected model."
    return Section("Table 1, sensitivity indices", results, about)


def _runs(scenario: Scenario) -> Section:
    runs = [Run(scenario.set(theta=level)) for level in _LEVELS]

    def trend(label: str, compartments: tuple[str, ...], sign: int) -> verdicts.Result:
        people = [sum(float(run[name][-1]) for name in compartments) for run in runs]
        counts = formatting.listed([formatting.people(count) for count in people])
        holds = all(sign * (after - before) > 0 for before, after in pairwise(people))
        return verdicts.claim(label, holds, f"{counts} people on day {scenario.days}, at θ = 0, 0.5 and 1.")

    aware = runs[-1]
    infected = sum(float(aware[name][-1]) for name in aware.model.infected)
    caught = aware.outcome("cumulative_infections")
    arrivals = at_start(scenario).infected_arrivals
    results = [
        verdicts.claim(
            "The population can stay free of the disease",
            arrivals == 0,
            f"With the printed values, infected people equal to {formatting.percent(arrivals)} of it arrive each day.",
        ),
        trend("More awareness leaves more people susceptible", ("S",), 1),
        trend("More awareness leaves fewer people exposed", ("E",), -1),
        trend("More awareness leaves fewer people infectious", ("I_a", "I_s"), -1),
        verdicts.claim(
            "Full awareness stops transmission", caught == 0, f"{formatting.people(caught)} people catch it at θ = 1."
        ),
        verdicts.claim(
            "Full awareness ends the outbreak",
            infected < 1,
            f"{formatting.people(infected)} people are infected on day {scenario.days}, counting those who arrived so.",
        ),
        verdicts.not_reproducible(
            "The heights of the curves", "6 figures", "The paper gives no population, starting state or single β."
        ),
    ]
    about = "The paper prints no start. A million people, 100 of them ill, and β = 1 are assumed."
    return Section("Figures 4.1 to 4.6, simulations", results, about)


def _claims(scenario: Scenario) -> Section:
    start = at_start(scenario.set(theta=0))
    rates = [replace(start, values={**start.values, "beta": float(beta)}) for beta in np.linspace(0, 10, 21)]
    unaware, half = start.control_number, at_start(scenario.set(theta=0.5)).control_number
    results = [
        verdicts.claim("Awareness lowers R_c", half < unaware, f"From {unaware:.3f} at θ = 0 to {half:.3f} at 0.5."),
        stability_theorem("Theorem 1", rates, "transmission rates, leaving out infected arrivals"),
    ]
    return Section("Claims in words", results)


def _figures(scenario: Scenario) -> list[View]:
    unaware = scenario.replace(parameters={"theta": 0})
    levels = [unaware.set(theta=level).replace(name=f"Awareness {level:.0%}") for level in _LEVELS]
    disease_free = scenario.replace(initial={}, parameters={"a": 0, "e": 0})
    return [
        on_chart("Figure 4.1: the population with no disease and no infected arrivals", disease_free, "S"),
        *(
            on_chart(f"Figure {number}: the {noun}, θ = {level} against 0", unaware.set(theta=level), compartment)
            for number, noun, compartment in (("4.2", "susceptible", "S"), ("4.3", "exposed", "E"))
            for level in _LEVELS[1:]
        ),
        side_by_side("Figure 4.4: infections at θ = 0, 0.5 and 1", levels, "daily_infections"),
        on_map("Figure 4.5: R_c by death rate and awareness", scenario, x="delta_s", y="theta"),
        on_map("Figure 4.6: R_c by transmission rate and awareness", scenario, x="beta", y="theta"),
        on_page("Table 1: sensitivity indices", "sensitivity", scenario, {"sens.method": ELASTICITY}),
    ]


STUDY = Study(
    key="awareness",
    name="Awareness",
    preset="awareness-2024",
    checks=(_reproduction_number, _indices, _runs, _claims),
    figures=_figures,
    errata=errata.AWARENESS,
)
