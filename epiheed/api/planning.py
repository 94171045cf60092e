"""Goal seeking, and the choice between options, from Python."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from numbers import Real
from typing import Any, get_args

import pandas as pd
from pydantic import ValidationError

from epiheed.api import luck
from epiheed.api.progress import Progress, in_words
from epiheed.use_cases import options, planning
from epiheed.words import options as option_words
from epiheed.words.formatting import quoted
from epiheed.words.warnings import all_worded
from model_core import typed
from model_core.errors import InputError, about, unknown
from model_core.fields import problems_of
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning import answer, goals, levers
from model_core.planning.records import PERSON, Plan, Question, Request
from model_core.scenario.sources import Source, load, view_of
from model_core.warning import each_once


class WordedPlan(Plan):
    """Programs get its warnings as sentences."""

    warnings: tuple[str, ...] = ()  # type: ignore[assignment]


def plan(
    scenario: Source,
    lever: str | Sequence[str],
    goal: str,
    *,
    day: float | None = None,
    phase: int | None = None,
    question: str | None = None,
    size: float | None = None,
    days: int | None = None,
    costs: Mapping[str, tuple[float, float | str]] | None = None,
    bed_share: float | None = None,
    confidence: float | None = None,
    uncertainty: Uncertainty | Mapping[str, Any] | None = None,
    since: date | str | None = None,
    risk: float | None = None,
    runs: int | None = None,
    seed: int | None = None,
    progress: Progress = lambda *_: None,
) -> WordedPlan:
    """What it takes to meet a goal such as `"cumulative_deaths<=50000"`: `feasible`, `levers`, `achieved`, `scenario`.

    `question` is `smallest`, `bearable`, `latest` (implied by the `size` of a change, which may last `days`) or
    `cheapest` (implied by `costs`, a `(cost, step)` for each lever). With `confidence`, the goal must hold in that
    share of the draws of `uncertainty`: by default each value ± 5%. With `since`, nothing changes before that date.

    With a `risk` such as 0.1, the chance of missing the goal must be below it, in so many `runs` by chance with this
    `seed`. The result's `risk` is that chance in new runs.

    The lever `audience.NAME.CHANNEL` is the share of people that a campaign contacts in `days`, by default 42, and
    `reach.NAME` the share who change for all their contacts. The cost of either may be `(cost, "person")`.
    """
    names = [str(name).strip() for name in (lever if isinstance(lever, list | tuple) else [lever])]
    question = question or planning.usual_question(has_costs=bool(costs), has_size=size is not None)
    if question not in get_args(Question):
        raise InputError(unknown("a question", question, get_args(Question)))
    given = load(scenario)
    fields: dict[str, Any] = {
        "scenario": given.to_dict(),
        "goal": goals.parse(goal, given.declaration).model_dump()
        | {"day": day, "phase": phase, "bed_share": bed_share},
        "levers": names,
        "question": question,
        "since": since,
        "size": size,
        "days": days,
        "prices": _prices(names, costs, given.population) if costs else (),
        "confidence": confidence,
        "uncertainty": Uncertainty() if uncertainty is None and confidence is not None else uncertainty,
    }
    if risk is not None:
        chance = luck.asked(*luck.runs_and_seed(scenario, runs, seed), uncertainty)
        fields |= {"risk": risk, "chance": chance, "uncertainty": fields["uncertainty"] if confidence else None}
    elif runs is not None or seed is not None:
        raise InputError("A number of runs and their seed go with a risk. Give that too, like 0.1 or 10%.")
    try:
        request = Request.model_validate(fields)
    except ValidationError as error:
        raise InputError(*problems_of(error)) from None
    found = answer.plan(request, in_words(progress))
    warnings = each_once([planning.instead(request, found), *found.warnings])
    return WordedPlan(**dict(found) | {"warnings": all_worded(warnings)})


def _prices(names: Sequence[str], costs: Mapping[str, tuple[float, float | str]], population: float) -> list[object]:
    for name in costs:
        if name not in names:
            raise InputError(unknown("one of the plan's levers", name, names))
    prices: list[object] = []
    for name in names:
        if not isinstance(costs.get(name), tuple | list) or len(costs[name]) != 2:
            raise InputError(f"{quoted(name)} needs a cost, and the step that this buys. There are no default prices.")
        cost, step = costs[name]
        if step == PERSON and not levers.is_of_people(name):
            raise InputError(f"A cost for each person goes with a reach or an audience, not with {quoted(name)}.")
        if step == PERSON and isinstance(cost, int | float) and math.isfinite(cost * population):
            prices.append(planning.for_each_person(cost, population))
        else:
            prices.append({"cost": cost, "step": step})
    return prices


def compare(scenario: Source, budget: float | None = None, outcome: str | None = None) -> pd.DataFrame:
    """A row for the scenario's own campaigns, named `current`, and one for each of its options.

    Each is set against the same scenario with no campaign, on the model's headline total or this `outcome`. A `budget`,
    by default a link's, scales each option's audiences to spend that sum, and adds the row `mix`.
    """
    found = options.compare(load(scenario), checked_budget(scenario, budget), outcome and str(outcome))
    frame = options.frame(found)
    order = [f"{option_words.verdict(found)} {option_words.break_evens(found)}".strip()] if found.options[1:] else []
    frame.attrs["warnings"] = [*order, *all_worded(options.warnings(found))]
    return frame


def checked_budget(source: Source, budget: float | None, key: str = "budget") -> float | None:
    """The one that is given, or else that in a link's view."""
    if budget is None:
        with about("The link's budget"):
            return typed.stored_number(text) if (text := view_of(source).get(key)) else None
    if isinstance(budget, bool) or not isinstance(budget, Real):
        raise InputError(f"The budget is {quoted(budget)}; it must be a number.")
    return float(budget)
