"""The scenario format.

Version 2 adds `today`, `fit`, `immune`, `reach`, and a model's own entries. Version 3 adds `campaigns`,
`options`, `note`, `looking_back` and `expected`, and a fit's `outlook`, `reported` totals and weekly `reports`. In it a
fit's warnings are records.
"""

import json
from collections.abc import Mapping
from datetime import date, timedelta
from hashlib import sha256
from typing import Annotated, Self, TypeVar

from frozendict import frozendict
from pydantic import AfterValidator, Field, PlainValidator

from model_core import limits
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.fields import EMPTY, Day, Frozen, Number, Numbers
from model_core.library.models import ADDED_MODELS, MODELS
from model_core.model.declaration import Model, model_from
from model_core.scenario.fitted import WEEKS_LOOKED_BACK, Counts, Estimate, Fit, LookedBack, RandomWalk
from model_core.scenario.intervention import Campaign, Campaigns, Change, Layer, Option

VERSION = 3
"""The newest. A scenario is written in the oldest version that holds it."""
_ONCE_SHIPPED = {"9bb9418dc51754c3": "outbreak"}
"""By a digest of its equations: the outbreak model with no water and no care, of which users hold copies."""


def _model(given: object) -> str | Model:
    if isinstance(given, Mapping):
        return model_from(given)
    if not isinstance(given, str | Model):
        raise InputError(Fact("scenario_files.no-model", given=excerpt(given)))
    return ADDED_MODELS.get(given, given) if isinstance(given, str) else given


class Phase(Frozen):
    """A later period of the setting, with its own values and perhaps a new state."""

    start: Day
    parameters: Numbers = EMPTY
    restart: Numbers | None = None


