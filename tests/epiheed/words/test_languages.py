"""Numbers, dates, lists and plurals in French and Spanish, as they are shown and as they are typed."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiheed.words import formatting
from epiheed.words.language import named, speaking
from model_core import typed
from model_core.errors import InputError
from model_core.facts import Fact

SHOWN = [
    (lambda: formatting.significant(286_429), "286,000", "286 000", "286 000"),
    (lambda: formatting.significant(-0.027912), "−0.0279", "−0,0279", "−0,0279"),
    (lambda: formatting.whole(21_492), "21,492", "21 492", "21 492"),
    (lambda: formatting.signed_percent(-0.038), "−3.8%", "−3,8 %", "−3,8 %"),
    (lambda: formatting.percent(0.0001), "<0.1%", "<0,1 %", "<0,1 %"),
    (lambda: formatting.reproduction_number(1.5), "1.50", "1,50", "1,50"),
    (lambda: formatting.day(date(2025, 8, 1)), "1 Aug 2025", "1er août 2025", "1 ago 2025"),
    (lambda: formatting.day(date(2025, 2, 28), year=False), "28 Feb", "28 févr.", "28 feb"),
    (lambda: formatting.listed("ABC"), "A, B and C", "A, B et C", "A, B y C"),
    (lambda: formatting.listed(["A", "I"]), "A and I", "A et I", "A e I"),
    (lambda: formatting.quoted("x"), "“x”", "« x »", "«x»"),
    (lambda: formatting.counted("0", "days"), "0 days", "0 jour", "0 días"),
    (lambda: formatting.counted(formatting.people(1.2), "days"), "1 day", "1 jour", "1 día"),
    (lambda: formatting.counted(formatting.general(1.5), "days"), "1.5 days", "1,5 jour", "1,5 días"),
    (lambda: formatting.counted(formatting.whole(1001), "deaths"), "1,001 deaths", "1 001 décès", "1 001 defunciones"),
    (lambda: formatting.counted("2", "lost goats"), "2 lost goats", "2 lost goats", "2 lost goats"),
]


@pytest.mark.parametrize(("shown", "english", "french", "spanish"), SHOWN)
def test_a_figure_follows_the_language_even_once_it_has_been_cached_in_another(shown, english, french, spanish):
    for code, expected in (("fr", french), ("en", english), ("es", spanish), ("fr", french)):
        with speaking(named(code)):
            assert " ".join(shown().split()) == expected


@pytest.mark.parametrize("code", ["en", "fr", "es"])
@pytest.mark.parametrize(
    ("read", "text", "meant"),
    [
        (typed.number, "0,5", 0.5),
        (typed.number, "0.5", 0.5),
        (typed.number, "1.125", 1.125),
        (typed.number, "21 492", 21_492),
        (typed.share, "12,5\xa0%", 0.125),
        (typed.people, "21 492", 21_492),
        (typed.people, "21\u202f492", 21_492),
        (typed.people, "1.234.567", 1_234_567),
        (typed.people, "1,234,567", 1_234_567),
        (typed.money, "1 234,50\xa0€", 1234.5),
        (typed.money, "$1.234,50", 1234.5),
        (typed.money, "1,234.50", 1234.5),
        (lambda text: typed.whole_number(text, 1, 9999), "2 000", 2000),
        (typed.stored_people, "21,492", 21_492),
        (typed.stored_money, "1,500", 1500),
        (typed.stored_number, "1.500", 1.5),
    ],
)
def test_what_has_one_meaning_is_read_alike_in_every_language(code, read, text, meant):
    with speaking(named(code)):
        assert read(text) == meant


@pytest.mark.parametrize("code", ["fr", "es"])
@pytest.mark.parametrize(
    ("read", "text", "fraction"),
    [
        (typed.people, "21,492", 21.492),
        (typed.people, "21.492", 21.492),
        (typed.money, "1,500", 1.5),
        (typed.number, "1.500", 1.5),
    ],
)
def test_what_could_be_thousands_or_a_fraction_is_asked_about_and_both_answers_are_taken(code, read, text, fraction):
    with speaking(named(code)):
        with pytest.raises(InputError) as refusal:
            read(text)
        offered = refusal.value.problems[0].fact.values
        assert (read(offered["thousands"]), read(offered["fraction"])) == (round(1000 * fraction), fraction)


@given(st.floats(0, 1e9) | st.integers(0, 10**6).map(lambda n: n / 1000), st.sampled_from(["fr", "es"]))
def test_a_box_reads_back_the_number_that_it_shows(value, code):
    with speaking(named(code)):
        assert typed.number(formatting.in_box(value)) == typed.people(formatting.in_box(value)) == value


def test_a_stored_refusal_is_worded_for_whoever_reads_it():
    with pytest.raises(InputError) as refusal:
        typed.whole_number("x9", 1, 5)
    stored = json.loads(json.dumps(refusal.value.fact.stored()))
    with speaking(named("es")):
        assert str(Fact.of(stored)).startswith("«x9» no es un número.")
    assert str(Fact.of(stored)) == refusal.value.args[0] == "“x9” is not a number. Write it like 5."


@pytest.mark.parametrize(
    "stored", [{"code": "os.path", "values": {}}, {"code": "typed.no-date", "values": {}}, 3, [], {}]
)
def test_a_damaged_record_is_no_fact(stored):
    with pytest.raises(ValueError, match="not a fact"):
        Fact.of(stored)


def test_readers_who_are_answered_at_the_same_time_each_keep_their_language():
    together = Barrier(3)

    def answer(code):
        with speaking(named(code)):
            together.wait(timeout=30)
            return formatting.day(date(2025, 8, 2))

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(answer, ("en", "fr", "es"))) == ["2 Aug 2025", "2 août 2025", "2 ago 2025"]
