"""An awareness programme, added to a model of Uganda with arrivals from outside."""

from model_core.model.declaration import (
    Arrival,
    Compartment,
    Death,
    Example,
    Exit,
    Flow,
    ForceOfInfection,
    Infection,
    Lever,
    Model,
    NamedMap,
    Paper,
)
from model_core.model.expressions import ONE, Factor, Rate, Share

PRINTED = "Nwaokolo and Nwaokolo, Table 2"
VARIED = "Nwaokolo and Nwaokolo, Table 2: varied from 0 to 1"
INFERRED = "Not printed; it follows from the sensitivity table of Nwaokolo and Nwaokolo"

# fmt: off
theta = Share("theta", "θ", "Awareness", 0.5,
    help="The part of susceptible people who know of the disease and fully protect themselves.",
    source=VARIED, sampling=(0, 1))
c = Share("c", "c", "Share traced and isolated", 0.0005275,
    help="The part of infected people who are found and isolated before they are infectious.",
    source=PRINTED, slider=(0, 0.5))
beta = Rate("beta", "β", "Transmission rate", 1,
    help="People infected each day by one person with symptoms, if nobody takes care.",
    source=VARIED, slider=(0, 2), sampling=(0, 1))
b = Factor("b", "b", "Availability of the susceptible", 2.32,
    help="Multiplies transmission. The paper calls it a percentage, but prints 2.32.",
    source=PRINTED, slider=(0, 3))
q = Factor("q", "q", "Infectiousness without symptoms", 0.6,
    help="Compared with a person who has symptoms, who counts as 1.",
    source=PRINTED)
g = Factor("g", "g", "Infectiousness in care", 1 / 65.356,
    help="Compared with a person who has symptoms and is not isolated, who counts as 1.",
    source=PRINTED)
lambda_n = Rate("lambda_n", "λ_n", "Arrival and departure rate", 0.054,
    help="Arrivals each day for each inhabitant. People who are not infectious leave as fast.",
    source=PRINTED, slider=(0, 0.1))
a = Share("a", "a", "Share of arrivals who are infectious", 0.00025,
    help="The part of newcomers who are infectious without symptoms.",
    source=PRINTED, slider=(0, 0.1))
e = Share("e", "e", "Share of arrivals who are exposed", 0.56,
    help="The part of newcomers who are infected but not yet infectious.",
    source=PRINTED)
rho = Rate("rho", "ρ", "Rate of turning infectious", 0.007,
    help="One over the days from being infected to being infectious.",
    source=PRINTED, slider=(0, 0.5))
r = Share("r", "r", "Share without symptoms", 0.24,
    help="The part of infected people who become infectious without symptoms.",
    source=PRINTED)
omega_a = Rate("omega_a", "ω_a", "Admission rate without symptoms", 0.0003454,
    help="How fast infectious people without symptoms are isolated or taken into care.",
    source=PRINTED, slider=(0, 0.5))
omega_s = Rate("omega_s", "ω_s", "Admission rate with symptoms", 0.84,
    help="How fast people with symptoms are isolated or taken into care.",
    source=PRINTED)
alpha = Rate("alpha", "α", "Recovery rate in care", 0.0696,
    help="How fast people in care recover. The model has no other way to recover.",
    source=PRINTED, slider=(0, 0.5))
tau = Rate("tau", "τ", "Rate of losing immunity", 0.98,
    help="One over the days for which recovered people stay immune.",
    source=PRINTED)
lambda_a = Rate("lambda_a", "λ_a", "Other deaths, without symptoms", 0.0092,
    help="The part of infectious people without symptoms who die of other causes each day.",
    source=PRINTED, slider=(0, 0.3))
lambda_s = Rate("lambda_s", "λ_s", "Other deaths, with symptoms", 0.0074,
    help="The part of people with symptoms who die of other causes each day.",
    source=INFERRED, slider=(0, 0.3))
lambda_h = Rate("lambda_h", "λ_h", "Other deaths, in care", 0.234,
    help="The part of people in care who die of other causes each day.",
    source=PRINTED, slider=(0, 0.3))
