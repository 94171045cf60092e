"""The districts side by side: their order, and those that a budget picks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import AliasChoices, Field

from epiheed.use_cases import options
from epiheed.use_cases.districts import alone, reports
from epiheed.use_cases.districts.alone import Alone, Offer, Task
from epiheed.use_cases.districts.reports import Region
from epiheed.words import districts as words
from epiheed.words.warnings import all_worded, worded
from model_core import limits
from model_core.analysis import outcomes
from model_core.analysis.samples import range_95
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import Day, Frozen
from model_core.fitting import today as todays
from model_core.fitting.following import follow
from model_core.planning import picks
from model_core.planning.options import check_priced
from model_core.progress import Progress
from model_core.scenario import Scenario
from model_core.scenario.fitted import Estimate
from model_core.warning import Warning

if TYPE_CHECKING:
    import pandas as pd

Share = Callable[[Sequence[Any]], Iterable[tuple[int, Any]]]
"""Does `one` for each task, in any order and process, and gives each result with its task's number."""
BUDGET_KEY = "districts.budget"
"""In a link."""
_FEWEST_AVERTED = 0.5
"""A budget buys nothing that averts nobody."""
_MANY_TIMES = 3
"""Concern decides a district's figure if that would be so many times as large, or as small, without it."""


class Request(Frozen):
    scenario: dict[str, Any]
    regions: Annotated[tuple[Region, ...], Field(min_length=1, max_length=limits.DISTRICTS)]
    today: Day
    end: Day
    budget: float | None = None


class District(Alone):
    offer: Offer | None = None
    """The one that the row is for: the budget's pick, or else the best for the money."""
    chosen: bool | None = None
    chance_chosen: float | None = None
    depends_on_concern: bool = False


class Districts(Frozen):
    rows: tuple[District, ...]
    """Those where the campaign does most for the money come first."""
    today: Day
    end: Day
    reported: str
    """What the reports count, such as "cases". It is in English, as is `averted`."""
    averted: str
    so_far: float
    """Reported by today, in all the districts together."""
    has_campaigns: bool
    has_options: bool
    budget: float | None
    bought: Estimate | None
    """What the budget's picks avert together."""
    warnings: tuple[Warning, ...] = ()
    notes: tuple[Fact, ...] = Field((), validation_alias=AliasChoices("notes", "cautions"))
    """These and the warnings hold for every district, and so are not repeated in each row."""

    @property
    def cautions(self) -> list[str]:
        """Both in words."""
        return [*all_worded(self.warnings), *map(str, self.notes)]


def dates(given: Scenario, last: date, asked: date | None = None) -> tuple[date, date]:
    """Today and the end, which all districts share.

    Today is the day of the `last` report, unless the scenario holds reports back or would be over by then.
    """
    has_later_weeks = given.fit and any(one.dates[-1] > given.fit.last for one in given.fit.reports)
    is_kept = given.today and (todays.until(given, None) or has_later_weeks or last >= given.end)
    today = asked or (given.today if is_kept else None) or last
    return today, given.end + (today - given.today) if given.today else todays.usual_end(given, today)


def request(
    given: Scenario, regions: Sequence[Region], today: date | None, budget: float | None, end: date | None = None
) -> Request:
    """Refuses at once what would fail in every district."""
    if budget is not None:
        check_budget(given, budget)
    for region in [one for one in regions if one.series][:1]:
        if obstacle := follow.obstacle([alone.observed(given, region)]):
            raise InputError(worded(obstacle))
    today, usual_end = dates(given, reports.last_report(regions), today)
    if not 0 < ((end := end or usual_end) - today).days < limits.DAYS - 365:
        raise InputError(words.NO_DAYS(today=today, end=end))
    return Request(scenario=given.without_counts.to_dict(), regions=tuple(regions), today=today, end=end, budget=budget)


def check_budget(given: Scenario, budget: float) -> None:
    if not given.every_campaign:
        raise InputError(words.NO_CAMPAIGN())
    check_priced(given, budget)


