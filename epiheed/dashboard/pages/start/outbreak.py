"""The scenario that the answers and the loaded reports add up to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.panel import campaign_fields, uncertain
from epiheed.dashboard.components.panel.reading import opened
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.start import earlier
from epiheed.dashboard.pages.start.answers import FIELDS, MOST_WEEKS, Answers, Carried, answers_of, chosen_disease
from epiheed.dashboard.views.fit import loaded
from epiheed.use_cases import fitting
from epiheed.use_cases.reading import Reading
from epiheed.words import formatting, sentences
from epiheed.words.fits import NO_PLACE
from epiheed.words.templates import Sentence, say
from epiheed.words.warnings import all_worded
from model_core import limits
from model_core.data.meaning import kinds
from model_core.errors import InputError
from model_core.fitting import recent
from model_core.fitting.records import Observed, Request, Result
from model_core.lazy import lazy
from model_core.library.channels import CHANNELS
from model_core.library.models import is_own
from model_core.library.presets import DEFAULT_PRESETS, PRESETS, Preset
from model_core.scenario import VERSION, Campaign, Scenario, campaigns, dated, edits, links, reach
from model_core.scenario.offered import offered
from model_core.scenario.varied import setting_target
from model_core.warning import Warning, warning

PANEL = "panel"
"""In place of a disease: the model of the scenario in the panel, where that is a paper's or the user's own."""
_REPORTING_LAG = timedelta(28)
_FEWEST_WEEKS, _WEEKS_AFTER = 13, 7
_SAME_SHARE = 1e-7
"""The share vaccinated is rounded in its box."""
_NEEDS_REPORTS = Sentence(
    "A change to the place, the disease or today needs a new fit, and this scenario came without its weekly reports. "
    "Upload them under “The outbreak so far”."
)


def needs_an_answer(file: loaded.Loaded) -> bool:
    if file.observed:
        return not file.source.given.kind and kinds.could_be_new(file.observed.series)
    return file.source.reading is not None


@dataclass(frozen=True)
class Outbreak:
    """The answers, with whatever follows from them where none was given."""

    state: State

    @lazy
    def diseases(self) -> dict[str, str]:
        named, own = sentences.diseases(), self.state.scenario
        is_listed = own.preset in named and not is_own(own.declaration)
        return (
            named
            if is_listed
            else named | {PANEL: say("The panel's model: {model}", model=sentences.title_of(own.declaration))}
        )

    @lazy
    def disease(self) -> str:
        own = self.state.scenario
        candidates = (
            chosen_disease(self.state),
            PANEL if is_own(own.declaration) else own.preset,
            DEFAULT_PRESETS[VERSION],
        )
        return next(name for name in candidates if name and name in self.diseases)

    @property
    def own_disease(self) -> str:
        """That of the scenario in the panel."""
        return PANEL if PANEL in self.diseases else str(self.state.scenario.preset)

    @lazy
    def answers(self) -> Answers:
        return answers_of(self.state, self.disease)

    @lazy
    def carried(self) -> Carried:
        """As far as it applies to the chosen disease."""
        carried = self.answers.carried
        if carried.model != self.base.declaration.name:
            return Carried()
        if carried.disease == self.disease:
            return carried
        sliders = {name: carried.sliders[name] for name in offered(self.base, carried.sliders)}
        return carried.model_copy(update={"parameters": {}, "sliders": sliders})

    @property
    def preset(self) -> Preset | None:
        return PRESETS.get(self.disease)

    @lazy
    def base(self) -> Scenario:
        """Before it is brought to the user's place."""
        if self.preset:
            return Scenario.from_dict({"preset": self.disease})
        # An answer's fitted values must not become the start of the next.
        panel = next((one.panel for one in earlier.of_this_outbreak(self.state) if one.panel), None)
        return links.from_query(panel).scenario if panel else self.state.scenario.baseline

    @property
    def for_data(self) -> State:
        """In which the loaded series stand for outputs of the chosen model."""
        return replace(self.state, scenario=self.base)

    @lazy
    def observed(self) -> Sequence[Observed]:
        """The loaded series, or else those that came with the answer in the panel."""
        own = reported.own(self.state, self.base.declaration) if self.fitted else {}
        return list((reported.loaded(self.for_data) or own).values())[: limits.FITTED_SERIES]

    @lazy
    def fitted(self) -> Scenario | None:
        """The answer in the panel, if it is a fit of this disease, and no file or number replaces its reports."""
        scenario = self.state.scenario
        is_same = self.disease == self.own_disease and earlier.of_this_outbreak(self.state)
        is_replaced = loaded.all_loaded(self.state) or self.answers.cases
        return scenario if scenario.fit and is_same and not is_replaced else None

    @lazy
    def in_the_file(self) -> Reading:
        """The first file's reading, for what it says of the place."""
        return next((one.source.reading for one in loaded.all_loaded(self.state) if one.source.reading), Reading())

    @property
    def place(self) -> str | None:
        return self.answers.place or self.in_the_file.place

    @property
    def population(self) -> float | None:
        read = self.in_the_file.population
        return self.answers.population or (float(read) if read else None)

    @property
    def vaccinated(self) -> float:
        usual = (self.base.immune or 0) / self.preset.protected_for_each if self.preset else 0
        return usual if self.answers.vaccinated is None else self.answers.vaccinated

    @property
    def severity(self) -> str | None:
        return self.answers.severity if self.preset and self.answers.severity in self.preset.severities else None

    @property
    def last_report(self) -> date | None:
        last_fitted = self.fitted.fit.last if self.fitted and self.fitted.fit else None
        return max((one.without_strays.series.dates[-1] for one in self.observed), default=last_fitted)

    @property
    def today(self) -> date:
        return self.answers.today or self.last_report or date.today()

    @property
    def unused_reports(self) -> Warning | None:
        if self.last_report and self.last_report > self.today:
            return warning("reports-after-today", today=self.today, last=self.last_report)
        return None

    @lazy
    def campaign(self) -> Campaign | None:
        """As the boxes have it, unchecked. None if the model has no lever for one."""
        if not (levers := offered(self.base, self.base.declaration.campaign_levers)):
            return None
        campaign = campaigns.usual(self.base, levers[0], start=self.begins)
        choices = {"lever": levers, "channel": CHANNELS}
        for name, value in self.answers.campaign.items():
            if name not in choices or value in choices[name]:  # another disease may have had other levers
                campaign = campaign_fields.with_field(campaign, name, value)
        return campaign_fields.without_idle_doses(self.base, campaign)

    @property
    def begins(self) -> date:
        """Reports lag, so where the last is recent, the coming Monday is the calendar's."""
        now = date.today()
        monday = reach.next_monday(now if self.today < now <= self.today + _REPORTING_LAG else self.today)
        given: date = self.answers.campaign.get("begins", monday)
        return given

    @property
    def ahead(self) -> int:
        """By default the whole campaign counts, and the weeks after it in which most of its effect shows."""
        weeks = math.ceil(self.campaign.days / 7) if self.campaign else 0
        return self.answers.ahead or min(max(weeks + _WEEKS_AFTER, _FEWEST_WEEKS), MOST_WEEKS)

    @property
    def counted_after(self) -> date:
        """The weeks count from the campaign's first day, if that is still to come."""
        return max(self.today, self.begins - timedelta(1))

    @property
    def end(self) -> date:
        return self.counted_after + timedelta(weeks=self.ahead)

    def weeks_until(self, end: date) -> int:
        return math.ceil((end - self.counted_after).days / 7)

    def answered(self) -> State:
        """Explore, with the scenario and its range."""
        self._check()
        setting, notes = self.setting(), list[str]()
        if self.fitted and self._still_holds(self.fitted, setting):
            scenario = self._brought_up_to_date(self.fitted, setting.name)
        elif self.fitted and not self.observed:
            raise InputError(_NEEDS_REPORTS())
        elif self.observed:
            result = self._fitted(setting)
            scenario, notes = self._with_warning(Scenario.from_dict(result.scenario)), all_worded(result.notes)
        else:
            scenario = recent.from_cases_so_far(setting, self.answers.cases or 0, self.today, self.end)
        scenario = self._with_campaigns(scenario)
        state = opened(self.state if earlier.of_this_outbreak(self.state) else replace(self.state, view={}), scenario)
        state = replace(state, page="", notes=(" ".join(notes),) if notes else ())
        panel = None if self.preset else links.to_query(self.base)
        state = earlier.remembered(state.with_reports_aside(), panel).with_view(uncertain.ON, 1)
        return staleness.tied(state, staleness.REPORTS, staleness.FORM)

    def in_all_regions(self) -> State:
        """Districts, with the form's disease, today and campaign. Its job needs no fit of one place."""
        setting = edits.with_start(self.setting(self.base.population), self.today)
        scenario = self._with_campaigns(setting.replace(name=self.base.name, today=self.today, end=self.end))
        return replace(opened(self.state, scenario), page="districts")

    def _with_campaigns(self, scenario: Scenario) -> Scenario:
        """The form's own, and all that is carried."""
        own = [self.campaign] if self.campaign and self.campaign.audience else []
        return self.with_carried(scenario).replace(campaigns=[*own, *self.carried.campaigns])

    def _still_holds(self, fitted: Scenario, setting: Scenario) -> bool:
        """Whether a fit was made for this place and disease, and up to this today."""
        own = edits.setting_alone(fitted)
        return (
            fitted.valid_fit is not None
            and (fitted.today, own.population) == (self.today, setting.population)
            and math.isclose(own.immune or 0, setting.immune or 0, abs_tol=_SAME_SHARE)
            and self.disease_values(fitted) == self.disease_values(setting)
        )

    def disease_values(self, scenario: Scenario) -> dict[str, float]:
        """Its parameters as they were before any fit, apart from those that the panel's fit estimated as constants."""
        fit = self.state.scenario.fit
        free = fit.spread.names if fit and fit.spread else ()
        estimated = {name for target in free for name in setting_target(target, self.state.scenario).names}
        values = {**scenario.declaration.defaults, **edits.setting_alone(scenario).parameters}
        return {n: value for n, value in values.items() if n in self.base.declaration.parameters and n not in estimated}

    def _brought_up_to_date(self, fitted: Scenario, name: str) -> Scenario:
        """Without its intervention. Its name and its end stay, unless their boxes have been changed."""
        is_same_place = (self.place or "") == self.place_in(fitted)
        end = fitted.end if self.weeks_until(fitted.end) == self.ahead else self.end
        return fitted.baseline.replace(name=fitted.name if is_same_place else name, end=end)

    def place_in(self, scenario: Scenario) -> str:
        """What its name says of the place."""
        if scenario.preset and scenario.name == PRESETS[scenario.preset].name:
            return ""
        place = scenario.name.removeprefix(sentences.name_in(self.base, ""))
        return "" if place.lower() == NO_PLACE.text else place

    def with_carried(self, scenario: Scenario) -> Scenario:
        carried = self.carried
        return edits.with_sliders_at(scenario, carried.sliders).replace(
            scale=carried.factors,
            changes=carried.changes,
            campaigns=carried.campaigns,
            options=carried.options,
            note=carried.note,
        )

    def _fitted(self, setting: Scenario) -> Result:
        dates = {"until": self.today, "end": self.end}
        return fitting.fit(Request(scenario=setting.to_dict(), observed=self.observed, track_record=True, **dates))

    def _with_warning(self, fitted: Scenario) -> Scenario:
        """In the fit, it goes wherever the answer does."""
        if not (fitted.fit and (unused := self.unused_reports)):
            return fitted
        fit = fitted.fit.model_copy(update={"warnings": (unused, *fitted.fit.warnings)})
        return fitted.replace(fit=fit.model_dump(mode="json"))

    def _is_asked(self, name: str) -> bool:
        """Whether its box is on the page."""
        if name == "dose_cost":
            return bool(self.campaign and campaigns.vaccinates(self.base, self.campaign.lever))
        if name in ("ahead", *campaign_fields.FIELDS):
            return bool(self.campaign)
        return name != "cases" or not loaded.all_loaded(self.state)

    def _check(self) -> None:
        files, refused = loaded.all_loaded(self.for_data), self.answers.refused
        problems = [
            say("{label}: {problem}", label=FIELDS[name].label, problem=why)
            for name, (_, why) in refused.items()
            if self._is_asked(name)
        ]
        if self.population is None and "population" not in refused:
            problems.append(say("Fill in “{label}”.", label=FIELDS["population"].label))
        if any(needs_an_answer(file) or not file.observed for file in files):
            problems.append(say("Answer the question about your file, or remove it."))
        if not (files or self.fitted or self.answers.cases or "cases" in refused):
            problems.append(say("Upload your reports, or fill in “{label}”.", label=FIELDS["cases"].label))
        if problems:
            raise InputError(*problems)
        loaded.check_together(self.for_data)

    def setting(self, otherwise: float = 0) -> Scenario:
        """The disease in the user's place, before any outbreak. `otherwise` is the population if none was given."""
        base, place = self.base, self.place or NO_PLACE.text
        name = sentences.name_in(base, place) if self.preset else formatting.capitalized(place)
        setting = dated.own_place(base, name, self.population or otherwise, infected=1)
        if self.preset:
            setting = setting.replace(immune=round(self.vaccinated * self.preset.protected_for_each, 10) or None)
        if self.severity:
            setting = edits.with_severity(setting, self.severity)
        return setting.replace(parameters={**setting.parameters, **self.carried.parameters})
