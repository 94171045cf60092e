"""Iboi et al. (2021): equations 2.1 and 2.2, Tables 3 and 4, and Appendix B."""

import numpy as np

STATE = ("S_u", "S_e", "E_u", "E_e", "I_us", "I_es", "A_u", "A_e", "H_u", "H_e", "I_cu", "R")
SUSCEPTIBLE, IN_HOSPITAL, ISOLATED = ("S_u", "S_e"), ("H_u", "H_e", "I_cu"), ()
SHARES = ("omega", "r", "g")

# fmt: off
DEFAULTS = {
    "beta": 0.8084, "psi": 0.0279, "nu": 0.0011, "omega": 0.8982,
    "sigma_e": 1 / 2.5, "sigma_u": 1 / 2.5, "r": 0.35, "g": 0.35,
    "eta_au": 1.5, "eta_ae": 1.5, "eta_hu": 0.25, "eta_he": 0.25,
    "alpha_us": 1 / 6, "alpha_es": 1 / 6, "phi_hu": 0.083, "phi_he": 0.083,
    "gamma_ua": 1 / 5, "gamma_ea": 1 / 5, "gamma_us": 1 / 10, "gamma_es": 1 / 10,
    "gamma_hu": 1 / 8, "gamma_he": 1 / 8, "gamma_cu": 1 / 10,
    "delta_us": 0.015, "delta_es": 0.015, "delta_hu": 0.015, "delta_he": 0.015, "delta_cu": 0.0225,
}
# fmt: on


def equations(y, p):
    S_u, S_e, E_u, E_e, I_us, I_es, A_u, A_e, H_u, H_e, I_cu, _ = y
    N = sum(y) or 1
    lambda_u = p.beta * (I_us + p.eta_au * A_u + p.eta_hu * H_u) / N
    lambda_e = p.beta * (I_es + p.eta_ae * A_e + p.eta_he * H_e) / N
    force = lambda_u + lambda_e
    return [
        -force * S_u - p.psi * S_u + p.nu * S_e,
        -(1 - p.omega) * force * S_e + p.psi * S_u - p.nu * S_e,
        force * S_u - (p.sigma_u + p.psi) * E_u + p.nu * E_e,
        (1 - p.omega) * force * S_e + p.psi * E_u - (p.sigma_e + p.nu) * E_e,
        p.r * p.sigma_u * E_u + p.nu * I_es - (p.alpha_us + p.gamma_us + p.psi + p.delta_us) * I_us,
        p.g * p.sigma_e * E_e + p.psi * I_us - (p.alpha_es + p.gamma_es + p.nu + p.delta_es) * I_es,
        (1 - p.r) * p.sigma_u * E_u + p.nu * A_e - (p.gamma_ua + p.psi) * A_u,
        (1 - p.g) * p.sigma_e * E_e + p.psi * A_u - (p.gamma_ea + p.nu) * A_e,
        p.alpha_us * I_us - (p.gamma_hu + p.phi_hu + p.delta_hu) * H_u,
        p.alpha_es * I_es - (p.gamma_he + p.phi_he + p.delta_he) * H_e,
        p.phi_hu * H_u + p.phi_he * H_e - (p.gamma_cu + p.delta_cu) * I_cu,
        p.gamma_ua * A_u + p.gamma_ea * A_e + p.gamma_us * I_us + p.gamma_es * I_es
        + p.gamma_hu * H_u + p.gamma_he * H_e + p.gamma_cu * I_cu,
        # Deaths, admissions and infections.
        p.delta_us * I_us + p.delta_es * I_es + p.delta_hu * H_u + p.delta_he * H_e + p.delta_cu * I_cu,
        p.alpha_us * I_us + p.alpha_es * I_es,
        force * S_u + (1 - p.omega) * force * S_e,
    ]  # fmt: skip


