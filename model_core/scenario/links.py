"""A scenario as the query of a link: `v=1&preset=us-2020&scale.psi=1.1`.

Each entry of the file has one key, and a link holds only those that differ from its preset's.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

from model_core import formatting, limits, packing, typed
from model_core.errors import InputError, Location, Problem, quoted
from model_core.library.models import MODELS
from model_core.library.presets import ADDED_PRESETS, DEFAULT_PRESETS, PRESETS
from model_core.scenario import edits, files, notation
from model_core.scenario.checked import Scenario
from model_core.scenario.schema import VERSION

Keys = dict[str, str]

NONE = "none"
"""`initial=none` and `phase=none` clear the preset's entries, which other keys only add to or replace."""
OMITTED = "omitted"
"""The key of an address that stands in for a scenario too large for a link."""
_ATTEMPTS = 20
"""To read a link, each without the keys that spoiled the last."""
_CLEARABLE = ("initial", "phase")
_LISTS = {"phases": ("phase", 2), "changes": ("change", 1), "options": ("option", 1)}
"""A list's name in links, and its first number: the setting's own values are phase 1."""
_TEXT = ("preset", "model", "name", "note")
_SCENARIO_KEY = re.compile(
    r"(preset|model|name|note|start|end|today|population|immune|fit|campaigns)"
    r"|(initial|parameters|set|scale|phase|change|option)(\..*)?",
    re.DOTALL,
)
_ITEM_KEY = re.compile(r"(phase|change)\.([1-9][0-9]{0,2})\.(.+)", re.DOTALL)
_OPTION_KEY = re.compile(r"option\.([1-9][0-9]{0,2})")


@dataclass(frozen=True)
class Link:
    """What could be read from a link."""

    scenario: Scenario
    other: Keys
    """The keys that are not the scenario's: a page's view, or someone else's tracking."""
    problems: tuple[str, ...]
    has_scenario: bool = True
    """False if no key of the link is about a scenario, so that it opens a default."""
    is_first_visit: bool = False
    """True if it has no version either."""


def query(keys: Mapping[str, str]) -> str:
    """Keys as a link spells them. Nothing here is escaped further by a browser."""
    return urlencode(keys, safe=",@:;", quote_via=quote)


def own_entries(scenario: Scenario) -> dict[str, Any]:
    """Those of its file that its preset would not give anyway, which are all that a link needs."""
    shipped = _shipped(scenario)
    differing = {key: entry for key, entry in scenario.to_dict().items() if entry != shipped.get(key)}
    return {key: entry for key, entry in differing.items() if key in shipped or entry not in ({}, [], "")}


def _shipped(scenario: Scenario) -> Mapping[str, Any]:
    return PRESETS[scenario.preset].scenario if scenario.preset else {}


def to_keys(scenario: Scenario) -> Keys:
    shipped, entries = _shipped(scenario), own_entries(scenario)
    keys, base = dict(_flattened(entries)), dict(_flattened({key: shipped[key] for key in entries.keys() & shipped}))
    cleared = {group: NONE for group in _CLEARABLE if any(_under(k, group) and k not in keys for k in base)}
    own = {
        key: text
        for key, text in keys.items()
        if text != base.get(key, "") or any(_under(key, group) for group in cleared)
    }
    return {"v": str(scenario.version), **({"preset": scenario.preset} if scenario.preset else {}), **cleared, **own}


def to_query(scenario: Scenario, view: Mapping[str, str] | None = None) -> str:
    return query({**to_keys(scenario), **(view or {})})


def check_length(link: str) -> str:
    if len(link) > limits.LINK_CHARACTERS:
        raise InputError(
            f"The link is {len(link):,} characters long; the limit is {limits.LINK_CHARACTERS:,}. "
            "Share this scenario as a file."
        )
    return link


def from_query(text: str) -> Link:
    """Reads as much of a link as can be run, and says what was left out and why."""
    if (count := text.count("&") + 1) > limits.LINK_KEYS:
        too_many = f"The link has {count:,} keys; the limit is {limits.LINK_KEYS:,}."
        return Link(_read({}, DEFAULT_PRESETS[1]), {}, (too_many, _stands_in(DEFAULT_PRESETS[1])))
    problems: list[str] = []
    keys: Keys = {}
    other: Keys = {}
    for key, value in parse_qsl(text.lstrip("?").replace("&amp;", "&"), keep_blank_values=True):
        group = keys if _SCENARIO_KEY.fullmatch(key) else other
        if group is keys and keys.get(key, value) != value:
            problems.append(f"The link gives {quoted(key)} twice; the last one is used.")
        group[key] = value
    stated = other.pop("v", None)
    version, about_version = (1, []) if stated is None else _version(stated)
    problems += about_version
    problems += _bare_parameters(other)
    if other.pop(OMITTED, None) is not None:
        problems.append("This address does not hold its scenario, which was too large for a link. Ask for the file.")
    if stated is None and not keys:
        return Link(first_visit(), other, tuple(problems), has_scenario=False, is_first_visit=True)
    if added := ADDED_PRESETS.get(keys.get("preset", "")):
        del keys["preset"]
        keys = {key: text for key, text in to_keys(Scenario.from_dict(added)).items() if key != "v"} | keys
    default = DEFAULT_PRESETS[version]
    has_scenario, names_its_setting = bool(keys), bool(keys.keys() & {"preset", "model"})
    for _ in range(_ATTEMPTS):
        try:
            scenario = _read(keys, default)
            break
        except _Rejected as rejected:
            for culprits, message in rejected.reasons:
                if dropped := [key for key in culprits if keys.pop(key, None) is not None]:
                    problems.append(f"The link's {_named(dropped)} could not be used. {message}")
    else:
        hopeless = "The link has too many faults to be read in part."
        return Link(_read({}, default), other, (hopeless, _stands_in(default), *problems))
    if names_its_setting and not keys.keys() & {"preset", "model"}:
        problems.append(_stands_in(default))
    return Link(scenario, other, tuple(problems), has_scenario)


