"""A fit's track record as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.results import Table
from epiheed.dashboard.components.state import State
from epiheed.words import fits as fit_words
from epiheed.words import formatting, updates
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import say
from model_core.analysis import outcomes
from model_core.fitting.following import track

if TYPE_CHECKING:
    import pandas as pd

ID = "track-record"
_COLUMNS = {
    "today": "fitted_up_to",
    "value": "projected",
    "reports": "against_the_range",
    "repeated": "last_week_times_4",
}


def table(state: State, *, with_verdict: bool = True) -> Table | None:
    """The reported counts are shown only if the fit's own reports are at hand."""
    scenario, fit = state.scenario, state.scenario.valid_fit
    if not (fit and fit.track_record and (trials := fit.track_record.trials)):
        return None
    output = fit.series[0].output
    observed = (one.without_strays for one in reported.behind_the_answer(state))
    candidates = (one.series for one in observed if outcomes.count_of(one.output) == outcomes.count_of(output))
    tested = next(filter(None, (track.beside(trials, series) for series in candidates)), None)

    def data() -> pd.DataFrame:
        import pandas as pd

        frame = pd.DataFrame([trial.model_dump() for trial in tested or trials])
        return frame.astype({"today": "datetime64[s]"}).set_index("today").reset_index().rename(columns=_COLUMNS)

    counts = [[formatting.people(n, 15) for n in (one.repeated, one.reported)] for one in tested or ()]
    rows = [
        [
            formatting.day(trial.today),
            formatting.people(trial.value),
            say("{low} to {high}", low=formatting.people(trial.low), high=formatting.people(trial.high)),
            *(counts[number] if counts else ()),
            updates.SIDES[trial.reports](),
        ]
        for number, trial in enumerate(trials)
    ]
    notes = [fit_words.track_record(scenario)] if with_verdict else []
    if not counts:
        notes.append(say("The reported counts are left out, since the scenario came without its weekly reports."))
    return Table(
        id=ID,
        title=say("Track record: {things} in the next four weeks", things=noun_of(scenario.declaration, output)),
        head=[
            say("Fitted up to"),
            say("It said"),
            say("95% range"),
            *([say("Last week × 4"), say("Reported")] if counts else ()),
            say("They fell"),
        ],
        rows=rows,
        note=" ".join(notes),
        data=data,
    )
