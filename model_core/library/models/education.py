"""Public education and fatigue in the United States. Suffix u is unwilling, e is willing."""

from model_core.model.declaration import (
    Compartment,
    Death,
    Example,
    Flow,
    ForceOfInfection,
    Infection,
    Lever,
    Model,
    NamedMap,
    Paper,
    Split,
)
from model_core.model.expressions import ONE, Factor, Rate, Share

FITTED = "Iboi et al., Table 4: fitted to US deaths"
LITERATURE = "Iboi et al., Table 3: from the literature"
ASSUMED = "Iboi et al., Table 3: assumed"

# fmt: off
psi = Rate("psi", "ψ", "Education rate", 0.0279,
    help="How fast education makes unwilling people willing to mask, keep apart and wash hands.",
    source=FITTED, slider=(0, 0.2))
omega = Share("omega", "ω", "Education efficacy", 0.8982,
    help="How much less likely a willing person is to be infected.",
    source=FITTED)
nu = Rate("nu", "ν", "Fatigue rate", 0.0011,
    help="How fast willing people tire of precautions and give them up.",
    source=FITTED, slider=(0, 0.1))
beta = Rate("beta", "β", "Transmission rate", 0.8084,
    help="People infected each day by one person with symptoms, if nobody takes care.",
    source=FITTED, slider=(0, 2))
eta_au = Factor("eta_au", "η_Au", "Infectiousness without symptoms, unwilling", 1.5,
    help="Compared with a person who has symptoms, who counts as 1.",
    source=ASSUMED, slider=(0, 3))
eta_ae = Factor("eta_ae", "η_Ae", "Infectiousness without symptoms, willing", 1.5,
    help="Compared with a person who has symptoms, who counts as 1.",
    source=ASSUMED, slider=(0, 3))
eta_hu = Factor("eta_hu", "η_Hu", "Infectiousness in hospital, unwilling", 0.25,
    help="Compared with a person who has symptoms and is not isolated, who counts as 1.",
    source=ASSUMED)
eta_he = Factor("eta_he", "η_He", "Infectiousness in hospital, willing", 0.25,
    help="Compared with a person who has symptoms and is not isolated, who counts as 1.",
    source=ASSUMED)
sigma_u = Rate("sigma_u", "σ_u", "Rate of turning infectious, unwilling", 0.4,
    help="One over the days from being infected to being infectious.",
    source=LITERATURE)
sigma_e = Rate("sigma_e", "σ_e", "Rate of turning infectious, willing", 0.4,
    help="One over the days from being infected to being infectious.",
    source=LITERATURE)
r = Share("r", "r", "Share with symptoms, unwilling", 0.35,
    help="The part of infected unwilling people who develop symptoms.",
    source=LITERATURE)
g = Share("g", "g", "Share with symptoms, willing", 0.35,
    help="The part of infected willing people who develop symptoms.",
    source=LITERATURE)
alpha_us = Rate("alpha_us", "α_us", "Admission rate, unwilling", 1 / 6,
    help="How fast people with symptoms go to hospital or into isolation.",
    source=LITERATURE)
alpha_es = Rate("alpha_es", "α_es", "Admission rate, willing", 1 / 6,
    help="How fast people with symptoms go to hospital or into isolation.",
    source=LITERATURE)
phi_hu = Rate("phi_hu", "φ_hu", "Intensive care admission rate, unwilling", 0.083,
    help="How fast people in hospital move to intensive care.",
    source=LITERATURE, slider=(0, 0.5))
phi_he = Rate("phi_he", "φ_he", "Intensive care admission rate, willing", 0.083,
    help="How fast people in hospital move to intensive care.",
    source=LITERATURE, slider=(0, 0.5))
gamma_ua = Rate("gamma_ua", "γ_ua", "Recovery rate without symptoms, unwilling", 0.2,
    help="One over the days that an infection without symptoms lasts.",
    source=LITERATURE)
