"""The table on screen. It may have a thousand rows, so they are markup and not components."""

import json
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Table
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.markup import element, rich_markup, written
from epiheed.dashboard.views.districts import results
from epiheed.dashboard.views.districts.keys import SORT, Asked
from epiheed.dashboard.views.districts.results import Column
from epiheed.use_cases.districts.alone import CHARTED_WEEKS
from epiheed.use_cases.districts.together import District, Districts
from epiheed.words import districts as words
from epiheed.words import formatting
from epiheed.words.templates import Sentence
from epiheed.words.text import Text
from model_core.scenario.fitted import PROJECTED_WEEKS

_WIDTH, _HEIGHT, _MARGIN = 96, 32, 3
_CHART = Sentence("12 weeks, and the next 4")
_WEEKS = Sentence("Weekly reports: {counts}.", counts=lambda counts: ", ".join(map(formatting.people, counts)))
_THEN = Sentence("Projected: {counts}.", counts=lambda counts: ", ".join(map(formatting.about, counts)))
_POPULATION, _POPULATION_OF = Sentence("Population"), Sentence("Population of {region}")
_USE = Sentence("Use the typed populations")
_IS_IT, _NEITHER = Sentence("Is it one of these, in your table of populations?"), Sentence("No")


def on_screen(asked: Asked, found: Districts, card: Table) -> Node:
    """It is a form, whose fields are the populations that can be typed."""
    columns = results.columns(found)
    first, *others = (_heading(asked.state, column) for column in columns)
    head = html.Thead(html.Tr([first, html.Th(_CHART(), scope="col"), *others]))
    ordered = zip(results.in_order(asked.state, found), card.rows, strict=True)
    rows = "".join(written(_row(asked, row, columns[0].cell(row), cells[1:])) for row, cells in ordered)
    body = html.Tbody(id="district-rows", **inputs.attributes(data_markup=rows))
    table = blocks.scrolling(html.Table([head, body], className="table figures"), card.title)
    if not any(_takes_a_population(asked, row) for row in found.rows):
        return html.Div(table)
    return inputs.form("districts-populations", _USE(), table)


def _heading(state: State, column: Column) -> Node:
    """A press sorts by it, and another turns the order round."""
    down, now = f"-{column.name}", state[SORT]
    is_down = now == column.name or (now != down and column.is_largest_first)
    does = inputs.attributes(data_edit=inputs.key_of(SORT), data_value=down if is_down else column.name)
    order = {down: "descending", column.name: "ascending"}.get(now)
    return html.Th(
        html.Button(column.title, className="sort", **does), scope="col", **inputs.attributes(aria_sort=order)
    )


def _takes_a_population(asked: Asked, row: District) -> bool:
    return bool(asked.typed.get(row.region)) or row.region in asked.without_people


def _row(asked: Asked, row: District, title: Text, cells: Sequence[Text]) -> Element:
    name, *people = rich_markup(title)
    if row.query:
        name = element("button", name, class_="open", data_edit="districts-open", data_value=row.region)
    if _takes_a_population(asked, row):
        typed = formatting.people(row.population, 15) if row.population else ""
        label = _POPULATION_OF(region=row.region)
        people = [
            element(
                "input", name=row.region, value=typed, placeholder=_POPULATION(), aria_label=label, inputmode="numeric"
            )
        ]
    figures = [element("td", *rich_markup(cell)) for cell in cells]
    if not row.to_come:
        figures[1:] = [element("td", *_why_not(asked, row), colspan=len(figures) - 1, class_="reason")]
    head = element("th", name, *people, *_notes(row.told), scope="row")
    return element("tr", head, element("td", *_chart(row)), *figures, class_="picked" if row.chosen else "")


def _notes(notes: Sequence[str]) -> list[Element]:
    lines = (element("p", note) for note in notes)
    return [element("details", element("summary", blocks.TO_KNOW(count=len(notes))), *lines)] if notes else []


def _why_not(asked: Asked, row: District) -> list[Element | str]:
    if not (entries := asked.doubtful.get(row.region)):
        return [str(row.problem or "")]
    answers = {words.ENTRY(name=name, people=people): people for name, people in entries} | {_NEITHER(): None}
    buttons = [
        element(
            "button",
            label,
            class_="button chip",
            data_edit="districts-match",
            data_value=json.dumps({row.region: people}),
        )
        for label, people in answers.items()
    ]
    return [element("div", element("span", _IS_IT()), *buttons, class_="row centred")]


def _chart(row: District) -> list[Element]:
    """On a scale of its own, from 0. The projection is dashed."""
    if not row.weeks:
        return []
    counts = {week: max(count, 0) for week, count in enumerate((*row.weeks, *row.ahead)) if count is not None}
    step = (_WIDTH - 2 * _MARGIN) / (CHARTED_WEEKS + PROJECTED_WEEKS - 1)
    scale, now = (_HEIGHT - 2 * _MARGIN) / max(*counts.values(), 1), len(row.weeks) - 1
    points = [
        (round(_MARGIN + step * (CHARTED_WEEKS - 1 + week - now), 1), round(_HEIGHT - _MARGIN - scale * count, 1))
        for week, count in counts.items()
    ]

    def line(some: Sequence[tuple[float, float]], kind: str) -> Element:
        return element("polyline", points=" ".join(f"{x},{y}" for x, y in some), class_=kind)

    last = len(points) - len(row.ahead) - 1
    floor = [(_MARGIN, _HEIGHT - _MARGIN), (_WIDTH - _MARGIN, _HEIGHT - _MARGIN)]
    parts = [line(floor, "floor"), line(points[: last + 1], "reported"), line(points[last:], "projected")]
    today = element("circle", cx=points[last][0], cy=points[last][1], r=2)
    label = " ".join(
        [
            _WEEKS(counts=[count for count in row.weeks if count is not None]),
            *([_THEN(counts=row.ahead)] if row.ahead else []),
        ]
    )
    return [
        element("svg", element("title", label), *parts, today, width=_WIDTH, height=_HEIGHT, role="img", class_="spark")
    ]
