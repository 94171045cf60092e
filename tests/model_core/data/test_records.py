import json

import pytest

from model_core.errors import InputError
from tests.model_core.data.files import reading, series, values

DAYS = [{"date": "2024-03-01", "cases": 4}, {"cases": 9, "date": "2024-03-02"}, {"date": "2024-03-03", "cases": None}]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(DAYS),
        json.dumps({"fields": [{"id": "date"}], "result": {"records": DAYS}}, indent=1),
        json.dumps({"features": [{"attributes": day, "geometry": None} for day in DAYS]}),
        json.dumps([{"country": "A", "data": DAYS}]),
        json.dumps({"date": ["2024-03-01", "2024-03-02"], "cases": [4, 9]}),
        json.dumps([["date", "cases"], ["2024-03-01", 4], ["2024-03-02", "9"]]),
        "\n".join(map(json.dumps, DAYS)),
        f"```json\n{json.dumps(DAYS)}\n```",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_records_are_read_wherever_they_are(text, encoding):
    assert series(text.encode(encoding)) == {"2024-03-01": 4, "2024-03-02": 9}


def test_a_list_for_each_place_is_asked_about():
    text = json.dumps({"KEN": {"data": DAYS}, "UGA": {"data": [DAYS[0] | {"cases": 1.234}, DAYS[1]]}})
    assert list(reading(text).previews) == ["KEN", "UGA", "(all)"]
    assert values(text, region="UGA") == [1.234, 9]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (json.dumps(DAYS)[:-9], "cut short at line 1"),
        ('{"a":' * 5000 + "1" + "}" * 5000, "too deeply"),
        ('{"a": []}', "no list"),
    ],
    ids=range(3),
)
def test_json_that_is_no_table_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        reading(text)


def test_half_a_surrogate_pair_does_no_harm():
    assert reading('[{"date": "2024-03-01", "place": "A\\ud800", "cases": 4}]').series.label == "cases, A?"


def test_rows_take_their_headings_from_a_list_beside_them():
    headers = [{"name": name} for name in ("dx", "pe", "value")]
    text = json.dumps({"headers": headers, "rows": [["x", "202401", "9"], ["x", "202402", "4"]]})
    assert series(text) == {"2024-01-31": 9, "2024-02-29": 4}


def test_a_list_of_cases_goes_before_a_longer_one():
    tests = [{"date": f"2024-03-0{day}", "samples": 100} for day in range(1, 9)]
    assert values(json.dumps({"tested": tests, "series": DAYS})) == [4, 9]