gamma_ea = Rate("gamma_ea", "γ_ea", "Recovery rate without symptoms, willing", 0.2,
    help="One over the days that an infection without symptoms lasts.",
    source=LITERATURE)
gamma_us = Rate("gamma_us", "γ_us", "Recovery rate with symptoms, unwilling", 0.1,
    help="How fast people with symptoms recover without being admitted.",
    source=LITERATURE, slider=(0, 0.5))
gamma_es = Rate("gamma_es", "γ_es", "Recovery rate with symptoms, willing", 0.1,
    help="How fast people with symptoms recover without being admitted.",
    source=LITERATURE, slider=(0, 0.5))
gamma_hu = Rate("gamma_hu", "γ_hu", "Recovery rate in hospital, unwilling", 0.125,
    help="How fast people in hospital or isolation recover.",
    source=LITERATURE, slider=(0, 0.5))
gamma_he = Rate("gamma_he", "γ_he", "Recovery rate in hospital, willing", 0.125,
    help="How fast people in hospital or isolation recover.",
    source=LITERATURE, slider=(0, 0.5))
gamma_cu = Rate("gamma_cu", "γ_cu", "Recovery rate in intensive care", 0.1,
    help="How fast people in intensive care recover.",
    source=LITERATURE, slider=(0, 0.5))
delta_us = Rate("delta_us", "δ_us", "Death rate with symptoms, unwilling", 0.015,
    help="The part of those with symptoms, not admitted, who die each day.",
    source=LITERATURE, slider=(0, 0.1))
delta_es = Rate("delta_es", "δ_es", "Death rate with symptoms, willing", 0.015,
    help="The part of those with symptoms, not admitted, who die each day.",
    source=LITERATURE, slider=(0, 0.1))
delta_hu = Rate("delta_hu", "δ_hu", "Death rate in hospital, unwilling", 0.015,
    help="The part of those in hospital or isolation who die each day.",
    source=LITERATURE, slider=(0, 0.1))
delta_he = Rate("delta_he", "δ_he", "Death rate in hospital, willing", 0.015,
    help="The part of those in hospital or isolation who die each day.",
    source=LITERATURE, slider=(0, 0.1))
delta_cu = Rate("delta_cu", "δ_cu", "Death rate in intensive care", 0.0225,
    help="The part of those in intensive care who die each day.",
    source=LITERATURE, slider=(0, 0.1))
# fmt: on

_UNWILLING_AND_WILLING = (("S_u", "S_e"), ("E_u", "E_e"), ("I_us", "I_es"), ("A_u", "A_e"))

