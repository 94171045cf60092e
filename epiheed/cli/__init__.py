"""The `epiheed` command. Each subcommand reads its flags, calls the public function and prints the result."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import epiheed
from epiheed.cli import districts, fit, plan, read, status
from epiheed.cli.flags import Asked, Day, Outcome, Phase, on_a_scenario, spans
from epiheed.cli.output import explaining_a_full_disk, show, show_evidence, show_text
from epiheed.cli.status import show_progress, tell, warn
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
        show_text(f"epiheed {epiheed.__version__}")
        raise typer.Exit


@commands.callback()
def _common_flags(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    if context.invoked_subcommand not in ("serve", "worker"):
        context.with_resource(status.shown())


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
@on_a_scenario
def simulate(asked: Asked) -> None:
    """Run a scenario: a row a day."""
    show(epiheed.simulate(asked.loaded()))


@commands.command()
@on_a_scenario
def chance(
    asked: Asked,
    runs: Annotated[int | None, typer.Option(help="Up to 100000. By default a link's, or 1000.")] = None,
    seed: Annotated[int | None, typer.Option(help="The same seed gives the same runs. A link's, or 1.")] = None,
) -> None:
    """Run a scenario many times among whole people, with luck: a row a run."""
    from epiheed.api.luck import runs_and_seed

    show(epiheed.chance(asked.loaded(), *runs_and_seed(asked.scenario, runs, seed)))


@commands.command()
@on_a_scenario
def rc(
    asked: Asked,
    day: Annotated[float, typer.Option(help="Days for which behaviour changes first.")] = 0,
) -> None:
    """The control reproduction number of each phase, or of today."""
    show(epiheed.rc(asked.loaded(), day))


@commands.command()
@on_a_scenario
def map(
    asked: Asked,
    x: Annotated[str, typer.Option("--x", help="A parameter, or protected_share.")],
    y: Annotated[str, typer.Option("--y", help="Another.")],
    day: Day = None,
    phase: Phase = None,
    points: Annotated[int | None, typer.Option(help="Points a side: by default 101 for R_c, else 41.")] = None,
    outcome: Outcome = "R_c",
) -> None:
    """R_c, or an outcome, over a grid of two parameters."""
    show(epiheed.map(asked.loaded(), x, y, day=day, phase=phase, points=points, outcome=outcome))


@commands.command()
@on_a_scenario
def table(
    asked: Asked,
    vary: Annotated[str, typer.Option(metavar="NAME[,NAME]", help="The parameters to scale together.")],
    by: Annotated[str, typer.Option(metavar="PERCENTS", help=_STEPS)] = "10,20,30,40",
) -> None:
    """What percent changes in a lever do to every outcome."""
    show(epiheed.table(asked.loaded(), vary, by))


@commands.command()
@on_a_scenario
def link(
    asked: Asked,
    reports: Annotated[bool, typer.Option("--reports", help="Include the weekly counts that were fitted.")] = False,
) -> None:
    """The link that opens a scenario in the dashboard."""
    from epiheed.words.warnings import all_worded
    from model_core.analysis.judgement import setting

    address = epiheed.link(given := asked.loaded(), reports=reports)
    for warning in all_worded(setting.warnings(given, ())):
        warn(warning)
    if address.startswith("http://127.0.0.1"):
        warn("This link opens on this computer only. Set EPIHEED_PUBLIC_URL to the address that others use.")
    show_text(address)


@commands.command()
@on_a_scenario
def export(
    asked: Asked, output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ends in .xml.")]
) -> None:
    """Write a scenario as SBML Level 3, for other simulators."""
    from epiheed.use_cases.answer import export_warnings

    epiheed.export(given := asked.loaded(), output)
    for warning in export_warnings(given):
        warn(warning)


@commands.command()
def reproduce() -> None:
    """Compute the papers' results, and judge each against what was printed."""
    show_evidence(epiheed.reproduce())


for _command in (read.read, fit.fit, fit.update, fit.project, plan.plan, plan.compare, districts.districts):
    commands.command()(_command)


Vary = Annotated[str | None, typer.Option(metavar="A,B", help="NAME, scale.NAME or NAME@PHASE; by default all.")]
Ranges = Annotated[
    list[str] | None, typer.Option("--range", metavar="NAME=LOW:HIGH", help="A parameter's range; may be repeated.")
]


@commands.command()
@on_a_scenario
def sensitivity(
    asked: Asked,
    outcome: Outcome = "R_c",
    method: Annotated[str, typer.Option(help="prcc, sobol or elasticity.")] = "prcc",
    samples: Annotated[int, typer.Option(help="Draws; Sobol takes this many runs for each parameter.")] = 1000,
    day: Day = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 1,
    vary: Vary = None,
    ranges: Ranges = None,
    phase: Phase = None,
    over_time: Annotated[bool, typer.Option("--over-time", help="A row a day, with each parameter's PRCC.")] = False,
) -> None:
    """Rank the parameters by their effect on an outcome."""
    from epiheed.api import ranking

    frame = ranking.sensitivity(
        asked.loaded(),
        outcome,
        method=method,
        samples=samples,
        day=day,
        seed=seed,
        vary=vary,
        ranges=spans("--range", ranges),
        phase=phase,
        over_time=over_time,
        progress=show_progress,
    )
    show(frame)


@commands.command()
@on_a_scenario
def report(
    asked: Asked,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ends in .html or .xlsx.")],
    add: Annotated[str, typer.Option(metavar="PARTS", help="For the report: charts,table,map,code.")] = "",
    lang: Annotated[str | None, typer.Option(metavar="CODE", help="Its language: en, fr or es.")] = None,
) -> None:
    """Write a briefing: a report to print, or a workbook."""
    from epiheed.api import files

    for warning in files.write(asked.loaded(), asked.scenario, output, add, lang):
        warn(warning)


@commands.command()
def worker() -> None:
    """Run fits and other long calculations for dashboards that share a Redis."""
    from epiheed.runtime import settings

    settings.check()
    if not (url := settings.redis_url()):
        raise InputError("A worker needs EPIHEED_REDIS_URL. Without Redis, epiheed serve runs the jobs itself.")
    from epiheed.runtime.jobs import cluster
    from model_core.solver import warm_up

    warm_up()
    tell("The worker is taking jobs. Press Ctrl-C to stop.")
    cluster.work(url)


def main() -> None:
    try:
        with explaining_a_full_disk():
            commands(prog_name="epiheed")
    except InputError as error:
        for message in dict.fromkeys(problem.message for problem in error.problems):
            tell(f"Error: {message}")
        sys.exit(2)
