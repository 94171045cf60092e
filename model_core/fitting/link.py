"""A fit's estimates and covariance as the value of one link key. Its parts are joined by semicolons:

`NAME:estimate:low:high:scale` for each value, `OUTPUT:day` for each anchor, and last the covariance's lower
triangle, row by row.
"""

import numpy as np
from pydantic import ValidationError

from model_core import formatting, limits, typed
from model_core.analysis.outcomes import series_names
from model_core.errors import InputError
from model_core.fitting.records import Spread
from model_core.model.declaration import Model

_MOST_ANCHORS = 64
_BROKEN = "It must hold a fit's estimates and their covariance, as “Use this scenario” writes them."


def written(fit: Spread) -> str:
    columns = zip(fit.names, fit.centre, fit.bounds, fit.scales, strict=True)
    values = [":".join([name, *map(formatting.exact, (at, *bounds)), scale]) for name, at, bounds, scale in columns]
    triangle = (formatting.exact(number) for i, row in enumerate(fit.covariance) for number in row[: i + 1])
    return ";".join([*values, *(f"{output}:{day}" for output, day in fit.anchors), ",".join(triangle)])


def read(text: str, model: Model) -> Spread:
    *parts, (triangle, *_) = (part.split(":") for part in text.split(";"))
    values, anchors = ([part for part in parts if len(part) == size] for size in (5, 2))
    numbers, size = [typed.number(number) for number in triangle.split(",")], len(values)
    if len(parts) != size + len(anchors) or len(numbers) != size * (size + 1) // 2 or len(anchors) > _MOST_ANCHORS:
        raise InputError(_BROKEN)
    covariance = np.zeros((size, size))
    covariance[np.tril_indices(size)] = covariance.T[np.tril_indices(size)] = numbers
    centre, low, high = np.array([[typed.number(number) for number in value[1:4]] for value in values]).T
    scales = [value[4] for value in values]
    in_order = (low >= np.where(np.array(scales) == "log", 1e-30, 0)) & (low <= centre) & (centre <= high)
    sound = (in_order & (high > low * (1 + 1e-9) + 1e-30) & (high <= 1e15)).all() and np.abs(covariance).max() < 1e100
    if not sound or any(output not in series_names(model) for output, _ in anchors):
        raise InputError(_BROKEN)
    fields = {
        "names": [value[0] for value in values],
        "centre": centre.tolist(),
        "bounds": np.c_[low, high].tolist(),
        "scales": scales,
        "covariance": covariance.tolist(),
        "anchors": [(output, typed.whole_number(day, 0, limits.DAYS)) for output, day in anchors],
    }
    try:
        return Spread.model_validate(fields)
    except ValidationError:
        raise InputError(_BROKEN) from None