delta_a = Rate("delta_a", "δ_a", "Death rate without symptoms", 0.9,
    help="The part of infectious people without symptoms who die of the disease each day.",
    source=PRINTED)
delta_s = Rate("delta_s", "δ_s", "Death rate with symptoms", 0.343,
    help="The part of people with symptoms who die of the disease each day.",
    source=PRINTED)
delta_h = Rate("delta_h", "δ_h", "Death rate in care", 0.254,
    help="The part of people in care who die of the disease each day.",
    source=PRINTED)
# fmt: on

MODEL = Model(
    name="awareness",
    title="Awareness",
    paper=Paper(
        "Nwaokolo and Nwaokolo",
        2024,
        "Modelling the Impact of Awareness Program on the Transmission Dynamics of COVID-19",
    ),
    compartments=(
        Compartment("S", "Susceptible", "susceptible", at=(0, 1)),
        Compartment("E", "Exposed", at=(1, 1)),
        Compartment("I_a", "Without symptoms", at=(2, 0)),
        Compartment("I_s", "With symptoms", at=(2, 2)),
        Compartment("H", "Isolated or in care", at=(3, 1)),
        Compartment("R", "Recovered", "recovered", at=(4, 1)),
    ),
    force=ForceOfInfection(contact=(1 - theta) * beta * b, weights={"I_a": q, "I_s": ONE, "H": g}),
    flows=(
        Arrival("S", (1 - a - e) * lambda_n),
        Arrival("E", e * lambda_n),
        Arrival("I_a", a * lambda_n),
        Infection("S", "E"),
        # As printed, E loses only the last of these three flows, which creates people.
        Flow("E", "I_a", r * rho, "onset"),
        Flow("E", "H", c * rho, "tracing", counts="admissions"),
        Flow("E", "I_s", (1 - c - r) * rho, "onset"),
        Flow("I_a", "H", omega_a, "admission", counts="admissions"),
        Flow("I_s", "H", omega_s, "admission", counts="admissions"),
        Flow("H", "R", alpha, "recovery"),
        Flow("R", "S", tau, "loss of immunity"),
        *(Exit(compartment, lambda_n, "departure") for compartment in ("S", "E", "R")),
        Exit("I_a", lambda_a, "other death"),
        Exit("I_s", lambda_s, "other death"),
        Exit("H", lambda_h, "other death"),
        Death("I_a", delta_a),
        Death("I_s", delta_s),
        Death("H", delta_h),
    ),
    at_most_one=((a, e), (c, r)),
    protection=theta,
    in_hospital=("H",),
    seed="I_s",
    headline="infections",
    words={
        "admissions": "admissions",
        "in_hospital": "people isolated or in care",
        "protected_share": "aware share",
    },
    levers=(
        Lever(theta, meaning="{percent} of susceptible people protect themselves"),
        Lever(c, meaning="{percent} of the infected are isolated in time", needs=(rho,)),
    ),
    examples=(
        Example("High awareness for six weeks", position=0.2, days=42, values=((theta, 0.7),)),
        Example("Awareness fades", position=0.42, factors=((theta, 0.5),)),
        Example("A gathering for three days", position=0.3, days=3, factors=((beta, 2),)),
    ),
    maps=(NamedMap("Awareness × transmission", "theta", "beta"),),
    assumptions=(
        "Everyone mixes with everyone else alike. There are no ages, households or regions.",
        "Aware people protect themselves fully. Awareness acts at once, and does not spread or fade by itself.",
        "Newcomers arrive in proportion to the population, and fixed shares of them are already infected.",
        "People recover only after isolation or care, so nearly everyone infected passes through it.",
        "Immunity wears off, and recovered people can be infected again.",
    ),
    limits=(
        "The printed values are not plausible: 90% of people without symptoms die each day, and 56% of arrivals are"
        " infected. The illustrative setting uses assumed values, and describes no real place.",
        "While infected people arrive, the disease never disappears. R_c counts only local transmission.",
        "The printed equation for the exposed creates people. Here they leave at the full rate ρ.",
        "People isolated or in care are not a count of beds.",
        "There are no vaccines, variants, seasons or chance events.",
    ),
)
