"""What a tab keeps of a reading is worded in the language of whoever looks at it."""

import json

import pytest
from pydantic import ValidationError

from epiheed.runtime.published import PUBLISHED
from epiheed.use_cases.reading import Reading, asking_if_new
from epiheed.words.language import speaking
from epiheed.words.reading import names
from model_core.fitting.practice import practice_outbreak
from model_core.scenario.sources import load
from tests.languages import escaped, made_up
from tests.model_core.data.files import reading

FILES = [
    ("дата,число|01/02/2024,1500|02/03/2024,2500|02/04/2024,", {}),
    ("дата,число|01/02/2024,1500|02/03/2024,2500|02/04/2024,", {"dates": "dmy", "weeks": "1"}),
    ('дата,число|2024-03-01,"1,500"|2024-03-02,"2,250"', {}),
    ("2024-03-01,5,7|2024-03-02,3,9|2024-03-03,4,1", {}),
    ("2024-03-01,5|2024-03-02,7|2024-03-03,9", {}),
    ("week,число|1,5|2,3|3,4", {"first_date": "вчера"}),
]


def said_in(found):
    labels = [label for options in found.options.values() for label in options.values()]
    return [found.problem, found.summary, *found.notes, *found.previews.values(), *found.doubts.values(), *labels]


@pytest.mark.parametrize(("text", "choices"), FILES)
def test_the_language_changes_the_words_and_nothing_that_is_kept(text, choices):
    kept = asking_if_new(reading(text, **choices)).model_dump_json(exclude={"first_rows"})
    with speaking(made_up()):
        assert asking_if_new(reading(text, **choices)).model_dump_json(exclude={"first_rows"}) == kept
        assert escaped(said_in(Reading.model_validate_json(kept)), ["week"]) == []


def test_text_that_an_earlier_release_kept_still_opens():
    kept = {"problem": "Which one?", "notes": ["Left out 1 row."], "options": {"kind": {"new": "New"}}}
    assert Reading.model_validate(kept).model_dump(mode="json", exclude_defaults=True) == kept


@pytest.mark.parametrize("problem", [5, {"code": "nothing", "values": {}}, {"code": "which-column", "values": {}}])
def test_a_damaged_record_is_refused(problem):
    with pytest.raises(ValidationError):
        Reading.model_validate({"problem": problem})


def test_a_record_holds_no_more_of_the_file_than_its_words_show():
    found = reading("date,region,cases|" + "|".join(f"2024-03-01,{'x' * 70}{n},{n}" for n in range(40)))
    assert found.problem.endswith("…” and more. Which one?")
    assert json.loads(found.model_dump_json())["problem"]["values"]["names"] == ["x" * 60 + "…"] * 12 + ["…"]


def test_made_up_names_are_translated_and_the_files_own_are_not():
    labels = [one.label for one in PUBLISHED.values()] + ["Reported counts (deaths)", "Cases, (blank)", "Column B"]
    labels.append(practice_outbreak(load("us-2020")).series.label)
    with speaking(made_up()):
        assert escaped(map(names.of_series, labels)) == []
        assert (names.shown("Cases + Column of mine"), names.of_series("new, Gulu")) == (
            "Cases + Column of mine",
            "new, Gulu",
        )
