"""A campaign as staff put it: the share of people that it reaches, from when, and for how long.

To be reached is to change what one does. For a rate that moves the susceptible, that is a change's `reach`. For a lever
that is a share, such as those in masks, the campaign wins that part of everyone else, for as long as it lasts.
"""

from collections.abc import Iterator
from datetime import date, timedelta

from model_core.errors import InputError
from model_core.model.declaration import SHARE, Model
from model_core.model.document import SHOWN
from model_core.model.expressions import Value, Values
from model_core.model.program import Program
from model_core.scenario import Change, timeline
from model_core.scenario.intervention import Reach, Scale, SetTo, with_part, with_parts
from model_core.scenario.schema import Entries

USUAL_DAYS = 42


def levers(model: Model) -> list[str]:
    """Those through which a campaign can reach people. Measures that are folded away, such as tracing, are not such."""
    shares = (n for n, lever in model.levers.items() if lever.measure and not lever.folded and _is_share(model, n))
    measures = [name for name, lever in model.levers.items() if lever.measure]  # fatigue moves people too, but is none
    found = {*(name for name in model.reaching if name in measures or not measures), *shares}
    return [name for name in model.levers if name in found]


def _is_share(model: Model, name: str) -> bool:
    terms = model.everyday(name)
    return terms.unit == "%" if terms else model.parameters[name].unit == SHARE


def change(scenario: Entries, name: str, share: Value, start: date, days: int) -> Change:
    """Unchecked, so that the share may be an array of draws."""
    model = scenario.declaration
    if name not in (known := levers(model)):
        choose = f"Choose from {', '.join(known)}." if known else "This model has no such lever."
        raise InputError(f"{model.parameter(name).title} does not reach a share of people. {choose}")
    blank = Change(start=start, end=start + timedelta(days - 1))
    if name in model.reaching:
        return with_part(blank, Reach(name, share))
    values = _without_changes(scenario, start)
    before = _share(model, name, values)
    after = before + (1 - before) * share
    terms = model.everyday(name)
    value = Program([terms.value])({**values, SHOWN: 100 * after})[0] if terms else after
    return with_part(blank, SetTo(name, value))


def shares_reached(scenario: Entries) -> Iterator[tuple[str, float]]:
    """Each lever through which a dated change reaches people, with the share that it does."""
    model = scenario.declaration
    for change in scenario.changes:
        yield from change.reach.items()
        values = _without_changes(scenario, change.start)
        for name in (name for name in levers(model) if name in change.values and name not in model.reaching):
            before, after = (float(_share(model, name, each)) for each in (values, {**values, **change.values}))
            if after > before:
                yield name, (after - before) / (1 - before)


def people_reached(scenario: Entries) -> float:
    """A campaign cannot single out those at risk, so to reach a share of them it must reach that share of everybody."""
    return scenario.population * sum(share for _, share in shares_reached(scenario))


def outlasts_the_run(scenario: Entries) -> date | None:
    """The last day of a campaign that reaches people, if the run ends first and so counts only part of its effect."""
    late = (change for change in scenario.changes if change.end and change.end > scenario.end)
    reaching = (change for change in late if any(shares_reached(scenario.model_copy(update={"changes": (change,)}))))
    return max((change.end for change in reaching if change.end), default=None)


def next_monday(after: date) -> date:
    return after + timedelta(7 - after.weekday())


def unscaled(scenario: Entries) -> Entries:
    """Without the sliders' factors."""
    return with_parts(scenario, [part for part in scenario.parts if not isinstance(part, Scale)])


def _without_changes(scenario: Entries, when: date) -> Values:
    return timeline.values_on(unscaled(scenario), when, ())


def _share(model: Model, name: str, values: Values) -> Value:
    terms = model.everyday(name)
    return Program([terms.shown])(values)[0] / 100 if terms else values[name]
