"""A link that mail has damaged gives the scenario that was sent, or else a problem."""

import html
import quopri
import random
import re
import textwrap
import zlib
from base64 import urlsafe_b64encode
from urllib.parse import quote

import pytest

from model_core import packing
from model_core.errors import InputError
from model_core.scenario.links import from_query, to_query
from model_core.scenario.sources import MendedLink, load
from tests.promises.test_version_1 import FIXTURES

SENT = load(FIXTURES / "reports-3.json").without_counts
VIEW = {"budget": "250000"}
LINK = to_query(SENT, VIEW)
PLAIN = "v=2&preset=measles&name=Gaines%20County&population=21492&scale.psi=1.5"


def test_a_fit_with_a_track_record_a_warning_and_five_options_fits_2000_characters_with_room_to_spare():
    assert (len(SENT.fit.series), len(SENT.options)) == (2, 5)
    assert SENT.fit.warnings
    assert SENT.fit.track_record.trials
    assert len(f"http://127.0.0.1:8050/?{to_query(SENT.replace(note=''), VIEW)}") <= 1750


def test_all_but_the_fit_and_its_weeks_stays_readable_and_the_fit_is_letters_and_digits():
    assert "&population=500000&" in LINK
    assert "&option.2=Local%20radio@alpha,media,0.8,2025-07-07,2025-08-31,cost:0.05," in LINK
    assert re.search(r"&fit=z3\.[A-Za-z0-9]+$", LINK)
    assert not from_query(LINK).was_mended


def test_a_key_that_is_added_by_hand_overrides_the_packed_one():
    link = from_query(f"{LINK}&initial.E=7")
    assert (link.scenario.initial["E"], link.problems, link.scenario.valid_fit) == (7, (), None)


def values_again(link):
    pairs = (pair.split("=") for pair in link.split("&"))
    return "&".join(f"{key}={quote(value, safe='')}" for key, value in pairs)


def printable(link):
    return quopri.encodestring(link.encode()).decode()


WHOLE = {
    "encoded twice": lambda link: quote(link, safe=""),
    "encoded three times": lambda link: quote(quote(link, safe=""), safe=""),
    "encoded twice after the first =": lambda link: link[:2] + quote(link[2:], safe=""),
    "encoded twice and tracked": lambda link: quote(link, safe="") + "&utm_source=mail",
    "values encoded twice": values_again,
    "percent signs encoded twice": lambda link: link.replace("%", "%25"),
    "HTML": html.escape,
    "HTML three times": lambda link: html.escape(html.escape(html.escape(link))),
    "HTML with an escaped semicolon": lambda link: link.replace("&", "&amp%3B"),
    "HTML by number": lambda link: link.replace("&", "&#38;"),
    "HTML, encoded twice": lambda link: quote(html.escape(link), safe=""),
    "encoded twice, in HTML": lambda link: values_again(link).replace("&", "&amp;"),
    "quoted-printable": printable,
    "quoted-printable HTML": lambda link: printable(html.escape(link)),
    "quoted-printable, joined": lambda link: printable(link).replace("\n", ""),
    "quoted-printable, pasted": lambda link: printable(link).replace("\n", "%20"),
    "a quoted reply": lambda link: "\r\n> ".join(textwrap.wrap(link, 30)),
    **{f"followed by {end}": lambda link, end=end: link + end for end in (".", ").", ">", "%3E", ",", "]", "%22!")},
}


@pytest.mark.parametrize("sent", [LINK, PLAIN], ids=["fitted", "plain"])
@pytest.mark.parametrize("damage", WHOLE)
def test_what_mail_does_to_a_whole_link_is_mended_and_said(damage, sent):
    link, whole = from_query(WHOLE[damage](sent)), from_query(sent)
    assert (link.scenario, link.problems, link.was_mended) == (whole.scenario, (), True)
    assert link.other.get("budget") == whole.other.get("budget")


def test_keys_that_html_took_for_signs_are_mended():
    sent = f"{PLAIN}&note=Wait&parameters.nu=0.02"
    assert from_query(html.unescape(sent)).scenario == from_query(sent).scenario


def places(count, seed):
    """Some of the readable part and some of the packed, apart from the inside of the names and the note."""
    prose = [match.span(1) for match in re.finditer(r"&(?:name|note|option\.\d)=([^&@]*)", LINK)]
    free = [place for place in range(1, len(LINK)) if not any(start <= place <= end for start, end in prose)]
    return random.Random(seed).sample(free, count)


@pytest.mark.parametrize("gap", [" ", "%20", "+", "%0D%0A", "%C2%A0", "%E2%80%8B"])
def test_a_space_at_any_place_outside_the_names_is_mended(gap):
    for place in places(60, seed=gap):
        link = from_query(LINK[:place] + gap + LINK[place:])
        assert (link.scenario, link.other, link.problems, link.was_mended) == (SENT, VIEW, (), True), place


