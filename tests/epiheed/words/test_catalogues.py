"""Every sentence is whole, is in the template, and has a translation with the same blanks in every language."""

import ast
import re
from pathlib import Path

import pytest
from babel.messages import pofile

from epiheed.words import facts, language
from epiheed.words.language import ENGLISH, LANGUAGES
from model_core.errors import InputError
from scripts import catalogues
from tests.servers import ROOT

TRANSLATED = [one for one in LANGUAGES.values() if one is not ENGLISH]
STALE = "Run scripts/catalogues.py, and translate what it leaves."


def calls(folder, *names):
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names:
                yield f"{path.relative_to(ROOT).as_posix()}:{node.lineno}", node


def entries(catalogue):
    return {(entry.context, entry.id, *sorted(file for file, _ in entry.locations)) for entry in catalogue if entry.id}


def blanks(*texts):
    return {name for text in texts for name in re.findall(r"\{(\w+)\}", text)}


@pytest.fixture(scope="module")
def wanted():
    return entries(catalogues.template())


def test_french_and_spanish_are_offered_in_their_own_names():
    assert {"en": "English", "es": "Español", "fr": "Français"}.items() <= {
        (code, one.name) for code, one in LANGUAGES.items()
    }


def test_the_template_is_that_of_the_source(wanted):
    with catalogues.TEMPLATE.open("rb") as file:
        assert entries(pofile.read_po(file)) == wanted, STALE


@pytest.mark.parametrize("one", TRANSLATED, ids=repr)
def test_no_translation_is_missing_or_stale_or_has_other_blanks(one, wanted):
    assert entries(one.catalogue) == wanted, STALE
    assert not re.search("^#~", one.file.read_text("utf-8"), re.MULTILINE), STALE
    forms = {entry.id: entry.string if entry.pluralizable else [entry.string] for entry in one.catalogue if entry.id}
    assert [english for english, texts in forms.items() if not all(texts)] == []
    assert [entry.id for entry in one.catalogue if entry.id and (entry.fuzzy or not entry.string)] == []
    assert one.faults() == []


@pytest.mark.parametrize("one", TRANSLATED, ids=repr)
def test_a_translation_keeps_the_symbols_and_the_figures_of_its_english(one):
    def kept(text):
        digits = re.sub(r"(?<=\d)[.,\u202f](?=\d)", "", re.sub(r"\{\w*\}", "", text))
        return {*re.findall(r"\d{2,}|\bR_\w\b", digits)}

    pairs = [(entry.id, entry.string) for entry in one.catalogue if entry.id and not entry.pluralizable]
    assert [(english, text) for english, text in pairs if not kept(english) <= kept(text)] == []


def test_every_sentence_is_collected_and_what_is_said_on_the_spot_is_given_just_its_blanks(wanted):
    collected = {text for _, english, *_ in wanted for text in ([english] if isinstance(english, str) else english)}
    faults = []
    for place, call in calls("epiheed", "say", "say_as", "Sentence", "Plural"):
        text = getattr(call.args[1 if call.func.id == "say_as" else 0], "value", None)
        given = {keyword.arg for keyword in call.keywords}
        is_exempt = place.startswith(catalogues.IN_ENGLISH) or catalogues.BLANK.fullmatch(str(text))
        if not (text in collected or is_exempt):  # Babel does not look inside an f-string
            faults.append(place)
        if call.func.id.startswith("say") and None not in given and given != blanks(str(text)):
            faults.append(place)
    assert faults == []


def test_every_fact_has_a_sentence_with_a_blank_for_each_value_and_no_sentence_is_unused():
    used = set()
    for place, call in (*calls("model_core", "Fact"), *calls("epiheed", "Fact")):
        subject, _, code = str(getattr(call.args[0], "value", "")).rpartition(".")
        if isinstance(call.args[0], ast.Constant) and subject:
            sentence, given = facts.sentences_of(subject)[code], {keyword.arg for keyword in call.keywords}
            needed = blanks(sentence.text, getattr(sentence, "many", ""), f"{{{getattr(sentence, 'counted', '')}}}")
            assert None in given or given == needed, place
    for folder in ("model_core", "epiheed"):
        for path in (ROOT / folder).rglob("*.py"):
            used |= set(re.findall(r'"(\w+\.[\w-]+)"', path.read_text("utf-8")))
    assert {f"{subject}.{code}" for subject in facts.SUBJECTS for code in facts.sentences_of(subject)} <= used


def test_the_core_refuses_with_records_and_never_with_prose():
    refusals = calls("model_core", "InputError", "Problem")
    worded = (ast.JoinedStr, ast.Constant)
    assert [place for place, call in refusals if call.args and isinstance(call.args[0], worded)] == []


def written(folder, code, *lines):
    file = Path(folder, "locales", code, "LC_MESSAGES", "epiheed.po")
    file.parent.mkdir(parents=True)
    file.write_text(
        "\n".join(['msgid ""', 'msgstr "Content-Type: text/plain; charset=utf-8\\n"', "", *lines]), "utf-8-sig"
    )
    return file


@pytest.mark.parametrize(
    "text", ["Linha {linha}: {problem}", "Linha {line}", "{line.real}: {problem}", "{line} {problem} }"]
)
def test_an_operators_catalogue_with_other_blanks_is_refused_by_name(tmp_path, text):
    written(tmp_path, "pt", 'msgid "Line {line}: {problem}"', f'msgstr "{text}"')
    with pytest.raises(InputError, match=r"epiheed\.po.*Line \{line\}"):
        language.add_from(tmp_path)
    assert "pt" not in LANGUAGES


@pytest.mark.parametrize(("code", "line"), [("nolanguage", ""), ("pt", "this is no entry")])
def test_an_operators_catalogue_that_cannot_be_read_is_named(tmp_path, code, line):
    written(tmp_path, code, line)
    with pytest.raises(InputError, match=r"epiheed\.po cannot be read"):
        language.add_from(tmp_path)


def test_a_language_is_added_by_a_catalogue_alone_and_what_it_lacks_stays_in_english(tmp_path, monkeypatch):
    monkeypatch.setattr(language, "LANGUAGES", dict(LANGUAGES))
    lines = ['msgid "Line {line}: {problem}"', 'msgstr "{problem} (linha {line})"', ""]
    written(tmp_path, "pt_BR", *lines, "#, fuzzy", 'msgid "Give a number."', 'msgstr "Talvez."')
    language.add_from(tmp_path)
    problem = InputError(facts.Fact("typed.empty")).problems[0].on_line(3)
    with language.speaking(language.named("pt-BR")):
        assert problem.message == "Give a number. (linha 3)"
