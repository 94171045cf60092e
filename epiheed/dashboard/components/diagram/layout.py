"""Where a diagram's boxes, arrows and labels go.

Flows that would tangle the picture (deaths, arrivals, and recovery from many classes) are short arrows to a
tag beside their box. Each arrow, tag and label takes the first of its possible places that is clear.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from epiheed.dashboard.components.diagram import notation
from epiheed.dashboard.components.diagram.geometry import Path, Rectangle, around, between, direction
from epiheed.words.language import cached_for_each_language
from model_core.model.declaration import Model
from model_core.model.document import Flow

DEAD = "cumulative_deaths"
_WIDTH, _HEIGHT, _COLUMN, _ROW = 134, 58, 198, 100
_STUB, _TAG_HEIGHT, _LABEL_HEIGHT = 34, 20, 17
_WIDEST_RATE = 120


@dataclass(frozen=True)
class Tag:
    place: Rectangle
    text: str
    kind: str


@dataclass
class Layout:
    """Arrows and labels are keyed by the flow's position in the model."""

    boxes: dict[str, Rectangle]
    arrows: dict[int, Path] = field(default_factory=dict)
    labels: dict[int, Rectangle] = field(default_factory=dict)
    tags: list[Tag] = field(default_factory=list)
    joins: list[tuple[Path, str]] = field(default_factory=list)
    """From a tag at the foot of the diagram to the box that gathers its flows, with the tag's kind."""

    @property
    def shapes(self) -> list[Rectangle]:
        return [*self.boxes.values(), *self.labels.values(), *(tag.place for tag in self.tags)]

    @property
    def bounds(self) -> Rectangle:
        bends = [Rectangle(point, 0, 0) for path in self.arrows.values() for point in path]
        return around([*self.shapes, *bends])

    def clashes(self, place: Rectangle) -> int:
        roomy = place.grown(2)
        return sum(map(roomy.overlaps, self.shapes)) + sum(map(roomy.cut_by, self.arrows.values()))

    def obstacles(self, path: Path) -> int:
        return sum(shape.cut_by(path) for shape in self.shapes)


def kind_of(model: Model, flow: Flow) -> str:
    if flow.counts == "deaths" and flow.target is None:
        return "dead"
    if flow.source is None or flow.target is None:
        return "outside"
    return "recovered" if flow.target not in (*model.susceptible, *model.infected) else "move"


@cached_for_each_language(32)
def layout(model: Model) -> Layout:
    gathered = _gathered(model)
    placed = _places(model, gathered)
    plan = Layout({name: _box(complex(x * _COLUMN, y * _ROW)) for name, (x, y) in placed.items()})
    tagged = {i: f for i, f in enumerate(model.flows) if not (f.source and f.target) or f.target == gathered}
    direct = {i: flow for i, flow in enumerate(model.flows) if i not in tagged}
    for i, flow in direct.items():
        plan.arrows[i] = min(_routes(plan, model, i, flow), key=plan.obstacles)
    for i, flow in direct.items():
        plan.labels[i] = min(_label_places(plan.arrows[i], label_of_rate(model, flow)), key=plan.clashes)
    for name, box in plan.boxes.items():
        if own := {i: flow for i, flow in tagged.items() if (flow.source or flow.target) == name}:
            _add_tags(plan, model, box, own)
    ends = {DEAD if kind_of(model, flow) == "dead" else flow.target: flow for flow in tagged.values()}
    _add_foot(plan, model, {name: flow for name, flow in ends.items() if name and name not in placed})
    return plan


def _box(centre: complex) -> Rectangle:
    return Rectangle(centre, _WIDTH, _HEIGHT)


def _gathered(model: Model) -> str | None:
    """The recovered compartment, if so many flows enter it that they are better drawn as tags."""
    recovered = (*model.immune, *model.recovered)
    return recovered[0] if len(recovered) == 1 and sum(f.target == recovered[0] for f in model.flows) > 2 else None


def _places(model: Model, gathered: str | None) -> dict[str, tuple[float, float]]:
    """As declared; or else in columns, by the number of steps from being susceptible."""
    shown = [c for c in model.compartments if c.name != gathered or any(f.source == c.name for f in model.flows)]
    declared = {c.name: c.at for c in shown if c.at}
    if len(set(declared.values())) == len(shown):
        return declared
    places: dict[str, tuple[float, float]] = {}
    widest = max(_width(label_of_rate(model, flow)) for flow in model.flows)
    column, x, apart = list(model.susceptible), 0.0, max((_WIDTH + widest + 20) / _COLUMN, 1)
    while column:
        places |= {name: (x, 1.9 * (row - (len(column) - 1) / 2)) for row, name in enumerate(column)}
        left = [c.name for c in shown if c.name not in places]
        reached = [str(f.target) for name in column for f in model.flows if f.source == name and f.target in left]
        # Those that exchange people stand next to each other.
        linked = ([name, *(str(f.target) for f in model.flows if f.source == name)] for name in reached)
        column = list(dict.fromkeys(name for group in linked for name in group if name in reached)) or left
        x += apart
    return places


