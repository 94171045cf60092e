import tomllib

import pytest

from model_core.errors import InputError
from model_core.library.models import DOCUMENTS
from model_core.toml import reading, writing
from model_core.toml.lines import lines_of

AWKWARD = '''# [not] = "a table"
text = """two
lines with [[flows]], a # and "quotes\""""
"a.b" = 'c # d'
list = [  # of [things]
  1979-05-27 07:32:00,
  { x = [1.5, { y = "}" }], z.w = -2e-3 },

  [],
]
[[flows]]
[[flows]]
rate = "]"
[flows.more]
n = 1
[ outer . "in ner" ]
last = true'''


def test_each_entry_is_found_on_its_line():
    expected = {
        ("text",): 2,
        ("a.b",): 4,
        ("list", 0): 6,
        ("list", 1, "x", 1, "y"): 7,
        ("list", 1, "z", "w"): 7,
        ("list", 2): 9,
        ("flows", 0): 11,
        ("flows", 1, "rate"): 13,
        ("flows", 1, "more", "n"): 15,
        ("outer", "in ner", "last"): 17,
    }
    assert tomllib.loads(AWKWARD)["flows"][1]["more"] == {"n": 1}
    assert expected.items() <= lines_of(AWKWARD).items()


def places(entry, place=()):
    inner = entry.items() if isinstance(entry, dict) else enumerate(entry) if isinstance(entry, list) else ()
    return {found for key, item in inner for found in {(*place, key), *places(item, (*place, key))}}


@pytest.mark.parametrize("text", [AWKWARD, *DOCUMENTS.values()], ids=lambda text: text[:20])
def test_the_lines_cover_just_what_tomllib_reads_and_entries_survive_being_written(text):
    entries = reading.entries_of(text)
    assert lines_of(text).keys() == places(entries)
    assert tomllib.loads(writing.as_text(entries)) == entries


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("rate = beta * I", "Put text and formulas in quotes"),
        ("rate = 1 / 90", "Put text and formulas in quotes"),
        ("rate = “gamma”", "straight quotes"),
        ('rate = "gamma', "quote is not closed"),
        ("beta = { default = 0,4 }", "with a point"),
        ("beta = { default = .4 }", "Put a 0 before"),
        ("gamma = { default = 1/5 }", "one number"),
        ("beta = { default = 1", "Close the {"),
        ('beta = { default = 1 unit = "x" }', "Put a comma between"),
        ('from: "S"', "not a colon"),
        ("β = { default = 1 }", "only English letters"),
        ('name = "again"', "given twice"),
        ("```", "Remove the ```"),
        ("[[flows]]", "already given in full"),
        ("a" + ".a" * 40_000 + " = 1", "nested too deeply"),
        ("a = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda given: given[:25],
)
def test_a_slip_is_named_with_its_line_and_its_cure(line, advice):
    with pytest.raises(InputError, match=f"^Line 3: .*{advice}"):
        reading.entries_of(f'name = "x"\nflows = []\n{line}\n')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_reads_as_notepad_and_powershell_save_it(encoding):
    assert reading.decoded('a = "β"\r\nb = 1\r\n'.encode(encoding)) == 'a = "β"\nb = 1\n'


def test_a_file_in_a_code_page_is_refused_at_its_line():
    with pytest.raises(InputError, match=r"Line 2 .* Save it as UTF-8"):
        reading.decoded('a = 1\nb = "é"'.encode("cp1252"))
