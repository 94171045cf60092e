"""The public interface as lines of text, one a promise. `python -m tests.promises.interface` prints them."""

import inspect
import re
from pathlib import Path

import pandas as pd
import typer

import epiheed
from app import server
from epiheed.cli import commands
from epiheed.dashboard.pages.site import registry

ROOT = Path(__file__).parents[2]


def _signature(name, function):
    """What is required is one line, so that a new argument passes only if it is optional."""
    parameters = inspect.signature(function).parameters.values()
    required = [p.name for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    yield f"python {name}({', '.join(required)})"
    for place, p in enumerate(parameters, 1):
        if p.default is not p.empty:
            default = "…" if callable(p.default) else repr(p.default)
            yield f"python {name}: {p.name}={default}" + f", argument {place}" * (p.kind is not p.KEYWORD_ONLY)


def _python():
    for name in epiheed.__all__:
        public = getattr(epiheed, name)
        yield from [f"python class {name}"] if inspect.isclass(public) else _signature(name, public)
    for name in ("from_dict", "to_dict", "replace", "set", "scale"):
        yield from _signature(f"Scenario.{name}", getattr(epiheed.Scenario, name))


def _commands():
    for name, command in typer.main.get_command(commands).commands.items():
        yield " ".join(["command", name, *(p.opts[0] for p in command.params if p.required)])
        for p in command.params:
            if p.param_type_name == "option":
                default = "" if p.default is None else f", by default {p.default}"
                yield from (f"command {name}: {flag}{default}" for flag in p.opts)


def _columns():
    short = epiheed.load("us-2020-first-wave").replace(end="2020-03-01")
    frames = {
        **{f"simulate {id}": epiheed.simulate(id) for id in ("us-2020", "rivers-2020", "awareness-demo")},
        "presets": epiheed.presets(),
        "simulate_many": epiheed.simulate_many(short, pd.DataFrame({"psi": [0.1]})),
        "rc": epiheed.rc(short),
        "map": epiheed.map(short, "psi", "nu", points=2),
        "table": epiheed.table(short, "psi", 10),
        "sensitivity": epiheed.sensitivity(short, "R_c", samples=200),
        "read": epiheed.read(Path(__file__).with_name("fixtures") / "counts.csv"),
    }
    for name, frame in frames.items():
        yield from (f"column {place} of {name}: {column}" for place, column in enumerate(frame, 1))
    counts = Path(__file__).with_name("fixtures") / "counts.csv"
    answers = {
        "fit": epiheed.fit(short, counts, column="deaths", to="cumulative_deaths", free="beta"),
        "plan": epiheed.plan(short, lever="psi", goal="R_c<=1"),
    }
    for name, answer in answers.items():
        yield from (f"entry of {name}: {key}" for key in dict(answer))


def _settings():
    sources = (path.read_text("utf-8") for path in (ROOT / "epiheed" / "runtime").rglob("*.py"))
    return sorted({f"setting {name}" for source in sources for name in re.findall(r'"(EPIHEED_\w+)"', source)})


def _web():
    for rule in server.url_map.iter_rules():
        if server.view_functions[rule.endpoint].__module__.startswith("epiheed."):
            yield f"route {'POST' if 'POST' in rule.methods else 'GET'} {rule.rule}"
    yield from (f"page /{path}" for path in registry.pages())
    yield from (f"link key {key}" for key in registry.view_keys())


def lines():
    return [*_python(), *_commands(), *_columns(), *_settings(), *_web()]


if __name__ == "__main__":
    print(*lines(), sep="\n")
