"""The solvers that epiheed is measured against."""

from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace

import numpy as np
import roadrunner
from scipy.integrate import odeint

from model_core.model.declaration import LIVING, TIME, Model
from model_core.model.document import Flow, Signal
from model_core.model.expressions import NAME, NUMBER, Array, Expression, named, total, written
from model_core.model.program import value_of
from tests.papers import outbreak
from tests.papers.reference import PAPERS

Solve = Callable[[Mapping[str, float]], Array]
"""From parameter values to `[day, state]`."""

_OPERATORS = {"+": "plus", "-": "minus", "negative": "minus", "*": "times", "/": "divide", "^": "power"}


def lsoda(model: Model, start: Array, days: int, rtol: float, atol: float) -> Solve:
    """SciPy's odeint on the equations as the tests transcribe them, in plain Python."""
    equations, times = PAPERS.get(model.name, outbreak).equations, np.arange(days + 1.0)
    size = len(model.index) - len(model.totals)

    def solve(values: Mapping[str, float]) -> Array:
        p = SimpleNamespace(**values)
        states = odeint(lambda y, _: equations(y[:size].tolist(), p), start, times, rtol=rtol, atol=atol, mxstep=10**5)
        return np.asarray(states)

    return solve


def cvode(model: Model, start: Array) -> Callable[[int, float, float, bool], Solve]:
    """libRoadRunner, which compiles the model with LLVM once. Each solver made from it outdates the last."""
    runner = roadrunner.RoadRunner(_sbml(model, model.defaults, start, model.flows, model.signals.values()))
    runner.timeCourseSelections = list(model.index)
    names = list(model.parameters)
    places = np.array([runner.model.getGlobalParameterIds().index(name) for name in names], dtype=np.int32)

    def solver(days: int, rtol: float, atol: float, stiff: bool) -> Solve:
        def solve(values: Mapping[str, float]) -> Array:
            runner.model.setFloatingSpeciesAmounts(start)
            runner.model.setGlobalParameterValues(places, np.array([values[name] for name in names]))
            return np.asarray(runner.simulate(0, days, days + 1))

        integrator = runner.integrator
        integrator.stiff, integrator.relative_tolerance, integrator.absolute_tolerance = stiff, rtol, atol
        return solve

    return solver


def gillespie(model: Model, values: Mapping[str, float], start: Array, days: int) -> Callable[[], Array]:
    """libRoadRunner's exact simulation, which gives `[day, state]`.

    It has an easier model than epiheed: only the flows whose rates are not 0, and no signals, which are not events.
    """
    anywhere = {**values, **dict.fromkeys((*model.index, TIME), 1.0)}
    flows = [flow for flow, rate in zip(model.flows, model.rates, strict=True) if value_of(rate, anywhere)]
    runner = roadrunner.RoadRunner(_sbml(model, values, start, flows, signals=()))
    runner.timeCourseSelections = list(model.index)
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size, runner.integrator.seed = False, 1

    def run() -> Array:
        runner.model.setFloatingSpeciesAmounts(start)
        return np.array(runner.simulate(0, days, days + 1))

    return run


def _math(formula: Expression) -> str:
    if formula.kind in (NAME, NUMBER):
        return f"<ci>{formula.name}</ci>" if formula.kind == NAME else f"<cn>{formula.value}</cn>"
    parts = [_math(part) for part in formula.operands]
    if formula.kind in ("min", "max"):
        test = f"<apply><{'lt' if formula.kind == 'min' else 'gt'}/>{''.join(parts)}</apply>"
        return f"<piecewise><piece>{parts[0]}{test}</piece><otherwise>{parts[1]}</otherwise></piecewise>"
    return f"<apply><{_OPERATORS[formula.kind]}/>{''.join(parts)}</apply>"


def _sbml(
    model: Model, values: Mapping[str, float], start: Array, flows: Iterable[Flow], signals: Iterable[Signal]
) -> str:
    def math(formula: Expression) -> str:
        return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{_math(formula)}</math>'

    def references(tag: str, *names: str | None) -> str:
        listed = "".join(f'<speciesReference species="{name}"/>' for name in names if name)
        return f"<{tag}>{listed}</{tag}>" if listed else ""

    moves = [(flow.source, (flow.target, flow.counts and f"cumulative_{flow.counts}"), flow.rate) for flow in flows]
    moves += [(None, (signal.name, None), signal.change) for signal in signals]
    reactions = "".join(
        f'<reaction id="flow{number}">{references("listOfReactants", source)}{references("listOfProducts", *gainers)}'
        f"<kineticLaw>{math(written('*', rate, named(source)) if source else rate)}</kineticLaw></reaction>"
        for number, (source, gainers, rate) in enumerate(moves)
    )
    species = "".join(
        f'<species id="{name}" compartment="all" initialAmount="{start[i]}" hasOnlySubstanceUnits="true"/>'
        for name, i in model.index.items()
    )
    terms = {LIVING: total(map(named, model.names))} | {name: term.formula for name, term in model.terms.items()}
    parameters = "".join(f'<parameter id="{name}" value="{value}"/>' for name, value in values.items())
    parameters += "".join(f'<parameter id="{name}" constant="false"/>' for name in terms)
    rules = "".join(f'<assignmentRule variable="{name}">{math(f)}</assignmentRule>' for name, f in terms.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">'
        '<listOfCompartments><compartment id="all" size="1"/></listOfCompartments>'
        f"<listOfSpecies>{species}</listOfSpecies><listOfParameters>{parameters}</listOfParameters>"
        f"<listOfRules>{rules}</listOfRules><listOfReactions>{reactions}</listOfReactions></model></sbml>"
    )
