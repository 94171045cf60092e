"""The command and the Python lines that give the numbers of each view."""

import shlex
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from epiheed.dashboard.components.panel import chance, chosen
from epiheed.dashboard.components.panel.levers import period_shown
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.briefing import contents
from epiheed.dashboard.views.maps import keys as maps
from epiheed.dashboard.views.maps.results import points_for
from epiheed.dashboard.views.plan import keys as plan
from epiheed.dashboard.views.sensitivity import keys as sensitivity
from epiheed.dashboard.views.tables import keys as tables
from epiheed.words.language import ENGLISH, current
from epiheed.words.templates import say
from model_core import digits, limits
from model_core.analysis import outcomes
from model_core.errors import InputError
from model_core.fitting.uncertainty import DRAWS, Uncertainty
from model_core.planning.answer import checked_levers
from model_core.scenario import link_keys
from model_core.sensitivity.request import ELASTICITY

FILE = "scenario.json"
"""Stands for a scenario that is too large for a link."""
Keywords = dict[str, Any]


@dataclass(frozen=True)
class Recipe:
    title: str
    command: str = ""
    python: str = ""
    note: str = ""


def source(state: State) -> str:
    """The shortest SCENARIO that names it."""
    keys = link_keys.to_keys(state.scenario)
    if keys.keys() == {"v", "preset"}:
        return keys["preset"]
    return query if len(query := state.query(())) <= limits.LINK_CHARACTERS else FILE


def recipes(state: State) -> Iterator[Recipe]:
    views: dict[str, tuple[str, Callable[[State], Keywords]]] = {
        say("The scenario, day by day"): ("simulate", lambda _: {}),
        **({say("The runs by chance"): ("chance", _chance)} if state[chance.ON] else {}),
        **({say("The options"): ("compare", _options)} if contents.OPTIONS.is_set_up(state) else {}),
        say("The map"): ("map", _map),
        say("The percent-change table"): ("table", _table),
        say("The sensitivity ranking"): ("sensitivity", _sensitivity),
        say("The plan"): ("plan", _plan),
    }
    scenario = source(state)
    for title, (name, read) in views.items():
        try:
            keywords = {key: value for key, value in read(state).items() if value is not None}
        except InputError as error:
            yield Recipe(title, note=str(error))
            continue
        call = "".join(f", {key}={value!r}" for key, value in keywords.items())
        python = f"import epiheed\n\nscenario = epiheed.load({scenario!r})\nresult = epiheed.{name}(scenario{call})"
        if _lacks_flags(name, keywords):
            yield Recipe(title, python=python, note=say("The command has no flags for these draws; use Python."))
        else:
            yield Recipe(title, shlex.join(["epiheed", name, scenario, *_flags(keywords)]), python)
    link = contents.link(state) or FILE
    python = f"import epiheed\n\nepiheed.report({link!r}, 'briefing.html')"
    note = say("A report made from a link draws the reports only if the link was copied with them.")
    language = [] if current() is ENGLISH else ["--lang", current().code]
    yield Recipe(
        say("This briefing"), shlex.join(["epiheed", "report", link, "-o", "briefing.html", *language]), python, note
    )


def _lacks_flags(command: str, keywords: Keywords) -> bool:
    if not (draws := keywords.get("uncertainty")):
        return False
    return command != "plan" or draws["width"] is None or bool(draws.keys() - {"width", "seed", "count"})


def _flags(keywords: Mapping[str, Any]) -> Iterator[str]:
    pairs: list[tuple[str, str]]
    for key, value in keywords.items():
        match key:
            case "lever":
                pairs = [(key, name) for name in value]
            case "ranges":
                pairs = [("range", f"{name}={_text(low)}:{_text(high)}") for name, (low, high) in value.items()]
            case "costs":
                pairs = [("cost", f"{name}={_text(cost)}/{_text(step)}") for name, (cost, step) in value.items()]
            case "uncertainty":
                pairs = [("samples" if name == "count" else name, _text(number)) for name, number in value.items()]
            case _:
                pairs = [(key.replace("_", "-"), _text(value))]
        for flag, text in pairs:
            yield from (f"--{flag}", text)


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return digits.exact(value) if isinstance(value, float) else str(value)


def _chance(state: State) -> Keywords:
    asked = chance.asked(state)
    draws = _ranges(asked.uncertainty) if asked.uncertainty and not state.scenario.valid_fit else None
    return {"runs": asked.runs, "seed": asked.seed, "uncertainty": draws}


def _options(state: State) -> Keywords:
    return {"budget": chosen.budget(state), "outcome": chosen.outcome(state)}


def _ranges(draws: Uncertainty) -> Keywords:
    return {"width": draws.width} | draws.model_dump(mode="json", include={"ranges", "fit"}, exclude_defaults=True)


def _map(state: State) -> Keywords:
    outcome = state[maps.OUTCOME]
    points = points_for(outcome)
    axes = {"x": state[maps.X], "y": state[maps.Y]}
    phase = period_shown(state, maps.PHASE).number
    return {**axes, "day": state[maps.DAY], "phase": phase, "points": points, "outcome": outcome}


def _table(state: State) -> Keywords:
    return {"vary": list(state[tables.VARY]), "by": list(state[tables.BY])}


def _sensitivity(state: State) -> Keywords:
    asked = sensitivity.request_of(state)
    edited = {name: span for name, span in sensitivity.given_ranges(state).items() if name in asked.ranges}
    keywords = {
        "outcome": asked.outcome,
        "method": asked.method,
        "day": asked.day if asked.outcome == outcomes.R_C else None,
        "phase": asked.phase,
        "vary": list(asked.ranges) if state[sensitivity.VARIED] or edited else None,
    }
    drawn = {"samples": asked.samples, "seed": asked.seed, "ranges": edited or None}
    return keywords if asked.method == ELASTICITY else keywords | drawn


def _plan(state: State) -> Keywords:
    request = plan.request(state)
    checked_levers(state.scenario, request)
    goal, draws = request.goal, request.uncertainty
    prices = zip(request.levers, request.prices, strict=False)
    return {
        "lever": list(request.levers),
        "goal": f"{goal.outcome}{'<' if goal.strict else '<='}{digits.exact(goal.limit)}",
        "question": request.question,
        "day": goal.day,
        "phase": goal.phase,
        "bed_share": goal.bed_share,
        "since": request.since and str(request.since),
        "size": request.size,
        "days": request.days,
        "costs": {name: (price.cost, price.step) for name, price in prices} or None,
        "confidence": request.confidence,
        "uncertainty": draws and {"width": draws.width, "seed": draws.seed, "count": DRAWS} | _ranges(draws),
        **({"risk": request.risk, **_chance(state)} if request.risk else {}),
    }
