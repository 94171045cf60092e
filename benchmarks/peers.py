"""The solvers that epiheed is measured against, each given the same model from its declaration."""

from collections.abc import Callable, Mapping

import numpy as np
import roadrunner
from scipy.integrate import odeint

from model_core.model.declaration import Infection, Model
from model_core.model.expressions import Array, Constant, Expression, Operation, Parameter
from model_core.solver.equations import flow_rates, infectiousness

Solve = Callable[[Mapping[str, float]], Array]
"""From parameter values to `[day, state]`."""


def lsoda(model: Model, start: Array, days: int, rtol: float, atol: float) -> Solve:
    """SciPy's odeint on y' = A·y + λ(y)·B·y, which is the quickest way to write it in NumPy."""
    size, times = len(model.index), np.arange(days + 1.0)
    mixing = np.array([name in model.mixing for name in model.index], dtype=float)

    def solve(values: Mapping[str, float]) -> Array:
        linear, infection, weights = np.zeros((size, size)), np.zeros((size, size)), np.zeros(size)
        weights[[model.index[name] for name in model.force.weights]] = infectiousness(model, values)
        for flow, rate in zip(model.flows, flow_rates(model, values), strict=True):
            matrix = infection if isinstance(flow, Infection) else linear
            column = model.index[flow.source] if flow.source else slice(len(model.names))
            for name, sign in ((flow.source, -1), (flow.target, 1), (flow.counts and f"cumulative_{flow.counts}", 1)):
                if name:
                    matrix[model.index[name], column] += sign * rate
        stacked = np.vstack([linear, infection, weights, mixing])

        def slope(state: Array, _: float) -> Array:
            parts = stacked @ state
            change: Array = parts[:size] + parts[-2] / parts[-1] * parts[size:-2]
            return change

        return np.asarray(odeint(slope, start, times, rtol=rtol, atol=atol, mxstep=100_000))

    return solve


def cvode(model: Model, start: Array) -> Callable[[int, float, float, bool], Solve]:
    """libRoadRunner, which compiles the model with LLVM once. Each solver made from it outdates the last."""
    runner = roadrunner.RoadRunner(_sbml(model, start))
    runner.timeCourseSelections = list(model.index)
    names = list(model.parameters)
    places = np.array([runner.model.getGlobalParameterIds().index(f"p_{name}") for name in names], dtype=np.int32)

    def solver(days: int, rtol: float, atol: float, stiff: bool) -> Solve:
        def solve(values: Mapping[str, float]) -> Array:
            runner.model.setFloatingSpeciesAmounts(start)
            runner.model.setGlobalParameterValues(places, np.array([values[name] for name in names]))
            return np.asarray(runner.simulate(0, days, days + 1))

        integrator = runner.integrator
        integrator.stiff, integrator.relative_tolerance, integrator.absolute_tolerance = stiff, rtol, atol
        return solve

    return solver


def _sbml(model: Model, start: Array) -> str:
    def apply(operator: str, *terms: str) -> str:
        return f"<apply><{operator}/>{''.join(terms)}</apply>"

    def math(expression: Expression) -> str:
        if isinstance(expression, Operation):
            operator = {"+": "plus", "-": "minus", "*": "times"}[expression.sign]
            return apply(operator, math(expression.left), math(expression.right))
        assert isinstance(expression, Parameter | Constant)
        return f"<ci>p_{expression.name}</ci>" if isinstance(expression, Parameter) else f"<cn>{expression.value}</cn>"

    def people(*names: str) -> str:
        return apply("plus", *(f"<ci>{name}</ci>" for name in names))

    def references(tag: str, *names: str | None) -> str:
        listed = "".join(f'<speciesReference species="{name}"/>' for name in names if name)
        return f"<{tag}>{listed}</{tag}>" if listed else ""

    weighted = (apply("times", math(weight), people(name)) for name, weight in model.force.weights.items())
    force = apply("divide", apply("times", math(model.force.contact), apply("plus", *weighted)), people(*model.mixing))
    reactions = []
    for number, flow in enumerate(model.flows):
        factors = [math(flow.rate), people(flow.source) if flow.source else people(*model.names)]
        law = apply("times", *factors, *[force] * isinstance(flow, Infection))
        reactions.append(
            f'<reaction id="flow{number}" reversible="false">{references("listOfReactants", flow.source)}'
            f"{references('listOfProducts', flow.target, flow.counts and f'cumulative_{flow.counts}')}"
            f'<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">{law}</math></kineticLaw></reaction>'
        )
    species = "".join(
        f'<species id="{name}" compartment="all" initialAmount="{start[i]}" hasOnlySubstanceUnits="true"/>'
        for name, i in model.index.items()
    )
    parameters = "".join(f'<parameter id="p_{name}" value="{value}"/>' for name, value in model.defaults.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">'
        '<listOfCompartments><compartment id="all" size="1"/></listOfCompartments>'
        f"<listOfSpecies>{species}</listOfSpecies><listOfParameters>{parameters}</listOfParameters>"
        f"<listOfReactions>{''.join(reactions)}</listOfReactions></model></sbml>"
    )
