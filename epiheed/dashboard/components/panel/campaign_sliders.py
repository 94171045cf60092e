"""A campaign's three sliders: its audience, its start and its length."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_fields, chosen
from epiheed.dashboard.components.panel.campaign_fields import FIELDS
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.text import live
from epiheed.words import formatting
from epiheed.words.templates import Sentence, say
from epiheed.words.text import Text
from model_core.analysis.runs import Run
from model_core.analysis.stops import stops
from model_core.errors import InputError
from model_core.model.expressions import Range
from model_core.planning.budget import spent_on
from model_core.scenario import Campaign, Scenario, campaigns, checks
from model_core.scenario.intervention import MIX
from model_core.scenario.targets import Audience

AUDIENCE, START, WEEKS = NAMES = ("audience", "begins", "weeks")
DAYS_LATER = "later"
"""The start's slider sends how many days after the first day that counts the campaign begins."""
_LATEST_START, _MOST_WEEKS = 56, 26

_CONTACTS = Sentence("{people} people to contact", people=formatting.people)
_STILL_TO_CONTACT = Sentence("{people} still to contact. Earlier days are in the reports.", people=formatting.people)
_SET_BY_BUDGET = Sentence("Set by the budget: {people} people", people=formatting.people)
_SCALED_BY_BUDGET = Sentence("The budget scales this to {audience}", audience=formatting.percent)


@dataclass(frozen=True)
class CampaignSlider:
    """One of the chosen row's. `siblings` are all that row's campaigns as they were typed."""

    scenario: Scenario
    owner: str
    siblings: Sequence[Campaign]
    place: int
    field: str
    budget: float | None
    step = 1

    @property
    def box_key(self) -> str:
        return f"campaign.{self.owner}.{self.place}.{self.field}"

    @property
    def key(self) -> str:
        return f"campaign.{self.owner}.{self.place}.{DAYS_LATER}" if self.field == START else self.box_key

    @property
    def is_set_by_budget(self) -> bool:
        """Among several campaigns, the typed audiences still say how the budget is shared."""
        campaign = self.siblings[self.place]
        is_scaled = campaign.audience and campaigns.part_to_come(self.scenario, campaign)
        return bool(self.field == AUDIENCE and self.budget and is_scaled and len(self.siblings) == 1)

    @property
    def value(self) -> float:
        campaign = (self._in_force(self.siblings) if self.is_set_by_budget else self.siblings)[self.place]
        if self.field == START:
            return (campaign.start - self.scenario.first_day).days
        return float(f"{100 * campaign.audience:.10g}") if self.field == AUDIENCE else round(campaign.days / 7, 2)

    @property
    def span(self) -> Range:
        """Whole numbers that take in its value."""
        if self.field == AUDIENCE:
            return 0, max(int(100 * self.siblings[self.place].largest_audience + 1e-9), 1)
        days_left = (self.scenario.end - self.scenario.first_day).days
        low, high = (0, max(min(_LATEST_START, days_left), 1)) if self.field == START else (1, _MOST_WEEKS)
        return min(low, int(self.value)), max(high, -int(-self.value // 1))

    def _at(self, value: float) -> list[Campaign]:
        """The row's campaigns with the slider here."""
        given: float | date = value / 100 if self.field == AUDIENCE else round(7 * value)
        if self.field == START:
            given = self.scenario.first_day + timedelta(value)
        edited = campaign_fields.with_field(self.siblings[self.place], self.field, given)
        return [*self.siblings[: self.place], edited, *self.siblings[self.place + 1 :]]

    def _in_force(self, typed: Sequence[Campaign]) -> Sequence[Campaign]:
        return spent_on(self.scenario, typed, self.budget) if self.budget else typed

    def texts(self, values: Sequence[float]) -> dict[str, list[Text]]:
        """Its box and its hint at these stops, for their frames."""
        each = [self._texts(self._at(value)) for value in values]
        return {name: [texts[name] for texts in each] for name in self._texts(self.siblings)}

    def _texts(self, typed: Sequence[Campaign]) -> dict[str, Text]:
        campaign = typed[self.place]
        box, hint = campaign_fields.texts(campaign)[self.field], formatting.dates(campaign.start, campaign.end)
        if self.field == AUDIENCE:
            in_force = self._in_force(typed)[self.place]
            people = campaigns.outlay(self.scenario, [in_force]).contacted
            hint = (_STILL_TO_CONTACT if campaign.start < self.scenario.first_day else _CONTACTS)(people=people)
            if self.is_set_by_budget:
                box = formatting.percent(in_force.audience).removesuffix(formatting.with_percent_sign(""))
                hint = _SET_BY_BUDGET(people=people)
            elif in_force.audience != campaign.audience:
                hint = _SCALED_BY_BUDGET(audience=in_force.audience)
        about = AUDIENCE if self.field == AUDIENCE else "dates"  # the start and the length share one
        return {f"box-{self.box_key}": box, f"hint-{self.owner}-{self.place}-{about}": hint}

    def runs(self, scenario: Scenario, values: Sequence[float]) -> Iterator[Run | None]:
        """Of the chosen row at each value; none where that is not allowed. Only audiences can be solved as a batch."""
        if self.field == AUDIENCE and not self.budget:
            campaign = self.siblings[self.place]
            target = Audience((campaign.lever,), campaign=campaign, place=self.place)
            yield from stops(scenario, target, [value / 100 for value in values])
            return
        for value in values:
            moved = campaigns.with_campaigns(scenario, self._in_force(self._at(value)))
            try:
                checks.check(moved)
            except InputError:
                yield None
            else:
                yield Run(moved)

    def controls(self, refused: campaign_fields.Refused) -> Node:
        field, off = FIELDS[self.field], self.is_set_by_budget
        (box_name, text), (hint_name, hint) = self._texts(self.siblings).items()
        look = {"size": "xs", "disabled": off, **inputs.attributes(data_live=box_name)}
        box = campaign_fields.box(self.box_key, field, str(text), refused, hide_label=True, **look)
        spoken = (
            formatting.day(self.siblings[self.place].start)
            if self.field == START
            else f"{text} {formatting.noun(field.unit)}"
        )
        track = inputs.slider(
            self.key, self.value, self.span, say("{label} slider", label=field.label), spoken, disabled=off
        )
        head = html.Div([html.Span(str(field.label), className="name"), box], className="head")
        below = None if self.field == START else live(html.P, hint_name, hint, className="hint")
        return html.Div([head, track, below], className="lever of-campaign")


def of_chosen(state: State) -> list[CampaignSlider]:
    """Of each campaign of the chosen row. The mix has none, as the search sets it."""
    state = chosen.for_the_controls(state)
    if not chosen.has_campaigns(scenario := state.scenario) or (row := chosen.name(state)) == MIX:
        return []
    owner, typed, budget = chosen.owner(scenario, row), chosen.as_typed(scenario, row), chosen.budget(state)
    return [CampaignSlider(scenario, owner, typed, i, field, budget) for i in range(len(typed)) for field in NAMES]


def keyed(state: State, key: str) -> CampaignSlider | None:
    return next((slider for slider in of_chosen(state) if slider.key == key), None)
