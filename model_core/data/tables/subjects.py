"""What a column of labels is about, so that it can be called by its right name."""

from model_core.data import words
from model_core.data.tables.date_columns import mostly

MEASURE, DISEASE, CASE_TYPE, GROUP, REGION = "measure", "disease", "case type", "group", "region"


def subject(heading: str, sample: list[str]) -> str:
    """One that says nothing of itself is taken to hold regions."""
    if words.place_rank(heading) is not None or len(sample) < 2:
        return REGION
    if words.DISEASE.within(heading) and not (words.CODE.within(heading) or words.COURSE.within(heading)):
        return DISEASE
    kinds = (words.CASES, words.DEATHS, words.OTHER_COUNTS)
    if words.MEASURE.within(heading) or sum(any(map(kind.within, sample)) for kind in kinds) > 1:
        return MEASURE
    naming_diseases = [text for text in sample if words.diseases_in([text])]
    if 4 * len(naming_diseases) >= len(sample) and words.diseases_in(naming_diseases) > 1:
        return DISEASE
    if len(sample) < 20 and mostly(sample, lambda text: words.CASE_TYPE.within(text) or words.DISCARDED.within(text)):
        return CASE_TYPE
    return GROUP if words.STRATUM.within(heading) else REGION