class Entries(Layer):
    """A scenario's entries, well formed but not yet known to be runnable. `checks` and `timeline` work on these."""

    preset: str | None = None
    model: Annotated[str | Model, PlainValidator(_model)]
    name: Annotated[str, Field(strict=True, max_length=limits.NAME_CHARACTERS)] = ""
    start: Day
    end: Day
    today: Day | None = None
    """The last day that has happened. `set` and `scale` act from the next, and outcomes count only those after it."""
    population: Number
    immune: Number | None = None
    """The share of the population, at the start."""
    initial: Numbers = EMPTY
    parameters: Numbers = EMPTY
    phases: Annotated[tuple[Phase, ...], Field(max_length=limits.PHASES)] = ()
    values: Numbers = Field(EMPTY, alias="set")
    factors: Numbers = Field(EMPTY, alias="scale")
    changes: Annotated[tuple[Change, ...], Field(max_length=limits.CHANGES)] = ()
    campaigns: Campaigns = ()
    options: tuple[Option, ...] = ()
    note: Annotated[str, Field(strict=True, max_length=limits.NOTE_CHARACTERS)] = ""
    """The user's own recommendation, as plain text."""
    fit: Fit | None = None
    looking_back: Annotated[tuple[LookedBack, ...], Field(max_length=WEEKS_LOOKED_BACK)] = ()
    """How the projection has done from update to update, oldest first."""
    expected: Annotated[
        Mapping[str, Estimate], Field(max_length=limits.OPTIONS + 1), AfterValidator(lambda each: frozendict(each))
    ] = frozendict()
    """What campaigns were expected to avert before they began, by a digest of them."""

    @property
    def baseline(self) -> Self:
        """The same setting with no intervention."""
        return self.model_copy(
            update={"values": EMPTY, "factors": EMPTY, "changes": (), "campaigns": (), "options": (), "note": ""}
        )

    @property
    def without_campaigns(self) -> Self:
        """With its sliders and dated changes alone."""
        return self.model_copy(update={"campaigns": (), "options": ()}) if self.campaigns or self.options else self

    @property
    def counts(self) -> Counts:
        looked_back = {str(week.week_ending): week.reported for week in self.looking_back if week.reported is not None}
        return Counts(reports=self.fit.reports if self.fit else (), looked_back=looked_back)

    def with_counts(self, counts: Counts) -> Self:
        """With these in place of its own. No result depends on them."""
        if not self.fit or self.counts == counts:
            return self
        weeks = tuple(week.with_count(counts.looked_back.get(str(week.week_ending))) for week in self.looking_back)
        fit = self.fit.model_copy(update={"reports": counts.reports})
        return self.model_copy(update={"fit": fit, "looking_back": weeks})

    @property
    def without_counts(self) -> Self:
        return self.with_counts(Counts())

    @property
    def every_campaign(self) -> tuple[Campaign, ...]:
        """Its own, and then its options'."""
        return (*self.campaigns, *(campaign for option in self.options for campaign in option.campaigns))

    @property
    def without_today(self) -> Self:
        """For work on the setting, such as a fit, to which the days before today matter as much as those after."""
        return self.model_copy(update={"today": None}) if self.today else self

    @property
    def first_day(self) -> date:
        """The first on which `set` and `scale` act."""
        return self.today + timedelta(1) if self.today else self.start

    @property
    def past_rows(self) -> int:
        """How many rows of the run have already happened."""
        return (self.first_day - self.start).days

    @property
    def valid_fit(self) -> Fit | None:
        """The fit, while the setting is still the one that was fitted."""
        if not self.fit or self.fit.setting == self.history(self.fit.last):
            return self.fit
        # Version 2 took the digest of a user's whole document, labels and all.
        older = self._digest(self.model.entries, self.fit.last) if isinstance(self.model, Model) else None
        return self.fit if self.fit.setting == older else None

    @property
    def walk(self) -> RandomWalk | None:
        """That of a fit which followed the reports. Its weeks stay in the setting even once that is changed."""
        walk = self.fit.walk if self.fit else None
        return walk if walk and walk.names <= self.declaration.parameters.keys() else None

    def history(self, until: date) -> str:
        """A digest of whatever shapes the baseline up to a date. Stored fits hold it, so it must never change.

        A shipped model goes by its name, and so does any other that has its equations, or those that it once had.
        """
        equations = self.declaration.equations
        name = next((name for name, model in MODELS.items() if model.equations == equations), None)
        return self._digest(name or _ONCE_SHIPPED.get(sha256(equations.encode()).hexdigest()[:16], equations), until)

    def _digest(self, model: object, until: date) -> str:
        phases = [
            [str(phase.start), dict(phase.parameters), phase.restart is not None and dict(phase.restart)]
            for phase in self.phases
            if phase.start <= until
        ]
        entries = [model, str(self.start), self.population, dict(self.starting), dict(self.parameters), phases]
        return sha256(json.dumps(entries, sort_keys=True).encode()).hexdigest()[:12]

    @property
    def has_intervention(self) -> bool:
        return bool(self.values or self.factors or self.changes or self.campaigns)

    @property
    def declaration(self) -> Model:
        return self.model if isinstance(self.model, Model) else MODELS[self.model]

    @property
    def version(self) -> int:
        is_updated = self.looking_back or self.expected
        if self.campaigns or self.options or self.note or is_updated or (self.fit and self.fit.version == 3):
            return 3
        is_given = any(entry is not None for entry in (self.today, self.fit, self.immune))
        return 2 if is_given or isinstance(self.model, Model) or any(c.reach for c in self.changes) else 1

    @property
    def starting(self) -> Mapping[str, float]:
        """`initial`, with the immune in their compartment."""
        holder = self.declaration.holds_the_immune
        return {**self.initial, holder: self.immune * self.population} if holder and self.immune else self.initial

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The sliders' parts, and then the dated changes."""
        return (self, *self.changes)

    @property
    def changed(self) -> tuple[str, ...]:
        """The parameters that the intervention acts on."""
        in_layers = (name for layer in self.layers for name in layer.names)
        return tuple(dict.fromkeys([*in_layers, *(campaign.lever for campaign in self.campaigns)]))

    @property
    def days(self) -> int:
        return (self.end - self.start).days


AnyEntries = TypeVar("AnyEntries", bound=Entries)
