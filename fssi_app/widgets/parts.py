"""Small widgets that every tab uses: messages, buttons and layout."""

import re
from collections.abc import Callable, Iterable
from html import escape
from typing import TypeVar

import ipywidgets as widgets

SomeWidget = TypeVar("SomeWidget", bound=widgets.DOMWidget)


class Message(widgets.HTML):
    """A place for a refusal and for notes. Whatever it is given stays text."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("fssi-says")

    def show(self, refusal: str = "", notes: Iterable[str] = ()) -> None:
        """Replace what is shown. With no arguments, clear it."""
        self.value = paragraphs("fssi-refusal", [refusal]) + paragraphs("fssi-note", notes)


def paragraphs(css_class: str, texts: Iterable[str]) -> str:
    """Each text that is not empty as a paragraph of HTML."""
    return "".join(f'<p class="{css_class}">{unbroken(text)}</p>' for text in texts if text)


def unbroken(text: str) -> str:
    """The text as HTML that never breaks a line inside 1.5e-5 or a short interval like [0, 3]."""
    whole = r"\[[-\d.e]{1,12}, [-\d.e]{1,12}\]|\b[\d.]{1,18}e-\d{1,3}"
    return re.sub(whole, r'<span class="fssi-whole">\g<0></span>', escape(text))


def styled(widget: SomeWidget, *css_classes: str) -> SomeWidget:
    """The widget, with these CSS classes added."""
    for css_class in css_classes:
        widget.add_class(css_class)
    return widget


def box(css_classes: str, *children: widgets.Widget) -> widgets.Box:
    """A container that the style sheet lays out."""
    return widgets.Box(children, _dom_classes=css_classes.split())


def plot_grid(plots: dict[str, widgets.Widget]) -> widgets.Box:
    """Up to four plots by short name. A phone shows one at a time, under a row of their names."""
    names = "".join(
        f'<label><input type="radio" name="plot"{"" if k else " checked"}>{escape(name)}</label>'
        for k, name in enumerate(plots)
    )
    chooser = widgets.HTML(f'<form role="radiogroup" aria-label="The plot shown">{names}</form>')
    return box("fssi-plots", *plots.values(), styled(chooser, "fssi-chooser"))


def button(label: str, on_click: Callable[..., None], tooltip: str = "") -> widgets.Button:
    """A button. Pass its callback through Store.guarded."""
    result = widgets.Button(description=label, tooltip=tooltip or label)
    result.on_click(on_click)
    return result


def mark(widget: widgets.DOMWidget, css_class: str, on: bool) -> None:
    """Add or remove a CSS class."""
    (widget.add_class if on else widget.remove_class)(css_class)


def discard(widget: widgets.Widget) -> None:
    """Close a widget and all that it owns: ipywidgets keeps every open widget for ever."""
    owned = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in (*getattr(widget, "children", ()), *owned):
        if part is not None:
            discard(part)
    widget.close()
