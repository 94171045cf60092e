import ast
import json
import re
from datetime import date
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import epiheed
from epiheed.words.language import speaking
from epiheed.words.warnings import SENTENCES, worded
from model_core.facts import Fact
from model_core.library.presets import PRESETS
from model_core.scenario import links
from model_core.warning import Warning, prose, warning
from tests import outbreaks
from tests.languages import escaped, made_up
from tests.pages.screens import Shown

ROOT = Path(__file__).parents[3]
SOURCE = [
    node
    for folder in ("epiheed", "model_core")
    for path in (ROOT / folder).rglob("*.py")
    if path.parent.name != "warnings"
    for node in ast.walk(ast.parse(path.read_text("utf-8")))
]
UNREADABLE = worded(warning("no-such-code"))


def blanks(sentence):
    forms = (sentence.text, getattr(sentence, "many", ""))
    names = {name for form in forms for _, name, _, _ in Formatter().parse(form) if name}
    return names | {getattr(sentence, "counted", None)} - {None}


def test_every_warning_that_is_raised_has_a_sentence_with_a_blank_for_each_value():
    calls = [node for node in SOURCE if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "warning"]
    calls = [call for call in calls if isinstance(call.args[0], ast.Constant)]
    assert len(calls) > 80
    for call in calls:
        code, given = call.args[0].value, {keyword.arg for keyword in call.keywords}
        wanted = blanks(SENTENCES[code])
        assert given - {None} <= wanted, code
        assert None in given or wanted - given <= {"warning"}, code  # the judge adds the fault to its place


def test_no_sentence_outlives_its_warning():
    assert SENTENCES.keys() <= {node.value for node in SOURCE if isinstance(node, ast.Constant)}


@pytest.mark.parametrize("code", SENTENCES)
def test_a_sentence_has_only_plain_named_blanks_and_no_format_without_a_blank(code):
    sentence = SENTENCES[code]
    assert all(name.isidentifier() for name in blanks(sentence))
    assert not any(spec for _, _, spec, _ in Formatter().parse(sentence.text))
    assert sentence.formats.keys() <= blanks(sentence)


def test_dates_numbers_and_lists_go_into_their_own_blanks():
    found = warning("put-off-by", noun="cases", now=-0.4, end=date(2025, 3, 1), later=-0.125, horizon=date(2026, 3, 1))
    assert "−40% by 1 Mar 2025, but would be −12% by 1 Mar 2026" in worded(found)
    one, two = (worded(warning("before-today", changes=n, today=date(2025, 3, 1))) for n in ([2], [1, 3]))
    assert ("change 2 starts" in one, "changes 1 and 3 start " in two) == (True, True)


def test_each_estimate_on_a_bound_is_told_with_its_own_side_and_number():
    text = worded(warning("on-bounds", estimates=[("Mask use", "upper", 0.8), ("Fatigue", "lower", 0.001)]))
    assert re.search(r"Mask use\D+upper\D+0\.8\D+Fatigue\D+lower\D+0\.001", text)


def test_users_text_with_braces_stays_as_it_is():
    assert "“{noun} {0.__class__}”" in worded(warning("series-left-out", series="{noun} {0.__class__}"))


@pytest.mark.parametrize(
    "found",
    [
        prose(PRESETS["awareness-2024"].caution),
        warning("put-off", noun="deaths", end=date(2025, 3, 1)),
        warning("peak-after-end", series=("daily", "deaths"), end=date(2025, 3, 1)),
        warning("deaths-as-in-preset", nouns=["cases"], whose=PRESETS["covid-19"].death_rates),
        warning("of-lever", lever="Education rate", warning=warning("idle-under-changes")),
        warning("reports-not-drawn", reason=Fact("errors.did-you-mean", name="R_0")),
    ],
)
def test_the_words_that_a_stored_warning_holds_are_translated_with_it(found):
    stored = Warning.model_validate_json(found.model_dump_json())
    with speaking(made_up()):
        assert worded(stored) != worded(warning("no-such-code"))
        assert not escaped([worded(stored)])


JSON = st.recursive(
    st.none() | st.integers() | st.floats() | st.text(max_size=12) | st.dates().map(str),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["code", "values"]), inner),
)


@given(st.sampled_from(sorted(SENTENCES)), st.lists(JSON, min_size=6, max_size=6))
def test_whatever_a_link_holds_in_a_warning_is_worded_without_a_fault(code, values):
    assert isinstance(worded(Warning(code=code, values=dict(zip(blanks(SENTENCES[code]), values, strict=False)))), str)


@pytest.fixture(scope="module")
def fitted():
    return epiheed.fit({"preset": "covid-19", "population": 500_000}, outbreaks.weekly([*outbreaks.WAVE, 3000]))


def test_a_fit_stores_records_and_shows_sentences_after_a_file_or_a_link(fitted):
    stored = {"code": "last-stands-out", "values": {"noun": "cases", "dates": [["2025-06-24", "2025-06-30"]]}}
    assert (fitted.scenario["version"], fitted.scenario["fit"]["warnings"]) == (3, [stored])
    (text,) = fitted.warnings
    assert "30 Jun 2025" in text
    for source in (json.loads(json.dumps(fitted.scenario)), epiheed.link(fitted.scenario, reports=True)):
        assert epiheed.load(source).to_dict() == fitted.scenario
        assert text in epiheed.simulate(source).attrs["warnings"]


@pytest.mark.parametrize(
    "stored", [{"code": "of-a-later-release"}, {"code": "last-incomplete", "values": {"dates": 3}}]
)
def test_a_stored_warning_that_cannot_be_worded_says_so_and_is_kept(fitted, stored):
    scenario = epiheed.load(fitted.scenario | {"fit": fitted.scenario["fit"] | {"warnings": [stored]}})
    page = Shown(f"?{links.to_query(scenario)}")
    assert UNREADABLE in page.text("cautions")
    assert page.scenario.to_dict()["fit"]["warnings"] == [stored]
