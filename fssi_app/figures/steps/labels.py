"""Labels and strokes for diagrams."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_app.figures import palette
from fssi_app.figures.marks import Axis, Line, Mark, Text
from fssi_app.figures.scene import points
from fssi_app.wording import plain
from fssi_core.internal import Array

DASHED: palette.Style = {"color": palette.GREY, "linewidth": 0.8, "linestyle": (0, (3, 3))}
GAP = 9  # pixels between a label and its point
CLEAR_GAPS = (13, 30)  # pixels: clear of a handle's ring, and further out if that is crowded
LETTER, LINE = 8.5, 16  # the width of a letter, and the height of a label, in pixels
SMALLEST = 300  # pixels: the side of a picture on a phone
OVERHANG = (15, 0)  # pixels that a label may reach past the right and the top, which have no ticks
ACROSS, UP = ("right", "center", "left"), ("top", "center", "bottom")  # for the sides −1, 0, 1
SIDES = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]


def label(
    x: float, y: float, text: str, side: Iterable[float], color: str = palette.INK, gap: float = GAP
) -> Text:
    """Text beside a point. `side` is a direction: (1, 0) is to the right, and (0, -1) below."""
    across, up = (int(v > 0) - int(v < 0) for v in side)
    align: dict[str, Any] = {"ha": ACROSS[across + 1], "va": UP[up + 1]}
    return Text(
        x, y, text, color=color, size=14, bold=True, offset=(gap * across, gap * up), **align
    )


def clear_label(
    places: Iterable[tuple[float, float]], text: str, color: str, marks: Sequence[Mark], *axes: Axis
) -> Text:
    """Text beside one of these places, where it stays in the picture and covers the least."""
    drawn = np.hstack([_pixels(mark, *axes) for mark in marks])

    def moved_inside(choice: Text) -> Text:
        low, high = _box(choice, *axes)
        shift = np.maximum(-low, 0) - np.maximum(high - SMALLEST - OVERHANG, 0)
        return replace(choice, offset=tuple((choice.offset + shift).tolist()))

    def cost(choice: Text) -> float:
        low, high = _box(choice, *axes)
        covered = ((drawn >= low[:, None]) & (drawn <= high[:, None])).all(axis=0).sum()
        return covered + np.hypot(*choice.offset) // (2 * GAP)  # of two clear places, the nearer

    choices = (
        moved_inside(label(*place, text, side, color, gap / np.hypot(*side)))
        for gap, place, side in product(CLEAR_GAPS, places, SIDES)
    )
    return min(choices, key=cost)


def _box(text: Text, across: Axis, up: Axis) -> tuple[Array, Array]:
    """Two corners of a label, in pixels."""
    size = np.array([LETTER * len(text.text), LINE])
    at = SMALLEST * np.array([across.share(text.x), up.share(text.y)])
    side = np.array([ACROSS.index(text.ha), UP.index(text.va)]) - 1
    middle = at + text.offset + side * size / 2
    return middle - size / 2 - 2, middle + size / 2 + 2


def _pixels(mark: Mark, across: Axis, up: Axis) -> Array:
    """Points all over a mark, in pixels. A faint line has none."""
    if isinstance(mark, Text):
        grid = np.meshgrid(*np.linspace(*_box(mark, across, up), 12).T)
        return np.reshape(grid, (2, -1))
    if not isinstance(mark, Line) or mark.style.get("alpha", 1) < 0.5:
        return np.empty((2, 0))
    x, y = points(mark)
    path = SMALLEST * np.array([across.share(x), up.share(y)])
    if mark.style.get("linestyle") == "none":
        return path.repeat(4, axis=1)
    along = np.linspace(0, x.size - 1, max(x.size, 80))
    return np.array([np.interp(along, np.arange(x.size), side) for side in path])


def stroke(x: ArrayLike, y: ArrayLike, color: str, width: float = 2, **more: Any) -> Line:
    """A solid line."""
    return Line(x, y, {"color": color, "linewidth": width}, **more)


def dots(x: ArrayLike, y: ArrayLike, color: str, size: float = 7, **more: Any) -> Line:
    """Round markers with a white edge."""
    style = {"color": color, "markersize": size, "markeredgecolor": "white"}
    return Line(x, y, palette.KNOTS | style | {"markeredgewidth": size / 10}, **more)


def number(value: float, digits: int = 4) -> str:
    """A number with a true minus sign. 22026 keeps its digits, and is not rounded to 22030."""
    if 1 <= abs(value) < 1e6:
        digits = max(digits, len(str(int(abs(value)))))
    return plain(value, digits).replace("-", "−").replace("inf", "∞").replace("nan", "undefined")