def _exits(p):
    return (
        p.sigma_u + p.psi,
        p.sigma_e + p.nu,
        p.alpha_us + p.gamma_us + p.psi + p.delta_us,
        p.alpha_es + p.gamma_es + p.nu + p.delta_es,
        p.gamma_ua + p.psi,
        p.gamma_ea + p.nu,
        p.gamma_hu + p.phi_hu + p.delta_hu,
        p.gamma_he + p.phi_he + p.delta_he,
    )


def matrices(p, S_u, S_e):
    """F and V, with the susceptible as fractions of N."""
    row = p.beta * np.array([0, 0, 1, 1, p.eta_au, p.eta_ae, p.eta_hu, p.eta_he])
    F = np.zeros((8, 8))
    F[0], F[1] = S_u * row, (1 - p.omega) * S_e * row
    K1, K2, K3, K4, K5, K6, K7, K8 = _exits(p)
    V = [
        [K1, -p.nu, 0, 0, 0, 0, 0, 0],
        [-p.psi, K2, 0, 0, 0, 0, 0, 0],
        [-p.r * p.sigma_u, 0, K3, -p.nu, 0, 0, 0, 0],
        [0, -p.g * p.sigma_e, -p.psi, K4, 0, 0, 0, 0],
        [-(1 - p.r) * p.sigma_u, 0, 0, 0, K5, -p.nu, 0, 0],
        [0, -(1 - p.g) * p.sigma_e, 0, 0, -p.psi, K6, 0, 0],
        [0, 0, -p.alpha_us, 0, 0, 0, K7, 0],
        [0, 0, 0, -p.alpha_es, 0, 0, 0, K8],
    ]
    return F, np.array(V)


def closed_form(p, S_u, S_e):
    """B-1 and B-2. The four a's share two sums, which are written once."""
    K1, K2, K3, K4, K5, K6, K7, K8 = _exits(p)
    nu, psi, r, g, s_u, s_e = p.nu, p.psi, p.r, p.g, p.sigma_u, p.sigma_e
    symptomatic = (nu * psi - K3 * K4) * (nu * psi - K2 * K1)
    asymptomatic = (nu * psi - K2 * K1) * (nu * psi - K6 * K5)
    first = (
        (g * nu * psi * s_e + r * K2 * K4 * s_u) / symptomatic
        + psi * (g * K3 * s_e + K2 * s_u * r) / symptomatic
        + p.eta_au * ((1 - g) * nu * psi * s_e + (1 - r) * K2 * K6 * s_u) / asymptomatic
        + p.eta_ae * psi * ((1 - g) * s_e * K5 + (1 - r) * K2 * s_u) / asymptomatic
        + p.eta_hu * p.alpha_us * (g * nu * psi * s_e + r * K2 * K4 * s_u) / (symptomatic * K7)
        + p.eta_he * p.alpha_es * psi * (g * K3 * s_e + K2 * s_u * r) / (symptomatic * K8)
    )
    second = (
        (g * K1 * s_e + r * K4 * s_u) * nu / symptomatic
        + (g * K1 * s_e * K3 + psi * r * s_u * nu) / symptomatic
        + p.eta_au * nu * ((1 - g) * K1 * s_e + (1 - r) * K6 * s_u) / asymptomatic
        + p.eta_ae * ((1 - g) * K1 * s_e * K5 + (1 - r) * psi * nu * s_u) / asymptomatic
        + p.eta_hu * p.alpha_us * nu * (g * K1 * s_e + r * K4 * s_u) / (symptomatic * K7)
        + p.eta_he * p.alpha_es * (g * K1 * s_e * K3 + psi * r * s_u * nu) / (symptomatic * K8)
    )
    a11, a12 = p.beta * S_u * first, p.beta * S_u * second
    a21, a22 = (1 - p.omega) * p.beta * S_e * first, (1 - p.omega) * p.beta * S_e * second
    return (a11 + a22) / 2 + np.sqrt((a11 - a22) ** 2 + 4 * a21 * a12) / 2