MODEL = Model(
    name="education",
    title="Education and fatigue",
    paper=Paper(
        "Iboi et al.",
        2021,
        "Impact of Public Health Education Program on the Novel Coronavirus Outbreak in the United States",
    ),
    compartments=(
        Compartment("S_u", "Susceptible, unwilling", "susceptible", at=(0, 0)),
        Compartment("S_e", "Susceptible, willing", "susceptible", at=(0, 3)),
        Compartment("E_u", "Exposed, unwilling", at=(1, 0)),
        Compartment("E_e", "Exposed, willing", at=(1, 3)),
        Compartment("I_us", "With symptoms, unwilling", at=(3, 0)),
        Compartment("I_es", "With symptoms, willing", at=(3, 3)),
        Compartment("A_u", "Without symptoms, unwilling", at=(2, 1)),
        Compartment("A_e", "Without symptoms, willing", at=(2, 2)),
        Compartment("H_u", "In hospital, unwilling", at=(4, 0)),
        Compartment("H_e", "In hospital, willing", at=(4, 3)),
        Compartment("I_cu", "In intensive care", at=(4, 1.5)),
        Compartment("R", "Recovered", "recovered"),
    ),
    force=ForceOfInfection(
        contact=beta,
        weights={"I_us": ONE, "I_es": ONE, "A_u": eta_au, "A_e": eta_ae, "H_u": eta_hu, "H_e": eta_he},
    ),
    flows=(
        *(Flow(unwilling, willing, psi, "education") for unwilling, willing in _UNWILLING_AND_WILLING),
        *(Flow(willing, unwilling, nu, "fatigue") for unwilling, willing in _UNWILLING_AND_WILLING),
        Infection("S_u", "E_u"),
        Infection("S_e", "E_e", susceptibility=1 - omega),
        Flow("E_u", "I_us", r * sigma_u, "onset"),
        Flow("E_e", "I_es", g * sigma_e, "onset"),
        Flow("E_u", "A_u", (1 - r) * sigma_u, "onset"),
        Flow("E_e", "A_e", (1 - g) * sigma_e, "onset"),
        Flow("I_us", "H_u", alpha_us, "admission", counts="admissions"),
        Flow("I_es", "H_e", alpha_es, "admission", counts="admissions"),
        Flow("H_u", "I_cu", phi_hu, "intensive care"),
        Flow("H_e", "I_cu", phi_he, "intensive care"),
        Flow("A_u", "R", gamma_ua, "recovery"),
        Flow("A_e", "R", gamma_ea, "recovery"),
        Flow("I_us", "R", gamma_us, "recovery"),
        Flow("I_es", "R", gamma_es, "recovery"),
        Flow("H_u", "R", gamma_hu, "recovery"),
        Flow("H_e", "R", gamma_he, "recovery"),
        Flow("I_cu", "R", gamma_cu, "recovery"),
        Death("I_us", delta_us),
        Death("I_es", delta_es),
        Death("H_u", delta_hu),
        Death("H_e", delta_he),
        Death("I_cu", delta_cu),
    ),
    protection=Split(unprotected="S_u", protected="S_e"),
    in_hospital=("H_u", "H_e", "I_cu"),
    seed="I_us",
    headline="deaths",
    words={
        "admissions": "admissions to hospital or isolation",
        "in_hospital": "people in hospital or isolated",
        "protected_share": "willing share",
    },
    levers=(
        Lever(psi, meaning="half of the unwilling are reached in {half_time}", needs=(omega,)),
        Lever(omega, meaning="willing people are {percent} less likely to be infected", needs_protected=True),
        Lever(nu, meaning="half of the willing give up in {half_time}", needs=(omega,), needs_protected=True),
    ),
    examples=(
        Example("Double education for six weeks", position=0.22, days=42, factors=((psi, 2),)),
        Example("Fatigue sets in", position=0.42, factors=((nu, 2),)),
        Example("A gathering for three days", position=0.3, days=3, factors=((beta, 2),)),
    ),
    maps=(
        NamedMap("Education rate × efficacy", "psi", "omega", day=60),
        NamedMap("Willing share × efficacy", "protected_share", "omega"),
    ),
    assumptions=(
        "Everyone mixes with everyone else alike. There are no ages, households or regions.",
        "People are either willing to take precautions or unwilling. Education and fatigue move them at steady "
        "rates, whatever the state of the outbreak.",
        "Willingness lowers a person's own chance of infection. With the paper's values it does not make them less "
        "infectious.",
        "People in hospital still infect others; people in intensive care do not.",
        "Recovered people stay immune. Nobody is born, arrives, leaves or dies of anything else.",
    ),
    limits=(
        "The paper prints no starting numbers. Those of the United States settings were fitted to reported deaths, "
        "with the paper's rates held.",
        "The paper's text has people without symptoms as less infectious than those with, but its table has 1.5 "
        "times as infectious. The table is used.",
        "The education rate is an effect, not a budget: the model does not say what campaign would achieve it.",
        "Hospital numbers include people isolating elsewhere, so they are not beds, and care never runs out.",
        "There are no vaccines, variants, seasons or chance events.",
    ),
)
