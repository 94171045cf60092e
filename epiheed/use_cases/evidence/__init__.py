"""The papers' results, each computed again and judged against what was printed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from epiheed.use_cases.evidence import awareness, rivers, united_states
from epiheed.use_cases.evidence.studies import Study
from epiheed.use_cases.evidence.verdicts import Verdict

if TYPE_CHECKING:
    import pandas as pd

STUDIES: Mapping[str, Study] = {study.key: study for study in (united_states.STUDY, rivers.STUDY, awareness.STUDY)}


def frame(studies: Iterable[Study], verdict: Verdict | None = None) -> pd.DataFrame:
    """A row a result, or only those with one verdict. Numbers are unrounded, and dates are ISO text."""
    import pandas as pd

    rows = [
        (study.citation, f"{section.title}: {r.label}", r.printed.value, r.computed.value, r.verdict.value, r.reason)
        for study in studies
        for section in study.sections
        for r in section.results
        if verdict in (None, r.verdict)
    ]
    return pd.DataFrame(rows, columns=["paper", "figure", "printed", "computed", "verdict", "reason"], dtype=object)
