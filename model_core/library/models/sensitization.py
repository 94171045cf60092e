"""Sensitization and masks in Rivers State, Nigeria. Suffix 1 is unsensitized, 2 is sensitized."""

from model_core.model.declaration import (
    Compartment,
    Death,
    Example,
    Flow,
    ForceOfInfection,
    Infection,
    Lever,
    LeverGroup,
    Model,
    NamedMap,
    Paper,
    Split,
)
from model_core.model.expressions import ONE, Factor, Rate, Share

FITTED = "Nwankwo et al., Table 3: fitted to Rivers State cases"
LITERATURE = "Nwankwo et al., Table 2: from the literature"
ASSUMED = "Nwankwo et al., Table 2: assumed"

# fmt: off
alpha_1 = Rate("alpha_1", "α_1", "Sensitization rate, susceptible", 0.0081,
    help="How fast the campaign reaches people who have not been infected.",
    source=FITTED, slider=(0, 0.05), sampling=(0, 0.016))
alpha_2 = Rate("alpha_2", "α_2", "Sensitization rate, exposed", 0.0683,
    help="How fast the campaign reaches people who are infected but not yet infectious.",
    source=FITTED, slider=(0, 0.3), sampling=(0, 0.14))
alpha_3 = Rate("alpha_3", "α_3", "Sensitization rate, without symptoms", 0.0609,
    help="How fast the campaign reaches infectious people without symptoms.",
    source=FITTED, slider=(0, 0.3), sampling=(0, 0.12))
alpha_4 = Rate("alpha_4", "α_4", "Sensitization rate, with symptoms", 0.0773,
    help="How fast the campaign reaches people with symptoms.",
    source=FITTED, slider=(0, 0.3), sampling=(0, 0.15))
c_m = Share("c_m", "c_m", "Mask use", 0.0943,
    help="The part of the population who wear a mask in public.",
    source=FITTED, sampling=(0, 1))
epsilon_m = Share("epsilon_m", "ε_m", "Mask efficacy", 0.5,
    help="The part of transmission that a mask stops.",
    source=LITERATURE, sampling=(0, 1))
epsilon_s = Share("epsilon_s", "ε_s", "Relative susceptibility when sensitized", 0.3,
    help="Lower is better: 0 is full protection and 1 is none. The paper calls it an efficacy.",
    source=LITERATURE, sampling=(0, 1))
rho_s = Share("rho_s", "ρ_s", "Relative infectiousness when sensitized", 0.3,
    help="Lower is better: at 0 sensitized people infect nobody, and at 1 as many as others do.",
    source=LITERATURE, sampling=(0, 1))
beta_c = Rate("beta_c", "β_c", "Transmission rate", 0.8348,
    help="People infected each day by one person with symptoms, if nobody takes care.",
    source=FITTED, slider=(0, 2))
eta_s = Factor("eta_s", "η_s", "Infectiousness without symptoms", 0.5,
    help="Compared with a person who has symptoms, who counts as 1.",
    source=LITERATURE, sampling=(0, 1))
gamma_1 = Rate("gamma_1", "γ_1", "Rate of turning infectious, unsensitized", 1 / 5.1,
    help="One over the days from being infected to being infectious.",
    source=LITERATURE, sampling=(1 / 14, 1 / 3))
gamma_2 = Rate("gamma_2", "γ_2", "Rate of turning infectious, sensitized", 1 / 5.1,
    help="One over the days from being infected to being infectious.",
    source=LITERATURE, sampling=(1 / 14, 1 / 3))
f = Share("f", "f", "Share with symptoms, unsensitized", 0.5,
    help="The part of infected unsensitized people who develop symptoms.",
    source=LITERATURE, sampling=(0, 1))
q = Share("q", "q", "Share with symptoms, sensitized", 0.5,
    help="The part of infected sensitized people who develop symptoms.",
    source=LITERATURE, sampling=(0, 1))
