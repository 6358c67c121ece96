"""A Scene: all that a plot says, as plain data. Two renderers draw it, one static and one live."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from html import escape
from importlib import import_module

import numpy as np

from fssi_app.figures.marks import Area, Axis, Handle, Line, Mark, Readout, Text
from fssi_app.figures.scales import linear_axis, log_axis, window_axis
from fssi_core.internal import Array

SIZE = (520, 290)  # CSS pixels
Window = tuple[float, ...]  # a zoom: (left, right), (left, right, bottom, top), or () for none


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    """One titled pair of axes. As the last line of a cell, it shows as a picture."""

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]  # later ones are drawn on top
    summary: str  # what the plot shows, in words, for those who cannot see it
    _: KW_ONLY
    legend: Sequence[str] | None = None  # the labels to list; by default all, in the marks' order
    size: tuple[int, int] = SIZE  # a live plot keeps this shape, unless its CSS gives a height
    equal: bool = False  # one unit is as long on both axes
    axes: bool = True  # False for a diagram
    handles: Sequence[Handle] = ()
    readout: Readout | None = None  # by default, the nearest point of a labelled line
    click: str = ""  # what a click does, such as "Click to set n"
    zoomable: bool = True

    def legend_marks(self) -> list[Line | Area]:
        """For each entry of the legend, the mark whose look it shows: a line, if it has one."""
        drawn = [mark for mark in self.marks if mark.label and not isinstance(mark, Text)]
        first: dict[str, Line | Area] = {}
        for mark in sorted(drawn, key=lambda mark: isinstance(mark, Area)):
            first.setdefault(mark.label, mark)
        labels = dict.fromkeys(m.label for m in drawn) if self.legend is None else self.legend
        return [first[label] for label in labels if label in first]

    def zoomed(self, window: Window) -> "Scene":
        """The same marks, seen through a window. With no height given, y fits what is in it."""
        if (x := window_axis(self.x, *window[:2])) is None:
            return self
        if len(window) == 4:
            return replace(self, x=x, y=window_axis(self.y, *window[2:]) or self.y)
        lines = [points(mark) for mark in self.marks if isinstance(mark, Line) and mark.label]
        seen = np.concatenate([[], *(up[(at >= x.low) & (at <= x.high)] for at, up in lines)])
        seen = seen[np.abs(self.y.share(seen) - 0.5) <= 0.5]
        fitted = (self.x.low, self.x.high) == window  # by the function that made this scene
        if fitted or self.equal or self.y.gap is not None or np.unique(seen).size < 2:
            return replace(self, x=x)
        return replace(self, x=x, y=(log_axis if self.y.log else linear_axis)(self.y.label, seen))

    def png(self) -> bytes:
        """The picture, at twice its size in CSS pixels. Only now is matplotlib imported."""
        return import_module("fssi_app.figures.static").image([self])

    def html(self, width: str = "") -> str:
        """The picture as an <img> of this CSS width, with the summary as its text alternative."""
        style = f"margin: 0; width: {width or f'min({self.size[0]}px, 100%)'}"
        source = f"data:image/png;base64,{b64encode(self.png()).decode()}"
        # An untrusted notebook loses the style, and keeps the width attribute.
        sized = f'width="{self.size[0]}" style="{style}"'
        return f'<img alt="{escape(repr(self))}" {sized} src="{source}">'

    def _repr_html_(self) -> str:
        return self.html()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png(), {"width": self.size[0], "height": self.size[1]}

    def __repr__(self) -> str:
        return self.summary or self.title


def points(mark: Mark) -> tuple[Array, Array]:
    """A mark's x and y as two flat arrays of one length. Either may have been one number."""
    x, y = np.asarray(mark.x, dtype=float), np.asarray(mark.y, dtype=float)
    if x.shape != y.shape:
        x, y = np.broadcast_arrays(x, y)
    return x.ravel(), y.ravel()


def joined(*corners: Array | float) -> Array:
    """One coordinate of many short pieces, with NaN between them.

    Vertical lines at each of `places` are `Line(joined(places, places), joined(low, high), ...)`,
    if `low` or `high` is an array as long as `places`.
    """
    return np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, corners), np.nan)).ravel()
