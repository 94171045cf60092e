"""The series of a run, the outcomes that sum them up, and what each is called in words."""

from collections.abc import Mapping
from functools import lru_cache

from model_core import formatting
from model_core.errors import InputError, unknown
from model_core.model.declaration import COUNTS, PROTECTED_SHARE, TOTALS, Model

R_C, R_T, IN_HOSPITAL = "R_c", "R_t", "in_hospital"
DAILY = tuple(f"daily_{count}" for count in COUNTS)
PEAKS = tuple(f"peak_{series}" for series in (*DAILY, IN_HOSPITAL))
SIMULATED = (*TOTALS, *PEAKS)
OUTCOMES = (R_C, *SIMULATED)


def series_names(model: Model) -> tuple[str, ...]:
    """In the order of a run's columns."""
    return (*model.names, *TOTALS, *DAILY, IN_HOSPITAL, PROTECTED_SHARE, R_T)


def check_outcome(name: str, known: tuple[str, ...] = OUTCOMES) -> str:
    if name not in known:
        raise InputError(unknown("an outcome", name, known))
    return name


def series_of(outcome: str) -> str:
    return outcome.removeprefix("peak_")


def count_of(name: str) -> str | None:
    """Whether a series or outcome counts deaths, admissions or infections."""
    return next((count for count in COUNTS if name.endswith(count)), None)


@lru_cache(maxsize=512)
def noun(model: Model, name: str) -> str:
    """What a series or outcome is counted in: "deaths", "active cases"."""
    key = count_of(name) or series_of(name)
    return model.words.get(key, key)


@lru_cache(maxsize=512)
def label(model: Model, name: str) -> str:
    """The plain name of any series or outcome: "Peak daily deaths"."""
    fixed: Mapping[str, str] = {
        R_C: "Reproduction number (R_c)",
        R_T: "Reproduction number each day (R_t)",
        **{compartment.name: compartment.label for compartment in model.compartments},
    }
    if name in fixed:
        return fixed[name]
    series = series_of(name)
    words = [
        "peak" * (name != series),
        "total" * (series in TOTALS),
        "daily" * (series in DAILY),
        noun(model, name),
    ]
    return formatting.capitalized(" ".join(filter(None, words)))
