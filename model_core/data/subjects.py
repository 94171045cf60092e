"""What a column of labels is about, so that it can be called by its right name."""

from model_core.data import words
from model_core.data.date_columns import mostly
from model_core.data.table import Table

MEASURE, DISEASE, CASE_TYPE, GROUP, REGION = "measure", "disease", "case type", "group", "region"


def subject(table: Table, name: str) -> str:
    """One that says nothing of itself is taken to hold regions."""
    sample = table.sample(table.columns[name])
    if words.place_rank(name) is not None or len(sample) < 2:
        return REGION
    kinds = (words.CASES, words.DEATHS, words.OTHER_COUNTS)
    naming_diseases = [text for text in sample if len(text) < 200 and words.diseases_in([text])]
    are_diseases = words.diseases_in(naming_diseases) > 1 and 4 * len(naming_diseases) >= len(sample)
    stacks_counts = sum(any(map(kind.within, sample)) for kind in kinds) > 1
    if words.DISEASE.within(name) and not words.CODE.within(name):
        return DISEASE
    if words.MEASURE.within(name) or stacks_counts:
        return MEASURE
    if are_diseases:
        return DISEASE
    if mostly(sample, lambda text: words.CASE_TYPE.within(text) or words.DISCARDED.within(text)):
        return CASE_TYPE
    return GROUP if words.STRATUM.within(name) else REGION