def tasks(asked: Request) -> list[Any]:
    """One for each region."""
    shared = asked.model_dump(mode="json", include={"scenario", "today", "end"}) | {"has_budget": bool(asked.budget)}
    return [shared | {"region": region.model_dump(mode="json")} for region in asked.regions]


def one(task: Any) -> Any:
    return alone.followed(Task.model_validate(task)).model_dump(mode="json")


def followed(asked: Request, progress: Progress, share: Share) -> Districts:
    given, every = Scenario.from_dict(asked.scenario), tasks(asked)
    found: dict[int, Alone] = {}
    for number, result in share(every):
        found[number] = Alone.model_validate(result)
        progress(len(found) / len(every), Fact("districts.progress", done=len(found), count=len(every)))
    rows = [District(**dict(found[number]), offer=_best(found[number].offers)) for number in range(len(every))]
    rows, bought = _with_budget(rows, asked.budget) if asked.budget else (rows, None)
    rows, warnings, notes = _without_repeats(_with_concern(sorted(rows, key=_rank), asked.budget))
    counted = next(
        (alone.observed(given, region).output for region in asked.regions if region.series), "cumulative_cases"
    )
    outcome = options.judged_by(given)
    has_begun = any(one.start <= asked.today < one.end for one in given.every_campaign)
    return Districts(
        rows=tuple(_slimmed(row) for row in rows),
        today=asked.today,
        end=asked.end,
        reported=outcomes.noun(given.declaration, counted),
        averted=outcomes.noun(given.declaration, outcome),
        so_far=sum(one.series.total_by(asked.today) for one in asked.regions if one.series),
        has_campaigns=bool(given.every_campaign),
        has_options=bool(given.options),
        budget=asked.budget,
        bought=bought,
        warnings=warnings,
        notes=(*notes, *([Fact("districts.has-begun")] if has_begun else ())),
    )


def _best(offers: Sequence[Offer]) -> Offer | None:
    """The one that averts most for the money; or if one has no cost, the one that averts most."""
    if all(offer.cost for offer in offers):
        return max(offers, key=lambda offer: offer.averted / (offer.cost or 1), default=None)
    return max(offers, key=lambda offer: offer.averted)


def _worth(row: District, averted: float) -> float:
    """For the money, or with no cost for each head."""
    assert row.offer
    return averted / (row.offer.cost or row.population or 1)


def _rank(row: District) -> tuple[bool, bool, float, float]:
    to_come = row.to_come.value / (row.population or 1) if row.to_come else 0
    return not row.to_come, not row.chosen, -_worth(row, row.offer.averted) if row.offer else 0, -to_come


def _picked(rows: Sequence[District], gains: Any, budget: float) -> picks.Places:
    costs = np.array([[offer.cost or 0 for offer in row.offers] for row in rows])
    return picks.best(costs, np.where(gains >= _FEWEST_AVERTED, gains, 0), budget)


def _with_budget(rows: list[District], budget: float) -> tuple[list[District], Estimate | None]:
    """The pick is by each offer's own answer. It is then made again in every draw."""
    others = [row.model_copy(update={"chosen": False}) for row in rows if not row.offers]
    if not (able := [row for row in rows if row.offers]):
        return others, None
    chosen = _picked(able, np.array([[offer.averted for offer in row.offers] for row in able]), budget).tolist()
    drawn = np.array([[offer.draws for offer in row.offers] for row in able])
    chances = np.mean([_picked(able, gains, budget) != picks.NOTHING for gains in np.moveaxis(drawn, -1, 0)], axis=0)
    bought = [(place, offer) for place, offer in enumerate(chosen) if offer != picks.NOTHING]
    total = sum(able[place].offers[offer].averted for place, offer in bought)
    low, high = range_95(sum((drawn[pick] for pick in bought), np.zeros(drawn.shape[-1]))) or (total, total)

    def with_pick(row: District, offer: int, chance: float) -> District:
        picked = {"offer": row.offers[offer]} if offer != picks.NOTHING else {}
        return row.model_copy(update={"chosen": bool(picked), "chance_chosen": chance, **picked})

    return [*map(with_pick, able, chosen, chances.tolist()), *others], Estimate(value=total, low=low, high=high)


