"""Nwankwo, Ukwajunor and Egonmwan (2024): equations 2.1 and 2.2, Tables 2 and 3, and section 3.2."""

import numpy as np

STATE = ("S_1", "S_2", "E_1", "E_2", "A_1", "A_2", "I_1", "I_2", "H", "R")
SUSCEPTIBLE, IN_HOSPITAL, ISOLATED = ("S_1", "S_2"), ("H",), ("H",)
SHARES = ("c_m", "epsilon_m", "epsilon_s", "rho_s", "f", "q")

# fmt: off
DEFAULTS = {
    "beta_c": 0.8348, "c_m": 0.0943, "alpha_1": 0.0081, "alpha_2": 0.0683, "alpha_3": 0.0609, "alpha_4": 0.0773,
    "epsilon_m": 0.5, "epsilon_s": 0.3, "rho_s": 0.3, "eta_s": 0.5, "f": 0.5, "q": 0.5,
    "gamma_1": 1 / 5.1, "gamma_2": 1 / 5.1, "sigma_1": 0.0135, "sigma_2": 0.0264,
    "phi_a1": 0.1429, "phi_a2": 0.1429, "phi_s1": 0.1429, "phi_s2": 0.1429, "phi_h": 1 / 15,
    "delta_1": 0.015, "delta_2": 0.011, "delta_3": 0.015,
}
# fmt: on


def equations(y, p):
    S_1, S_2, E_1, E_2, A_1, A_2, I_1, I_2, H, R = y
    not_isolated = S_1 + S_2 + E_1 + E_2 + A_1 + A_2 + I_1 + I_2 + R or 1  # N − H, without the cancellation
    infectious = I_1 + p.rho_s * I_2 + p.eta_s * (A_1 + p.rho_s * A_2)
    lambda_c = (1 - p.c_m * p.epsilon_m) * p.beta_c * infectious / not_isolated
    return [
        -lambda_c * S_1 - p.alpha_1 * S_1,
        p.alpha_1 * S_1 - p.epsilon_s * lambda_c * S_2,
        lambda_c * S_1 - (p.gamma_1 + p.alpha_2) * E_1,
        p.alpha_2 * E_1 + p.epsilon_s * lambda_c * S_2 - p.gamma_2 * E_2,
        (1 - p.f) * p.gamma_1 * E_1 - (p.phi_a1 + p.alpha_3) * A_1,
        (1 - p.q) * p.gamma_2 * E_2 + p.alpha_3 * A_1 - p.phi_a2 * A_2,
        p.f * p.gamma_1 * E_1 - (p.sigma_1 + p.phi_s1 + p.delta_1 + p.alpha_4) * I_1,
        p.q * p.gamma_2 * E_2 + p.alpha_4 * I_1 - (p.sigma_2 + p.phi_s2 + p.delta_2) * I_2,  # printed: alpha_1
        p.sigma_1 * I_1 + p.sigma_2 * I_2 - (p.phi_h + p.delta_3) * H,
        p.phi_a1 * A_1 + p.phi_a2 * A_2 + p.phi_s1 * I_1 + p.phi_s2 * I_2 + p.phi_h * H,
        # Deaths, admissions and infections.
        p.delta_1 * I_1 + p.delta_2 * I_2 + p.delta_3 * H,
        p.sigma_1 * I_1 + p.sigma_2 * I_2,
        lambda_c * S_1 + p.epsilon_s * lambda_c * S_2,
    ]


def _exits(p):
    return (
        p.gamma_1 + p.alpha_2,
        p.phi_a1 + p.alpha_3,  # printed with a μ that the model does not have
        p.sigma_1 + p.phi_s1 + p.delta_1 + p.alpha_4,
        p.sigma_2 + p.phi_s2 + p.delta_2,
    )


def matrices(p, S_1, S_2):
    """F and V, with the susceptible as fractions of N − H."""
    row = (1 - p.c_m * p.epsilon_m) * p.beta_c * np.array([0, 0, p.eta_s, p.eta_s * p.rho_s, 1, p.rho_s])
    F = np.zeros((6, 6))
    F[0], F[1] = S_1 * row, p.epsilon_s * S_2 * row
    g1, g2, g3, g4 = _exits(p)
    V = [
        [g1, 0, 0, 0, 0, 0],
        [-p.alpha_2, p.gamma_2, 0, 0, 0, 0],
        [-(1 - p.f) * p.gamma_1, 0, g2, 0, 0, 0],
        [0, -(1 - p.q) * p.gamma_2, -p.alpha_3, p.phi_a2, 0, 0],
        [-p.f * p.gamma_1, 0, 0, 0, g3, 0],
        [0, -p.q * p.gamma_2, 0, 0, -p.alpha_4, g4],
    ]
    return F, np.array(V)


def closed_form(p, S_1, S_2):
    g1, g2, g3, g4 = _exits(p)
    terms = (
        p.epsilon_s * p.eta_s * p.rho_s * (1 - p.q) * S_2 / p.phi_a2,
        p.epsilon_s * p.rho_s * p.q * S_2 / g4,
        p.eta_s * p.rho_s * p.alpha_2 * (1 - p.q) * S_1 / (g1 * p.phi_a2),
        (1 - p.f) * p.eta_s * p.alpha_3 * p.rho_s * p.gamma_1 * S_1 / (g1 * g2 * p.phi_a2),
        p.rho_s * p.alpha_2 * p.q * S_1 / (g1 * g4),
        p.gamma_1 * p.f * S_1 / (g1 * g3),
        p.eta_s * p.gamma_1 * (1 - p.f) * S_1 / (g1 * g2),
        p.rho_s * p.alpha_4 * p.f * p.gamma_1 * S_1 / (g1 * g4 * g3),
    )
    return p.beta_c * (1 - p.c_m * p.epsilon_m) * sum(terms)
