"""The series of a run, the outcomes that sum them up, and what the model calls them."""

from collections.abc import Sequence
from functools import lru_cache

from model_core.errors import InputError, unknown
from model_core.facts import Fact
from model_core.model.declaration import IN_HOSPITAL, PROTECTED_SHARE, Model

R_C, R_T = "R_c", "R_t"
_TOTAL, _DAILY, _WEEKLY, _PEAK = "cumulative_", "daily_", "weekly_", "peak_"


def daily(model: Model) -> tuple[str, ...]:
    return model.daily


def weekly(model: Model) -> tuple[str, ...]:
    """The counts of the seven days up to each day. They are for charts, and are no columns of a run."""
    return tuple(_WEEKLY + count for count in model.counts)


def in_hospital(model: Model) -> tuple[str, ...]:
    """The one series, if the model has it."""
    return (IN_HOSPITAL,) if model.in_hospital else ()


def caseload(model: Model) -> str:
    """The series that best says how many are ill on a day."""
    return IN_HOSPITAL if model.in_hospital else model.seed


@lru_cache(maxsize=32)
def cases_and_deaths(model: Model) -> tuple[str, ...]:
    """The totals that staff ask about. In a model that counts no cases, its headline count stands in, or infections."""
    stand_in = "infections" if model.headline == "deaths" else model.headline
    cases = next((count for count in model.counts if count.rpartition("_")[2] == "cases"), stand_in)
    return tuple(_TOTAL + count for count in (cases, "deaths") if count in model.counts)


def behaviour(model: Model) -> tuple[str, ...]:
    """The series that count no people."""
    return (PROTECTED_SHARE, R_T) if model.protection else (R_T,)


def series_names(model: Model) -> tuple[str, ...]:
    """In the order of a run's columns. Optional signals come last, so that adding one moves no other column."""
    optional = {name for parts in model.optional.values() for name in parts}
    names = (*model.index, *daily(model), *in_hospital(model), *behaviour(model))
    return tuple(sorted(names, key=optional.__contains__))


@lru_cache(maxsize=32)
def simulated(model: Model) -> tuple[str, ...]:
    """The totals, and then the peaks."""
    return (*model.totals, *(_PEAK + series for series in (*daily(model), *in_hospital(model))))


def names(model: Model) -> tuple[str, ...]:
    return (R_C, *simulated(model))


def check_outcome(name: str, known: Sequence[str]) -> str:
    if name not in known:
        raise InputError(unknown(Fact("errors.an-outcome"), name, known))
    return name


def is_total(name: str) -> bool:
    return name.startswith(_TOTAL)


def is_daily(name: str) -> bool:
    return name.startswith(_DAILY)


def is_weekly(name: str) -> bool:
    return name.startswith(_WEEKLY)


def is_peak(name: str) -> bool:
    return name.startswith(_PEAK)


def series_of(outcome: str) -> str:
    return outcome.removeprefix(_PEAK)


def count_of(name: str) -> str | None:
    """What a total, a daily or weekly series or a peak counts, such as "deaths"."""
    series = series_of(name)
    return series.partition("_")[2] if series.startswith((_TOTAL, _DAILY, _WEEKLY)) else None


def noun(model: Model, name: str) -> str:
    """What a series or outcome is counted in, in the model's own words: "deaths", "active cases"."""
    if count := count_of(name) or (name if name in model.counts else None):
        return model.words.get(count, count.replace("_", " "))
    return model.words.get(series_of(name), series_of(name))


def described(model: Model, name: str) -> tuple[str, str]:
    """The kind of any series or outcome, and the model's words for it: `("peak-daily", "deaths")`."""
    if name in (R_C, R_T):
        return name, ""
    if name in model.signals:
        return "state", model.signals[name].label
    if name in model.names:
        return "state", model.compartments[model.index[name]].label
    kinds = {"peak": is_peak(name), "total": is_total(name), "daily": is_daily(series_of(name))}
    kinds["weekly"] = is_weekly(name)
    return "-".join(kind for kind, holds in kinds.items() if holds) or "series", noun(model, name)
