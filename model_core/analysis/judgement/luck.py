"""When luck matters, and what runs by chance should be read with."""

from model_core import formatting
from model_core.analysis.judgement import course
from model_core.analysis.runs import Run
from model_core.scenario import Scenario

ALL_ALIKE = (
    "Every case is taken to be as infectious as any other. Where a few people spread most, as with Ebola and COVID-19, "
    "more outbreaks fade out than this, and those that take off can do so faster."
)
_FEW = 50
"""With so many infected and a reproduction number of 1.1, an outbreak still fades out about once in a hundred."""
_UNDECIDED = 0.05


def few_infected(run: Run) -> float | None:
    """How many are infected at the start, or today, if they are so few that one smooth curve misleads."""
    row = run.periods[0].origin
    infected = float(run.total_in(run.model.infected)[row])
    return infected if infected < _FEW and (infected > 0 or course.has_arrivals(run, row)) else None


def warnings(run: Run) -> list[str]:
    """`run` is that of the equations."""
    is_restarted = any(period.restart is not None for period in run.periods)
    texts = [
        course.counted_twice(run),
        "At a restart this setting brings in infected people again, even where the outbreak had faded out."
        if is_restarted
        else "",
        (
            "Infected people keep arriving, so the outbreak can always start again. “Over” means only that nobody is "
            f"infected from then until the last day, {formatting.day(run.scenario.end)}."
            if course.has_arrivals(run, run.scenario.days)
            else ""
        ),
    ]
    return list(filter(None, texts))


def left_out(made: int, asked: int) -> str:
    if made == asked:
        return ""
    runs = formatting.counted(f"{asked - made:,}", "runs")
    return f"{runs} of {asked:,} could not be made, as the changes would take a draw out of its allowed range."


def undecided(scenario: Scenario, limit: str, share: float) -> str:
    """`share` of the runs are still going at the end, and have not passed the limit, such as "50 cases"."""
    if share < _UNDECIDED:
        return ""
    return (
        f"On the last day, {formatting.day(scenario.end)}, the outbreak is still going in {share:.0%} of runs "
        f"without having passed {limit}. It may do so later: choose a later end to see."
    )
