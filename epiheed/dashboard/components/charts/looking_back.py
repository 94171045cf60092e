"""How the projection has done from update to update, as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from epiheed.dashboard.components.results import Table
from epiheed.dashboard.components.state import State
from epiheed.words import formatting, updates
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence

if TYPE_CHECKING:
    import pandas as pd

ID = "looking-back"
_TITLE = Sentence("Looking back: weekly {noun}")
_HEAD = Sentence("Week to"), Sentence("Projected"), Sentence("95% range"), Sentence("Reported"), Sentence("They fell")


def table(state: State) -> Table | None:
    """The latest week comes first. Its counts are shown only if this tab has them."""
    scenario = state.whole_scenario
    if not (scenario.fit and (weeks := scenario.looking_back)):
        return None

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([week.model_dump(exclude={"fell"}) for week in weeks]).astype(
            {"week_ending": "datetime64[s]"}
        )

    rows = [
        [
            formatting.day(week.week_ending),
            *updates.projected(week),
            "" if week.reported is None else formatting.people(week.reported, 15),
            updates.SIDES[week.side]() if week.side else "",
        ]
        for week in reversed(weeks)
    ]
    return Table(
        id=ID,
        title=_TITLE(noun=noun_of(scenario.declaration, scenario.fit.series[0].output)),
        head=[title() for title in _HEAD],
        rows=rows,
        note=f"{updates.record(scenario)} {updates.not_the_campaign(scenario)}".strip(),
        data=data,
    )
