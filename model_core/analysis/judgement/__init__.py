"""Whether a result would mislead. Pages, briefings, commands and the API all ask here, and get records."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import islice

from pydantic import ValidationError

from model_core.analysis import outcomes
from model_core.analysis.judgement import campaigns, course, fits, levers, luck, own_model, setting
from model_core.analysis.maps import Plane
from model_core.analysis.outcomes import R_C
from model_core.analysis.runs import Run
from model_core.analysis.tables import PercentTable
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.scenario.timeline import Period
from model_core.warning import Warning, each_once, warning

Variant = tuple[Warning | None, Run]
"""One of a result's runs, after the record that says which it is. That takes the run's fault as its `warning`."""

_OF_A_RUN = ("in-baseline", "in-scenario", "of-scenarios", "at-step", "at-corner", "if-it-takes-off")
_ALWAYS_TRUE = ("put-off", "limit-of-preset")
"""Nothing would mend these. Whatever slows an outbreak that goes on, for one, puts some of it off."""


def warnings(
    run: Run,
    reference: Run,
    shown: Sequence[str],
    *,
    period: Period | None = None,
    variants: Sequence[Variant] = (),
) -> list[Warning]:
    """`reference` is what `run` is compared with: its baseline, or itself if nothing.

    `shown` are the outcomes that the result gives, for a `period` or the whole run. `variants` are its other runs.
    """
    found = [*setting.warnings(run.scenario, shown), *of_runs([(None, run), *variants], reference, shown, period)]
    defeats = ((where, own_model.without_r_c(other.scenario)) for where, other in variants)
    return [*found, *islice((_in(where, one) for where, one in defeats if one and one not in found), 1)]


def _in(where: Warning | None, fault: Warning) -> Warning:
    return warning(where.code, **where.values, warning=fault) if where else fault


def of_runs(
    runs: Sequence[Variant], reference: Run, shown: Sequence[str], period: Period | None = None
) -> list[Warning]:
    """The part of `warnings` that is about their course, on which R_c does not depend. Each kind is told once."""
    if not (counts := [name for name in shown if name != R_C]):
        return []
    at_the_end = counts if period is None or period.end == reference.scenario.end else []
    against, found = course.of_reference(reference), dict[int, Warning]()
    for where, run in runs:
        own = against if run is reference else course.Course(run)
        for kind, fault in enumerate(course.faults(own, against, at_the_end)):
            if fault:
                found.setdefault(kind, _in(where, fault))
    return list(found.values())


def of_scenario(run: Run, baseline: Run) -> list[Warning]:
    """Of a scenario against its baseline, wherever that is shown."""
    found = warnings(run, baseline, _every_count(run), variants=[(warning("in-baseline"), baseline)])
    return [*found, *filter(None, [campaigns.without_effect(run)])]


def _every_count(run: Run) -> list[str]:
    """The key figures come first, so that a fault is told of one of them if it can be."""
    return list(dict.fromkeys((*run.model.key_figures, *outcomes.simulated(run.model))))


def of_projection(scenario: Scenario, until: date) -> list[Warning]:
    """Of a fitted scenario's reports, up to a date."""
    assert scenario.fit
    return each_once(
        [
            *setting.warnings(scenario, [matched.output for matched in scenario.fit.series]),
            fits.horizon(scenario.model_copy(update={"end": until})),
            None if scenario.walk else fits.CONSTANT_RATES,
        ]
    )


def of_chance(run: Run, shown: Sequence[str], reference: Run | None = None) -> list[Warning]:
    """For the runs by chance of this run's scenario. They have no fractions of a person to warn of."""
    found = [*setting.warnings(run.scenario, shown), *luck.warnings(run)]
    if reference and (put_off := course.faults(course.Course(run), course.Course(reference), shown).put_off):
        found.append(warning("if-it-takes-off", warning=put_off))
    return found


def of_table(table: PercentTable) -> list[Warning]:
    steps = [(warning("at-step", step=table.name_of(step)), step.run) for step in table.steps[1:] if step.run]
    return [*_idle(table), *warnings(table.given, table.given, _every_count(table.given), variants=steps)]


def _idle(table: PercentTable) -> list[Warning]:
    """The levers are judged in a step, since one may be what another needs."""
    stepped = next((step.run for step in table.steps[1:] if step.run), None)
    if not stepped or table.is_stuck_at_zero:
        return []
    reasons = each_once(levers.named_if_idle(stepped, name) for name in table.names)
    if reasons or any(cell.difference for cell in table.cells()):
        return reasons
    return [warning("steps-have-no-effect", levers=[stepped.model.parameters[name].label for name in table.names])]


def of_map(plane: Plane) -> list[Warning]:
    """Its corners stand for the rest of it."""
    run, corners = plane.run, []
    for x in plane.x.span if plane.outcome != R_C else ():
        for y in plane.y.span:
            try:
                corner = run.varied({plane.x.target: x, plane.y.target: y})
                corner.outcome(plane.outcome)
            except InputError:  # the map is blank there
                continue
            corners.append((warning("at-corner", x=x, y=y), corner))
    return warnings(run, run, [plane.outcome], period=plane.period, variants=corners)


def of_comparison(runs: Mapping[str, Run], reference: Run, shown: Sequence[str]) -> list[Warning]:
    """Each scenario's warnings, under its name unless all have them."""
    having: dict[Warning, list[str]] = {}
    for name, run in runs.items():
        for found in setting.warnings(run.scenario, shown):
            having.setdefault(found, []).append(name)
    named = [
        found if len(names) == len(runs) else warning("of-scenarios", names=names, warning=found)
        for found, names in having.items()
    ]
    variants = [(warning("in-scenario", name=name), run) for name, run in runs.items()]
    return [*named, *of_runs(variants, reference, shown)]


def of_options(runs: Mapping[str, Run], reference: Run, outcome: str) -> list[Warning]:
    """`reference` is their scenario with no campaign. A total is judged with its peak, as both are charted."""
    peak = f"peak_daily_{outcomes.count_of(outcome)}"
    shown = [outcome, peak] if outcomes.is_total(outcome) else [outcome]
    if len(runs) == 1:  # which needs no name
        (run,) = runs.values()
        found = warnings(run, reference, shown, variants=[(warning("in-baseline"), reference)])
        return each_once([*found, campaigns.without_effect(run)])
    idle = {name: campaigns.without_effect(run) for name, run in runs.items()}
    named = [warning("in-scenario", name=name, warning=reason) for name, reason in idle.items() if reason]
    return [*of_comparison(runs, reference, shown), *named]


def not_among(found: Sequence[Warning], told: Sequence[Warning]) -> list[Warning]:
    """Those whose fault has not been told, of whichever run."""
    faults = [fault_in(one) for one in told]
    return [one for one in found if fault_in(one) not in faults]


def fault_in(found: Warning) -> Warning:
    """Without the records around it that say which run it is of."""
    inner = found.values.get("warning") if found.code in _OF_A_RUN else None
    try:
        return fault_in(Warning.model_validate(inner)) if inner else found
    except ValidationError:  # a link may hold anything
        return found


def to_mend(found: Sequence[Warning]) -> list[Warning]:
    """Those that the user can act on. Only these are shown as warnings."""
    return [one for one in found if fault_in(one).code not in _ALWAYS_TRUE]


def always_true(found: Sequence[Warning]) -> list[Warning]:
    """The others, each once. They belong with how far to trust any result."""
    return each_once(fault for fault in map(fault_in, found) if fault.code in _ALWAYS_TRUE)
