"""SIR and SEIR, written out apart from their documents."""

from types import SimpleNamespace


def _sir(y, p):
    S, ill, R = y
    new = p.beta * S * ill / (S + ill + R)
    return [-new, new - p.gamma * ill, p.gamma * ill]


def _seir(y, p):
    S, E, ill, R = y
    new = p.beta * S * ill / (S + E + ill + R)
    return [-new, new - p.sigma * E, p.sigma * E - p.gamma * ill, p.gamma * ill]


TEXTBOOK = {
    "sir": SimpleNamespace(DEFAULTS={"beta": 0.4, "gamma": 0.2}, equations=_sir),
    "seir": SimpleNamespace(DEFAULTS={"beta": 0.4, "sigma": 0.25, "gamma": 0.2}, equations=_seir),
}
