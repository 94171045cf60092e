"""The one parameter by which all of a model's transmission can be raised or lowered."""

from functools import lru_cache
from itertools import count

import numpy as np

from model_core.model.declaration import TIME, Model, model_from
from model_core.model.program import Program

FACTOR = {
    "default": 1,
    "label": "Factor on transmission",
    "symbol": "k",
    "unit": "factor",
    "allowed": [0, 1000],
    "help": "It multiplies every flow of new infections. A fit that follows the reports sets it for each week.",
}
"""The entry of the parameter that `with_a_factor` adds."""


@lru_cache(maxsize=32)
def transmission(model: Model) -> str | None:
    """The one that the document names, or else one that multiplies all transmission and is used for nothing else."""
    if model.follow and model.follow.transmission:
        return model.follow.transmission
    infecting = Program(rate for _, rate in model.infections)
    others = [*(rate for i, rate in enumerate(model.rates) if i not in model.routes.infecting), *model.signal_changes]
    taken = {name for formula in others for name in formula.names}.union(*model.at_most_one)
    # Formulas that agree at a point picked at random are the same.
    names = (*model.parameters, *model.index, TIME)
    point = dict(zip(names, np.random.default_rng(1).uniform(0.1, 0.4, len(names)), strict=True))
    doubled = 2 * np.array(infecting(point))
    found = [
        parameter
        for name, parameter in model.parameters.items()
        if name in infecting.names and name not in taken
        if np.allclose(np.array(infecting(point | {name: 2 * point[name]})), doubled, rtol=1e-9, atol=0)
    ]
    with_most_room = min(found, key=lambda parameter: parameter.default / parameter.allowed[1], default=None)
    return with_most_room.name if with_most_room else None


def with_a_factor(model: Model) -> Model:
    """The same model with one more parameter, which multiplies all its transmission."""
    entries, taken = model.entries, {*model.parameters, *model.index, *model.terms}
    name = next(name for number in count() if (name := f"transmission{number or ''}") not in taken)
    entries["parameters"][name] = FACTOR
    for flow in (entries["flows"][i] for i in model.routes.infecting):
        flow["rate"] = f"{name} * ({flow['rate']})"
    return model_from(entries)
