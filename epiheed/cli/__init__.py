"""The `epiheed` command. Each subcommand reads its flags, calls the public function and prints the result."""

import sys
from typing import Annotated

import typer

import epiheed
from epiheed.cli import fit, plan, read, report, sensitivity, worker
from epiheed.cli.options import Day, Factors, Outcome, Phase, ScenarioName, Values, read_scenario, warn_of_caveats
from epiheed.cli.output import show, show_evidence, warn
from model_core.errors import InputError

_STEPS = "The steps; they may be negative. For a lever at 0, sizes of campaign as on its slider."

commands = typer.Typer(
    help="What public education, sensitization, awareness and fatigue do to an outbreak.",
    epilog="Results are CSV when piped or redirected, and a readable table in a terminal.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"epiheed {epiheed.__version__}")
        raise typer.Exit


@commands.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    pass


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="0.0.0.0 serves the whole network.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8050,
) -> None:
    """Run the dashboard."""
    epiheed.serve(host, port)


@commands.command()
def presets() -> None:
    """List the ready-made settings."""
    show(epiheed.presets())


@commands.command()
def simulate(scenario: ScenarioName, values: Values = None, factors: Factors = None) -> None:
    """Run a scenario: a row a day."""
    given = read_scenario(scenario, values, factors)
    run = epiheed.simulate(given)
    warn_of_caveats(given)
    show(run)


@commands.command()
def rc(
    scenario: ScenarioName,
    day: Annotated[float, typer.Option(help="Days for which behaviour changes first.")] = 0,
    values: Values = None,
    factors: Factors = None,
) -> None:
    """The control reproduction number of each phase."""
    show(epiheed.rc(read_scenario(scenario, values, factors), day))


@commands.command()
def map(
    scenario: ScenarioName,
    x: Annotated[str, typer.Option("--x", help="A parameter, or protected_share.")],
    y: Annotated[str, typer.Option("--y", help="Another.")],
    day: Day = None,
    phase: Phase = None,
    points: Annotated[int | None, typer.Option(help="Points a side: by default 101 for R_c, else 41.")] = None,
    outcome: Outcome = "R_c",
    values: Values = None,
    factors: Factors = None,
) -> None:
    """R_c, or an outcome, over a grid of two parameters."""
    given = read_scenario(scenario, values, factors)
    grid = epiheed.map(given, x, y, day=day, phase=phase, points=points, outcome=outcome)
    if empty := grid[outcome].isna().sum():
        subject = "1 point has" if empty == 1 else f"{empty:,} points have"
        warn(f"{subject} no value, because a parameter is out of its allowed range there.")
    warn_of_caveats(given, outcome)
    show(grid)


@commands.command()
def table(
    scenario: ScenarioName,
    vary: Annotated[str, typer.Option(metavar="NAME[,NAME]", help="The parameters to scale together.")],
    by: Annotated[str, typer.Option(metavar="PERCENTS", help=_STEPS)] = "10,20,30,40",
    values: Values = None,
    factors: Factors = None,
) -> None:
    """What percent changes in a lever do to every outcome."""
    given = read_scenario(scenario, values, factors)
    changes = epiheed.table(given, vary, by)
    warn_of_caveats(given)
    show(changes)


@commands.command()
def link(scenario: ScenarioName, values: Values = None, factors: Factors = None) -> None:
    """The link that opens a scenario in the dashboard."""
    address = epiheed.link(read_scenario(scenario, values, factors))
    if address.startswith("http://127.0.0.1"):
        warn("This link opens on this computer only. Set EPIHEED_PUBLIC_URL to the address that others use.")
    print(address)


@commands.command()
def reproduce() -> None:
    """Compute the papers' results, and judge each against what was printed."""
    show_evidence(epiheed.reproduce())


for _command in (read.read, fit.fit, sensitivity.sensitivity, plan.plan, report.report, worker.worker):
    commands.command()(_command)


def main() -> None:
    try:
        commands(prog_name="epiheed")
    except InputError as error:
        for message in dict.fromkeys(problem.message for problem in error.problems):
            print(f"Error: {message}", file=sys.stderr)
        sys.exit(2)
