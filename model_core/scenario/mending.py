"""Undoes what mail and chat programs do to a link, and names the damage that cannot be undone."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from urllib.parse import unquote, unquote_plus

from model_core import packing
from model_core.errors import excerpt
from model_core.facts import Fact
from model_core.scenario import link_keys

Pairs = list[tuple[str, str]]

_GAP = r"[\s>\u00ad\u200b-\u200d\u2060\ufeff]"
"""What wrapping a line leaves behind, with the mark of a quoted reply."""
_ESCAPED_GAP = r"(?:\s|%20|%0[AD]|%09)"
_CLOSING = ").,;:!?>]}'\"*”’»"
_DATE = r"\d{4}-\d\d-\d\d"
_LOOKS = {"start": _DATE, "end": _DATE, "today": _DATE, "campaigns": ".*,", "fit": r"z3?\.|\{", "reports": r"z3\."}
"""Others' keys come close to these, as `state` and `campaign` do, so a near miss must have a value like theirs."""
_SHORTEST_VIEW_KEY = 4
"""Too many of others' keys are one slip away from a shorter one."""
CUT_SHORT = Fact("links.cut-short")
COMMAND_KEYS = ("budget", "chance.runs", "chance.seed")
"""The numbers of a view that commands read too."""


@dataclass(frozen=True)
class Mended:
    pairs: Pairs
    was_damaged: bool
    """Whether anything had to be put right."""
    is_shortened: bool
    """Whether it ends in an ellipsis or within an escape."""


def mended(query: str) -> Mended:
    """A link as epiheed writes it comes through unchanged."""
    query = query.strip().lstrip("?")
    text = with_plain_ampersands(_without_transport(query))
    pieces = _decoded_to_once([piece for piece in _without_closing_bracket(text).split("&") if piece])
    given = [(unquote_plus(key), unquote_plus(value)) for key, _, value in (piece.partition("=") for piece in pieces)]
    pairs = [_without_gaps(*pair) for pair in given]
    is_shortened = False
    if pairs and _is_never_prose(*pairs[-1]):
        key, value = pairs[-1]
        is_shortened = value.rstrip("])").endswith(("...", "…"))
        pairs[-1] = key, value.rstrip(_CLOSING)
    elif pairs and pairs[-1][1].startswith("{") and pairs[-1][0] in ("model", "fit"):
        pairs[-1] = pairs[-1][0], pairs[-1][1].rstrip(_CLOSING.replace("}", ""))
    elif pairs and _is_ours(pairs[-1][0]):
        is_shortened = bool(re.search("%(?:[0-9A-F]|[C-F][0-9A-F]%?|[EF][0-9A-F]%[89AB][0-9A-F]%?)$", text))
    was_damaged = pairs != given or pieces != [piece for piece in query.split("&") if piece]
    return Mended(pairs, was_damaged, is_shortened)


def without_stray_marks(value: str) -> str:
    """For the value of a view's key, once it has proved unreadable as it is."""
    return re.sub(_GAP, "", value).rstrip(_CLOSING)


def with_plain_ampersands(text: str) -> str:
    """HTML escapes them, at times repeatedly. It also takes `&not` and `&para` for the signs of those names."""
    text = re.sub(r"(^|&)(?:(?:amp|#0?38|#x26)(?:;|%3B))+", r"\1", text, flags=re.IGNORECASE)
    text = re.sub(r"(?:¬|%C2%AC)(?=e=)", "&not", text)
    return re.sub(r"(?:¶|%C2%B6)(?=meters\.\w+=)", "&para", text)


def _without_quoted_printable(text: str) -> str:
    """It writes = as =3D, and breaks a line after a bare =. Pasting turns that break into a space, or drops it."""
    pieces = text.split("&")
    if not ("=3D" in pieces[0] and all("=3D" in piece for piece in pieces[:-1] if piece)):
        # Only the soft breaks may be left. The = before a value is none.
        return "&".join(re.sub(r"=\r?\n", "", piece) if piece.count("=") > 1 else piece for piece in pieces)
    is_pasted = not re.search("=(?!3D|%20| )", text)
    soft_break = re.compile("=(?:%20| )" if is_pasted else r"=(?:\r?\n|%0D%0A|%0A)?")
    return "&".join("=".join(soft_break.sub("", part) for part in piece.split("=3D", 1)) for piece in pieces)


