"""The scenario that the answers and the loaded reports add up to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.panel import cost, uncertain
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.start.answers import FIELDS, Answers
from epiheed.dashboard.views.fit import loaded
from epiheed.use_cases import fitting
from epiheed.words import sentences
from epiheed.words.warnings import all_worded
from model_core import formatting, limits
from model_core.data import kinds
from model_core.errors import InputError
from model_core.fitting import recent
from model_core.fitting.records import Observed, Request, Result
from model_core.lazy import lazy
from model_core.library.models import is_own, title_of
from model_core.library.presets import DEFAULT_PRESETS, PRESETS, Preset
from model_core.scenario import VERSION, Scenario, dated, edits, reach

PANEL = "panel"
"""In place of a disease: the model of the scenario in the panel, where that is a paper's or the user's own."""
_REPORTING_LAG = timedelta(28)


def needs_an_answer(file: loaded.Loaded) -> bool:
    if file.observed:
        return not file.source.given.kind and kinds.could_be_new(file.observed.series)
    return file.source.reading is not None


@dataclass(frozen=True)
class Outbreak:
    """The answers, with whatever follows from them where none was given."""

    state: State
    answers: Answers

    @lazy
    def diseases(self) -> dict[str, str]:
        named = {preset.id: preset.name.partition(" (")[0] for preset in PRESETS.values() if preset.is_disease}
        own = self.state.scenario
        is_listed = own.preset in named and not is_own(own.declaration)
        return named if is_listed else named | {PANEL: f"The panel's model: {title_of(own.declaration)}"}

    @lazy
    def disease(self) -> str:
        own = self.state.scenario
        candidates = (self.answers.disease, PANEL if is_own(own.declaration) else own.preset, DEFAULT_PRESETS[VERSION])
        return next(name for name in candidates if name and name in self.diseases)

    @property
    def preset(self) -> Preset | None:
        return PRESETS.get(self.disease)

    @lazy
    def base(self) -> Scenario:
        """Before it is brought to the user's place."""
        return Scenario.from_dict({"preset": self.disease}) if self.preset else self.state.scenario.baseline

    @property
    def for_data(self) -> State:
        """In which the loaded series stand for outputs of the chosen model."""
        return self.state.with_scenario(self.base)

    @lazy
    def observed(self) -> Sequence[Observed]:
        return list(reported.observed(self.for_data).values())[: limits.FITTED_SERIES]

    @property
    def vaccinated(self) -> float:
        usual = (self.base.immune or 0) / self.preset.vaccine["efficacy"] if self.preset else 0
        return usual if self.answers.vaccinated is None else self.answers.vaccinated

    @property
    def severity(self) -> str | None:
        return self.answers.severity if self.preset and self.answers.severity in self.preset.severities else None

    @property
    def today(self) -> date:
        return self.answers.today or max((one.series.dates[-1] for one in self.observed), default=date.today())

    @property
    def kinds(self) -> dict[str, str]:
        return sentences.reach_words(self.base.declaration)

    @property
    def lever(self) -> str | None:
        return self.answers.lever if self.answers.lever in self.kinds else next(iter(self.kinds), None)

    @property
    def begins(self) -> date:
        """Reports lag, so where the last is recent, the coming Monday is the calendar's."""
        now = date.today()
        return self.answers.begins or reach.next_monday(
            now if self.today < now <= self.today + _REPORTING_LAG else self.today
        )

    @property
    def end(self) -> date:
        """Its weeks count from the campaign's first day, if that is still to come."""
        return max(self.today, self.begins - timedelta(1)) + timedelta(weeks=self.answers.ahead)

    def answered(self) -> State:
        """Explore, with the scenario and its range."""
        self._check()
        setting, notes = self._setting(), list[str]()
        if self.observed:
            result = self._fitted(setting)
            scenario, notes = Scenario.from_dict(result.scenario), all_worded(result.notes)
        else:
            scenario = recent.from_cases_so_far(setting, self.answers.cases or 0, self.today, self.end)
        if self.lever and self.answers.reach:
            change = reach.change(scenario, self.lever, self.answers.reach, self.begins, 7 * self.answers.weeks)
            scenario = scenario.replace(changes=[change])
        state = replace(self.state, page="", scenario=scenario, view={}, notes=(" ".join(notes),) if notes else ())
        price = formatting.exact(self.answers.cost) if self.answers.cost else ""
        return state.with_view(uncertain.ON, 1).with_view(cost.EACH, price)

    def _fitted(self, setting: Scenario) -> Result:
        dates = {"until": self.today, "end": self.end}
        return fitting.fit(Request(scenario=setting.to_dict(), observed=self.observed, track_record=True, **dates))

    def _check(self) -> None:
        files, problems = loaded.all_loaded(self.for_data), []
        if self.answers.population is None:
            problems.append(f"Fill in “{FIELDS['population'].label}”.")
        if any(map(needs_an_answer, files)):
            problems.append("Answer the question about your file, or remove it.")
        if not (self.observed or self.answers.cases):
            problems.append(f"Upload your reports, or fill in “{FIELDS['cases'].label}”.")
        regions = {file.source.reading.choices.region for file in files if file.source.reading}
        if len(regions - {None}) > 1:
            problems.append("Your series are of different regions. Choose the same for each.")
        if problems:
            raise InputError(*problems)

    def _setting(self) -> Scenario:
        base, place = self.base, self.answers.place or "my place"
        name = f"{self.diseases[self.disease]} in {place}" if self.preset else formatting.capitalized(place)
        setting = dated.own_place(base, name, self.answers.population or 0, infected=1)
        if self.preset:
            setting = setting.replace(immune=round(self.vaccinated * self.preset.vaccine["efficacy"], 10) or None)
        return edits.with_severity(setting, self.severity) if self.severity else setting
