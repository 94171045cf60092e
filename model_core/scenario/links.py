"""A scenario as the query of a link: `v=1&preset=us-2020&scale.psi=1.1`."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote, urlencode

from model_core import limits, packing
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.library.models import MODELS
from model_core.library.presets import ADDED_PRESETS, DEFAULT_PRESETS, PRESETS
from model_core.scenario import edits, link_keys, mending
from model_core.scenario.checked import Scenario
from model_core.scenario.link_keys import FITTED, Keys, to_keys
from model_core.scenario.schema import VERSION

OMITTED = "omitted"
"""The key of an address that stands in for a scenario too large for a link."""
_ATTEMPTS = 20
"""To read a link, each without the keys that spoiled the last."""
MENDED = Fact("links.mended")


@dataclass(frozen=True)
class Link:
    """What could be read from a link."""

    scenario: Scenario
    other: Keys
    """The keys that are not the scenario's: a page's view, or someone else's tracking."""
    problems: tuple[Fact, ...]
    has_scenario: bool = True
    """False if no key of the link is about a scenario, so that it opens a default."""
    is_first_visit: bool = False
    """True if it has no version either."""
    was_mended: bool = False


def query(keys: Mapping[str, str]) -> str:
    """Keys as a link spells them. Nothing here is escaped further by a browser.

    Two more characters are escaped: a last one that mail would leave out of the link, and the one after a % in a name
    or note, which would pass for an escape that had been encoded twice.
    """
    pairs = []
    for key, value in keys.items():
        pair = urlencode({key: value}, safe=",@:;", quote_via=quote)
        pairs.append(re.sub("(?<=%25)[0-9A-F](?=[0-9A-F])", _escaped, pair) if link_keys.is_scenario_key(key) else pair)
    return re.sub("[-.,:;@_~]$", _escaped, "&".join(pairs))


def _escaped(character: re.Match[str]) -> str:
    return f"%{ord(character[0]):02X}"


def to_query(scenario: Scenario, view: Mapping[str, str] | None = None, *, reports: bool = False) -> str:
    """Without the fit's weekly reports, unless they are asked for."""
    keys = to_keys(scenario, reports=reports) | dict(view or {})
    if packing.is_tightly_packed(keys.get("fit", "")):
        first, fit = {key: keys[key] for key in ("v", "preset") if key in keys}, keys.pop("fit")
        keys = first | {FITTED: "1"} | keys | {"fit": fit}
    return query(keys)


def check_length(link: str) -> str:
    if len(link) > limits.LINK_CHARACTERS:
        raise InputError(Fact("links.too-long", length=len(link), most=limits.LINK_CHARACTERS))
    return link


def from_query(text: str, view_keys: Collection[str] = mending.COMMAND_KEYS) -> Link:
    """Reads as much of a link as can be run, and says what was left out and why.

    `view_keys` are the other keys that the caller reads, so that one which is misspelt is not passed over.
    """
    if (count := text.count("&") + 1) > limits.LINK_KEYS:
        too_many = Fact("links.too-many-keys", count=count, most=limits.LINK_KEYS)
        return Link(link_keys.read({}, DEFAULT_PRESETS[1]), {}, (too_many, _stands_in(DEFAULT_PRESETS[1])))
    mended = mending.mended(text)
    problems = [*mending.problems(mended, view_keys)]
    keys: Keys = {}
    other: Keys = {}
    for key, value in mended.pairs:
        group = keys if link_keys.is_scenario_key(key) else other
        if group is keys and keys.get(key, value) != value:
            problems.append(Fact("links.twice", key=excerpt(key)))
        group[key] = value
    other.pop(FITTED, None)
    stated = other.pop("v", None)
    version, about_version = (1, []) if stated is None else _version(stated)
    problems += about_version
    problems += _bare_parameters(other)
    if other.pop(OMITTED, None) is not None:
        problems.append(Fact("links.omitted"))
    if stated is None and not keys:
        return Link(
            first_visit(),
            other,
            tuple(problems),
            has_scenario=False,
            is_first_visit=True,
            was_mended=mended.was_damaged,
        )
    scenario, unused = _as_much_as_runs(keys, DEFAULT_PRESETS[version])
    return Link(scenario, other, (*problems, *unused), has_scenario=bool(keys), was_mended=mended.was_damaged)


def _as_much_as_runs(given: Keys, default: str) -> tuple[Scenario, list[Fact]]:
    """The scenario, and a problem for each key that it had to do without."""
    problems = []
    try:
        keys = dict(link_keys.with_weeks_unpacked(given))
    except InputError as error:
        keys = {key: text for key, text in given.items() if key not in ("fit", "reports")}
        problems.append(Fact("links.fit-unused", reason=error.fact))
    if added := ADDED_PRESETS.get(keys.get("preset", "")):
        del keys["preset"]
        keys = {key: text for key, text in to_keys(Scenario.from_dict(added)).items() if key != "v"} | keys
    names_its_setting = bool(keys.keys() & {"preset", "model"})
    for _ in range(_ATTEMPTS):
        try:
            scenario = link_keys.read(keys, default)
            break
        except link_keys.Rejected as rejected:
            for culprits, reason in rejected.reasons:
                if dropped := [key for key in culprits if keys.pop(key, None) is not None]:
                    problems.append(Fact("links.unused", keys=_named(dropped), reason=reason))
    else:
        hopeless = Fact("links.hopeless")
        return link_keys.read({}, default), [hopeless, _stands_in(default), *problems]
    if names_its_setting and not keys.keys() & {"preset", "model"}:
        problems.append(_stands_in(default))
    return scenario, problems


@cache
def first_visit() -> Scenario:
    """What an address with no scenario opens: an example campaign is in force, so that every slider does something."""
    return edits.with_example_sliders(Scenario.from_dict({"preset": DEFAULT_PRESETS[VERSION]}))


def _stands_in(preset: str) -> Fact:
    return Fact("links.default-stands-in", name=PRESETS[preset].name)


def _named(keys: list[str]) -> list[Fact | str]:
    more = [Fact("links.more-keys", count=len(keys) - 4)] if keys[4:] else []
    return [*(key[:60] for key in keys[:4]), *more]


def _version(stated: str) -> tuple[int, list[Fact]]:
    """The version to read a link as, and what is wrong with its own."""
    if stated in map(str, DEFAULT_PRESETS):
        return int(stated), []
    if re.fullmatch(r"[0-9]{1,9}", stated) and int(stated) > VERSION:
        return VERSION, [Fact("links.newer", version=stated, newest=VERSION)]
    return 1, [Fact("links.no-version", given=excerpt(stated))]


def _bare_parameters(keys: Iterable[str]) -> Iterator[Fact]:
    for key in keys:
        if len(key) > 1 and any(key in model.parameters for model in MODELS.values()):
            yield Fact("links.bare-parameter", key=key)