@pytest.mark.parametrize("gap", ["\n", "\r\n", "=\r\n", "\n> "])
def test_a_line_break_at_any_place_gives_the_same_scenario_or_a_problem(gap):
    for place in random.Random(gap).sample(range(1, len(LINK)), 60):
        link = from_query(LINK[:place] + gap + LINK[place:])
        assert link.problems or (link.scenario, link.other) == (SENT, VIEW), place


def test_a_fitted_link_that_is_cut_at_any_place_after_its_preset_says_so():
    first = len("v=3&preset=covid-19&f")
    for place in [*range(first, first + 12), *random.Random(1).sample(range(first, len(LINK) - 1), 100)]:
        assert "cut short" in " ".join(map(str, from_query(LINK[:place]).problems)), place


def test_a_letter_that_is_lost_or_changed_in_a_key_or_the_packed_text_is_never_passed_over():
    keys = [place for match in re.finditer("(?<=&)[^=]+", LINK) for place in range(*match.span())]
    chance = random.Random(2)
    for place in [*chance.sample(keys, 60), *chance.sample(range(LINK.index("z3."), len(LINK)), 40)]:
        link = from_query(LINK[:place] + chance.choice(["", "q"]) + LINK[place + 1 :])
        assert link.problems or (link.scenario, link.other) == (SENT, VIEW), place


@pytest.mark.parametrize("end", ["&popu", "&scale", "&name=Gaines%2", "&name=Caf%C3", "&population=214…", "&today="])
def test_a_plain_link_that_is_cut_where_that_shows_has_a_problem(end):
    assert from_query(f"v=2&preset=measles{end}").problems


@pytest.mark.parametrize(
    ("pair", "meant"),
    [
        ("popluation=21492", "population"),
        ("Population=21492", "population"),
        ("popul=ation=21492", "population"),
        ("population21492", "population=21492"),
        ("ned=2027-05-01", "end"),
        ("scael.psi=2", "scale.psi"),
        ("set-psi=2", "set.psi"),
        ("option1=A@psi", "option.1"),
        ("campaign=psi,visits", "campaigns"),
        ("budgte=100", "budget"),
    ],
)
def test_a_near_miss_of_a_key_is_named_with_what_it_may_have_been(pair, meant):
    (problem,) = map(str, from_query(f"v=2&{pair}&preset=measles").problems)
    assert f"Did you mean “{meant}”?" in problem


def test_others_tracking_keys_pass_in_silence():
    theirs = "utm_source=a%20b&utm_campaign=x%2520y&fbclid=Iw-_.&mc_eid=9&eid=7&state=on&campaign=spring&ref&si=a..."
    link = from_query(f"{PLAIN}&{theirs}")
    assert (link.scenario, link.problems, link.was_mended) == (from_query(PLAIN).scenario, (), False)


@pytest.mark.parametrize(
    "text", ["a  b ", "Do it (now).", "50%20off", "3D", "a&amp;b", "x=\ny", "Wait…", "end_", "¬e="]
)
def test_a_name_or_a_note_that_looks_like_damage_stays_as_it_is_and_no_link_ends_in_a_sign(text):
    for sent in (load("measles").replace(name=text), load("measles").replace(note=text)):
        link = from_query(query := to_query(sent))
        assert (link.scenario, link.problems, link.was_mended) == (sent, (), False)
        assert query[-1].isalnum()


def test_a_packed_model_never_ends_in_a_sign():
    for number in range(300):
        assert packing.packed({"title": "x" * 400, "number": number**3})[-1].isalnum()


def test_packed_text_that_would_swell_without_end_is_refused():
    letters = urlsafe_b64encode(zlib.compress(b" " * 2**26)).decode().rstrip("=")
    text = letters.replace("Z", "Z0").replace("-", "Z1").replace("_", "Z2")
    assert len(packing.unpacked(f"z3.{text}")) == 2**20 + 1
    assert "larger than 1 MiB" in str(from_query(f"v=3&preset=measles&fit=z3.{text}").problems[0])


@pytest.mark.parametrize(
    "text",
    [
        f"<http://host/?{PLAIN}>",
        f"http://host/?{PLAIN.replace('popul', 'popul%20')}",
        quote(PLAIN, safe=""),
        quote(f"http://host/?{PLAIN.replace('popul', 'popul%20')}", safe=""),
        f"http://host/?{PLAIN.replace('&', '&#38;')}",
    ],
)
def test_a_program_gets_the_mended_scenario_with_a_warning(text):
    with pytest.warns(MendedLink):
        assert load(text).population == 21492


def test_a_program_is_refused_a_link_that_cannot_be_mended():
    with pytest.raises(InputError, match="cut short"):
        load(f"http://host/?{LINK[:-40]}")
