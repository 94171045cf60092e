"""What goes with a figure of cases averted: its range, what it assumes, and what it would be without concern."""

from collections.abc import Callable

import numpy as np

from model_core import formatting
from model_core.analysis import concern, outcomes
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.fitting import projection
from model_core.fitting.uncertainty import STRENGTHS
from model_core.scenario import Scenario, strength
from model_core.scenario.fitted import PROJECTED_WEEKS

ASSUMED = "What a campaign does is assumed, not measured."
_DAMPED = "Concern tends to damp it, as people relax when cases fall."
DOUBT = "the campaign working {:g} to {:g} times as well as assumed".format(*STRENGTHS)


def has_doubt(scenario: Scenario) -> bool:
    """Whether the draws vary how well its campaign works."""
    return bool(scenario.today and strength.measures(scenario))


def range_averted(scenario: Scenario, low: float, high: float, noun: str) -> str:
    least, most = (formatting.people(abs(end)) for end in (low, high))
    if low > -0.05:
        text = f"The 95% range is {least} to {most} {noun} averted"
    elif high < 0.05:
        text = f"The 95% range is {most} to {least} {noun} added"
    else:
        text = f"The 95% range is from {least} more {noun} to {most} fewer"
    return (
        f"{text}. It allows for {DOUBT}." if has_doubt(scenario) else f"{text}, if the changes work exactly as assumed."
    )


def assumed(scenario: Scenario) -> str:
    """For any page that shows what is averted from a today."""
    if not scenario.today:
        return ""
    return f"{ASSUMED} {_DAMPED}" if concern.wears_off(scenario) else ASSUMED


def without_concern(baseline: Run) -> Callable[[Run], str]:
    """`assumed`, with the figure for a run. The baseline's part is worked out once, as a drag has hundreds of runs."""
    setting = baseline.scenario
    is_ahead = not (setting.fit and setting.first_day <= setting.fit.last)  # or else later weeks' rates would follow
    held = concern.held_still(baseline) if concern.acts(setting) and is_ahead else {}
    total = outcomes.leading_total(baseline.model, from_today=True)
    reference = baseline.varied(held).outcome(total) if held else 0

    def words(run: Run) -> str:
        scenario = run.scenario
        if not scenario.has_intervention:
            return ""
        if reference < 1 or set(concern.FITTED) & set(scenario.changed):
            return assumed(scenario)
        try:
            averted = reference - run.varied(held).outcome(total)
        except InputError:  # there is no room for one more change
            return assumed(scenario)
        count = formatting.people(abs(averted)) if abs(averted) >= 1 else "less than 1"
        counts = f"{count} {'on top of' if averted < 0 else 'of'} {formatting.people(reference)}"
        return (
            f"{assumed(scenario)} Without concern, if people went on behaving as today, it would "
            f"{'add' if averted < 0 else 'avert'} {counts} {outcomes.noun(run.model, total)} "
            f"({formatting.percent(abs(averted) / reference)})."
        )

    return words


def next_weeks(setting: Scenario) -> str:
    """The total of the reports to expect, for a baseline whose fit followed them."""
    if not (setting.walk and setting.valid_fit):
        return ""
    found = projection.project(setting, PROJECTED_WEEKS)[0]
    low, middle, high = map(formatting.people, found.total())
    return (
        f"With no new campaign, expect about {formatting.counted(middle, f'reported {found.output}')} in the four "
        f"weeks to {formatting.day(found.dates[-1])} (95%: {low} to {high})."
    )


def ending(baseline: Run) -> str:
    """For a fitted outbreak that dies out within the run."""
    scenario = baseline.scenario
    if not (scenario.today and scenario.valid_fit):
        return ""
    infected = baseline.total_in(baseline.model.infected)
    if infected[-1] >= 1:
        return ""
    row = int(np.flatnonzero(infected >= 1).max(initial=0)) + 1
    when = "already" if row < scenario.past_rows else f"by {formatting.day(baseline.date(row))}"
    return (
        f"On this course the outbreak ends with no campaign: fewer than one person is infected {when}. That is no "
        "all-clear, as one missed or imported case can start it again."
    )
