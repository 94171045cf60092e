"""Whether a result would mislead. Pages, briefings and commands all ask here, and show what comes back as it is."""

from collections.abc import Mapping, Sequence
from datetime import date

from model_core import formatting
from model_core.analysis.judgement import course, fits, luck, setting
from model_core.analysis.maps import Plane
from model_core.analysis.outcomes import R_C
from model_core.analysis.runs import Run
from model_core.analysis.tables import PercentTable
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.scenario.timeline import Period


def warnings(
    run: Run,
    reference: Run,
    shown: Sequence[str] | None = None,
    *,
    period: Period | None = None,
    variants: Mapping[str, Run] | None = None,
) -> list[str]:
    """Each names a cause and a cure. `reference` is what `run` is compared with: its baseline, or itself if nothing.

    `shown` are the outcomes that the result gives, by default the model's key figures, for a `period` or the whole
    run. `variants` are its other runs, by default the baseline, each under the words that lead in to it: "At +10%".
    A fault that several runs have is told once.
    """
    shown = run.model.key_figures if shown is None else shown
    runs = {"": run, **({"In the baseline": reference} if variants is None else variants)}
    return [*setting.warnings(run.scenario, shown), *of_runs(runs, reference, shown, period)]


def of_runs(runs: Mapping[str, Run], reference: Run, shown: Sequence[str], period: Period | None = None) -> list[str]:
    """The part of `warnings` that is about their course. R_c does not depend on that."""
    counts = [name for name in shown if name != R_C]
    at_the_end = counts if period is None or period.end == reference.scenario.end else []
    against, found = course.Course(reference), dict[str, str]()
    for lead, run in runs.items() if counts else ():
        for kind, text in course.faults(
            against if run is reference else course.Course(run), against, at_the_end
        ).items():
            found.setdefault(kind, f"{lead}, {formatting.uncapitalized(text)}" if lead else text)
    return list(found.values())


def of_projection(scenario: Scenario, until: date) -> list[str]:
    """Of a fitted scenario's reports, up to a date."""
    assert scenario.fit
    texts = [
        *setting.warnings(scenario, [matched.output for matched in scenario.fit.series]),
        fits.horizon(scenario.model_copy(update={"end": until})),
        "" if scenario.walk else fits.CONSTANT_RATES,
    ]
    return list(filter(None, texts))


def of_chance(run: Run, shown: Sequence[str], reference: Run | None = None) -> list[str]:
    """For the runs by chance of this run's scenario. They have no fractions of a person to warn of."""
    found = [*setting.warnings(run.scenario, shown), *luck.warnings(run)]
    faults = course.faults(course.Course(run), course.Course(reference), shown) if reference else {}
    if "put off" in faults:
        found.append(f"If it takes off, {formatting.uncapitalized(faults['put off'])}")
    return found


def of_table(table: PercentTable, shown: Sequence[str] | None = None) -> list[str]:
    steps = {f"At {table.name_of(step)}": step.run for step in table.steps[1:] if step.run}
    return warnings(table.given, table.given, shown, variants=steps)


def of_map(plane: Plane) -> list[str]:
    """Its corners stand for the rest of it."""
    run, corners = Run(plane.scenario), {}
    for x in plane.x.span if plane.outcome != R_C else ():
        for y in plane.y.span:
            try:
                corner = run.varied({plane.x.target: x, plane.y.target: y})
                corner.outcome(plane.outcome)
            except InputError:  # the map is blank there
                continue
            corners[f"At {formatting.significant(x)} across and {formatting.significant(y)} up"] = corner
    return warnings(run, run, [plane.outcome], period=plane.period, variants=corners)