def _routes(plan: Layout, model: Model, index: int, flow: Flow) -> Iterator[Path]:
    """Straight; then round the outside; then round the outside by way of the gaps between the columns."""
    source, target = plan.boxes[str(flow.source)].grown(2), plan.boxes[str(flow.target)].grown(2)
    start, end = source.centre, target.centre
    shared = [i for i, other in enumerate(model.flows) if {other.source, other.target} == {flow.source, flow.target}]
    across = 1j * direction(start, end) * (1 if model.flows[shared[0]].source == flow.source else -1)
    aside = across * 16 * ((len(shared) - 1) / 2 - shared.index(index))
    yield between(source, target, (start + aside, end + aside))

    detours = sum(len(path) > 2 for path in plan.arrows.values())
    everything = around(list(plan.boxes.values()))
    reach = everything.height / 2 + _STUB + _TAG_HEIGHT + 16 + 26 * detours
    lanes = [everything.centre.imag + side * reach for side in (1, -1)]
    gap, down = _COLUMN / 2 - 18 + 6 * (detours % 6), 1j * (12 + 5 * (detours % 3))
    if start.real == end.real:
        yield between(source, target, (start + down, start + down + gap, end + down + gap, end + down))
    for y in lanes if start.real != end.real else ():
        yield between(source, target, (start, complex(start.real, y), complex(end.real, y), end))
    for y in lanes:
        out, back = start + down + gap, end + down - gap
        path = (start + down, out, complex(out.real, y), complex(back.real, y), back, end + down)
        yield between(source, target, path)


def label_of_rate(model: Model, flow: Flow) -> list[str]:
    """A rate that is too long for an arrow is left to the table and the equations."""
    rate = notation.rate(model, flow)
    return rate if _width(rate) <= _WIDEST_RATE else [notation.name_of(flow)[:13].replace("_", " ")]


def _width(tokens: list[str]) -> float:
    return sum(
        (15 if base in notation.SIGNS else 5 if base in "()/·" else 1 + 8 * len(base)) + 5.5 * len(subscript)
        for base, _, subscript in (token.partition("_") for token in tokens)
    )


def _label_places(path: Path, label: list[str]) -> Iterator[Rectangle]:
    start, end = max(pairwise(path), key=lambda line: abs(line[1] - line[0]))
    width = max(_width(label), 28)  # room for a number in its place
    normal = direction(start, end) * -1j
    distance = (abs(normal.real) * width + abs(normal.imag) * _LABEL_HEIGHT) / 2 + 5
    for along in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8):
        for side in sorted((normal, -normal), key=lambda side: (round(side.imag, 6), -side.real)):
            yield Rectangle(start + (end - start) * along + side * distance, width, _LABEL_HEIGHT)


def _tag(model: Model, flow: Flow, touching: complex, outward: complex) -> Tag:
    name = notation.name_of(flow)
    width = 6.0 * len(name) + 14
    centre = touching + complex(outward.real * width, outward.imag * _TAG_HEIGHT) / 2
    return Tag(Rectangle(centre, width, _TAG_HEIGHT), name, kind_of(model, flow))


def _add_tags(plan: Layout, model: Model, box: Rectangle, flows: dict[int, Flow]) -> None:
    """A box's tags share one side if any has room; otherwise each finds its own."""
    away = 1j if box.centre.imag > around(list(plan.boxes.values())).centre.imag else -1j
    beyond = Rectangle(box.centre + away * (_HEIGHT + _ROW + 10) / 2, _WIDTH, _ROW)
    sides = (1, away, -1, -away) if plan.clashes(beyond) else (away, 1, -1, -away)
    for side in sides if len(flows) <= 2 else ():
        slots = zip(flows.items(), (0,) if len(flows) == 1 else (-1, 1), strict=True)
        trial = Layout(plan.boxes, dict(plan.arrows), dict(plan.labels), list(plan.tags))
        if not sum(_add_tag(trial, model, box, i, flow, [(side, slot)]) for (i, flow), slot in slots):
            plan.arrows, plan.labels, plan.tags = trial.arrows, trial.labels, trial.tags
            return
    for i, flow in flows.items():
        _add_tag(plan, model, box, i, flow, [(side, slot) for side in (away, -away, 1, -1) for slot in (-1, 1, 0)])


def _add_tag(
    plan: Layout, model: Model, box: Rectangle, index: int, flow: Flow, slots: list[tuple[complex, int]]
) -> int:
    """Takes the clearest slot, which is a side and a position along it, and returns its number of clashes."""
    choices = []
    for outward, position in slots:
        edge = box.centre + complex(outward.real * (_WIDTH + 4), outward.imag * (_HEIGHT + 4)) / 2
        start = edge + position * (40 if outward.imag else 17j)
        end = start + outward * _STUB
        path, tag = (start, end) if flow.source else (end, start), _tag(model, flow, end, outward)
        strip = around([Rectangle(start + outward * 2, 8, 8), Rectangle(end, 8, 8)])
        label = min(_label_places(path, label_of_rate(model, flow)), key=plan.clashes)
        clashes = sum(map(plan.clashes, (tag.place, label))) + plan.obstacles(path) + label.overlaps(tag.place)
        choices.append((clashes + sum(map(strip.cut_by, plan.arrows.values())), path, label, tag))
    clashes, plan.arrows[index], plan.labels[index], tag = min(choices, key=lambda choice: choice[0])
    plan.tags.append(tag)
    return clashes


def _add_foot(plan: Layout, model: Model, ends: dict[str, Flow]) -> None:
    """Shows where the tags lead."""
    bounds = plan.bounds
    y = bounds.corner.imag + bounds.height + 18 + _HEIGHT / 2
    for i, (name, flow) in enumerate(ends.items()):
        centre = complex(bounds.centre.real + 50 + 290 * (i - (len(ends) - 1) / 2), y)
        edge = centre - _WIDTH / 2 - 2
        plan.boxes[name] = _box(centre)
        plan.tags.append(_tag(model, flow, edge - _STUB, -1))
        plan.joins.append(((edge - _STUB, edge), kind_of(model, flow)))
