"""A scenario as the keys of a link, and back.

Each entry of the file has one key, and a link holds only those that differ from its preset's. A model is packed, and
so is a fit, together with the keys of the weeks that it followed and with what updates have added.
"""

import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from model_core import digits, limits, packing, typed
from model_core.errors import InputError, Location, Problem
from model_core.facts import Fact
from model_core.fields import problems_of
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.scenario import files, notation
from model_core.scenario.checked import Scenario
from model_core.scenario.fitted import Counts

Keys = dict[str, str]

PROSE = ("name", "note")
SINGLE = ("preset", "model", *PROSE, "start", "end", "today", "population", "immune", "campaigns", "fit", "reports")
GROUPS = ("initial", "parameters", "set", "scale", "phase", "change", "option")
"""Each is the first part of several keys, such as `set.psi`."""
FITTED = "fitted"
"""Near the start of a link, it says that a fit ends the link. A cut anywhere between the two then shows."""
NONE = "none"
"""`initial=none` and `phase=none` clear the preset's entries, which other keys only add to or replace."""
_CLEARABLE = ("initial", "phase")
_LISTS = {"phases": ("phase", 2), "changes": ("change", 1), "options": ("option", 1)}
"""A list's name in links, and its first number: the setting's own values are phase 1."""
_OF_UPDATES = ("looking_back", "expected")
_WEEK, _ESTIMATE = ("week_ending", "low", "median", "high", "fell"), ("value", "low", "high")
"""The order in which their entries are packed, without names."""
_TEXT = ("preset", "model", *PROSE)
_ITEM_KEY = re.compile(r"(phase|change)\.([1-9][0-9]{0,2})\.(.+)", re.DOTALL)
_OPTION_KEY = re.compile(r"option\.([1-9][0-9]{0,2})")


class Rejected(Exception):
    """The keys to do without, each set of them with the reason."""

    def __init__(self, reasons: list[tuple[list[str], Fact | str]]) -> None:
        self.reasons = reasons


def is_scenario_key(key: str) -> bool:
    return key in SINGLE or key.partition(".")[0] in GROUPS


def own_entries(scenario: Scenario) -> dict[str, Any]:
    """Those of its file that its preset would not give anyway, which are all that a link needs."""
    shipped = _shipped(scenario)
    differing = {key: entry for key, entry in scenario.without_counts.to_dict().items() if entry != shipped.get(key)}
    return {key: entry for key, entry in differing.items() if key in shipped or entry not in ({}, [], "")}


def _shipped(scenario: Scenario) -> Mapping[str, Any]:
    return PRESETS[scenario.preset].scenario if scenario.preset else {}


def to_keys(scenario: Scenario, *, reports: bool = False) -> Keys:
    """Without the fit's weekly reports, unless they are asked for."""
    if not reports:
        scenario = scenario.without_counts
    shipped, entries = _shipped(scenario), {k: v for k, v in own_entries(scenario).items() if k not in _OF_UPDATES}
    keys, base = dict(_flattened(entries)), dict(_flattened({key: shipped[key] for key in entries.keys() & shipped}))
    cleared = {group: NONE for group in _CLEARABLE if any(_under(k, group) and k not in keys for k in base)}
    own = {
        key: text
        for key, text in keys.items()
        if text != base.get(key, "") or any(_under(key, group) for group in cleared)
    }
    keys = {"v": str(scenario.version), **({"preset": scenario.preset} if scenario.preset else {}), **cleared, **own}
    return _with_weeks_packed(keys, scenario) if scenario.fit and scenario.version >= 3 else keys


def _with_weeks_packed(keys: Keys, scenario: Scenario) -> Keys:
    """What a fit that followed the reports wrote into the setting is most of a link, and nobody reads it there."""
    fitted = ("initial", "phase", *(f"parameters.{name}" for name in scenario.walk.names)) if scenario.walk else ()
    weeks = {key: text for key, text in keys.items() if any(_under(key, prefix) for prefix in fitted)}
    entries, counts = scenario.without_counts.to_dict(), packed_counts(scenario)
    added = {
        "back": [[_whole(week.get(name)) for name in _WEEK] for week in entries.get("looking_back", ())],
        "expected": {
            key: [_whole(one[name]) for name in _ESTIMATE] for key, one in entries.get("expected", {}).items()
        },
    }
    content = {"fit": entries["fit"], "weeks": "&".join(map("=".join, weeks.items()))}
    packed = packing.tightly_packed(content | {name: some for name, some in added.items() if some})
    others = {key: text for key, text in keys.items() if key not in weeks}
    return others | ({"reports": counts} if counts else {}) | {"fit": packed}


