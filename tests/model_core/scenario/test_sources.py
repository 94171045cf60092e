import pytest

from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.scenario.sources import load

QUERY = "v=1&preset=rivers-2020&set.c_m=0.5"
MASKS = load("rivers-2020").set(c_m=0.5)


@pytest.mark.parametrize("link", [QUERY, f"/?{QUERY}", f" https://example.org/a/maps?{QUERY}&x=c_m#top\n"])
def test_a_link_loads_whole_or_as_its_query(link):
    assert load(link) == MASKS


def test_a_file_loads_by_path_or_by_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "masks").write_text('{"preset": "rivers-2020", "set": {"c_m": 0.5}}')
    assert load(tmp_path / "masks") == load("masks") == MASKS


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("us2020", "Did you mean us-2020"),
        ("", "not a preset"),
        ("missing.json", "cannot be read"),
        (".", "cannot be read"),
        ("é" * 200, "cannot be read"),
        ("a\0.json", "cannot be read"),
        ("?preset=us-2020&set.omega=2", r"set\.omega"),
        ("?v=99&preset=us-2020", "newer"),
        (None, "names with values"),
    ],
)
def test_what_is_no_scenario_is_refused_with_its_cause(source, cause):
    with pytest.raises(InputError, match=cause):
        load(source)


def test_a_scenario_built_by_hand_is_checked_before_it_is_used():
    unchecked = Scenario(model="education", start="2020-01-01", end="2020-02-01", population=10, set={"omega": 2})
    with pytest.raises(InputError, match="omega"):
        load(unchecked)
