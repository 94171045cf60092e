"""Campaigns as a link spells them: `psi,visits,0.5,2027-02-08,2027-03-21,cost:1.2`, with `;` between two.

An option has its name in front: `Radio@psi,media,0.8,2027-02-08,2027-03-21`.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from model_core import digits, typed
from model_core.errors import InputError, about, excerpt, unknown
from model_core.facts import Fact

_IN_ORDER = ("lever", "channel", "audience", "start", "end")
_BY_NAME = ("cost", "dose_cost", "fixed_cost", "most", "moved")
_EXAMPLE = "psi,visits,0.5,2027-02-08,2027-03-21,cost:1.2"

CampaignEntries = Mapping[str, Any]


def of_campaigns(campaigns: Sequence[CampaignEntries]) -> str:
    return ";".join(map(_of_campaign, campaigns))


def of_option(option: Mapping[str, Any]) -> str:
    return f"{option['name']}@{of_campaigns(option['campaigns'])}"


def _of_campaign(campaign: CampaignEntries) -> str:
    texts = {name: entry if isinstance(entry, str) else digits.exact(entry) for name, entry in campaign.items()}
    return ",".join([*(texts[name] for name in _IN_ORDER), *(f"{n}:{texts[n]}" for n in _BY_NAME if n in texts)])


def read_campaigns(text: str) -> list[CampaignEntries]:
    return [_read_campaign(one) for one in text.split(";") if one.strip()]


def read_option(text: str) -> dict[str, Any]:
    name, mark, campaigns = text.rpartition("@")
    if not mark:
        raise InputError(Fact("links.option-without-name", example=_EXAMPLE))
    return {"name": name, "campaigns": read_campaigns(campaigns)}


def _read_campaign(text: str) -> CampaignEntries:
    pieces = [piece.strip() for piece in text.split(",")]
    if len(pieces) < len(_IN_ORDER):
        raise InputError(Fact("links.no-campaign", given=excerpt(text), example=_EXAMPLE))
    entries: dict[str, Any] = dict(zip(_IN_ORDER, pieces, strict=False))
    for piece in pieces[len(_IN_ORDER) :]:
        name, _, entry = piece.partition(":")
        if name not in _BY_NAME:
            raise InputError(unknown(Fact("links.an-entry"), name, _BY_NAME))
        if name in entries:
            raise InputError(Fact("links.entry-twice", entry=name))
        entries[name] = entry
    for name in (name for name in ("audience", *_BY_NAME) if name in entries):
        with about(Fact("links.its-entry", entry=name)):
            read = typed.stored_number if name.endswith("cost") else typed.stored_share
            entries[name] = read(entries[name])
    return entries
