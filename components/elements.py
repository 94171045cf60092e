"""Dash's components as plain dicts: `html.Div(…)` here is the JSON that Dash's own `html.Div(…)` would send.

A screen has hundreds of them and is built for every move of a slider, where Dash's classes would take a third
of the time. Tests pass every one through its real class, which checks the names of its properties.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any

HTML = "dash_html_components"


class Component(dict[str, Any]):
    def __init__(self, namespace: str, kind: str, props: dict[str, Any]) -> None:
        if "id" in props and namespace == HTML:
            props["disable_n_clicks"] = True  # or every click inside it would redraw it
        super().__init__(type=kind, namespace=namespace, props=props)


@dataclass(frozen=True)
class Window:
    """What the browser has in view, by id."""

    open: Container[str] = ()
    unseen: Container[str] = ()


class Deferred(ABC):
    """A component whose content depends on what is in view, so that what nobody sees costs nothing."""

    @abstractmethod
    def built(self, window: Window) -> Component: ...


class _Library:
    def __init__(self, namespace: str) -> None:
        self._namespace = namespace

    def __getattr__(self, kind: str) -> Callable[..., Component]:
        if not kind[0].isupper():
            raise AttributeError(kind)

        def make(children: object = None, **props: Any) -> Component:
            if children is not None:
                props["children"] = children
            return Component(self._namespace, kind, props)

        setattr(self, kind, make)
        return make


html, dcc, dmc = _Library(HTML), _Library("dash_core_components"), _Library("dash_mantine_components")
own = _Library("epiheedComponents")
"""Those of assets/js/components.js."""
