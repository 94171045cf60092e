"""When luck matters, and what runs by chance should be read with."""

from collections.abc import Iterator

from model_core.analysis import outcomes
from model_core.analysis.judgement import course
from model_core.analysis.runs import Run
from model_core.scenario import Scenario
from model_core.warning import Warning, warning

ALL_ALIKE = warning("all-alike")
_FEW = 50
"""With so many infected and a reproduction number of 1.1, an outbreak still fades out about once in a hundred."""
_UNDECIDED = 0.05


def few_infected(run: Run) -> float | None:
    """How many are infected at the start, or today, if they are so few that one smooth curve misleads."""
    row = run.periods[0].origin
    infected = float(run.infected()[row])
    return infected if infected < _FEW and (infected > 0 or course.has_arrivals(run, row)) else None


def warnings(run: Run) -> Iterator[Warning]:
    """`run` is that of the equations."""
    if twice := course.counted_twice(run):
        yield twice
    if any(period.restart is not None for period in run.periods):
        yield warning("restart-brings-infected")
    if course.has_arrivals(run, run.scenario.days):
        yield warning("infected-keep-arriving", end=run.scenario.end)


def left_out(made: int, asked: int) -> Warning | None:
    return warning("runs-left-out", count=asked - made, asked=asked) if made < asked else None


def undecided(scenario: Scenario, outcome: str, limit: float, share: float) -> Warning | None:
    """`share` of the runs are still going at the end, and their outcome has not passed the limit."""
    if share < _UNDECIDED:
        return None
    noun = outcomes.noun(scenario.declaration, outcome)
    return warning("undecided", end=scenario.end, share=share, noun=noun, limit=limit)