sigma_1 = Rate("sigma_1", "σ_1", "Detection rate, unsensitized", 0.0135,
    help="How fast people with symptoms are found, reported and isolated.",
    source=LITERATURE, slider=(0, 0.5), sampling=(0.0059, 0.0264))
sigma_2 = Rate("sigma_2", "σ_2", "Detection rate, sensitized", 0.0264,
    help="How fast people with symptoms are found, reported and isolated.",
    source=LITERATURE, slider=(0, 0.5), sampling=(0.0059, 0.0264))
phi_a1 = Rate("phi_a1", "φ_a1", "Recovery rate without symptoms, unsensitized", 0.1429,
    help="One over the days that an infection without symptoms lasts.",
    source=LITERATURE, slider=(0, 0.5), sampling=(1 / 30, 1 / 3))
phi_a2 = Rate("phi_a2", "φ_a2", "Recovery rate without symptoms, sensitized", 0.1429,
    help="One over the days that an infection without symptoms lasts.",
    source=LITERATURE, slider=(0, 0.5), sampling=(1 / 30, 1 / 3))
phi_s1 = Rate("phi_s1", "φ_s1", "Recovery rate with symptoms, unsensitized", 0.1429,
    help="How fast people with symptoms recover without being reported.",
    source=LITERATURE, slider=(0, 0.5), sampling=(1 / 30, 1 / 3))
phi_s2 = Rate("phi_s2", "φ_s2", "Recovery rate with symptoms, sensitized", 0.1429,
    help="How fast people with symptoms recover without being reported.",
    source=LITERATURE, slider=(0, 0.5), sampling=(1 / 30, 1 / 3))
phi_h = Rate("phi_h", "φ_h", "Recovery rate of active cases", 1 / 15,
    help="How fast reported cases recover and are discharged.",
    source=LITERATURE, slider=(0, 0.5), sampling=(1 / 30, 1 / 3))
delta_1 = Rate("delta_1", "δ_1", "Death rate with symptoms, unsensitized", 0.015,
    help="The part of unreported people with symptoms who die each day.",
    source=LITERATURE, slider=(0, 0.1), sampling=(0.001, 0.1))
delta_2 = Rate("delta_2", "δ_2", "Death rate with symptoms, sensitized", 0.011,
    help="The part of unreported people with symptoms who die each day.",
    source=ASSUMED, slider=(0, 0.1), sampling=(0.001, 0.1))
delta_3 = Rate("delta_3", "δ_3", "Death rate of active cases", 0.015,
    help="The part of reported, still active cases who die each day.",
    source=LITERATURE, slider=(0, 0.1), sampling=(0.001, 0.1))
# fmt: on