def _whole(entry: object) -> object:
    return int(entry) if isinstance(entry, float) and entry.is_integer() and abs(entry) < 1e15 else entry


def packed_counts(scenario: Scenario) -> str:
    """Empty if it holds none."""
    counts = scenario.counts.model_dump(mode="json", exclude_defaults=True)
    return packing.tightly_packed(counts) if counts else ""


def with_weeks_unpacked(keys: Keys) -> Keys:
    """A key that stands in the link itself, as one added by hand does, overrides the one that was packed."""
    if not packing.is_tightly_packed(keys.get("fit", "")):
        return keys
    match files.read_json(packing.unpacked(keys["fit"])):
        case {"fit": dict(fit), "weeks": str(weeks), **added} if weeks.count("&") < limits.LINK_KEYS:
            packed = dict(pair.partition("=")[::2] for pair in weeks.split("&") if pair)
            return packed | keys | {"fit": json.dumps(fit | _unpacked_additions(added))}
    raise InputError(Fact("links.no-fit"))


def _unpacked_additions(added: Mapping[Any, Any]) -> dict[str, Any]:
    """They stay within the key of the fit, so that neither is read without the other."""
    try:
        return {
            "looking_back": [dict(zip(_WEEK, week, strict=True)) for week in added.get("back", ())],
            "expected": {key: dict(zip(_ESTIMATE, one, strict=True)) for key, one in added.get("expected", {}).items()},
        }
    except (AttributeError, TypeError, ValueError):
        raise InputError(Fact("links.no-fit")) from None


def _under(key: str, prefix: str) -> bool:
    return key == prefix or key.startswith(f"{prefix}.")


@lru_cache(maxsize=64)
def _preset_keys(preset: str | None) -> Mapping[str, str]:
    """All but `immune`, which the scenario takes from its preset only if the link gives no number in its place."""
    shipped = PRESETS[preset].scenario if preset and preset in PRESETS else {}
    return {key: text for key, text in _flattened(shipped) if key != "immune"}


