"""What a step shows beside its question: curves, final sizes, or the maps or tables of another page."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import base, chance, run_charts
from epiheed.dashboard.components.charts.series import Dots, pen
from epiheed.dashboard.components.results import Band, Card, Chart, Curve
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.lessons.course.answers import Worked
from epiheed.dashboard.pages.lessons.course.files import OWN, PAGES
from epiheed.dashboard.pages.lessons.course.schema import Figure, Step
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say
from epiheed.words.text import escaped, plain
from model_core.analysis import outcomes
from model_core.analysis.runs import Run

if TYPE_CHECKING:
    import pandas as pd

CHART = "lesson-chart"
_OF_RUN = Sentence("{run}: {title}")
_R_C_BY_DAY = Sentence("R_c on each campaign day")
_ASKED = Sentence("day {day}")
_CAMPAIGN_DAYS, _POINTS = 120, 40


def of_step(worked: Worked, step: Step, *, revealed: bool, own: Run | None = None) -> list[Card]:
    """Before the reveal they hold the baseline alone. `own` is a scenario that the user has made from the step's."""
    styles: dict[str, int | None] = {step.chart.baseline: None} if step.chart.baseline else {}
    styles |= {name: style for style, name in enumerate(step.chart.runs) if revealed}
    if step.chart.page:
        return [_from_page(worked, step, name, number) for number, name in enumerate(styles, 1)]
    if step.chart.sizes_around is not None:
        return [_sizes(worked, step, step.chart.sizes_around, styles)]
    if series_of(worked, step) == outcomes.R_C:
        return [_control_numbers(worked, step, styles)]
    return [_curves(worked, step, styles, revealed=revealed, own=own)]


def series_of(worked: Worked, step: Step) -> str:
    """A stored lesson may chart R_t for a question on R_c, though the two can put runs in opposite order."""
    asked = _asked(worked, step)
    if worked.lesson.id == OWN and asked and (asked.of, step.chart.series) == (outcomes.R_C, outcomes.R_T):
        return outcomes.R_C
    return step.chart.series


def _asked(worked: Worked, step: Step) -> Figure | None:
    return worked.lesson.figures[step.answer] if step.answer else None


def _from_page(worked: Worked, step: Step, run: str, number: int) -> Card:
    assert step.chart.page
    state = State(step.chart.page, worked.run(run).scenario, step.chart.view)
    card = PAGES[step.chart.page].results(state).cards[0]
    return replace(card, id=f"{CHART}-{number}", title=_OF_RUN(run=worked.label(run), title=card.title), prompt="")


def _control_numbers(worked: Worked, step: Step, styles: Mapping[str, int | None]) -> Chart:
    asked = _asked(worked, step)
    day, phase = (asked.on, asked.phase) if asked and asked.of == outcomes.R_C else (0, 1)
    assert isinstance(day, int)
    days = sorted({day, *np.linspace(0, max(2 * day, _CAMPAIGN_DAYS), _POINTS + 1).round().astype(int).tolist()})
    runs = {name: worked.run(name) for name in styles}
    numbers = {name: [run.control_number(run.periods[phase - 1], at) for at in days] for name, run in runs.items()}
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": escaped(plain(worked.label(name))),
            "x": days,
            "y": base.packed(np.array(numbers[name])),
            "line": pen(style),
            "hovertemplate": "%{y:.2f}",
        }
        for name, style in styles.items()
    ]
    highest = max([1, *(number for each in numbers.values() for number in each if np.isfinite(number))])
    figure = base.figure(
        traces,
        xaxis=base.axis(title={"text": say("Campaign day"), "standoff": 8}, showgrid=False),
        yaxis=base.axis(range=[0, 1.2 * highest]),
        shapes=[base.level(1), base.upright(day, _ASKED(day=day), **base.DASHED)],
        hovermode="x unified",
        showlegend=True,
    )
    asked_for = {name: formatting.reproduction_number(numbers[name][days.index(day)]) for name in runs}
    on_the_day = (say("{label}: {value}", label=worked.label(name), value=asked_for[name]) + "." for name in runs)

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({"day": days} | {f"R_c ({worked.label(name)})": numbers[name] for name in runs})

    summary = plain(" ".join([f"{_R_C_BY_DAY()}, {_ASKED(day=day)}.", *on_the_day]))
    return Chart(id=CHART, title=_R_C_BY_DAY(), figure=figure, summary=summary, data=data)


def _curves(worked: Worked, step: Step, styles: Mapping[str, int | None], *, revealed: bool, own: Run | None) -> Chart:
    wanted, scenario = step.chart, worked.run(step.run).scenario
    curves = [_curve(worked, step, name, style) for name, style in styles.items()]
    if revealed and own:
        curves.append(own_curve(step, own))
    dots, notes = [], [sentences.restart_note(scenario)]
    if wanted.reports and revealed:
        reports = worked.reports.series
        dots = [
            Dots(say("Simulated reports"), reports.dates[: scenario.days], np.array(reports.values[: scenario.days]))
        ]
        if fit := worked.lesson.runs[step.run].fit:
            notes.append(
                say(
                    "The dots are simulated, not reported. Those up to {day} were fitted.",
                    day=formatting.day(fit.until),
                )
            )
    drawn = run_charts.series_chart(
        CHART, curves, scenario.baseline, wanted.series, log=wanted.log, dots=dots, after_today=True
    )
    axis = drawn.figure["layout"]["yaxis"]
    if (
        axis["type"] == "log"
        and run_charts.unit_of(scenario.declaration, wanted.series) == "people"
        and axis["range"][1] > 1
    ):
        axis["range"][0] = max(axis["range"][0], 0)  # fractions of a person only puzzle a class
    title = say("{title}, on a log scale", title=drawn.title) if wanted.log else drawn.title
    return replace(drawn, title=title, note=" ".join(filter(None, [*notes, drawn.note])))


def _sizes(worked: Worked, step: Step, threshold: int, styles: Mapping[str, int | None]) -> Chart:
    each = [
        chance.Sizes(worked.label(name), np.array(worked.tally(name).sizes), style) for name, style in styles.items()
    ]
    return chance.sizes(CHART, each, noun_of(worked.run(step.run).model, step.chart.series), threshold)


def own_curve(step: Step, run: Run) -> Curve:
    return Curve(
        say("Your scenario"), run.scenario.start, run.as_counted(step.chart.series), len(step.chart.runs), follows=True
    )


def _curve(worked: Worked, step: Step, name: str, style: int | None) -> Curve:
    run, fitted, series = worked.run(name), worked.fit(name), step.chart.series
    alone = len(step.chart.runs) == 1
    bands = (
        [Band(say("95% interval"), fitted.low, fitted.high)]
        if fitted and alone and series == worked.reports.output
        else []
    )
    case = worked.lesson.runs[name]
    samples = list(np.array(worked.tally(name, series).samples, float)) if case.chance else []
    values, asked = run.as_counted(series), _asked(worked, step)
    if asked and (asked.of, asked.on) == (series, "peak"):  # one before any today is not the answer
        values = np.where(np.arange(len(values)) < run.scenario.past_rows, np.nan, values)
    samples = [run.as_counted(series, one) for one in samples]
    return Curve(worked.label(name), run.scenario.start, values, style, bands, samples=samples)
