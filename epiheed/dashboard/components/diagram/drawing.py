"""A model's flow diagram as SVG. It is drawn for white paper; the style sheet recolours it by class."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element, tostring

from epiheed.dashboard.components.diagram import notation
from epiheed.dashboard.components.diagram.geometry import Path, Rectangle, direction
from epiheed.dashboard.components.diagram.layout import DEAD, Tag, kind_of, label_of_rate, layout
from epiheed.dashboard.components.ui.markup import element
from epiheed.words import formatting
from epiheed.words.sentences import title_of
from epiheed.words.templates import Sentence, say, translated
from model_core.model.declaration import Model
from model_core.model.document import Flow
from model_core.model.generations import generations

_INK, _MUTED = "#1b2028", "#565f6c"
_WASH_AND_LINE = {
    "susceptible": ("#e8f1fb", "#1a64b8"),
    "infectious": ("#fde8d4", "#a84a00"),
    "infected": ("#fffaf0", "#a84a00"),
    "recovered": ("#e2f4ec", "#1c7355"),
    "dead": ("#e9ebee", _MUTED),
    "outside": ("#ffffff", _MUTED),
    "move": ("#ffffff", _MUTED),
}
DEAD_LABEL = Sentence("Died of the disease")
# Translators: billions, millions and thousands on an arrow of the flow diagram, where there is little room.
_SIZES = ((1e9, Sentence("{number}bn")), (1e6, Sentence("{number}M")), (1e3, Sentence("{number}k")))


def diagram(model: Model, people: Mapping[str, float] | None = None, flows: Sequence[float] | None = None) -> Element:
    """Numbers take the place of symbols where they are given.

    `people` is by compartment, and may hold `cumulative_deaths`. `flows` is people a day, in the order of
    `model.flows`; an arrow's width then grows with their logarithm, so days can be compared.
    """
    plan = layout(model)
    frame = plan.bounds.grown(8)
    moving: Sequence[float | None] = [None] * len(model.flows) if flows is None else flows
    parts = [element("title", say("Flow diagram: {model}", model=title_of(model))), element("desc", description(model))]
    parts.append(_rectangle(frame, 0, fill="#ffffff", class_="paper"))
    for i, (flow, count) in enumerate(zip(model.flows, moving, strict=True)):
        words, label = flow_in_words(model, flow), _symbols(label_of_rate(model, flow))
        if count is not None:
            words, label = say("{flow}: {count} a day", flow=words, count=formatting.people(count)), [_short(count)]
        width = 1.4 if count is None else 0.6 + 0.6 * math.log10(1 + max(count, 0))
        point, anchor = _beside(plan.labels[i], plan.arrows[i])
        text = _text(point, *label, font_size=14 if count is None else 11, text_anchor=anchor)
        arrow = _arrow(plan.arrows[i], kind_of(model, flow), width)
        parts.append(element("g", element("title", words), arrow, text, class_="flow"))
    parts += [_arrow(path, kind, 1.4) for path, kind in plan.joins]
    parts += map(_tag, plan.tags)
    parts += [_box(model, name, place, (people or {}).get(name)) for name, place in plan.boxes.items()]
    return element(
        "svg",
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{frame.corner.real:.0f} {frame.corner.imag:.0f} {frame.width:.0f} {frame.height:.0f}",
        width=round(frame.width),
        height=round(frame.height),
        style=f"--natural-width: {frame.width:.0f}px",
        role="img",
        class_="diagram",
        font_family="system-ui, 'Segoe UI', Roboto, 'Noto Sans', Arial, sans-serif",
        text_anchor="middle",
    )


def as_file(drawing: Element) -> bytes:
    content: bytes = tostring(drawing, "utf-8", xml_declaration=True)
    return content


def label_of(model: Model, name: str | None) -> str:
    if name in model.signals:
        return translated(model.signals[name].label)
    return say("Outside") if name is None else translated(model.compartments[model.index[name]].label)


def ends_of(model: Model, flow: Flow) -> tuple[str, str]:
    target = DEAD_LABEL() if kind_of(model, flow) == "dead" else label_of(model, flow.target)
    return label_of(model, flow.source), target


def flow_in_words(model: Model, flow: Flow) -> str:
    source, target = ends_of(model, flow)
    name = formatting.capitalized(notation.name_of(flow))
    return say("{flow}, from “{source}” to “{target}”", flow=name, source=source, target=target)


def description(model: Model) -> str:
    return say(
        "{count} groups of people: {groups}. People move by {flows}.",
        count=len(model.compartments),
        groups="; ".join(translated(compartment.label) for compartment in model.compartments),
        flows=formatting.listed(dict.fromkeys(map(notation.name_of, model.flows))),
    )


def _beside(label: Rectangle, path: Path) -> tuple[complex, str]:
    """A label keeps close to an upright arrow, however little of its room it fills."""
    if path[0].real != path[-1].real or len(path) > 2:
        return label.centre, "middle"
    if label.centre.real > path[0].real:
        return label.centre - label.width / 2, "start"
    return label.centre + label.width / 2, "end"


def _short(count: float) -> str:
    """Five characters at most, since a label has little room."""
    for size, shortened in _SIZES:
        if count >= size:
            return shortened(number=formatting.significant(count / size, 2))
    return formatting.people(count)


def _box(model: Model, name: str, place: Rectangle, count: float | None) -> Element:
    kind, label = "dead", DEAD_LABEL()
    if name != DEAD:
        compartment = model.compartments[model.index[name]]
        role = "recovered" if compartment.role == "immune" else compartment.role
        kind, label = "infectious" if name in generations(model).infectious else role, translated(compartment.label)
    main, _, detail = label.partition(", ")
    lines: list[tuple[Sequence[Element | str], int]] = [([line], 600) for line in textwrap.wrap(main, 19)]
    lines += [([line], 400) for line in textwrap.wrap(detail, 20)]
    if count is not None or name not in (DEAD, label):
        lines.append((_symbols([name]) if count is None else [formatting.people(count)], 400))
    step = min(16, 50 / max(len(lines), 1))
    texts = (
        _text(place.centre + 1j * step * (i - (len(lines) - 1) / 2), *line, font_size=12, font_weight=weight)
        for i, (line, weight) in enumerate(lines)
    )
    wash, line = _WASH_AND_LINE[kind]
    outline = _rectangle(place, 8, fill=wash, stroke=line, stroke_width=2.4 if kind == "infectious" else 1)
    return element("g", outline, *texts, class_=f"box {kind}")


def _tag(tag: Tag) -> Element:
    wash, line = _WASH_AND_LINE[tag.kind]
    outline = _rectangle(tag.place, 10, fill=wash, stroke=line)
    return element("g", outline, _text(tag.place.centre, tag.text, font_size=11), class_=f"tag {tag.kind}")


def _arrow(path: Path, kind: str, width: float) -> Element:
    colour, tip, along = _WASH_AND_LINE[kind][1], path[-1], direction(path[-2], path[-1])
    neck, wing = tip - along * (7 + width), along * 1j * (3 + width * 0.7)
    shaft = element("polyline", points=_points([*path[:-1], neck]), fill="none", stroke=colour)
    head = element("polygon", points=_points([tip, neck + wing, neck - wing]), fill=colour)
    return element("g", shaft, head, stroke_width=f"{width:.1f}", stroke_linejoin="round", class_=f"arrow {kind}")


def _points(path: Path) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in path)


def _rectangle(place: Rectangle, radius: int, **style: object) -> Element:
    x, y, width, height = (f"{n:.1f}" for n in (place.corner.real, place.corner.imag, place.width, place.height))
    return element("rect", x=x, y=y, width=width, height=height, rx=radius, **style)


def _text(centre: complex, *content: Element | str, **style: object) -> Element:
    return element("text", *content, x=f"{centre.real:.1f}", y=f"{centre.imag + 4:.1f}", fill=_INK, **style)


def _symbols(tokens: list[str]) -> Sequence[Element | str]:
    def spans() -> Iterator[Element]:
        # Subscripts use dy, since not every browser has baseline-shift.
        lowered = False
        for token in tokens:
            base, _, subscript = token.partition("_")
            slant = "italic" if base.isalpha() else "normal"
            yield element("tspan", f" {base} " if base in notation.SIGNS else base, dy=-3 * lowered, font_style=slant)
            if lowered := bool(subscript):
                yield element("tspan", subscript, dy=3, font_size=10)

    return list(spans())