@cache
def first_visit() -> Scenario:
    """What an address with no scenario opens: an example campaign is in force, so that every slider does something."""
    return edits.with_example_sliders(Scenario.from_dict({"preset": DEFAULT_PRESETS[VERSION]}))


def _stands_in(preset: str) -> str:
    return f"The default setting, {PRESETS[preset].name}, stands in for the link's own."


class _Rejected(Exception):
    """The keys to do without, each set of them with the reason."""

    def __init__(self, reasons: list[tuple[list[str], str]]) -> None:
        self.reasons = reasons


def _named(keys: list[str]) -> str:
    return formatting.listed([key[:60] for key in keys[:4]] + ([f"{len(keys) - 4} more"] if keys[4:] else []))


def _version(stated: str) -> tuple[int, list[str]]:
    """The version to read a link as, and what is wrong with its own."""
    if stated in map(str, DEFAULT_PRESETS):
        return int(stated), []
    if re.fullmatch(r"[0-9]{1,9}", stated) and int(stated) > VERSION:
        return VERSION, [
            f"This link is from a newer epiheed (v={stated}); this one reads up to v={VERSION}. "
            "Parts of the scenario may be missing: update epiheed to be sure."
        ]
    return 1, [f"The link's v is {quoted(stated)}, which is no version of epiheed's links. It was read as v=1."]


def _bare_parameters(keys: Iterable[str]) -> Iterator[str]:
    for key in keys:
        if len(key) > 1 and any(key in model.parameters for model in MODELS.values()):
            yield f"The link's {key} could not be used. Write set.{key} for a value, or scale.{key} for a factor."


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
        elif key == "model" and isinstance(entry, Mapping) and not prefix:
            yield key, packing.packed(entry)
        elif key == "fit" and isinstance(entry, Mapping) and not prefix:
            if isinstance(entries.get("model"), Mapping):  # which leaves little room
                yield key, packing.packed(entry)
            else:
                yield key, json.dumps(entry, ensure_ascii=False, separators=(",", ":"))
        elif isinstance(entry, Mapping):
            if key == "restart" and not entry:
                yield f"{prefix}restart", "empty"
            yield from _flattened(entry, f"{prefix}{key}.")
        elif prefix or key not in ("version", "preset"):
            yield prefix + key, entry if isinstance(entry, str) else formatting.exact(entry)


def _read(own: Keys, default: str) -> Scenario:
    preset = own.get("preset", None if "model" in own else default)
    cleared = [group for group in _CLEARABLE if own.get(group) == NONE]
    inherited = {k: v for k, v in _preset_keys(preset).items() if not any(_under(k, g) for g in cleared)}
    entries: dict[str, Any] = {"preset": preset, "initial": {}}
    items: dict[str, dict[int, dict[str, Any]]] = {short: {} for short, _ in _LISTS.values()}
    reasons = []
    for key, text in (inherited | own).items():
        try:
            if item := _ITEM_KEY.fullmatch(key):
                _put(items[item[1]].setdefault(int(item[2]), {}), item[3], text)
            elif option := _OPTION_KEY.fullmatch(key):
                items["option"][int(option[1])] = notation.read_option(text)
            elif key == "campaigns":
                entries[key] = notation.read_campaigns(text)
            elif key not in cleared:
                _put(entries, key, text)
        except InputError as error:
            # A change with one date missing would be another change, not a part of this one.
            whole = item and item[1] == "change" and item[3] in ("start", "end")
            reasons.append(([k for k in own if _under(k, key.rpartition(".")[0])] if whole else [key], str(error)))
            if len(reasons) == limits.PROBLEMS:
                break
    if reasons:
        raise _Rejected(reasons)
    numbers = {name: sorted(items[short]) for name, (short, _) in _LISTS.items()}
    entries |= {name: [items[short][n] for n in numbers[name]] for name, (short, _) in _LISTS.items()}
    try:
        return Scenario.from_dict(entries)
    except InputError as error:
        if preset and preset in PRESETS and own.get("model") in MODELS and own["model"] != PRESETS[preset].model:
            raise _Rejected([(["model"], f"The preset {preset} is for the {PRESETS[preset].model} model.")]) from None
        reasons = [(_culprits(problem, own, numbers), problem.message) for problem in error.problems]
        # What no key explains is an entry missing from a link with no preset.
        if not any(keys for keys, _ in reasons):
            reasons = [(["model"] if "model" in own else list(own), reasons[0][1])]
        raise _Rejected(reasons) from None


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
        raise InputError("It is not a complete key; one example is scale.psi=1.1.")


def _culprits(problem: Problem, own: Keys, numbers: Mapping[str, list[int]]) -> list[str]:
    """The link's keys behind the likeliest place to blame. An item that lacks its start goes whole."""
    places = [
        *problem.blame,
        *(place[:2] for place in problem.blame if place[0] in _LISTS and place[-1] == "start"),
    ]
    for prefix in (_key(place, numbers) for place in places):
        if found := [key for key in own if key.startswith(prefix) and _under(key, prefix)]:
            return found
    return []


def _key(place: Location, numbers: Mapping[str, list[int]]) -> str:
    head, *rest = place
    if head in ("campaigns", "options"):  # one key holds all of the first, and one each of the second
        rest = rest[:1] if head == "options" else []
    if head in _LISTS:
        rest[:1] = [numbers[str(head)][int(index)] for index in rest[:1]]
        head = _LISTS[str(head)][0]
    return ".".join(map(str, (head, *rest)))
