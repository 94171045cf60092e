"""The controls. Each has a key, which names the action that the server takes when it is used."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from epiheed.dashboard.components.elements import Component, dmc, html
from epiheed.dashboard.components.state import Node, ViewKey
from epiheed.dashboard.components.ui.text import rich
from epiheed.words import formatting
from epiheed.words.text import plain
from model_core.model.expressions import Range

Choices = Mapping[str, str]
"""Each choice's value and label."""


def key_of(control: str | ViewKey[Any]) -> str:
    return control if isinstance(control, str) else f"view.{control.name}"


def control_id(key: str | ViewKey[Any], kind: str) -> dict[str, str]:
    return {"edit": key_of(key), "as": kind}


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label=…` as the `aria-label` that Dash expects."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def _text(label: str) -> Component | str:
    """A label with a subscript has an element of its own, which can be replaced while its control keeps the focus."""
    nodes = rich(label)
    return nodes if isinstance(nodes, str) else html.Span(nodes, key=label)


def _entries(choices: Choices) -> list[dict[str, str]]:
    return [{"value": value, "label": plain(label)} for value, label in choices.items()]


def button(
    label: str, key: str, value: object = "", *, kind: str = "", name: str | None = None, **more: object
) -> Component:
    """`kind` is a class of the style sheet; `name` is spoken where the label is too short to stand alone.

    `more` are attributes. With `data_confirm`, the browser first asks that question.
    """
    return html.Button(
        _text(label),
        className=f"button {kind}",
        title=name,
        **attributes(data_edit=key, data_value=str(value), aria_label=name, **more),
    )


@lru_cache(maxsize=1024)  # every page has the same dozen or two
def browser_button(
    label: str, command: str, argument: str = "", *, kind: str = "", name: str | None = None
) -> Component:
    """A button for something that only the browser can do, such as saving a file."""
    return html.Button(
        label, className=f"button {kind}", **attributes(data_do=command, data_value=argument, aria_label=name)
    )


def box(key: str | ViewKey[Any], value: str, label: str, *, hide_label: bool = False, **more: Any) -> Component:
    """Typed entry. It is text, read by the server, since browsers' number fields misread 0,25."""
    named = attributes(aria_label=plain(label)) if hide_label else {"label": _text(label)}
    return dmc.TextInput(
        id=control_id(key, "box"), value=value, debounce=True, autoComplete="off", spellCheck=False, **named, **more
    )


def long_box(key: str, value: str, label: str, **more: Any) -> Component:
    """For a few sentences. It counts once it is left."""
    return dmc.Textarea(id=control_id(key, "box"), value=value, label=label, debounce=True, **more)


def number_text(value: float, digits: int) -> str:
    """For a box, to so many figures. Where the decimal mark is a comma, 1,125 must not pass for thousands."""
    rounded = float(f"{value:.{digits}g}")
    return formatting.in_box(rounded) if 1 <= rounded < 1000 else formatting.significant(value, digits)


def marked(unit: str) -> dict[str, Any]:
    """For a box that shows its unit."""
    return {"rightSection": unit, "rightSectionWidth": 12 + 7 * len(unit)} if unit else {}


def date_box(key: str | ViewKey[Any], value: object, label: str, **more: Any) -> Component:
    return box(key, str(value or ""), label, inputProps={"type": "date"}, **more)


def slider(
    key: str | ViewKey[Any], value: float, span: Range, label: str, spoken: str, step: float = 1, **more: Any
) -> Component:
    """assets/js/sliders.mjs follows it, and no callback does. `spoken` is its value in words, for a screen reader."""
    return dmc.Slider(
        id={"slide": key_of(key)},
        value=value,
        min=span[0],
        max=span[1],
        step=step,
        precision=_decimals(step),
        updatemode="drag",
        label=None,
        thumbLabel=plain(label),
        thumbProps={"thumbValueText": spoken},
        thumbSize=24,
        size="sm",
        **attributes(data_slider=key_of(key), data_drawn=value),
        **more,
    )


@lru_cache(maxsize=64)
def slider_stops(span: Range, step: float) -> tuple[float, ...]:
    """Every value to which such a slider can be dragged."""
    low, high = span
    count = math.ceil((high - low) / step - 1e-9)
    return tuple(min(round(low + number * step, _decimals(step)), high) for number in range(count + 1))


def _decimals(step: float) -> int:
    return max(0, -math.floor(math.log10(step)))


def select(
    key: str | ViewKey[Any], value: str | None, choices: Choices | Mapping[str, Choices], label: str, **more: Any
) -> Component:
    """`choices` may be in named groups. Labels that are users' text are shown `verbatim`."""
    verbatim = more.pop("verbatim", False)
    data: list[dict[str, Any]] = [
        {"value": name, "label": entry if verbatim else plain(entry)}
        if isinstance(entry, str)
        else {"group": name, "items": _entries(entry)}
        for name, entry in choices.items()
    ]
    named = attributes(aria_label=label) if more.pop("hide_label", False) else {"label": _text(label)}
    shown = (item["label"] for entry in data for item in entry.get("items", [entry]) if item["value"] == value)
    letters = max(len(next(shown, more.get("placeholder") or "")), 1)
    return dmc.Select(
        style={"--letters": letters, **more.pop("style", {})},  # by which the style sheet makes room
        id=control_id(key, "select"),
        value=value,
        data=data,
        allowDeselect=False,
        maxDropdownHeight=560,
        **named,
        **more,
    )


def multiple(key: str | ViewKey[Any], values: Sequence[str], choices: Choices, label: str, **more: Any) -> Component:
    """The choices reach the server as one text, joined by a comma or the given `separator`."""
    return dmc.MultiSelect(
        id=control_id(key, "multiple" + more.pop("separator", ",")),
        value=list(values),
        data=_entries(choices),
        label=label,
        **more,
    )


def segmented(key: str | ViewKey[Any], value: str, choices: Choices, label: str, **more: Any) -> Component:
    return dmc.SegmentedControl(
        id=control_id(key, "segmented"), value=value, data=_entries(choices), **attributes(aria_label=label), **more
    )


def switch(key: str | ViewKey[Any], checked: bool, label: str) -> Component:
    return dmc.Switch(id={"flip": key_of(key)}, checked=checked, label=label)


def field(form: str, name: str, value: object, label: str, **more: Any) -> Component:
    """Typed entry that waits for its form's button."""
    return dmc.TextInput(label=_text(label), autoComplete="off", **waiting(form, name, str(value)), **more)


def waiting(form: str, name: str, value: str = "") -> dict[str, Any]:
    """The properties of a field whose text is not yet in the address, and must outlast the page's redrawing."""
    kept = {"persistence": True, "persistence_type": "memory"}
    return {"id": {"form": form, "field": name}, "name": name, "value": value, **kept}


def form(key: str, label: str, *content: Node, kind: str = "stack") -> Component:
    """Its button sends all its fields at once, as JSON."""
    submit = html.Button(label, className="button primary", **attributes(data_submit=key))
    return html.Div([*content, html.Div(submit)], id=f"{key}-form", className=f"form {kind}")


def link(label: str, page: str, query: str, *, kind: str = "", name: str | None = None) -> Component:
    """Opens a whole address without reloading. Back returns."""
    return html.A(rich(label), href=f"./{page}?{query}", className=kind, **attributes(data_open="", aria_label=name))


def page_link(label: str, page: str, *, kind: str = "") -> Component:
    """Goes to another page with the same scenario."""
    return html.A(label, href=f"./{page}", className=kind, **attributes(data_page=page))


def row(*controls: Node, id: str | None = None, kind: str = "") -> Component:
    return html.Div(list(controls), className=f"row {kind}", **attributes(id=id))
