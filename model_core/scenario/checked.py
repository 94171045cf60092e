"""The scenario that everything else uses: read from a file's entries, merged with its preset, and checked."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import ValidationError

from model_core.errors import InputError, Problem, excerpt, unknown
from model_core.facts import Fact
from model_core.fields import Frozen, problems_of
from model_core.library.models import ADDED_MODELS, MODELS
from model_core.library.presets import ADDED_PRESETS, PRESETS
from model_core.model.declaration import Model
from model_core.scenario.checks import check
from model_core.scenario.intervention import Change
from model_core.scenario.schema import VERSION, Entries
from model_core.warning import Warning


class Scenario(Entries):
    """A setting (a place, its disease and its history) plus an intervention (what is done about it).

    The preset, if any, is already merged in. Make one with `from_dict`, and others from it with `set`,
    `scale` and `replace`: each of them refuses a scenario that cannot be run.
    """

    @classmethod
    def from_dict(cls, entries: Mapping[str, Any]) -> Self:
        """The scenario that a file with these entries describes."""
        try:
            scenario = cls.model_validate(_on_top_of_preset(_without_version(entries)))
        except ValidationError as error:
            raise InputError(*problems_of(error)) from None
        if isinstance(scenario.model, str) and scenario.model not in MODELS:
            raise InputError(
                Problem(unknown(Fact("scenario.a-model"), scenario.model, (*MODELS, *ADDED_MODELS)), (("model",),))
            )
        check(scenario)
        return scenario

    def to_dict(self) -> dict[str, Any]:
        """The entries of its file, complete enough to be read without knowing the preset."""
        return _as_file(self)

    def replace(self, **entries: Any) -> Self:
        """A copy with these entries of the file replaced: `replace(end="2020-09-30")`."""
        given = {key: _plain(entry) for key, entry in entries.items()}
        if "fit" in given and given["fit"] is None:  # what updates have added goes with it
            given = {"looking_back": [], "expected": {}} | given
        return self.from_dict(_laid_over(self.to_dict(), given, self.declaration))

    def set(self, **values: float) -> Self:
        """A copy in which these parameters are set for the whole run."""
        return self.replace(set={**self.values, **values})

    def scale(self, **factors: float) -> Self:
        """A copy in which these parameters are multiplied, on top of any factor that they have."""
        try:
            given = Change(start=self.start, scale=factors).factors
        except ValidationError as error:
            raise InputError(*problems_of(error)) from None
        return self.replace(scale={**self.factors, **{n: self.factors.get(n, 1) * f for n, f in given.items()}})


def checked(entries: Entries) -> Scenario:
    """Refuses edited entries that cannot be run."""
    return Scenario.from_dict(_as_file(entries))


def _as_file(entries: Entries) -> dict[str, Any]:
    plain = _plain(entries)
    for key in ("initial", "parameters", "phases", "name"):  # or else the preset's would return
        plain.setdefault(key, _plain(getattr(entries, key)))
    return {"version": entries.version, **plain}


def _plain(entry: Any) -> Any:
    """An entry as JSON holds it, without the parts that are left at their defaults."""
    if type(entry) in (float, str):  # as most are
        return entry
    if isinstance(entry, Warning):
        return entry.model_dump(exclude_defaults=True)
    if isinstance(entry, Frozen):
        fields, own = type(entry).model_fields, vars(entry)
        return {f.alias or name: _plain(own[name]) for name, f in fields.items() if own[name] != f.default}
    if isinstance(entry, Model):
        return entry.entries
    if isinstance(entry, Mapping):
        return {name: _plain(item) for name, item in entry.items()}
    if isinstance(entry, tuple | list):
        return [_plain(item) for item in entry]
    return entry.isoformat() if hasattr(entry, "isoformat") else entry


def _without_version(entries: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(entries, Mapping):
        raise InputError(Fact("scenario_files.no-entries", example='{"version": 1, "preset": "us-2020"}'))
    version = entries.get("version", VERSION)
    if type(version) in (int, float) and version > VERSION:
        raise InputError(Fact("scenario_files.newer", version=version, newest=VERSION))
    if version not in range(1, VERSION + 1) or version is True:
        raise InputError(Fact("scenario_files.no-version", given=excerpt(version), newest=VERSION))
    return {key: entry for key, entry in entries.items() if key != "version"}


def _on_top_of_preset(entries: dict[str, Any]) -> dict[str, Any]:
    preset = entries.get("preset")
    if preset is None:
        return entries
    if not isinstance(preset, str) or preset not in (*PRESETS, *ADDED_PRESETS):
        raise InputError(
            Problem(unknown(Fact("scenario.a-preset"), preset, (*PRESETS, *ADDED_PRESETS)), (("preset",),))
        )
    if preset in PRESETS:
        base, model = _without_version(PRESETS[preset].scenario), MODELS[PRESETS[preset].model]
    else:
        added = Scenario.from_dict(ADDED_PRESETS[preset])
        base, model, entries = _without_version(added.to_dict()), added.declaration, entries | {"preset": added.preset}
    merged = _laid_over(base, entries, model)
    if "initial" not in entries and (seed := seed_for(preset, merged.get("population"), merged.get("immune"))):
        merged["initial"] = seed
    if isinstance(entries.get("parameters"), Mapping):
        merged["parameters"] = {**base.get("parameters", {}), **entries["parameters"]}
    return merged


def seed_for(preset: str, population: object, immune: object) -> dict[str, float] | None:
    """A disease's first cases are a placeholder. A place with no room for them, such as a care home, gets one."""
    if preset not in PRESETS or not PRESETS[preset].is_disease:
        return None
    usual, immune = PRESETS[preset].scenario["initial"], immune or 0
    if not (isinstance(population, int | float) and isinstance(immune, int | float)):
        return None
    return dict.fromkeys(usual, 1.0) if sum(usual.values()) > population * (1 - immune) else None


def _laid_over(base: dict[str, Any], entries: dict[str, Any], model: Model) -> dict[str, Any]:
    """The immune may be given as a share or as a number, and either replaces the other in the base."""
    merged, holder = base | entries, model.holds_the_immune
    if isinstance(initial := merged.get("initial"), Mapping) and holder in initial:
        if "initial" in entries and "immune" not in entries:
            merged.pop("immune", None)
        elif "initial" not in entries and entries.get("immune") is not None:
            merged["initial"] = {name: count for name, count in initial.items() if name != holder}
    elif base.get("immune") is not None and merged["immune"] is None:
        merged["immune"] = 0  # left out of a file, it would be the preset's again
    return merged
