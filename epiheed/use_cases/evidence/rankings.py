"""The papers' rankings of parameters by PRCC."""

from datetime import timedelta

import numpy as np

from epiheed.use_cases.evidence import verdicts
from epiheed.use_cases.evidence.studies import Section, View, on_page
from epiheed.words import formatting
from model_core.scenario import Scenario, timeline
from model_core.sensitivity.analysis import analyse
from model_core.sensitivity.request import SAMPLES, ask

# Iboi et al., Figure 4, as the text describes it.
_US_SIGNS = {"beta": "positive", "nu": "positive", "psi": "negative", "omega": "negative"}
_US_DAY = 60

# Nwankwo et al., Table 4: R_c, reported cases and active cases.
_TABLE_4 = {
    "eta_s": (0.7214, 0.6376, 0.6394),
    "epsilon_m": (-0.7029, -0.6473, -0.6396),
    "rho_s": (0.6598, 0.6887, 0.6905),
    "c_m": (-0.6523, -0.6406, -0.6348),
    "beta_c": (0.6261, 0.5979, 0.6026),
    "f": (0.4994, 0.5205, 0.5125),
    "epsilon_s": (0.0342, 0.5013, 0.4881),
    "q": (0.1043, 0.39457, 0.4209),
    "gamma_1": (0.0964, 0.1174, 0.1154),
    "gamma_2": (-0.0316, -0.0299, 0.0359),
    "phi_a1": (-0.2287, -0.0934, -0.0892),
    "phi_a2": (-0.0848, -0.0228, -0.0985),
    "phi_s1": (-0.2666, -0.1825, -0.2036),
    "phi_s2": (-0.1998, -0.1916, -0.1921),
    "phi_h": (-0.0029, 0.0447, -0.1015),
    "delta_1": (-0.0374, -0.0434, -0.0393),
    "delta_2": (-0.0159, 0.0095, -0.0013),
    "delta_3": (0.0084, 0.0270, -0.0045),
    "sigma_1": (-0.0231, 0.0446, 0.0459),
    "sigma_2": (-0.0314, 0.0862, 0.0057),
    "alpha_1": (-0.0576, -0.3068, -0.3630),
    "alpha_2": (-0.0795, -0.1065, -0.0279),
    "alpha_3": (-0.0267, -0.0528, -0.0497),
    "alpha_4": (-0.0551, -0.0899, -0.0325),
}
RIVERS_COLUMNS = {"R_c": "R_c", "cumulative_admissions": "reported cases", "peak_in_hospital": "active cases"}
_RIVERS_DAYS = 200
_RIVERS_ASSUMED = {
    "R_c": "Campaign day 0 is assumed.",
    "cumulative_admissions": f"The paper gives no last day, so day {_RIVERS_DAYS} is assumed.",
    "peak_in_hospital": f"The paper gives no day, so the peak up to day {_RIVERS_DAYS} is assumed.",
}


def _title(scenario: Scenario, name: str) -> str:
    parameter = scenario.declaration.parameters[name]
    return f"{parameter.label} ({parameter.symbol})"


def _signed(value: float) -> str:
    return f"{value:+.2f}".replace("-", formatting.MINUS)


def us_signs(scenario: Scenario) -> Section:
    results = []
    for period in timeline.periods(scenario):
        question = ask(scenario, phase=period.number, day=_US_DAY, vary=[f"scale.{name}" for name in _US_SIGNS])
        effects = {effect.parameter: effect for effect in analyse(question).influences}
        for name, printed in _US_SIGNS.items():
            effect = effects[f"scale.{name}"]
            sign = "unclear" if not effect.clear else "positive" if effect.value > 0 else "negative"
            evidence = f"PRCC {_signed(effect.value)}, 95% interval {_signed(effect.low)} to {_signed(effect.high)}."
            label = f"{_title(scenario, name)}, period {period.number}"
            results.append(verdicts.statement(label, printed, sign, evidence))
    about = (
        f"The paper gives no ranges or campaign day. Each of the four varies by half its value, as far as is allowed, "
        f"in {SAMPLES:,} samples, and day {_US_DAY} is assumed."
    )
    return Section("Figure 4, signs of PRCC with R_c", results, about)


def us_views(scenario: Scenario) -> list[View]:
    return [on_page("Figure 4: what moves R_c", "sensitivity", scenario, {"sens.vary": ",".join(_US_SIGNS)})]


def _to_horizon(scenario: Scenario) -> Scenario:
    return scenario.replace(end=str(scenario.start + timedelta(_RIVERS_DAYS)))


def rivers_column(scenario: Scenario, outcome: str) -> Section:
    column, assumed = list(RIVERS_COLUMNS).index(outcome), _RIVERS_ASSUMED[outcome]
    printed = {name: row[column] for name, row in _TABLE_4.items()}
    computed = {effect.parameter: effect.value for effect in analyse(ask(_to_horizon(scenario), outcome)).influences}

    def top_five(values: dict[str, float]) -> set[str]:
        strongest = sorted(values, key=lambda name: -abs(values[name]))[:5]
        return {f"{scenario.declaration.parameters[n].symbol} ({_signed(values[n])[0]})" for n in strongest}

    agreement = np.corrcoef(list(printed.values()), [computed[name] for name in printed])[0, 1]
    evidence = (
        f"Here they are {formatting.listed(sorted(top_five(computed)))}. The whole column's correlation with the "
        f"printed one is {agreement:.2f}. {assumed}"
    )
    results = [
        verdicts.claim(
            "The same five matter most, with the same signs", top_five(printed) == top_five(computed), evidence
        ),
        *(verdicts.correlation(_title(scenario, name), printed[name], computed[name], assumed) for name in printed),
    ]
    about = (
        f"From {SAMPLES:,} samples. The ranges are those of Table 2 where it has them; the rest are assumed, and the "
        "Sensitivity page lists them."
    )
    return Section(f"Table 4, PRCC with {RIVERS_COLUMNS[outcome]}", results, about)


def rivers_views(scenario: Scenario) -> list[View]:
    return [
        on_page(f"Table 4: what moves {noun}", "sensitivity", _to_horizon(scenario), {"sens.outcome": outcome})
        for outcome, noun in RIVERS_COLUMNS.items()
    ]
