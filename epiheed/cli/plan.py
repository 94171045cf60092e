"""`epiheed plan` and `epiheed compare`."""

from typing import Annotated

import typer

from epiheed.cli.flags import Asked, Day, Phase, assignments, on_a_scenario
from epiheed.cli.output import show, show_json
from epiheed.cli.status import show_progress, warn
from epiheed.words.formatting import quoted
from model_core import typed
from model_core.errors import InputError, about

Levers = Annotated[
    list[str],
    typer.Option(
        metavar="NAME",
        help="audience.NAME.CHANNEL, NAME, scale.NAME, NAME@PHASE or reach.NAME; repeat it, with --cost, for a mix.",
    ),
]
Costs = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=COST/STEP", help="What a step costs: audience.psi.visits=2/person, psi=5000/0.001."),
]
Question = Annotated[
    str | None, typer.Option(help="smallest, bearable, latest (implied by --size) or cheapest (implied by --cost).")
]

_VERDICTS = {
    "already met": "The goal is already met, with no change.",
    "unreachable": "The goal cannot be met this way. This is the best that can be had.",
    "always met": "The goal holds over the lever's whole range. This is the worst case.",
}


@on_a_scenario
def plan(
    asked: Asked,
    lever: Levers,
    goal: Annotated[str, typer.Option(metavar='"OUTCOME<=NUMBER"', help="An upper limit; < is strict.")],
    day: Day = None,
    phase: Phase = None,
    question: Question = None,
    since: Annotated[str | None, typer.Option(metavar="DATE", help="Change nothing before this day.")] = None,
    size: Annotated[float | None, typer.Option(help="The value or factor of a change that starts late.")] = None,
    days: Annotated[int | None, typer.Option(help="Days of a campaign (42), or that change (to the end).")] = None,
    cost: Costs = None,
    frontier: Annotated[bool, typer.Option("--frontier", help="Print the best mix for each budget.")] = False,
    bed_share: Annotated[str | None, typer.Option(metavar="SHARE", help="Of in_hospital, who need a bed.")] = None,
    confidence: Annotated[str | None, typer.Option(metavar="SHARE", help="Of draws that must meet the goal.")] = None,
    width: Annotated[str | None, typer.Option(metavar="SHARE", help="Draws vary each value by this: 5%.")] = None,
    samples: Annotated[int | None, typer.Option(help="The number of draws: 400.")] = None,
    risk: Annotated[str | None, typer.Option(metavar="SHARE", help="The chance of a miss must be below this.")] = None,
    runs: Annotated[int | None, typer.Option(help="The number of runs by chance, for --risk: 1000.")] = None,
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same draws and runs.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The whole result, with the planned scenario.")] = False,
) -> None:
    """Find what it takes to meet a goal."""
    import pandas as pd

    from epiheed.api import luck, planning

    if frontier and not cost:
        raise InputError("--frontier needs a --cost for each lever.")
    given = asked.loaded()
    if width and given.valid_fit:
        warn("--width is not used, since the draws come from the scenario's fit.")
    if risk and samples is not None:
        raise InputError("--samples is for --confidence. With --risk, give --runs.")
    draws = {"width": _share(width), "count": samples, "seed": None if risk else seed}
    if risk:
        runs, seed = luck.runs_and_seed(asked.scenario, runs, seed)
    result = planning.plan(
        given,
        lever,
        goal,
        day=day,
        phase=phase,
        question=question,
        since=since,
        size=size,
        days=days,
        costs=assignments("--cost", cost, _price, "a cost for a step", "psi=5000/0.001"),
        bed_share=_share(bed_share),
        confidence=_share(confidence),
        risk=_share(risk),
        runs=runs,
        seed=seed if risk else None,
        uncertainty={key: value for key, value in draws.items() if value is not None} or None,
        progress=show_progress,
    )
    for message in filter(None, (_VERDICTS.get(result.status), *result.warnings)):
        warn(message)
    if as_json:
        show_json(result.model_dump(mode="json", exclude={"response", "check"}))
    elif frontier:
        show(pd.DataFrame([{"cost": mix.cost, "outcome": mix.outcome, **mix.levers} for mix in result.frontier]))
    else:
        extras = {
            "start",
            "holds_in",
            "risk",
            "risk_before",
            "cost",
            "cost_per_death_averted",
            "cost_per_infection_averted",
            "cost_per_case_averted",
        }
        shared = {"achieved": result.achieved, "feasible": result.feasible}
        more = result.model_dump(mode="json", include=extras, exclude_none=True)
        rows = [{"lever": name, "current": result.current[name], "value": v} for name, v in result.levers.items()]
        show(pd.DataFrame([{**row, **shared, **more} for row in rows]))


@on_a_scenario
def compare(
    asked: Asked,
    budget: Annotated[str | None, typer.Option(metavar="SUM", help="Scale each option to it, and find a mix.")] = None,
    outcome: Annotated[str | None, typer.Option(help="By default the model's headline total.")] = None,
) -> None:
    """What a scenario's campaigns and each of its options avert, and at what cost."""
    from epiheed.api import planning

    show(planning.compare(asked.loaded(), budget_in(asked, budget), outcome))


def budget_in(asked: Asked, flag: str | None, key: str = "budget") -> float | None:
    """That of `--budget`, or else the link's."""
    from epiheed.api import planning

    with about("--budget"):
        amount = None if flag is None else typed.money(flag)
    return planning.checked_budget(asked.scenario, amount, key)


def _share(text: str | None) -> float | None:
    return None if text is None else typed.stored_share(text)


def _price(text: str) -> tuple[float, float | str]:
    from model_core.planning.records import PERSON

    cost, slash, step = text.partition("/")
    if not slash:
        raise InputError(f"{quoted(text)} is not a cost and a step. Write them as in --cost psi=5000/0.001.")
    return typed.money(cost), PERSON if step.strip() == PERSON else typed.stored_share(step)