def _flattened(entries: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, entry in entries.items():
        if key == "campaigns" and not prefix:
            yield key, notation.of_campaigns(entry)
        elif key == "options" and not prefix:
            yield from ((f"option.{number}", notation.of_option(option)) for number, option in enumerate(entry, 1))
        elif key in _LISTS and isinstance(entry, list):
            name, first = _LISTS[key]
            for number, item in enumerate(entry, first):
                yield from _flattened(item, f"{name}.{number}.")
        elif key in ("model", "fit") and isinstance(entry, Mapping) and not prefix:
            yield key, packing.packed(entry)
        elif isinstance(entry, Mapping):
            if key == "restart" and not entry:
                yield f"{prefix}restart", "empty"
            yield from _flattened(entry, f"{prefix}{key}.")
        elif prefix or key not in ("version", "preset"):
            yield prefix + key, entry if isinstance(entry, str) else digits.exact(entry)


def read(own: Keys, default: str) -> Scenario:
    """`default` is the preset of keys that name no setting."""
    preset = own.get("preset", None if "model" in own else default)
    cleared = [group for group in _CLEARABLE if own.get(group) == NONE]
    inherited = {k: v for k, v in _preset_keys(preset).items() if not any(_under(k, g) for g in cleared)}
    entries: dict[str, Any] = {"preset": preset, "initial": {}}
    items: dict[str, dict[int, dict[str, Any]]] = {short: {} for short, _ in _LISTS.values()}
    reasons: list[tuple[list[str], Fact | str]] = []
    for key, text in (inherited | own).items():
        try:
            if item := _ITEM_KEY.fullmatch(key):
                _put(items[item[1]].setdefault(int(item[2]), {}), item[3], text)
            elif option := _OPTION_KEY.fullmatch(key):
                items["option"][int(option[1])] = notation.read_option(text)
            elif key == "campaigns":
                entries[key] = notation.read_campaigns(text)
            elif key not in (*cleared, "reports"):
                _put(entries, key, text)
        except InputError as error:
            # A change with one date missing would be another change, not a part of this one.
            whole = item and item[1] == "change" and item[3] in ("start", "end")
            reasons.append(([k for k in own if _under(k, key.rpartition(".")[0])] if whole else [key], error.fact))
            if len(reasons) == limits.PROBLEMS:
                break
    if reasons:
        raise Rejected(reasons)
    if isinstance(fit := entries.get("fit"), dict):
        entries |= {name: fit.pop(name) for name in _OF_UPDATES if name in fit}
    counts = _counts(fit, own["reports"]) if "reports" in own else Counts()
    numbers = {name: sorted(items[short]) for name, (short, _) in _LISTS.items()}
    entries |= {name: [items[short][n] for n in numbers[name]] for name, (short, _) in _LISTS.items()}
    try:
        scenario = Scenario.from_dict(entries)
    except InputError as error:
        if preset and preset in PRESETS and own.get("model") in MODELS and own["model"] != PRESETS[preset].model:
            other = Fact("links.preset-of-other-model", preset=preset, model=PRESETS[preset].model)
            raise Rejected([(["model"], other)]) from None
        reasons = [(_culprits(problem, own, numbers), problem.fact) for problem in error.problems]
        # What no key explains is an entry missing from a link with no preset.
        if not any(keys for keys, _ in reasons):
            reasons = [(["model"] if "model" in own else list(own), reasons[0][1])]
        raise Rejected(reasons) from None
    return scenario.with_counts(counts) if "reports" in own else scenario


def _counts(fit: object, text: str) -> Counts:
    try:
        match fit, files.read_json(packing.unpacked(text)):
            case dict(), {"reports": _} | {"looked_back": _} as counts:
                return Counts.model_validate(counts)
        raise InputError(Fact("links.reports-without-fit"))
    except ValidationError as error:
        raise Rejected([(["reports"], problems_of(error)[0].fact)]) from None
    except InputError as error:
        raise Rejected([(["reports"], error.fact)]) from None


def _put(entries: dict[str, Any], key: str, text: str) -> None:
    group, _, name = key.partition(".")
    if name and group in ("initial", "parameters", "set", "reach", "scale", "restart"):
        read = typed.stored_people if group in ("initial", "restart") else typed.stored_number
        entries.setdefault(group, {})[name] = read(text)
    elif key in ("start", "end", "today"):
        entries[key] = typed.calendar_date(text)
    elif key == "population":
        entries[key] = typed.stored_people(text)
    elif key == "immune":
        entries[key] = typed.stored_share(text)
    elif key == "fit" or (key == "model" and packing.is_packed(text)):
        entries[key] = files.read_json(packing.unpacked(text))
    elif key in _TEXT:
        entries[key] = text
    elif (key, text) == ("restart", "empty"):
        entries.setdefault(key, {})
    else:
        raise InputError(Fact("links.incomplete-key"))


def _culprits(problem: Problem, own: Keys, numbers: Mapping[str, list[int]]) -> list[str]:
    """The link's keys behind the likeliest place to blame. An item that lacks its start goes whole."""
    places = [
        *problem.blame,
        *(("fit",) for place in problem.blame if place[0] in ("fit", *_OF_UPDATES)),
        *(place[:2] for place in problem.blame if place[0] in _LISTS and place[-1] == "start"),
    ]
    for prefix in (_key(place, numbers) for place in places):
        if found := [key for key in own if key.startswith(prefix) and _under(key, prefix)]:
            return found
    return []


def _key(place: Location, numbers: Mapping[str, list[int]]) -> str:
    head, *rest = place
    if head in ("campaigns", "fit", "options"):  # each has one key, or one for each option
        rest = rest[:1] if head == "options" else []
    if head in _LISTS:
        rest[:1] = [numbers[str(head)][int(index)] for index in rest[:1]]
        head = _LISTS[str(head)][0]
    return ".".join(map(str, (head, *rest)))
