"""The errors and gaps in each paper, and what epiheed does about them."""

from epiheed.use_cases.evidence.studies import Erratum

UNITED_STATES = (
    Erratum(
        "No starting state is given, and the tables need a new one in each period, which the paper does not say.",
        "Fits each period's start to reported deaths, and marks the restarts on charts.",
    ),
    Erratum(
        "The text has every relative infectiousness (η) below 1, but Table 3 has 1.5 for people without symptoms.",
        "Uses 1.5.",
    ),
    Erratum("Tables 5 and 6 end the second period on 30 August.", "Uses 30 September, as the text and Table 4 do."),
    Erratum(
        "With 40% more fatigue, the first two peaks are dated 3 May and 23 August, and then 20 April and 27 July.",
        "Compares with the first pair, which stands beside the peaks' sizes.",
    ),
    Erratum(
        "Figure 5 maps R_c against the education rate, but at a fixed willing share that rate has no effect on it.",
        "Lets behaviour change for a chosen number of days first, 60 by default.",
    ),
)

RIVERS = (
    Erratum(
        "The equation for I_2 gains people at the rate α_1, while I_1 loses them at α_4.",
        "Uses α_4 for both, as the paper's matrix V does.",
    ),
    Erratum("A rate μ appears in g_2 and nowhere else.", "Leaves it out, as the paper's formula for R_c does."),
    Erratum(
        "ε_s is called an efficacy, but a higher value means less protection.",
        "Labels it a relative susceptibility, and says that lower is better.",
    ),
    Erratum(
        "R_c in column C of Table 3 is the mean of the other two, not that of the column's own parameters.",
        "Computes it from the parameters.",
    ),
    Erratum(
        "Neither a starting state nor a last day is given.",
        "Starts from one reported case, fits the number first infected, and compares on day 200.",
    ),
    Erratum("Table 2 gives η_s and ρ_s per day, though they are ratios.", "Treats them as ratios."),
    Erratum(
        "The text's references to figures are missing, and Figures 5 and 6 have the same caption.",
        "Reads Figure 5 as whom to target, and Figure 6 as masks against sensitization.",
    ),
)

AWARENESS = (
    Erratum(
        "The exposed lose fewer people than the classes after them gain, which creates people.",
        "Has them leave at the full rate ρ.",
    ),
    Erratum("The matrix F leaves b off the term for people without symptoms.", "Applies b to all three terms."),
    Erratum(
        "The disease-free equilibrium cannot exist while infected people arrive.",
        "Leaves arrivals out of R_c, which then counts local transmission only.",
    ),
    Erratum("λ_s has no value.", "Uses 0.0074, which follows from the table of sensitivity indices."),
    Erratum(
        "The sensitivity index of awareness is +1, as if awareness spread the disease.",
        "Computes it from the model, where it is −θ/(1 − θ).",
    ),
    Erratum(
        "The Jacobian's entry for infection by people in care has the wrong sign, and lacks β and b.",
        "Derives the Jacobian from the model's flows.",
    ),
    Erratum(
        "The values are not plausible: people without symptoms die at a rate of 0.9 a day, 56% of arrivals are "
        "infected, and the percentage b is 2.32.",
        "Keeps them in one setting, with a warning, and opens an illustrative one by default.",
    ),
)