def _without_transport(text: str) -> str:
    """Without line breaks, gaps inside escapes, and any further encoding of the query as a whole."""
    text = re.sub(r"[\r\n]+[> \t]*", "", _without_quoted_printable(text))
    text = re.sub(f"%{_ESCAPED_GAP}*([0-9A-F]){_ESCAPED_GAP}*([0-9A-F])", r"%\1\2", text)
    for _ in range(3):
        first, mark, rest = text.partition("&")
        if not re.match(r"(?:%3F)?[\w.]+%(?:25)*3D|(?:v|preset)=[\w-]+%(?:25)*26", first, re.IGNORECASE):
            break
        text = unquote(first.removesuffix("=")).lstrip("?") + mark + rest
    return text


def _without_closing_bracket(text: str) -> str:
    """One that closes around the link, and whatever follows it. A name or note keeps those that it opened."""
    last = text.rpartition("&")[2]
    closing = re.search(r"[)\]>][.,;:!?]{0,3}$", last)
    if closing and last.partition("=")[0] in link_keys.PROSE and not re.search(r"[(\[<]|%28|%5B|%3C", last):
        return text.removesuffix(closing[0])
    return text


def _decoded_to_once(pieces: list[str]) -> list[str]:
    """Values were encoded twice if the scenario's escapes are all escaped again, apart from those of the notation."""
    for _ in range(3):
        own = "&".join(piece for piece in pieces if link_keys.is_scenario_key(piece.partition("=")[0]))
        is_twice = re.search("%25[0-9A-F]{2}", own) and not re.search("%(?!25[0-9A-F]{2}|2C|3A|3B|40)", own)
        if not is_twice or "\ufffd" in unquote(unquote(own)):
            break
        pieces = [re.sub("%25(?=[0-9A-F]{2})", "%", piece) for piece in pieces]
    return pieces


def _without_gaps(key: str, value: str) -> tuple[str, str]:
    key = re.sub(_GAP, "", key)
    if not _is_never_prose(key, value):
        return key, value
    name, mark, rest = value.rpartition("@") if key.startswith("option.") else ("", "", value)
    return key, name + mark + re.sub(_GAP, "", rest)


def _is_ours(key: str) -> bool:
    return key in ("v", link_keys.FITTED, *COMMAND_KEYS) or link_keys.is_scenario_key(key)


def _is_never_prose(key: str, value: str) -> bool:
    """Whether the value is a number, a date, an id, notation or packed text. An option's ends in notation."""
    return _is_ours(key) and key not in link_keys.PROSE and not value.startswith("{")


def problems(found: Mended, view_keys: Collection[str]) -> Iterator[Fact]:
    """What shows that a link is not whole, and each key that nobody reads but that was most likely one of ours."""
    keys, known = dict(found.pairs), [*link_keys.SINGLE, link_keys.FITTED]
    known += [key for key in view_keys if len(key) >= _SHORTEST_VIEW_KEY]
    strangers = {key: value for key, value in keys.items() if not (_is_ours(key) or key in view_keys)}
    last = found.pairs[-1][0] if found.pairs[1:] else ""
    stops_in_a_key = strangers.get(last) == "" and any(name.startswith(last) for name in (*known, *link_keys.GROUPS))
    lacks_its_fit = link_keys.FITTED in keys and not packing.is_tightly_packed(keys.get("fit", ""))
    if found.is_shortened or stops_in_a_key or lacks_its_fit or keys.get("fit") == "":
        yield CUT_SHORT
    for key, value in strangers.items():
        if not (stops_in_a_key and key == last) and (meant := next(_meant(key, value, known), None)):
            yield Fact("links.misspelt", key=excerpt(key), meant=excerpt(meant))


def _meant(key: str, value: str, known: Collection[str]) -> Iterator[str]:
    head, dot, rest = key.partition(".")
    yield from (name for name in known if _is_near(key, name) and re.match(_LOOKS.get(name, ""), value))
    if dot and (head != "chance" or rest[:1].isdigit()):  # a view's keys, which are one letter from a change's
        yield from (f"{group}.{rest}" for group in link_keys.GROUPS if _is_near(head, group))
    for group in link_keys.GROUPS:  # whose dot is lost, or has become another sign
        if run_on := re.fullmatch(rf"{group}(?:[^\w.]|[a-z]?(?=\d))(.+)", key):
            yield f"{group}.{run_on[1]}"
    if "=" in value and _is_ours(whole := key + value.partition("=")[0]):  # a soft line break whose line was joined
        yield whole
    yield from (
        f"{name}={key.removeprefix(name)}" for name in known if re.match(rf"{re.escape(name)}\d", key) and not value
    )


def _is_near(key: str, name: str) -> bool:
    """Whether they are the same but for capitals and one letter that is lost, added, changed or moved."""

    def less_a_letter(word: str) -> set[str]:
        return {word[:place] + word[place + 1 :] for place in range(len(word) + 1)}

    return abs(len(key) - len(name)) <= 1 and bool(less_a_letter(key.lower()) & less_a_letter(name))
