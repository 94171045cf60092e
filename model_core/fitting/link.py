"""Reads `bands.fit`, the key in which a link of version 1 holds a fit. Its parts are joined by semicolons:

`NAME:estimate:low:high:scale` for each value, `OUTPUT:day` for each anchor, and last the covariance's lower
triangle, row by row.
"""

import numpy as np
from pydantic import ValidationError

from model_core import limits, typed
from model_core.analysis.outcomes import series_names
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.declaration import Model
from model_core.scenario.fitted import Spread

_BROKEN = Fact("fitting.broken-link")


def read(text: str, model: Model) -> Spread:
    *parts, (triangle, *_) = (part.split(":") for part in text.split(";"))
    values, anchors = ([part for part in parts if len(part) == size] for size in (5, 2))
    numbers, size = [typed.number(number) for number in triangle.split(",")], len(values)
    if len(parts) != size + len(anchors) or len(numbers) != size * (size + 1) // 2:
        raise InputError(_BROKEN)
    if any(output not in series_names(model) for output, _ in anchors):
        raise InputError(_BROKEN)
    covariance = np.zeros((size, size))
    covariance[np.tril_indices(size)] = covariance.T[np.tril_indices(size)] = numbers
    fields = {
        "names": [value[0] for value in values],
        "centre": [typed.number(value[1]) for value in values],
        "bounds": [list(map(typed.number, value[2:4])) for value in values],
        "scales": [value[4] for value in values],
        "covariance": covariance.tolist(),
        "anchors": [(output, typed.whole_number(day, 0, limits.DAYS)) for output, day in anchors],
    }
    try:
        return Spread.model_validate(fields)
    except ValidationError:
        raise InputError(_BROKEN) from None
