"""Nwaokolo and Nwaokolo (2024): equations 2, Table 2 and R_e.

Two corrections: E loses all of ρ·E, and b multiplies the q term of F as it does the others.
"""

import numpy as np

STATE = ("S", "E", "I_a", "I_s", "H", "R")
SUSCEPTIBLE, IN_HOSPITAL, ISOLATED = ("S",), ("H",), ()
SHARES = ("theta", "r", "c", "a", "e")

# fmt: off
DEFAULTS = {
    "theta": 0.5, "beta": 1, "rho": 0.007, "g": 1 / 65.356, "omega_a": 0.0003454, "delta_s": 0.343, "c": 0.0005275,
    "r": 0.24, "alpha": 0.0696, "omega_s": 0.84, "delta_h": 0.254, "lambda_h": 0.234, "b": 2.32, "tau": 0.98,
    "lambda_a": 0.0092, "delta_a": 0.9, "q": 0.6, "lambda_n": 0.054, "e": 0.56, "a": 0.00025, "lambda_s": 0.0074,
}
# fmt: on


def equations(y, p):
    S, E, I_a, I_s, H, R = y
    N = sum(y)
    gamma = (1 - p.theta) * p.beta * p.b * S * ((p.q * I_a + I_s + p.g * H) / (N or 1))
    return [
        (1 - (p.a + p.e)) * p.lambda_n * N - gamma + p.tau * R - p.lambda_n * S,
        p.e * p.lambda_n * N + gamma - p.lambda_n * E - p.rho * E,
        p.a * p.lambda_n * N + p.r * p.rho * E - p.omega_a * I_a - (p.lambda_a + p.delta_a) * I_a,
        (1 - (p.c + p.r)) * p.rho * E - p.omega_s * I_s - (p.lambda_s + p.delta_s) * I_s,
        p.c * p.rho * E + p.omega_a * I_a + p.omega_s * I_s - (p.lambda_h + p.delta_h) * H - p.alpha * H,
        p.alpha * H - p.tau * R - p.lambda_n * R,
        # Deaths, admissions and infections.
        p.delta_a * I_a + p.delta_s * I_s + p.delta_h * H,
        p.c * p.rho * E + p.omega_a * I_a + p.omega_s * I_s,
        gamma,
    ]


def _exits(p):
    return (
        (1 - p.c - p.r) * p.rho,
        p.omega_a + p.lambda_a + p.delta_a,
        p.omega_s + p.lambda_s + p.delta_s,
        p.lambda_h + p.delta_h + p.alpha,
    )


def matrices(p, S):
    """F and V, with the susceptible as a fraction of N."""
    F = np.zeros((4, 4))
    F[0] = (1 - p.theta) * p.beta * p.b * S * np.array([0, p.q, 1, p.g])
    k1, k2, k3, k4 = _exits(p)
    V = [
        [p.lambda_n + p.rho, 0, 0, 0],
        [-p.r * p.rho, k2, 0, 0],
        [-k1, 0, k3, 0],
        [-p.c * p.rho, -p.omega_a, -p.omega_s, k4],
    ]
    return F, np.array(V)


def closed_form(p, S):
    k1, k2, k3, k4 = _exits(p)
    above = p.b * (k3 * p.c * p.g * p.rho + k1 * (p.g * p.omega_s + k4)) * k2
    above += p.r * p.rho * k3 * (p.b * p.g * p.omega_a + k4 * p.b * p.q)
    return S * above * (-1 + p.theta) * p.beta / ((-p.lambda_n - p.rho) * k2 * k3 * k4)
