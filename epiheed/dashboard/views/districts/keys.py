"""What Districts is asked: the tab's files, the populations that were typed, the budget and the order."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from pydantic import TypeAdapter, ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import chosen
from epiheed.dashboard.components.state import State, ViewKey, one_of
from epiheed.dashboard.components.ui.background import Calculation
from epiheed.dashboard.views.fit import other_files
from epiheed.dashboard.views.fit.other_files import FILE, Regions
from epiheed.use_cases.districts import reports, together
from epiheed.use_cases.districts.reports import Region
from epiheed.use_cases.districts.together import Districts
from epiheed.words.templates import Sentence, say
from model_core.lazy import lazy
from model_core.scenario import dated, edits

REPORTS, POPULATIONS = "districts", "populations"
"""The slots of its two files."""
TYPED = "districts.typed"
_TYPED = TypeAdapter(dict[str, float | None])
JOB = Calculation("districts")
KEEPS = (FILE + REPORTS, FILE + POPULATIONS, TYPED, JOB.key)

ORDERS = ("region", "last_week", "growing", "next_4_weeks", "averted", "cost", "cost_per_averted", "chance_chosen")
BUDGET = replace(chosen.BUDGET, name=together.BUDGET_KEY)
SORT = ViewKey(
    "districts.sort",
    lambda text, _: text and one_of(text, [*ORDERS, *(f"-{name}" for name in ORDERS)], say("an order")),
    lambda _: "",
    Sentence("The order of the districts"),
)
"""A column, with a minus before it for the largest first. Without one, the best for the money come first."""
KEYS = (BUDGET, SORT)


@dataclass(frozen=True)
class Asked:
    state: State

    def _found(self, slot: str) -> str:
        file = other_files.kept(self.state, slot)
        return file.source.found if file else ""

    @lazy
    def file(self) -> Regions | None:
        """None until one has been read."""
        with suppress(ValidationError):
            return Regions.model_validate_json(self._found(REPORTS))
        return None

    @lazy
    def typed(self) -> dict[str, float | None]:
        """None for a region that is none of the doubtful matches."""
        with suppress(ValidationError):
            return _TYPED.validate_json(self.state.kept.get(TYPED, "{}"))
        return {}

    def with_typed(self, more: dict[str, float | None]) -> State:
        return self.state.keeping(TYPED, _TYPED.dump_json(self.typed | more).decode())

    @lazy
    def _table(self) -> list[tuple[str, float]]:
        with suppress(ValidationError):
            return other_files.POPULATIONS.validate_json(self._found(POPULATIONS))
        return []

    @lazy
    def _matched(self) -> tuple[list[Region], reports.Doubtful]:
        return reports.with_populations(self.file.outlines if self.file else (), self._table, self.typed)

    @property
    def doubtful(self) -> reports.Doubtful:
        return self._matched[1]

    @lazy
    def without_people(self) -> set[str]:
        return {one.name for one in self._matched[0] if not (one.population or one.problem)}

    def regions(self) -> list[Region]:
        """With their reports."""
        assert self.file
        return reports.with_populations(self.file.unpacked(), self._table, self.typed)[0]

    @property
    def dates(self) -> tuple[date, date]:
        """Today and the end."""
        assert self.file
        return together.dates(self.state.whole_scenario, self.file.last)

    @lazy
    def question(self) -> dict[str, Any]:
        """All that the answer depends on. It is the same from a district's own answer, which has the same campaigns."""
        assert self.file
        given = self.state.scenario
        disease = dated.own_place(given, "", given.population, infected=1)
        return {
            "disease": [given.preset, given.declaration.equations, round(disease.immune or 0, 8)],
            "parameters": {**given.declaration.defaults, **disease.parameters},
            "intervention": edits.intervention(given) | {"note": ""},
            "dates": self.dates,
            "budget": self.state[BUDGET],
            "reports": staleness.digest(self.file.packed),
            "populations": [one.population for one in self._matched[0]],
        }

    @lazy
    def answer(self) -> Districts | None:
        """The job's result, while it is of what is now asked."""
        record = JOB.record(self.state)
        if not (self.file and record.question == staleness.digest(self.question)):
            return None
        with suppress(ValidationError):
            return Districts.model_validate(record.result)
        return None

    def started(self) -> State:
        request = together.request(
            self.state.scenario, self.regions(), self.dates[0], self.state[BUDGET], self.dates[1]
        )
        return JOB.start(self.state, request.model_dump(mode="json", exclude_defaults=True), self.question)
