"""The controls. Each has a key, which names the action that the server takes when it is used."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from components.elements import Component, dmc, html, own
from components.state import Node, Option
from components.words.text import plain, rich
from components.words.ticks import round_step
from model_core.model.expressions import Range

Choices = Mapping[str, str]
"""Each choice's value and label."""


def control_id(key: str | Option[Any], kind: str) -> dict[str, str]:
    return {"edit": key if isinstance(key, str) else f"view.{key.key}", "as": kind}


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label=…` as the `aria-label` that Dash expects."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def _text(label: str) -> Component | str:
    pieces = rich(label)
    return pieces if isinstance(pieces, str) else html.Span(pieces)


def _options(choices: Choices) -> list[dict[str, str]]:
    return [{"value": value, "label": plain(label)} for value, label in choices.items()]


def button(
    label: str, key: str, value: object = "", *, kind: str = "", name: str | None = None, confirm: str | None = None
) -> Component:
    """`kind` is a class of the style sheet; `name` is spoken where the label is too short to stand alone."""
    return html.Button(
        _text(label),
        className=f"button {kind}",
        title=name,
        **attributes(data_edit=key, data_value=str(value), aria_label=name, data_confirm=confirm),
    )


def browser_button(
    label: str, command: str, argument: str = "", *, kind: str = "", name: str | None = None
) -> Component:
    """A button for something that only the browser can do, such as saving a file."""
    return html.Button(
        label, className=f"button {kind}", **attributes(data_do=command, data_value=argument, aria_label=name)
    )


def box(key: str | Option[Any], value: str, label: str, *, hide_label: bool = False, **more: Any) -> Component:
    """Typed entry. It is text, read by the server, since browsers' number fields misread 0,25."""
    named = attributes(aria_label=plain(label)) if hide_label else {"label": _text(label)}
    return own.TextInput(
        id=control_id(key, "box"), value=value, debounce=True, autoComplete="off", spellCheck=False, **named, **more
    )


def date_box(key: str | Option[Any], value: object, label: str, **more: Any) -> Component:
    return box(key, str(value or ""), label, inputProps={"type": "date"}, **more)


def slider(key: str | Option[Any], value: float, span: Range, label: str, **more: Any) -> Component:
    step = more.pop("step", None) or round_step((span[1] - span[0]) / 400)
    spoken = more.pop("spoken", None)
    return own.Slider(
        id=control_id(key, "slider"),
        value=value,
        min=span[0],
        max=span[1],
        step=step,
        precision=max(0, -math.floor(math.log10(step))),
        label=None,
        thumbLabel=plain(label),
        spoken=spoken,
        thumbSize=24,
        size="sm",
        **more,
    )


def select(
    key: str | Option[Any], value: str | None, choices: Choices | Mapping[str, Choices], label: str, **more: Any
) -> Component:
    """`choices` may be in named groups. Labels that are users' text are shown `verbatim`."""
    verbatim = more.pop("verbatim", False)
    data: Sequence[object] = [
        {"value": name, "label": entry if verbatim else plain(entry)}
        if isinstance(entry, str)
        else {"group": name, "items": _options(entry)}
        for name, entry in choices.items()
    ]
    named = attributes(aria_label=label) if more.pop("hide_label", False) else {"label": _text(label)}
    return dmc.Select(
        id=control_id(key, "select"),
        value=value,
        data=data,
        allowDeselect=False,
        maxDropdownHeight=380,
        **named,
        **more,
    )


def multiple(key: str | Option[Any], values: Sequence[str], choices: Choices, label: str, **more: Any) -> Component:
    """The choices reach the server as one text, joined by a comma or the given `separator`."""
    return dmc.MultiSelect(
        id=control_id(key, "multiple" + more.pop("separator", ",")),
        value=list(values),
        data=_options(choices),
        label=label,
        **more,
    )


def segmented(key: str | Option[Any], value: str, choices: Choices, label: str, **more: Any) -> Component:
    return dmc.SegmentedControl(
        id=control_id(key, "segmented"), value=value, data=_options(choices), **attributes(aria_label=label), **more
    )


def switch(key: str | Option[Any], checked: bool, label: str) -> Component:
    return dmc.Switch(id={"flip": control_id(key, "")["edit"]}, checked=checked, label=label)


def field(name: str, value: object, label: str, **more: Any) -> Component:
    """Typed entry that waits for its form's button."""
    return dmc.TextInput(name=name, value=str(value), label=_text(label), autoComplete="off", **more)


def form(key: str, label: str, *content: Node, kind: str = "stack") -> Component:
    """Its button sends all its fields at once, as JSON."""
    submit = html.Button(label, className="button primary", **attributes(data_submit=key))
    return html.Div([*content, html.Div(submit)], id=f"{key}-form", className=f"form {kind}")


def link(label: str, page: str, query: str, *, kind: str = "", name: str | None = None) -> Component:
    """Opens a whole address without reloading. Back returns."""
    return html.A(rich(label), href=f"./{page}?{query}", className=kind, **attributes(data_open="", aria_label=name))


def row(*controls: Node, id: str | None = None, kind: str = "") -> Component:
    return html.Div(list(controls), className=f"row {kind}", **attributes(id=id))