def _undamped(offer: Offer) -> float:
    return offer.averted if offer.without_concern is None else offer.without_concern


def _with_concern(rows: list[District], budget: float | None) -> list[District]:
    """Marks those for which concern decides both the figure, and the place in the order or in the budget's pick."""
    able = [(row, row.offer) for row in rows if row.offer]
    if not able:
        return rows
    worths = np.array([[_worth(row, offer.averted), _worth(row, _undamped(offer))] for row, offer in able])
    before, after = np.argsort(np.argsort(-worths, axis=0, kind="stable"), axis=0).T
    is_moved = after != before
    if budget:
        gains = np.array([[_undamped(offer) for offer in row.offers] for row, _ in able])
        is_moved |= (_picked([row for row, _ in able], gains, budget) != picks.NOTHING) != [
            row.chosen for row, _ in able
        ]
    less, more = np.sort([[offer.averted, _undamped(offer)] for _, offer in able]).T
    matters = more >= np.maximum(_MANY_TIMES * less, 1)
    moved = {row.region for (row, _), marked in zip(able, is_moved & matters, strict=True) if marked}
    return [row.model_copy(update={"depends_on_concern": row.region in moved}) for row in rows]


def _without_repeats(rows: list[District]) -> tuple[list[District], tuple[Warning, ...], tuple[Fact, ...]]:
    """Takes out the warnings and notes that all have. Two are the same if they round to the same sentence."""
    answered = [set(row.told) for row in rows if row.to_come]
    common = set(rows[0].told).intersection(*answered) if answered[1:] else set()

    def part(row: District, *, is_common: bool) -> tuple[tuple[Warning, ...], tuple[Fact, ...]]:
        warnings, notes = {worded(one): one for one in row.warnings}, {str(one): one for one in row.notes}
        return (
            tuple(one for text, one in warnings.items() if (text in common) == is_common),
            tuple(one for text, one in notes.items() if (text in common) == is_common),
        )

    def with_its_own(row: District) -> District:
        warnings, notes = part(row, is_common=False)
        return row.model_copy(update={"warnings": warnings, "notes": notes})

    return list(map(with_its_own, rows)), *part(rows[0], is_common=True)


def _slimmed(row: District) -> District:
    """A browser keeps the result, so it holds only the offer that is shown, and one link."""
    if not row.offer:
        return row
    offer = row.offer.model_copy(update={"draws": [], "query": ""})
    return row.model_copy(update={"offers": (), "offer": offer, "query": row.offer.query})


def note(row: District, found: Districts) -> str:
    concern = words.on_concern(_undamped(row.offer), found.averted) if row.offer and row.depends_on_concern else ""
    return " ".join(filter(None, (str(row.problem or ""), concern, *row.told)))


def frame(found: Districts, base: str) -> pd.DataFrame:
    """As the command prints it, and the page downloads it. `base` is the dashboard's address."""
    import pandas as pd

    return pd.DataFrame([_columns(row, found, base) for row in found.rows])


def _columns(row: District, found: Districts, base: str) -> dict[str, object]:
    ahead, offer = row.to_come, row.offer
    numbers = {
        "population": row.population,
        "last_week": row.last_week,
        "growing": row.growing,
        "next_4_weeks": ahead and ahead.value,
        "low": ahead and ahead.low,
        "high": ahead and ahead.high,
        "averted": offer and offer.averted,
        "cost": offer and offer.cost,
        "cost_per_averted": offer and offer.cost_per_averted,
    }
    columns: dict[str, object] = {"region": row.region}
    columns |= {name: math.nan if value is None else value for name, value in numbers.items()}
    columns |= {"link": f"{base}?{row.query}" if row.query else "", "note": note(row, found)}
    if found.has_options:
        columns["option"] = offer.option if offer else ""
    if found.budget:
        columns |= {
            "chosen": bool(row.chosen),
            "chance_chosen": math.nan if row.chance_chosen is None else row.chance_chosen,
        }
    return columns