MODEL = Model(
    name="sensitization",
    title="Sensitization and masks",
    paper=Paper(
        "Nwankwo, Ukwajunor and Egonmwan",
        2024,
        "Retrospective Study of the Impact of Sensitization on COVID-19 Pandemic in Rivers State, Nigeria",
    ),
    compartments=(
        Compartment("S_1", "Susceptible, unsensitized", "susceptible", at=(0, 0)),
        Compartment("S_2", "Susceptible, sensitized", "susceptible", at=(0, 3)),
        Compartment("E_1", "Exposed, unsensitized", at=(1, 0)),
        Compartment("E_2", "Exposed, sensitized", at=(1, 3)),
        Compartment("A_1", "Without symptoms, unsensitized", at=(2, 1)),
        Compartment("A_2", "Without symptoms, sensitized", at=(2, 2)),
        Compartment("I_1", "With symptoms, unsensitized", at=(3, 0)),
        Compartment("I_2", "With symptoms, sensitized", at=(3, 3)),
        Compartment("H", "Reported and isolated", at=(4, 1.5)),
        Compartment("R", "Recovered", "recovered"),
    ),
    force=ForceOfInfection(
        contact=(1 - c_m * epsilon_m) * beta_c,
        weights={"I_1": ONE, "I_2": rho_s, "A_1": eta_s, "A_2": eta_s * rho_s},
        isolated=("H",),
    ),
    flows=(
        Flow("S_1", "S_2", alpha_1, "sensitization"),
        Flow("E_1", "E_2", alpha_2, "sensitization"),
        Flow("A_1", "A_2", alpha_3, "sensitization"),
        # The paper's I_2 equation prints alpha_1 here; its I_1 equation and its matrix V have alpha_4.
        Flow("I_1", "I_2", alpha_4, "sensitization"),
        Infection("S_1", "E_1"),
        Infection("S_2", "E_2", susceptibility=epsilon_s),
        Flow("E_1", "I_1", f * gamma_1, "onset"),
        Flow("E_2", "I_2", q * gamma_2, "onset"),
        Flow("E_1", "A_1", (1 - f) * gamma_1, "onset"),
        Flow("E_2", "A_2", (1 - q) * gamma_2, "onset"),
        Flow("I_1", "H", sigma_1, "detection", counts="admissions"),
        Flow("I_2", "H", sigma_2, "detection", counts="admissions"),
        Flow("A_1", "R", phi_a1, "recovery"),
        Flow("A_2", "R", phi_a2, "recovery"),
        Flow("I_1", "R", phi_s1, "recovery"),
        Flow("I_2", "R", phi_s2, "recovery"),
        Flow("H", "R", phi_h, "recovery"),
        Death("I_1", delta_1),
        Death("I_2", delta_2),
        Death("H", delta_3),
    ),
    protection=Split(unprotected="S_1", protected="S_2"),
    in_hospital=("H",),
    seed="I_1",
    headline="admissions",
    words={
        "admissions": "reported cases",
        "in_hospital": "active cases",
        "protected_share": "sensitized share",
    },
    levers=(
        Lever(c_m, meaning="{percent} of people wear a mask", needs=(epsilon_m,)),
        Lever(epsilon_m, meaning="a mask stops {percent} of transmission", needs=(c_m,)),
        Lever(epsilon_s, meaning="lower is better: {rest} less likely to be infected", needs_protected=True),
        Lever(rho_s, meaning="lower is better: {rest} less likely to infect others"),
        *(Lever(alpha, meaning="half are reached in {half_time}") for alpha in (alpha_1, alpha_2, alpha_3, alpha_4)),
    ),
    groups=(LeverGroup("All four sensitization rates", (alpha_1, alpha_2, alpha_3, alpha_4)),),
    examples=(
        Example(
            "Double sensitization for six weeks",
            position=0.1,
            days=42,
            factors=tuple((alpha, 2) for alpha in (alpha_1, alpha_2, alpha_3, alpha_4)),
        ),
        Example("Half wear masks", position=0.2, values=((c_m, 0.5),)),
        Example("A gathering for three days", position=0.3, days=3, factors=((beta_c, 2),)),
    ),
    maps=(NamedMap("Mask use × mask efficacy", "c_m", "epsilon_m"),),
    assumptions=(
        "Everyone who is not isolated mixes with everyone else alike. There are no ages, households or districts.",
        "Sensitized people are less likely to be infected and to infect others, and they never give up.",
        "Masks cut all transmission by the share who wear one times the share that a mask stops.",
        "Only people with symptoms are found and reported. From then on they infect nobody.",
        "Recovered people stay immune. Nobody is born, arrives, leaves or dies of anything else.",
    ),
    limits=(
        "The paper prints no starting numbers. Those of the Rivers State settings were fitted to the first 92 days "
        "of reported cases.",
        "Nothing was fitted to deaths, and the model has far more of them than were reported.",
        "After the fitted months, the model's cases run well above those that were reported.",
        "One printed equation moves people with symptoms at the wrong sensitization rate, α_1. Here it is α_4, as "
        "elsewhere in the paper.",
        "Active cases are not beds. There is no fatigue, and there are no vaccines, variants or chance events.",
    ),
)
