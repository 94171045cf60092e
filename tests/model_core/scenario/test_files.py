import pytest

from model_core.errors import InputError
from model_core.scenario.files import from_json, to_json
from model_core.scenario.sources import load

SCENARIO = load("us-2020").scale(psi=1 / 3).replace(name="Été à Genève")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_reads_back_exactly_however_an_editor_encoded_it(encoding):
    assert from_json(to_json(SCENARIO).replace("\n", "\r\n").encode(encoding)) == SCENARIO


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "empty"),
        (b'{\n"preset": "us-2020",\n}', "line [23], column"),
        ('{\n"name": "Été"}'.encode("cp1252"), "Line 2 .* UTF-8"),
        (b'{"set": {"psi": 1, "psi": 2}}', "psi.* twice"),
        (b'{"preset": "us-2020", "set": {"psi": NaN}}', "finite"),
        (b'{"preset": "us-2020", "name": "\\ud800"}', "name"),
        (b'{"preset": "us-2020",}', "comma"),
        (b"// mine\n{}", "comments"),
        (b"```json\n{}\n```", "```"),
        ("{“preset”: “us-2020”}".encode(), "straight double quotes"),
        (b'{"set": {"psi": 0,25}}', "with a point"),
        (b'{"preset": "us-2020", "set": {"psi": "0.25"}}', "the text “0.25”; it must be a number"),
        (b'{"preset": "us-2020", "name": null}', "name is null"),
        (b"[]", "names with values"),
        pytest.param(b"[" * 100_000, "nested", id="deep"),
        pytest.param(b"1" * 5000, "digits", id="long"),
        pytest.param(b" " * (2**20 + 1), "larger than 1 MiB", id="large"),
    ],
)
def test_a_file_that_is_no_scenario_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        from_json(content)
    assert str(refusal.value).encode()
